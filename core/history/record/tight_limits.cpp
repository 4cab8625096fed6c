#include "core/history/record/tight_limits.h"

#include "core/controller/eigen_view.h"
#include "core/controller/text.h"
#include "core/optimizer/equilibration.h"
#include "core/optimizer/exact_inverse.h"
#include "core/optimizer/solver.h"
#include "core/optimizer/tolerances.h"
#include "core/pairing/pairing.h"

#include <algorithm>

namespace shadowpair::history {
namespace {

Resolution unresolved(ActiveSet active, Unresolved why) {
    std::ranges::replace_if(active.mvs, isFree, MvState::Unresolved);
    return {std::move(active), nullptr, why};
}

/// A controller with only the tight limits, all of which pass through the point `moves`.
Controller tightOnly(const Controller& controller, const ActiveSet& tight, std::span<const std::int8_t> directions,
                     const Equilibration& scale, const std::vector<double>& moves) {
    Controller local;
    local.gains = controller.gains;
    for (int i = 0; i < count(moves); ++i) {
        const MvState state = tight.mvs[i];
        const bool rests = isFree(state) || state == MvState::AtRest;
        Mv& mv = local.mvs.emplace_back();
        mv.cost = controller.mvs[i].cost;
        mv.site.costRank = controller.mvs[i].site.costRank;
        mv.minMove = controller.mvs[i].minMove;
        mv.inService = state != MvState::OutOfService;
        const int step = state == MvState::Step ? directions[i] : 0;
        mv.low = rests || state == MvState::AtHigh || step > 0 ? -infinity : moves[i];
        mv.high = rests || state == MvState::AtLow || step < 0 ? infinity : moves[i];
    }
    for (int j = 0; j < count(tight.cvs); ++j) {
        const CvState state = tight.cvs[j];
        const Cv& given = controller.cvs[j];
        Cv& cv = local.cvs.emplace_back();
        cv.rankLow = std::min(given.rankLow, ignoredRank - 1);
        cv.rankHigh = std::min(given.rankHigh, ignoredRank - 1);
        cv.cost = given.inService ? given.cost : 0;
        cv.site.costRank = given.site.costRank;
        cv.penaltyLow = given.penaltyLow;
        cv.penaltyHigh = given.penaltyHigh;
        cv.eceLow = given.eceLow;
        cv.eceHigh = given.eceHigh;
        if (!isConstrained(state) && !isGivenUp(state))
            continue;
        const double target = view(controller.gains).row(j).dot(view(moves));
        const double beyond = isGivenUp(state) ? 1 / scale.rows[j] : 0;
        cv.low = sideOf(state) == Side::High ? -infinity : target + beyond;
        cv.high = sideOf(state) == Side::Low ? infinity : target - beyond;
    }
    return local;
}

/// Nothing if the LP on the tight limits doesn't stay at the recorded point.
std::optional<ActiveSet> chooseAmong(const Controller& controller, ActiveSet tight, const TightLimits& record) {
    const Equilibration scale = equilibrate(controller.gains);
    std::vector<double> moves(tight.mvs.size());
    for (int i = 0; i < count(moves); ++i) {
        const MvState state = tight.mvs[i];
        const bool still = state == MvState::AtRest || state == MvState::OutOfService || record.stayed[i] != 0;
        const bool falls = record.directions[i] != 0 ? record.directions[i] < 0 : state == MvState::AtLow;
        moves[i] = still ? 0 : (falls ? -1 : 1) * scale.columns[i];
    }
    Solver solver;
    const Solution& solution = solver.solve(tightOnly(controller, tight, record.directions, scale, moves));
    if (!hasOptimum(solution.status))
        return std::nullopt;
    for (int i = 0; i < count(moves); ++i) {
        const bool free = isFree(solution.active.mvs[i]);
        if (std::abs(solution.moves[i] - moves[i]) > tolerance::recordedTarget * scale.columns[i] ||
            (isFree(tight.mvs[i]) && !free && record.stayed[i] == 0))
            return std::nullopt;
        if (free != isFree(tight.mvs[i]))
            tight.mvs[i] = solution.active.mvs[i];
    }
    for (int j = 0; j < count(tight.cvs); ++j)
        if (isConstrained(tight.cvs[j]) && !isConstrained(solution.active.cvs[j]))
            tight.cvs[j] = CvState::Slack;
    tight.primalDegenerate = true;
    tight.dualDegenerate = solution.active.dualDegenerate;
    return tight;
}

/// A minimum-movement MV's cost has the sign of its move. Where that is not recorded, the signs that give every
/// limit the right price will do, if they all give the same pairs.
bool inferDirections(const Controller& controller, ActiveSet& active, const Matrix& inverse,
                     std::span<const int> open) {
    constexpr int mostOpen = 8;
    std::optional<ActiveSet> found;
    std::vector<Label> labels;
    ActiveSet trial = active;
    Pairing pairing;
    const std::vector<double> moves(active.mvs.size());
    for (int signs = 0; count(open) <= mostOpen && signs < 1 << open.size(); ++signs) {
        for (int i = 0; i < count(open); ++i)
            trial.mvs[open[i]] = (signs >> i & 1) != 0 ? MvState::FreeFalling : MvState::FreeRising;
        pair(controller, trial, inverse, moves, pairing);
        if (!wronglyPriced(controller, trial, pairing, findBindingRanks(controller, trial, pairing)).empty())
            continue;
        if (found && pairing.labels != labels)
            return false;
        found = found.value_or(trial);
        labels = pairing.labels;
    }
    active = found.value_or(active);
    return found.has_value();
}

} // namespace

Resolution resolveTightLimits(const Controller& controller, const TightLimits& tight) {
    using enum Unresolved::Reason;
    ActiveSet active = tight.set;
    const auto spareMvs = [&] { return count(active.freeMvs()) - count(active.constrainedCvs()); };
    const int freeMvs = count(active.freeMvs());
    const int constrainedCvs = count(active.constrainedCvs());
    const bool someRest = spareMvs() > 0;
    for (int i = 0; i < count(active.mvs); ++i) {
        if (someRest && tight.mayRest[i] != 0)
            active.mvs[i] = MvState::AtRest;
        if (active.mvs[i] == MvState::Free && controller.mvs[i].minMove && tight.directions[i] != 0)
            active.mvs[i] = tight.directions[i] > 0 ? MvState::FreeRising : MvState::FreeFalling;
    }
    if (spareMvs() > 0)
        return unresolved(tight.set, {TooFewLimits, freeMvs, constrainedCvs});
    if (spareMvs() < 0) {
        const auto chosen = chooseAmong(controller, active, tight);
        if (!chosen)
            return unresolved(tight.set, {NoOptimalChoice, freeMvs, constrainedCvs});
        active = *chosen;
    }
    auto inverse = exactInverse(controller.gains.select(active.constrainedCvs(), active.freeMvs()));
    if (!inverse)
        return unresolved(tight.set, {SingularGains});

    std::vector<int> open;
    for (int i = 0; i < count(active.mvs); ++i)
        if (active.mvs[i] == MvState::Free && controller.mvs[i].minMove && controller.mvs[i].cost != 0)
            open.push_back(i);
    if (!open.empty() && !inferDirections(controller, active, *inverse, open))
        return unresolved(tight.set, {.reason = UnknownDirection, .mv = open.front()});
    return {std::move(active), std::make_shared<const Matrix>(std::move(*inverse)), {}};
}

} // namespace shadowpair::history
