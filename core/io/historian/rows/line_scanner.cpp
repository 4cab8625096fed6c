#include "core/io/historian/rows/line_scanner.h"

#include "core/io/historian/short_number.h"

#include <cstring>
#include <utility>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace shadowpair::historian {
namespace {

constexpr int padding = 48;

/// How many bytes two texts start with in common. Both must be readable for eight bytes past `most`.
std::size_t commonLength(const char* a, const char* b, std::size_t most) {
    for (std::size_t length = 0; length < most; length += 8) {
        std::uint64_t first = 0;
        std::uint64_t second = 0;
        std::memcpy(&first, a + length, 8);
        std::memcpy(&second, b + length, 8);
        if (const std::uint64_t difference = first ^ second; difference != 0) {
            const int sameBits = std::endian::native == std::endian::little ? std::countr_zero(difference)
                                                                            : std::countl_zero(difference);
            return length + static_cast<std::size_t>(sameBits) / 8;
        }
    }
    return most;
}

/// A bit for each of 16 bytes, set where two texts are alike.
unsigned alikeBits(const char* a, const char* b) {
#ifdef __SSE2__
    const auto load = [](const char* text) { return _mm_loadu_si128(reinterpret_cast<const __m128i*>(text)); };
    return static_cast<unsigned>(_mm_movemask_epi8(_mm_cmpeq_epi8(load(a), load(b))));
#else
    unsigned bits = 0;
    for (int i = 0; i < 16; ++i)
        bits |= (a[i] == b[i] ? 1U : 0U) << i;
    return bits;
#endif
}

/// Whether two texts start alike for this length. Both must be readable for 32 bytes, and for eight past `length`.
bool startAlike(const char* a, const char* b, std::size_t length) {
    const std::uint64_t alike = alikeBits(a, b) | alikeBits(a + 16, b + 16) << 16;
    return std::cmp_greater_equal(std::countr_one(alike), length) ||
           (length > 32 && commonLength(a, b, length) >= length);
}

} // namespace

LineScanner::LineScanner(const Shape& shape, RowDecoder& decoder)
    : m_shape(shape), m_decoder(decoder), m_cells(shape.width), m_changed(shape.width), m_timeTexts(shape.width) {
    for (const TimeColumn& times : shape.times)
        for (const int column : {times.column, times.timeOfDay})
            if (column != noColumn)
                m_cells[column].isTime = true;
    for (Cell& cell : m_cells)
        cell.mayBeNumber =
            !cell.isTime && (shape.delimiters.separator != ',' || shape.decimalMark != DecimalMark::Comma);
}

/// Returns the start of the next cell.
const char* LineScanner::readAnyCell(int column, const char* at) {
    Cell& cell = m_cells[column];
    const char separator = m_shape.delimiters.separator;
    if (cell.mayBeNumber)
        if (const char* end = m_decoder.number(at, m_line.data() + m_line.size(), cell.sample);
            end != nullptr && *end == separator)
            return end + 1;
    const char* const recordEnd = m_line.data() + m_lineLength;
    std::string_view rest(at, static_cast<std::size_t>(std::max(at, recordEnd) - at));
    const std::string_view text = takeCell(rest, separator);
    if (cell.isTime)
        m_timeTexts[column] = text;
    else
        cell.sample = m_decoder.sample(text);
    return at + text.size() + 1;
}

void LineScanner::measureGap(int first, const char* at, const char* above) {
    const std::ptrdiff_t left = std::min(m_line.data() + m_line.size() - at, m_above.data() + m_above.size() - above);
    const std::size_t sameBytes = commonLength(at, above, static_cast<std::size_t>(left - (padding - 1)));
    Cell& gap = m_cells[first];
    gap.gapLength = 0;
    int column = first;
    for (; column < m_shape.width && gap.gapLength + m_cells[column].length <= sameBytes; ++column)
        gap.gapLength += m_cells[column].length;
    gap.gapCells = column - first;
}

bool LineScanner::scan(std::string_view record) {
    const int width = m_shape.width;
    const char separator = m_shape.delimiters.separator;
    const char mark = m_decoder.decimalMark();
    std::swap(m_line, m_above);
    // With these separators a short row ends in empty cells.
    m_line.assign(record).append(width + padding, separator);
    m_lineLength = record.size();
    const char* at = m_line.data();
    const char* const recordEnd = at + record.size();
    const char* const end = recordEnd + width + 1;
    const char* const separators = end;
    const char* above = m_above.data();
    // The same cells change in most lines, so the last line's gaps between them are tried first. Now and then they
    // are measured afresh, or a cell that changed once would be read for ever.
    constexpr int linesBetweenMeasures = 32;
    const std::int64_t line = ++m_lines;
    const std::int64_t trusted = line % linesBetweenMeasures == 0 ? line : line - 1;
    const bool comparable = m_comparable;
    Cell* const cells = m_cells.data();
    int* changed = m_changed.data();
    for (int column = 0; column < width; ++column) {
        if (comparable) {
            Cell& gap = cells[column];
            if (gap.gapLine != trusted || std::cmp_greater(gap.gapLength, end - at) ||
                !startAlike(at, above, gap.gapLength)) [[unlikely]]
                measureGap(column, at, above);
            gap.gapLine = line;
            column += gap.gapCells;
            at += gap.gapLength;
            if (column == width)
                break;
            above += gap.gapLength + cells[column].length;
        }
        // The cell's end is found apart from its number, so that the next cell needn't wait for that.
        Cell& cell = cells[column];
        std::ptrdiff_t length = std::countr_zero(alikeBits(at, separators) | 1U << 16) + 1;
        if (!cell.mayBeNumber || readShortNumber(at, mark, cell.sample) != at + length - 1) [[unlikely]]
            length = readAnyCell(column, at) - at;
        cell.length = static_cast<std::uint32_t>(length);
        *changed++ = column;
        at += length;
    }
    m_changedCount = static_cast<std::size_t>(changed - m_changed.data());
    return at >= recordEnd || isBlankRecord({at, recordEnd}, separator);
}

} // namespace shadowpair::historian
