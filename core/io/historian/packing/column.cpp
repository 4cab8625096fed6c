#include "core/io/historian/packing/column.h"

#include "core/controller/matrix.h"
#include "core/history/tag_set.h"
#include "core/io/historian/packing/codings.h"

#include <QtEndian>

namespace shadowpair::historian {
namespace {

constexpr std::size_t numbersInBlock = 128;
/// A code has at most 54 bits, so its zigzag difference has 56. With the bits before it in its first byte, that fits a
/// word.
constexpr unsigned widestDifference = 56;

using Numbers = std::vector<std::uint64_t>;

std::uint64_t zigzag(std::uint64_t difference) {
    return (difference << 1U) ^ (0 - (difference >> 63U));
}

void putList(const Numbers& numbers, std::string& bytes) {
    const auto differenceAt = [&](std::size_t i) { return zigzag(numbers[i] - (i > 0 ? numbers[i - 1] : 0)); };
    for (std::size_t first = 0; first < numbers.size(); first += numbersInBlock) {
        const std::size_t end = std::min(first + numbersInBlock, numbers.size());
        std::uint64_t anyBits = 0;
        for (std::size_t i = first; i < end; ++i)
            anyBits |= differenceAt(i);
        const auto width = static_cast<unsigned>(std::bit_width(anyBits));
        bytes += static_cast<char>(width);
        std::uint64_t pending = 0;
        unsigned pendingBits = 0;
        for (std::size_t i = first; i < end; ++i) {
            pending |= differenceAt(i) << pendingBits;
            for (pendingBits += width; pendingBits >= 8; pendingBits -= 8, pending >>= 8U)
                bytes += static_cast<char>(pending);
        }
        if (pendingBits > 0)
            bytes += static_cast<char>(pending);
    }
}

/// Returns the coding that takes the fewest bits for some of the samples.
int shortestCoding(std::span<const double> samples) {
    constexpr std::size_t probes = 100;
    constexpr std::int64_t bitsWithoutCode = 80;
    std::array<std::int64_t, floatCoding + 1> bits{};
    for (int coding = 0; coding <= floatCoding; ++coding) {
        std::uint64_t last = 0;
        for (std::size_t i = 0; i < samples.size(); i += samples.size() / probes + 1) {
            const std::optional<std::uint64_t> code = codeOfSample(samples[i], coding);
            bits[coding] += code ? static_cast<std::int64_t>(std::bit_width(zigzag(*code - last))) : bitsWithoutCode;
            last = code.value_or(last);
        }
    }
    return static_cast<int>(std::ranges::min_element(bits) - bits.begin());
}

void requireOfColumn(bool sound) {
    if (!sound)
        throw InputError("The stored samples are damaged.");
}

class ColumnBytes {
public:
    explicit ColumnBytes(std::string_view bytes) : m_rest(bytes) {}

    /// Fills `items` with what `convert` makes of each number of the next list.
    template <typename Item, typename Convert>
    void takeList(std::vector<Item>& items, std::size_t length, Convert convert) {
        requireOfColumn(length / numbersInBlock <= m_rest.size());
        items.resize(length);
        std::uint64_t number = 0;
        for (std::size_t first = 0; first < length; first += numbersInBlock) {
            const std::size_t numbers = std::min(numbersInBlock, length - first);
            const unsigned width = static_cast<unsigned char>(*take(1));
            requireOfColumn(width <= widestDifference);
            const char* const block = take((numbers * width + 7) / 8);
            const std::uint64_t mask = (std::uint64_t{1} << width) - 1;
            Item* const filled = items.data() + first;
            for (std::size_t i = 0, bit = 0; i < numbers; ++i, bit += width) {
                const std::uint64_t difference = (qFromLittleEndian<quint64>(block + bit / 8) >> (bit % 8)) & mask;
                number += (difference >> 1U) ^ (0 - (difference & 1U));
                filled[i] = convert(number);
            }
        }
    }

    /// Returns a list of numbers that must be below `end`.
    std::vector<int> takeIndices(int length, int end) {
        std::vector<int> indices;
        takeList(indices, length, [&](std::uint64_t index) {
            requireOfColumn(index < static_cast<std::uint64_t>(end));
            return static_cast<int>(index);
        });
        return indices;
    }

    double takeSample() { return std::bit_cast<double>(qFromLittleEndian<quint64>(take(sizeof(double)))); }

private:
    const char* take(std::size_t length) {
        requireOfColumn(length + bytesAfterColumns <= m_rest.size());
        const char* const taken = m_rest.data();
        m_rest.remove_prefix(length);
        return taken;
    }

    std::string_view m_rest;
};

} // namespace

std::string packColumn(const Series& series) {
    Numbers starts;
    std::vector<double> samples;
    series.forEachRun([&](Period rows, double sample) {
        if (samples.empty() || !sameSample(samples.back(), sample)) {
            starts.push_back(rows.first);
            samples.push_back(sample);
        }
    });
    if (2 * count(samples) > series.size()) {
        samples = series.samples();
        starts.clear();
    }
    const int coding = shortestCoding(samples);
    Numbers codes;
    Numbers uncoded;
    for (const double sample : samples) {
        const std::optional<std::uint64_t> code = codeOfSample(sample, coding);
        if (!code)
            uncoded.push_back(codes.size());
        codes.push_back(code.value_or(codes.empty() ? 0 : codes.back()));
    }
    std::string bytes;
    putList(
        {static_cast<std::uint64_t>(coding), static_cast<std::uint64_t>(series.size()), samples.size(), uncoded.size()},
        bytes);
    putList(starts, bytes);
    putList(codes, bytes);
    putList(uncoded, bytes);
    for (const std::uint64_t place : uncoded)
        for (unsigned shift = 0; shift < 64; shift += 8)
            bytes += static_cast<char>(std::bit_cast<std::uint64_t>(samples[place]) >> shift);
    return bytes;
}

Series unpackColumn(std::string_view bytes, std::span<const double> texts) {
    ColumnBytes reader(bytes);
    const std::vector<int> head = reader.takeIndices(4, mostIntervals + 1);
    const int coding = head[0];
    const int rows = head[1];
    const int sampleCount = head[2];
    requireOfColumn(coding <= floatCoding && sampleCount <= rows && (sampleCount > 0 || rows == 0));
    const std::vector<int> starts = reader.takeIndices(sampleCount < rows ? sampleCount : 0, rows);
    requireOfColumn(starts.empty() ||
                    (starts.front() == 0 && std::ranges::adjacent_find(starts, std::greater_equal()) == starts.end()));
    std::vector<double> samples;
    if (coding == floatCoding)
        reader.takeList(samples, sampleCount, [](std::uint64_t code) {
            const double sample = sampleOfCode(code, floatCoding);
            requireOfColumn(!std::isnan(sample));
            return sample;
        });
    else
        reader.takeList(samples, sampleCount, [scale = decimalScales[coding]](std::uint64_t code) {
            return static_cast<double>(static_cast<std::int64_t>(code)) / scale;
        });
    for (const int place : reader.takeIndices(head[3], sampleCount)) {
        const double sample = reader.takeSample();
        requireOfColumn(!std::isnan(sample) || textIndex(sample) < texts.size());
        samples[place] = std::isnan(sample) ? texts[textIndex(sample)] : sample;
    }
    Series series;
    series.append(rows, starts, samples);
    return series;
}

} // namespace shadowpair::historian
