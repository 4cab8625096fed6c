#include "core/history/interval_reader.h"

#include "core/controller/limits.h"
#include "core/history/prefetch.h"
#include "core/history/reconciliation/reconciler.h"
#include "core/history/record/target_reader.h"

#include <cstring>
#include <utility>

namespace shadowpair {

using namespace history;

bool Scenario::sets(VariableRef variable, std::optional<Field> field) const {
    return std::ranges::any_of(
        overrides, [&](const Override& change) { return change.variable == variable && change.field == field; });
}

std::string_view sourceName(const Scenario& scenario) {
    return sourceName(scenario.reconciliation ? Source::Reconciled : scenario.source);
}

IntervalReader::~IntervalReader() = default;

IntervalReader::IntervalReader(const Scenario& scenario) : m_scenario(scenario), m_controller(scenario.model) {
    m_record.mvValues = m_record.mvTargets = m_record.mvStatuses = std::vector(m_controller.mvs.size(), unknown);
    m_record.cvTargets = m_record.cvStatuses = std::vector(m_controller.cvs.size(), unknown);
    applyOverrides();
    for (const Cv& cv : m_controller.cvs)
        m_cvFlags.push_back(cv.inService ? 1 : 0);
    m_logarithms = hasTransforms(m_controller);
    prepareInputs();
    m_rawSamples.reserve(scenario.history->channels.size() + m_corrections.size());
    for (const Channel& channel : scenario.history->channels)
        addFeed(channel);
    for (const Channel& channel : m_corrections)
        addFeed(channel);
}

void IntervalReader::applyOverrides() {
    for (const Ff& ff : m_controller.ffs)
        m_recordedFfs.push_back(ff.value);
    for (const Override& change : m_scenario.overrides) {
        if (change.variable.kind != Kind::Ff || change.field != Field::Value) {
            applyOverride(m_controller, change);
            continue;
        }
        setField(m_controller, change.variable, change.field, change.value);
        if (std::ranges::count(m_overriddenFfs, change.variable.index) == 0)
            m_overriddenFfs.push_back(change.variable.index);
    }
    if (!m_overriddenFfs.empty())
        for (const Cv& cv : m_controller.cvs)
            m_unshiftedPredictions.push_back(cv.prediction);
}

/// Chooses where values and predictions come from, if not from their own columns.
void IntervalReader::prepareInputs() {
    if (m_scenario.reconciliation) {
        m_corrections = gainCorrections(m_scenario);
        if (m_scenario.overrides.empty() && !m_scenario.asRecorded) {
            m_reconciler = std::make_unique<Reconciler>(m_scenario);
            return;
        }
        m_withoutWhatIf = std::make_unique<const Scenario>(
            Scenario{m_scenario.model,
                     m_scenario.asRecorded ? m_scenario.asRecorded : m_scenario.history,
                     {},
                     Source::Reconciled,
                     {},
                     m_scenario.reconciliation});
        m_actual = std::make_unique<IntervalReader>(*m_withoutWhatIf);
        return;
    }
    if (m_scenario.source == Source::Replay)
        m_worked = workedBackOf(*m_scenario.history, m_scenario.model);
    if (!m_worked.cvs.empty())
        m_targets = std::make_unique<TargetReader>(m_scenario);
    std::erase_if(m_worked.cvs, [&](int cv) { return m_scenario.sets({Kind::Cv, cv}, Field::Prediction); });
    std::erase_if(m_worked.mvs, [&](int mv) { return m_scenario.sets({Kind::Mv, mv}, Field::Value); });
}

void IntervalReader::addFeed(const Channel& channel) {
    const Signal& signal = channel.signal;
    const bool reconciled = m_scenario.reconciliation != nullptr;
    const bool overridden = signal.role == Role::SubcontrollerOn
                                ? std::ranges::count(m_scenario.overrides, m_scenario.model.subcontrollers()[signal.mv],
                                                     &Override::subcontroller) > 0
                                : m_scenario.sets(signal.variable, fieldOf(signal.role));
    if ((m_targets || reconciled) && signal.role == Role::Status &&
        !m_scenario.sets(signal.variable, Field::InService) &&
        m_scenario.history->find({Role::InService, signal.variable}) == nullptr &&
        std::get<bool>(getField(m_controller, signal.variable, Field::InService)))
        m_servedByStatus.push_back(signal.variable);
    const bool replaced =
        signal.role == Role::Target ||
        (signal.role == Role::Prediction && std::ranges::binary_search(m_worked.cvs, signal.variable.index));
    if ((m_targets && replaced) || (reconciled && goesStale(signal.role) && signal.variable.kind != Kind::Ff))
        return;
    if (signal.role == Role::Value && signal.variable.kind == Kind::Ff && overridden)
        m_feeds.push_back({&channel, &m_recordedFfs[signal.variable.index]});
    else if (!overridden && signal.role != Role::Measurement)
        m_feeds.push_back({&channel, destinationOf(signal)});
}

double* IntervalReader::destinationOf(const Signal& signal) {
    const int i = signal.variable.index;
    const bool isMv = signal.variable.kind == Kind::Mv;
    switch (signal.role) {
    case Role::Value: return isMv ? &m_controller.mvs[i].value : &m_controller.ffs[i].value;
    case Role::Prediction:
        return m_overriddenFfs.empty() ? &m_controller.cvs[i].prediction : &m_unshiftedPredictions[i];
    case Role::Target: return &(isMv ? m_record.mvTargets : m_record.cvTargets)[i];
    case Role::Status: return &(isMv ? m_record.mvStatuses : m_record.cvStatuses)[i];
    case Role::Low: return isMv ? &m_controller.mvs[i].low : &m_controller.cvs[i].low;
    case Role::High: return isMv ? &m_controller.mvs[i].high : &m_controller.cvs[i].high;
    case Role::Cost: return isMv ? &m_controller.mvs[i].cost : &m_controller.cvs[i].cost;
    case Role::ControllerOn: return &m_on;
    default: return &m_rawSamples.emplace_back(1);
    }
}

void IntervalReader::applyService(VariableRef variable, bool inService) {
    const int i = variable.index;
    bool& flag = variable.kind == Kind::Mv ? m_controller.mvs[i].inService : m_controller.cvs[i].inService;
    if (std::exchange(flag, inService) == inService)
        return;
    m_limitsChanged = true;
    const bool costs = variable.kind == Kind::Cv && m_controller.cvs[i].cost != 0;
    m_change = std::max(m_change, costs ? Changed::Anything : Changed::Bounds);
}

/// A bad sample is an obstacle, unless nothing needs it.
void IntervalReader::applySetting(const Signal& signal, double sample) {
    const int i = signal.variable.index;
    switch (signal.role) {
    case Role::InService:
        if (signal.variable.kind == Kind::Cv)
            m_cvFlags[i] = sample != 0 ? 1 : 0;
        applyService(signal.variable, sample != 0);
        return;
    case Role::Low:
    case Role::High:
    case Role::ControllerOn: m_limitsChanged = true; return;
    case Role::Cost: m_change = Changed::Anything; return;
    case Role::GainMultiplier:
        m_controller.gains(i, signal.mv) = m_scenario.model.gains(i, signal.mv) * (std::isnan(sample) ? 1 : sample);
        m_change = Changed::Anything;
        return;
    case Role::SubcontrollerOn:
        applyOverride(m_controller, {{}, Field::On, sample != 0, m_scenario.model.subcontrollers()[signal.mv]});
        break;
    default:
        if (std::isnan(sample))
            return;
        const Field field = *fieldOf(signal.role);
        const bool wasThere = std::holds_alternative<double>(getField(m_controller, signal.variable, field));
        setField(m_controller, signal.variable, field, settingOfSample(signal.role, sample));
        // An optimiser may move a target in every interval, which must not cost the solver all that it knows.
        if (signal.role == Role::ExternalTarget && wasThere && std::isfinite(sample))
            return;
    }
    m_limitsChanged = true;
    m_change = Changed::Anything;
}

void IntervalReader::refresh(int interval) {
    m_streams.clear();
    m_heldBad = false;
    m_nextRefresh = m_scenario.history->size();
    for (Feed& feed : m_feeds) {
        const Signal& signal = feed.channel->signal;
        if (interval < feed.first || interval >= feed.end) {
            const Series::Stretch stretch = feed.channel->samples.stretchAt(interval);
            const bool plain = signal.role <= Role::Status;
            feed.streams = plain && !stretch.constant;
            feed.end = plain || stretch.constant ? stretch.end : interval + 1;
            feed.origin = stretch.samples;
            feed.first = interval;
            const bool differs = m_interval == -2 || !sameSample(*feed.destination, *stretch.samples);
            *feed.destination = *stretch.samples;
            if (!plain && differs) {
                m_change = std::max(m_change, Changed::Bounds);
                applySetting(signal, *stretch.samples);
            }
        }
        if (feed.streams)
            m_streams.push_back({feed.origin + (interval - feed.first), feed.destination});
        else
            m_heldBad |= std::isnan(*feed.destination);
        m_nextRefresh = std::min(m_nextRefresh, feed.end);
    }
}

void IntervalReader::seek(int interval) {
    const bool jumps = interval != m_interval + 1;
    if (jumps || interval >= m_nextRefresh)
        refresh(interval);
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
    if (m_targets)
        workBack(interval);
    if (m_scenario.reconciliation)
        reconcile(interval);
    if (!m_overriddenFfs.empty())
        shiftPredictions();
    // Values come first among the feeds.
    for (auto feed = m_feeds.begin();
         m_scenario.source == Source::Recorded && feed != m_feeds.end() && feed->channel->signal.role == Role::Value;
         ++feed)
        if (const VariableRef ref = feed->channel->signal.variable; ref.kind == Kind::Mv)
            m_record.mvValues[ref.index] = *feed->destination;
}

/// Reading from a hundred far places by turns is slow, so each column gives several samples at once.
void IntervalReader::stage(int first, int length) {
    m_staged = {first, first + length};
    for (Stream& stream : m_streams) {
        if (length == Stream::mostStaged) // a fixed length is copied without a call
            std::memcpy(stream.staged.data(), stream.next, sizeof stream.staged);
        else
            std::copy_n(stream.next, length, stream.staged.begin());
        stream.next += length;
        if (first + length + Stream::mostStaged <= m_nextRefresh && length > 1)
            prefetch({stream.next, Stream::mostStaged});
    }
}

void IntervalReader::workBack(int interval) {
    m_targets->seek(interval);
    for (const int mv : m_worked.mvs)
        m_controller.mvs[mv].value = m_targets->record().mvTargets[mv];
    for (const int cv : m_worked.cvs)
        (m_overriddenFfs.empty() ? m_controller.cvs[cv].prediction : m_unshiftedPredictions[cv]) =
            m_targets->prediction(cv);
    for (const VariableRef ref : m_servedByStatus)
        applySetting({Role::InService, ref}, m_targets->inService(ref) ? 1 : 0);
}

void IntervalReader::reconcile(int interval) {
    for (const auto [kind, index] : m_servedByStatus)
        applySetting({Role::InService, {kind, index}},
                     (kind == Kind::Mv ? m_record.mvStatuses : m_record.cvStatuses)[index] ==
                             static_cast<int>(Status::OutOfService)
                         ? 0
                         : 1);
    if (m_actual)
        m_actual->seek(interval);
    const Reconciler& reconciler = m_actual ? *m_actual->m_reconciler : *m_reconciler;
    for (const int cv : reconciler.releasable())
        if (!m_scenario.sets({Kind::Cv, cv}, Field::InService))
            applyService({Kind::Cv, cv}, m_cvFlags[cv] != 0 && !reconciler.releases(cv, interval));
    if (m_reconciler)
        m_reconciler->read(interval, m_controller, m_record);
    else
        takeReconciledInputs(m_actual->controller(), m_scenario.overrides, m_controller);
    for (int cv = 0; cv < count(m_unshiftedPredictions); ++cv)
        if (!m_scenario.sets({Kind::Cv, cv}, Field::Prediction))
            m_unshiftedPredictions[cv] = m_controller.cvs[cv].prediction;
    if (!std::exchange(m_anyHeld, reconciler.holdsAny()) && m_anyHeld)
        m_change = Changed::Anything;
}

void IntervalReader::shiftPredictions() {
    for (int cv = 0; cv < count(m_controller.cvs); ++cv) {
        const Transform& transform = m_controller.cvs[cv].site.transform;
        double prediction = transform.linear(m_unshiftedPredictions[cv]);
        for (const int ff : m_overriddenFfs)
            prediction += m_controller.ffGains(cv, ff) * (m_controller.ffs[ff].value - m_recordedFfs[ff]);
        m_controller.cvs[cv].prediction = transform.engineering(prediction);
    }
}

Changed IntervalReader::takeChange() {
    return std::max(takeLeastChange(), Changed::Bounds);
}

Changed IntervalReader::takeLeastChange() {
    return std::exchange(m_change, m_scenario.reconciliation ? Changed::Bounds : Changed::Values);
}

} // namespace shadowpair
