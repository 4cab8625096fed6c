#include "core/controller/validation.h"

#include <fmt/format.h>

#include <unordered_set>

namespace shadowpair {

std::optional<Fault> findFault(const Controller& controller) {
    std::unordered_set<std::string_view> names;
    for (const VariableRef ref : controller.variables()) {
        const std::string& name = controller.variable(ref).name;
        if (trimmed(name).empty())
            return Fault{ref, Field::Name, fmt::format("{} {} has no name.", kindName(ref.kind), ref.index + 1)};
        if (!names.insert(name).second)
            return Fault{ref, Field::Name, fmt::format("The name {} is repeated.", inQuotes(name))};
    }
    for (const VariableRef ref : controller.mvsAndCvs()) {
        const double low = ref.kind == Kind::Mv ? controller.mvs[ref.index].low : controller.cvs[ref.index].low;
        const double high = ref.kind == Kind::Mv ? controller.mvs[ref.index].high : controller.cvs[ref.index].high;
        if (!(low <= high))
            return Fault{ref, Field::Low,
                         fmt::format("The limits of {} are crossed: low {} is above high {}.",
                                     inQuotes(controller.variable(ref).name), exactNumber(low), exactNumber(high))};
    }
    for (const VariableRef ref : controller.mvsAndCvs()) {
        const SiteSettings& site = controller.site(ref);
        const std::string name = inQuotes(controller.variable(ref).name);
        if (site.engineeringLow > site.engineeringHigh)
            return Fault{ref, Field::EngineeringLow,
                         fmt::format("The engineering limits of {} are crossed: low {} is above high {}.", name,
                                     exactNumber(site.engineeringLow), exactNumber(site.engineeringHigh))};
        if (site.transform && ref.kind == Kind::Cv && controller.cvs[ref.index].ramp)
            return Fault{ref, Field::Transform, fmt::format("{} is a ramp, whose slope can't have a transform.", name)};
    }
    if (!(controller.intervalSeconds >= 0.001 && controller.intervalSeconds <= 1e8))
        return Fault{std::nullopt, Field::Name, "interval_seconds must be a number from 0.001 to 1e8."};
    for (const VariableRef input : controller.inputs())
        for (int cv = 0; cv < count(controller.cvs); ++cv)
            if (!usableNumber(controller.gain(cv, input)))
                return Fault{VariableRef{Kind::Cv, cv}, Field::Name,
                             fmt::format("The gain from {} to {} must be {}.",
                                         inQuotes(controller.variable(input).name), inQuotes(controller.cvs[cv].name),
                                         usableNumberRule)};
    return std::nullopt;
}

std::optional<Fault> findFigureWithoutLogarithm(const Controller& controller) {
    for (const Kind kind : {Kind::Mv, Kind::Cv})
        for (VariableRef ref{kind}; ref.index < controller.size(kind); ++ref.index) {
            if (!controller.site(ref).transform.isLogarithm() || !controller.serves(ref))
                continue;
            for (const Field field :
                 {Field::Value, Field::Prediction, Field::High, Field::EngineeringHigh, Field::ExternalTarget})
                if (const FieldValue value = getField(controller, ref, field);
                    std::holds_alternative<double>(value) && std::get<double>(value) <= 0)
                    return Fault{ref, field,
                                 fmt::format("The {} of {} is {}, which has no logarithm.", fieldWords(field),
                                             inQuotes(controller.variable(ref).name), fieldText(value))};
        }
    return std::nullopt;
}

void validate(const Controller& controller) {
    checkSize(count(controller.mvs), count(controller.ffs), count(controller.cvs));
    if (const auto fault = findFault(controller))
        throw InputError(fault->cause);
}

void checkSize(int mvs, int ffs, int cvs) {
    if (mvs > mostMvs || ffs > mostMvs)
        throw InputError(fmt::format("There are more than {0} {1}s; the limit is {0}.", mostMvs,
                                     kindName(mvs > mostMvs ? Kind::Mv : Kind::Ff)));
    if (cvs > mostCvs)
        throw InputError(fmt::format("There are more than {0} CVs; the limit is {0}.", counted(mostCvs, "")));
}

} // namespace shadowpair
