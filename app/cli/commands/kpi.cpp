#include "app/cli/commands/commands.h"
#include "app/cli/support/history_output.h"
#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"
#include "core/present/review/basis_words.h"
#include "core/present/review/kpi_tables.h"
#include "core/study/site.h"

namespace shadowpair::cli {
namespace {

Json kpiJson(const std::string& controller, const Kpis& kpis, const Run& run) {
    return costBasisJson(costBasisOf(run, kpis.period), run.scenario, kpis.period)
        .add("controller", controller)
        .add("hours", kpis.hours)
        .add("service_factor", kpis.serviceFactor)
        .add("utilisation", kpis.utilisation)
        .add("at_limit", kpis.atLimit)
        .add("on_intent", kpis.onIntent)
        .add("given_up", kpis.givenUp)
        .add("edits_per_day", kpis.editsPerDay)
        .add("loss", kpis.loss)
        .add("tighter_cost", kpis.tighterCost);
}

class KpiCommand : public Command {
public:
    CommandHelp help() const override {
        return {"kpi", "Say how each controller did, by day, week or month",
                "crude.shadowpair fcc.shadowpair --by week"};
    }

    void declare(Arguments& arguments) override {
        m_inputs.declare(arguments, Need::Required);
        arguments.choice("--by", {"day", "week", "month"}, m_by, "The period of each row; by default month");
    }

    Answer run(const Console& console, Warnings& warnings) override {
        ProgressLine line(console, m_inputs.reading.threads);
        Json rows = Json::list();
        std::string text;
        std::vector<std::string> paths = m_inputs.histories;
        paths.insert(paths.begin(), m_inputs.model);
        if (!isSite(paths))
            text = addController(m_inputs, rows, warnings, line.progress());
        for (const std::string& study : isSite(paths) ? studiesAmong(paths) : std::vector<std::string>()) {
            ScenarioInputs one = m_inputs;
            one.model = study;
            one.histories.clear();
            Warnings own;
            text += locatedAt({study}, [&] { return addController(one, rows, own, line.progress()); });
            for (const std::string& warning : own)
                warnings.push_back(describe({study}, warning));
        }
        return {Json::object({{"rows", rows}}), text};
    }

private:
    /// Adds one controller's rows, and returns them as text.
    std::string addController(const ScenarioInputs& inputs, Json& rows, Warnings& warnings, Progress& progress) const {
        const Calendar calendar = m_by == "day" ? Calendar::Day : (m_by == "week" ? Calendar::Week : Calendar::Month);
        const Scenario scenario = inputs.load(progress, warnings).scenario;
        const History& history = *scenario.history;
        const Review review = reviewScenario(scenario, progress);
        const IncidentLog incidents = findIncidents(review, history.whole(), progress);
        append(warnings, warningsAbout(incidents.basis));
        const std::vector<Kpis> periods =
            kpisOf(review, scenario.model, incidents, calendarPeriods(history, history.whole(), calendar), progress);
        const std::string name = nameOfController(scenario.model, inputs.model);
        for (const Kpis& kpis : periods)
            rows.add(kpiJson(name, kpis, *review.actual));
        present::Table table = present::kpiTable(periods, history.clock, calendar, scenario.model.currency);
        for (present::Row& row : table.rows)
            std::for_each(row.begin() + 1, row.end(), [](present::Cell& cell) { cell.aside.clear(); });
        return alignedTable(printable(name), table) +
               paragraphOf({valuationWords(incidents.basis.valuation), notCostedWords(incidents.basis)}) + "\n";
    }

    ScenarioInputs m_inputs;
    std::string m_by;
};

} // namespace

std::unique_ptr<Command> kpiCommand() {
    return std::make_unique<KpiCommand>();
}

} // namespace shadowpair::cli
