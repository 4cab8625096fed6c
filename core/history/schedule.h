#pragma once

// Changes of settings on a history's time axis.

#include "core/history/history.h"

namespace shadowpair {

/// A change, and the intervals in which it is in force.
struct TimedChange {
    SettingChange change;
    Period period;
};

/// Finds each change's intervals, and the value of one that undoes an edit. One that reaches no interval is left out.
/// Edits to undo must be in order of time.
std::vector<TimedChange> placeInHistory(std::span<const SettingChange> changes, const History& history,
                                        const Controller& model);
/// Returns the time span of these intervals. It is open on any side at which they reach the end of the history.
TimeSpan spanOf(Period period, const History& history);

/// Returns the intervals of each revision, the first model's included. One that the history doesn't reach has none.
std::vector<Period> periodsOfRevisions(const History& history, const Controller& model);
/// Returns the revision that is in force in an interval, where the first model is 0.
int revisionAt(int interval, const History& history, const Controller& model);
/// Gives the history a column that says which revision is in force, if the model has any.
void markRevisions(History& history, const Controller& model);
/// Returns the changes that a step from one revision to another makes, where no column of the history overrules them.
SettingChanges changesOfRevision(int from, int to, const History& history, const Controller& model);

/// Lays each change over its setting's column, or over the model's value where the history has no such column.
void applySchedule(History& history, const Controller& model, std::span<const SettingChange> schedule);

/// Reads a scheduled setting, whose name and value are written as in a history's column. Throws InputError.
SettingChange parseScheduled(const Controller& model, std::string_view setting, std::string_view value,
                             TimeSpan period);

} // namespace shadowpair
