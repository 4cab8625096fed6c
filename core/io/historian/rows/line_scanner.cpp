#include "core/io/historian/rows/line_scanner.h"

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

/// The distance to the next separator. `separators` points to 16 copies of it.
std::size_t distanceTo(const char* separators, const char* text) {
    for (std::size_t distance = 0;; distance += 16)
        if (const unsigned found = alikeBits(text + distance, separators); found != 0) [[likely]]
            return distance + static_cast<unsigned>(std::countr_zero(found));
}

/// Whether two texts start alike for this length. Both must be readable for 32 bytes, and for eight past `length`.
bool startAlike(const char* a, const char* b, std::size_t length) {
    const std::uint64_t alike = alikeBits(a, b) | alikeBits(a + 16, b + 16) << 16;
    return std::cmp_greater_equal(std::countr_one(alike), length) ||
           (length > 32 && commonLength(a, b, length) >= length);
}

} // namespace

LineScanner::LineScanner(const Shape& shape, RowDecoder& decoder)
    : m_shape(shape),
      m_decoder(decoder),
      m_cells(shape.width),
      m_changed(shape.width),
      m_numbers(shape.width),
      m_timeTexts(shape.width) {
    for (const TimeColumn& times : shape.times)
        for (const int column : {times.column, times.timeOfDay})
            if (column != noColumn)
                m_cells[column].isTime = true;
}

bool LineScanner::scan(std::string_view record) {
    const char separator = m_shape.delimiters.separator;
    std::swap(m_line, m_above);
    // With these separators a short row ends in empty cells.
    m_line.assign(NumberBatch::leadIn, separator).append(record).append(m_shape.width + padding, separator);
    m_record = std::string_view(m_line).substr(NumberBatch::leadIn, record.size());
    const auto used = static_cast<std::size_t>(findChanges() - m_record.data());
    if (!m_numbers.read(m_changedCount, m_decoder.decimalMark()))
        readOtherCells();
    return used >= m_record.size() || isBlankRecord(m_record.substr(used), separator);
}

std::size_t LineScanner::lengthOfAnyCell(int column, const char* at) {
    std::string_view rest = m_record.substr(std::min(static_cast<std::size_t>(at - m_record.data()), m_record.size()));
    const std::string_view text = takeCell(rest, m_shape.delimiters.separator);
    if (m_cells[column].isTime)
        m_timeTexts[column] = text;
    return text.size();
}

void LineScanner::readOtherCells() {
    for (std::size_t i = 0; i < m_changedCount; ++i)
        if (double& sample = m_numbers.numbers()[i]; std::isnan(sample)) {
            const Cell& cell = m_cells[m_changed[i]];
            const std::string_view text(m_record.data() + cell.start, cell.length - 1);
            if (m_decoder.number(text.data(), text.data() + text.size(), sample) != text.data() + text.size())
                sample = m_decoder.sample(text);
        }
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

const char* LineScanner::findChanges() {
    const int width = m_shape.width;
    const char* const start = m_record.data();
    const char* const end = start + m_record.size() + width + 1;
    const char* const separators = end;
    const char* at = start;
    const char* above = m_comparable ? m_above.data() + NumberBatch::leadIn : nullptr;
    // The same cells change in most lines, so the last line's gaps between them are tried first. Now and then they
    // are measured afresh, or a cell that changed once would be read for ever.
    constexpr int linesBetweenMeasures = 32;
    const int line = ++m_lines;
    const int trusted = line % linesBetweenMeasures == 0 ? line : line - 1;
    Cell* const cells = m_cells.data();
    int* const changed = m_changed.data();
    std::size_t changes = 0;
    for (int column = 0; column < width; ++column) {
        if (above != nullptr) {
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
        Cell& cell = cells[column];
        const bool mayBeQuoted = *at == '"' || *at == ' ';
        const std::size_t length =
            cell.isTime || mayBeQuoted ? lengthOfAnyCell(column, at) : distanceTo(separators, at);
        cell.start = static_cast<std::uint32_t>(at - start);
        cell.length = static_cast<std::uint32_t>(length + 1);
        m_numbers.set(changes, {at, length});
        changed[changes] = column;
        changes += cell.isTime ? 0 : 1;
        at += length + 1;
    }
    m_changedCount = changes;
    return at;
}

} // namespace shadowpair::historian
