#include "core/io/historian/text/records.h"

#include "core/controller/diagnostic.h"
#include "core/controller/text.h"
#include "core/optimizer/wide_loops.h"

#include <array>
#include <bit>
#include <cstring>

#if defined(__MINGW32__) && defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace shadowpair::historian {
namespace {

constexpr std::size_t longestQuotedCell = 1 << 16;

constexpr std::uint8_t quoteFlag = 0x01;
constexpr std::uint8_t nonAsciiFlag = 0x80;

/// Finds in one quick pass whether any record of a buffer needs more than a search for its line end.
SHADOWPAIR_WIDE_LOOPS std::uint8_t flagsOfBytes(std::string_view bytes) {
    const auto flagsOf = [](char byte) {
        return static_cast<std::uint8_t>((byte & nonAsciiFlag) | (byte == '"' ? quoteFlag : 0));
    };
    std::array<std::uint8_t, 64> lanes{};
    for (; bytes.size() >= lanes.size(); bytes.remove_prefix(lanes.size()))
        for (std::size_t i = 0; i < lanes.size(); ++i)
            lanes[i] |= flagsOf(bytes[i]);
    std::uint8_t flags = 0;
    for (const std::uint8_t lane : lanes)
        flags |= lane;
    for (const char byte : bytes)
        flags |= flagsOf(byte);
    return flags;
}

/// Every byte of a file passes through here, and the C library that MinGW links may take them one at a time.
std::size_t findByte(std::string_view text, char byte, std::size_t from) {
#if defined(__MINGW32__) && defined(__SSE2__)
    for (; from + sizeof(__m128i) <= text.size(); from += sizeof(__m128i)) {
        const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(text.data() + from));
        if (const int found = _mm_movemask_epi8(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(byte))); found != 0)
            return from + std::countr_zero(static_cast<unsigned>(found));
    }
#endif
    return text.find(byte, from);
}

/// For text that starts with a quote, the length up to and with the closing one. It is 0 if that doesn't end a cell,
/// so that a stray quote is a letter and can't swallow the rows below it.
std::size_t quotedLength(std::string_view text, char separator) {
    const std::string_view near = text.substr(0, longestQuotedCell);
    std::size_t at = near.find('"', 1);
    while (at != std::string_view::npos && at + 1 < near.size() && near[at + 1] == '"')
        at = near.find('"', at + 2);
    if (at == std::string_view::npos)
        return 0;
    const std::size_t after = text.find_first_not_of(' ', at + 1);
    const bool endsCell =
        after == std::string_view::npos || text[after] == separator || text[after] == '\n' || text[after] == '\r';
    return endsCell ? at + 1 : 0;
}

} // namespace

std::string_view takeCell(std::string_view& rest, char separator) {
    std::size_t end = 0;
    while (end < rest.size() && rest[end] == ' ')
        ++end;
    if (end < rest.size() && rest[end] == '"')
        end += quotedLength(rest.substr(end), separator);
    constexpr std::size_t shortCell = 12; // A search costs more than a loop over so few bytes.
    for (const std::size_t near = std::min(rest.size(), end + shortCell); end < near && rest[end] != separator;)
        ++end;
    if (end < rest.size() && rest[end] != separator)
        end = std::min(findByte(rest, separator, end), rest.size());
    const std::string_view cell = rest.substr(0, end);
    rest.remove_prefix(std::min(end + 1, rest.size()));
    return cell;
}

void splitRecord(std::string_view record, char separator, std::vector<std::string_view>& cells) {
    cells.clear();
    for (bool more = true; more && std::ssize(cells) <= mostColumns;) {
        const std::size_t length = record.size();
        cells.push_back(takeCell(record, separator));
        more = cells.back().size() < length;
    }
}

std::string_view bareCell(std::string_view cell) {
    while (cell.ends_with('\0')) // the padding of a fixed width
        cell.remove_suffix(1);
    cell = trimmed(cell);
    if (cell.size() < 2 || cell.back() != '"')
        return cell;
    // ="..." keeps a spreadsheet from converting the text, and may itself be quoted.
    if (cell.size() >= 7 && cell.starts_with(R"("="")") && cell.ends_with(R"(""")"))
        return trimmed(cell.substr(4, cell.size() - 7));
    cell.remove_prefix(cell.size() > 2 && cell.starts_with("=\"") ? 1 : 0);
    return cell.front() == '"' ? trimmed(cell.substr(1, cell.size() - 2)) : cell;
}

std::string cellAsText(std::string_view cell) {
    const bool quoted = trimmed(cell).starts_with('"');
    const std::string_view bare = bareCell(cell);
    if (!quoted)
        return std::string(trimmed(bare));
    std::string text;
    for (std::size_t at = 0; at < bare.size(); at += bare.substr(at, 2) == "\"\"" ? 2 : 1)
        text += bare[at];
    return std::string(trimmed(text));
}

TextRow recordAsText(std::string_view record, char separator) {
    constexpr std::size_t usualCell = 4;
    std::vector<std::string_view> cells;
    cells.reserve(std::min<std::size_t>(record.size() / usualCell + 1, mostColumns));
    splitRecord(record, separator, cells);
    TextRow row(cells.size());
    std::ranges::transform(cells, row.begin(), cellAsText);
    return row;
}

bool isBlankRecord(std::string_view record, char separator) {
    constexpr char dosEndOfFile = 0x1A;
    return std::ranges::all_of(record, [&](char letter) {
        return letter == separator || letter == ' ' || letter == '\t' || letter == '"' || letter == dosEndOfFile ||
               letter == '\0';
    });
}

RecordReader::RecordReader(const ByteSource& source, Delimiters delimiters, std::int64_t begin, std::int64_t end)
    : m_source(source), m_delimiters(delimiters), m_bufferOffset(begin), m_end(end) {}

bool RecordReader::fill() {
    constexpr std::int64_t pieceSize = 1 << 18; // stays in the processor's cache
    const std::int64_t from = m_bufferOffset + static_cast<std::int64_t>(m_filled);
    if (from >= m_end)
        return false;
    std::memmove(m_buffer.data(), m_buffer.data() + m_at, m_filled - m_at);
    m_bufferOffset = offset();
    m_filled -= std::exchange(m_at, 0);
    const auto length = static_cast<std::size_t>(std::min(pieceSize, m_end - from));
    if (m_buffer.size() < m_filled + length)
        m_buffer.resize(m_filled + length + length / 8);
    m_source.read(from, {m_buffer.data() + m_filled, length});
    m_filled += length;
    m_flags = flagsOfBytes(unread());
    return true;
}

std::size_t RecordReader::lineEnd(std::size_t from) {
    for (;;) {
        const std::size_t end = std::min(findByte(unread(), m_delimiters.newline, from), unread().size());
        if (end > longestLine)
            throw InputError({m_source.file()}, "A line is longer than the limit of 16 MB. Is this a text file?");
        if (end < unread().size() || !fill())
            return end;
        from = end;
    }
}

std::size_t RecordReader::recordEnd(std::size_t firstLineEnd) {
    std::size_t end = firstLineEnd;
    for (std::size_t at = 0; (at = findByte(unread().substr(0, end), '"', at)) != std::string_view::npos;) {
        const std::size_t before = unread().substr(0, at).find_last_not_of(' ');
        if (before != std::string_view::npos && unread()[before] != m_delimiters.separator) {
            ++at;
            continue;
        }
        if (unread().size() < at + 2 * longestQuotedCell)
            fill();
        at += std::max<std::size_t>(quotedLength(unread().substr(at), m_delimiters.separator), 1);
        for (; end < at; ++m_linesRead)
            end = lineEnd(end + 1);
    }
    return end;
}

std::optional<std::string_view> RecordReader::next() {
    if (offset() >= m_end)
        return std::nullopt;
    m_line = ++m_linesRead;
    const std::size_t firstLineEnd = lineEnd(0);
    const std::size_t end = (m_flags & quoteFlag) == 0 ? firstLineEnd : recordEnd(firstLineEnd);
    m_terminated = end < unread().size();
    std::string_view record = unread().substr(0, end);
    m_at += end + (m_terminated ? 1 : 0);
    // A reader that stops short of the source's end may stop within a character.
    if ((m_flags & nonAsciiFlag) != 0 && (m_terminated || m_end == m_source.size()) && !isUtf8(record))
        throw NotUtf8();
    while (record.ends_with('\r'))
        record.remove_suffix(1);
    return record;
}

void RecordReader::skipLine() {
    const std::size_t end = lineEnd(0);
    m_at = std::min(m_at + end + 1, m_filled);
}

} // namespace shadowpair::historian
