// From a candidate and its evidence to an incident.

#include "core/analysis/incidents/evidence.h"
#include "core/controller/limits.h"
#include "core/history/reconciliation.h"

#include <ranges>

namespace shadowpair::analysis {
namespace {

/// A disturbance that changes the constraints for less of its time than this has only added to the usual flicker.
constexpr double leastShareAtWork = 0.25;
constexpr int fewestAtWork = 3;
constexpr int steppedSamples = 48;
constexpr double stepsMatter = 0.05;

std::vector<int> intervalsAtWork(IncidentKind kind, const CauseEvidence& evidence) {
    std::vector<int> intervals;
    for (int interval = evidence.period.first; interval < evidence.period.end; ++interval)
        if (isAtWork(kind, evidence.at(interval)))
            intervals.push_back(interval);
    return intervals;
}

/// An edit that was only partly undone ends with the step after which it did no more harm.
Period periodOfIncident(const Candidate& candidate, const CauseEvidence& evidence, std::span<const int> atWork) {
    if (atWork.empty())
        return evidence.period;
    if (candidate.kind == IncidentKind::Disturbance)
        return {atWork.front(), atWork.back() + 1};
    Period period = evidence.period;
    if (const auto next = std::ranges::upper_bound(candidate.edits, atWork.back()); next != candidate.edits.end())
        period.end = std::min(period.end, *next);
    for (const Period pause : candidate.pauses | std::views::reverse)
        if (pause.end >= period.end && pause.first > atWork.back())
            period.end = std::min(period.end, pause.first);
    return period;
}

void addCost(Incident& incident, const CauseEvidence& evidence, const Review& review) {
    const History& history = *review.actual->scenario.history;
    double cost = 0;
    double bad = 0;
    double unsolved = 0;
    for (int interval = incident.period.first; interval < incident.period.end; ++interval) {
        const double hours = hoursOf(history, {interval, interval + 1});
        cost += hours * evidence.rises[interval - evidence.period.first];
        bad += evidence.at(interval) == Difference::BadValue ? hours : 0;
        unsolved += evidence.at(interval) == Difference::NoOptimum ? hours : 0;
    }
    incident.effectiveHours = evidence.sums.hours;
    if (bad + unsolved > 0)
        incident.uncosted = {bad >= unsolved ? Uncosted::Reason::MissingInput : Uncosted::Reason::NoOptimum,
                             bad + unsolved};
    if (incident.effectiveHours > 0 &&
        (incident.kind != IncidentKind::Cost || valuationOf(review.actual->scenario) == Valuation::Prices))
        incident.cost = cost;
    if (review.agreement)
        for (const Period doubtful : review.agreement->disagreements)
            incident.doubtfulHours += hoursOf(history, overlap(doubtful, incident.period));
}

/// Shifts rank by what they are worth. Those of MVs that cost nothing come last, by their share of a usual move.
double weightOf(const MvShift& shift, const Mv& mv) {
    const double span = mv.typicalMove.value_or(spanBetween(mv.low, mv.high, mv.value));
    return std::abs(shift.cost) > 0 ? std::abs(shift.cost) : -1 / (1 + (span > 0 ? std::abs(shift.shift) / span : 0));
}

std::optional<double> steppedCostOf(const Incident& incident, const Candidate& candidate, const CauseEvidence& evidence,
                                    std::span<const int> atWork, Comparer& stepped) {
    double with = 0;
    double without = 0;
    for (const int k : spreadOver({0, count(atWork)}, steppedSamples)) {
        stepped.seek(atWork[k]);
        with += stepped.compare(candidate, 0).rise;
        without += evidence.rises[atWork[k] - evidence.period.first];
    }
    if (without == 0 || std::abs(with - without) <= stepsMatter * std::abs(without))
        return {};
    return incident.cost.value_or(0) * with / without;
}

} // namespace

Incident incidentFrom(const Candidate& candidate, Period period, const Scenario& scenario) {
    const History& history = *scenario.history;
    const Signal& signal = candidate.signal();
    const double level = candidate.before();
    Incident incident{.kind = candidate.kind,
                      .signal = signal,
                      .input = signalName(signal, scenario.model),
                      .period = period,
                      .onset = history.time(candidate.period.first),
                      .ongoing = period.end == history.size(),
                      .before = level,
                      .after = candidate.after,
                      .edits = count(candidate.edits),
                      .inferred = candidate.inferred,
                      .hours = hoursOf(history, period),
                      .typical = period.first + period.length() / 2};
    if (signal.field == Field::Prediction) {
        const Cv& cv = scenario.model.cvs[signal.variable.index];
        const Transform& transform = cv.site.transform;
        const auto inputOf = [&](int index) { return scenario.model.cvs[index].name + ".disturbance"; };
        incident.input = inputOf(signal.variable.index);
        for (const SettingChange& other : std::span(candidate.inputs).subspan(1))
            incident.alsoDisturbed[other.key.variable.index] = inputOf(other.key.variable.index);
        incident.before = 0;
        incident.after =
            transform.engineering(transform.linear(cv.prediction) + candidate.after - level) - cv.prediction;
    }
    return incident;
}

std::optional<Incident> judgeCandidate(const Candidate& candidate, const CauseEvidence& evidence,
                                       const Review& review) {
    const std::vector<int> atWork = intervalsAtWork(candidate.kind, evidence);
    const bool disturbance = candidate.kind == IncidentKind::Disturbance;
    const auto untested = std::ranges::count_if(evidence.differences, [](Difference difference) {
        return difference == Difference::BadValue || difference == Difference::NoOptimum;
    });
    // Where hardly anything could be tested, silence would pass for innocence.
    if (atWork.empty() && (disturbance || 2 * untested <= evidence.period.length()))
        return {};
    if (disturbance && evidence.sums.givenUp.empty() &&
        count(atWork) < std::max<double>(fewestAtWork, leastShareAtWork * evidence.period.length()))
        return {};

    Incident incident = incidentFrom(candidate, periodOfIncident(candidate, evidence, atWork), review.actual->scenario);
    addCost(incident, evidence, review);
    // A history that begins amid an upset shows only its end, which is no disturbance.
    if (disturbance && incident.ongoing && incident.cost < 0 && evidence.sums.givenUp.empty())
        return {};
    for (const auto& [limit, giveUp] : evidence.sums.givenUp)
        incident.givenUp.push_back(giveUp);
    std::ranges::stable_sort(incident.givenUp, std::greater(), &ForcedGiveUp::hours);
    return incident;
}

void addDetails(Incident& incident, const Candidate& candidate, const CauseEvidence& evidence, const Scenario& replay,
                Comparer& settled, Comparer* stepped) {
    const std::vector<int> atWork = intervalsAtWork(candidate.kind, evidence);
    if (atWork.empty())
        return;
    // The middle one of those in which it does the most: gives up, or else changes the constraints.
    std::vector<int> telling = atWork;
    const Difference most = std::ranges::max(atWork | std::views::transform([&](int at) { return evidence.at(at); }));
    std::erase_if(telling, [&](int interval) { return evidence.at(interval) != most; });
    incident.typical = telling[telling.size() / 2];
    settled.seek(incident.typical);
    const auto [labels, usual] = settled.labels(candidate);

    const std::vector<double> unitCosts = settled.unitCosts();
    for (int mv = 0; mv < count(labels); ++mv)
        if (const double shift = evidence.sums.shifts[mv] / evidence.sums.hours; shift != 0 || labels[mv] != usual[mv])
            incident.mvs.push_back({mv, shift, unitCosts[mv] * shift, usual[mv], labels[mv]});
    std::ranges::stable_sort(incident.mvs, std::greater(),
                             [&](const MvShift& shift) { return weightOf(shift, replay.model.mvs[shift.mv]); });
    if (stepped != nullptr && incident.cost)
        incident.steppedCost = steppedCostOf(incident, candidate, evidence, atWork, *stepped);
}

} // namespace shadowpair::analysis
