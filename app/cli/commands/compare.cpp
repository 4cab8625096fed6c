#include "app/cli/commands/commands.h"

#include "app/cli/support/history_output.h"
#include "app/cli/support/inputs.h"
#include "app/cli/support/interval_output.h"
#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"
#include "core/io/historian/time_text.h"
#include "core/present/explore/case_tables.h"
#include "core/present/review/basis_words.h"

#include <fmt/format.h>

#include <utility>

namespace shadowpair::cli {
namespace {

/// The summaries, with each case's whole answer in the keys of `explain` or `history`.
struct ComparedCases {
    std::vector<CaseSummary> summaries;
    std::vector<Json> answers;
};

ComparedCases casesAt(const Scenario& scenario, std::span<const NamedCase> cases, int interval, const Console& console,
                      Progress& progress) {
    ComparedCases compared;
    compared.summaries = compareCasesAt(scenario, cases, interval, progress, [&](const IntervalComparison& both) {
        Answer answer = intervalAnswer(both.with, console, false);
        addComparison(both, answer);
        compared.answers.push_back(std::move(answer.json));
    });
    return compared;
}

ComparedCases casesOver(const Scenario& scenario, std::span<const NamedCase> cases, Period period, Progress& progress) {
    ComparedCases compared;
    compared.summaries = compareCasesOver(scenario, cases, period, progress, [&](const PeriodComparison& both) {
        Answer answer{historyJson({both.with->scenario, both.with->analysis, both.with->whole})};
        addComparison(both, answer);
        compared.answers.push_back(std::move(answer.json));
    });
    return compared;
}

Json casesJson(ComparedCases compared) {
    Json cases = Json::list();
    for (int i = 0; i < count(compared.summaries); ++i) {
        const CaseSummary& summary = compared.summaries[i];
        if (!summary.problem.empty() && (i == 0 || compared.answers.size() < compared.summaries.size()))
            throw InputError(fmt::format("{} has no answer. {}", summary.name, summary.problem));
    }
    for (int i = 0; i < count(compared.summaries); ++i) {
        const CaseSummary& summary = compared.summaries[i];
        cases.add(compared.answers[i]
                      .add("name", summary.name)
                      .add("problem", summary.problem.empty() ? Json() : Json(summary.problem))
                      .add("on_intent", summary.onIntent)
                      .add("intent_follows", summary.intentFollows));
    }
    return cases;
}

class CompareCommand : public Command {
public:
    CommandHelp help() const override {
        return {"compare", "Set cases side by side, in one interval or over a history",
                R"(plant.json --case "More feed" --set Feed.high=45 --case "Cheap steam" --set Steam.cost=2)"};
    }

    void declare(Arguments& arguments) override {
        m_inputs.solves = true;
        m_inputs.declare(arguments, Need::Optional);
        arguments.groups("--case", "NAME", "--set", m_cases,
                         "Begin a case, which takes each --set that follows; repeatable");
        arguments.texts("--case-file", "FILE", m_files, "A case in which this controller runs; repeatable");
        arguments.text("--at", "TIME", m_at, "Compare them in one interval of the history");
        arguments.text("--from", "TIME", m_from, "Leave out the intervals before this time");
        arguments.text("--to", "TIME", m_to, "Leave out the intervals after this time");
    }

    Answer run(const Console& console, Warnings& warnings) override {
        if (!m_at.empty() && !(m_from.empty() && m_to.empty()))
            throw UsageError("Give either --at, or --from and --to.");
        ProgressLine line(console, m_inputs.reading.threads);
        // Any --set before the first case changes the base.
        const std::vector<std::string> settings = m_inputs.settings.changes;
        m_inputs.settings.changes.resize(m_cases.empty() ? settings.size() : m_cases.front().second);
        LoadedStudy study = m_inputs.read(line.progress(), warnings);
        const std::vector<NamedCase> cases = chooseCases(settings, study, warnings);
        const LoadedScenario loaded = m_inputs.scenarioOf(std::move(study), line.progress(), warnings);
        const Scenario& scenario = loaded.scenario;
        const History* history = scenario.history.get();
        if (history == nullptr && !(m_at.empty() && m_from.empty() && m_to.empty()))
            throw UsageError("--at, --from and --to need a HISTORY file.");

        Period period{0, 1};
        if (!m_at.empty()) {
            period.first = locatedAt({"--at"}, [&] { return intervalAtUserTime(m_at, *history, loaded.reading); });
            period.end = period.first + 1;
        } else if (history != nullptr) {
            period = periodBetween(m_from, m_to, *history, loaded.reading);
        }
        const bool overPeriod = history != nullptr && m_at.empty();
        const ComparedCases compared = overPeriod ? casesOver(scenario, cases, period, line.progress())
                                                  : casesAt(scenario, cases, period.first, console, line.progress());
        Solver solver;
        const Controller base = takeSnapshot(scenario, period.end - 1, solver).controller;
        const std::string when = history == nullptr ? ""
                                                    : (overPeriod ? ", " + history->periodWords(period)
                                                                  : " at " + history->timeWords(period.first));
        return {Json::object({{"cases", casesJson(compared)}}),
                printedName(base) + when + "\n" +
                    alignedTable("", caseSettingsTable(settingsOfCases(cases), cases, base, history)) +
                    alignedTable("", caseResultsTable(compared.summaries, scenario.model)) +
                    "A constraint with ! is off the design intent. One with * is on it, or its MV has none.\n\n" +
                    printable(paragraphOf(caseRemarks(compared.summaries))) + "\n"};
    }

private:
    /// Returns a study's own cases, and then those of the flags.
    std::vector<NamedCase> chooseCases(const std::vector<std::string>& settings, LoadedStudy& study,
                                       Warnings& warnings) const {
        StudyContent& content = study.content;
        for (const std::string& file : m_files)
            addCaseOfFile(content, file, m_inputs.reading.encoding, warnings, study.hashes);
        for (int i = 0; i < count(m_cases); ++i) {
            const int end = i + 1 < count(m_cases) ? m_cases[i + 1].second : count(settings);
            const SettingInputs own{{settings.begin() + m_cases[i].second, settings.begin() + end}};
            Case changed;
            for (const SettingChange& change : own.parsed(content.controller))
                changed.set(change);
            content.addCase(m_cases[i].first, std::move(changed));
        }
        if (content.allCases().empty())
            throw UsageError(
                "There is nothing to compare. Give --case NAME and then --set, or a study that has cases.");
        return content.allCases();
    }

    ScenarioInputs m_inputs;
    std::vector<std::pair<std::string, int>> m_cases;
    std::vector<std::string> m_files;
    std::string m_at;
    std::string m_from;
    std::string m_to;
};

} // namespace

std::unique_ptr<Command> compareCommand() {
    return std::make_unique<CompareCommand>();
}

} // namespace shadowpair::cli
