#pragma once

// The arguments that several commands share, and the loading of what they name.

#include "app/cli/support/command.h"
#include "core/history/snapshot.h"
#include "core/io/historian/read_options.h"

namespace shadowpair::cli {

/// How historian files are read: --tags, --timezone, --date-order, --sheet and --threads.
struct ReadingInputs {
    std::string tagMap;
    std::string timeZone;
    std::string dateOrder;
    std::string sheet;
    int threads = 0;

    void declare(Arguments& arguments);
    /// The tag map file, with the flags laid over it.
    Import load(Warnings& warnings) const;
};

/// --set and --interval.
struct SettingInputs {
    std::vector<std::string> changes;
    std::optional<double> intervalSeconds;

    void declare(Arguments& arguments);
    std::vector<Override> overrides(const Controller& controller) const;
};

struct LoadedScenario {
    Scenario scenario;
    ReadOptions reading; ///< for times that the user typed
    Sources sources;
};

/// MODEL and HISTORY..., with --variables, --source and the flags above.
struct ScenarioInputs {
    std::string model;
    std::string variables;
    std::vector<std::string> histories;
    std::string source = "auto";
    bool solves = false; ///< the command solves the LP again, so a record alone won't do
    SettingInputs settings;
    ReadingInputs reading;

    void declare(Arguments& arguments, Need history);
    LoadedScenario load(Progress& progress, Warnings& warnings) const;
    /// Every file that is read.
    std::vector<std::string> files() const;
};

struct LoadedInterval {
    Snapshot snapshot;
    std::string time; ///< empty without a history
    Source source = Source::Replay;

    /// The controller's name, and the time and source if there is a history.
    std::string title() const;
};

/// MODEL [HISTORY... --at TIME]
struct IntervalInputs {
    ScenarioInputs scenario;
    std::string at;

    void declare(Arguments& arguments);
    /// An interval with an optimum, or an unbounded one. Throws InputError for any other.
    LoadedInterval load(const Console& console, Warnings& warnings) const;
};

/// Throws UsageError if writing `output` would destroy one of the inputs.
void refuseToOverwrite(const std::string& output, const std::vector<std::string>& inputs);

} // namespace shadowpair::cli
