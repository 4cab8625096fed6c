#include "core/io/historian/growing_file.h"

#include "core/io/historian/forms/understanding.h"
#include "core/io/historian/rows/clc_file.h"
#include "core/io/historian/rows/sheets.h"
#include "core/io/historian/text/archive.h"
#include "core/io/historian/times/assembly.h"
#include "core/io/historian/times/date_order.h"

namespace shadowpair {

using namespace historian;

namespace {

constexpr const char* onlyPlainText = "Only a CSV file that is neither packed nor UTF-16 can be followed as it grows.";

std::string bytesBefore(const ByteSource& source, std::int64_t end, std::int64_t length) {
    return source.bytes(std::max<std::int64_t>(end - length, 0), std::min(end, length));
}

std::int64_t endOfWholeLines(const ByteSource& source, const Shape& shape) {
    constexpr std::int64_t pieceSize = 1 << 16;
    for (std::int64_t end = source.size(); end > shape.dataStart.offset; end -= pieceSize) {
        const std::string piece = bytesBefore(source, end, pieceSize);
        if (const std::size_t at = piece.rfind(shape.delimiters.newline); at != std::string::npos)
            return std::max(shape.dataStart.offset, end - static_cast<std::int64_t>(piece.size() - at - 1));
    }
    return shape.dataStart.offset;
}

/// Keeps the last few times, which are enough to recognise a clock change by.
void keepLastTimes(std::vector<Time>& last, const TagSet& set) {
    constexpr std::ptrdiff_t kept = 4;
    for (const Tag& tag : set.tags)
        last.insert(last.end(), tag.times->end() - std::min(kept, std::ssize(*tag.times)), tag.times->end());
    std::ranges::sort(last);
    last.erase(std::ranges::unique(last).begin(), last.end());
    last.erase(last.begin(), last.end() - std::min(kept, std::ssize(last)));
}

} // namespace

GrowingFile::GrowingFile(std::string path, ReadOptions options, const std::vector<std::string>& knownNames)
    : m_path(std::move(path)), m_options(std::move(options)), m_knownNames(knownNames) {}

bool GrowingFile::continuesIn(const std::string& path) const {
    return continuesIn(ByteSource(path));
}

bool GrowingFile::continuesIn(const ByteSource& source) const {
    return !m_shape || (source.size() >= m_shape->dataStart.offset &&
                        bytesBefore(source, m_shape->dataStart.offset, std::ssize(m_lastBytes)) == m_lastBytes);
}

/// Returns nothing while the file has no whole row below its first line.
std::optional<Shape> GrowingFile::shapeOf(const Sheet& sheet, bool finished) const {
    if (!continuesIn(sheet.source))
        throw InputError({m_path}, "The file has been replaced or cut since it was last read. Open it again.");
    if (m_shape)
        return *m_shape;
    const std::string start = sheet.source.bytes(0, 4096);
    if (std::ssize(start) == sheet.source.size() && start.find_first_of("\r\n") == std::string::npos)
        return std::nullopt;
    Head head = readHead(sheet, m_options);
    if (m_options.layout == Layout::Clc || isClc(head))
        throw NotFollowable({m_path}, onlyPlainText);
    if (!finished && !head.rows.empty() &&
        !bytesBefore(sheet.source, head.starts.back().offset, 1).ends_with(head.delimiters.newline)) {
        head.rows.pop_back();
        head.starts.pop_back();
    }
    if (head.rows.size() < 2)
        return std::nullopt;
    Progress progress(1);
    Understanding found = understand(sheet, std::move(head), m_options, KnownNames(m_knownNames), progress);
    if (found.rewritten)
        throw NotFollowable({m_path},
                            "Only a plain table, with a whole time in each row, can be followed as it grows.");
    return std::move(found.shape);
}

TagSet GrowingFile::readNewRows(Progress& progress, TagSet set, bool finished) {
    const ByteSource source(m_path);
    if (isArchive(source) || declaredEncodingOf(source, m_options).value_or(Encoding()).isUtf16())
        throw NotFollowable({m_path}, onlyPlainText);
    const Sheet sheet = textSheet(source, m_options, progress);
    std::optional<Shape> found = shapeOf(sheet, finished);
    if (!found)
        return set;
    Shape& shape = *found;
    shape.dataEnd = finished ? sheet.source.size() : endOfWholeLines(sheet.source, shape);
    if (set.clock.repeatedHours.size() < m_clock.repeatedHours.size())
        set.clock.repeatedHours = m_clock.repeatedHours;
    if (shape.dataEnd == shape.dataStart.offset)
        return set;
    progress.begin("Reading");
    std::vector<RawTable> tables;
    tables.push_back(readRows(sheet, shape, {m_options, *set.texts, progress}));
    warnOfEncoding(sheet, tables.front());
    decideDateOrders(tables, m_options.dateOrder, set.warnings);
    const auto dateOrder = tables.front().dateOrder;
    shape.dataStart = {shape.dataEnd, tables.front().notes.lines + 1};
    shape.warnings.clear();
    shape.doubtfulNumber.clear();
    assembleTables(std::move(tables), m_options, progress, set, m_lastTimes);

    m_lastBytes = bytesBefore(sheet.source, shape.dataEnd, 4096);
    m_shape = std::make_shared<const Shape>(std::move(shape));
    m_options.dateOrder = dateOrder ? dateOrder : m_options.dateOrder;
    m_clock = set.clock;
    keepLastTimes(m_lastTimes, set);
    return set;
}

} // namespace shadowpair
