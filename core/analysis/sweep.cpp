#include "core/analysis/sweep.h"

#include "core/analysis/parametric/sweeper.h"
#include "core/controller/limits.h"
#include "core/controller/validation.h"
#include "core/history/signal.h"
#include "core/optimizer/tolerances.h"

#include <fmt/format.h>

namespace shadowpair {

using namespace analysis;

namespace {

bool sameSegment(const Sweeper& sweeper, const SweepPart& a, const SweepPart& b) {
    return sweeper.sameVertex(a, b) && a.bends == b.bends && a.segment.labels == b.segment.labels &&
           a.segment.givenUp == b.segment.givenUp;
}

bool isIgnored(const Controller& controller, VariableRef variable, Field field) {
    const bool low = field == Field::Low || field == Field::EngineeringLow;
    const bool isLimit = low || field == Field::High || field == Field::EngineeringHigh;
    return !controller.serves(variable) ||
           (variable.kind == Kind::Cv && isLimit &&
            controller.cvs[variable.index].rank(low ? Side::Low : Side::High) == ignoredRank);
}

/// A variable with two equal limits is at both. Once they part, it is at the one that is swept.
void partEqualLimits(SweepPart& part, VariableRef variable, Field field) {
    const bool low = field == Field::Low || field == Field::EngineeringLow;
    if (variable.kind == Kind::Mv && part.active.mvs[variable.index] == MvState::Fixed)
        part.active.mvs[variable.index] = low ? MvState::AtLow : MvState::AtHigh;
    else if (variable.kind == Kind::Cv && part.active.cvs[variable.index] == CvState::AtSetpoint)
        part.active.cvs[variable.index] = low ? CvState::AtLow : CvState::AtHigh;
}

Ranging findRanging(const Controller& controller, Ranging ranging, Solver& solver, Progress& progress) {
    Sweeper sweeper(controller, ranging.variable, ranging.field, solver);
    const bool isCost = fieldEffect(ranging.field) == FieldEffect::Cost;
    SweepPart present = sweeper.present();
    if (!isCost)
        partEqualLimits(present, ranging.variable, ranging.field);
    ranging.value = sweeper.value();
    ranging.optimum = ranging.pairing = {ranging.value, ranging.value};
    for (const auto end : {&Range::from, &Range::to}) {
        bool sameOptimum = true;
        bool samePairing = true;
        sweeper.findFlips(true);
        sweeper.walk(ranging.value, sweeper.allowed().*end, progress, [&](const SweepPart& part) {
            sameOptimum = sameOptimum && sweeper.sameVertex(present, part) && (isCost || present.bends == part.bends);
            samePairing = samePairing && present.segment.labels == part.segment.labels;
            if (sameOptimum)
                ranging.optimum.*end = part.segment.range.*end;
            if (samePairing)
                ranging.pairing.*end = part.segment.range.*end;
            sweeper.findFlips(samePairing);
            return sameOptimum || samePairing;
        });
    }
    return ranging;
}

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

std::vector<Field> sweptFields(const Controller& controller, VariableRef variable) {
    if (variable.kind == Kind::Ff)
        return {};
    std::vector<Field> fields{Field::Cost, Field::Low, Field::High};
    if (variable.kind == Kind::Cv)
        std::ranges::rotate(fields, fields.begin() + 1);
    const SiteSettings& site = controller.site(variable);
    for (const Field field : {Field::EngineeringLow, Field::EngineeringHigh, Field::MaxStep, Field::PenaltyLow,
                              Field::PenaltyHigh, Field::TargetPenalty})
        if (std::isfinite(sampleOfSetting(controller, {field, variable})))
            fields.push_back(field);
    if (site.externalTarget && !(site.transform && site.targetRange > 0))
        fields.push_back(Field::ExternalTarget);
    if (site.externalTarget && !site.transform)
        fields.push_back(Field::TargetRange);
    return fields;
}

Range allowedRange(const Controller& controller, VariableRef variable, Field field) {
    const auto setting = [&](Field opposite) { return sampleOfSetting(controller, {opposite, variable}); };
    const Cv* cv = variable.kind == Kind::Cv ? &controller.cvs[variable.index] : nullptr;
    if (cv != nullptr && cv->ramp && (field == Field::Low || field == Field::High)) // Beyond 0 they would be levels.
        return field == Field::Low ? Range{-infinity, 0} : Range{0, infinity};
    switch (field) {
    case Field::Low: return {-infinity, std::fmin(setting(Field::High), infinity)};
    case Field::High: return {std::fmax(setting(Field::Low), -infinity), infinity};
    case Field::EngineeringLow: return {-infinity, setting(Field::EngineeringHigh)};
    case Field::EngineeringHigh: return {setting(Field::EngineeringLow), infinity};
    case Field::TargetRange:
    case Field::TargetPenalty:
    case Field::PenaltyLow:
    case Field::PenaltyHigh:
    case Field::MaxStep: return {0, infinity};
    default: return {};
    }
}

Sweep sweep(const Controller& controller, VariableRef variable, Field field, Range range, Progress& progress) {
    Solver solver;
    Sweeper sweeper(controller, variable, field, solver);
    const std::string name = signalName({field, variable}, controller);
    if (!usableNumber(range.from) || !usableNumber(range.to))
        throw InputError(fmt::format("Each end of a sweep must be {}.", usableNumberRule));
    if (range.from >= range.to)
        throw InputError("A sweep must run from a smaller number to a larger.");
    Sweep result{.variable = variable, .field = field, .ignored = isIgnored(controller, variable, field)};
    const Range allowed = sweeper.allowed();
    const Range cut{std::max(range.from, allowed.from), std::min(range.to, allowed.to)};
    const std::string opposite =
        formatNumber(field == Field::Low || field == Field::EngineeringLow ? allowed.to : allowed.from, 6);
    if (cut.from >= cut.to)
        throw InputError(fmt::format("Over the whole range, {} would cross its opposite limit of {}.", name, opposite));
    if (cut.from != range.from || cut.to != range.to)
        result.cutAt = cut.from != range.from ? cut.from : cut.to;

    progress.begin("Sweeping");
    SweepPart last;
    sweeper.walk(cut.from, cut.to, progress, [&](const SweepPart& part) {
        const bool first = result.segments.empty();
        if (!first && sameSegment(sweeper, last, part)) {
            result.segments.back().range.to = part.segment.range.to;
            result.segments.back().objectiveTo = part.segment.objectiveTo;
        } else {
            result.segments.push_back(part.segment);
            result.segments.back().sameVertex = !first && sweeper.sameVertex(last, part);
        }
        last = part;
        progress.advanceTo((part.segment.range.to - cut.from) / (cut.to - cut.from));
        return true;
    });
    return result;
}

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

Range suggestRange(const Controller& controller, VariableRef variable, Field field, Progress& progress) {
    Solver solver;
    Sweeper sweeper(controller, variable, field, solver);
    const double centre = sweeper.centre();
    const Range allowed = sweeper.allowed();
    Range range{centre, centre};
    for (const auto end : {&Range::from, &Range::to}) {
        constexpr int mostBreakpoints = 3;
        constexpr double farApart = 20; // a breakpoint this many times farther out would squeeze the nearer ones
        int found = 0;
        std::optional<SweepPart> last;
        sweeper.walk(centre, allowed.*end, progress, [&](const SweepPart& part) {
            if (last && !sameSegment(sweeper, *last, part)) {
                const double breakpoint = last->segment.range.*end;
                const double reach = std::max(sweeper.scale(), std::abs(range.*end - centre));
                if (found++ > 0 && std::abs(breakpoint - centre) > farApart * reach)
                    return false;
                range.*end = breakpoint;
            }
            last = part;
            return found < mostBreakpoints;
        });
    }
    const double margin = range.to > range.from ? (range.to - range.from) / 4 : sweeper.scale();
    return {std::max(range.from - margin, allowed.from), std::min(range.to + margin, allowed.to)};
}

std::vector<Ranging> findRanges(const Controller& controller, Progress& progress) {
    if (controller.mvs.empty())
        return {};
    const Explanation now = explain(solvable(controller));
    if (!now.answered())
        return {};
    std::vector<Ranging> rangings;
    rangings.reserve(2 * controller.mvs.size());
    for (int mv = 0; mv < count(controller.mvs); ++mv)
        rangings.push_back({{Kind::Mv, mv}, Field::Cost});
    for (int cv = 0; cv < count(controller.cvs); ++cv)
        if (std::abs(controller.cvs[cv].cost) > 0)
            rangings.push_back({{Kind::Cv, cv}, Field::Cost});
    const auto addLimit = [&](VariableRef ref, Side side, double price) {
        if (side == Side::Target && std::ranges::count(sweptFields(controller, ref), Field::ExternalTarget) > 0)
            rangings.push_back({.variable = ref, .field = Field::ExternalTarget, .price = price});
        if (side == Side::Step) // its price is for a move of the limit, and not for a unit of the step
            rangings.push_back({ref, Field::MaxStep});
        if (side > Side::Setpoint)
            return;
        const bool low = side == Side::Low || (side == Side::Setpoint && price > 0);
        rangings.push_back({.variable = ref,
                            .field = clampedLimit(controller, ref, low ? Side::Low : Side::High).field,
                            .price = price});
    };
    for (int mv = 0; mv < count(controller.mvs); ++mv)
        if (const MvState state = now.active.mvs[mv]; Label(state).atOwnLimit())
            addLimit({Kind::Mv, mv},
                     state == MvState::Fixed ? Side::Setpoint : (state == MvState::AtLow ? Side::Low : Side::High),
                     now.pairing.mvPrices[mv]);
        else if (state == MvState::OnTarget)
            addLimit({Kind::Mv, mv}, Side::Target, now.pairing.mvPrices[mv]);
    for (const Pair& pair : now.pairs)
        addLimit({Kind::Cv, pair.cv}, pair.side, now.pairing.cvPrices[pair.cv]);
    progress.begin("Ranging");
    std::vector<Solver> solvers(progress.threads());
    runInParallel(count(rangings), progress, [&](int worker, int task) {
        rangings[task] = findRanging(controller, rangings[task], solvers[worker], progress);
    });
    return rangings;
}

} // namespace shadowpair
