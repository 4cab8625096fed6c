// Edits, gathered into candidates.

#include "core/analysis/incidents/candidates.h"
#include "core/history/reconciliation.h"
#include "core/history/schedule.h"

#include <utility>

namespace shadowpair::analysis {
namespace {

/// None for what changes no settled target, or changes only what the controller believes of the plant.
std::optional<IncidentKind> kindOfEdit(Field field) {
    if (field == Field::MaxStep || field == Field::Gain || field == Field::GainMultiplier ||
        field == Field::ControllerOn || field == Field::Price || field == Field::Revision)
        return {};
    if (fieldEffect(field) == FieldEffect::Service)
        return IncidentKind::Service;
    return fieldEffect(field) == FieldEffect::Cost ? IncidentKind::Cost : IncidentKind::Limit;
}

/// A record may tell of service by a status alone.
void addServiceByStatus(const History& history, std::map<Signal, std::vector<Event>>& edits) {
    for (const Channel& channel : history.channels) {
        const Signal service{Field::InService, channel.signal.variable};
        if (channel.signal.field != Field::Status || history.find(service) != nullptr)
            continue;
        double served = unknown;
        channel.samples.forEachRun([&](Period rows, double status) {
            if (std::isnan(status))
                return;
            const double serves = saysOutOfService(status) ? 0 : 1;
            if (!std::isnan(served) && serves != served)
                edits[service].push_back(
                    {.interval = rows.first, .signal = service, .before = served, .after = serves});
            served = serves;
        });
    }
}

/// Returns the edits that reconciling found: a limit, a wind-up or a switch that began within the history, and has no
/// column. An external target is left out, since it shows only while it is met, which says nothing of when it was set.
std::map<Signal, std::vector<Event>> inferredEdits(const Scenario& scenario) {
    std::map<Signal, std::vector<Event>> edits;
    if (!scenario.reconciliation)
        return edits;
    const History& history = *scenario.history;
    std::vector<TimedChange> changes = placeInHistory(scenario.reconciliation->applied, history, scenario.model);
    std::ranges::stable_sort(changes, {}, [](const TimedChange& timed) { return timed.period.first; });
    for (const auto& [change, period] : changes) {
        const Signal& signal = change.key;
        const bool isEpisode = signal.field == Field::Low || signal.field == Field::High ||
                               signal.field == Field::Blocked || signal.field == Field::InService;
        if (!isEpisode || period.first == 0 || history.find(signal) != nullptr)
            continue;
        const double onFile = sampleOfSetting(scenario.model, signal);
        const double level = sampleOfValue(signal.field, change.value);
        edits[signal].push_back({.interval = period.first, .signal = signal, .before = onFile, .after = level});
        if (period.end < history.size())
            edits[signal].push_back({.interval = period.end, .signal = signal, .before = level, .after = onFile});
    }
    return edits;
}

/// Follows one input's edits. Those that are not yet undone form a stack, the latest on top.
class EditStack {
public:
    EditStack(const Scenario& scenario, const Signal& signal, std::vector<Candidate>& found)
        : m_history(*scenario.history),
          m_signal(signal),
          m_onFile(signal.hasVariable() ? sampleOfSetting(scenario.model, signal) : 1),
          m_found(found) {}

    void take(Event edit) {
        double from = edit.before;
        bool undid = false;
        while (!m_open.empty() && undoes(edit.after, m_found[m_open.back()])) {
            from = m_found[m_open.back()].before();
            edit.interval += std::exchange(edit.slope, 0); // The harm lasts until the slope back has ended.
            close(edit.interval);
            undid = true;
        }
        if (undid && from == edit.after) {
            // A history may begin amid a clamp. Its release is then the first edit, and the next clamp no undoing.
            if (m_open.empty() && edit.before == m_onFile)
                open(edit, edit.before);
        } else if (!m_open.empty() && continues(edit, m_found[m_open.back()])) {
            join(edit, m_found[m_open.back()]);
        } else {
            open(edit, from);
        }
    }

    void finish() {
        while (!m_open.empty())
            close(m_history.size());
    }

private:
    static bool rose(const Candidate& candidate) { return candidate.after > candidate.before(); }
    bool soonAfter(int earlier, int later) const {
        return m_history.time(later) - m_history.time(earlier) <= quickSuccession;
    }

    /// Whether it goes back to the level before, or past it.
    bool undoes(double level, const Candidate& candidate) const {
        if (m_signal.field == Field::Blocked)
            return level == candidate.before();
        return rose(candidate) ? level <= candidate.before() : level >= candidate.before();
    }

    /// One more step of the same act, or a part of the way back.
    bool continues(const Event& edit, const Candidate& candidate) const {
        const bool nearerThanItWent = rose(candidate) ? edit.after <= candidate.after : edit.after >= candidate.after;
        const bool heading = (edit.after > edit.before) != rose(candidate);
        return soonAfter(candidate.edits.back(), edit.interval) || (heading && nearerThanItWent) ||
               m_signal.field == Field::Blocked;
    }

    static void join(const Event& edit, Candidate& candidate) {
        candidate.edits.push_back(edit.interval + edit.slope);
        candidate.after =
            rose(candidate) ? std::max(candidate.after, edit.after) : std::min(candidate.after, edit.after);
    }

    void open(const Event& edit, double from) {
        if (m_closed >= 0) {
            Candidate& last = m_found[m_closed];
            if (last.before() == from && rose(last) == (edit.after > from) &&
                soonAfter(last.period.end, edit.interval)) {
                last.edits.push_back(last.period.end);
                join(edit, last);
                m_open.push_back(std::exchange(m_closed, -1));
                return;
            }
        }
        m_open.push_back(count(m_found));
        m_found.push_back({*kindOfEdit(m_signal.field),
                           {changeToSample(m_signal, from)},
                           {edit.interval, 0},
                           edit.after,
                           {edit.interval + edit.slope}});
    }

    void close(int interval) {
        m_closed = m_open.back();
        m_open.pop_back();
        m_found[m_closed].period.end = interval;
        if (!m_open.empty())
            m_found[m_open.back()].pauses.push_back(m_found[m_closed].period);
    }

    const History& m_history;
    Signal m_signal;
    double m_onFile;
    std::vector<Candidate>& m_found;
    std::vector<int> m_open;
    int m_closed = -1;
};

/// A setpoint or a narrow band moves by both of its limits at once, and neither could be put back alone.
void joinMovedBands(std::vector<Candidate>& candidates) {
    std::map<int, std::vector<Candidate*>> byStart;
    for (Candidate& candidate : candidates)
        byStart[candidate.period.first].push_back(&candidate);
    for (Candidate& low : candidates)
        for (Candidate* const together : byStart[low.period.first]) {
            Candidate& high = *together;
            if (low.inputs.size() != 1 || high.inputs.size() != 1)
                continue;
            if (low.signal().field != Field::Low || high.signal() != Signal{Field::High, low.signal().variable})
                continue;
            if (const bool fell = high.after < low.before(); fell || low.after > high.before()) {
                (fell ? high : low).inputs.push_back((fell ? low : high).inputs.front());
                (fell ? low : high).inputs.clear();
            }
        }
    std::erase_if(candidates, [](const Candidate& candidate) { return candidate.inputs.empty(); });
}

} // namespace

std::vector<Candidate> editCandidates(const Review& review) {
    const Scenario& scenario = review.actual->scenario;
    std::map<Signal, std::vector<Event>> edits;
    for (const Event& edit : review.edits)
        if (kindOfEdit(edit.signal.field))
            edits[edit.signal].push_back(edit);
    addServiceByStatus(*scenario.history, edits);
    std::set<Signal> inferred;
    for (auto& [signal, ofOne] : inferredEdits(scenario))
        if (edits.try_emplace(signal, std::move(ofOne)).second)
            inferred.insert(signal);

    std::vector<Candidate> candidates;
    std::map<VariableRef, std::vector<Candidate>> byVariable;
    for (const auto& [signal, ofOne] : edits) {
        if (setsThroughout(scenario.changes, signal))
            continue;
        EditStack stack(scenario, signal, byVariable[signal.variable]);
        for (const Event& edit : ofOne)
            stack.take(edit);
        stack.finish();
    }
    for (auto& [variable, ofOne] : byVariable) {
        joinMovedBands(ofOne);
        candidates.insert(candidates.end(), ofOne.begin(), ofOne.end());
    }
    for (Candidate& candidate : candidates)
        candidate.inferred = inferred.contains(candidate.signal());
    std::ranges::stable_sort(candidates, {}, [](const Candidate& candidate) { return candidate.period.first; });
    return candidates;
}

} // namespace shadowpair::analysis
