#include "core/io/historian/forms/rewriting.h"

#include "core/io/historian/times/written_time.h"

namespace shadowpair::historian {

void SheetWriter::add(const TextRow& row, std::int64_t line) {
    constexpr std::size_t mostBytes = 1 << 30;
    m_text.append(static_cast<std::size_t>(std::max<std::int64_t>(line - m_line, 0)), '\n');
    m_line = std::max(line, m_line) + 1;
    for (const std::string& cell : row) {
        if (&cell != &row.front())
            m_text += m_separator;
        const bool quoted = cell.find(m_separator) != std::string::npos || cell.find('"') != std::string::npos;
        m_text.append(quoted ? 1 : 0, '"');
        for (const char letter : cell)
            m_text.append(letter == '"' ? 2 : 1, letter == '\n' || letter == '\r' ? ' ' : letter);
        m_text.append(quoted ? 1 : 0, '"');
    }
    m_text += '\n';
    if (m_text.size() > mostBytes + 4 * static_cast<std::size_t>(m_original.source.size()))
        throw InputError({m_original.source.file()}, "The table is too large in this form. Export it as plain CSV.");
}

Sheet SheetWriter::finish() {
    Sheet sheet = m_original;
    sheet.source = ByteSource(m_original.source.file(), std::move(m_text));
    sheet.separator = m_separator;
    return sheet;
}

void forEachRecord(const Attempt& attempt, const std::function<void(std::string_view, std::int64_t)>& use) {
    const ByteSource& source = attempt.sheet.source;
    RecordReader reader(source, attempt.head.delimiters, attempt.head.starts.front().offset, source.size());
    while (const auto record = reader.next()) {
        attempt.progress.check();
        use(*record, reader.line());
    }
}

Sheet withRowsChanged(const Attempt& attempt, const std::function<void(TextRow&, std::int64_t)>& change) {
    SheetWriter writer(attempt.sheet, attempt.head.delimiters.separator);
    forEachRecord(attempt, [&](std::string_view record, std::int64_t line) {
        TextRow row = recordAsText(record, attempt.head.delimiters.separator);
        change(row, line);
        writer.add(row, line);
    });
    return writer.finish();
}

bool isWrittenDate(std::string_view cell) {
    return cell.size() > 5 && !numberWithEitherMark(cell) && parseWrittenTime(cell);
}

Sheet withMergedCellsFilled(const Sheet& sheet, std::vector<MergedRange> ranges, Progress& progress) {
    std::erase_if(ranges, [](const MergedRange& range) {
        return range.lastRow == range.firstRow || range.lastColumn > range.firstColumn;
    });
    if (ranges.empty())
        return sheet;
    std::ranges::sort(ranges, {}, &MergedRange::firstRow);
    auto next = ranges.begin();
    std::map<int, std::pair<int, std::string>> open; // by column, the last row and the text
    const Head start{.delimiters = {'\t', '\n'}, .starts = {{}}};
    return withRowsChanged({sheet, start, nullptr, {}, progress}, [&](TextRow& row, std::int64_t line) {
        for (; next != ranges.end() && next->firstRow < line; ++next)
            if (!cellOf(row, next->firstColumn).empty())
                open[next->firstColumn] = {next->lastRow, row[next->firstColumn]};
        if (row.size() == 1 && row.front().empty())
            return;
        std::erase_if(open, [&](const auto& entry) { return entry.second.first + 1 < line; });
        for (const auto& [column, merged] : open) {
            row.resize(std::max(count(row), column + 1));
            row[column] = merged.second;
        }
    });
}

Understanding understand(const Sheet& sheet, Head head, const ReadOptions& options, const KnownNames& known,
                         Progress& progress) {
    Understanding result{sheet};
    std::optional<InputError> problem;
    const auto findItsShape = [&] {
        try {
            problem.reset();
            result.shape = findShape(result.sheet, head, options, known);
        } catch (const InputError& error) {
            problem = error;
        }
    };
    findItsShape();
    for (const auto rewrite : {fromAlignedColumns, fromTimesInRow, fromSeparateMeridiem, fromDateGivenOnce,
                               fromUnitsInCells, fromStackedBlocks, fromMisreadTimes})
        if (auto plainer = rewrite({result.sheet, head, problem ? nullptr : &result.shape, options, progress})) {
            result.sheet = std::move(*plainer);
            result.rewritten = true;
            head = readHead(result.sheet, options);
            findItsShape();
        }
    if (problem)
        throw InputError(*problem);
    return result;
}

} // namespace shadowpair::historian
