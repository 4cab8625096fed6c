// What a record alone says of its edits.

#include "core/analysis/incidents/candidates.h"

namespace shadowpair::analysis {
namespace {

/// Whether the variable rests on the limit that was edited, or lies beyond it.
bool restsOnEdited(const Signal& signal, const Outcome& outcome) {
    if (!outcome.analysed() || (signal.field != Field::Low && signal.field != Field::High))
        return false;
    const Side side = signal.field == Field::Low ? Side::Low : Side::High;
    const int i = signal.variable.index;
    if (signal.variable.kind == Kind::Cv) {
        const CvState state = outcome.cvs[i];
        return state == CvState::AtSetpoint || ((isConstrained(state) || isGivenUp(state)) && sideOf(state) == side);
    }
    const MvState state = outcome.labels[i].state();
    return state == MvState::Fixed || state == (side == Side::Low ? MvState::AtLow : MvState::AtHigh);
}

/// An interval that shows the edit at work, by the record's labels.
std::optional<int> intervalThatShows(const Candidate& edit, Period period, const Analysis& analysis) {
    const Signal& signal = edit.signal();
    const Outcome& before = analysis.outcomeAt(edit.period.first - 1);
    const Outcome& after = analysis.outcomeAt(edit.period.first);
    const bool changed = before.analysed() && after.analysed() && before.labels != after.labels;
    if (signal.field != Field::Low && signal.field != Field::High)
        return changed ? std::optional(period.first) : std::nullopt;
    for (const Analysis::Run& run : analysis.runsIn(period))
        if (restsOnEdited(signal, analysis.outcomes[run.outcome]))
            return std::max(run.period.first, period.first);
    return changed && restsOnEdited(signal, before) ? std::optional(period.first) : std::nullopt;
}

} // namespace

std::vector<Incident> untestedIncidents(const Review& review, std::span<const Candidate> edits, Period period) {
    const Analysis& analysis = review.actual->analysis;
    std::vector<Incident> incidents;
    for (const Candidate& edit : edits) {
        const Period own = overlap(edit.period, period);
        const auto shown = own.length() > 0 ? intervalThatShows(edit, own, analysis) : std::nullopt;
        if (!shown)
            continue;
        Incident& incident = incidents.emplace_back(incidentFrom(edit, own, review.actual->scenario));
        incident.typical = *shown;
        incident.uncosted = {Uncosted::Reason::NoReplay, incident.hours};
        const std::vector<Label>& usual = analysis.outcomeAt(edit.period.first - 1).labels;
        const std::vector<Label>& labels = analysis.outcomeAt(*shown).labels;
        for (int mv = 0; mv < std::min(count(usual), count(labels)); ++mv)
            if (usual[mv] != labels[mv])
                incident.mvs.push_back({mv, unknown, 0, usual[mv], labels[mv]});
    }
    return incidents;
}

} // namespace shadowpair::analysis
