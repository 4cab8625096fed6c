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
        arguments.text("--title", "TEXT", m_title, "The report's title; by default the controller's name");
        arguments.text("--author", "NAME", m_author, "Who it is by");
        arguments.text("--sections", "A,B", m_sections,
                       "The sections to include, such as overview,constraints; by default all");
    }

    Answer run(const Console& console, Warnings& warnings) override {
        if (!isReportPath(m_output))
            throw UsageError("OUT must end in .html, .pdf or .xlsx.");
        ProgressLine line(console, m_inputs.reading.threads);
        m_inputs.hashing = Hashing::Always;
        const LoadedStudy study = m_inputs.read(line.progress(), warnings);
        const SavedView view = study.view.value_or(SavedView());
        ReportInput input{.content = study.content,
                          .shortestEvent = view.shortestEvent,
                          .inputFiles = study.hashes,
                          .warnings = study.warnings};
        input.inputFiles.insert(study.data.hashes.begin(), study.data.hashes.end());
        refuseToOverwrite(m_output, m_inputs.filesOf(study));
        chooseOptions(input.content.report);
        input.naming = parseNaming(m_names).value_or(Naming::Tags);
        for (const SettingChange& change : m_inputs.settings.parsed(study.content.controller))
            input.content.whatIf().set(change);
        if (!study.data.empty()) {
            StudyContent asItRan = study.content;
            asItRan.clearWhatIf(); // The report replays it over its own period alone.
            input.review = evaluate(asItRan, study.data, line.progress()).review;
            const History& history = *input.review->actual->scenario.history;
            append(warnings, history.warnings);
            chooseTimes(view, history, input);
        } else if (!m_from.empty() || !m_to.empty() || !m_at.empty() || !m_bookmarks.empty()) {
            throw UsageError("--from, --to, --at and --bookmark need a history.");
        }
        writeReport(input, m_output, line.progress());
        return {Json::object({{"output", m_output}}), fmt::format("Wrote {}.\n", printable(m_output))};
    }

private:
    void chooseOptions(ReportOptions& options) const {
        options.title = m_title.empty() ? options.title : m_title;
        options.author = m_author.empty() ? options.author : m_author;
        if (m_sections.empty())
            return;
        const std::vector<std::string> names = reportPartNames();
        const std::vector<std::string> chosen = splitAtAny(lowerCase(m_sections), ", ");
        for (const std::string& name : chosen)
            if (std::ranges::count(names, name) == 0)
                throw UsageError(
                    fmt::format("A report has no section {}. It has {}.", inQuotes(name), listed(names, names.size())));
        options.leftOut.clear();
        for (int part = 0; part < count(names); ++part)
            if (std::ranges::count(chosen, names[part]) == 0)
                options.leftOut.insert(static_cast<ReportPart>(part));
    }

    /// The flags take precedence over a study's saved view.
    void chooseTimes(const SavedView& view, const History& history, ReportInput& input) const {
        const ReadOptions& reading = input.content.import.reading;
        const auto intervalOf = [&](const char* flag, const std::string& text) {
            return locatedAt({flag}, [&] { return intervalAtUserTime(text, history, reading); });
        };
        input.period =
            m_from.empty() && m_to.empty() ? savedPeriod(view, history) : periodBetween(m_from, m_to, history, reading);
        const int cursor = savedCursor(view, history, input.period);
        input.cursor = input.period.contains(cursor) ? cursor : input.period.end - 1;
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
    std::string m_title;
    std::string m_author;
    std::string m_sections;
    std::vector<std::string> m_bookmarks;
};

} // namespace

std::unique_ptr<Command> reportCommand() {
    return std::make_unique<ReportCommand>();
}

} // namespace shadowpair::cli
