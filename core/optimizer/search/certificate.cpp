#include "core/optimizer/search/certificate.h"

#include <algorithm>

namespace shadowpair::optimizer {
namespace {

/// Returns the side of a breakpoint on which a basic variable that is exactly at it lies under the perturbation. The
/// last CV that affects the variable decides, since its perturbation outweighs all earlier ones.
int sideWhenPerturbed(const RankedLp& lp, const Tableau& tableau, std::span<const BasisStatus> statuses, int own,
                      const TableauRow& rates, BasisStatus at) {
    const int lastOutweighed = std::max(own, lp.mvCount() - 1);
    std::int64_t latest = -1; // a variable and its column, as one number, so that the loop needs no branch
    for (int column = 0; column < tableau.mvCount(); ++column)
        latest = std::max(latest, rates[column] != 0 ? std::int64_t{tableau.nonbasic[column]} << 32 | column : -1);
    const auto variable = static_cast<int>(latest >> 32);
    if (variable <= lastOutweighed)
        return -perturbation(lp, own, at);
    return (rates[static_cast<int>(latest & 0xFFFF'FFFF)] > 0 ? 1 : -1) *
           perturbation(lp, variable, statuses[variable]);
}

/// Recomputes a CV's value and size from its own tableau row, in which whatever cancels is already zero.
void measureExactly(const TableauRow& rates, int cv, PrimalSolution& primal) {
    double value = 0;
    double size = 0;
    for (int column = 0; column < primal.ofNonbasic.columns(); ++column) {
        value += rates[column] * primal.ofNonbasic[0][column];
        size += std::abs(rates[column]) * primal.ofNonbasic[1][column];
    }
    primal.values[cv] = value;
    primal.sizes[cv] = size;
}

/// Returns a basic variable's status. If it is exactly at a breakpoint, `sideOfTie(at)` gives its side.
template <typename SideOfTie>
BasisStatus statusOf(const RankedLp& lp, int variable, PrimalSolution& primal, SideOfTie sideOfTie) {
    const auto isPast = [&](BasisStatus at) {
        const double bound = lp.breakpoint(variable, at);
        if (std::isinf(bound))
            return bound < 0;
        const int side = signOfSum(primal.values[variable] - bound, primal.sizes[variable] + lp.sizeOf(variable, bound),
                                   primal.borderline);
        if (side != 0)
            return side > 0;
        primal.degenerate |= at != BasisStatus::AtRest || lp.hasCostKink(variable);
        return sideOfTie(at) > 0;
    };
    if (!isPast(BasisStatus::AtLow))
        return BasisStatus::Below;
    if (isPast(BasisStatus::AtHigh))
        return BasisStatus::Above;
    return !lp.isMv(variable) || isPast(BasisStatus::AtRest) ? BasisStatus::Rising : BasisStatus::Falling;
}

} // namespace

void computeValues(const RankedLp& lp, const Tableau& tableau, std::span<const BasisStatus> statuses,
                   PrimalSolution& primal) {
    const int n = tableau.mvCount();
    const DenseRows& gains = tableau.gains->ofMv;
    if (primal.ofNonbasic.columns() != n || primal.values.size() != n + gains.stride()) {
        primal.ofNonbasic.reset(2, n);
        primal.values.resize(n + gains.stride());
    }
    double* const values = primal.values.data();
    const std::span<double> nonbasic = primal.ofNonbasic[0];
    for (int column = 0; column < n; ++column) {
        const int variable = tableau.nonbasic[column];
        values[variable] = nonbasic[column] = lp.breakpoint(variable, statuses[variable]);
    }
    multiplyRows(tableau.mvRates, tableau.freeMvs(), nonbasic, values);
    sumRows(gains, values, values + n);
    for (int column = 0; column < n; ++column)
        values[tableau.nonbasic[column]] = nonbasic[column];
}

void propagateSizes(const Tableau& tableau, std::span<const double> ofNonbasic, std::vector<double>& sizes) {
    const int n = tableau.mvCount();
    sizes.resize(n + tableau.gains->ofMv.stride());
    const auto setNonbasic = [&] {
        for (int column = 0; column < n; ++column)
            sizes[tableau.nonbasic[column]] = ofNonbasic[column];
    };
    setNonbasic();
    multiplyRowSizes(tableau.mvRates, tableau.freeMvs(), ofNonbasic, sizes.data());
    sumRowSizes(tableau.gains->ofMv, sizes.data(), sizes.data() + n);
    setNonbasic();
}

void classifyBasics(const RankedLp& lp, const Tableau& tableau, std::span<BasisStatus> statuses, PrimalSolution& primal,
                    CvSizes cvSizes) {
    computeValues(lp, tableau, statuses, primal);
    primal.degenerate = primal.borderline = false;
    for (int column = 0; column < tableau.mvCount(); ++column)
        primal.ofNonbasic[1][column] = lp.sizeOf(tableau.nonbasic[column], primal.ofNonbasic[0][column]);
    propagateSizes(tableau, primal.ofNonbasic[1], primal.sizes);
    for (const int mv : tableau.freeMvs())
        statuses[mv] = statusOf(lp, mv, primal, [&](BasisStatus at) {
            return sideWhenPerturbed(lp, tableau, statuses, mv, {tableau, mv}, at);
        });
    for (const int cv : tableau.basicCvs()) {
        const double value = primal.values[cv];
        const double slack = std::min(value - lp.low[cv], lp.high[cv] - value);
        if (cvSizes == CvSizes::Bounded && slack > clearShare * (primal.sizes[cv] + lp.sizeOf(cv, value))) {
            statuses[cv] = BasisStatus::Rising;
            continue;
        }
        const TableauRow rates(tableau, cv);
        measureExactly(rates, cv, primal);
        statuses[cv] = statusOf(
            lp, cv, primal, [&](BasisStatus at) { return sideWhenPerturbed(lp, tableau, statuses, cv, rates, at); });
    }
}

} // namespace shadowpair::optimizer
