#include "app/cli/support/inputs.h"

#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"
#include "core/io/controller/controller_file.h"
#include "core/io/historian/historian_file.h"
#include "core/io/historian/tag_map_file.h"
#include "core/io/historian/time_text.h"
#include "core/io/text/encoding.h"
#include "core/io/text/files.h"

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

History readHistory(const std::vector<std::string>& paths, const LoadedController& model, Import import,
                    Progress& progress) {
    std::vector<std::string> names;
    for (const VariableRef ref : model.controller.variables())
        names.push_back(model.controller.variable(ref).name);
    const TagSet tags = readTags(paths, import.reading, progress, names);
    addConnections(model.connections, tags, import.map);
    return bindFiles(tags, paths, model.controller, import.map, progress);
}

} // namespace

void ReadingInputs::declare(Arguments& arguments) {
    arguments.text("--tags", "MAP.json", tagMap, "A tag map: plant tags, status codes and how to read the files");
    arguments.text("--timezone", "ZONE", timeZone, "The zone of times written without one, such as Europe/Oslo");
    arguments.choice("--date-order", {"dmy", "mdy"}, dateOrder, "Day or month first, where the file can't tell");
    arguments.text("--sheet", "NAME", sheet, "The sheet of a workbook that holds the history");
    arguments.wholeNumber("--threads", threads, 0, 256, "Threads to use; by default one for each core");
}

Import ReadingInputs::load(Warnings& warnings) const {
    Import import = tagMap.empty() ? Import() : parseTagMapJson(toUtf8(readBytes(tagMap)), tagMap, warnings);
    if (!timeZone.empty())
        import.reading.timeZone = timeZone;
    if (!dateOrder.empty())
        import.reading.dateOrder = dateOrder == "dmy" ? DateOrder::DayFirst : DateOrder::MonthFirst;
    if (!sheet.empty())
        import.reading.sheet = sheet;
    return import;
}

void SettingInputs::declare(Arguments& arguments) {
    arguments.texts("--set", "NAME.FIELD=VALUE", changes, "Use this setting in place of the files'; repeatable");
    arguments.number("--interval", "SECONDS", intervalSeconds, 0.001, 1e8, "The controller's interval");
}

std::vector<Override> SettingInputs::overrides(const Controller& controller) const {
    std::vector<Override> parsed(changes.size());
    std::ranges::transform(changes, parsed.begin(), [&](const std::string& change) {
        return locatedAt({"--set " + change}, [&] { return parseOverride(controller, change); });
    });
    return parsed;
}

void ScenarioInputs::declare(Arguments& arguments, Need history) {
    arguments.text("MODEL", "FILE", model, "A controller (.json, .xlsx, .ccf), or gains (.mdl, .csv)", Need::Required);
    arguments.texts("HISTORY", "FILE", histories, "Historian files, read as one history", history);
    arguments.text("--variables", "FILE", variables, "Limits and costs for MODEL: a variables table or a .ccf");
    arguments.choice("--source", {"auto", "replay", "recorded"}, source,
                     "Solve each interval again, or take what the plant's controller chose");
    settings.declare(arguments);
    reading.declare(arguments);
}

LoadedScenario ScenarioInputs::load(Progress& progress, Warnings& warnings) const {
    LoadedController loaded = readController(variables.empty() ? std::vector{model} : std::vector{model, variables});
    append(warnings, loaded.warnings);
    if (loaded.controller.mvs.empty())
        throw InputError({model}, "The controller has no MVs.");
    LoadedScenario result{{loaded.controller, nullptr, settings.overrides(loaded.controller)}};
    if (histories.empty())
        return result;
    Import import = reading.load(warnings);
    if (settings.intervalSeconds)
        import.map.intervalSeconds = settings.intervalSeconds;
    result.reading = import.reading;
    Scenario& scenario = result.scenario;
    scenario.history = std::make_shared<History>(readHistory(histories, loaded, std::move(import), progress));
    append(warnings, scenario.history->warnings);

    result.sources = sourcesOf(*scenario.history, scenario.model);
    std::optional<Source> wanted;
    if (solves && source == "recorded")
        throw UsageError("This command solves the LP, so its source can't be recorded.");
    if (solves)
        wanted = Source::Replay;
    else if (source != "auto")
        wanted = source == "replay" ? Source::Replay : Source::Recorded;
    const bool whatIf = !scenario.overrides.empty();
    scenario.source = locatedAt({listed(histories)}, [&] { return chooseSource(result.sources, wanted, whatIf); });
    if (whatIf && scenario.source == Source::Recorded)
        warnings.emplace_back("The source is recorded, so --set changes how the record is read and priced, "
                              "not what the controller chose.");
    if (scenario.source == Source::Replay && result.sources.fromTargets)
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
    const std::string name = snapshot.controller.name.empty() ? "Controller" : printable(snapshot.controller.name);
    return time.empty() ? name : fmt::format("{} at {} ({})", name, time, sourceName(source));
}

void IntervalInputs::declare(Arguments& arguments) {
    scenario.declare(arguments, Need::Optional);
    arguments.text("--at", "TIME", at, "The interval of the history that was in force at this time");
}

LoadedInterval IntervalInputs::load(const Console& console, Warnings& warnings) const {
    if (scenario.histories.empty() && !at.empty())
        throw UsageError("--at needs a HISTORY file.");
    if (scenario.histories.empty() && scenario.source == "recorded")
        throw UsageError("--source recorded needs a HISTORY file.");
    if (!scenario.histories.empty() && at.empty())
        throw UsageError("With a HISTORY, give --at TIME. A file of limits and costs goes after --variables.");
    ProgressLine line(console, scenario.reading.threads);
    const LoadedScenario loaded = scenario.load(line.progress(), warnings);
    const History* history = loaded.scenario.history.get();
    const int interval =
        history ? locatedAt({"--at"}, [&] { return intervalAtUserTime(at, *history, loaded.reading); }) : 0;
    Solver solver;
    LoadedInterval result{takeSnapshot(loaded.scenario, interval, solver),
                          history ? history->clock.iso(history->time(interval)) : "", loaded.scenario.source};
    const Snapshot& snapshot = result.snapshot;
    if (!snapshot.answered() && snapshot.explanation.status != SolveStatus::Unbounded)
        throw InputError({history ? fmt::format("{} at {}", listed(scenario.histories), result.time) : scenario.model},
                         snapshot.whyUnanswered());
    append(warnings, snapshot.explanation.warnings);
    return result;
}

void refuseToOverwrite(const std::string& output, const std::vector<std::string>& inputs) {
    const QFileInfo target(QString::fromStdString(output));
    for (const std::string& input : inputs)
        if (target.exists() && target == QFileInfo(QString::fromStdString(input)))
            throw UsageError(fmt::format("{} is an input, and would be overwritten. Choose another name.", output));
}

} // namespace shadowpair::cli
