#include "core/io/historian/text/head.h"

#include "core/io/historian/times/written_time.h"
#include "core/io/text/files.h"
#include "core/io/text/workbook.h"

#include <fmt/format.h>

#include <array>

namespace shadowpair::historian {
namespace {

void refuseUnlessText(std::string_view start, const std::string& file) {
    if (trimmed(start).empty())
        throw InputError({file}, "The file is empty.");
    if (start.starts_with("\x1F\x8B"))
        throw InputError({file}, "The file is compressed. Unpack it first.");
    if (std::ranges::count_if(start.substr(0, 1024), [](char byte) { return byte > 0 && byte < '\t'; }) > 2)
        throw InputError({file}, "This is neither a text file nor an .xlsx workbook. Export the history as CSV.");
}

/// Visits enough records to get past long titles, and to see a fair sample of rows.
void forEachHeadRecord(RecordReader& reader, HeadSize size, const std::function<void(std::string_view)>& use) {
    constexpr int mostBlank = 100'000;
    int filled = 0;
    for (int rows = 0; filled < size.mostRows && rows < mostBlank && (filled < 50 || reader.offset() < (1 << 17)) &&
                       reader.offset() < (4 << 20) * (rows < 6 ? 8 : 1);
         ++rows) {
        const auto record = reader.next();
        if (!record)
            return;
        filled += isBlankRecord(*record, ',') || isBlankRecord(*record, ';') ? 0 : 1;
        use(*record);
    }
}

void sampleLaterRows(Head& head, const ByteSource& source, int places) {
    constexpr std::size_t longestStart = 512;
    const std::int64_t begin = head.starts.back().offset;
    const std::int64_t window = 3 * begin / count(head.starts) + 256;
    const std::int64_t stride = std::max(window, (source.size() - begin - window) / places);
    for (std::int64_t at = source.size() - window; at >= begin; at -= stride) {
        RecordReader reader(source, head.delimiters, at, at + window);
        reader.skipLine();
        for (auto record = reader.next(); record && reader.terminated(); record = reader.next()) {
            head.later.push_back(recordAsText(record->substr(0, longestStart), head.delimiters.separator));
            if (record->size() > longestStart)
                head.later.back().pop_back();
        }
    }
}

/// The separator that leaves the most rows with a time in a cell of its own. The comma is last, as it may be decimal.
char findSeparator(const ByteSource& source, std::int64_t begin, char newline, HeadSize size) {
    const std::string first = source.bytes(begin, 8);
    if (const std::string_view line = std::string_view(first).substr(first.starts_with('"') ? 1 : 0);
        line.size() > 4 && equalIgnoringCase(line.substr(0, 4), "sep=") &&
        std::string_view(",;|~^!").find(line[4]) != std::string_view::npos)
        return line[4];
    constexpr std::array candidates{'\t', ';', '|', ','};
    std::array<int, candidates.size()> timedRows{};
    std::vector<std::string_view> cells;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
        RecordReader reader(source, {candidates[i], newline}, begin, source.size());
        forEachHeadRecord(reader, size, [&](std::string_view record) {
            splitRecord(record, candidates[i], cells);
            const auto isTime = [](std::string_view cell) { return parseWrittenTime(bareCell(cell)).has_value(); };
            timedRows[i] += cells.size() > 1 && std::ranges::any_of(cells, isTime) ? 1 : 0;
        });
    }
    const int most = std::ranges::max(timedRows);
    for (std::size_t i = 0; i < candidates.size(); ++i)
        if (2 * timedRows[i] > most)
            return candidates[i];
    return ',';
}

} // namespace

char findNewline(const ByteSource& source) {
    constexpr std::int64_t pieceSize = 1 << 14;
    std::ptrdiff_t feeds = 0;
    std::ptrdiff_t returns = 0;
    const std::int64_t end = std::min<std::int64_t>(source.size(), longestLine);
    for (std::int64_t offset = 0; offset < end && feeds + returns < 8; offset += pieceSize) {
        const std::string piece = source.bytes(offset, pieceSize);
        feeds += std::ranges::count(piece, '\n');
        returns += std::ranges::count(piece, '\r');
    }
    return returns > 2 * feeds + (feeds > 0 ? 1 : 0) ? '\r' : '\n';
}

void readAsText(const ByteSource& source, const std::string& encoding, const std::function<void(const Sheet&)>& read,
                std::int64_t mostBytes) {
    const std::string& file = source.file();
    const std::string start = source.bytes(0, 1 << 16);
    if (startsLikeOldWorkbook(start))
        throw InputError({file}, "This is an .xls workbook, or one with a password. Save it as plain .xlsx or as CSV.");
    const std::string name = stemOf(extensionOf(file) == "gz" ? file.substr(0, file.size() - 3) : file);
    try {
        if (startsWithZeros(start))
            throw NotUtf8();
        read({source, name});
    } catch (const NotUtf8&) {
        DecodedText decoded = decodeText(source.bytes(0, mostBytes), file, encoding);
        read({.source = {file, std::move(decoded.text)},
              .name = name,
              .warnings = decoded.warnings,
              .encoding = decoded.encoding});
    }
}

Head readHead(const Sheet& sheet, const ReadOptions& options, HeadSize size) {
    const ByteSource& source = sheet.source;
    const std::string start = source.bytes(0, 1 << 16);
    const std::size_t begin = start.size() - withoutMark(start).size();
    refuseUnlessText(std::string_view(start).substr(begin), source.file());
    Head head;
    head.starts.push_back({static_cast<std::int64_t>(begin), 1});
    if (sheet.inWorkbook || sheet.separator) {
        head.delimiters = {sheet.separator.value_or('\t'), '\n'};
    } else {
        const char newline = findNewline(source);
        head.delimiters = {options.separator ? *options.separator
                                             : findSeparator(source, head.starts[0].offset, newline, size),
                           newline};
    }
    RecordReader reader(source, head.delimiters, head.starts[0].offset, source.size());
    forEachHeadRecord(reader, size, [&](std::string_view record) {
        head.rows.push_back(recordAsText(record, head.delimiters.separator));
        head.starts.push_back({reader.offset(), reader.linesRead() + 1});
        if (count(head.rows.back()) > mostColumns)
            throw InputError({source.file(), reader.line()},
                             fmt::format("The row has more than the limit of {}. Export only the controller's tags.",
                                         counted(mostColumns, "column")));
    });
    if (head.starts.back().offset < static_cast<std::int64_t>(longestLine))
        sampleLaterRows(head, source, size.laterPlaces);
    return head;
}

std::vector<const TextRow*> Head::samples(int firstRow) const {
    std::vector<const TextRow*> all;
    for (int row = firstRow; row < count(rows); ++row)
        all.push_back(&rows[row]);
    for (const TextRow& row : later)
        all.push_back(&row);
    return all;
}

} // namespace shadowpair::historian
