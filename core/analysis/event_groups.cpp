#include "core/analysis/event_groups.h"

namespace shadowpair {
namespace {

/// For so many intervals after an incident's end, step limits may still be bringing the MVs back.
constexpr int aftermath = 30;

/// Gives the incident those of its events that no costlier incident has taken.
EventGroup groupOfIncident(const Incident& incident, std::span<const Event> events, Period period,
                           std::vector<bool>& taken) {
    EventGroup group{EventGroup::Kind::Incident, std::max(incident.period.first, period.first)};
    const Period span = overlap({incident.period.first, incident.period.end + aftermath}, period);
    const auto placeOf = [&](int interval) {
        return static_cast<int>(std::ranges::lower_bound(events, interval, {}, &Event::interval) - events.begin());
    };
    const int first = placeOf(span.first);
    const int end = placeOf(span.end);
    const auto take = [&](int place) {
        taken[place] = true;
        group.events.push_back(place);
    };
    const auto takeOne = [&](bool last, const auto& wanted) {
        for (int k = first; k < end; ++k)
            if (const int place = last ? first + end - 1 - k : k; wanted(events[place])) {
                if (!taken[place])
                    take(place);
                return;
            }
    };
    for (int place = first; place < end; ++place)
        if (const Event& event = events[place];
            !taken[place] && event.isEdit() && event.signal == incident.signal && event.interval <= incident.period.end)
            take(place);
    for (const ForcedGiveUp& giveUp : incident.givenUp)
        for (const EventKind kind : {EventKind::GiveUp, EventKind::Recovery})
            takeOne(kind == EventKind::Recovery,
                    [&](const Event& event) { return event.kind == kind && event.to == giveUp.limit; });
    for (const MvShift& shift : incident.mvs)
        for (const bool leaves : {false, true})
            if (shift.label != shift.usual && !(leaves && incident.ongoing))
                takeOne(leaves, [&](const Event& event) {
                    return event.kind == EventKind::Pairing && event.signal.variable.index == shift.mv &&
                           (leaves ? event.from : event.to) == shift.label;
                });
    std::ranges::sort(group.events);
    return group;
}

bool repeatsAnIncident(const Event& event, std::span<const Incident> incidents) {
    return std::ranges::any_of(incidents, [&](const Incident& incident) {
        return event.interval >= incident.period.first && event.interval <= incident.period.end &&
               std::ranges::count(incident.givenUp, event.to, &ForcedGiveUp::limit) > 0;
    });
}

} // namespace

std::vector<EventGroup> groupEvents(std::span<const Event> events, std::span<const Incident> incidents, Period period) {
    std::vector<bool> taken(events.size());
    std::vector<EventGroup> groups;
    for (int k = 0; k < count(incidents); ++k)
        if (overlap(incidents[k].period, period).length() > 0) {
            groups.push_back(groupOfIncident(incidents[k], events, period, taken));
            groups.back().incident = k;
        }
    std::vector<int> routine;
    for (int place = 0; place < count(events); ++place) {
        const Event& event = events[place];
        if (taken[place] || !period.contains(event.interval))
            continue;
        if (event.isEdit() || (event.kind == EventKind::GiveUp && !repeatsAnIncident(event, incidents)))
            groups.push_back({EventGroup::Kind::Single, event.interval, 0, {place}});
        else
            routine.push_back(place);
    }
    std::ranges::stable_sort(groups, {}, &EventGroup::interval);

    std::vector<EventGroup> all;
    auto next = groups.begin();
    for (const int place : routine) {
        for (; next != groups.end() && next->interval <= events[place].interval; ++next)
            all.push_back(std::move(*next));
        if (all.empty() || all.back().kind != EventGroup::Kind::Routine)
            all.push_back({EventGroup::Kind::Routine, events[place].interval});
        all.back().events.push_back(place);
    }
    std::move(next, groups.end(), std::back_inserter(all));
    return all;
}

} // namespace shadowpair
