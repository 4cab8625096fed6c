#include "core/io/controller/parts/omissions.h"

#include "core/io/text/located.h"

#include <algorithm>
#include <map>
#include <set>

namespace shadowpair::controller_files {
namespace {

/// Calls `visit` for each cell of the part that could say where its variable stands.
template <typename Visit>
void forEachOrigin(const Controller& controller, const ControllerPart& part, Visit visit) {
    for (const GivenVariable& given : part.variables)
        if (const auto ref = controller.find(given.name))
            for (const GivenSetting& setting : given.settings)
                if ((setting.field == originField(ref->kind) || setting.field == Field::Measurement) &&
                    setting.only.value_or(ref->kind) == ref->kind)
                    visit(*ref, setting);
}

} // namespace

void refuseUnreadLimits(const Controller& controller, const std::vector<ControllerPart>& parts) {
    for (const ControllerPart& part : parts)
        for (const PossibleLimit& possible : part.possibleLimits) {
            bool wanted = false;
            bool given = false;
            for (const GivenVariable& variable : part.variables)
                if (const auto ref = controller.find(variable.name); ref && ref->kind != Kind::Ff) {
                    wanted = true;
                    for (const Field limit : possible.limits)
                        given = given || getField(controller, *ref, limit) != FieldValue();
                }
            if (wanted && !given)
                throw InputError(possible.refusal);
        }
}

void takeMeasurements(Controller& controller, const std::vector<ControllerPart>& parts) {
    std::set<VariableRef> stated;
    std::map<VariableRef, const GivenSetting*> measured;
    for (const ControllerPart& part : parts)
        forEachOrigin(controller, part, [&](VariableRef ref, const GivenSetting& setting) {
            if (setting.value && setting.field == Field::Measurement)
                measured[ref] = &setting;
            else if (setting.value && !part.columns.empty())
                stated.insert(ref);
        });
    // A ramp's measurement is a level, but its prediction is a slope.
    for (const auto& entry : measured)
        if (const VariableRef ref = entry.first;
            !stated.contains(ref) && !(ref.kind == Kind::Cv && controller.cvs[ref.index].ramp))
            locatedAt(entry.second->where,
                      [&] { setField(controller, ref, originField(ref.kind), *entry.second->value); });
}

std::vector<VariableRef> findMissingValues(const Controller& controller, const std::vector<ControllerPart>& parts,
                                           const std::vector<std::string>& earlierNames) {
    std::set<VariableRef> given;
    std::map<VariableRef, Location> blanks;
    for (const ControllerPart& part : parts)
        forEachOrigin(controller, part, [&](VariableRef ref, const GivenSetting& setting) {
            if (setting.value)
                given.insert(ref);
            else if (setting.field != Field::Measurement || ref.kind != Kind::Cv)
                blanks.emplace(ref, setting.where);
        });
    const std::set<std::string> earlier(earlierNames.begin(), earlierNames.end());
    std::vector<VariableRef> missing = controller.mvsAndCvs();
    std::erase_if(missing, [&](VariableRef ref) {
        return given.contains(ref) || earlier.contains(controller.variable(ref).name);
    });
    // Where no variable has a figure, a history may be meant to give them all.
    for (const VariableRef ref : missing)
        if (blanks.contains(ref) && !given.empty())
            if (const auto fault = whyValuesAreNeeded(controller, {ref}))
                throw InputError(blanks.at(ref), *fault + " Fill in the cell.");
    return missing;
}

} // namespace shadowpair::controller_files
