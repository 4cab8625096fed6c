#include "app/cli/commands/commands.h"

#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"
#include "core/io/historian/time_text.h"
#include "core/present/explore/cause_words.h"

#include <fmt/format.h>

namespace shadowpair::cli {
namespace {

Json causesJson(const Causes& causes, const Scenario& scenario) {
    Json mvs = Json::list();
    for (int mv = 0; mv < count(causes.mvs); ++mv) {
        const MvChange& change = causes.mvs[mv];
        Json effects = Json::list();
        for (const Effect& effect : change.effects)
            effects.add(Json::object({{"input", causes.causes[effect.cause].input}, {"effect", effect.amount}}));
        mvs.add(Json::object({{"name", scenario.model.mvs[mv].name},
                              {"before", change.before},
                              {"after", change.after},
                              {"change", change.after - change.before},
                              {"causes", effects},
                              {"story", Json::list(storyOfChange(causes, mv, scenario))}}));
    }
    Json steps = Json::list();
    for (const StoryStep& step : causes.steps) {
        Json names = Json::list();
        for (const int mv : step.mvs)
            names.add(scenario.model.mvs[mv].name);
        steps.add(Json::object({{"text", stepSentences(causes, step, scenario)}, {"mvs", names}}));
    }
    return Json::object({{"mvs", mvs}, {"steps", steps}});
}

/// One MV's story. With `inFull`, it lists every cause and every change of the MV's label as well.
std::string changeText(const Causes& causes, int mv, const Scenario& scenario, bool inFull) {
    const MvChange& change = causes.mvs[mv];
    const Mv& named = scenario.model.mvs[mv];
    std::string text = fmt::format("\n{}: {} → {}\n", printable(named.name), formatNumber(change.before, 6),
                                   printable(withUnit(change.after, named.unit, 6)));
    for (const std::string& sentence : storyOfChange(causes, mv, scenario))
        text += fmt::format("  {}\n", printable(sentence));
    if (!inFull)
        return text;
    present::Table effects{{"Cause", "Effect"}};
    for (const Effect& effect : change.effects)
        effects.rows.push_back(
            {causeWords(causes.causes[effect.cause], scenario.model), present::numberCell(effect.amount)});
    present::Table steps{{"On the way"}};
    for (const StoryStep& step : causes.steps)
        if (std::ranges::count(step.mvs, mv) > 0)
            steps.rows.push_back({stepSentences(causes, step, scenario)});
    return text + alignedTable("", effects) + alignedTable("", steps);
}

class WhyCommand : public Command {
public:
    CommandHelp help() const override {
        return {"why", "Split the change of each MV's target between two times among its causes",
                R"(plant.json march.csv --from "2026-03-12 02:00" --to "2026-03-12 02:30" --mv Feed)"};
    }

    void declare(Arguments& arguments) override {
        m_inputs.declare(arguments, Need::Required);
        arguments.text("--from", "TIME", m_from, "The interval to start from", Need::Required);
        arguments.text("--to", "TIME", m_to, "The interval to explain", Need::Required);
        arguments.text("--mv", "NAME", m_mv, "Print only this MV, with all its causes; JSON always has every MV");
    }

    Answer run(const Console& console, Warnings& warnings) override {
        ProgressLine line(console, m_inputs.reading.threads);
        const LoadedScenario loaded = m_inputs.load(line.progress(), warnings);
        const Scenario& scenario = loaded.scenario;
        const History& history = *scenario.history;
        const int only = m_mv.empty() ? -1 : namedMv("--mv", m_mv, scenario.model);
        const int from = locatedAt({"--from"}, [&] { return intervalAtUserTime(m_from, history, loaded.reading); });
        const int to = locatedAt({"--to"}, [&] { return intervalAtUserTime(m_to, history, loaded.reading); });
        const Causes causes = locatedAt({listed(m_inputs.histories)}, [&] {
            return findCauses(scenario, findEdits(history), from, to, line.progress());
        });
        append(warnings, causeWarnings(causes, scenario.model));

        const std::string start = history.isoTime(from);
        const std::string end = history.isoTime(to);
        Answer answer{causesJson(causes, scenario),
                      fmt::format("Targets from {} to {} ({})\n", start, end, sourceName(scenario))};
        answer.json.add("from", start).add("to", end).add("source", sourceName(scenario));
        std::vector<std::string> still;
        for (int mv = 0; mv < count(causes.mvs); ++mv)
            if (only >= 0 ? mv == only : !causes.mvs[mv].effects.empty() || std::isnan(causes.mvs[mv].after))
                answer.text += changeText(causes, mv, scenario, only >= 0);
            else if (only < 0)
                still.push_back(scenario.model.mvs[mv].name);
        if (!still.empty())
            answer.text += fmt::format("\nNo change: {}.\n", printable(listed(still, still.size())));
        return answer;
    }

private:
    ScenarioInputs m_inputs;
    std::string m_from;
    std::string m_to;
    std::string m_mv;
};

} // namespace

std::unique_ptr<Command> whyCommand() {
    return std::make_unique<WhyCommand>();
}

} // namespace shadowpair::cli
