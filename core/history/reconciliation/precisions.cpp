#include "core/history/reconciliation/precisions.h"

#include "core/controller/limits.h"
#include "core/history/binding/digits.h"
#include "core/history/events.h"
#include "core/history/reconciliation/options.h"
#include "core/history/reconciliation/proposals.h"
#include "core/history/reconciliation/statistics.h"

namespace shadowpair::history {
namespace {

/// A sample, and its time in intervals.
struct TimedSample {
    double time;
    double value;
};

double inIntervals(Time time, const History& history) {
    return static_cast<double>(time - history.time(0)) / static_cast<double>(history.step);
}

struct TagFindings {
    const Channel* channel = nullptr;
    Digits digits;
    double rounding = 0;
    /// At each end of a long straight stretch, the distance from the chord of its neighbours. A swinging door closes
    /// when that is a few times its width.
    std::vector<double> bends;
    /// Where such a stretch ends in a jump, the change over both. A deadband opens when that reaches its width.
    std::vector<double> exceptions;
    /// The way covered by three single intervals in a row. Under a deadband, that has an exception in it.
    std::vector<double> travels;
    /// The most that it changes over a straight stretch that fills a quarter of a window. A door draws a target that
    /// sits at a limit as such a line, which drifts by up to the door's width.
    double drift = 0;
    double least = infinity; ///< with `most`, the range of the samples that were looked at
    double most = -infinity;
    double straightTime = 0;
    double movingTime = 0;
    std::optional<double> compression;
};

/// The samples between which the others lie on straight lines, to within a width.
std::vector<TimedSample> cornersOf(std::span<const TimedSample> samples, double width) {
    std::vector<TimedSample> corners{samples.front()};
    double least = -infinity;
    double most = infinity;
    for (int i = 1; i < count(samples); ++i) {
        const auto slope = [&](double offset) {
            return (samples[i].value + offset - corners.back().value) / (samples[i].time - corners.back().time);
        };
        if (slope(0) < least || slope(0) > most) {
            corners.push_back(samples[i - 1]);
            least = -infinity;
            most = infinity;
        }
        least = std::max(least, slope(-width));
        most = std::min(most, slope(width));
    }
    corners.push_back(samples.back());
    return corners;
}

/// `edits` has the times of the history's edits, in order. A target jumps at those, however it was stored.
void addStretches(std::span<const TimedSample> samples, std::span<const double> edits, TagFindings& tag) {
    const std::vector<TimedSample> corners = cornersOf(samples, options.straightWithin * tag.rounding);
    for (const TimedSample corner : corners) {
        tag.least = std::min(tag.least, corner.value);
        tag.most = std::max(tag.most, corner.value);
    }
    for (int i = 1; i < count(corners); ++i) {
        const TimedSample a = corners[i - 1];
        const TimedSample b = corners[i];
        const bool isLong = b.time - a.time > 2.5;
        if (std::abs(b.value - a.value) > tag.rounding) {
            tag.movingTime += b.time - a.time;
            tag.straightTime += isLong ? b.time - a.time : 0;
        }
        if (4 * (b.time - a.time) > corners.back().time - corners.front().time)
            tag.drift = std::max(tag.drift, std::abs(b.value - a.value));
        if (i >= 3 && b.time - corners[i - 3].time < 3.5)
            tag.travels.push_back(std::abs(b.value - a.value) + std::abs(a.value - corners[i - 2].value) +
                                  std::abs(corners[i - 2].value - corners[i - 3].value));
        const auto nextEdit = std::ranges::lower_bound(edits, b.time - 1);
        if (!isLong || i + 1 == count(corners) || (nextEdit != edits.end() && *nextEdit <= b.time + 2))
            continue;
        const TimedSample c = corners[i + 1];
        tag.bends.push_back(std::abs(b.value - std::lerp(a.value, c.value, (b.time - a.time) / (c.time - a.time))));
        if (c.time - b.time < 1.5)
            tag.exceptions.push_back(std::abs(c.value - a.value));
    }
}

/// Looks at a few windows of the samples as the file has them.
void findStretches(TagFindings& tag, std::span<const double> edits, const History& history) {
    constexpr int windowLength = 2048;
    constexpr int mostWindows = 3;
    const Channel& channel = *tag.channel;
    const Series& series = channel.storedTimes ? channel.stored : channel.samples;
    const std::vector<Time>& times = channel.storedTimes ? *channel.storedTimes : *history.times;
    const int windows = std::min(mostWindows, (series.size() + windowLength - 1) / windowLength);
    for (int window = 0; window < windows; ++window) {
        const auto first = static_cast<int>(std::int64_t{series.size()} * window / windows);
        std::vector<TimedSample> samples;
        for (int row = first, end = std::min(first + windowLength, series.size()); row <= end; ++row)
            if (const double sample = row < end ? series[row] : unknown; std::isfinite(sample)) {
                const double time = inIntervals(times[row], history);
                if (samples.empty() || time > samples.back().time)
                    samples.push_back({time, sample});
            } else if (!samples.empty() && (row == end || !sameSample(sample, emptySample))) {
                addStretches(samples, edits, tag);
                samples.clear();
            }
    }
}

/// Nothing if the tag changes too seldom to tell, or shows no compression.
std::optional<double> compressionOf(const TagFindings& tag, const Controller& model) {
    const bool allStraight = tag.straightTime > 0.9 * tag.movingTime;
    if (count(tag.bends) < options.fewestStretches / (allStraight ? 3 : 1))
        return {};
    // A deadband's exceptions are all alike, where an operator's edits are of any size.
    const double exception = quantile(tag.exceptions, 0.2);
    const bool isDeadband = 2 * tag.exceptions.size() >= tag.bends.size() &&
                            !(quantile(tag.travels, 0.05) < 0.7 * exception) &&
                            quantile(tag.exceptions, 0.5) < 2 * exception;
    if (!isDeadband && !(tag.straightTime > options.leastShareStraight * tag.movingTime))
        return {};
    const double width =
        isDeadband ? exception : quantile(tag.bends, count(tag.bends) < options.fewestStretches ? 0.7 : 0.3);
    const VariableRef ref = tag.channel->signal.variable;
    const double span = spanBetween(clampedLimit(model, ref, Side::Low).value,
                                    clampedLimit(model, ref, Side::High).value, tag.digits.largest);
    const double range = std::max(tag.most - tag.least, std::isfinite(span) && span > 0 ? span : tag.digits.largest);
    return width > options.leastBend * tag.rounding && width < options.widestShare * range ? std::optional(width)
                                                                                           : std::nullopt;
}

/// A tag that keeps a few round figures may be exact. It is rounded no more coarsely than the others of its field.
double roundingOf(const TagFindings& tag, std::span<const TagFindings> tags) {
    Digits digits = tag.digits;
    if (digits.telling())
        return digits.rounding();
    std::vector<double> significant;
    std::vector<double> decimals;
    for (const TagFindings& other : tags)
        if (other.digits.telling() && other.channel->signal.field == tag.channel->signal.field) {
            significant.push_back(other.digits.significant);
            decimals.push_back(other.digits.decimals);
        }
    if (significant.empty())
        return 0;
    const auto spread = [](const std::vector<double>& counts) { return quantile(counts, 0.8) - quantile(counts, 0.2); };
    constexpr int plenty = std::numeric_limits<double>::max_digits10;
    const bool byDecimals = spread(decimals) < spread(significant);
    digits.decimals = byDecimals ? std::max(digits.decimals, static_cast<int>(quantile(decimals, 0.5))) : 2 * plenty;
    digits.significant =
        byDecimals ? plenty : std::max(digits.significant, static_cast<int>(quantile(significant, 0.5)));
    return digits.rounding();
}

/// For a CV, the root of the sum of squares of its gains times the MVs' figures, all in engineering units.
double throughGains(const Controller& model, int cv, const std::function<double(VariableRef)>& figureOf) {
    const auto slopeOf = [&](const auto& variable, double at) {
        const double slope = std::abs(variable.site.transform.slope(at));
        return std::isfinite(slope) && slope > 0 ? slope : 1;
    };
    double sum = 0;
    for (int mv = 0; mv < count(model.mvs); ++mv)
        if (const double gain = model.gains(cv, mv); gain != 0)
            sum += std::pow(gain * slopeOf(model.mvs[mv], model.mvs[mv].value) * figureOf({Kind::Mv, mv}), 2);
    return std::sqrt(sum) / slopeOf(model.cvs[cv], model.cvs[cv].prediction);
}

/// A figure that is computed as a sum, such as a target of 0, is no more precise than its terms.
void findRoundings(std::span<TagFindings> tags, const Controller& model) {
    std::map<VariableRef, double> sizes;
    for (int mv = 0; mv < count(model.mvs); ++mv)
        sizes[{Kind::Mv, mv}] = model.mvs[mv].typicalMove.value_or(0);
    for (const TagFindings& tag : tags)
        sizes[tag.channel->signal.variable] = std::max(sizes[tag.channel->signal.variable], tag.digits.largest);
    for (TagFindings& tag : tags) {
        const VariableRef ref = tag.channel->signal.variable;
        const double terms =
            ref.kind == Kind::Cv ? throughGains(model, ref.index, [&](auto mv) { return sizes[mv]; }) : 0;
        constexpr double sizeOfZero = 1e-6; // A tag that is 0 throughout has no size of its own.
        tag.rounding = std::max(roundingOf(tag, tags), options.finestShare * std::max({sizes[ref], terms, sizeOfZero}));
    }
}

/// A tag that tells too little takes the compression of its variable's other tag. Failing that, an MV's error is the
/// largest that would vanish in each CV's, and a CV's is what the MVs' errors would give it.
void shareCompressions(std::span<TagFindings> tags, const Controller& model) {
    std::map<VariableRef, double> widths;
    for (const TagFindings& tag : tags)
        if (tag.compression)
            widths[tag.channel->signal.variable] = *tag.compression;
    if (count(widths) < std::min(options.fewestCompressed, count(model.mvs)))
        return;
    const auto widthOf = [&](VariableRef ref) { return widths.contains(ref) ? widths.at(ref) : 0; };
    const auto passToCvs = [&] {
        for (int cv = 0; cv < count(model.cvs); ++cv)
            if (const double width = throughGains(model, cv, widthOf); width > 0)
                widths.try_emplace({Kind::Cv, cv}, width);
    };
    const auto passToMvs = [&] {
        for (int mv = 0; mv < count(model.mvs); ++mv) {
            double least = infinity;
            for (int cv = 0; cv < count(model.cvs); ++cv)
                if (const double width = widthOf({Kind::Cv, cv}); width > 0)
                    least = std::min(least, width / throughGains(model, cv, [&](VariableRef input) {
                                                return input.index == mv ? 1.0 : 0.0;
                                            }));
            if (std::isfinite(least))
                widths.try_emplace({Kind::Mv, mv}, least);
        }
    };
    passToMvs();
    passToCvs();
    passToMvs();
    for (TagFindings& tag : tags)
        if (const double width = widthOf(tag.channel->signal.variable); !tag.compression)
            tag.compression = std::clamp(tag.drift, width, options.mostWidening * width);
}

/// Returns a quantile of a figure over the sample's rows, for the median CV. It is NaN if no CV has the figure.
double usualOverCvs(const RecordSample& sample, double share, const std::function<double(int, int)>& figureAt) {
    const int mvCount = sample.mvCount();
    return quantileOver(count(sample.variables) - mvCount, 0.5, [&](int cv) {
        return quantileOver(sample.size(), share, [&](int row) { return figureAt(row, mvCount + cv); });
    });
}

/// A slow tag has few stretches, and they may understate its compression. Its CV's usual residual then tells.
void widenByResiduals(const RecordSample& sample, const History& history, Reconciliation& found) {
    for (int column = sample.mvCount(); column < count(sample.variables); ++column) {
        const auto prediction = found.precisions.find({Field::Prediction, sample.variables[column]});
        if (prediction == found.precisions.end() || prediction->second.compression == 0 ||
            history.find(prediction->first)->stepped.has_value()) // The historian has stated its compression.
            continue;
        const double usual = quantileOver(sample.size(), options.usualResidualQuantile, [&](int row) {
            return std::abs(sample.residual(row, column)) / sample.noise(row, column);
        });
        if (usual > 1)
            prediction->second.compression *= std::min(options.mostWidening, 1.5 * usual);
    }
}

/// Tags that are read at different moments disagree wherever they change by much more than their precisions, as just
/// after an edit. Returns how far they do, as a share of those changes.
double timingShareIn(const RecordSample& sample) {
    std::vector<double> shares;
    for (int column = sample.mvCount(); column < count(sample.variables); ++column) {
        double disagreement = 0;
        double change = 0;
        for (int row = 0; row < sample.size(); ++row) {
            const double tolerance = options.tolerance * sample.noise(row, column);
            const double residual = sample.residual(row, column);
            if (sample.spansEdit[row] || std::isnan(residual) || !(sample.skew(row, column) > 2 * tolerance))
                continue;
            disagreement += std::abs(residual) > tolerance ? residual * residual : 0;
            change += std::pow(sample.skew(row, column), 2);
        }
        // A change counts in the intervals on both sides of it, and a late tag disagrees in only one.
        shares.push_back(change > 0 ? std::sqrt(2 * disagreement / change) : 0);
    }
    std::ranges::sort(shares, std::greater());
    const int wrongRows = std::clamp(count(shares) / 8, 1, options.mostWrongRows);
    return count(shares) > wrongRows ? std::min(shares[wrongRows], 1.0) : 0;
}

/// The gains of many CVs may be wrong, as after a revision that is not on file. So a disagreement that corrections of
/// their rows remove altogether is no sign that the tags are read apart.
double timingShareOf(const Scenario& together, Progress& progress) {
    const double share = timingShareIn(sampleForGains(together, progress));
    if (share == 0 || !isOnlyRounded(*together.reconciliation, together.model.mvsAndCvs()))
        return share;
    const Scenario corrected = supposing(together, testRows(together, progress).corrections);
    return timingShareIn(sampleForGains(corrected, progress)) == 0 ? 0 : share;
}

} // namespace

Reconciliation findPrecisions(const Controller& model, const std::shared_ptr<const History>& history,
                              Progress& progress) {
    std::vector<TagFindings> tags;
    for (const Channel& channel : history->channels)
        if (const Signal& signal = channel.signal;
            goesStale(signal.field) && signal.field != Field::Measurement && signal.variable.kind != Kind::Ff)
            tags.push_back({&channel, digitsOf(channel.storedTimes ? channel.stored : channel.samples)});
    findRoundings(tags, model);
    std::vector<double> edits;
    for (const Event& edit : findEdits(*history))
        edits.push_back(inIntervals(history->time(edit.interval), *history));
    runInParallel(count(tags), progress, [&](int, int task) {
        findStretches(tags[task], edits, *history);
        tags[task].compression = compressionOf(tags[task], model);
    });
    shareCompressions(tags, model);
    Reconciliation found;
    for (const TagFindings& tag : tags)
        found.precisions[tag.channel->signal] = {tag.rounding,
                                                 tag.channel->precision.value_or(tag.compression.value_or(0))};

    const auto under = [&](bool interpolates) {
        found.interpolates = interpolates;
        return Scenario{model, history, {}, Source::Reconciled, std::make_shared<Reconciliation>(found)};
    };
    const std::vector<int> intervals = spreadOver(history->whole(), options.mostFitIntervals);
    // A historian that compresses means its stored samples to be joined by lines, and one that reports by exception
    // means them to be carried forward. The residuals tell which.
    const auto usualResidual = [&](bool interpolates) {
        const RecordSample sample = sampleRecord(under(interpolates), intervals, progress);
        return usualOverCvs(sample, 0.9, [&](int row, int column) {
            return std::abs(sample.residual(row, column)) / sample.noise(row, column);
        });
    };
    const bool allStated =
        std::ranges::all_of(tags, [](const TagFindings& tag) { return tag.channel->stepped.has_value(); });
    const bool interpolates =
        history->onGrid &&
        (allStated ? std::ranges::any_of(tags, [](const TagFindings& tag) { return tag.channel->stepped == false; })
                   : !(usualResidual(false) <= usualResidual(true)));
    widenByResiduals(sampleRecord(under(interpolates), intervals, progress), *history, found);

    found.timingShare =
        std::max(timingShareOf(under(interpolates), progress), history->onGrid ? options.leastTimingOnGrid : 0);
    for (auto& [signal, precision] : found.precisions) {
        TagReading tag(history->find(signal), *history, found);
        std::vector<double> changes;
        for (int row = 0; found.timingShare > 0 && row < count(intervals); ++row)
            if (const double change = tag.changeAround(intervals[row]); change > precision.rounding)
                changes.push_back(change);
        if (count(changes) >= options.fewestStretches)
            precision.timing = found.timingShare * quantile(changes, 0.75);
    }
    return found;
}

} // namespace shadowpair::history
