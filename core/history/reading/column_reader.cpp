#include "core/history/reading/column_reader.h"

#include "core/controller/revisions.h"
#include "core/history/prefetch.h"

#include <cstring>
#include <utility>

namespace shadowpair::history {
namespace {

/// Returns the last good sample up to this interval, or else the first one after it.
double goodSampleNear(const Series& samples, int interval) {
    int row = interval;
    while (row > 0 && std::isnan(samples[row]))
        --row;
    while (row + 1 < samples.size() && std::isnan(samples[row]))
        ++row;
    return samples[row];
}

} // namespace

ColumnReader::ColumnReader(const Scenario& scenario, const std::function<bool(const Signal&)>& wanted)
    : m_scenario(scenario), m_controller(scenario.model), m_revisions(scenario.history->find({Field::Revision})) {
    m_record.mvValues = m_record.mvTargets = m_record.mvStatuses = std::vector(m_controller.mvs.size(), unknown);
    m_record.cvTargets = m_record.cvStatuses = std::vector(m_controller.cvs.size(), unknown);
    const History& history = *scenario.history;
    m_rawSamples.reserve(history.channels.size());
    for (const Channel& channel : history.channels) {
        const Signal& signal = channel.signal;
        if (signal.field == Field::Measurement || signal.field == Field::Revision || !wanted(signal))
            continue;
        m_feeds.push_back({&channel, destinationOf(signal)});
        if (signal.field == Field::Value && signal.variable.kind == Kind::Mv)
            m_valuedMvs.push_back(signal.variable.index);
        if (signal.field == Field::Target && signal.variable.kind == Kind::Cv &&
            (m_controller.cvs[signal.variable.index].ramp || m_revisions != nullptr))
            m_ramps.push_back(signal.variable.index);
        // The recorded source reads each status for itself.
        if (const Signal service{Field::InService, signal.variable};
            signal.field == Field::Status && scenario.source != Source::Recorded && history.find(service) == nullptr &&
            servesInAnyRevision(m_controller, signal.variable))
            m_servedByStatus.push_back(signal.variable);
    }
}

double* ColumnReader::destinationOf(const Signal& signal) {
    const int i = signal.variable.index;
    const bool isMv = signal.variable.kind == Kind::Mv;
    switch (signal.field) {
    case Field::Value: return isMv ? &m_controller.mvs[i].value : &m_controller.ffs[i].value;
    case Field::Prediction: return &m_controller.cvs[i].prediction;
    case Field::Target: return &(isMv ? m_record.mvTargets : m_record.cvTargets)[i];
    case Field::Status: return &(isMv ? m_record.mvStatuses : m_record.cvStatuses)[i];
    case Field::Low: return isMv ? &m_controller.mvs[i].low : &m_controller.cvs[i].low;
    case Field::High: return isMv ? &m_controller.mvs[i].high : &m_controller.cvs[i].high;
    case Field::Cost: return isMv ? &m_controller.mvs[i].cost : &m_controller.cvs[i].cost;
    default: return &m_rawSamples.emplace_back(1);
    }
}

Changed ColumnReader::applyService(VariableRef variable, bool inService) {
    const int i = variable.index;
    bool& flag = variable.kind == Kind::Mv ? m_controller.mvs[i].inService : m_controller.cvs[i].inService;
    inService = inService && !m_controller.site(variable).absent;
    if (std::exchange(flag, inService) == inService)
        return Changed::Values;
    return variable.kind == Kind::Cv && m_controller.cvs[i].cost != 0 ? Changed::Anything : Changed::Bounds;
}

/// A bad sample leaves a flag on, and any other setting as it was. It is an obstacle unless nothing needs it.
Changed ColumnReader::applySetting(const Signal& signal, double sample) {
    switch (signal.field) {
    case Field::Low:
    case Field::High: return Changed::Bounds;
    case Field::Cost: return Changed::Anything;
    case Field::InService: return applyService(signal.variable, sample != 0);
    case Field::ControllerOn: m_controller.on = sample != 0; return Changed::Bounds;
    default: break;
    }
    if (signal.isGain()) {
        const Controller& onFile = onFileIn(m_scenario.model, m_controller.revision);
        m_gainFactors[signal] = std::isnan(sample) ? sampleOfSetting(onFile, signal) : sample;
        const auto factor = [&](Field field) {
            const Signal key{field, signal.variable, signal.mv};
            return m_gainFactors.try_emplace(key, sampleOfSetting(onFile, key)).first->second;
        };
        m_controller.gains(signal.variable.index, signal.mv) = factor(Field::Gain) * factor(Field::GainMultiplier);
        return Changed::Anything;
    }
    if (std::isnan(sample) && fieldType(signal.field) != FieldType::Flag)
        return Changed::Bounds;
    // An optimiser may move a target in every interval, which must not cost the solver all that it knows.
    const bool movesTarget = signal.field == Field::ExternalTarget && std::isfinite(sample) &&
                             m_controller.site(signal.variable).externalTarget;
    applyChange(m_controller, changeToSample(signal, sample));
    return movesTarget ? Changed::Bounds : Changed::Anything;
}

/// Starts afresh from the revision in force, if that is another one, and returns whether it is.
bool ColumnReader::followRevision(int interval) {
    if (m_revisions == nullptr)
        return false;
    const Series::Stretch stretch = m_revisions->samples.stretchAt(interval);
    m_nextRefresh = stretch.constant ? stretch.end : interval + 1;
    const int revision = std::min(static_cast<int>(*stretch.samples), revisionCount(m_scenario.model) - 1);
    if (revision == m_controller.revision)
        return false;
    // A copy into vectors of the same size leaves the feeds' destinations where they are, which a move would not.
    const Controller revised = revisionOf(m_scenario.model, revision);
    m_controller = revised;
    m_gainFactors.clear();
    return true;
}

/// Finds the stretch of each feed whose last one doesn't reach this interval.
Changed ColumnReader::refresh(int interval) {
    m_nextRefresh = m_scenario.history->size();
    const bool isFirst = followRevision(interval) || m_interval == -2;
    Changed changed = isFirst ? Changed::Anything : Changed::Values;
    m_streams.clear();
    m_steadyBad = false;
    for (Feed& feed : m_feeds) {
        const Signal& signal = feed.channel->signal;
        if (isFirst || interval < feed.first || interval >= feed.end) {
            const Series::Stretch stretch = feed.channel->samples.stretchAt(interval);
            const bool isSetting = signal.field > Field::Status;
            feed.streams = !isSetting && !stretch.constant;
            feed.end = !isSetting || stretch.constant ? stretch.end : interval + 1;
            feed.origin = stretch.samples;
            feed.first = interval;
            // The LP needs no price, so a bad one must not cost an interval its answer.
            const double sample =
                signal.field == Field::Price ? goodSampleNear(feed.channel->samples, interval) : *stretch.samples;
            const bool differs = isFirst || !sameSample(*feed.destination, sample);
            *feed.destination = sample;
            if (isSetting && differs)
                changed = std::max(changed, applySetting(signal, sample));
        }
        if (feed.streams)
            m_streams.push_back({feed.origin + (interval - feed.first), feed.destination});
        else
            m_steadyBad |= std::isnan(*feed.destination);
        m_nextRefresh = std::min(m_nextRefresh, feed.end);
    }
    return changed;
}

Changed ColumnReader::seek(int interval) {
    const bool jumps = interval != m_interval + 1;
    Changed changed = jumps || interval >= m_nextRefresh ? refresh(interval) : Changed::Values;
    m_interval = interval;
    if (jumps || interval >= m_staged.end)
        stage(interval, jumps ? 1 : std::min(Stream::mostStaged, m_nextRefresh - interval));
    bool bad = false;
    for (const Stream& stream : m_streams) {
        const double sample = stream.staged[interval - m_staged.first];
        *stream.destination = sample;
        bad |= std::isnan(sample);
    }
    m_streamedBad = bad;
    for (const int mv : m_valuedMvs)
        m_record.mvValues[mv] = m_controller.mvs[mv].value;
    for (const int cv : m_ramps)
        if (m_controller.cvs[cv].hasLevelLimits()) // The recorded target is then a level, where the LP has a slope.
            m_record.cvTargets[cv] = 0;
    for (const VariableRef ref : m_servedByStatus)
        changed = std::max(changed, applyService(ref, !saysOutOfService(m_record.status(ref))));
    return changed;
}

/// Reading from a hundred far places by turns is slow, so each column gives several samples at once.
void ColumnReader::stage(int first, int length) {
    m_staged = {first, first + length};
    for (Stream& stream : m_streams) {
        if (length == Stream::mostStaged) // A fixed length is copied without a call.
            std::memcpy(stream.staged.data(), stream.next, sizeof stream.staged);
        else
            std::copy_n(stream.next, length, stream.staged.begin());
        stream.next += length;
        if (first + length + Stream::mostStaged <= m_nextRefresh && length > 1)
            prefetch({stream.next, Stream::mostStaged});
    }
}

} // namespace shadowpair::history
