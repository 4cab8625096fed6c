#include "core/history/reconciliation/estimator.h"

#include "core/controller/costs.h"
#include "core/controller/eigen_view.h"
#include "core/controller/limits.h"
#include "core/history/reconciliation/options.h"

namespace shadowpair::history {
namespace {

/// τ·ρ(z). A target that is just beyond a limit is taken to be at it.
double weighedSlack(double distance, double tolerance) {
    if (std::abs(distance) > 1)
        return options.farWeight * distance * tolerance;
    return std::pow(std::max(distance, 0.0) + options.tieBreak, 2) * tolerance;
}

/// The limits of a variable whose recorded target is 0.
std::pair<double, double> weighedLimits(double aboveLow, double belowHigh, double lowTolerance, double highTolerance,
                                        bool equal) {
    if (equal && std::abs(aboveLow) <= 1)
        return {0, 0};
    const double low = -weighedSlack(aboveLow, lowTolerance);
    return {low, equal ? low : std::max(low, weighedSlack(belowHigh, highTolerance))};
}

double inLinearUnits(const Transform& transform, double distance, double at) {
    return transform ? distance * std::abs(transform.slope(at)) : distance;
}

} // namespace

ActiveSetEstimator::ActiveSetEstimator(const Scenario& scenario)
    : m_readings(readingsOf(scenario)), m_mvCount(count(scenario.model.mvs)), m_rests(m_mvCount) {}

VariableRef ActiveSetEstimator::variableOf(int row) const {
    const int cvCount = count(m_readings) - m_mvCount;
    return row < cvCount ? VariableRef{Kind::Cv, row} : m_form.targeted()[row - cvCount];
}

void ActiveSetEstimator::placeMv(const Controller& site, const Controller& plain, const Record& record, int index) {
    const Mv& mv = plain.mvs[index];
    Mv& weighed = m_lp.mvs[index];
    Position& position = m_positions[index] = {};
    weighed.inService = mv.inService;
    m_rests[index] = 0;
    if (!mv.inService)
        return;
    const Transform& transform = site.mvs[index].site.transform;
    const double target = transform.straight(record.mvTargets[index]);
    const double nearLimit = inLinearUnits(transform, m_readings[index].nearLimit, record.mvTargets[index]);
    const double nearOrigin = inLinearUnits(transform, m_readings[index].nearOrigin, record.mvTargets[index]);
    // A bound that a step limit or wind-up sets goes with the value, and so has that tag's error too.
    const auto boundOf = [&](double limit, bool& isStep) {
        isStep = std::abs(limit - mv.value) > mv.maxStep + nearOrigin / options.tolerance;
        const double bound = isStep ? mv.value + std::copysign(mv.maxStep, limit - mv.value) : limit;
        return std::pair(bound, isStep || limit == mv.value ? nearOrigin : nearLimit);
    };
    const auto [low, lowTolerance] = boundOf(mv.low, position.lowIsStep);
    const auto [high, highTolerance] = boundOf(mv.high, position.highIsStep);
    position.aboveLow = (target - low) / lowTolerance;
    position.belowHigh = (high - target) / highTolerance;
    position.move = target - mv.value;
    position.fromRest = position.move / nearOrigin;
    std::tie(weighed.low, weighed.high) =
        weighedLimits(position.aboveLow, position.belowHigh, lowTolerance, highTolerance, low == high);
    const double distance = std::abs(position.fromRest);
    m_rests[index] = -position.move * (distance > 1 ? options.farWeight : distance);
    // An MV that rests at a limit is at that limit.
    if (mv.value <= low + nearOrigin / options.tolerance && position.aboveLow <= 1)
        m_rests[index] = std::min(m_rests[index], weighed.low);
    else if (mv.value >= high - nearOrigin / options.tolerance && position.belowHigh <= 1)
        m_rests[index] = std::max(m_rests[index], weighed.high);
}

void ActiveSetEstimator::placeCv(const Controller& site, const Controller& plain, const Record& record, int row) {
    const Cv& cv = plain.cvs[row];
    Cv& weighed = m_lp.cvs[row];
    Position& position = m_positions[m_mvCount + row] = {};
    const VariableRef ref = variableOf(row);
    weighed.inService = cv.inService;
    weighed.low = -infinity;
    weighed.high = infinity;
    if (!cv.limited() || std::isnan(record.target(ref)))
        return;
    const Transform& transform = site.site(ref).transform;
    const double target = transform.straight(record.target(ref));
    const double nearLimit = inLinearUnits(
        transform, m_readings[ref.index + (ref.kind == Kind::Cv ? m_mvCount : 0)].nearLimit, record.target(ref));
    // A bound that the CV's step limit sets goes with its prediction, which has the error of every MV's move.
    const auto toleranceOf = [&](double limit) {
        const double step = ref.kind == Kind::Cv ? site.cvs[ref.index].maxStep : infinity;
        double variance = nearLimit * nearLimit;
        for (int mv = 0; step < infinity && std::abs(limit - cv.prediction) >= step - nearLimit && mv < m_mvCount; ++mv)
            variance += std::pow(plain.gains(row, mv) * inLinearUnits(site.mvs[mv].site.transform,
                                                                      m_readings[mv].nearOrigin, site.mvs[mv].value),
                                 2);
        return std::sqrt(variance);
    };
    const double lowTolerance = toleranceOf(cv.lowInForce());
    const double highTolerance = toleranceOf(cv.highInForce());
    position.aboveLow = (target - cv.lowInForce()) / lowTolerance;
    position.belowHigh = (cv.highInForce() - target) / highTolerance;
    std::tie(weighed.low, weighed.high) = weighedLimits(position.aboveLow, position.belowHigh, lowTolerance,
                                                        highTolerance, cv.lowInForce() == cv.highInForce());
}

/// Takes each target that is just beyond a limit for a give-up, and returns whether there are any.
bool ActiveSetEstimator::keepSmallGiveUps() {
    bool any = false;
    const auto keep = [&](double inside, double& limit) {
        if (inside >= -options.tieBreak || inside < -1)
            return;
        limit *= -std::pow(inside / options.tieBreak, 2);
        any = true;
    };
    for (int row = 0; row < count(m_lp.cvs); ++row)
        if (Cv& cv = m_lp.cvs[row]; cv.low < cv.high) {
            keep(m_positions[m_mvCount + row].aboveLow, cv.low);
            keep(m_positions[m_mvCount + row].belowHigh, cv.high);
        }
    return any;
}

/// Only an MV that prefers not to move needs to know where it stands. The others start at their recorded targets.
void ActiveSetEstimator::setOrigins(bool costlessMvsRest) {
    for (Cv& cv : m_lp.cvs)
        cv.prediction = 0;
    for (int index = 0; index < m_mvCount; ++index) {
        Mv& mv = m_lp.mvs[index];
        mv.value = mv.minMove || (costlessMvsRest && mv.knownCost() == 0) ? m_rests[index] : 0;
        for (int row = 0; mv.value != 0 && row < count(m_lp.cvs); ++row)
            m_lp.cvs[row].prediction += m_lp.gains(row, index) * mv.value;
    }
}

std::pair<int, std::optional<VariableRef>> ActiveSetEstimator::contradictionsOf(const Solution& solution) const {
    if (!hasOptimum(solution.status))
        return {m_mvCount, VariableRef{Kind::Mv, 0}};
    int contradictions = 0;
    std::optional<VariableRef> worst;
    double furthest = 1;
    const auto note = [&](VariableRef ref, const Position& position, bool atLow, bool atHigh, double otherwise) {
        const double distance =
            atLow ? std::abs(position.aboveLow) : (atHigh ? std::abs(position.belowHigh) : otherwise);
        contradictions += distance > 1 ? 1 : 0;
        worst = distance > furthest ? ref : worst;
        furthest = std::max(furthest, distance);
    };
    for (int index = 0; index < m_mvCount; ++index) {
        const MvState state = solution.active.mvs[index];
        const Position& position = m_positions[index];
        const Mv& mv = m_lp.mvs[index];
        // At rest, or on the other side of rest than the record has it, it must be as near to rest as to a limit.
        const bool mustRest =
            mv.value != 0 && (state == MvState::AtRest || (mv.minMove && solution.moves[index] * position.move < 0));
        note({Kind::Mv, index}, position, state == MvState::AtLow || state == MvState::Fixed, state == MvState::AtHigh,
             std::max({-position.aboveLow, -position.belowHigh, mustRest ? std::abs(position.fromRest) : 0}));
    }
    for (int row = 0; row < count(m_lp.cvs); ++row) {
        const CvState state = solution.active.cvs[row];
        const Position& position = m_positions[m_mvCount + row];
        const double inside = state == CvState::BelowLow ? position.aboveLow : position.belowHigh;
        note(variableOf(row), position, state == CvState::AtLow || state == CvState::AtSetpoint,
             state == CvState::AtHigh, isGivenUp(state) ? inside : std::max(-position.aboveLow, -position.belowHigh));
    }
    return {contradictions, worst};
}

const Solution& ActiveSetEstimator::withRecordedMoves(const Solution& solution, const Controller& plain) {
    m_solution = solution;
    m_solution.objective = 0;
    for (int index = 0; hasOptimum(solution.status) && index < m_mvCount; ++index) {
        MvState& state = m_solution.active.mvs[index];
        const Position& position = m_positions[index];
        const Mv& mv = m_lp.mvs[index];
        double& move = m_solution.moves[index] = position.move;
        if (mv.minMove) // Its cost takes the sign of the estimated move, though the recorded one may round to none.
            move = solution.moves[index] == 0
                       ? 0
                       : std::copysign(std::max(std::abs(move), std::numeric_limits<double>::min()),
                                       solution.moves[index]);
        if ((position.lowIsStep && (state == MvState::AtLow || state == MvState::Fixed)) ||
            (position.highIsStep && (state == MvState::AtHigh || state == MvState::Fixed)))
            state = MvState::Step;
        m_solution.objective += (mv.minMove ? std::abs(mv.knownCost() * move) : mv.knownCost() * move) +
                                (m_costsThroughCvs.empty() ? 0 : m_costsThroughCvs[index] * move);
    }
    if (solution.status == SolveStatus::Relaxed)
        m_solution.objective += penaltiesAfter(plain, m_solution.moves);
    return m_restates ? m_form.lift(m_solution) : m_solution;
}

Estimate ActiveSetEstimator::estimate(const Controller& controller, const Record& record, Changed changed,
                                      Solver& solver) {
    changed = std::max(changed, Changed::Bounds);
    if (changed == Changed::Anything)
        m_restates = !isPlain(controller);
    if (m_restates)
        changed = m_form.restate(controller, changed);
    const Controller& plain = m_restates ? m_form.controller() : controller;
    if (changed == Changed::Anything) {
        m_lp = plain;
        m_costsThroughCvs = costsThroughCvs(plain);
        m_positions.resize(plain.mvs.size() + plain.cvs.size());
        for (Mv& mv : m_lp.mvs)
            mv.maxStep = infinity;
        for (Cv& cv : m_lp.cvs)
            cv.ramp = false;
    }
    for (int index = 0; index < m_mvCount; ++index)
        placeMv(controller, plain, record, index);
    for (int row = 0; row < count(plain.cvs); ++row)
        placeCv(controller, plain, record, row);
    setOrigins(true);
    const Solution* solution = &solver.solve(m_lp, changed);
    auto contradictions = contradictionsOf(*solution);
    // Where the optimum is not unique, the plant's controller may have chosen another than the one that moves least.
    if (contradictions.first > 0 && hasOptimum(solution->status) && solution->active.dualDegenerate) {
        setOrigins(false);
        solution = &solver.solve(m_lp, Changed::Bounds);
        contradictions = contradictionsOf(*solution);
    }
    // A give-up overrules the costs, however small it is.
    if (contradictions.first > 0 && keepSmallGiveUps()) {
        const Solution first = *solution;
        solution = &solver.solve(m_lp, Changed::Bounds);
        if (contradictionsOf(*solution).first == 0)
            return {withRecordedMoves(*solution, plain)};
        return {withRecordedMoves(first, plain), contradictions.first, contradictions.second};
    }
    return {withRecordedMoves(*solution, plain), contradictions.first, contradictions.second};
}

Record ActiveSetEstimator::snapToLimits(const Controller& controller, Record record) const {
    for (int column = 0; const VariableRef ref : controller.mvsAndCvs()) {
        const VariableReading& reading = m_readings[column++];
        const SiteSettings& site = controller.site(ref);
        double& target = (ref.kind == Kind::Mv ? record.mvTargets : record.cvTargets)[ref.index];
        const double wanted = site.externalTarget.value_or(infinity);
        const double nearest = std::ranges::min({limitInForce(controller, ref, Side::Low).value,
                                                 limitInForce(controller, ref, Side::High).value,
                                                 wanted - site.targetRange, wanted + site.targetRange},
                                                {}, [&](double limit) { return std::abs(limit - target); });
        target = std::abs(nearest - target) <= reading.nearLimit ? nearest : target;
        if (ref.kind == Kind::Cv)
            continue;
        const Mv& mv = controller.mvs[ref.index];
        const double move = site.transform.linear(target) - site.transform.linear(record.mvValues[ref.index]);
        const double near = inLinearUnits(site.transform, reading.nearOrigin, target);
        if (std::abs(move) <= near && (mv.minMove || mv.cost == 0 || mv.blocked != Blocked::None))
            record.mvValues[ref.index] = target;
        else if (std::abs(std::abs(move) - mv.maxStep) <= near)
            record.mvValues[ref.index] =
                site.transform.engineering(site.transform.linear(target) - std::copysign(mv.maxStep, move));
    }
    return record;
}

} // namespace shadowpair::history
