#include "core/optimizer/search/cached_basis.h"

#include "core/optimizer/wide_loops.h"

#include <algorithm>
#include <utility>

namespace shadowpair::optimizer {
namespace {

std::size_t combineHash(std::size_t hash, int number) {
    return hash * 1'000'003 + static_cast<std::size_t>(number) + 1;
}

/// Returns the MVs whose direction of move affects the reduced costs.
std::vector<int> signedMvs(const RankedLp& lp, std::span<const Edge> ties) {
    std::vector<int> mvs;
    for (int mv = 0; mv < lp.mvCount(); ++mv)
        if (lp.hasCostKink(mv) || std::ranges::count(ties, level::firstMove + mv, &Edge::level) > 0)
            mvs.push_back(mv);
    return mvs;
}

inline bool isNearLimit(const RankedLp& lp, int variable, double value, double size) {
    const double slack = std::min(value - lp.low[variable], lp.high[variable] - value);
    return !(slack > clearShare * (size + lp.sizeOf(variable, value)));
}

SHADOWPAIR_WIDE_LOOPS std::int64_t countNearLimits(const RankedLp& lp, const double* values, const double* sizes,
                                                   double largest) {
    std::int64_t found = 0;
    for (int variable = 0, end = lp.variableCount(); variable < end; ++variable)
        found += isNearLimit(lp, variable, values[variable], largest * sizes[variable]) ? 1 : 0;
    return found;
}

} // namespace

std::size_t hashOf(std::span<const BasisStatus> statuses) {
    std::size_t hash = 0;
    for (const BasisStatus status : statuses)
        hash = combineHash(hash, static_cast<int>(status == BasisStatus::Falling ? BasisStatus::Rising : status));
    return hash;
}

CachedBasis::CachedBasis(const Simplex& search, std::int64_t objectivesVersion)
    : m_basis(search.basis),
      m_statuses(search.statuses),
      m_ties(search.pricing.ties),
      m_objectivesVersion(objectivesVersion),
      m_hash(hashOf(m_statuses)),
      m_signedMvs(signedMvs(search.lp, m_ties)) {
    std::vector<double> units(m_basis->mvRates.stride());
    std::ranges::transform(m_basis->nonbasic, units.begin(),
                           [&](int variable) { return m_basis->gains->units[variable]; });
    propagateSizes(*m_basis, units, m_sizes);
    for (const int variable : m_basis->nonbasic)
        m_sizes[variable] = -infinity;
    for (const int mv : m_signedMvs)
        if (!isNonbasic(m_statuses[mv]) && !isViolated(m_statuses[mv]))
            m_oneSided.push_back({mv, m_sizes[mv]});
    for (const int variable : m_basis->basic)
        if (isViolated(m_statuses[variable]))
            m_oneSided.push_back({variable, std::exchange(m_sizes[variable], -infinity)});
}

/// Returns the largest size of a nonbasic variable, over its unit. It is never 0, so -∞ times it stays -∞.
double CachedBasis::largestNonbasic(const RankedLp& lp, const PrimalSolution& primal) const {
    double largest = std::numeric_limits<double>::min();
    for (const int variable : m_basis->nonbasic)
        largest = std::max(largest, lp.sizeOf(variable, primal.values[variable]) / m_basis->gains->units[variable]);
    return largest;
}

bool CachedBasis::keepsItsSide(const RankedLp& lp, const PrimalSolution& primal, const SparseEntry& oneSided,
                               double largest) const {
    const auto [variable, size] = oneSided;
    const double value = primal.values[variable];
    const BasisStatus status = m_statuses[variable];
    const double bound =
        (status == BasisStatus::Below ? lp.low : (status == BasisStatus::Above ? lp.high : lp.rest))[variable];
    return (status < BasisStatus::AtRest ? bound - value : value - bound) >
           clearShare * (largest * size + lp.sizeOf(variable, value));
}

bool CachedBasis::stillPrimalFeasible(const RankedLp& lp, PrimalSolution& primal) const {
    computeValues(lp, *m_basis, m_statuses, primal);
    primal.degenerate = false;
    const double largest = largestNonbasic(lp, primal);
    return std::isfinite(largest) && countNearLimits(lp, primal.values.data(), m_sizes.data(), largest) == 0 &&
           std::ranges::all_of(m_oneSided,
                               [&](const auto& oneSided) { return keepsItsSide(lp, primal, oneSided, largest); });
}

std::size_t CachedBasis::infeasibilityHash(const RankedLp& lp, const PrimalSolution& primal) const {
    const double largest = largestNonbasic(lp, primal);
    std::size_t failure = combineHash(m_hash, 0);
    for (const int variable : m_basis->basic)
        if (isNearLimit(lp, variable, primal.values[variable], largest * m_sizes[variable]))
            failure = combineHash(failure, variable);
    for (const SparseEntry& oneSided : m_oneSided)
        if (!keepsItsSide(lp, primal, oneSided, largest))
            failure = combineHash(failure, oneSided.index);
    return failure;
}

bool CachedBasis::stillDualFeasible(Simplex& search, std::int64_t objectivesVersion) {
    if (m_objectivesVersion == objectivesVersion)
        return true;
    Pricing& pricing = search.pricing;
    search.pricer.price(search.lp, *m_basis, m_statuses, pricing);
    if (pricing.improving || pricing.borderline || signedMvs(search.lp, pricing.ties) != m_signedMvs)
        return false;
    m_ties = pricing.ties;
    m_objectivesVersion = objectivesVersion;
    return true;
}

} // namespace shadowpair::optimizer
