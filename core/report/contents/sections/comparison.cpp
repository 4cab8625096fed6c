// Cases beside the same replay without them.

#include "core/present/common/setting_words.h"
#include "core/present/explore/case_tables.h"
#include "core/present/review/basis_words.h"
#include "core/present/review/comparison_words.h"
#include "core/report/contents/sections.h"

#include <fmt/format.h>

namespace shadowpair::report {
namespace {

void comparePeriod(Section& section, const CasePair& pair, Period period, const Controller& model, Progress& progress) {
    const PeriodComparison both = compareOver(pair, period, progress);
    section.say(objectiveChangeWords(both.changeOver(period), pair.without.history->step, model.currency));
    const Agreement agreement = compare(both.without->analysis, both.with->analysis);
    section.say(fmt::format("The pairings or give-ups would differ in {} of {}. This is a steady-state estimate: both "
                            "sides solve the LP again on the recorded disturbances.",
                            counted(agreement.compared - agreement.agreed, ""),
                            counted(agreement.compared, "interval")));
    section.tabulate(both.settles ? "" : "One interval at a time, under step limits",
                     comparisonTable(both.without->whole, both.with->whole, model));
}

} // namespace

std::vector<Section> caseSections(const StudyContent& content, const Scope* scope, Progress& progress) {
    const Controller& model = content.controller;
    const Scenario actual = scope != nullptr ? scope->run.scenario : Scenario{model};
    Section section{"Cases", "Cases"};
    Section numbers{.title = "Targets of the cases", .sheet = "Case targets", .forms = Section::Forms::Workbook};
    try {
        const std::vector<CaseSummary> summaries =
            scope != nullptr ? compareCasesOver(actual, content.cases, scope->period, progress)
                             : compareCasesAt(actual, content.cases, 0, progress);
        Solver solver;
        const Snapshot last = takeSnapshot(actual, scope != nullptr ? scope->period.end - 1 : 0, solver);
        section.tabulate(
            scope != nullptr ? "Settings, beside those in force at the end" : "Settings",
            caseSettingsTable(settingsOfCases(content.cases), content.cases, last.controller, actual.history.get()));
        section.tabulate("Results", caseResultsTable(summaries, model));
        section.say(paragraphOf(caseRemarks(summaries)), Style::Note);
        numbers.tabulate("", caseTargetsTable(summaries, model));
    } catch (const InputError& error) {
        section.say(fmt::format("They can't be worked out. {}", error.what()));
    }
    return {section, numbers};
}

Section whatIfSection(const StudyContent& content, const Scope* scope, Progress& progress) {
    Section section{"What if", "What if"};
    section.say(fmt::format("Supposing: {}.", joined(whatIfWords(content.whatIf(), content.controller,
                                                                 scope != nullptr ? &scope->history : nullptr),
                                                     "; ")),
                Style::Lead);
    section.say("No other section includes the what-if.", Style::Note);
    try {
        const Controller& model = content.controller;
        const CasePair pair = pairCase(scope != nullptr ? scope->run.scenario : Scenario{model}, content.whatIf());
        const int cursor = scope != nullptr ? scope->cursor : 0;
        if (scope != nullptr) {
            comparePeriod(section, pair, scope->period, model, progress);
            section.say("At " + scope->history.timeWords(cursor), Style::Heading);
        }
        Solver solver;
        const IntervalComparison both = compareAt(pair, cursor, solver);
        if (scope == nullptr || !pair.costsDiffer) // With a history, that has been said already.
            section.say(objectiveChangeWords(both.change, model.currency) +
                        (both.change.differs() || both.change.unbounded ? " In that one interval:" : ""));
        const std::vector<std::string> changes = differences(both.without, both.with, model);
        section.list(changes.empty() ? std::vector<std::string>{"No target or pairing would differ."} : changes);
    } catch (const InputError& error) {
        section.say(fmt::format("It can't be worked out. {}", error.what()));
    }
    return section;
}

} // namespace shadowpair::report
