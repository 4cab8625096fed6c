#include "app/cli/commands/commands.h"

#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"
#include "core/io/historian/time_text.h"
#include "core/report/report.h"

#include <fmt/format.h>

namespace shadowpair::cli {
namespace {

class ReportCommand : public Command {
public:
    CommandHelp help() const override {
        return {"report", "Write a review as HTML, PDF or a workbook",
                R"(plant.json march.csv --bookmark "2026-03-12 14:00" -o march.pdf)"};
    }

    void declare(Arguments& arguments) override {
        m_inputs.declare(arguments, Need::Optional);
        arguments.text("-o,--output", "OUT", m_output, "The report: .html, .pdf or .xlsx", Need::Required);
        arguments.text("--from", "TIME", m_from, "Leave out the intervals before this time");
        arguments.text("--to", "TIME", m_to, "Leave out the intervals after this time");
        arguments.text("--at", "TIME", m_at, "The interval that the dots show; by default the period's last");
        arguments.texts("--bookmark", "TIME", m_bookmarks, "Explain this interval in full; repeatable");
        arguments.choice("--names", {"tags", "descriptions", "both"}, m_names,
                         "What variables are called; by default tags");
    }

    Answer run(const Console& console, Warnings& warnings) override {
        if (!isReportPath(m_output))
            throw UsageError("OUT must end in .html, .pdf or .xlsx.");
        ProgressLine line(console, m_inputs.reading.threads);
        const LoadedStudy study = m_inputs.loadStudy(line.progress(), warnings);
        refuseToOverwrite(m_output, study.files);
        ReportInput input{.content = study.content,
                          .tags = study.tags,
                          .shortestEvent = study.view.shortestEvent,
                          .inputFiles = study.files,
                          .warnings = study.modelWarnings};
        input.naming = parseNaming(m_names).value_or(Naming::Tags);
        for (const SettingChange& change : m_inputs.settings.overrides(study.content.controller))
            input.content.whatIf.set(change);
        if (study.history) {
            chooseTimes(study, input);
            input.review =
                reviewHistory(study.content.controller, study.history, study.content.source, line.progress());
        } else if (!m_from.empty() || !m_to.empty() || !m_at.empty() || !m_bookmarks.empty()) {
            throw UsageError("--from, --to, --at and --bookmark need a history.");
        }
        writeReport(input, m_output, line.progress());
        return {Json::object({{"output", m_output}}), fmt::format("Wrote {}.\n", printable(m_output))};
    }

private:
    /// The flags come before a study's saved view.
    void chooseTimes(const LoadedStudy& study, ReportInput& input) const {
        const History& history = *study.history;
        const ReadOptions& reading = study.content.import.reading;
        const auto intervalOf = [&](const char* flag, const std::string& text) {
            return locatedAt({flag}, [&] { return intervalAtUserTime(text, history, reading); });
        };
        input.period = periodBetween(m_from, m_to, history, reading);
        if (const auto& ends = study.view.period; ends && m_from.empty() && m_to.empty())
            if (const Period saved{history.intervalAt(ends->first - 1) + 1, history.intervalAt(ends->second) + 1};
                saved.length() > 0)
                input.period = saved;
        const int savedCursor = study.view.cursor ? history.intervalAt(*study.view.cursor) : -1;
        input.cursor = input.period.contains(savedCursor) ? savedCursor : input.period.end - 1;
        if (!m_at.empty())
            input.cursor = intervalOf("--at", m_at);
        for (const std::string& time : m_bookmarks)
            input.content.bookmarks.push_back({history.time(intervalOf("--bookmark", time))});
        std::ranges::stable_sort(input.content.bookmarks, {}, &Bookmark::time);
    }

    ScenarioInputs m_inputs;
    std::string m_output;
    std::string m_from;
    std::string m_to;
    std::string m_at;
    std::string m_names;
    std::vector<std::string> m_bookmarks;
};

} // namespace

std::unique_ptr<Command> reportCommand() {
    return std::make_unique<ReportCommand>();
}

} // namespace shadowpair::cli
