#include "core/history/reading/obstacle_finder.h"

#include "core/controller/limits.h"
#include "core/controller/validation.h"

#include <ranges>
#include <utility>

namespace shadowpair::history {

ObstacleFinder::ObstacleFinder(const Scenario& scenario, const ColumnReader& columns, Inputs& inputs,
                               const ChangeLayer& supposed)
    : m_history(*scenario.history),
      m_solves(scenario.source != Source::Recorded),
      m_columns(columns),
      m_inputs(inputs),
      m_supposed(supposed),
      m_controller(supposed.controller()),
      m_transforms(hasTransforms(m_controller) || !m_controller.revisions.empty()) {}

bool ObstacleFinder::needs(const Signal& signal) const {
    const VariableRef ref = signal.variable;
    // Only a case that sets an FF needs the recorded value, from which the predictions are shifted.
    if (signal.hasVariable() && ref.kind == Kind::Ff)
        return m_solves && m_supposed.sets(signal);
    if (m_supposed.sets(signal.isGain() ? Signal{Field::Gain, ref, signal.mv} : signal))
        return false;
    if (!signal.hasVariable() || signal.field == Field::InService)
        return !signal.hasVariable() || !m_controller.site(ref).absent;
    const double status = m_columns.record().status(ref);
    if (!m_controller.serves(ref) || (!m_solves && saysOutOfService(status)))
        return false;
    const bool isMv = ref.kind == Kind::Mv;
    const bool limited = isMv || isBounded(m_controller, ref.index);
    switch (signal.field) {
    case Field::Value: {
        const Mv& mv = m_controller.mvs[ref.index];
        return m_solves || (std::isnan(status) &&
                            (mv.minMove || mv.cost == 0 || mv.maxStep < infinity || mv.blocked != Blocked::None));
    }
    case Field::Prediction:
        return limited && (m_solves || (std::isnan(status) && m_controller.cvs[ref.index].maxStep < infinity));
    case Field::Target: return !m_solves && limited && std::isnan(status);
    case Field::Status: return !m_solves && std::isnan(m_columns.record().target(ref));
    case Field::Price: return false;
    case Field::TargetRange:
    case Field::TargetRank:
    case Field::TargetPenalty:
    case Field::TargetEce: return m_controller.site(ref).externalTarget.has_value();
    case Field::Low: return isMv || m_controller.cvs[ref.index].rankLow != ignoredRank;
    case Field::High: return isMv || m_controller.cvs[ref.index].rankHigh != ignoredRank;
    case Field::Gain: return m_controller.serves({Kind::Mv, signal.mv});
    case Field::GainMultiplier:
        return m_controller.serves({Kind::Mv, signal.mv}) && m_controller.gains(ref.index, signal.mv) != 0;
    default: return true;
    }
}

std::optional<Obstacle> ObstacleFinder::badSample() const {
    // The feeds are searched backwards, so that a bad flag is named before the values whose need it leaves open.
    for (const ColumnReader::Feed& feed : m_columns.feeds() | std::views::reverse)
        if (const Signal& signal = feed.channel->signal; std::isnan(*feed.destination) && needs(signal)) {
            const bool owned = signal.hasVariable() && signal.variable.kind != Kind::Ff;
            return Obstacle{feed.channel->tag, m_history.texts->textOf(*feed.destination),
                            owned ? std::optional(signal.variable) : std::nullopt};
        }
    return {};
}

std::optional<Obstacle> ObstacleFinder::sampleWithoutLogarithm() const {
    const auto blame = [&](const Signal& signal) {
        const Channel* channel = m_history.find(signal);
        return Obstacle{channel != nullptr ? channel->tag : signalName(signal, m_controller),
                        "0 or less under a logarithm", signal.variable};
    };
    for (const ColumnReader::Feed& feed : m_columns.feeds())
        if (const Signal& signal = feed.channel->signal; signal.field == Field::Target && *feed.destination <= 0 &&
                                                         m_controller.site(signal.variable).transform.isLogarithm() &&
                                                         needs(signal))
            return blame(signal);
    if (const auto fault = m_solves ? findFigureWithoutLogarithm(m_controller) : std::nullopt)
        return blame({fault->field, *fault->variable});
    return {};
}

std::optional<Obstacle> ObstacleFinder::crossedLimits() {
    const auto counts = [&](VariableRef ref) {
        m_limitsChanged |= !m_solves; // A recorded status can change while the limits stand still.
        return m_controller.serves(ref) && (m_solves || !saysOutOfService(m_columns.record().status(ref)));
    };
    const auto blame = [&](VariableRef ref) {
        const Channel* low = m_history.find({Field::Low, ref});
        const Channel* tag = low != nullptr ? low : m_history.find({Field::High, ref});
        return Obstacle{tag != nullptr ? tag->tag : m_controller.variable(ref).name, "low limit above high limit", ref};
    };
    for (int i = 0; i < count(m_controller.mvs); ++i)
        if (const Mv& mv = m_controller.mvs[i]; mv.low > mv.high && counts({Kind::Mv, i}))
            return blame({Kind::Mv, i});
    for (int j = 0; j < count(m_controller.cvs); ++j)
        if (const Cv& cv = m_controller.cvs[j]; cv.lowInForce() > cv.highInForce() && counts({Kind::Cv, j}))
            return blame({Kind::Cv, j});
    for (const ColumnReader::Feed& feed : m_columns.feeds())
        if (const Signal& signal = feed.channel->signal;
            signal.field == Field::EngineeringLow || signal.field == Field::EngineeringHigh)
            if (const SiteSettings& site = m_controller.site(signal.variable);
                site.engineeringLow > site.engineeringHigh && m_controller.serves(signal.variable))
                return Obstacle{feed.channel->tag, "engineering limits crossed", signal.variable};
    return {};
}

const Obstacle* ObstacleFinder::find() {
    m_found = m_columns.anyBadSample() ? badSample() : std::nullopt;
    if (!m_found)
        m_found = m_inputs.obstacle(m_controller);
    if (!m_found && m_transforms)
        m_found = sampleWithoutLogarithm();
    if (m_found)
        return &*m_found;
    if (std::exchange(m_limitsChanged, false))
        m_crossed = crossedLimits();
    return m_crossed ? &*m_crossed : nullptr;
}

} // namespace shadowpair::history
