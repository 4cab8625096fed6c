#include "app/cli/commands/commands.h"
#include "app/cli/support/history_output.h"
#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"
#include "core/present/review/constraint_words.h"

namespace shadowpair::cli {
namespace {

Json constraintJson(const Constraint& constraint, const Controller& model) {
    Json next = Json::list();
    for (const auto& [limit, hours] : constraint.next)
        next.add(Json::object({{"input", signalName(limit.signal(), model)}, {"hours", hours}}));
    return Json::object({{"input", signalName(constraint.limit.signal(), model)},
                         {"active_hours", constraint.activeHours},
                         {"mean_shadow_price", constraint.meanShadowPrice},
                         {"relief", constraint.relief},
                         {"worth", constraint.worth},
                         {"spared_give_up_hours", constraint.giveUpHours},
                         {"uncosted_hours", constraint.uncostedHours},
                         {"next", next},
                         {"on_file", constraint.onFile},
                         {"tighter_hours", constraint.tighterHours},
                         {"tighter_cost", constraint.tighterCost}});
}

class ConstraintsCommand : public Command {
public:
    CommandHelp help() const override {
        return {"constraints", "Rank the active limits by what relief is worth", "plant.json march.csv"};
    }

    void declare(Arguments& arguments) override {
        m_inputs.declare(arguments, Need::Required);
        arguments.text("--from", "TIME", m_from, "The start of the period");
        arguments.text("--to", "TIME", m_to, "Its end");
    }

    Answer run(const Console& console, Warnings& warnings) override {
        ProgressLine line(console, m_inputs.reading.threads);
        const LoadedScenario loaded = m_inputs.load(line.progress(), warnings);
        const Scenario& scenario = loaded.scenario;
        const Controller& model = scenario.model;
        const Period period = periodBetween(m_from, m_to, *scenario.history, loaded.reading);
        const auto analysed = makeRun(scenario, period, line.progress());
        requireAnalysed(*analysed, m_inputs.histories);
        const ConstraintLog log = findConstraints(*analysed, period, line.progress());
        append(warnings, warningsAbout(log.basis));

        Json constraints = Json::list();
        present::Table table = constraintsTable(log, model);
        table.headings.insert(table.headings.begin() + 1, "Input");
        for (auto row = table.rows.begin(); const Constraint& constraint : log.constraints) {
            constraints.add(constraintJson(constraint, model));
            row->insert(row->begin() + 1, signalName(constraint.limit.signal(), model));
            ++row;
        }
        return {costBasisJson(log.basis, scenario, period)
                    .add("tighter_cost", log.tighterCost)
                    .add("constraints", constraints),
                periodTitle(scenario, period) + printable(constraintsHeadline(log, model)) + "\n" +
                    paragraphOf({valuationWords(log.basis.valuation), notCostedWords(log.basis)}) + "\n" +
                    alignedTable("", table)};
    }

private:
    ScenarioInputs m_inputs;
    std::string m_from;
    std::string m_to;
};

} // namespace

std::unique_ptr<Command> constraintsCommand() {
    return std::make_unique<ConstraintsCommand>();
}

} // namespace shadowpair::cli
