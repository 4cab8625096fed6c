#include "app/cli/commands/commands.h"

#include "app/cli/support/history_output.h"
#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"
#include "core/controller/revisions.h"
#include "core/history/schedule.h"
#include "core/io/historian/time_text.h"
#include "core/present/explore/health_words.h"
#include "core/present/explore/intent_words.h"
#include "core/present/review/cautions.h"

#include <fmt/format.h>

namespace shadowpair::cli {
namespace {

void addFindings(const Health& health, const Controller& model, Answer& answer) {
    Json findings = Json::list();
    for (const ModelFinding& finding : health.findings) {
        const std::string words = findingWords(finding, model);
        findings.add(Json::object({{"variable", model.variable(finding.variable).name}, {"text", words}}));
        answer.text += printable(words) + "\n";
    }
    answer.json.add("findings", std::move(findings));
}

void addCollinearBlocks(const Health& health, const Controller& model, bool overHistory, Answer& answer) {
    constexpr int mostPrinted = 20;
    Json blocks = Json::list();
    for (const CollinearBlock& block : health.blocks) {
        const std::vector mvs{model.mvs[block.mvs[0]].name, model.mvs[block.mvs[1]].name};
        const std::vector cvs{model.cvs[block.cvs[0]].name, model.cvs[block.cvs[1]].name};
        blocks.add(Json::object({{"mvs", Json::list(mvs)},
                                 {"cvs", Json::list(cvs)},
                                 {"relative_gain", block.relativeGain},
                                 {"active_intervals", block.activeIntervals}}));
    }
    answer.json.add("block_count", health.blockCount).add("blocks", std::move(blocks));
    const auto printed = std::span(health.blocks).first(std::min(mostPrinted, count(health.blocks)));
    answer.text += alignedTable(health.blockCount > mostPrinted ? "The worst blocks" : "Nearly collinear blocks",
                                collinearBlockTable(printed, model, overHistory));
}

void addRelativeGains(const Snapshot& now, Answer& answer) {
    const Controller& controller = now.controller;
    const Pairing& pairing = now.explanation.pairing;
    const Matrix gains = relativeGains(controller, now.explanation);
    Json mvs = Json::list();
    Json cvs = Json::list();
    Json array = Json::list();
    for (int row = 0; row < gains.rows(); ++row) {
        Json cells = Json::list();
        for (int column = 0; column < gains.columns(); ++column)
            cells.add(gains(row, column));
        array.add(std::move(cells));
        mvs.add(controller.mvs[pairing.mvs[row]].name);
        cvs.add(controller.cvs[pairing.cvs[row]].name);
    }
    answer.json.add("active", Json::object({{"mvs", mvs}, {"cvs", cvs}}))
        .add("rga", std::move(array))
        .add("condition", now.explanation.condition);
    answer.text += alignedTable(fmt::format("The active gains have a scaled condition number of {}",
                                            formatNumber(now.explanation.condition, 3)),
                                relativeGainTable(now));
}

void addIntent(const Snapshot& now, Answer& answer) {
    const Controller& controller = now.controller;
    const IntentCheck check = checkIntent(controller, now.explanation.pairing.labels);
    if (check.obstacle && check.obstacle->reason == IntentObstacle::Reason::NoIntent) {
        answer.json.add("intent", Json());
        return;
    }
    Json wrongPrices = Json::list();
    for (const WrongPrice& wrong : check.wrongPrices) {
        Json mvs = Json::list();
        for (const int mv : wrong.drivers)
            mvs.add(controller.mvs[mv].name);
        wrongPrices.add(Json::object({{"variable", controller.variable(wrong.variable).name},
                                      {"shadow_price", wrong.price},
                                      {"mvs", mvs},
                                      {"text", wrongPriceWords(wrong, check, controller)}}));
    }
    Json costs = Json::list();
    for (const auto& [ref, cost, range] : check.costs)
        costs.add(Json::object({{"name", controller.variable(ref).name},
                                {"cost", cost},
                                {"range", range ? Json::list().add(range->from).add(range->to) : Json()}}));
    const std::vector<std::string> sentences = intentSentences(check, controller);
    answer.json.add("intent", Json::object({{"follows", check.obstacle ? Json() : Json(check.follows())},
                                            {"feasible", check.obstacle ? Json() : Json(check.passedLimits.empty())},
                                            {"text", joined(sentences, " ")},
                                            {"wrong_prices", wrongPrices},
                                            {"costs", costs}}));
    answer.text += "\n";
    for (const std::string& sentence : sentences)
        answer.text += printable(sentence) + "\n";
    answer.text += alignedTable("", intentTable(check, controller));
}

class CheckCommand : public Command {
public:
    CommandHelp help() const override {
        return {"check", "Check the costs against the design intent, and find nearly collinear gains",
                "plant.json march.csv"};
    }

    void declare(Arguments& arguments) override {
        m_inputs.needsValues = false;
        m_inputs.declare(arguments, Need::Optional);
        arguments.text("--at", "TIME", m_at, "The interval for the relative gains; by default the last analysed");
    }

    Answer run(const Console& console, Warnings& warnings) override {
        ProgressLine line(console, m_inputs.reading.threads);
        const LoadedScenario loaded = m_inputs.load(line.progress(), warnings);
        const Scenario& scenario = loaded.scenario;
        if (!scenario.history && !m_at.empty())
            throw UsageError("--at needs a HISTORY file.");
        std::optional<Analysis> analysis;
        if (scenario.history)
            analysis = analyse(scenario, scenario.history->whole(), line.progress());
        int interval = 0;
        if (!m_at.empty())
            interval = locatedAt({"--at"}, [&] { return intervalAtUserTime(m_at, *scenario.history, loaded.reading); });
        else if (analysis)
            interval = lastAnalysed(*analysis).value_or(analysis->period.end - 1);
        Solver solver;
        const Snapshot now = takeSnapshot(scenario, interval, solver);
        append(warnings, warningsAbout(now));

        Controller model =
            revisionOf(scenario.model, scenario.history ? revisionAt(interval, *scenario.history, scenario.model) : 0);
        for (const SettingChange& change : scenario.changes)
            applyChange(model, change);
        const Health health = checkHealth(model, analysis ? &*analysis : nullptr, &now.explanation, line.progress());
        Answer answer;
        answer.text = fmt::format("{}: {}, {}.\n", printedName(model), counted(count(health.findings), "finding"),
                                  counted(health.blockCount, "nearly collinear block"));
        addFindings(health, model, answer);
        addIntent(now, answer);
        addCollinearBlocks(health, model, analysis.has_value(), answer);
        addRelativeGains(now, answer);
        if (scenario.history) {
            const std::string time = scenario.history->isoTime(interval);
            answer.json.add("time", time);
            answer.text += now.answered() ? fmt::format("The active set is that of {}.\n", time) : "";
        }
        return answer;
    }

private:
    ScenarioInputs m_inputs;
    std::string m_at;
};

} // namespace

std::unique_ptr<Command> checkCommand() {
    return std::make_unique<CheckCommand>();
}

} // namespace shadowpair::cli
