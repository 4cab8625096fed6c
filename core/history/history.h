#pragma once

#include "core/history/progress.h"
#include "core/history/tag_map.h"

namespace shadowpair {

/// One signal, with a sample for each interval. Flags are 0 or 1, and statuses are `Status` codes.
struct Channel {
    Signal signal;
    std::string tag;
    Series samples;
    double tolerance = 0;            ///< only for a target: see TagMap::tolerance
    std::optional<double> precision; ///< if the tag map or the historian states it
    std::optional<bool> stepped;     ///< if the historian states it
    TimeAxis storedTimes;            ///< the file's own times, where `samples` are carried forward onto a grid
    Series stored;
};

/// A historian's tags, matched with one controller's variables and put on its intervals.
struct History {
    TimeAxis times;
    Time step = oneMinute; ///< the usual time from one interval to the next
    Clock clock;
    std::vector<Channel> channels; ///< ordered by signal
    std::shared_ptr<const SampleTexts> texts;
    double tolerance = 0; ///< the widest of its targets' tolerances
    bool measurementsStandIn = false;
    bool onGrid = false; ///< samples are carried forward onto the intervals, since the tags' rows are not intervals
    Warnings warnings;

    int size() const { return count(*times); }
    Period whole() const { return {0, size()}; }
    Time time(int interval) const { return (*times)[interval]; }
    std::string isoTime(int interval) const { return clock.iso(time(interval)); }
    std::string timeWords(int interval) const { return clock.words(time(interval)); }
    /// Such as "12 Mar 2026 02:14 to 13 Mar 2026 06:00".
    std::string periodWords(Period period) const {
        return timeWords(period.first) + " to " + timeWords(period.end - 1);
    }
    /// The last interval at or before a time; -1 if there is none.
    int intervalAt(Time at) const;
    const Channel* find(const Signal& signal) const;
};

/// Throws InputError if no tag matches a variable.
History bindHistory(const TagSet& tags, const Controller& controller, const TagMap& map, Progress& progress);

struct Rebound {
    History history;
    int unchanged = 0; ///< the leading intervals that are just as in the earlier history
};

/// Binds tags that have changed only from a time on since `earlier` was bound with the same controller and map. It
/// reads only the samples from there on, if it can.
Rebound rebindHistory(const TagSet& tags, const Controller& controller, const TagMap& map, const History* earlier,
                      Time changedFrom, Progress& progress);

enum class Source : std::uint8_t {
    Replay,     ///< solve the LP from the recorded values, predictions and limits
    Recorded,   ///< take what the plant's controller chose
    Reconciled, ///< find the optimum that a compressed record stands for: see reconciliation.h
};

/// "replay", "recorded" or "reconciled"
std::string_view sourceName(Source source);
std::optional<Source> parseSource(std::string_view name);

/// What a replay takes from the recorded targets. It needs a target for every MV that may be in service.
struct WorkedBack {
    std::vector<int> cvs; ///< whose prediction is their target less the effect of the recorded moves
    std::vector<int> mvs; ///< with no value column, whose value is their target
};

WorkedBack workedBackOf(const std::set<Signal>& present, const Controller& controller);
WorkedBack workedBackOf(const History& history, const Controller& controller);

/// Which sources a set of signals allows.
struct Sources {
    std::vector<std::string> missingForReplay;   ///< predictions and values, for which the model's would stand in
    std::vector<std::string> missingForRecorded; ///< variables with neither a target nor a status
    bool replay = false;
    bool recorded = false;
    bool fromTargets = false; ///< a replay works predictions back from the record, and so is no check on it
    std::vector<std::string> missingForReconciled; ///< variables without a target
    bool reconciled = false;

    bool allows(Source source) const {
        return source == Source::Replay ? replay : (source == Source::Recorded ? recorded : reconciled);
    }
    bool replaysInFull() const { return replay && missingForReplay.empty(); }
    bool comparable() const { return recorded && replaysInFull() && !fromTargets; }
    /// Says which columns a source is missing.
    std::string whyNotAllowed(Source source) const;
};

Sources sourcesOf(const std::set<Signal>& present, const Controller& controller);
Sources sourcesOf(const History& history, const Controller& controller);

/// The wanted source, or else recorded where it is allowed. A what-if can't change a record, so it prefers replay.
/// Throws InputError, naming what is missing. Whether to reconcile depends on the numbers: see `chooseScenario`.
Source chooseSource(const Sources& sources, std::optional<Source> wanted, bool whatIf);

} // namespace shadowpair
