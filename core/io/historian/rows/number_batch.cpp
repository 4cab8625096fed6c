#include "core/io/historian/rows/number_batch.h"

#include "core/controller/controller.h"
#include "core/optimizer/wide_loops.h"

#include <bit>

namespace shadowpair::historian {
namespace {

constexpr quint64 inEachByte = 0x0101'0101'0101'0101;
constexpr quint64 highBits = inEachByte * 0x80;

/// Returns all ones, or 0 if `bits` is 0. Choices are made with such masks, since a compiler turns others into
/// branches.
inline quint64 unlessZero(quint64 bits) {
    return 0 - ((bits | (0 - bits)) >> 63);
}

inline double chosen(quint64 mask, double ifOnes, double ifZeros) {
    return std::bit_cast<double>((std::bit_cast<quint64>(ifOnes) & mask) | (std::bit_cast<quint64>(ifZeros) & ~mask));
}

/// Ones in the last bytes of a word, from one to eight of them. Few processors shift each word by its own amount.
inline quint64 lastBytes(quint64 bytes) {
    const quint64 dropped = 8 - bytes;
    quint64 ones = ~quint64{0};
    ones = ones << 8 | (ones & ((dropped & 1) - 1));
    ones = ones << 16 | (ones & ((dropped >> 1 & 1) - 1));
    return ones << 32 | (ones & ((dropped >> 2 & 1) - 1));
}

/// The high bit of each byte that is this letter.
inline quint64 bytesThatAre(quint64 bytes, char letter) {
    const quint64 differences = bytes ^ (inEachByte * static_cast<unsigned char>(letter));
    return ~(((differences & ~highBits) + ~highBits) | differences) & highBits;
}

/// Neighbours join into numbers of two digits, then four, then eight.
inline double wholeNumberOf(quint64 digits) {
    digits = (digits * 10 + (digits >> 8)) & 0x00FF'00FF'00FF'00FF;
    digits = (digits * 100 + (digits >> 16)) & 0x0000'FFFF'0000'FFFF;
    digits = (digits * 10'000 + (digits >> 32)) & 0xFFFF'FFFF;
    constexpr double unitsInLastPlace = 0x1p52; // few processors convert several 64-bit integers at once
    return std::bit_cast<double>(digits | std::bit_cast<quint64>(unitsInLastPlace)) - unitsInLastPlace;
}

/// Ten to the power of the number of bytes after the marked one.
inline double scaleOf(quint64 marked) {
    return chosen(unlessZero(marked & 0x0080'0080'0080'0080), 1e1, 1) *
           chosen(unlessZero(marked & 0x0000'8080'0000'8080), 1e2, 1) *
           chosen(unlessZero(marked & 0x0000'0000'8080'8080), 1e4, 1);
}

/// The digits and the power of ten are both exact as doubles, so their quotient is correctly rounded.
SHADOWPAIR_WIDE_LOOPS bool readNumbers(const quint64* __restrict last, const quint64* __restrict earlier,
                                       const quint64* __restrict heads, double* __restrict numbers, std::size_t size,
                                       char mark) {
    quint64 others = 0;
    for (std::size_t i = 0; i < size; ++i) {
        const quint64 minus = 1 + unlessZero((heads[i] & 0xFF) ^ '-');
        const quint64 length = (heads[i] >> 8) - minus;
        const quint64 overflows = 0 - ((8 - length) >> 63);
        const quint64 own = lastBytes(length) | overflows;
        const quint64 marked = bytesThatAre(last[i], mark) & own;
        const quint64 hasMark = unlessZero(marked) & 1;
        const quint64 upToMark = (marked << 1) - hasMark;
        const quint64 digitCount = length - hasMark;
        const quint64 digits = (((last[i] & ~upToMark) | (earlier[i] & upToMark)) ^ (inEachByte * '0')) &
                               (own << 8 | (own & (hasMark - 1)) | overflows);
        const quint64 faults = ((digits | (digits + inEachByte * (0x80 - 10))) & highBits) | (digitCount - 1) >> 3;
        const auto number = std::bit_cast<quint64>(wholeNumberOf(digits) / scaleOf(marked)) | minus << 63;
        numbers[i] = chosen(unlessZero(faults), unknown, std::bit_cast<double>(number));
        others |= faults;
    }
    return others == 0;
}

} // namespace

bool NumberBatch::read(std::size_t size, char mark) {
    return readNumbers(m_lastBytes.data(), m_earlierBytes.data(), m_heads.data(), m_numbers.data(), size, mark);
}

} // namespace shadowpair::historian
