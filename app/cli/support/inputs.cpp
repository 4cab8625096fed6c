#include "app/cli/support/inputs.h"

#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"
#include "core/history/reconciliation.h"
#include "core/io/controller/controller_file.h"
#include "core/io/historian/time_text.h"
#include "core/io/text/encoding.h"
#include "core/io/text/files.h"
#include "core/pairing/scaling.h"
#include "core/present/review/cautions.h"
#include "core/present/review/diagnosis_words.h"

#include <QDir>
#include <QFileInfo>
#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace shadowpair::cli {
namespace {

Warnings sourceWarnings(const Scenario& scenario) {
    Warnings warnings = reconciliationWarnings(scenario);
    if (!scenario.changes.empty() && scenario.source == Source::Recorded)
        warnings.emplace_back("The source is recorded, so --set changes how the record is read and priced, "
                              "not what the controller chose.");
    if (scenario.source == Source::Replay && !scenario.reconciliation &&
        sourcesOf(*scenario.history, scenario.model).fromTargets)
        warnings.emplace_back("The predictions are worked back from the recorded targets.");
    return warnings;
}

std::string fileOfRevision(const std::string& revision) {
    return revision.substr(revision.find('=') + 1);
}

/// Returns the revisions' files by their times, as the history writes them.
std::map<Time, std::string> revisionFiles(const std::vector<std::string>& revisions, const Clock& clock,
                                          const ReadOptions& reading) {
    std::map<Time, std::string> files;
    for (const std::string& revision : revisions) {
        const std::size_t equals = revision.find('=');
        if (equals == std::string::npos)
            throw UsageError("--revision takes TIME=FILE, such as 2026-06-01=june.json.");
        const Time from =
            locatedAt({"--revision"}, [&] { return parseUserTime(revision.substr(0, equals), clock, reading); });
        if (!files.emplace(clock.written(from), fileOfRevision(revision)).second)
            throw UsageError("Two revisions have the same time.");
    }
    return files;
}

} // namespace

void ReadingInputs::declare(Arguments& arguments) {
    arguments.text("--tags", "MAP.json", tagMap, "A tag map: plant tags, status codes and how to read the files");
    arguments.text("--timezone", "ZONE", timeZone, "The zone of times written without one, such as Europe/Oslo");
    arguments.choice("--date-order", {"dmy", "mdy", "ymd"}, dateOrder,
                     "Day, month or year first, where the file can't tell");
    arguments.texts("--quality", "CODE=good|bad", qualities, "What a quality code means; repeatable");
    arguments.text("--encoding", "NAME", encoding, "The encoding of text files, such as gbk or utf-16le");
    arguments.text("--sheet", "NAME", sheet, "The sheet of a workbook that holds the history");
    arguments.wholeNumber("--threads", threads, 0, 256, "Threads to use; by default one for each core");
}

Import ReadingInputs::load(Warnings& warnings, FileHashes& hashes, const Import& own) const {
    Import import = tagMap.empty() ? own : loadTagMap(tagMap, warnings, hashes);
    if (!timeZone.empty())
        import.reading.timeZone = timeZone;
    if (!dateOrder.empty())
        import.reading.dateOrder = dateOrder == "dmy"
                                       ? DateOrder::DayFirst
                                       : (dateOrder == "mdy" ? DateOrder::MonthFirst : DateOrder::YearFirst);
    for (const std::string& quality : qualities) {
        const std::size_t sign = quality.rfind('=');
        const std::string meaning = sign == std::string::npos ? "" : lowerCase(quality.substr(sign + 1));
        if (meaning != "good" && meaning != "bad")
            throw UsageError("--quality takes CODE=good or CODE=bad.");
        import.reading.qualityCodes[quality.substr(0, sign)] = meaning == "good";
    }
    if (!encoding.empty())
        import.reading.encoding = locatedAt({"--encoding"}, [&] { return encodingNamed(encoding); });
    if (!sheet.empty())
        import.reading.sheet = sheet;
    return import;
}

void SettingInputs::declare(Arguments& arguments) {
    arguments.texts("--set", "NAME.FIELD=VALUE", changes, "Use this setting in place of the files'; repeatable");
    arguments.number("--interval", "SECONDS", intervalSeconds, 0.001, 1e8, "The controller's interval");
}

SettingChanges SettingInputs::parsed(const Controller& controller) const {
    SettingChanges all;
    for (const std::string& change : changes)
        all.push_back(locatedAt({"--set " + change}, [&] { return parseChange(controller, change); }));
    return all;
}

void SettingInputs::assignSubcontrollers(Controller& controller) const {
    for (const std::string& change : changes)
        if (const std::string named = change.substr(0, change.rfind('='));
            findField(named.substr(named.rfind('.') + 1)) == Field::Subcontroller)
            locatedAt({"--set " + change}, [&] { applyChange(controller, parseChange(controller, change)); });
}

void SettingInputs::applyTo(Controller& controller) const {
    assignSubcontrollers(controller);
    for (const SettingChange& change : parsed(controller))
        applyChange(controller, change);
    controller.intervalSeconds = intervalSeconds.value_or(controller.intervalSeconds);
}

void ScenarioInputs::declare(Arguments& arguments, Need history) {
    arguments.text("MODEL", "FILE", model,
                   "A controller (.json, .xlsx, .ccf), gains (.mdl, .csv) or a study (.shadowpair)", Need::Required);
    arguments.texts("HISTORY", "FILE", histories, "Historian files, read as one history", Need::Optional);
    historyNeed = history;
    arguments.text("--variables", "FILE", variables, "Limits and costs for MODEL: a variables table or a .ccf");
    arguments.texts("--revision", "TIME=FILE", revisions, "A controller that ran from this time on; repeatable");
    arguments.choice("--source", {"auto", "replay", "recorded", "reconciled"}, source,
                     "Solve each interval again, take what the controller chose, or reconcile a compressed record");
    arguments.choice("--normalise", {"least", "largest", "sum", "price"}, normalise,
                     "What each CV's contributions are scaled by before pairing; by default least");
    settings.declare(arguments);
    reading.declare(arguments);
}

LoadedStudy readModel(const std::string& model, const std::string& variables, const std::string& encoding) {
    if (isStudyPath(model) && !variables.empty())
        throw UsageError("--variables can't be laid over a study.");
    if (isStudyPath(model))
        return loadStudyFile(model);
    return loadControllerFiles(variables.empty() ? std::vector{model} : std::vector{model, variables}, encoding);
}

LoadedStudy ScenarioInputs::read(Progress& progress, Warnings& warnings) const {
    LoadedStudy study = readModel(model, variables, reading.encoding);
    if (!histories.empty())
        study.data = {histories};
    else if (const auto moved = movedFilesOf(study.data); !moved.empty())
        throw InputError({model}, fmt::format("Its history {} is not there. Name the history files after the study.",
                                              moved.front()));
    append(warnings, study.warnings);
    StudyContent& content = study.content;
    settings.assignSubcontrollers(content.controller);
    content.controller.normalisation = parseNormalisation(normalise).value_or(content.controller.normalisation);
    if (content.controller.mvs.empty())
        throw InputError({model}, "The controller has no MVs.");
    if (source != "auto")
        content.source = parseSource(source);
    if (study.data.empty() && !revisions.empty())
        throw UsageError("--revision needs a HISTORY file.");
    if (study.data.empty()) {
        Controller asked = content.controller;
        for (const SettingChange& change : settings.parsed(asked))
            applyChange(asked, change);
        const auto fault = whyValuesAreNeeded(asked, study.withoutValue);
        if (fault && !needsValues)
            warnings.push_back(*fault + " Only what is said of the gains can be relied on.");
        else if (fault && historyNeed != Need::Required)
            throw InputError({variables.empty() ? model : variables},
                             *fault + " Give these figures in the variables table or with --set, or name a history.");
        return study;
    }
    content.import = reading.load(warnings, study.hashes, content.import);
    if (settings.intervalSeconds)
        content.import.map.intervalSeconds = settings.intervalSeconds;
    const auto reported = std::ssize(study.warnings);
    loadHistory(study, hashing, progress);
    for (const auto& [from, file] : revisionFiles(revisions, study.data.tags->clock, content.import.reading))
        addRevisionFile(content, file, from, reading.encoding, study.warnings, study.hashes);
    warnings.insert(warnings.end(), study.warnings.begin() + reported, study.warnings.end());
    return study;
}

LoadedScenario ScenarioInputs::load(Progress& progress, Warnings& warnings) const {
    if (historyNeed == Need::Required && histories.empty() && !isStudyPath(model))
        throw UsageError("HISTORY is required");
    LoadedStudy study = read(progress, warnings);
    if (!study.content.whatIf().empty())
        warnings.emplace_back("The study's what-if is not applied here. Use --set, or the compare or report command.");
    return scenarioOf(std::move(study), progress, warnings);
}

LoadedScenario ScenarioInputs::scenarioOf(LoadedStudy study, Progress& progress, Warnings& warnings) const {
    StudyContent& content = study.content;
    if (historyNeed == Need::Required && study.data.empty())
        throw InputError({model}, "The study has no history.");
    LoadedScenario loaded{
        .reading = content.import.reading, .files = filesOf(study), .incidentNotes = content.incidentNotes};
    Case whatIf{settings.parsed(content.controller)};
    if (amends)
        amend(content.controller, std::exchange(whatIf.changes, {}));
    Scenario& scenario = loaded.scenario = {content.controller, {}, whatIf.changes};
    if (!study.data.empty()) {
        if (solves && source == "recorded")
            throw UsageError("This command solves the LP, so its source can't be recorded.");
        if (amends || (solves && content.source == Source::Recorded))
            content.source = amends ? Source::Reconciled : Source::Replay;
        const auto history = bindStudy(content, study.data, progress);
        append(warnings, history->warnings);
        locatedAt({listed(histories)}, [&] {
            scenario = chooseScenario(content.controller, history, whatIf.changes, content.source, progress);
            scenario = solves ? replayOf(scenario) : scenario;
        });
        if (!amends)
            append(warnings, sourceWarnings(scenario));
    }
    if (!whatIf.empty() && scenario.source == Source::Replay) {
        Scenario unchanged = scenario;
        unchanged.changes.clear();
        loaded.compared = pairCase(unchanged, whatIf);
    }
    return loaded;
}

std::vector<std::string> ScenarioInputs::filesOf(const LoadedStudy& study) const {
    std::vector<std::string> all = study.data.paths;
    all.insert(all.end(), {model, variables, reading.tagMap});
    std::ranges::transform(revisions, std::back_inserter(all), fileOfRevision);
    std::erase(all, std::string());
    return all;
}

std::string LoadedInterval::title() const {
    const std::string name = printedName(snapshot.controller);
    return time.empty() ? name : fmt::format("{} at {} ({})", name, time, sourceName(source));
}

void IntervalInputs::declare(Arguments& arguments) {
    scenario.declare(arguments, Need::Optional);
    arguments.text("--at", "TIME", at, "The interval of the history that was in force at this time");
}

LoadedInterval IntervalInputs::load(const Console& console, Warnings& warnings) const {
    const bool alone = scenario.histories.empty() && !isStudyPath(scenario.model);
    if (alone && !at.empty())
        throw UsageError("--at needs a HISTORY file.");
    if (alone && (scenario.source == "recorded" || scenario.source == "reconciled"))
        throw UsageError(fmt::format("--source {} needs a HISTORY file.", scenario.source));
    if (!scenario.histories.empty() && at.empty())
        throw UsageError("With a HISTORY, give --at TIME. A file of limits and costs goes after --variables.");
    ProgressLine line(console, scenario.reading.threads);
    const LoadedScenario loaded = scenario.load(line.progress(), warnings);
    const History* history = loaded.scenario.history.get();
    if (at.empty() == (history != nullptr))
        throw UsageError(at.empty() ? "The study has a history, so give --at TIME."
                                    : "--at needs a history, and the study has none.");
    const int interval =
        history ? locatedAt({"--at"}, [&] { return intervalAtUserTime(at, *history, loaded.reading); }) : 0;
    Solver solver;
    LoadedInterval result{takeSnapshot(loaded.scenario, interval, solver), history ? history->isoTime(interval) : "",
                          loaded.scenario.reconciliation ? Source::Reconciled : loaded.scenario.source};
    if (loaded.compared)
        result.comparison = compareAt(*loaded.compared, interval, solver);
    const Snapshot& snapshot = result.snapshot;
    if (!snapshot.answered() && snapshot.explanation.status != SolveStatus::Unbounded)
        throw InputError(
            {history ? fmt::format("{} at {}", scenario.histories.empty() ? scenario.model : listed(scenario.histories),
                                   result.time)
                     : scenario.model},
            snapshot.whyUnanswered());
    append(warnings, warningsAbout(snapshot));
    return result;
}

int namedMv(const char* flag, std::string_view name, const Controller& controller) {
    const VariableRef ref = locatedAt({flag}, [&] { return requireVariable(controller, name); });
    if (ref.kind != Kind::Mv)
        throw InputError({flag}, fmt::format("{} is not an MV.", inQuotes(name)));
    return ref.index;
}

Period periodBetween(const std::string& from, const std::string& to, const History& history,
                     const ReadOptions& reading) {
    const auto timeOf = [&](const char* flag, const std::string& text, auto parse) {
        return locatedAt({flag}, [&] { return parse(text, history.clock, reading); });
    };
    const Period period{from.empty() ? 0 : history.intervalAt(timeOf("--from", from, parseUserTime) - 1) + 1,
                        to.empty() ? history.size() : history.intervalAt(timeOf("--to", to, parseUserEndTime)) + 1};
    if (period.length() <= 0)
        throw InputError(fmt::format("No interval lies between --from and --to. The history runs from {} to {}.",
                                     history.isoTime(0), history.isoTime(history.size() - 1)));
    return period;
}

bool sameFile(const std::string& a, const std::string& b) {
    const auto resolved = [](const std::string& path) {
        const QFileInfo file(QString::fromStdString(path));
        const QString folder = file.absoluteDir().canonicalPath();
        return file.exists() ? file.canonicalFilePath()
                             : (folder.isEmpty() ? file.absolutePath() : folder) + '/' + file.fileName();
    };
    return resolved(a) == resolved(b);
}

void refuseToOverwrite(const std::string& output, const std::vector<std::string>& inputs) {
    try {
        refuseInputAsOutput(output, inputs);
    } catch (const InputError& error) {
        throw UsageError(error.what());
    }
}

void checkControllerOutput(const std::string& output, const std::vector<std::string>& inputs) {
    const std::string extension = extensionOf(output);
    if (extension == "csv" || extension == "mdl" || extension == "ccf" || extension == "xls")
        throw UsageError("A controller is written as .json or .xlsx.");
    refuseToOverwrite(output, inputs);
}

} // namespace shadowpair::cli
