// Before zlib and base64: a byte for the coding, then for each run of equal samples a varint of twice its length, and
// the zigzag varint of its code less the last code. For a sample with no code the first is one more, and the
// sample's eight bytes follow, lowest first.

#include "core/io/study/study_file/packed_series.h"

#include "core/history/tag_set.h"

#include <QByteArray>

#include <array>
#include <cfloat>

namespace shadowpair {
namespace {

/// Codings below this one are whole numbers of so many decimal places. This one is a float's bits.
constexpr int floatCoding = 16;
constexpr std::array<double, floatCoding> decimalScales{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                        1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

struct SampleRun {
    double sample = 0;
    int rows = 0;
};

double sampleOfCode(std::uint64_t code, int coding) {
    if (coding == floatCoding)
        return std::bit_cast<float>(static_cast<std::uint32_t>(code));
    return static_cast<double>(static_cast<std::int64_t>(code)) / decimalScales[coding];
}

std::optional<std::uint64_t> codeOfSample(double sample, int coding) {
    const bool single = coding == floatCoding;
    const double scaled = single ? sample : sample * decimalScales[coding];
    if (std::isnan(scaled) || std::abs(scaled) > (single ? FLT_MAX : 0x1p53))
        return std::nullopt;
    const std::uint64_t code = single ? std::bit_cast<std::uint32_t>(static_cast<float>(sample))
                                      : static_cast<std::uint64_t>(std::llround(scaled));
    return sameSample(sampleOfCode(code, coding), sample) ? std::optional(code) : std::nullopt;
}

void putVarint(std::string& bytes, std::uint64_t number) {
    for (; number >= 0x80; number >>= 7U)
        bytes += static_cast<char>(number | 0x80U);
    bytes += static_cast<char>(number);
}

std::string encodeRuns(std::span<const SampleRun> runs, int coding, std::size_t stride) {
    std::string bytes(1, static_cast<char>(coding));
    std::uint64_t last = 0;
    for (std::size_t i = 0; i < runs.size(); i += stride) {
        const auto code = codeOfSample(runs[i].sample, coding);
        putVarint(bytes, 2 * static_cast<std::uint64_t>(runs[i].rows) + (code ? 0 : 1));
        if (code) {
            const std::uint64_t step = *code - last;
            putVarint(bytes, (step << 1U) ^ (0 - (step >> 63U)));
            last = *code;
        } else {
            for (unsigned shift = 0; shift < 64; shift += 8)
                bytes += static_cast<char>(std::bit_cast<std::uint64_t>(runs[i].sample) >> shift);
        }
    }
    return bytes;
}

[[noreturn]] void refuseDamagedSeries() {
    throw InputError("The embedded history is damaged.");
}

struct PackedBytes {
    std::string_view rest;

    std::uint64_t byte() {
        if (rest.empty())
            refuseDamagedSeries();
        const auto first = static_cast<unsigned char>(rest.front());
        rest.remove_prefix(1);
        return first;
    }
    std::uint64_t varint() {
        std::uint64_t number = 0;
        for (unsigned shift = 0; shift < 64; shift += 7) {
            const std::uint64_t next = byte();
            number |= (next & 0x7FU) << shift;
            if (next < 0x80)
                return number;
        }
        refuseDamagedSeries();
    }
    double rawSample() {
        std::uint64_t bits = 0;
        for (unsigned shift = 0; shift < 64; shift += 8)
            bits |= byte() << shift;
        return std::bit_cast<double>(bits);
    }
};

} // namespace

std::string packSeries(const Series& series) {
    std::vector<SampleRun> runs;
    series.forEachRun([&](Period rows, double sample) {
        if (runs.empty() || !sameSample(runs.back().sample, sample))
            runs.push_back({sample});
        runs.back().rows += rows.length();
    });
    constexpr std::size_t probes = 200;
    std::array<std::size_t, floatCoding + 1> sizes{};
    for (int coding = 0; coding <= floatCoding; ++coding)
        sizes[coding] = encodeRuns(runs, coding, runs.size() / probes + 1).size();
    const auto best = static_cast<int>(std::ranges::min_element(sizes) - sizes.begin());
    return qCompress(QByteArray::fromStdString(encodeRuns(runs, best, 1)), 1).toBase64().toStdString();
}

Series unpackSeries(std::string_view text) {
    const QByteArray bytes =
        qUncompress(QByteArray::fromBase64(QByteArray::fromRawData(text.data(), std::ssize(text))));
    PackedBytes reader{{bytes.constData(), static_cast<std::size_t>(bytes.size())}};
    const auto coding = static_cast<int>(reader.byte());
    if (coding > floatCoding)
        refuseDamagedSeries();
    SeriesBuilder builder;
    std::uint64_t code = 0;
    while (!reader.rest.empty()) {
        const std::uint64_t head = reader.varint();
        if (head / 2 > static_cast<std::uint64_t>(std::numeric_limits<int>::max() - builder.size()))
            refuseDamagedSeries();
        const bool coded = head % 2 == 0;
        const std::uint64_t step = coded ? reader.varint() : 0;
        code += (step >> 1U) ^ (0 - (step & 1U));
        builder.add(coded ? sampleOfCode(code, coding) : reader.rawSample(), static_cast<int>(head / 2));
    }
    return builder.finish();
}

} // namespace shadowpair
