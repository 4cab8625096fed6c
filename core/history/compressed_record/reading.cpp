#include "core/history/compressed_record.h"

#include "core/controller/limits.h"
#include "core/history/events.h"
#include "core/history/reconciliation/options.h"
#include "core/history/reconciliation/statistics.h"

namespace shadowpair {

using namespace history;

namespace {

/// The intervals before and after an edit whose targets are compared. They leave time for a tag that is read late.
constexpr int beforeEdit = 3;
constexpr int afterEdit = 2;

void sampleInterval(int row, const IntervalReader& reader, std::span<VariableReading> readings,
                    const Scenario& scenario, RecordSample& sample) {
    const Controller& now = reader.controller();
    const bool spans = sample.spansEdit[row];
    const int from = sample.intervals[row] - (spans ? beforeEdit : 0);
    const int to = sample.intervals[row] + (spans ? afterEdit : 0);
    for (int column = 0; column < count(sample.variables); ++column) {
        const VariableRef ref = sample.variables[column];
        if (!now.serves(ref) || saysOutOfService(reader.record().status(ref)))
            continue;
        TagReading& targetTag = readings[column].target;
        TagReading& originTag = spans ? targetTag : readings[column].origin;
        const Transform& transform = now.site(ref).transform;
        // A ramp with level limits is balanced, so its slope's target is 0, and no tag has its slope's origin.
        const bool isLevel = ref.kind == Kind::Cv && now.cvs[ref.index].hasLevelLimits();
        const double origin = sample.origins(row, column) = isLevel ? (spans ? 0 : unknown) : originTag.at(from);
        const double target = sample.targets(row, column) = isLevel ? 0 : targetTag.at(to);
        sample.lows(row, column) = clampedLimit(now, ref, Side::Low).value;
        sample.highs(row, column) = clampedLimit(now, ref, Side::High).value;
        sample.moves(row, column) = transform.linear(target) - transform.linear(origin);
        sample.carried(row, column) = 0;
        const double slope = isLevel ? 0 : std::abs(transform.slope(target));
        const auto errorOf = [](const TagReading& tag) {
            return tag.precision().rounding + tag.precision().compression;
        };
        sample.skew(row, column) = slope * std::hypot(originTag.changeAround(from), targetTag.changeAround(to));
        sample.noise(row, column) = std::hypot(slope * errorOf(targetTag), slope * errorOf(originTag),
                                               scenario.reconciliation->timingShare * sample.skew(row, column));
    }
    const int mvCount = count(now.mvs);
    for (int column = mvCount; column < count(sample.variables); ++column) {
        double noise = std::pow(sample.noise(row, column), 2);
        double skew = std::pow(sample.skew(row, column), 2);
        for (int mv = 0; mv < mvCount; ++mv)
            if (const double gain = now.gains(column - mvCount, mv);
                gain != 0 && !std::isnan(sample.carried(row, mv))) {
                sample.carried(row, column) += gain * sample.moves(row, mv);
                noise += std::pow(gain * sample.noise(row, mv), 2);
                skew += std::pow(gain * sample.skew(row, mv), 2);
            }
        sample.noise(row, column) = std::sqrt(noise);
        sample.skew(row, column) = std::sqrt(skew);
    }
}

/// Each row is an interval, and whether the row spans it.
RecordSample sampleRows(const Scenario& scenario, const std::set<std::pair<int, bool>>& rows, Progress& progress) {
    RecordSample sample{.variables = scenario.model.mvsAndCvs()};
    for (const auto& [interval, spans] : rows) {
        sample.intervals.push_back(interval);
        sample.spansEdit.push_back(spans);
    }
    sample.targets = sample.origins = sample.lows = sample.highs = sample.moves = sample.carried = sample.noise =
        sample.skew = Matrix(sample.size(), count(sample.variables), unknown);
    for (const VariableReading& reading : readingsOf(scenario))
        sample.nearLimit.push_back(reading.nearLimit);
    constexpr int rowsInTask = 256;
    runInParallel((sample.size() + rowsInTask - 1) / rowsInTask, progress, [&](int, int task) {
        IntervalReader reader(scenario);
        std::vector<VariableReading> readings = readingsOf(scenario);
        for (int row = task * rowsInTask; row < std::min((task + 1) * rowsInTask, sample.size()); ++row) {
            reader.seek(sample.intervals[row]);
            if (!reader.controllerOff())
                sampleInterval(row, reader, readings, scenario, sample);
        }
    });
    return sample;
}

/// Across a gap, a disturbance may have gone anywhere.
bool canBeSpanned(int interval, const History& history) {
    return interval >= beforeEdit && interval + afterEdit < history.size() &&
           history.time(interval + afterEdit) - history.time(interval - beforeEdit) <
               (beforeEdit + afterEdit + 1) * history.step;
}

bool hasGapBetween(Time from, Time to, const History& history) {
    const int first = std::max(history.intervalAt(from), 0);
    const int last = std::min(history.intervalAt(to - 1) + 1, history.size() - 1);
    return history.time(last) - history.time(first) > (last - first) * history.step + history.step / 2;
}

/// Returns the intervals of edits around which the same variables are in service, with the same gains.
std::vector<int> editsToSpan(const History& history) {
    const std::vector<Event> edits = findEdits(history);
    std::set<int> intervals;
    for (const Event& edit : edits)
        if (canBeSpanned(edit.interval, history))
            intervals.insert(edit.interval);
    for (const Event& edit : edits)
        if (edit.kind == EventKind::Service || edit.signal.isGain())
            intervals.erase(intervals.lower_bound(edit.interval - afterEdit - 1),
                            intervals.upper_bound(edit.interval + beforeEdit));
    return someOf(std::vector(intervals.begin(), intervals.end()), options.mostFitIntervals);
}

} // namespace

TagReading::TagReading(const Channel* channel, const History& history, const Reconciliation& found)
    : m_channel(channel), m_history(&history) {
    if (channel == nullptr) {
        m_stretch = {&unknown, history.size()};
        return;
    }
    if (const auto known = found.precisions.find(channel->signal); known != found.precisions.end())
        m_precision = known->second;
    m_interpolates = found.joinsSamplesOf(*channel);
}

double TagReading::interpolated(int interval) {
    const double last = carried(interval);
    const Time time = m_history->time(interval);
    if (std::isnan(last))
        return last;
    if (time < m_times[0] || time >= m_times[1]) {
        const std::vector<Time>& times = *m_channel->storedTimes;
        const auto isEmpty = [&](int row) { return sameSample(m_channel->stored[row], emptySample); };
        int after = static_cast<int>(std::ranges::upper_bound(times, time) - times.begin());
        int before = after - 1;
        while (before > 0 && isEmpty(before))
            --before;
        while (after < count(times) && isEmpty(after))
            ++after;
        const bool ends = after == count(times);
        m_times = {times[before], ends ? m_history->times->back() + 1 : times[after]};
        m_samples = {last,
                     ends || std::isnan(m_channel->stored[after]) || hasGapBetween(m_times[0], m_times[1], *m_history)
                         ? last
                         : m_channel->stored[after]};
    }
    return std::lerp(m_samples[0], m_samples[1],
                     static_cast<double>(time - m_times[0]) / static_cast<double>(m_times[1] - m_times[0]));
}

double TagReading::changeAround(int interval) {
    const double before = at(std::max(interval - 1, 0));
    const double now = at(interval);
    const double after = at(std::min(interval + 1, m_history->size() - 1));
    return std::fmax(std::fmax(std::abs(now - before), std::abs(after - now)), 0);
}

std::vector<VariableReading> readingsOf(const Scenario& scenario) {
    const History& history = *scenario.history;
    std::vector<VariableReading> readings;
    for (const VariableRef ref : scenario.model.mvsAndCvs()) {
        const Channel* origin = history.find({ref.kind == Kind::Mv ? Field::Value : Field::Prediction, ref});
        if (const Channel* measured = history.find({Field::Measurement, ref});
            measured != nullptr && origin != nullptr && measured->tag == origin->tag)
            origin = nullptr; // A measurement only stands in for the prediction.
        VariableReading& reading = readings.emplace_back();
        reading.target = {history.find({Field::Target, ref}), history, *scenario.reconciliation};
        reading.origin = {origin, history, *scenario.reconciliation};
        const Precision& precision = reading.target.precision();
        reading.nearLimit = options.tolerance * precision.total();
        reading.nearOrigin = reading.nearLimit + options.tolerance * reading.origin.precision().total();
    }
    return readings;
}

int intervalsReadAsBefore(const Scenario& scenario, int unchanged) {
    const History& history = *scenario.history;
    const Time end = history.time(unchanged - 1);
    for (const Channel& channel : history.channels) {
        if (!scenario.reconciliation->joinsSamplesOf(channel) ||
            !scenario.reconciliation->precisions.contains(channel.signal))
            continue;
        const std::vector<Time>& times = *channel.storedTimes;
        int last = static_cast<int>(std::ranges::upper_bound(times, end) - times.begin()) - 1;
        if (last + 1 == count(times))
            continue;
        while (last > 0 && sameSample(channel.stored[last], emptySample))
            --last;
        unchanged = std::min(unchanged, last < 0 ? 0 : std::max(0, history.intervalAt(times[last])));
    }
    return unchanged;
}

RecordSample sampleRecord(const Scenario& scenario, std::span<const int> intervals, Progress& progress) {
    std::set<std::pair<int, bool>> rows;
    for (const int interval : intervals)
        rows.emplace_hint(rows.end(), interval, false);
    return sampleRows(scenario, rows, progress);
}

RecordSample sampleForGains(const Scenario& scenario, Progress& progress) {
    const History& history = *scenario.history;
    std::set<std::pair<int, bool>> rows;
    for (const int interval : spreadOver(history.whole(), options.mostResidualIntervals))
        rows.emplace(interval, false);
    for (const int edit : editsToSpan(history))
        rows.insert({{edit, true}, {edit, false}, {edit + 1, false}, {edit + 2, false}});
    RecordSample sample = sampleRows(scenario, rows, progress);

    // Over an edit, a disturbance also drifts as far as it does over any other few intervals.
    rows.clear();
    for (const int interval : intervalsForFit(scenario))
        if (canBeSpanned(interval, history))
            rows.emplace(interval, true);
    const RecordSample usual = sampleRows(scenario, rows, progress);
    for (int column = sample.mvCount(); column < count(sample.variables); ++column) {
        const double drift = quantileOver(usual.size(), options.driftQuantile,
                                          [&](int row) { return std::abs(usual.residual(row, column)); });
        for (int row = 0; row < sample.size(); ++row)
            if (sample.spansEdit[row])
                sample.noise(row, column) = std::max(sample.noise(row, column), drift);
    }
    return sample;
}

} // namespace shadowpair
