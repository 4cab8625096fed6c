#include "core/analysis/constraints/tighter_limits.h"

#include "core/controller/limits.h"
#include "core/controller/revisions.h"
#include "core/history/reconciliation.h"
#include "core/history/schedule.h"

#include <utility>

namespace shadowpair::analysis {
namespace {

/// A limit in force is the one on file if they differ by no more than single precision, or this share of a usual step.
constexpr double singlePrecision = 1e-6;
constexpr double sameLimitShare = 1e-3;

double originOfVariable(const Controller& controller, VariableRef ref) {
    return ref.kind == Kind::Mv ? controller.mvs[ref.index].value : controller.cvs[ref.index].prediction;
}

/// Returns the intervals at which a limit or a switch may change, and the two ends of the period.
std::set<int> changesOfLimits(const Scenario& scenario, Period period) {
    std::set<int> edges{period.first, period.end};
    for (const Channel& channel : scenario.history->channels) {
        const Field field = channel.signal.field;
        if ((fieldEffect(field) != FieldEffect::Limit || field == Field::ExternalTarget) &&
            fieldEffect(field) != FieldEffect::Service && field != Field::Revision)
            continue;
        double last = unknown;
        channel.samples.forEachRun(period, [&](Period rows, double sample) {
            if (!sameSample(std::exchange(last, sample), sample))
                edges.insert(rows.first);
        });
    }
    SettingChanges changes = scenario.reconciliation ? scenario.reconciliation->applied : SettingChanges();
    changes.insert(changes.end(), scenario.changes.begin(), scenario.changes.end());
    for (const TimedChange& timed : placeInHistory(changes, *scenario.history, scenario.model))
        for (const int edge : {timed.period.first, timed.period.end})
            if (period.contains(edge))
                edges.insert(edge);
    return edges;
}

LimitsOnFile limitsOf(const Scenario& scenario, Period period) {
    const std::vector<Period> periods = periodsOfRevisions(*scenario.history, scenario.model);
    LimitsOnFile limits;
    for (int revision = 0; revision < count(periods); ++revision) {
        if (overlap(periods[revision], period).length() <= 0)
            continue;
        Controller model = onFileIn(scenario.model, revision);
        model.switchedOff.clear();
        for (const VariableRef ref : model.mvsAndCvs()) {
            setField(model, ref, Field::InService, true);
            for (const Side side : {Side::Low, Side::High})
                if (const double value = clampedLimit(model, ref, side).value;
                    std::isfinite(value) && !standsForNone(value, originOfVariable(model, ref))) {
                    LimitOnFile& limit = limits[{ref, side}];
                    limit.values.resize(periods.size(), unknown);
                    limit.value = limit.values[revision] = value;
                }
        }
    }
    return limits;
}

} // namespace

LimitsOnFile compareLimitsWithFile(const Scenario& scenario, Period period) {
    LimitsOnFile limits = limitsOf(scenario, period);
    std::vector<double> margins;
    for (const auto& [limit, onFile] : limits)
        margins.push_back(singlePrecision * std::abs(onFile.value) +
                          sameLimitShare * usualReliefOf(limit, scenario.model));
    const std::set<int> edges = changesOfLimits(scenario, period);
    IntervalReader reader(scenario);
    for (auto from = edges.begin(), to = std::next(from); to != edges.end(); from = to++) {
        reader.seek(*from);
        const Controller& now = reader.controller();
        for (auto margin = margins.begin(); auto& [limit, onFile] : limits) {
            const double inForce = clampedLimit(now, limit.variable, limit.side).value;
            if (limit.outward() * (onFile.values[now.revision] - inForce) > *margin++ && now.on &&
                now.serves(limit.variable)) {
                appendPeriod(onFile.tighter, {*from, *to});
                onFile.tightest =
                    limit.side == Side::Low ? std::fmax(onFile.tightest, inForce) : std::fmin(onFile.tightest, inForce);
            }
        }
    }
    return limits;
}

Trial puttingBack(const LimitsOnFile& limits) {
    Trial trial{.strata = {{}}};
    std::vector<Period> periods;
    for (const auto& [limit, onFile] : limits)
        if (!onFile.tighter.empty()) {
            trial.easings.push_back({.limit = limit, .asFarAs = onFile.values});
            periods.insert(periods.end(), onFile.tighter.begin(), onFile.tighter.end());
        }
    std::ranges::sort(periods, {}, &Period::first);
    for (const Period period : periods)
        appendPeriod(trial.strata.front(), period);
    return trial;
}

double usualReliefOf(LimitRef limit, const Controller& controller) {
    constexpr double stepsInRange = 20;
    const VariableRef ref = limit.variable;
    const auto valueOf = [&](Side side) { return clampedLimit(controller, ref, side).value; };
    const double origin = originOfVariable(controller, ref);
    const double at = std::isfinite(valueOf(limit.side)) ? valueOf(limit.side) : origin;
    if (const auto move = ref.kind == Kind::Mv ? controller.mvs[ref.index].typicalMove : std::nullopt)
        return *move;
    if (const auto ece = ref.kind == Kind::Cv ? controller.cvs[ref.index].ece(limit.side) : std::nullopt)
        return *ece / std::abs(controller.site(ref).transform.slopeAtTarget(at));
    // Without a range, the limit's own size is the only measure of the variable.
    for (const double size : {spanBetween(valueOf(Side::Low), valueOf(Side::High), origin), std::abs(at)})
        if (std::isfinite(size) && size > 0)
            return size / stepsInRange;
    return 1;
}

} // namespace shadowpair::analysis
