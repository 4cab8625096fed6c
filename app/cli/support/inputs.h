#pragma once

// The arguments that several commands share, and the loading of what they name.

#include "app/cli/support/command.h"
#include "core/study/evaluation.h"

namespace shadowpair::cli {

/// How historian files are read: --tags, --timezone, --date-order, --quality, --encoding, --sheet and --threads.
struct ReadingInputs {
    std::string tagMap;
    std::string timeZone;
    std::string dateOrder;
    std::vector<std::string> qualities;
    std::string encoding;
    std::string sheet;
    int threads = 0;

    void declare(Arguments& arguments);
    /// Returns the tag map file's import, or else the study's own, with the flags laid over it.
    Import load(Warnings& warnings, FileHashes& hashes, const Import& own = {}) const;
};

/// The flags that change the controller: --set and --interval.
struct SettingInputs {
    std::vector<std::string> changes;
    std::optional<double> intervalSeconds;

    void declare(Arguments& arguments);
    SettingChanges parsed(const Controller& controller) const;
    /// These go into the model before anything else, since other settings and a history's columns name subcontrollers.
    void assignSubcontrollers(Controller& controller) const;
    /// Writes the settings into the controller itself, for a command that makes no what-if of them.
    void applyTo(Controller& controller) const;
};

struct LoadedScenario {
    Scenario scenario;                ///< with the changes of --set applied
    std::optional<CasePair> compared; ///< that scenario and the same without --set, if it solves the LP
    ReadOptions reading;              ///< for times that the user typed
    std::vector<std::string> files;   ///< every file that was read
    std::vector<IncidentNote> incidentNotes;
};

/// The arguments MODEL and HISTORY..., with --variables, --revision, --source and the flags above.
struct ScenarioInputs {
    std::string model;
    std::string variables;
    std::vector<std::string> histories;
    std::vector<std::string> revisions;
    std::string source = "auto";
    std::string normalise; ///< empty for a study's own scaling, or else the paper's
    bool solves = false;   ///< the command solves the LP again, so a record alone won't do
    bool amends = false; ///< --set changes the model that is supposed to have run, and the record is reconciled with it
    bool needsValues = true; ///< otherwise most of its answer rests on the gains, and missing values are a warning
    Hashing hashing = Hashing::IfLinked;
    SettingInputs settings;
    ReadingInputs reading;
    Need historyNeed = Need::Optional;

    void declare(Arguments& arguments, Need history);
    /// Reads the files, with the flags laid over them. HISTORY takes the place of a study's own history, and --source
    /// of its source.
    LoadedStudy read(Progress& progress, Warnings& warnings) const;
    LoadedScenario load(Progress& progress, Warnings& warnings) const;
    /// Works out the scenario of a study that `read` gave.
    LoadedScenario scenarioOf(LoadedStudy study, Progress& progress, Warnings& warnings) const;
    /// Returns every file that the study was read from.
    std::vector<std::string> filesOf(const LoadedStudy& study) const;
};

struct LoadedInterval {
    Snapshot snapshot;
    std::string time; ///< empty without a history
    Source source = Source::Replay;
    std::optional<IntervalComparison> comparison; ///< with the same interval without --set

    /// Returns the controller's name, and the time and source if there is a history.
    std::string title() const;
};

/// The arguments that name one interval: MODEL [HISTORY... --at TIME].
struct IntervalInputs {
    ScenarioInputs scenario;
    std::string at;

    void declare(Arguments& arguments);
    /// Returns an interval that has an optimum or is unbounded. Throws InputError for any other.
    LoadedInterval load(const Console& console, Warnings& warnings) const;
};

/// Reads MODEL and --variables, but no history.
LoadedStudy readModel(const std::string& model, const std::string& variables, const std::string& encoding);

/// Returns the index of the MV that a flag names. Throws InputError.
int namedMv(const char* flag, std::string_view name, const Controller& controller);

/// Returns the intervals from --from to --to. Either flag may be empty. Throws InputError if there are none.
Period periodBetween(const std::string& from, const std::string& to, const History& history,
                     const ReadOptions& reading);

/// Returns whether two paths name one file, which need not exist yet.
bool sameFile(const std::string& a, const std::string& b);

/// Throws UsageError if writing `output` would destroy one of the inputs.
void refuseToOverwrite(const std::string& output, const std::vector<std::string>& inputs);
/// Throws UsageError as `refuseToOverwrite` does, or if a controller can't be written in the form that `output` names.
void checkControllerOutput(const std::string& output, const std::vector<std::string>& inputs);

} // namespace shadowpair::cli
