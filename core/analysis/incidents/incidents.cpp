#include "core/analysis/incidents.h"

#include "core/analysis/incidents/confirmation.h"
#include "core/analysis/incidents/evidence.h"
#include "core/analysis/settling.h"
#include "core/history/scenario.h"

#include <array>

namespace shadowpair {

using namespace analysis;

namespace {

/// An incident with what it came from.
struct Tested {
    Incident incident;
    const Candidate* candidate = nullptr;
    const CauseEvidence* evidence = nullptr;
};

std::vector<Incident> outagesOf(const Run& run, Period period) {
    const History& history = *run.scenario.history;
    std::vector<Candidate> outages;
    for (const Analysis::Run& part : run.analysis.runs) {
        if (!run.analysis.outcomes[part.outcome].controllerOff)
            continue;
        if (outages.empty() || outages.back().period.end != part.period.first)
            outages.push_back({IncidentKind::ControllerOff, {{{Field::ControllerOn}, true}}, part.period});
        outages.back().period.end = part.period.end;
    }
    std::vector<Incident> incidents;
    for (const Candidate& outage : outages) {
        const Period own = overlap(outage.period, period);
        if (own.length() == 0)
            continue;
        Incident incident = incidentFrom(outage, own, run.scenario);
        incident.effectiveHours = incident.hours;
        incident.edits = 1;
        if (incidents.empty() ||
            history.time(own.first) - history.time(incidents.back().period.end) > quickSuccession) {
            incidents.push_back(std::move(incident));
            continue;
        }
        Incident& last = incidents.back();
        last.period.end = own.end;
        last.ongoing = incident.ongoing;
        last.effectiveHours = last.hours += incident.hours;
        ++last.edits;
    }
    return incidents;
}

void addAllDetails(std::span<Tested> tested, const Review& review, const Scenario& replay, Progress& progress) {
    struct Comparers {
        std::unique_ptr<Comparer> settled;
        std::unique_ptr<Comparer> stepped;
    };
    std::vector<Comparers> comparers(progress.threads());
    const RecordCheck record(review);
    runInParallel(count(tested), progress, [&](int worker, int task) {
        auto& [settled, stepped] = comparers[worker];
        if (!settled) {
            settled = std::make_unique<Comparer>(replay, Comparer::Steps::Lifted);
            stepped = hasStepLimits(replay) ? std::make_unique<Comparer>(replay, Comparer::Steps::Kept) : nullptr;
        }
        auto& [incident, candidate, evidence] = tested[task];
        addDetails(incident, *candidate, *evidence, replay, *settled, stepped.get());
        if (incident.cost && incident.kind != IncidentKind::Disturbance)
            incident.confirmed = record.confirms(*candidate, *settled, stepped.get());
    });
}

void markOverlaps(std::span<Tested> tested) {
    std::vector<Incident*> costed;
    for (Tested& one : tested)
        if (one.incident.cost && one.incident.period.length() > 0)
            costed.push_back(&one.incident);
    std::ranges::sort(costed, {}, [](const Incident* incident) { return incident->period.first; });
    Incident* lastToEnd = nullptr;
    for (Incident* incident : costed) {
        if (lastToEnd != nullptr && lastToEnd->period.end > incident->period.first)
            lastToEnd->overlaps = incident->overlaps = true;
        if (lastToEnd == nullptr || incident->period.end > lastToEnd->period.end)
            lastToEnd = incident;
    }
}

/// Also marks the minor ones.
void sortByCost(std::vector<Incident>& incidents) {
    constexpr double minorShare = 0.01;
    double losses = 0;
    for (const Incident& incident : incidents)
        losses += std::max(0.0, incident.cost.value_or(0));
    const auto isSmall = [&](const Incident& incident) {
        return incident.cost && std::abs(*incident.cost) < minorShare * losses && incident.givenUp.empty();
    };
    const bool several = std::ranges::count_if(incidents, isSmall) > 1;
    for (Incident& incident : incidents)
        incident.minor = several && isSmall(incident);
    std::ranges::stable_sort(incidents, {}, [](const Incident& incident) {
        const double cost = incident.cost.value_or(0);
        return std::tuple(incident.isApart() && !incident.minor, incident.minor, !incident.cost,
                          incident.helped() && !incident.minor ? cost : -cost, incident.cost ? 0 : -incident.hours);
    });
}

/// Where one loss stands alone its own figures serve. Where several overlap, all are put back at once.
void addTotal(IncidentLog& log, std::vector<Tested> losses, const Scenario& replay, Progress& progress) {
    std::erase_if(losses, [](const Tested& one) { return !one.incident.cost || *one.incident.cost < 0; });
    // Latest first, so that of two edits of one input the earlier has the last word.
    std::ranges::stable_sort(losses, std::greater(), [](const Tested& one) { return one.candidate->period.first; });
    std::map<int, std::vector<int>> breaks{{log.period.first, {}}, {log.period.end, {}}}; // with the losses that start
    for (int k = 0; k < count(losses); ++k) {
        breaks[losses[k].incident.period.first].push_back(k);
        breaks.try_emplace(losses[k].incident.period.end);
    }
    log.loss.assign(log.period.length(), 0);
    const auto take = [&](const CauseEvidence& evidence, Period part) {
        std::copy_n(evidence.rises.begin() + (part.first - evidence.period.first), part.length(),
                    log.loss.begin() + (part.first - log.period.first));
    };
    std::vector<Candidate> overlaps;
    std::set<int> live;
    for (auto from = breaks.begin(), to = std::next(from); to != breaks.end(); from = to++) {
        Candidate together{.period = {from->first, to->first}};
        live.insert(from->second.begin(), from->second.end());
        std::erase_if(live, [&](int k) { return losses[k].incident.period.end <= together.period.first; });
        for (const int k : live)
            together.inputs.insert(together.inputs.end(), losses[k].candidate->inputs.begin(),
                                   losses[k].candidate->inputs.end());
        if (live.size() == 1)
            take(*losses[*live.begin()].evidence, together.period);
        else if (!live.empty())
            overlaps.push_back(std::move(together));
    }
    for (const CauseEvidence& evidence : gatherEvidence(replay, overlaps, log.period, progress))
        take(evidence, evidence.period);
    double total = 0;
    for (int interval = log.period.first; interval < log.period.end; ++interval)
        total += log.loss[interval - log.period.first] * hoursOf(*replay.history, {interval, interval + 1});
    log.total = std::max(total, 0.0); // Overlapping losses may force a give-up together, which is no gain.
}

bool isNoteOf(const IncidentNote& note, const Incident& incident) {
    const auto isItsInput = [&](const auto& other) { return other.second == note.input; };
    return (note.input == incident.input || std::ranges::any_of(incident.alsoDisturbed, isItsInput)) &&
           std::abs(note.onset - incident.onset) <= quickSuccession;
}

} // namespace

std::string_view incidentKindName(IncidentKind kind) {
    constexpr std::array names{"limit", "cost", "service", "disturbance", "controller_off"};
    return names[static_cast<std::size_t>(kind)];
}

std::optional<VariableRef> Incident::lead() const {
    if (signal.hasVariable() && signal.variable.kind != Kind::Ff)
        return signal.variable;
    if (!givenUp.empty())
        return givenUp.front().limit.variable();
    return mvs.empty() ? std::nullopt : std::optional(VariableRef{Kind::Mv, mvs.front().mv});
}

IncidentLog findIncidents(const Review& review, Period period, Progress& progress,
                          const std::function<void(const IncidentLog&)>& found) {
    const Run& run = *review.actual;
    IncidentLog log{.period = period, .incidents = outagesOf(run, period), .basis = costBasisOf(run, period)};
    std::vector<Candidate> candidates = editCandidates(review);
    if (!log.basis.replayed) {
        std::ranges::move(untestedIncidents(review, candidates, period), std::back_inserter(log.incidents));
        sortByCost(log.incidents);
        return log;
    }

    const Scenario replay = replayOf(run.scenario);
    progress.begin("Finding disturbances");
    std::ranges::move(disturbanceCandidates(review, replay, candidates, progress), std::back_inserter(candidates));
    progress.begin("Testing causes");
    const std::vector<CauseEvidence> evidence = gatherEvidence(replay, candidates, period, progress);
    std::vector<Tested> tested;
    for (int k = 0; k < count(candidates); ++k)
        if (auto incident = judgeCandidate(candidates[k], evidence[k], review))
            tested.push_back({std::move(*incident), &candidates[k], &evidence[k]});
    addAllDetails(tested, review, replay, progress);
    markOverlaps(tested);
    for (const Tested& one : tested)
        log.incidents.push_back(one.incident);
    sortByCost(log.incidents);
    if (found)
        found(log);
    progress.begin("Totalling");
    addTotal(log, std::move(tested), replay, progress);
    return log;
}

int leadInFor(const IncidentLog& log, Period period) {
    // A disturbance is told by its usual range, which takes a longer time to see.
    constexpr int quietTimes = 3;
    int first = period.first;
    for (const Incident& incident : log.incidents)
        if (const int length = overlap(incident.period, period).length(); period.contains(incident.period.first))
            first = std::min(first, incident.period.first -
                                        (incident.kind == IncidentKind::Disturbance ? quietTimes * length : 1));
    return std::max(0, first);
}

const IncidentNote* noteOf(const Incident& incident, std::span<const IncidentNote> notes) {
    const auto found = std::ranges::find_if(notes, [&](const IncidentNote& note) { return isNoteOf(note, incident); });
    return found == notes.end() ? nullptr : &*found;
}

void setNote(std::vector<IncidentNote>& notes, const Incident& incident, std::string name, std::string note,
             std::optional<IncidentClass> incidentClass) {
    if (incidentClass == classOf(incident, nullptr))
        incidentClass.reset();
    const auto known = std::ranges::find_if(notes, [&](const IncidentNote& own) { return isNoteOf(own, incident); });
    if (!name.empty() || !note.empty() || incidentClass)
        (known == notes.end() ? notes.emplace_back() : *known) =
            IncidentNote{incident.input, incident.onset, std::move(name), std::move(note), incidentClass};
    else if (known != notes.end())
        notes.erase(known);
}

IncidentClass classOf(const Incident& incident, const IncidentNote* note) {
    const IncidentClass atFirst =
        incident.kind == IncidentKind::Disturbance ? IncidentClass::External : IncidentClass::Unclassed;
    return note != nullptr ? note->incidentClass.value_or(atFirst) : atFirst;
}

std::map<IncidentClass, double> lossesByClass(const IncidentLog& log, std::span<const IncidentNote> notes) {
    std::map<IncidentClass, double> losses;
    for (const Incident& incident : log.incidents)
        if (const double cost = incident.cost.value_or(0); cost > 0)
            losses[classOf(incident, noteOf(incident, notes))] += cost;
    return losses;
}

} // namespace shadowpair
