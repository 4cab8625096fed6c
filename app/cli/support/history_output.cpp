#include "app/cli/support/history_output.h"

#include "app/cli/support/text_output.h"
#include "core/io/text/files.h"
#include "core/present/review/cautions.h"
#include "core/present/review/comparison_words.h"
#include "core/present/review/tally_tables.h"

#include <QIODevice>
#include <fmt/format.h>

#include <ranges>

namespace shadowpair::cli {
namespace {

constexpr int mostDisagreementsListed = 1000;

std::string isoTime(const HistoryResult& result, int interval) {
    return result.scenario.history->isoTime(interval);
}

Json mvTalliesJson(const Tally& counts, const Controller& model) {
    Json mvs = Json::list();
    for (int mv = 0; mv < count(model.mvs); ++mv) {
        Json labels = Json::list();
        for (const auto& [label, intervals] : counts.mvs[mv])
            labels.add(Json::object(
                {{"label", labelText(label, model)}, {"count", intervals}, {"percent", counts.percent(intervals)}}));
        const MvShares shares = sharesOf(counts, mv, model);
        mvs.add(Json::object({{"name", model.mvs[mv].name},
                              {"labels", labels},
                              {"on_intent", shares.onIntent},
                              {"at_own_limit", shares.atOwnLimit},
                              {"out_of_service", shares.outOfService}}));
    }
    return mvs;
}

void addCvTallies(const Tally& counts, const Controller& model, Json& json) {
    Json givenUp = Json::list();
    for (const Label limit : counts.givenUp())
        givenUp.add(Json::object({{"cv", model.variable(limit.variable()).name},
                                  {"side", sideName(limit.side())},
                                  {"count", counts.timesGivenUp(limit)},
                                  {"percent", counts.percent(counts.timesGivenUp(limit))}}));
    Json cvs = Json::list();
    for (int cv = 0; cv < count(model.cvs); ++cv)
        cvs.add(Json::object({{"name", model.cvs[cv].name},
                              {"constrained", counts.cvs[cv].constrained},
                              {"mean_shadow_price", counts.cvs[cv].meanPrice}}));
    json.add("given_up", std::move(givenUp)).add("cvs", std::move(cvs));
}

Json agreementJson(const HistoryResult& result, const Agreement& agreement) {
    Json periods = Json::list();
    for (const Period period : agreement.disagreements | std::views::take(mostDisagreementsListed))
        periods.add(Json::object({{"from", isoTime(result, period.first)}, {"to", isoTime(result, period.end - 1)}}));
    return Json::object({{"compared", agreement.compared},
                         {"agreed", agreement.agreed},
                         {"percent", agreement.compared > 0 ? 100.0 * agreement.agreed / agreement.compared : unknown},
                         {"disagreements", periods}});
}

/// Returns the paper's table, with the labels of the last analysed interval marked.
std::string pairingText(const HistoryResult& result) {
    const Controller& model = result.scenario.model;
    const Analysis& analysis = result.analysis;
    const std::optional<int> last = lastAnalysed(analysis);
    if (!last)
        return {};
    const Outcome& now = analysis.outcomeAt(*last);
    const auto infeasible = givenUpNames(now.givenUpLimits(), model);
    return alignedTable("", present::pairingTable(result.counts, now, model)) +
           fmt::format("Infeasible: {}\n* marks the constraint at {}, and ! one that is off design intent.\n",
                       infeasible.empty() ? "none" : printable(joined(infeasible, ", ")), isoTime(result, *last));
}

std::string sharesText(const Tally& counts, const Controller& model) {
    if (counts.analysed == 0)
        return {};
    present::Table targets{{"External target", "Given up"}};
    for (const auto& [variable, intervals] : counts.missedTargets)
        targets.rows.push_back({model.variable(variable).name, present::shareCell(counts.percent(intervals))});
    return alignedTable("", present::sharesTable(counts, Kind::Mv, model)) +
           alignedTable("", present::sharesTable(counts, Kind::Cv, model)) + alignedTable("", targets);
}

} // namespace

Json costBasisJson(const CostBasis& basis, const Scenario& scenario, Period period) {
    return Json::object({{"source", sourceName(scenario)},
                         {"from", scenario.history->isoTime(period.first)},
                         {"to", scenario.history->isoTime(period.end - 1)},
                         {"currency", scenario.model.currency.empty() ? Json() : Json(scenario.model.currency)},
                         {"priced", basis.valuation == Valuation::Prices},
                         {"gap_hours", basis.gapHours},
                         {"off_hours", basis.offHours}});
}

std::string periodTitle(const Scenario& scenario, Period period) {
    return fmt::format("{}, {} ({})\n", printedName(scenario.model), scenario.history->periodWords(period),
                       sourceName(scenario));
}

void requireAnalysed(const Run& run, const std::vector<std::string>& histories) {
    if (run.whole.analysed + run.whole.controllerOff == 0)
        throw InputError({listed(histories)}, "No interval could be analysed. The history command says why.");
}

Json historyJson(const HistoryResult& result) {
    const Tally& counts = result.counts;
    Json json = Json::object({{"source", sourceName(result.scenario)},
                              {"from", isoTime(result, result.analysis.period.first)},
                              {"to", isoTime(result, result.analysis.period.end - 1)},
                              {"intervals", Json::object({{"total", counts.total},
                                                          {"analysed", counts.analysed},
                                                          {"controller_off", counts.controllerOff},
                                                          {"skipped", counts.skipped}})},
                              {"relaxed", counts.relaxed},
                              {"degenerate", counts.degenerate},
                              {"doubtful", counts.doubtful},
                              {"tied", counts.tied},
                              {"mean_objective", counts.meanObjective},
                              {"mvs", mvTalliesJson(counts, result.scenario.model)}});
    addCvTallies(counts, result.scenario.model, json);
    Json skipped = Json::list();
    for (const auto& [obstacle, intervals] : counts.obstacles)
        skipped.add(Json::object({{"tag", obstacle.tag.empty() ? Json() : Json(obstacle.tag)},
                                  {"reason", obstacle.reason},
                                  {"count", intervals}}));
    json.add("skipped", std::move(skipped));
    if (result.agreement)
        json.add("agreement", agreementJson(result, *result.agreement));
    return json;
}

std::string historyText(const HistoryResult& result) {
    const Tally& counts = result.counts;
    const Controller& model = result.scenario.model;
    std::string text = fmt::format(
        "{} from {} to {} ({})\n{}: {} analysed, {} with the controller off, {} skipped. Mean objective: {}.\n",
        printedName(model), isoTime(result, result.analysis.period.first),
        isoTime(result, result.analysis.period.end - 1), sourceName(result.scenario), counted(counts.total, "interval"),
        counted(counts.analysed, ""), counted(counts.controllerOff, ""), counted(counts.skipped, ""),
        printable(withUnit(counts.meanObjective, model.currency)));
    if (result.scenario.source == Source::Reconciled)
        text += fmt::format("Doubtful: {}.\n", counted(counts.doubtful, "interval"));
    else if (result.agreement && result.agreement->compared > 0 && result.scenario.changes.empty())
        text += fmt::format("Replay and the record agree in {} of {}.\n", counted(result.agreement->agreed, ""),
                            counted(result.agreement->compared, "interval"));
    return text + pairingText(result) + (counts.tied > 0 ? tieWords(counts) + "\n" : "") + sharesText(counts, model) +
           alignedTable("Skipped", present::skippedTable(counts));
}

void addComparison(const PeriodComparison& both, Answer& answer) {
    const Run& without = *both.without;
    const Controller& model = without.scenario.model;
    const PeriodChange change = both.changeOver(without.analysis.period);
    const std::string note = "A steady-state estimate on the recorded disturbances.";
    answer.json.add("without", historyJson({without.scenario, without.analysis, without.whole}))
        .add("mean_objective_change", change.mean.stepped)
        .add("note", note)
        .add("settled_mean_objective_change", change.mean.settled)
        .add("unsettled_intervals", change.unbounded);
    answer.text +=
        alignedTable("What differs", comparisonTable(without.whole, both.with->whole, model)) +
        fmt::format("Both runs analysed {}. {}\n{}\n", counted(change.compared, "interval"),
                    printable(objectiveChangeWords(change, without.scenario.history->step, model.currency)), note);
}

void writeIntervals(const HistoryResult& result, const std::string& path, Progress& progress) {
    const Controller& model = result.scenario.model;
    const Analysis& analysis = result.analysis;
    TextRow header{"time"};
    for (const Mv& mv : model.mvs)
        header.push_back(mv.name);
    header.insert(header.end(), {"given_up", "objective", "degenerate"});
    const bool reconciled = result.scenario.source == Source::Reconciled;
    if (reconciled)
        header.emplace_back("doubtful");
    std::vector<std::string> cellsOfOutcome(analysis.outcomes.size());
    progress.begin("Writing");
    writeAtomically(path, [&](QIODevice& file) {
        std::string rows = spreadsheetText({header}, ',');
        for (const Analysis::Run& run : analysis.runs) {
            const Outcome& outcome = analysis.outcomes[run.outcome];
            if (!outcome.analysed())
                continue;
            std::string& cells = cellsOfOutcome[run.outcome];
            if (cells.empty()) {
                for (const Label label : outcome.labels)
                    cells += spreadsheetCell(labelText(label, model), ',') + ',';
                cells += spreadsheetCell(joined(givenUpNames(outcome.givenUpLimits(), model), " "), ',');
            }
            for (int interval = run.period.first; interval < run.period.end; ++interval) {
                const int offset = interval - analysis.period.first;
                const double objective = analysis.objectives[offset];
                fmt::format_to(std::back_inserter(rows), "{},{},{},{:d}{}\n", isoTime(result, interval), cells,
                               std::isnan(objective) ? "" : exactNumber(objective), outcome.degenerate,
                               reconciled ? (outcome.doubt ? ",1" : ",0") : "");
                if (rows.size() > 1 << 20) {
                    file.write(rows.data(), std::ssize(rows));
                    rows.clear();
                    progress.advanceTo(static_cast<double>(offset) / analysis.period.length());
                }
            }
        }
        file.write(rows.data(), std::ssize(rows));
    });
}

std::optional<int> lastAnalysed(const Analysis& analysis) {
    for (const Analysis::Run& run : analysis.runs | std::views::reverse)
        if (analysis.outcomes[run.outcome].analysed())
            return run.period.end - 1;
    return {};
}

} // namespace shadowpair::cli
