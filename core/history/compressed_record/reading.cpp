#include "core/history/compressed_record.h"

#include "core/controller/limits.h"
#include "core/history/events.h"
#include "core/history/reconciliation/options.h"
#include "core/history/reconciliation/statistics.h"

namespace shadowpair {

using namespace history;

namespace {

void sampleInterval(int row, const IntervalReader& reader, std::span<VariableReading> readings,
                    const Scenario& scenario, Origins origins, RecordSample& sample) {
    const Controller& now = reader.controller();
    const int interval = sample.intervals[row];
    const int last = scenario.history->size() - 1;
    const bool earlier = origins == Origins::EarlierTargets;
    for (int column = 0; column < count(sample.variables); ++column) {
        const VariableRef ref = sample.variables[column];
        if (!now.serves(ref) || saysOutOfService(reader.record().status(ref)))
            continue;
        TagReading& targetTag = readings[column].target;
        TagReading& originTag = earlier ? targetTag : readings[column].origin;
        const Transform& transform = now.site(ref).transform;
        const bool isLevel = ref.kind == Kind::Cv && now.cvs[ref.index].hasLevelLimits();
        const auto slopeOr = [&](double figure) { return isLevel ? 0 : figure; }; // Its ramp is balanced.
        const double origin =
            earlier ? slopeOr(targetTag.at(std::max(interval - 2, 0))) : (isLevel ? unknown : originTag.at(interval));
        const double target = slopeOr(targetTag.at(earlier ? std::min(interval + 1, last) : interval));
        sample.targets(row, column) = target;
        sample.origins(row, column) = origin;
        sample.lows(row, column) = clampedLimit(now, ref, Side::Low).value;
        sample.highs(row, column) = clampedLimit(now, ref, Side::High).value;
        sample.moves(row, column) = transform.linear(target) - transform.linear(origin);
        sample.carried(row, column) = 0;
        const auto errorOf = [&](TagReading& tag) {
            const double share = earlier ? 0 : scenario.reconciliation->timingShare;
            return tag.precision().rounding + tag.precision().compression +
                   (share > 0 ? share * tag.changeAround(interval) : 0);
        };
        sample.noise(row, column) =
            slopeOr(std::abs(transform.slope(target)) * std::hypot(errorOf(targetTag), errorOf(originTag)));
    }
    const int mvCount = count(now.mvs);
    for (int cv = 0; cv < count(now.cvs); ++cv) {
        double variance = std::pow(sample.noise(row, mvCount + cv), 2);
        for (int mv = 0; mv < mvCount; ++mv)
            if (const double gain = now.gains(cv, mv); gain != 0 && !std::isnan(sample.carried(row, mv))) {
                sample.carried(row, mvCount + cv) += gain * sample.moves(row, mv);
                variance += std::pow(gain * sample.noise(row, mv), 2);
            }
        sample.noise(row, mvCount + cv) = std::sqrt(variance);
    }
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
    m_interpolates = found.interpolates && channel->storedTimes;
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
        m_samples = {last, ends || std::isnan(m_channel->stored[after]) ? last : m_channel->stored[after]};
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
        if (!scenario.reconciliation->interpolates || !channel.storedTimes ||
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

bool RecordSample::hasResiduals(int cv) const {
    const int column = columnOf({Kind::Cv, cv});
    return std::ranges::any_of(firstIndices(size()), [&](int row) { return std::isfinite(residual(row, column)); });
}

RecordSample sampleRecord(const Scenario& scenario, std::vector<int> intervals, Progress& progress, Origins origins) {
    RecordSample sample{std::move(intervals), scenario.model.mvsAndCvs()};
    sample.targets = sample.origins = sample.lows = sample.highs = sample.moves = sample.carried = sample.noise =
        Matrix(sample.size(), count(sample.variables), unknown);
    for (const VariableReading& reading : readingsOf(scenario))
        sample.nearLimit.push_back(reading.nearLimit);
    constexpr int rowsInTask = 256;
    runInParallel((sample.size() + rowsInTask - 1) / rowsInTask, progress, [&](int, int task) {
        IntervalReader reader(scenario);
        std::vector<VariableReading> readings = readingsOf(scenario);
        for (int row = task * rowsInTask; row < std::min((task + 1) * rowsInTask, sample.size()); ++row) {
            reader.seek(sample.intervals[row]);
            if (!reader.controllerOff())
                sampleInterval(row, reader, readings, scenario, origins, sample);
        }
    });
    return sample;
}

RecordSample sampleEdits(const Scenario& scenario, Progress& progress) {
    const History& history = *scenario.history;
    std::set<int> edits;
    for (const Event& edit : findEdits(history)) {
        const int first = edit.interval - 2;
        const int last = edit.interval + 1;
        // Across a gap, or the controller's being off, a disturbance may have gone anywhere.
        if (edit.signal.hasVariable() && !edit.signal.isGain() && first >= 0 && last < history.size() &&
            history.time(last) - history.time(first) < 4 * history.step)
            edits.insert(edit.interval);
    }
    const std::vector<int> all(edits.begin(), edits.end());
    RecordSample sample =
        sampleRecord(scenario, someOf(all, options.mostFitIntervals), progress, Origins::EarlierTargets);
    const RecordSample usual = sampleRecord(scenario, intervalsForFit(scenario), progress, Origins::EarlierTargets);
    for (int column = sample.mvCount(); column < count(sample.variables); ++column) {
        std::vector<double> changes;
        for (int row = 0; row < usual.size(); ++row)
            changes.push_back(std::abs(usual.residual(row, column)));
        const double drift = quantile(changes, 0.9);
        for (int row = 0; row < sample.size(); ++row)
            sample.noise(row, column) = std::max(sample.noise(row, column), drift);
    }
    return sample;
}

} // namespace shadowpair
