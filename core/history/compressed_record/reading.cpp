#include "core/history/compressed_record.h"
#include "core/optimizer/tolerances.h"

namespace shadowpair {

TagReading::TagReading(const Channel* channel, const History& history, const Reconciliation& found)
    : m_channel(channel), m_history(&history) {
    if (channel == nullptr) {
        m_stretch = {&unknown, history.size()};
        return;
    }
    if (const auto known = found.precisions.find(channel->signal); known != found.precisions.end())
        m_precision = known->second;
    m_interpolates = found.interpolates && channel->storedTimes;
    m_plain = !m_interpolates && m_precision.delay == 0;
}

void TagReading::seek(int interval) {
    m_stretch = m_channel->samples.stretchAt(interval);
    m_first = interval;
}

double TagReading::interpolated(int interval) {
    const double last = held(interval);
    const Time time = m_history->time(interval);
    if (!m_interpolates || std::isnan(last))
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

double TagReading::corrected(int interval) {
    const double now = interpolated(interval);
    if (m_precision.delay == 0 || std::isnan(now) || interval + 1 == m_history->size() ||
        2 * (m_history->time(interval + 1) - m_history->time(interval)) > 3 * m_history->step)
        return now;
    const double next = interpolated(interval + 1);
    return std::isnan(next) ? now : std::lerp(now, next, m_precision.delay);
}

std::vector<VariableReading> readingsOf(const Scenario& scenario) {
    const History& history = *scenario.history;
    std::vector<VariableReading> readings;
    for (const VariableRef ref : scenario.model.mvsAndCvs()) {
        const Channel* origin = history.find({ref.kind == Kind::Mv ? Field::Value : Field::Prediction, ref});
        if (const Channel* measured = history.find({Field::Measurement, ref});
            measured != nullptr && origin != nullptr && measured->tag == origin->tag)
            origin = nullptr; // a measurement only stands in
        VariableReading& reading = readings.emplace_back();
        reading.target = {history.find({Field::Target, ref}), history, *scenario.reconciliation};
        reading.origin = {origin, history, *scenario.reconciliation};
        const Precision& precision = reading.target.precision();
        reading.nearLimit = tolerance::compressedRecord * precision.total();
        reading.nearOrigin = reading.nearLimit + tolerance::compressedRecord * reading.origin.precision().total();
    }
    return readings;
}

} // namespace shadowpair
