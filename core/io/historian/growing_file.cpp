#include "core/io/historian/growing_file.h"

#include "core/io/historian/forms/rewriting.h"
#include "core/io/historian/rows/raw_table.h"
#include "core/io/historian/text/byte_source.h"
#include "core/io/historian/times/assembly.h"

#include <QHash>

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

constexpr std::int64_t checkedBlockSize = 1 << 20;

std::size_t checksumOf(const ByteSource& source, std::size_t block, std::int64_t end) {
    const auto begin = static_cast<std::int64_t>(block) * checkedBlockSize;
    const std::string bytes = source.bytes(begin, std::min(checkedBlockSize, end - begin));
    return qHashBits(bytes.data(), bytes.size(), 1); // With a seed, Qt uses the processor's own instructions.
}

/// Returns whether the sheet's first line is a row of data of this shape.
bool startsWithRowOf(const Sheet& sheet, const Head& head, Shape shape, const ReadOptions& options,
                     Progress& progress) {
    if (count(head.rows.front()) != shape.width)
        return false;
    SampleTexts texts;
    shape.dataStart = head.starts[0];
    shape.dataEnd = head.starts[1].offset;
    try {
        const RawTable table = readRows(sheet, shape, {options, texts, progress});
        return std::ranges::any_of(table.times, [](const auto& times) { return !times->empty(); });
    } catch (const InputError&) {
        return false;
    }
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

GrowingFile::GrowingFile(std::string path, ReadOptions options, const std::vector<std::string>& knownNames,
                         std::shared_ptr<const Shape> earlier)
    : m_path(std::move(path)), m_options(std::move(options)), m_knownNames(knownNames), m_earlier(std::move(earlier)) {}

bool GrowingFile::findsEdit() {
    constexpr int blocksAtOnce = 16;
    const ByteSource source(m_path);
    for (int checked = 0; checked < blocksAtOnce && m_unchecked > 0; ++checked, --m_unchecked) {
        const std::size_t block = m_nextToCheck++ % m_checksums.size();
        if (source.size() < m_bytesRead || checksumOf(source, block, m_bytesRead) != m_checksums[block])
            return true;
    }
    return false;
}

bool GrowingFile::continuesIn(const std::string& path) const {
    const ByteSource source(path);
    return source.size() >= m_bytesRead && bytesBefore(source, m_bytesRead, std::ssize(m_lastBytes)) == m_lastBytes;
}

/// Returns nothing while the sheet has no row below its first line.
std::optional<Shape> GrowingFile::findShapeOf(const Sheet& sheet, Progress& progress) const {
    Head head = readHead(sheet, m_options);
    if (isClc(head, m_options))
        throw NotFollowable({m_path}, onlyPlainText);
    if (m_earlier && !head.rows.empty() && startsWithRowOf(sheet, head, *m_earlier, m_options, progress)) {
        Shape shape = *m_earlier;
        shape.dataStart = head.starts[0];
        shape.warnings = sheet.warnings;
        return shape;
    }
    if (head.rows.size() < 2)
        return {};
    Understanding found = understand(sheet, std::move(head), m_options, KnownNames(m_knownNames), progress);
    if (found.rewritten)
        throw NotFollowable({m_path},
                            "Only a plain table, with a whole time in each row, can be followed as it grows.");
    return std::move(found.shape);
}

bool GrowingFile::readSheet(const Sheet& sheet, Progress& progress, TagSet& set) {
    std::optional<Shape> known = m_shape ? *m_shape : findShapeOf(sheet, progress);
    if (!known)
        return false;
    Shape& shape = *known;
    if (m_shape)
        shape.warnings = sheet.warnings;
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
            // The block in which the last read ended is summed again below, which must not hide an edit in it.
            std::vector<std::size_t> checksums = m_checksums;
            checksums.resize(m_bytesRead / checkedBlockSize);
            const bool intact = checksums.size() == m_checksums.size() ||
                                checksumOf(source, checksums.size(), m_bytesRead) == m_checksums.back();
            const std::size_t firstNew = checksums.size();
            while (std::ssize(checksums) * checkedBlockSize < end)
                checksums.push_back(checksumOf(source, checksums.size(), end));
            if (!intact)
                checksums[firstNew] = m_checksums.back();
            if (readSheet(sheet, progress, set)) {
                m_lastBytes = std::move(lastBytes);
                m_checksums = std::move(checksums);
                m_bytesRead = end;
            }
        });
    return set;
}

} // namespace shadowpair
