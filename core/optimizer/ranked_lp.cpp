#include "core/optimizer/ranked_lp.h"

#include "core/controller/costs.h"
#include "core/optimizer/search/noise_filter.h"
#include "core/optimizer/tolerances.h"
#include "core/optimizer/wide_loops.h"

#include <algorithm>

namespace shadowpair {
namespace {

/// A limit this near to one step away is exactly one step away, however the subtraction rounds.
double stepTolerance(const Mv& mv) {
    return tolerance::cancelledSum * (mv.maxStep + tolerance::originShare * std::abs(mv.value));
}

double moveToward(const Mv& mv, double limit) {
    const double move = limit - mv.value;
    const bool wholeStep = mv.maxStep < infinity && std::abs(move) >= mv.maxStep - stepTolerance(mv);
    return wholeStep ? std::copysign(mv.maxStep, move) : move;
}

/// Subtracts the CVs' predictions from their limits. `rounding` contains the predictions on entry.
SHADOWPAIR_WIDE_LOOPS void subtractPredictions(const double* lowLimits, const double* highLimits,
                                               double* __restrict low, double* __restrict high,
                                               std::span<double> rounding) {
    for (std::size_t cv = 0; cv < rounding.size(); ++cv) {
        const double origin = std::isnan(rounding[cv]) ? 0 : rounding[cv]; // a CV without limits may be unknown
        low[cv] = lowLimits[cv] - origin;
        high[cv] = highLimits[cv] - origin;
        rounding[cv] = tolerance::originShare * std::abs(origin);
    }
}

RankedLp::CostSlopes slopesOfRank(const Controller& controller, int rank) {
    const int n = count(controller.mvs);
    RankedLp::CostSlopes slopes{std::vector<double>(n), std::vector<double>(n)};
    for (int i = 0; i < n; ++i) {
        const Mv& mv = controller.mvs[i];
        const double cost = costInRank(mv, rank);
        slopes.rising[i] = mv.minMove ? std::abs(cost) : cost;
        slopes.falling[i] = mv.minMove ? -std::abs(cost) : cost;
    }
    const std::vector<double> throughCvs = costsThroughCvs(controller, rank);
    for (int i = 0; i < count(throughCvs); ++i)
        for (double* cost : {&slopes.rising[i], &slopes.falling[i]})
            *cost = unlessCancelled(*cost + throughCvs[i], std::abs(*cost));
    return slopes;
}

RankedLp::Penalty termOfLimit(int rank, std::optional<double> ece, double penalty) {
    return penalty < infinity ? RankedLp::Penalty{level::cost, penalty} : RankedLp::Penalty{rank, 1 / ece.value_or(1)};
}

} // namespace

bool withinOneStep(const Mv& mv, double limit) {
    return std::abs(limit - mv.value) <= mv.maxStep + stepTolerance(mv);
}

int RankedLp::levelOf(int variable, BasisStatus status) const {
    if (status == BasisStatus::AtRest)
        return objectives.kinks[variable];
    return penaltyOf(variable, status == BasisStatus::AtLow).level;
}

void RankedLp::loadBounds(const Controller& controller) {
    const int n = mvCount();
    for (std::vector<double>* each : {&low, &high, &rounding, &lowLimits, &highLimits})
        each->resize(variableCount());
    rest.resize(n);
    for (int i = 0; i < n; ++i) {
        const Mv& mv = controller.mvs[i];
        lowLimits[i] = mv.low <= -tolerance::infiniteLimit ? -infinity : mv.low;
        highLimits[i] = mv.high >= tolerance::infiniteLimit ? infinity : mv.high;
    }
    for (int j = 0; j < gains.rows(); ++j) {
        const Cv& cv = controller.cvs[j];
        lowLimits[n + j] = cv.low <= -tolerance::infiniteLimit && !cv.ramp ? -infinity : cv.lowInForce();
        highLimits[n + j] = cv.high >= tolerance::infiniteLimit && !cv.ramp ? infinity : cv.highInForce();
    }
    loadValues(controller);
}

void RankedLp::loadValues(const Controller& controller) {
    const int n = mvCount();
    for (int i = 0; i < n; ++i) {
        const Mv& mv = controller.mvs[i];
        low[i] = mv.inService ? moveToward(mv, lowLimits[i]) : 0;
        high[i] = mv.inService ? moveToward(mv, highLimits[i]) : 0;
        rounding[i] = mv.inService ? tolerance::originShare * std::abs(mv.value) : 0;
        rest[i] = std::min(std::max(0.0, low[i]), high[i]);
    }
    std::ranges::transform(controller.cvs, rounding.begin() + n, &Cv::prediction);
    subtractPredictions(lowLimits.data() + n, highLimits.data() + n, low.data() + n, high.data() + n,
                        std::span(rounding).subspan(n));
}

RankedLp::Objectives objectivesOf(const Controller& controller) {
    RankedLp::Objectives objectives;
    const int n = count(controller.mvs);
    for (const int rank : costRanksOf(controller))
        objectives.costs.push_back(slopesOfRank(controller, rank));
    objectives.kinks.resize(n);
    for (int i = 0; i < n; ++i) {
        const auto kinked = std::ranges::find_if(
            objectives.costs, [&](const RankedLp::CostSlopes& cost) { return cost.rising[i] != cost.falling[i]; });
        objectives.kinks[i] = kinked == objectives.costs.end()
                                  ? level::firstMove + i
                                  : level::cost + static_cast<int>(kinked - objectives.costs.begin());
    }
    objectives.below.resize(n + controller.cvs.size());
    objectives.above.resize(n + controller.cvs.size());
    for (int j = 0; j < count(controller.cvs); ++j) {
        const Cv& cv = controller.cvs[j];
        objectives.below[n + j] = termOfLimit(cv.rankLow, cv.eceLow, cv.penaltyLow);
        objectives.above[n + j] = termOfLimit(cv.rankHigh, cv.eceHigh, cv.penaltyHigh);
    }
    return objectives;
}

RankedLp rankedLpOf(const Controller& controller) {
    optimizer::NoiseFilter filter;
    filter.loadGains(controller.gains);
    filter.loadLimits(controller);
    RankedLp lp;
    lp.gains = filter.gains();
    lp.objectives = objectivesOf(controller);
    lp.loadBounds(controller);
    return lp;
}

std::vector<BasisStatus> slackBasis(const RankedLp& lp) {
    std::vector<BasisStatus> statuses(lp.variableCount(), BasisStatus::Rising);
    std::fill_n(statuses.begin(), lp.mvCount(), BasisStatus::AtRest);
    return statuses;
}

MvState mvStateAt(const Mv& mv, BasisStatus status, double low, double high) {
    if (!mv.inService)
        return MvState::OutOfService;
    if (!isNonbasic(status)) {
        if (!mv.minMove)
            return MvState::Free;
        return status == BasisStatus::Rising ? MvState::FreeRising : MvState::FreeFalling;
    }
    if (low == high)
        return mv.low == mv.high && withinOneStep(mv, mv.low) ? MvState::Fixed : MvState::Step;
    if (status == BasisStatus::AtLow || (status == BasisStatus::AtRest && low >= 0))
        return withinOneStep(mv, mv.low) ? MvState::AtLow : MvState::Step;
    if (status == BasisStatus::AtHigh || high <= 0)
        return withinOneStep(mv, mv.high) ? MvState::AtHigh : MvState::Step;
    return MvState::AtRest;
}

} // namespace shadowpair
