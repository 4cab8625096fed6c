#include "core/pairing/pairing.h"

#include "core/controller/costs.h"
#include "core/controller/eigen_view.h"
#include "core/controller/limits.h"
#include "core/optimizer/tolerances.h"
#include "core/optimizer/wide_loops.h"
#include "core/pairing/scaling.h"

#include <algorithm>
#include <map>
#include <stdexcept>
#include <utility>

namespace shadowpair {
namespace {

double costInEffect(const Mv& mv, int rank, MvState state, double move) {
    const double cost = costInRank(mv, rank);
    if (!mv.minMove)
        return cost;
    if (isFree(state))
        return state == MvState::FreeFalling ? -std::abs(cost) : std::abs(cost);
    const bool resting = state == MvState::AtRest || !(std::abs(move) > 0);
    return resting ? 0 : std::copysign(cost, move);
}

/// Returns μ = c - Gᵀλ for one MV, where `cvPrices` has an entry for every CV.
double reducedCost(const Controller& controller, const Pairing& pairing, int mv, double cost,
                   std::span<const double> cvPrices, double share = tolerance::zeroPrice) {
    double size = std::abs(cost);
    for (const int cv : pairing.cvs) {
        const double term = controller.gains(cv, mv) * cvPrices[cv];
        cost -= term;
        size += std::abs(term);
    }
    return unlessCancelled(cost, size, share);
}

/// Fills one column of Π and P.
SHADOWPAIR_WIDE_LOOPS void normalise(Pairing& pairing, int column, double scale) {
    const double* const corrected = &pairing.corrected(0, column);
    const double* const inverse = &pairing.inverse(0, column);
    double* __restrict const normalised = &pairing.normalised(0, column);
    double* __restrict const penalty = &pairing.penalty(0, column);
    for (int row = 0, rows = pairing.inverse.rows(); row < rows; ++row) {
        const double share = normalised[row] = corrected[row] / scale;
        penalty[row] = inverse[row] == 0 ? infinity : share;
    }
}

/// Fills one column of W, W_corr, Π and P, and its CV's prices. `freeCosts` has a column for each cost rank.
void splitPrice(Pairing& pairing, const Eigen::MatrixXd& freeCosts, int column, Side side, int direction,
                Normalisation normalisation) {
    const int cv = pairing.cvs[column];
    const auto partsIn = [&](int place) {
        return freeCosts.col(place).cwiseProduct(view(pairing.inverse).col(column));
    };
    auto w = view(pairing.contributions).col(column);
    const int ranks = count(pairing.ranks);
    int leading = ranks - 1;
    for (int place = ranks - 1; place >= 0; --place) {
        w = partsIn(place);
        const double size = w.cwiseAbs().sum();
        const double price = pairing.ranks[place].cvPrices[cv] = unlessCancelled(w.sum(), size, tolerance::zeroPrice);
        leading = size > 0 ? place : leading;
        pairing.cvRanks[cv] = price != 0 ? place : pairing.cvRanks[cv];
    }
    if (leading > 0)
        w = partsIn(leading);
    const double price = pairing.cvPrices[cv] = pairing.rankOf({Kind::Cv, cv}).cvPrices[cv];
    const double sign = (price == 0 ? (side == Side::Low) == (direction > 0) : price > 0) ? -1 : 1;
    view(pairing.corrected).col(column) = w * sign;
    for (int later = leading + 1; later < ranks; ++later)
        view(pairing.laterTerms[later - leading - 1]).col(column) = partsIn(later) * sign;
    normalise(pairing, column, columnScale(pairing.corrected, column, normalisation));
}

/// Finds the first cost rank that gives an MV a price, or a cost if it is free.
void priceMv(const Controller& controller, Pairing& pairing, int mv, bool free) {
    for (int place = 0; place < count(pairing.ranks); ++place) {
        const RankPrices& own = pairing.ranks[place];
        const double price = free ? 0 : reducedCost(controller, pairing, mv, own.costs[mv], own.cvPrices);
        if ((free ? own.costs[mv] : price) != 0) {
            pairing.mvRanks[mv] = place;
            pairing.mvPrices[mv] = price;
            break;
        }
    }
    pairing.costs[mv] = pairing.rankOf({Kind::Mv, mv}).costs[mv];
}

/// Returns the index in `before` of each entry of `now`, or -1. Both lists are sorted.
std::vector<int> indicesAmong(const std::vector<int>& before, const std::vector<int>& now) {
    std::vector<int> indices(now.size());
    for (int i = 0, old = 0; i < count(now); ++i) {
        while (old < count(before) && before[old] < now[i])
            ++old;
        indices[i] = old < count(before) && before[old] == now[i] ? old : -1;
    }
    return indices;
}

/// The gradient d of one rank's give-up over the MVs' moves, and the size of its terms.
struct GiveUpGradient {
    Eigen::VectorXd slope;
    Eigen::VectorXd size;
};

std::map<int, GiveUpGradient> gradientsByRank(const Controller& controller, const ActiveSet& active) {
    const int n = count(controller.mvs);
    std::map<int, GiveUpGradient> gradients;
    for (const GivenUpLimit& givenUpLimit : active.givenUpLimits()) {
        const auto [kind, index] = givenUpLimit.variable;
        const std::optional<int> rank = rankOf(controller, givenUpLimit.variable, givenUpLimit.side);
        if (!rank)
            continue;
        Eigen::VectorXd term = Eigen::VectorXd::Zero(n);
        if (kind == Kind::Mv)
            term[index] = 1;
        else
            term = view(controller.gains).row(index).transpose();
        term *= (givenUpLimit.above ? 1 : -1) * controller.site(givenUpLimit.variable).transform.direction();
        term /= eceOf(controller, givenUpLimit.variable, givenUpLimit.side).value_or(1);
        auto& [slope, size] = gradients[*rank];
        if (slope.size() == 0)
            slope = size = Eigen::VectorXd::Zero(n);
        slope += term;
        size += term.cwiseAbs();
    }
    return gradients;
}

/// Finds, for each active limit, the most important rank whose give-up puts a price on it, and calls
/// `visit(variable, rank, price)`. Returns true as soon as a call does. A price within `share` of its terms is zero.
template <typename Visit>
bool visitRankPrices(const Controller& controller, const ActiveSet& active, const Pairing& basis, const Matrix& inverse,
                     double share, Visit visit) {
    const int n = count(controller.mvs);
    std::vector<bool> priced(n + controller.cvs.size()); // the MVs, then the CVs
    const auto report = [&](VariableRef ref, int rank, double price) {
        const int variable = ref.index + (ref.kind == Kind::Cv ? n : 0);
        if (price == 0 || priced[variable])
            return false;
        priced[variable] = true;
        return visit(ref, rank, price);
    };
    std::vector<double> prices(controller.cvs.size());
    for (const auto& [rank, gradient] : gradientsByRank(controller, active)) {
        const auto& [slope, size] = gradient;
        for (int column = 0; column < count(basis.cvs); ++column) {
            const int cv = basis.cvs[column];
            const auto rates = view(inverse).col(column);
            prices[cv] = unlessCancelled(slope(basis.mvs).dot(rates), size(basis.mvs).dot(rates.cwiseAbs()), share);
            if (report({Kind::Cv, cv}, rank, prices[cv]))
                return true;
        }
        for (int mv = 0; mv < n; ++mv)
            if (!isFree(active.mvs[mv]) && !priced[mv] &&
                report({Kind::Mv, mv}, rank,
                       reducedCost(controller, basis, mv, unlessCancelled(slope[mv], size[mv]), prices, share)))
                return true;
    }
    return false;
}

/// Returns whether a variable is at its low or high limit, with a price that says it would gain by leaving it.
bool hasWrongSign(const Controller& controller, const ActiveSet& active, VariableRef ref, double price) {
    price *= controller.site(ref).transform.direction();
    if (!(std::abs(price) > 0))
        return false;
    return ref.kind == Kind::Mv ? active.mvs[ref.index] == (price < 0 ? MvState::AtLow : MvState::AtHigh)
                                : active.cvs[ref.index] == (price < 0 ? CvState::AtLow : CvState::AtHigh);
}

/// Returns whether a variable rests on a limit whose penalty is less than what passing it would save.
bool passesPenalty(const Controller& controller, const ActiveSet& active, const Pairing& pairing, VariableRef ref) {
    const bool isMv = ref.kind == Kind::Mv;
    if ((isMv ? pairing.mvRanks : pairing.cvRanks)[ref.index] > 0 ||
        (isMv && active.mvs[ref.index] != MvState::OnTarget))
        return false;
    const double price = (isMv ? pairing.mvPrices : pairing.cvPrices)[ref.index];
    const bool onTarget = isMv || active.cvs[ref.index] == CvState::OnTarget;
    const Side side = price * controller.site(ref).transform.direction() < 0 ? Side::High : Side::Low;
    const double penalty = penaltyOf(controller, ref, onTarget ? Side::Target : side).value_or(infinity);
    return std::abs(price) > penalty * (1 + tolerance::zeroPrice);
}

} // namespace

void findCostsInEffect(const Controller& controller, const ActiveSet& active, std::span<const double> moves,
                       std::vector<RankPrices>& ranks) {
    const std::vector<int> numbers = costRanksOf(controller);
    ranks.resize(numbers.size());
    for (int place = 0; place < count(ranks); ++place) {
        auto& [rank, costs, cvPrices] = ranks[place];
        rank = numbers[place];
        cvPrices.assign(controller.cvs.size(), 0);
        costs.resize(controller.mvs.size());
        for (int mv = 0; mv < count(costs); ++mv)
            costs[mv] = costInEffect(controller.mvs[mv], rank, active.mvs[mv], moves[mv]);
        const auto add = [&to = costs](const std::vector<double>& more) {
            for (int mv = 0; mv < count(more); ++mv)
                to[mv] = unlessCancelled(to[mv] + more[mv], std::abs(more[mv]));
        };
        add(costsThroughCvs(controller, rank));
        if (place == 0 && active.anyGivenUp())
            add(costsOfPenalties(controller, active.givenUpLimits()));
    }
}

std::optional<int> Pairing::holdingRank(VariableRef ref) const {
    const bool priced = ranks.size() > 1 && (ref.kind == Kind::Mv ? mvPrices : cvPrices)[ref.index] != 0;
    return priced ? std::optional(rankOf(ref).rank) : std::nullopt;
}

void pair(const Controller& controller, const ActiveSet& active, const Matrix& inverse, std::span<const double> moves,
          Pairing& result) {
    result.assignment = {};
    pairAgain(controller, active, inverse, moves, result);
}

void priceAgain(const Controller& controller, const ActiveSet& active, std::span<const double> moves, Pairing& result) {
    const int n = count(controller.mvs);
    findCostsInEffect(controller, active, moves, result.ranks);
    result.laterTerms.resize(result.ranks.size() - 1);
    for (Matrix& terms : result.laterTerms)
        terms = Matrix(result.inverse.rows(), result.inverse.columns());

    Eigen::MatrixXd freeCosts(result.mvs.size(), result.ranks.size());
    for (int place = 0; place < count(result.ranks); ++place)
        freeCosts.col(place) = view(result.ranks[place].costs)(result.mvs);
    result.unpriced = false;
    result.cvPrices.assign(controller.cvs.size(), 0);
    result.cvRanks.assign(controller.cvs.size(), 0);
    for (int column = 0; column < count(result.cvs); ++column) {
        const int cv = result.cvs[column];
        splitPrice(result, freeCosts, column, sideOf(active.cvs[cv]), controller.cvs[cv].site.transform.direction(),
                   controller.normalisation);
        result.unpriced |= result.cvPrices[cv] == 0;
    }
    result.costs.resize(n);
    result.mvPrices.assign(n, 0);
    result.mvRanks.assign(n, 0);
    result.labels.resize(n);
    for (int mv = 0; mv < n; ++mv) {
        const MvState state = active.mvs[mv];
        priceMv(controller, result, mv, isFree(state));
        if (isFree(state))
            continue;
        result.labels[mv] = Label(state);
        const bool atLimit = state == MvState::AtLow || state == MvState::AtHigh || state == MvState::Step;
        result.unpriced |= atLimit && result.mvPrices[mv] == 0;
    }
}

void pairAgain(const Controller& controller, const ActiveSet& active, const Matrix& inverse,
               std::span<const double> moves, Pairing& result) {
    const std::vector<int> oldMvs = std::exchange(result.mvs, active.freeMvs());
    const std::vector<int> oldCvs = std::exchange(result.cvs, active.constrainedCvs());
    if (!result.assignment.rowOfColumn().empty())
        result.assignment =
            result.assignment.carriedOver(indicesAmong(oldMvs, result.mvs), indicesAmong(oldCvs, result.cvs));
    result.inverse = inverse;
    for (Matrix* matrix : {&result.contributions, &result.corrected, &result.normalised, &result.penalty})
        matrix->reshape(inverse.rows(), inverse.columns());
    priceAgain(controller, active, moves, result);
    auto assignment = Assignment::solve(result.penalty, result.assignment);
    if (!assignment) // the determinant of an invertible matrix has a term without zeros
        throw std::logic_error("The inverse of the active gains allows no assignment.");
    result.assignment = std::move(*assignment);
    result.tied = breakTiesByCostRank(result, result.penalty, controller.normalisation, result.assignment);
    for (int column = 0; column < count(result.cvs); ++column) {
        const int cv = result.cvs[column];
        result.labels[result.mvs[result.assignment.rowOfColumn()[column]]] = Label(cv, sideOf(active.cvs[cv]));
    }
}

std::vector<int> largestContributors(const Pairing& pairing, int cv) {
    const auto shares = view(pairing.normalised).col(placeIn(pairing.cvs, cv));
    const double least = shares.minCoeff();
    std::vector<int> mvs;
    for (int row = 0; row < count(pairing.mvs); ++row)
        if (shares[row] <= least + tolerance::tiedPenalty)
            mvs.push_back(pairing.mvs[row]);
    return mvs;
}

int contributorsAhead(const Pairing& pairing, int mv, int cv) {
    const auto shares = view(pairing.normalised).col(placeIn(pairing.cvs, cv));
    const double own = shares[placeIn(pairing.mvs, mv)];
    return static_cast<int>((shares.array() < own - tolerance::tiedPenalty).count());
}

BindingRanks findBindingRanks(const Controller& controller, const ActiveSet& active, const Pairing& pairing) {
    BindingRanks ranks{std::vector<std::optional<int>>(controller.mvs.size()),
                       std::vector<std::optional<int>>(controller.cvs.size())};
    const auto bind = [&](VariableRef ref, int rank, double) {
        (ref.kind == Kind::Mv ? ranks.mvs : ranks.cvs)[ref.index] = rank;
        return false;
    };
    // This is the solver's tolerance, since any slope that the solver sees can keep a limit active.
    visitRankPrices(controller, active, pairing, pairing.inverse, tolerance::cancelledSum, bind);
    return ranks;
}

bool givesUpNeedlessly(const Controller& controller, const ActiveSet& active, const Matrix& inverse) {
    const auto helps = [&](VariableRef ref, int, double price) {
        return (ref.kind == Kind::Mv && active.mvs[ref.index] == MvState::AtRest) ||
               hasWrongSign(controller, active, ref, price);
    };
    const Pairing basis{.mvs = active.freeMvs(), .cvs = active.constrainedCvs()};
    return visitRankPrices(controller, active, basis, inverse, tolerance::zeroPrice, helps);
}

std::vector<VariableRef> wronglyPriced(const Controller& controller, const ActiveSet& active, const Pairing& pairing,
                                       const BindingRanks& bindingRanks) {
    std::vector<VariableRef> wrong;
    // The price of a minimum-movement MV that rests on a limit may have either sign.
    for (int mv = 0; mv < count(active.mvs); ++mv)
        if (!controller.mvs[mv].minMove && !bindingRanks.mvs[mv] &&
            (hasWrongSign(controller, active, {Kind::Mv, mv}, pairing.mvPrices[mv]) ||
             passesPenalty(controller, active, pairing, {Kind::Mv, mv})))
            wrong.push_back({Kind::Mv, mv});
    for (const int cv : pairing.cvs)
        if (!bindingRanks.cvs[cv] && (hasWrongSign(controller, active, {Kind::Cv, cv}, pairing.cvPrices[cv]) ||
                                      passesPenalty(controller, active, pairing, {Kind::Cv, cv})))
            wrong.push_back({Kind::Cv, cv});
    return wrong;
}

} // namespace shadowpair
