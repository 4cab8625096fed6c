#pragma once

#include "core/history/episodes.h"

namespace shadowpair {

/// A change of revision counts as one of service.
enum class EventKind : std::uint8_t { Edit, Service, GiveUp, Recovery, Pairing };

struct Event {
    int interval = 0;
    EventKind kind = EventKind::Pairing;
    Signal signal;  ///< only its variable matters for a pairing change or give-up
    int length = 0; ///< the number of intervals for which the change lasted
    Label from;
    Label to;          ///< for a give-up or recovery, the limit
    double before = 0; ///< for an edit or service change
    double after = 0;
    int slope = 0; ///< how many intervals later an edit reached `after`, if the historian drew it as a slope

    std::optional<VariableRef> variable() const;
    bool isEdit() const { return kind == EventKind::Edit || kind == EventKind::Service; }
};

/// Finds the edits of one setting or gain multiplier, or its changes of service. Changes that follow each other in one
/// direction are one edit. A setting that a calculation moves most of the time is not being edited, and has none.
std::vector<Event> editsOf(const Channel& channel, const History& history);
/// Finds the edits of every setting, in order of time.
std::vector<Event> findEdits(const History& history);

/// Returns the edit that gave a setting its value at this interval, or null if there is none.
const Event* lastEditAt(std::span<const Event> edits, int interval, VariableRef variable, Field field);

/// Returns the edits, with pairing changes and give-ups, in order of time. An episode shorter than `shortest` intervals
/// is a flicker: it is no event, and nor is the return from it. One that lasts to the end of the history is no flicker
/// yet.
std::vector<Event> findEvents(std::vector<Event> edits, const Episodes& episodes, Period period, int shortest);

} // namespace shadowpair
