#include "core/analysis/incidents/confirmation.h"

#include "core/history/compressed_record.h"

namespace shadowpair::analysis {
namespace {

constexpr double agreement = 0.1;
/// The record's usual movement is the largest change over this many stretches beside the edit.
constexpr int quietStretches = 6;

/// The recorded MV targets, valued at their costs or prices.
class RecordedObjective {
public:
    RecordedObjective(const Scenario& scenario, std::vector<double> unitCosts)
        : m_last(scenario.history->size() - 1), m_costs(std::move(unitCosts)) {
        const Reconciliation asStored;
        for (int mv = 0; mv < count(m_costs); ++mv)
            m_targets.emplace_back(scenario.history->find({Field::Target, {Kind::Mv, mv}}), *scenario.history,
                                   scenario.reconciliation ? *scenario.reconciliation : asStored);
    }

    double valueOf(std::span<const double> shifts) const {
        double sum = 0;
        for (int mv = 0; mv < count(shifts); ++mv)
            sum += shifts[mv] != 0 ? m_costs[mv] * shifts[mv] : 0;
        return sum;
    }

    /// An MV without targets counts as still. If the model shifts it, the two steps can't agree.
    double rise(int from, int to) {
        std::vector<double> changes;
        for (TagReading& target : m_targets) {
            const double change = target.at(std::clamp(to, 0, m_last)) - target.at(std::clamp(from, 0, m_last));
            changes.push_back(std::isnan(change) ? 0 : change);
        }
        return valueOf(changes);
    }

    /// Returns how far the historian may have changed a rise.
    double precision() const {
        double variance = 0;
        for (int mv = 0; mv < count(m_costs); ++mv)
            variance += 2 * std::pow(m_costs[mv] * m_targets[mv].precision().total(), 2);
        return std::sqrt(variance);
    }

    bool recordsAll(std::span<const double> shifts, int from, int to) {
        for (int mv = 0; mv < count(shifts); ++mv)
            if (shifts[mv] != 0 && std::isnan(m_targets[mv].at(from) + m_targets[mv].at(to)))
                return false;
        return true;
    }

private:
    int m_last;
    std::vector<TagReading> m_targets;
    std::vector<double> m_costs;
};

} // namespace

RecordCheck::RecordCheck(const Review& review) : m_review(review) {
    m_hasTargets = std::ranges::any_of(review.actual->scenario.history->channels, [](const Channel& channel) {
        return channel.signal.field == Field::Target && channel.signal.variable.kind == Kind::Mv;
    });
    for (const Event& edit : review.edits)
        m_longestSlope = std::max(m_longestSlope, edit.slope);
}

/// Every setting that is edited between two intervals, with its value at `outside`. It is empty unless the record runs
/// from there to `inside` without a break, and the candidate's input is as before at `outside`.
SettingChanges RecordCheck::editsBetween(const Candidate& candidate, int inside, int outside) const {
    const History& history = *m_review.actual->scenario.history;
    const int first = std::min(inside, outside);
    const int last = std::max(inside, outside);
    const Channel* own = history.find(candidate.signal());
    if (first < 0 || last >= history.size() || !candidate.liveAt(inside) || own == nullptr ||
        own->samples[outside] != candidate.before() ||
        history.time(last) - history.time(first) > (last - first + 1) * history.step ||
        !m_review.actual->analysis.outcomeAt(outside).analysed())
        return {};
    SettingChanges settings;
    const auto after = [&](int interval) {
        return std::ranges::upper_bound(m_review.edits, interval, {}, &Event::interval);
    };
    for (const Event& edit : std::span(after(first - m_longestSlope), after(last))) {
        if (edit.interval + edit.slope <= first)
            continue;
        const double sample = history.find(edit.signal)->samples[outside];
        if (std::isnan(sample) || edit.signal.isGain() || edit.signal.field == Field::ControllerOn ||
            edit.signal.field == Field::Revision)
            return {};
        settings.push_back(changeToSample(edit.signal, sample));
    }
    return settings;
}

/// The step is taken from `margin` intervals further before each edit to as many further after it.
std::optional<bool> RecordCheck::confirmsWithin(int margin, const Candidate& candidate, Comparer& settled,
                                                Comparer* stepped) const {
    RecordedObjective record(m_review.actual->scenario, settled.unitCosts());
    const Period period = candidate.period;
    double modelled = 0;
    double difference = 0;
    double movement = 0;
    for (const auto& [inside, outside] : {std::pair(period.first + margin, period.first - 1 - margin),
                                          std::pair(period.end - 1 - margin, period.end + margin)}) {
        const Candidate together{.inputs = editsBetween(candidate, inside, outside)};
        if (together.inputs.empty())
            continue;
        settled.seek(inside);
        const double ownRise = settled.compareOnce(candidate).rise;
        const Comparer::Result& result = settled.compareOnce(together);
        if (!changesTargets(result.difference) || !record.recordsAll(result.shifts, outside, inside) ||
            std::abs(result.rise - ownRise) >= std::abs(ownRise))
            continue; // The step would tell of the other edits, more than of this one.
        const double step = record.valueOf(result.shifts);
        if (stepped != nullptr) {
            stepped->seek(inside);
            if (std::abs(stepped->compareOnce(together).rise - result.rise) > agreement * std::abs(result.rise))
                continue; // Step limits spread the recorded step over many intervals.
        }
        modelled += std::abs(step);
        difference += std::copysign(1.0, step) * (record.rise(outside, inside) - step);
        double usual = 0;
        for (int stretch = 0, length = outside - inside; stretch < quietStretches; ++stretch)
            usual =
                std::max(usual, std::abs(record.rise(outside + stretch * length, outside + (stretch + 1) * length)));
        movement += usual + record.precision();
    }
    if (modelled > 0 && std::abs(difference) <= agreement * modelled)
        return true;
    return std::abs(difference) > agreement * modelled + movement ? std::optional(false) : std::nullopt;
}

std::optional<bool> RecordCheck::confirms(const Candidate& candidate, Comparer& settled, Comparer* stepped) const {
    if (!m_hasTargets)
        return std::nullopt;
    const std::optional<bool> atOnce = confirmsWithin(0, candidate, settled, stepped);
    if (atOnce == true)
        return true;
    // Tags that are read at different moments show a step an interval early or late.
    const std::optional<bool> later = confirmsWithin(1, candidate, settled, stepped);
    return later == false && !atOnce ? std::nullopt : later;
}

} // namespace shadowpair::analysis
