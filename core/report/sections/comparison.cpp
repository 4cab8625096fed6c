// A what-if beside the same replay without it.

#include "core/analysis/settling.h"
#include "core/present/differences.h"
#include "core/present/setting_words.h"
#include "core/report/sections.h"

#include <fmt/format.h>

namespace shadowpair::report {
namespace {

Table totalsTable(const Tally& without, const Tally& with, const Controller& model) {
    Table table{{"", "Without", "With the what-if"}};
    table.rows.push_back({"Intervals analysed", countCell(without.analysed), countCell(with.analysed)});
    table.rows.push_back({"Mean cost of the moves" + (model.currency.empty() ? "" : ", " + model.currency),
                          numberCell(without.meanObjective), numberCell(with.meanObjective)});
    const auto addShares = [&](const std::string& what, int before, int after) {
        table.rows.push_back({what, shareCell(without.percent(before)), shareCell(with.percent(after))});
    };
    addShares("Any limit given up", without.relaxed, with.relaxed);
    for (int cv = 0; cv < count(model.cvs); ++cv) {
        const auto lost = [&](const Tally& counts) { return counts.cvs[cv].belowLow + counts.cvs[cv].aboveHigh; };
        if (lost(without) != lost(with))
            addShares(model.cvs[cv].name + " given up", lost(without), lost(with));
    }
    for (const VariableRef variable : model.mvsAndCvs())
        if (const Label target(GivenUpLimit{variable, Side::Target});
            without.timesGivenUp(target) != with.timesGivenUp(target))
            addShares(labelText(target, model) + " given up", without.timesGivenUp(target), with.timesGivenUp(target));
    for (int mv = 0; mv < count(model.mvs); ++mv) {
        const auto before = sharesOf(without, mv, model).onIntent;
        if (const auto after = sharesOf(with, mv, model).onIntent; before && after && before != after)
            addShares(model.mvs[mv].name + " on its intent", *before, *after);
    }
    return table;
}

Table usualLabelsTable(const Tally& without, const Tally& with, const Controller& model) {
    Table table{{"MV", "Without", "With the what-if"}};
    for (int mv = 0; without.analysed > 0 && with.analysed > 0 && mv < count(model.mvs); ++mv) {
        const LabelCount before = without.mvs[mv].front();
        if (const LabelCount after = with.mvs[mv].front(); before.label != after.label || before.count != after.count)
            table.rows.push_back({model.mvs[mv].name,
                                  shareCell(without.percent(before.count), labelText(before.label, model)),
                                  shareCell(with.percent(after.count), labelText(after.label, model))});
    }
    return table;
}

void comparePeriod(Section& section, const Scenario& replay, const Scenario& supposed, Period period, bool priced,
                   Progress& progress) {
    const Analysis without = analyse(replay, period, progress);
    const Analysis with = analyse(supposed, period, progress);
    if (priced)
        section.say(objectiveChangeWords(changeOver(replay, supposed, {without, with}, progress), replay.history->step,
                                         replay.model.currency));
    const Agreement agreement = compare(without, with);
    section.say(fmt::format("The labels or give-ups would differ in {} of {}. This is a steady-state estimate: both "
                            "sides solve the LP again on the recorded disturbances.",
                            counted(agreement.compared - agreement.agreed, ""),
                            counted(agreement.compared, "interval")));
    const Tally before = tally(without, period, replay.model);
    const Tally after = tally(with, period, replay.model);
    section.tabulate(hasStepLimits(supposed) ? "One interval at a time, under step limits" : "",
                     totalsTable(before, after, replay.model));
    section.tabulate("Most frequent labels, where they differ", usualLabelsTable(before, after, replay.model));
}

} // namespace

Section whatIfSection(const StudyContent& content, const Scope* scope, Progress& progress) {
    Section section{"What if", "What if"};
    section.say(fmt::format("Supposing: {}.", joined(whatIfWords(content.whatIf, content.controller,
                                                                 scope != nullptr ? &scope->history : nullptr),
                                                     "; ")),
                Style::Lead);
    section.say("No other section includes the what-if.", Style::Note);
    try {
        const Scenario replay = scope != nullptr ? replayOf(scope->run.scenario) : Scenario{content.controller};
        const Scenario supposed = withCase(replay, content.whatIf);
        const int cursor = scope != nullptr ? std::clamp(scope->input.cursor, 0, scope->history.size() - 1) : 0;
        if (scope != nullptr) {
            comparePeriod(section, replay, supposed, scope->period, !changesPrices(content.whatIf), progress);
            section.say("At " + scope->history.timeWords(cursor), Style::Heading);
        }
        if (const ObjectiveChange worth = changeAt(replay, supposed, cursor).change; worth.differs() || worth.unbounded)
            section.say(objectiveChangeWords(worth, content.controller.currency) + " In that one interval:");
        Solver solver;
        const Snapshot before = takeSnapshot(replay, cursor, solver);
        const std::vector<std::string> changes = differences(before, takeSnapshot(supposed, cursor, solver));
        section.list(changes.empty() ? std::vector<std::string>{"Nothing would differ."} : changes);
    } catch (const InputError& error) {
        section.say(fmt::format("It can't be worked out. {}", error.what()));
    }
    return section;
}

} // namespace shadowpair::report
