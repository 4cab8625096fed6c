#include "core/io/historian/rows/raw_table.h"

#include <fmt/format.h>

#include <QStringList>

namespace shadowpair::historian {
namespace {

bool isClcRule(std::string_view line) {
    return line.starts_with("=") || line.starts_with("\"=");
}

struct ClcOutline {
    std::vector<std::pair<std::int64_t, std::string>> settings; ///< the line and the text of each
    std::vector<ValueColumn> tags;
    std::vector<std::pair<Head::Start, std::int64_t>> blocks; ///< the start and the end of each
};

ValueColumn clcTag(std::string_view line, char separator) {
    while (line.ends_with(separator))
        line.remove_suffix(1);
    std::vector<std::string> parts;
    for (const QString& part : QString::fromStdString(cellAsText(line)).split("~~~"))
        parts.emplace_back(trimmed(part.toStdString()));
    parts.resize(4);
    return {.name = parts[parts[0].empty() ? 1 : 0], .description = parts[2], .unit = parts[3]};
}

ClcOutline outlineOf(const Sheet& sheet, const Head& head, Progress& progress) {
    ClcOutline outline;
    const char separator = head.delimiters.separator;
    RecordReader reader(sheet.source, head.delimiters, head.starts.front().offset, sheet.source.size());
    int rules = 0;
    while (auto record = reader.next()) {
        progress.check();
        if (isClcRule(*record)) {
            if (++rules > 1)
                outline.blocks.push_back({{reader.offset(), reader.linesRead() + 1}, reader.offset()});
        } else if (rules > 1) {
            outline.blocks.back().second = reader.offset();
        } else if (!isBlankRecord(*record, separator)) {
            if (rules == 0)
                outline.settings.emplace_back(reader.line(), cellAsText(takeCell(*record, separator)));
            else
                outline.tags.push_back(clcTag(*record, separator));
        }
        if (count(outline.tags) > mostColumns || count(outline.settings) > mostColumns || rules > mostColumns + 2)
            throw InputError({sheet.source.file(), reader.line()},
                             fmt::format("The file has more than the limit of {}.", counted(mostColumns, "tag")));
    }
    std::erase_if(outline.blocks, [](const auto& block) { return block.first.offset == block.second; });
    return outline;
}

/// The settings are counted back from the rule, since the name and the description may be blank.
int clcCount(const ClcOutline& outline, int fromEnd, std::string_view what, const std::string& file) {
    if (count(outline.settings) < 5)
        throw InputError({file}, "A .clc file starts with seven lines and a rule of = signs, and this does not.");
    const auto& [line, text] = outline.settings[outline.settings.size() - fromEnd];
    const double number = parseNumber(text).value_or(-1);
    if (number < 1 || number > 1e9 || number != std::floor(number))
        throw InputError({file, line}, fmt::format("{} is not the number of {}.", inQuotes(text), what));
    return static_cast<int>(number);
}

} // namespace

bool isClc(const Head& head, const ReadOptions& options) {
    for (int row = 5; row + 1 < std::min(count(head.rows), 20); ++row)
        if (isClcRule(head.cell(row, 0)) && head.cell(row + 1, 0).find("~~~") != std::string_view::npos)
            return true;
    return options.layout == Layout::Clc;
}

std::vector<RawTable> readClc(const Sheet& sheet, const Head& head, const ReadContext& context) {
    const std::string& file = sheet.source.file();
    ClcOutline outline = outlineOf(sheet, head, context.progress);
    Warnings warnings = sheet.warnings;
    numberRepeatedNames(outline.tags, warnings);
    const int tags = clcCount(outline, 5, "tags", file);
    const int inBlock = clcCount(outline, 4, "tags in a block", file);
    const int samples = clcCount(outline, 1, "samples", file);
    if (tags != count(outline.tags))
        throw InputError({file},
                         fmt::format("The file declares {} but lists {}.", counted(tags, "tag"), outline.tags.size()));
    if (const int blocks = (tags + inBlock - 1) / inBlock; blocks != count(outline.blocks))
        throw InputError({file}, fmt::format("{} need {} of samples, but the file has {}. It may be cut off.",
                                             counted(tags, "tag"), counted(blocks, "block"), outline.blocks.size()));

    std::vector<RawTable> tables;
    for (const auto& [start, end] : outline.blocks) {
        Shape shape{.layout = Layout::Clc,
                    .delimiters = head.delimiters,
                    .dataStart = start,
                    .dataEnd = end,
                    .width = 1,
                    .times = {{0}},
                    .warnings = std::exchange(warnings, {})};
        for (int tag = count(tables) * inBlock; tag < tags && count(shape.values) < inBlock; ++tag) {
            shape.values.push_back(outline.tags[tag]);
            shape.values.back().column = shape.width++;
            shape.values.back().quality = shape.width++;
        }
        shape.qualityScheme = QualityScheme({}, context.options.qualityCodes);
        RawTable& table = tables.emplace_back(readRows(sheet, shape, context));
        // The format is month first, but a spreadsheet may have saved it again.
        table.dateOrder = table.notes.dateProofs[0] ? DateOrder::DayFirst : DateOrder::MonthFirst;
        if (count(*table.times.front()) != samples)
            table.warnings.push_back(fmt::format("The block at line {} has {}, but the file declares {}.", start.line,
                                                 counted(count(*table.times.front()), "sample"), samples));
    }
    return tables;
}

} // namespace shadowpair::historian
