#include "core/history/record/record_resolver.h"

#include "core/controller/costs.h"
#include "core/controller/limits.h"
#include "core/optimizer/tolerances.h"

#include <algorithm>
#include <cmath>

namespace shadowpair::history {
namespace {

Status statusOf(double code) {
    return static_cast<Status>(static_cast<int>(code));
}

bool restsUnlessNeeded(const Mv& mv) {
    return mv.minMove || mv.cost == 0;
}

bool nearLimit(double share, double target, double limit, double size) {
    return std::isfinite(limit) && std::abs(target - limit) <= share * std::max(std::abs(limit), size);
}

} // namespace

Tolerances tolerancesOf(const History& history, const Controller& controller) {
    Tolerances tolerances{std::vector(controller.mvs.size(), history.tolerance),
                          std::vector(controller.cvs.size(), history.tolerance)};
    for (const Channel& channel : history.channels)
        if (const auto [kind, index] = channel.signal.variable;
            channel.signal.field == Field::Target && channel.tolerance > 0)
            (kind == Kind::Mv ? tolerances.mvs : tolerances.cvs)[index] = channel.tolerance;
    return tolerances;
}

MvState RecordResolver::mvState(const Mv& mv, double share, double status, double target, double value) const {
    if (!mv.inService)
        return MvState::OutOfService;
    const bool clamped = mv.low == mv.high;
    if (!std::isnan(status))
        switch (statusOf(status)) {
        case Status::Free: return MvState::Free;
        case Status::High: return clamped ? MvState::Fixed : MvState::AtHigh;
        case Status::Low: return clamped ? MvState::Fixed : MvState::AtLow;
        case Status::AtRest: return MvState::AtRest;
        case Status::OutOfService: return MvState::OutOfService;
        case Status::OnTarget: return MvState::OnTarget;
        case Status::Wound: return MvState::Wound;
        default: return MvState::Step;
        }
    // A target is a value plus a move, so beside a limit of zero it carries the value's rounding, and even from
    // a value of zero the LP's own.
    const double between =
        mv.low == 0 || mv.high == 0 ? spanBetween(mv.low, mv.high, std::isnan(value) ? mv.value : value) : 0;
    const double span = std::isfinite(between) ? between : std::fmax(std::abs(mv.value), 0);
    const double sizeAtZero = std::isnan(value) ? span : std::max(std::abs(value), tolerance::recordedTarget * span);
    const bool atLow = nearLimit(share, target, mv.low, mv.low == 0 ? sizeAtZero : 0);
    const bool atHigh = nearLimit(share, target, mv.high, mv.high == 0 ? sizeAtZero : 0);
    const bool wholeStep = nearLimit(share, target, value + std::copysign(mv.maxStep, target - value), std::abs(value));
    // A whole step back to the nearer limit left the LP no choice, so that limit's price may have either sign.
    if (wholeStep && !clamped && (target > value ? atLow : atHigh))
        return MvState::Step;
    if (atLow || atHigh)
        return clamped ? MvState::Fixed
                       : (atLow && target - mv.low <= mv.high - target ? MvState::AtLow : MvState::AtHigh);
    if (target < mv.low || target > mv.high || wholeStep)
        return MvState::Step;
    return restsUnlessNeeded(mv) && nearLimit(share, target, value, 0) ? MvState::AtRest : MvState::Free;
}

CvState RecordResolver::cvState(const Controller& controller, const Record& record, int index) const {
    const Cv& cv = controller.cvs[index];
    if (!cv.inService)
        return CvState::OutOfService;
    const double low = cv.lowInForce();
    const double high = cv.highInForce();
    if (const double status = record.cvStatuses[index]; !std::isnan(status))
        switch (statusOf(status)) {
        case Status::High: return low == high ? CvState::AtSetpoint : CvState::AtHigh;
        case Status::Low: return low == high ? CvState::AtSetpoint : CvState::AtLow;
        case Status::OnTarget: return CvState::OnTarget;
        case Status::Step: return CvState::AtStep;
        case Status::Above: return CvState::AboveHigh;
        case Status::Below: return CvState::BelowLow;
        case Status::OutOfService: return CvState::OutOfService;
        default: return CvState::Slack;
        }
    const double target = record.cvTargets[index];
    double sizeAtZero = 0; // a limit of zero has no size of its own: take that of the terms that the target is a sum of
    for (int mv = 0; (low == 0 || high == 0) && mv < count(controller.mvs); ++mv)
        if (const double term = std::abs(controller.gains(index, mv) * record.mvTargets[mv]); term > sizeAtZero)
            sizeAtZero = term;
    const bool atLow = nearLimit(m_tolerances.cvs[index], target, low, low == 0 ? sizeAtZero : 0);
    const bool atHigh = nearLimit(m_tolerances.cvs[index], target, high, high == 0 ? sizeAtZero : 0);
    if (atLow || atHigh)
        return low == high ? CvState::AtSetpoint
                           : (atLow && target - low <= high - target ? CvState::AtLow : CvState::AtHigh);
    return target < low ? CvState::BelowLow : (target > high ? CvState::AboveHigh : CvState::Slack);
}

/// Among surplus limits least movement may decide, so the direction of every move matters. Elsewhere noting it would
/// only tell like intervals apart.
void RecordResolver::noteEveryDirection(const Record& record) {
    for (int i = 0; i < count(m_tight.set.mvs); ++i) {
        const double move = m_solution.moves[i];
        if (m_tight.set.mvs[i] == MvState::Step || std::isnan(move))
            continue;
        if (move == 0 || nearLimit(m_tolerances.mvs[i], record.mvTargets[i], record.mvValues[i], 0))
            m_tight.stayed[i] = 1;
        else
            m_tight.directions[i] = move > 0 ? 1 : -1;
    }
}

const Solution& RecordResolver::resolve(const Controller& controller, const Record& record, Changed changed) {
    const int n = count(controller.mvs);
    m_tight.set.mvs.resize(n);
    m_tight.set.cvs.resize(controller.cvs.size());
    m_tight.directions.assign(n, 0);
    m_tight.mayRest.assign(n, 0);
    m_tight.stayed.assign(n, 0);
    m_solution.moves.resize(n);
    m_solution.objective = 0;
    for (int i = 0; i < n; ++i) {
        const Mv& mv = controller.mvs[i];
        const double target = record.mvTargets[i];
        const MvState state = mvState(mv, m_tolerances.mvs[i], record.mvStatuses[i], target, record.mvValues[i]);
        const double move =
            state == MvState::OutOfService || state == MvState::AtRest ? 0 : target - record.mvValues[i];
        m_tight.set.mvs[i] = state;
        const bool forced = target < mv.low || target > mv.high ||
                            nearLimit(m_tolerances.mvs[i], target, move > 0 ? mv.low : mv.high, std::abs(move));
        if (std::abs(move) > 0 && (state == MvState::Step ? !forced : state == MvState::Free && restsUnlessNeeded(mv)))
            m_tight.directions[i] = move > 0 ? 1 : -1;
        m_tight.mayRest[i] =
            state == MvState::Free && restsUnlessNeeded(mv) && std::isnan(move) && std::isnan(record.mvStatuses[i]) ? 1
                                                                                                                    : 0;
        m_solution.moves[i] = move;
        if (move != 0 && mv.cost != 0)
            m_solution.objective += mv.minMove ? std::abs(mv.cost * move) : mv.cost * move;
    }
    if (changed == Changed::Anything)
        m_costsThroughCvs = costsThroughCvs(controller);
    for (int i = 0; i < count(m_costsThroughCvs); ++i)
        m_solution.objective += m_costsThroughCvs[i] == 0 ? 0 : m_costsThroughCvs[i] * m_solution.moves[i];
    for (int j = 0; j < count(controller.cvs); ++j)
        if (const CvState state = m_tight.set.cvs[j] = cvState(controller, record, j); isGivenUp(state))
            if (const auto penalty = penaltyOf(controller, {Kind::Cv, j}, sideOf(state)))
                m_solution.objective +=
                    *penalty * std::abs(record.cvTargets[j] - controller.cvs[j].limit(sideOf(state)));
    if (std::ranges::count_if(m_tight.set.cvs, isConstrained) > std::ranges::count_if(m_tight.set.mvs, isFree))
        noteEveryDirection(record);

    constexpr std::size_t mostCells = 4'000'000;
    if (changed == Changed::Anything || m_known.size() * n * n > mostCells) {
        // A square set's inverse outlives a change of costs, which may come every interval. The direction of a free
        // minimum-movement MV doesn't, since it may have been inferred from them.
        const auto hasDirection = [&](int mv) { return controller.mvs[mv].minMove; };
        const bool keep = m_current != nullptr && m_current->inverse && m_current->active == m_tight.set &&
                          m_gains == controller.gains && std::ranges::none_of(m_tight.set.freeMvs(), hasDirection);
        auto kept = keep ? m_known.extract(m_previous) : decltype(m_known)::node_type();
        m_known.clear();
        m_known.insert(std::move(kept));
        m_current = nullptr;
        m_gains = controller.gains;
    }
    if (m_current == nullptr || m_tight != m_previous) {
        auto found = m_known.find(m_tight);
        if (found == m_known.end())
            found = m_known.emplace(m_tight, resolveTightLimits(controller, m_tight)).first;
        m_current = &found->second;
        m_previous = m_tight;
        m_solution.active = m_current->active;
        m_solution.inverse = m_current->inverse;
        m_solution.status = m_solution.active.anyGivenUp() ? SolveStatus::Relaxed : SolveStatus::Optimal;
    }
    return m_solution;
}

} // namespace shadowpair::history
