#include "core/history/reconciliation/precisions.h"

#include "core/controller/limits.h"
#include "core/history/binding/digits.h"
#include "core/history/reconciliation/statistics.h"
#include "core/optimizer/tolerances.h"

namespace shadowpair::history {
namespace {

constexpr int windowLength = 500;
constexpr int mostWindows = 8;
constexpr int fewestKnots = 4;
constexpr int knotsToStandAlone = 25;
constexpr double widestCompression = 0.03; // of a variable's span: beyond it, straight stretches are the plant's own

/// What a tag's shape says of how it was compressed.
struct CompressionMarks {
    /// At each end of a straight stretch, the distance from the chord of its neighbours. A swinging door closes when
    /// that reaches its width.
    std::vector<double> bends;
    /// Where a straight or flat stretch ends in a jump, the change over both. A deadband opens when that reaches its
    /// width, so these are all alike.
    std::vector<double> exceptions;
    int straightRows = 0;
    int movingRows = 0;
    int stretches = 0;
};

/// The rows between which the samples are straight, to within a width.
std::vector<int> knotsOf(std::span<const double> samples, double width) {
    std::vector<int> knots{0};
    double least = -infinity;
    double most = infinity;
    for (int row = 1; row < count(samples); ++row) {
        const auto slope = [&](double offset) {
            return (samples[row] + offset - samples[knots.back()]) / (row - knots.back());
        };
        if (slope(0) < least || slope(0) > most) {
            knots.push_back(row - 1);
            least = -infinity;
            most = infinity;
        }
        least = std::max(least, slope(-width));
        most = std::min(most, slope(width));
    }
    knots.push_back(count(samples) - 1);
    return knots;
}

void addMarks(std::span<const double> samples, double rounding, CompressionMarks& marks) {
    constexpr int shortestStretch = 3;
    const std::vector<int> knots = knotsOf(samples, 2.5 * rounding);
    for (int i = 1; i < count(knots); ++i) {
        const int a = knots[i - 1];
        const int b = knots[i];
        const bool flat = std::abs(samples[b] - samples[a]) <= rounding;
        marks.movingRows += flat ? 0 : b - a;
        marks.straightRows += flat || b - a < shortestStretch ? 0 : b - a;
        if (i + 1 == count(knots) || b - a < shortestStretch)
            continue;
        const int c = knots[i + 1];
        ++marks.stretches;
        marks.bends.push_back(
            std::abs(samples[b] - std::lerp(samples[a], samples[c], static_cast<double>(b - a) / (c - a))));
        if (c - b == 1)
            marks.exceptions.push_back(std::abs(samples[c] - samples[a]));
    }
}

CompressionMarks marksOf(TagReading tag, int rows, double rounding) {
    CompressionMarks marks;
    const int windows = std::min(mostWindows, (rows + windowLength - 1) / windowLength);
    for (int window = 0; window < windows; ++window) {
        const auto first = static_cast<int>(static_cast<std::int64_t>(rows) * window / windows);
        std::vector<double> samples;
        for (int row = first, end = std::min(first + windowLength, rows); row <= end; ++row)
            if (const double sample = row < end ? tag.at(row) : unknown; std::isfinite(sample)) {
                samples.push_back(sample);
            } else if (!samples.empty()) {
                addMarks(samples, rounding, marks);
                samples.clear();
            }
    }
    return marks;
}

/// 0 if the tag shows no compression, and nothing if it changes too little to tell.
std::optional<double> widthOf(const CompressionMarks& marks) {
    const bool jumps = count(marks.exceptions) >= fewestKnots && 2 * count(marks.exceptions) >= marks.stretches;
    // Steps between flats that are of any size are an operator's edits.
    const double exception = jumps ? quantile(marks.exceptions, 0.2) : 0;
    if (jumps && quantile(marks.exceptions, 0.5) < 1.6 * exception)
        return exception;
    if (marks.movingRows >= 30 && 10 * marks.straightRows < marks.movingRows)
        return 0;
    if (marks.stretches < fewestKnots || marks.straightRows == 0)
        return std::nullopt;
    return quantile(marks.bends, 0.5);
}

/// The distance between a variable's limits, or else how far its tag ranges.
double spanOf(const Scenario& scenario, const Channel& channel) {
    const std::vector<int> rows = spreadOver(scenario.history->whole(), 32);
    const auto usual = [&](Field field) {
        const Channel* limit = scenario.history->find({field, channel.signal.variable});
        std::vector<double> samples;
        for (int i = 0; limit != nullptr && i < count(rows); ++i)
            samples.push_back(limit->samples[rows[i]]);
        return limit != nullptr ? quantile(samples, 0.5)
                                : sampleOfSetting(scenario.model, {field, channel.signal.variable});
    };
    std::vector<double> samples;
    for (const int row : rows)
        samples.push_back(channel.samples[row]);
    const double ranges = quantile(samples, 1) - quantile(samples, 0);
    const double size = std::max(std::abs(quantile(samples, 0.5)), ranges);
    const double between = spanBetween(usual(Field::Low), usual(Field::High), size);
    return between > 0 && (between <= 100 * size || size == 0) && between < infinity
               ? between
               : (ranges > 0 ? 2 * ranges : (size > 0 ? size : 1));
}

struct Findings {
    const Channel* channel = nullptr;
    Digits digits;
    double span = 1;
    double rounding = 0;
    std::optional<double> width;
    int stretches = 0;
};

/// A tag that keeps a few round figures may be exact. It is rounded no more coarsely than the others are.
void decideRoundings(std::span<Findings> tags) {
    std::vector<double> significant;
    std::vector<double> decimals;
    for (const Findings& tag : tags)
        if (tag.digits.telling()) {
            significant.push_back(tag.digits.significant);
            decimals.push_back(tag.digits.decimals);
        }
    const bool byDecimals =
        quantile(decimals, 0.8) - quantile(decimals, 0.2) < quantile(significant, 0.8) - quantile(significant, 0.2);
    for (Findings& tag : tags) {
        Digits digits = tag.digits;
        if (constexpr int plenty = 20; !digits.telling()) {
            const bool known = !significant.empty();
            digits.decimals =
                known && byDecimals ? std::max(digits.decimals, static_cast<int>(quantile(decimals, 0.5))) : plenty;
            digits.significant = known && !byDecimals
                                     ? std::max(digits.significant, static_cast<int>(quantile(significant, 0.5)))
                                     : plenty;
        }
        tag.rounding = std::max(digits.rounding(), tolerance::singlePrecision * tag.span);
    }
}

} // namespace

std::map<Signal, Precision> findPrecisions(const Scenario& scenario, Progress& progress) {
    const History& history = *scenario.history;
    std::vector<Findings> tags;
    for (const Channel& channel : history.channels)
        if (goesStale(channel.signal.field) && channel.signal.field != Field::Measurement &&
            channel.signal.variable.kind != Kind::Ff)
            tags.push_back({&channel});
    runInParallel(count(tags), progress, [&](int, int task) {
        tags[task].digits = digitsOf(tags[task].channel->samples);
        tags[task].span = spanOf(scenario, *tags[task].channel);
    });
    decideRoundings(tags);
    runInParallel(count(tags), progress, [&](int, int task) {
        Findings& tag = tags[task];
        const CompressionMarks marks =
            marksOf({tag.channel, history, *scenario.reconciliation}, history.size(), tag.rounding);
        tag.width = widthOf(marks);
        tag.stretches = marks.stretches;
        if (tag.width && *tag.width <= 8 * tag.rounding) // rounding makes a smooth curve as straight as this
            tag.width = 0;
    });

    // A site compresses most tags by the same share of their spans, which is the best guess for one that tells little.
    // A tag that is noisier than that keeps nearly every sample, so a few with straight stretches are evidence enough.
    std::vector<double> shares;
    for (const Findings& tag : tags)
        if (tag.width > 0)
            shares.push_back(*tag.width / tag.span);
    const auto telling = std::ranges::count_if(tags, [](const Findings& tag) { return tag.width.has_value(); });
    const double usual = shares.empty() || 4 * std::ssize(shares) < telling ? 0 : quantile(shares, 0.5);
    std::map<Signal, Precision> precisions;
    for (const Findings& tag : tags) {
        double share = tag.width.value_or(0) / tag.span;
        share = tag.stretches >= knotsToStandAlone ? share : std::min(share, 2 * usual);
        share = std::min(tag.width == 0 && tag.stretches == 0 ? 0 : std::max(share, usual), widestCompression);
        const double stated = tag.channel->precision.value_or(unknown);
        precisions[tag.channel->signal] = std::isnan(stated) ? Precision{tag.rounding, share * tag.span}
                                                             : Precision{tolerance::singlePrecision * tag.span, stated};
    }
    return precisions;
}

} // namespace shadowpair::history
