#include "app/cli/support/inputs.h"

#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"
#include "core/controller/validation.h"
#include "core/history/reconciliation.h"
#include "core/history/scenario.h"
#include "core/history/schedule.h"
#include "core/io/controller/controller_file.h"
#include "core/io/historian/historian_file.h"
#include "core/io/historian/tag_map_file.h"
#include "core/io/historian/time_text.h"
#include "core/io/text/encoding.h"
#include "core/io/text/files.h"
#include "core/pairing/scaling.h"
#include "core/present/cautions.h"

#include <QDir>
#include <QFileInfo>
#include <fmt/format.h>

#include <algorithm>

namespace shadowpair::cli {
namespace {

/// A .ccf names plant tags for all its limits and costs, of which a history may hold any or none.
void addConnections(const TagMap& connections, const TagSet& tags, TagMap& map) {
    for (const auto& connection : connections.tags)
        if (std::ranges::any_of(tags.tags,
                                [&](const Tag& tag) { return equalIgnoringCase(tag.name, connection.second); }))
            map.tags.insert(connection);
}

std::vector<std::string> historyFilesOf(const StudyFile& study, const std::string& path, Warnings& warnings) {
    if (const std::vector<int> moved = findMovedFiles(study, warnings); !moved.empty())
        throw InputError({path}, fmt::format("Its history {} is not there. Name the history files after the study.",
                                             study.files[moved.front()].path));
    std::vector<std::string> paths(study.files.size());
    std::ranges::transform(study.files, paths.begin(), &HistoryFile::path);
    return paths;
}

} // namespace

void ReadingInputs::declare(Arguments& arguments) {
    arguments.text("--tags", "MAP.json", tagMap, "A tag map: plant tags, status codes and how to read the files");
    arguments.text("--timezone", "ZONE", timeZone, "The zone of times written without one, such as Europe/Oslo");
    arguments.choice("--date-order", {"dmy", "mdy"}, dateOrder, "Day or month first, where the file can't tell");
    arguments.text("--encoding", "NAME", encoding, "The encoding of text files, such as gbk or utf-16le");
    arguments.text("--sheet", "NAME", sheet, "The sheet of a workbook that holds the history");
    arguments.wholeNumber("--threads", threads, 0, 256, "Threads to use; by default one for each core");
}

Import ReadingInputs::load(Warnings& warnings, const Import& own) const {
    Import import = tagMap.empty() ? own : parseTagMapJson(toUtf8(readBytes(tagMap)), tagMap, warnings);
    if (!timeZone.empty())
        import.reading.timeZone = timeZone;
    if (!dateOrder.empty())
        import.reading.dateOrder = dateOrder == "dmy" ? DateOrder::DayFirst : DateOrder::MonthFirst;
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

std::vector<SettingChange> SettingInputs::overrides(const Controller& controller) const {
    std::vector<SettingChange> parsed;
    for (const std::string& change : changes)
        parsed.push_back(locatedAt({"--set " + change}, [&] { return parseChange(controller, change); }));
    return parsed;
}

void SettingInputs::assignSubcontrollers(Controller& controller) const {
    for (const std::string& change : changes)
        if (const std::string named = change.substr(0, change.rfind('='));
            findField(named.substr(named.rfind('.') + 1)) == Field::Subcontroller)
            locatedAt({"--set " + change}, [&] { applyChange(controller, parseChange(controller, change)); });
}

void SettingInputs::applyTo(Controller& controller) const {
    assignSubcontrollers(controller);
    for (const SettingChange& change : overrides(controller))
        applyChange(controller, change);
    controller.intervalSeconds = intervalSeconds.value_or(controller.intervalSeconds);
}

void ScenarioInputs::declare(Arguments& arguments, Need history) {
    arguments.text("MODEL", "FILE", model,
                   "A controller (.json, .xlsx, .ccf), gains (.mdl, .csv) or a study (.shadowpair)", Need::Required);
    arguments.texts("HISTORY", "FILE", histories, "Historian files, read as one history", Need::Optional);
    historyNeed = history;
    arguments.text("--variables", "FILE", variables, "Limits and costs for MODEL: a variables table or a .ccf");
    arguments.choice("--source", {"auto", "replay", "recorded", "reconciled"}, source,
                     "Solve each interval again, take what the controller chose, or reconcile a rough record");
    arguments.choice("--normalise", {"least", "largest", "sum", "price"}, normalise,
                     "What each CV's contributions are scaled by before pairing; by default least");
    settings.declare(arguments);
    reading.declare(arguments);
}

StudyFile readModel(const std::string& model, const std::string& variables, LoadedController& rest,
                    const std::string& encoding) {
    if (isStudyPath(model)) {
        if (!variables.empty())
            throw UsageError("--variables can't be laid over a study.");
        return readStudy(model, rest.warnings);
    }
    rest = readController(variables.empty() ? std::vector{model} : std::vector{model, variables}, encoding);
    StudyFile study;
    study.content.controller = std::move(rest.controller);
    return study;
}

LoadedStudy ScenarioInputs::loadStudy(Progress& progress, Warnings& warnings) const {
    LoadedController loaded;
    StudyFile study = readModel(model, variables, loaded, reading.encoding);
    const std::vector<std::string> paths =
        histories.empty() && !study.embedded ? historyFilesOf(study, model, loaded.warnings) : histories;
    append(warnings, loaded.warnings);
    LoadedStudy result{
        .content = std::move(study.content), .view = study.view, .files = files(), .modelWarnings = loaded.warnings};
    settings.assignSubcontrollers(result.content.controller);
    if (const auto normalisation = parseNormalisation(normalise))
        result.content.controller.normalisation = *normalisation;
    const Controller& controller = result.content.controller;
    if (controller.mvs.empty())
        throw InputError({model}, "The controller has no MVs.");
    if (source != "auto")
        result.content.source = parseSource(source);
    if (paths.empty() && !study.embedded)
        return result;

    Import& import = result.content.import = reading.load(warnings, result.content.import);
    if (settings.intervalSeconds)
        import.map.intervalSeconds = settings.intervalSeconds;
    result.tags = paths.empty()
                      ? study.embedded
                      : std::make_shared<const TagSet>(readTags(paths, import.reading, progress, controller.names()));
    addConnections(loaded.connections, *result.tags, import.map);
    result.history = std::make_shared<History>(
        bindFiles(*result.tags, paths.empty() ? std::vector{model} : paths, controller, import.map, progress));
    append(warnings, result.history->warnings);
    if (histories.empty())
        result.files.insert(result.files.end(), paths.begin(), paths.end());
    return result;
}

LoadedScenario ScenarioInputs::load(Progress& progress, Warnings& warnings) const {
    if (historyNeed == Need::Required && histories.empty() && !isStudyPath(model))
        throw UsageError("HISTORY is required");
    const LoadedStudy study = loadStudy(progress, warnings);
    if (!study.content.whatIf.empty())
        warnings.emplace_back("The study's what-if is not applied here. Use --set, or the report command.");
    if (historyNeed == Need::Required && !study.history)
        throw InputError({model}, "The study has no history.");
    const Controller& controller = study.content.controller;
    LoadedScenario result{{controller, study.history, settings.overrides(controller)},
                          study.content.import.reading,
                          {},
                          study.files,
                          study.content.incidentNotes};
    Scenario& scenario = result.scenario;
    if (amends) {
        settings.applyTo(scenario.model);
        scenario.changes.clear();
        validate(scenario.model);
    }
    if (!study.history)
        return result;
    result.sources = sourcesOf(*scenario.history, scenario.model);
    if (solves && source == "recorded")
        throw UsageError("This command solves the LP, so its source can't be recorded.");
    const std::optional<Source> wanted =
        amends ? Source::Reconciled
               : (solves && study.content.source == Source::Recorded ? Source::Replay : study.content.source);
    locatedAt({listed(histories)}, [&] {
        scenario = chooseScenario(scenario.model, scenario.history, scenario.changes, wanted, progress);
        scenario = solves ? replayOf(scenario) : scenario;
    });
    if (!amends)
        append(warnings, reconciliationWarnings(scenario));
    if (!scenario.changes.empty() && scenario.source == Source::Recorded)
        warnings.emplace_back("The source is recorded, so --set changes how the record is read and priced, "
                              "not what the controller chose.");
    if (scenario.source == Source::Replay && result.sources.fromTargets && !scenario.reconciliation)
        warnings.emplace_back("The predictions are worked back from the recorded targets.");
    return result;
}

std::vector<std::string> ScenarioInputs::files() const {
    std::vector<std::string> all = histories;
    all.insert(all.end(), {model, variables, reading.tagMap});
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
                          loaded.scenario.reconciliation ? Source::Reconciled : loaded.scenario.source, loaded.scenario,
                          interval};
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
    const auto timeOf = [&](const char* flag, const std::string& text) {
        return locatedAt({flag}, [&] { return parseUserTime(text, history.clock, reading); });
    };
    const Period period{from.empty() ? 0 : history.intervalAt(timeOf("--from", from) - 1) + 1,
                        to.empty() ? history.size() : history.intervalAt(timeOf("--to", to)) + 1};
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
