#include "core/analysis/diagnosis.h"
#include "core/history/spells.h"

namespace shadowpair {
namespace {

Reconciliation withoutSuppositions(Reconciliation found, const Controller& model, std::span<const Spell> changes) {
    for (const Spell& change : changes) {
        const auto signal = parseSignal(change.setting, model);
        if (!signal || signal->role == Role::GainMultiplier) { // what has no column of its own is a transform
            const auto ref =
                signal ? signal->variable : model.find(change.setting.substr(0, change.setting.rfind('.')));
            std::erase_if(found.faults, [&](const RowFault& fault) { return ref == VariableRef{Kind::Cv, fault.cv}; });
        } else if (signal->role == Role::SubcontrollerOn) {
            const std::string name = model.subcontrollers()[signal->mv];
            std::erase_if(found.holds, [&](const InferredConstraint& hold) {
                return std::ranges::count(model.site(hold.variable).subcontrollers, name) > 0;
            });
        } else if (signal->hasVariable() && signal->role != Role::Cost && signal->role != Role::EceLow &&
                   signal->role != Role::EceHigh) {
            std::erase_if(found.holds,
                          [&](const InferredConstraint& hold) { return hold.variable == signal->variable; });
        }
    }
    return found;
}

} // namespace

Scenario amended(Scenario scenario, std::span<const Spell> changes) {
    const auto known = std::ssize(scenario.model.spells);
    amend(scenario.model, changes);
    const auto added = std::span(scenario.model.spells).subspan(known);
    for (std::shared_ptr<const History>* history : {&scenario.history, &scenario.asRecorded})
        if (*history && !added.empty()) {
            auto changed = std::make_shared<History>(**history);
            applySpells(*changed, scenario.model, added);
            *history = std::move(changed);
        }
    if (scenario.reconciliation)
        scenario.reconciliation = std::make_shared<const Reconciliation>(
            withoutSuppositions(*scenario.reconciliation, scenario.model, changes));
    return scenario;
}

} // namespace shadowpair
