#include "core/analysis/settled_sweep.h"

#include "core/optimizer/tolerances.h"

namespace shadowpair {
namespace {

double objectiveAlong(const Sweep& swept, double value) {
    for (const auto& segment : swept.segments)
        if (const auto [from, to] = segment.range; hasOptimum(segment.status) && value >= from && value <= to)
            return to > from ? std::lerp(segment.objectiveFrom, segment.objectiveTo, (value - from) / (to - from))
                             : segment.objectiveFrom;
    return unknown;
}

SettledSweep::Gap widestGap(const SettledSweep& both, double origin) {
    SettledSweep::Gap widest{origin, origin};
    const auto size = [](const ObjectiveChange& change) { return std::abs(change.settled - change.stepped); };
    for (const Sweep* swept : {&both.settled, &both.stepped})
        for (const SweepSegment& segment : swept->segments)
            for (const double value : {segment.range.from, segment.range.to}) {
                const auto changeAlong = [&](const Sweep& along) {
                    const double before = objectiveAlong(along, origin);
                    const double after = objectiveAlong(along, value);
                    return unlessCancelled(after - before, std::abs(after) + std::abs(before));
                };
                if (const ObjectiveChange change{changeAlong(both.stepped), changeAlong(both.settled)};
                    change.differs() && size(change) > size(widest.change))
                    widest = {origin, value, change};
            }
    return widest;
}

} // namespace

SettledSweep settledSweep(const Controller& controller, VariableRef variable, Field field, Range range,
                          Progress& progress) {
    SettledSweep both{sweep(controller, variable, field, range, progress)};
    both.settled = both.stepped;
    if (field == Field::MaxStep || !hasStepLimits(controller))
        return both;
    Sweep lifted = sweep(withStepsLifted(controller), variable, field, range, progress);
    if (std::ranges::none_of(lifted.segments, hasOptimum, &SweepSegment::status)) {
        if (std::ranges::any_of(both.stepped.segments, hasOptimum, &SweepSegment::status))
            both.outcome = SettledSweep::Outcome::Unbounded;
        return both;
    }
    both.settled = std::move(lifted);
    const FieldValue present = getField(controller, variable, field);
    const Range swept{both.settled.segments.front().range.from, both.settled.segments.back().range.to};
    const double origin = std::holds_alternative<double>(present)
                              ? std::clamp(std::get<double>(present), swept.from, swept.to)
                              : (field == Field::High || field == Field::EngineeringHigh ? swept.to : swept.from);
    both.gap = widestGap(both, origin);
    both.gap.change.costsDiffer = fieldEffect(field) == FieldEffect::Cost;
    if (both.gap.change.differs())
        both.outcome = SettledSweep::Outcome::Apart;
    else if (!std::ranges::all_of(both.settled.segments, hasOptimum, &SweepSegment::status) &&
             std::ranges::all_of(both.stepped.segments, hasOptimum, &SweepSegment::status))
        both.outcome = SettledSweep::Outcome::PartlyUnbounded;
    return both;
}

} // namespace shadowpair
