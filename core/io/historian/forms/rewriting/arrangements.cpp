#include "core/io/historian/forms/rewriting.h"

#include "core/io/historian/times/written_time.h"
#include <QRegularExpression>
#include <fmt/format.h>

namespace shadowpair::historian {
namespace {

/// The places of the gaps in a line such as "----- ---", if it is one.
std::vector<int> gapsInRuler(std::string_view line) {
    std::vector<int> gaps;
    if (line.find_first_not_of("-= ") == std::string_view::npos)
        for (int at = 1; at + 1 < count(line); ++at)
            if (line[at] == ' ' && line[at + 1] != ' ' && !trimmed(line.substr(0, at)).empty())
                gaps.push_back(at);
    return gaps;
}

TextRow cutAtGaps(const std::string& line, const std::vector<int>& gaps) {
    const QString text = QString::fromStdString(line);
    TextRow row;
    int from = 0;
    for (const int gap : gaps) {
        if (gap < text.size() && text[gap] != u' ')
            return {line};
        row.push_back(text.mid(from, gap - from).trimmed().toStdString());
        from = gap;
    }
    row.push_back(text.mid(from).trimmed().toStdString());
    return row;
}

/// The words of a line, with those of a time, or in quotes, kept together.
TextRow cutAtSpaces(const std::string& line) {
    constexpr int mostWordsInTime = 6;
    TextRow words = recordAsText(line, ' ');
    std::erase(words, std::string());
    for (auto first = words.begin(); first != words.end(); ++first)
        for (auto end = first + std::min<std::ptrdiff_t>(mostWordsInTime, words.end() - first); end > first + 1; --end)
            if (std::string time = joined({first, end}, " ");
                time.find(':') != std::string::npos && !numberWithEitherMark(*(end - 1)) && isWrittenDate(time)) {
                *first = std::move(time);
                words.erase(first + 1, end);
                return words;
            }
    return words;
}

/// The name in a line such as "Tag name: FC101", or in one that contains nothing else.
std::string nameOverBlock(TextRow row) {
    std::erase(row, std::string());
    if (row.size() == 1 && row[0].find_first_of(":=") != std::string::npos)
        row = {row[0].substr(0, row[0].find_first_of(":=")), row[0].substr(row[0].find_first_of(":=") + 1)};
    if (row.size() == 2 && namingOf(row[0]) <= Naming::Name && headingOf(row[1]) == ColumnHeading::None)
        return std::string(trimmed(row[1]));
    static const QRegularExpression tag(R"(^(?=.*[A-Za-z])(?=.*[\d._])[\w.\-\\/]+$)");
    return row.size() == 1 && QString::fromStdString(row[0]).contains(tag) && !parseWrittenTime(row[0]) ? row[0] : "";
}

} // namespace

std::optional<Sheet> fromAlignedColumns(const Attempt& attempt) {
    if (attempt.shape != nullptr || attempt.sheet.inWorkbook || attempt.sheet.separator || attempt.options.separator)
        return std::nullopt;
    std::vector<int> gaps;
    int timed = 0;
    for (const TextRow& row : attempt.head.rows) {
        gaps = gaps.empty() && timed == 0 ? gapsInRuler(joined(row, ",")) : gaps;
        const TextRow words = cutAtSpaces(row.front());
        timed += words.size() > 1 && std::ranges::any_of(words, isWrittenDate) ? 1 : 0;
    }
    if (3 * timed < count(attempt.head.rows) || timed < 2)
        return std::nullopt;
    SheetWriter writer(attempt.sheet, '\t');
    TextRow titles;
    std::size_t width = 0;
    forEachRecord(attempt, [&](std::string_view record, std::int64_t line) {
        if (!gapsInRuler(record).empty())
            return;
        const std::string text(record);
        TextRow row = gaps.empty() ? cutAtSpaces(text) : cutAtGaps(text, gaps);
        const bool hasTime = std::ranges::any_of(row, isWrittenDate);
        if (gaps.empty() && !hasTime && row.size() > 2 && equalIgnoringCase(row[0], "date") &&
            equalIgnoringCase(row[1], "time"))
            row.erase(row.begin());
        if (width == 0 && !hasTime && !row.empty())
            titles = row;
        if (width == 0 && hasTime)
            width = titles.empty() ? row.size() : titles.size();
        if (gaps.empty() && hasTime && row.size() != width)
            throw InputError(
                {attempt.sheet.source.file(), line},
                fmt::format("Spaces part this row into {}, not {}, so its columns can't be told. Export with "
                            "commas, semicolons or tabs between the cells.",
                            counted(count(row), "cell"), width));
        writer.add(row, line);
    });
    return writer.finish();
}

std::optional<Sheet> fromTimesInRow(const Attempt& attempt) {
    constexpr int longestHeader = 12;
    const TextTable& rows = attempt.head.rows;
    const auto headsValues = [&](int row) {
        int run = 0;
        for (int column = 1; column < std::min(count(rows[row]), 8) && run < 3; ++column)
            run = isWrittenDate(rows[row][column]) && rows[row][column] != rows[row][column - 1] &&
                          !cellOf(rows[row + 1], column).empty() && !isWrittenDate(cellOf(rows[row + 1], column))
                      ? run + 1
                      : 0;
        return run == 3;
    };
    int first = 0;
    while (first + 1 < std::min(count(rows), longestHeader) && !headsValues(first))
        ++first;
    if (first + 1 >= std::min(count(rows), longestHeader) || attempt.options.layout)
        return std::nullopt;
    TextTable table;
    int width = 0;
    forEachRecord(attempt, [&](std::string_view record, std::int64_t line) {
        if (line >= attempt.head.starts[first].line && !isBlankRecord(record, attempt.head.delimiters.separator))
            width = std::max(width, count(table.emplace_back(recordAsText(record, attempt.head.delimiters.separator))));
        if (std::max(width, count(table)) > mostColumns)
            throw InputError(
                {attempt.sheet.source.file(), line},
                "The table is too large to have its times along a row. Export it with the times in a column.");
    });
    // Lines in messages will be the file's columns.
    Sheet turned = attempt.sheet;
    turned.source = ByteSource(turned.source.file() + ", with its columns as lines", "");
    SheetWriter writer(turned, attempt.head.delimiters.separator);
    for (int column = 0; column < width; ++column) {
        attempt.progress.check();
        TextRow row;
        for (const TextRow& cells : table)
            row.emplace_back(cellOf(cells, column));
        writer.add(row, column + 1);
    }
    return writer.finish();
}

std::optional<Sheet> fromStackedBlocks(const Attempt& attempt) {
    constexpr int mostValues = 4;
    const Shape* shape = attempt.shape;
    if (shape == nullptr || shape->layout == Layout::Long || shape->times.size() > 1 ||
        count(shape->values) > mostValues || attempt.options.layout ||
        std::ranges::all_of(shape->header, &std::string::empty, nameOverBlock))
        return std::nullopt;
    const int times = shape->times.front().column;
    std::string name;
    std::set<std::string> names;
    TextRow titles;
    Sheet sheet = withRowsChanged(attempt, [&](TextRow& row, std::int64_t line) {
        if (parseWrittenTime(cellOf(row, times))) {
            row.insert(row.begin(), *names.insert(name).first);
        } else if (const std::string next = nameOverBlock(row); !next.empty()) {
            name = next;
            row.clear();
        } else if (headingOf(cellOf(row, times)) == ColumnHeading::Times) {
            if (!titles.empty() && row != titles)
                throw InputError({attempt.sheet.source.file(), line},
                                 "A second header, with other columns, starts here. Save one block in each file, and "
                                 "open them together.");
            if (std::exchange(titles, row).empty())
                row.insert(row.begin(), "Tag");
            else
                row.clear();
        } else if (line < shape->dataStart.line) {
            row.clear();
        } else if (!cellOf(row, times).empty()) {
            row.insert(row.begin(), name);
        }
    });
    return names.size() > 1 ? std::optional(std::move(sheet)) : std::nullopt;
}

} // namespace shadowpair::historian
