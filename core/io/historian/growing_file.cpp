#include "core/io/historian/growing_file.h"

#include "core/io/historian/forms/rewriting.h"
#include "core/io/historian/rows/raw_table.h"
#include "core/io/historian/text/byte_source.h"
#include "core/io/historian/times/assembly.h"

namespace shadowpair {

using namespace historian;

namespace {

constexpr const char* onlyPlainText = "Only a CSV file that is neither packed nor UTF-16 can be followed as it grows.";

std::string bytesBefore(const ByteSource& source, std::int64_t end, std::int64_t length) {
    return source.bytes(std::max<std::int64_t>(end - length, 0), std::min(end, length));
}

std::int64_t endOfWholeLines(const ByteSource& source, std::int64_t begin, char newline) {
    constexpr std::int64_t pieceSize = 1 << 16;
    for (std::int64_t end = source.size(); end > begin; end -= pieceSize) {
        const std::string piece = bytesBefore(source, end, pieceSize);
        if (const std::size_t at = piece.rfind(newline); at != std::string::npos)
            return std::max(begin, end - static_cast<std::int64_t>(piece.size() - at - 1));
    }
    return begin;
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
    const ByteSource source(path);
    return source.size() >= m_bytesRead && bytesBefore(source, m_bytesRead, std::ssize(m_lastBytes)) == m_lastBytes;
}

bool GrowingFile::readSheet(const Sheet& sheet, Progress& progress, TagSet& set) {
    Shape shape = m_shape ? *m_shape : Shape();
    if (!m_shape) {
        Head head = readHead(sheet, m_options);
        if (isClc(head, m_options))
            throw NotFollowable({m_path}, onlyPlainText);
        if (head.rows.size() < 2)
            return false;
        Understanding found = understand(sheet, std::move(head), m_options, KnownNames(m_knownNames), progress);
        if (found.rewritten)
            throw NotFollowable({m_path},
                                "Only a plain table, with a whole time in each row, can be followed as it grows.");
        shape = std::move(found.shape);
    } else {
        shape.warnings = sheet.warnings;
    }
    shape.dataEnd = sheet.source.size();
    if (shape.dataEnd == shape.dataStart.offset)
        return false;
    progress.begin("Reading");
    std::vector<RawTable> tables;
    tables.push_back(readRows(sheet, shape, {m_options, *set.texts, progress}));
    shape.dataStart = {0, tables.front().notes.lines + 1};
    shape.doubtfulNumber.clear();
    const auto dateOrder = assembleTables(std::move(tables), m_options, progress, set, m_lastTimes);

    m_shape = std::make_shared<const Shape>(std::move(shape));
    m_options.dateOrder = dateOrder ? dateOrder : m_options.dateOrder;
    m_options.encoding = sheet.encoding == "utf-8" ? m_options.encoding : sheet.encoding;
    m_clock = set.clock;
    keepLastTimes(m_lastTimes, set);
    return true;
}

TagSet GrowingFile::readNewRows(Progress& progress, TagSet set, bool finished) {
    const ByteSource source(m_path);
    if (isArchive(source) || startsWithZeros(source.bytes(0, 4096)))
        throw NotFollowable({m_path}, onlyPlainText);
    if (source.size() < m_bytesRead || !continuesIn(m_path))
        throw InputError({m_path}, "The file has been replaced or cut since it was last read. Open it again.");
    if (set.clock.repeatedHours.size() < m_clock.repeatedHours.size())
        set.clock.repeatedHours = m_clock.repeatedHours;
    const char newline = m_shape ? m_shape->delimiters.newline : findNewline(source);
    const std::int64_t end = finished ? source.size() : endOfWholeLines(source, m_bytesRead, newline);
    if (end > m_bytesRead)
        readAsText(source.part(m_bytesRead, end), m_options.encoding, [&](const Sheet& sheet) {
            std::string lastBytes = bytesBefore(source, end, 4096);
            if (readSheet(sheet, progress, set)) {
                m_lastBytes = std::move(lastBytes);
                m_bytesRead = end;
            }
        });
    return set;
}

} // namespace shadowpair
