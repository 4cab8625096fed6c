#include "app/cli/commands/commands.h"

#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"
#include "core/present/explore/sweep_words.h"

#include <fmt/format.h>

#include <ranges>

namespace shadowpair::cli {
namespace {

Json segmentsJson(const Sweep& swept, const Controller& controller) {
    Json segments = Json::list();
    const auto labelTexts = std::views::transform([&](Label label) { return labelText(label, controller); });
    for (const SweepSegment& segment : swept.segments)
        segments.add(Json::object({{"from", segment.range.from},
                                   {"to", segment.range.to},
                                   {"labels", Json::list(segment.labels | labelTexts)},
                                   {"status", statusName(segment.status)},
                                   {"given_up", Json::list(givenUpNames(segment.givenUp, controller))},
                                   {"same_vertex", segment.sameVertex},
                                   {"objective_from", segment.objectiveFrom},
                                   {"objective_to", segment.objectiveTo}}));
    return segments;
}

Json rangesJson(const std::vector<Ranging>& rangings, const Controller& controller) {
    Json ranges = Json::list();
    const auto rangeJson = [](Range range) { return Json::object({{"from", range.from}, {"to", range.to}}); };
    for (const Ranging& ranging : rangings)
        ranges.add(Json::object({{"input", signalName({ranging.field, ranging.variable}, controller)},
                                 {"value", ranging.value},
                                 {"shadow_price", ranging.price},
                                 {"optimum", rangeJson(ranging.optimum)},
                                 {"pairing", rangeJson(ranging.pairing)}}));
    return ranges;
}

Answer rangesAnswer(const Controller& controller, Progress& progress) {
    const auto stepped = findRanges(controller, progress);
    const auto settled = hasStepLimits(controller) ? findRanges(withStepsLifted(controller), progress) : stepped;
    const auto tableOf = [&](const std::vector<Ranging>& rangings) {
        return alignedTable("", rangingTable(rangings, controller));
    };
    std::string text = "\nHow far each cost and each active limit can go" + tableOf(stepped);
    if (tableOf(settled) != tableOf(stepped))
        text += settled.empty()
                    ? "\nThese are one interval's: without step limits the LP is unbounded, so nothing settles.\n"
                    : "\nThe same once settled, with step limits lifted" + tableOf(settled);
    return {Json::object(
                {{"ranges", rangesJson(stepped, controller)}, {"settled_ranges", rangesJson(settled, controller)}}),
            text};
}

class SweepCommand : public Command {
public:
    CommandHelp help() const override {
        return {"sweep", "Vary one cost or limit and list the breakpoints, or give the range of each",
                "plant.json Feed.high --from 35 --to 50"};
    }

    void declare(Arguments& arguments) override {
        m_inputs.declare(arguments);
        arguments.text("NAME.FIELD", "", m_setting, "The cost, low or high to vary, after any HISTORY");
        constexpr double largest = 1e60;
        arguments.number("--from", "X", m_from, -largest, largest, "By default, past the nearest breakpoints below");
        arguments.number("--to", "Y", m_to, -largest, largest, "By default, past the nearest breakpoints above");
        arguments.flag("--ranges", m_ranges, "In place of one sweep, how far every cost and active limit can go");
    }

    Answer run(const Console& console, Warnings& warnings) override {
        std::vector<std::string>& histories = m_inputs.scenario.histories;
        if (m_setting.empty() && !m_ranges && !histories.empty()) { // HISTORY takes all the names that follow MODEL
            m_setting = histories.back();
            histories.pop_back();
        }
        if (m_ranges ? m_from || m_to || !m_setting.empty() : m_setting.empty())
            throw UsageError("Give either NAME.FIELD, such as Feed.high, or --ranges without --from and --to.");
        m_inputs.scenario.solves = true;
        const LoadedInterval interval = m_inputs.load(console, warnings);
        ProgressLine line(console, m_inputs.scenario.reading.threads);
        const Controller& controller = interval.snapshot.controller;
        Answer answer =
            m_ranges ? rangesAnswer(controller, line.progress()) : sweepAnswer(controller, line.progress(), warnings);
        answer.text.insert(0, interval.title() + "\n");
        return answer;
    }

private:
    Answer sweepAnswer(const Controller& controller, Progress& progress, Warnings& warnings) const {
        const std::size_t dot = m_setting.rfind('.');
        const auto field = dot == std::string::npos ? std::nullopt : findField(m_setting.substr(dot + 1));
        if (!field)
            throw InputError({m_setting}, "Expected NAME.FIELD, such as NAME.cost, NAME.low or NAME.high.");
        const VariableRef variable = requireVariable(controller, m_setting.substr(0, dot));
        Range range = m_from && m_to ? Range() : suggestRange(controller, variable, *field, progress);
        const double width = range.to - range.from;
        range = {m_from.value_or(range.from), m_to.value_or(range.to)};
        if (range.from >= range.to && !(m_from && m_to))
            range = m_from ? Range{*m_from, *m_from + width} : Range{range.to - width, range.to};
        const SettledSweep both = settledSweep(controller, variable, *field, range, progress);
        append(warnings, sweepWarnings(both.stepped, controller));

        const std::string input = signalName({*field, variable}, controller);
        std::string text = fmt::format("Sweep of {}\n", printable(input));
        if (both.differs())
            text += fmt::format("\nSettled, with step limits lifted{}\nIn one interval",
                                alignedTable("", segmentTable(both.settled, controller)));
        text += alignedTable("", segmentTable(both.stepped, controller));
        if (const std::string note = settlingWords(both, controller.currency); !note.empty())
            text += fmt::format("\n{}\n", printable(note));
        return {Json::object({{"input", input},
                              {"segments", segmentsJson(both.stepped, controller)},
                              {"settled_segments", segmentsJson(both.settled, controller)}}),
                text};
    }

    IntervalInputs m_inputs;
    std::string m_setting;
    std::optional<double> m_from;
    std::optional<double> m_to;
    bool m_ranges = false;
};

} // namespace

std::unique_ptr<Command> sweepCommand() {
    return std::make_unique<SweepCommand>();
}

} // namespace shadowpair::cli
