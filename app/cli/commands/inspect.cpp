#include "app/cli/commands/commands.h"

#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"
#include "core/io/historian/historian_file.h"
#include "core/present/review/tally_tables.h"

#include <fmt/format.h>

namespace shadowpair::cli {
namespace {

Answer describeTags(const TagSet& tags) {
    Json list = Json::list();
    std::vector<TagSummary> summaries;
    for (const Tag& tag : tags.tags) {
        const TagSummary& summary = summaries.emplace_back(summarise(tag, *tags.texts));
        std::optional<std::string> first;
        std::optional<std::string> last;
        if (summary.rows.length() > 0) {
            first = tags.clock.iso((*tag.times)[summary.rows.first]);
            last = tags.clock.iso((*tag.times)[summary.rows.end - 1]);
        }
        Json reasons = Json::object();
        for (const auto& [reason, samples] : summary.badByReason)
            reasons.add(reason, samples);
        list.add(Json::object({{"name", tag.name},
                               {"good", summary.good},
                               {"bad", summary.bad},
                               {"min", summary.least},
                               {"max", summary.greatest},
                               {"first_time", first},
                               {"last_time", last},
                               {"description", tag.description},
                               {"unit", tag.unit},
                               {"bad_reasons", reasons}}));
    }
    return {Json::object({{"layout", tags.layoutNames()},
                          {"tags", list},
                          {"repeated_times", tags.repeatedTimes},
                          {"rows_left_out", tags.leftOutCount}}),
            fmt::format("Layout: {}. {}.\n", tags.layoutNames(), counted(count(tags.tags), "tag")) +
                alignedTable("", present::tagSamplesTable(tags, summaries))};
}

class InspectCommand : public Command {
public:
    CommandHelp help() const override {
        return {"inspect", "Show how historian files are read", "march.csv --date-order dmy"};
    }

    void declare(Arguments& arguments) override {
        arguments.texts("HISTORY", "FILE", m_files, "Historian files, read as one history", Need::Required);
        m_reading.declare(arguments);
    }

    Answer run(const Console& console, Warnings& warnings) override {
        ProgressLine line(console, m_reading.threads);
        FileHashes unused;
        const TagSet tags = readTags(m_files, m_reading.load(warnings, unused).reading, line.progress());
        append(warnings, tags.warnings);
        return describeTags(tags);
    }

private:
    std::vector<std::string> m_files;
    ReadingInputs m_reading;
};

} // namespace

std::unique_ptr<Command> inspectCommand() {
    return std::make_unique<InspectCommand>();
}

} // namespace shadowpair::cli
