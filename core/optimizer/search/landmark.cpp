#include "core/optimizer/search/landmark.h"

#include "core/optimizer/wide_loops.h"

#include <algorithm>
#include <utility>

namespace shadowpair::optimizer {
namespace {

std::size_t mixed(std::size_t hash, int number) {
    return hash * 1'000'003 + static_cast<std::size_t>(number) + 1;
}

std::vector<int> decisiveMvs(const RankedLp& lp, std::span<const Edge> ties) {
    std::vector<int> mvs;
    for (int mv = 0; mv < lp.mvCount(); ++mv)
        if (lp.hasCostKink(mv) || std::ranges::count(ties, level::firstMove + mv, &Edge::level) > 0)
            mvs.push_back(mv);
    return mvs;
}

inline bool inDoubt(const RankedLp& lp, int variable, double value, double size) {
    const double room = std::min(value - lp.low[variable], lp.high[variable] - value);
    return !(room > clearShare * (size + lp.sizeOf(variable, value)));
}

SHADOWPAIR_WIDE_LOOPS std::int64_t countDoubts(const RankedLp& lp, const double* values, const double* sizes,
                                               double largest) {
    std::int64_t doubts = 0;
    for (int variable = 0, end = lp.variableCount(); variable < end; ++variable)
        doubts += inDoubt(lp, variable, values[variable], largest * sizes[variable]) ? 1 : 0;
    return doubts;
}

} // namespace

std::size_t hashOf(std::span<const Place> places) {
    std::size_t hash = 0;
    for (const Place place : places)
        hash = mixed(hash, static_cast<int>(place == Place::Falling ? Place::Rising : place));
    return hash;
}

Landmark::Landmark(const BasisSearch& search, std::int64_t objectivesVersion)
    : m_basis(search.basis),
      m_places(search.places),
      m_ties(search.pricing.ties),
      m_objectivesVersion(objectivesVersion),
      m_hash(hashOf(m_places)),
      m_decisive(decisiveMvs(search.lp, m_ties)) {
    std::vector<double> units(m_basis->mvRates.stride());
    std::ranges::transform(m_basis->pinned, units.begin(),
                           [&](int variable) { return m_basis->gains->units[variable]; });
    spreadSizes(*m_basis, units, m_sizes);
    for (const int variable : m_basis->pinned)
        m_sizes[variable] = -infinity;
    for (const int mv : m_decisive)
        if (!isPinned(m_places[mv]) && !isBeyond(m_places[mv]))
            m_sided.push_back({mv, m_sizes[mv]});
    for (const int variable : m_basis->floating)
        if (isBeyond(m_places[variable]))
            m_sided.push_back({variable, std::exchange(m_sizes[variable], -infinity)});
}

/// For its unit. Never 0, so that -∞ stays -∞ when multiplied by it.
double Landmark::largestPinned(const RankedLp& lp, const Position& position) const {
    double largest = std::numeric_limits<double>::min();
    for (const int variable : m_basis->pinned)
        largest = std::max(largest, lp.sizeOf(variable, position.values[variable]) / m_basis->gains->units[variable]);
    return largest;
}

bool Landmark::keepsItsSide(const RankedLp& lp, const Position& position, const SparseEntry& sided,
                            double largest) const {
    const auto [variable, size] = sided;
    const double value = position.values[variable];
    const Place place = m_places[variable];
    const double edge = (place == Place::Below ? lp.low : (place == Place::Above ? lp.high : lp.rest))[variable];
    return (place < Place::AtRest ? edge - value : value - edge) >
           clearShare * (largest * size + lp.sizeOf(variable, value));
}

bool Landmark::stillFeasible(const RankedLp& lp, Position& position) const {
    computeValues(lp, *m_basis, m_places, position);
    position.surplus = false;
    const double largest = largestPinned(lp, position);
    return std::isfinite(largest) && countDoubts(lp, position.values.data(), m_sizes.data(), largest) == 0 &&
           std::ranges::all_of(m_sided, [&](const auto& sided) { return keepsItsSide(lp, position, sided, largest); });
}

std::size_t Landmark::exitTaken(const RankedLp& lp, const Position& position) const {
    const double largest = largestPinned(lp, position);
    std::size_t exit = mixed(m_hash, 0);
    for (const int variable : m_basis->floating)
        if (inDoubt(lp, variable, position.values[variable], largest * m_sizes[variable]))
            exit = mixed(exit, variable);
    for (const SparseEntry& sided : m_sided)
        if (!keepsItsSide(lp, position, sided, largest))
            exit = mixed(exit, sided.index);
    return exit;
}

bool Landmark::stillPriced(BasisSearch& search, std::int64_t objectivesVersion) {
    if (m_objectivesVersion == objectivesVersion)
        return true;
    Pricing& pricing = search.pricing;
    search.pricer.price(search.lp, *m_basis, m_places, pricing);
    if (pricing.improving || pricing.borderline || decisiveMvs(search.lp, pricing.ties) != m_decisive)
        return false;
    m_ties = pricing.ties;
    m_objectivesVersion = objectivesVersion;
    return true;
}

} // namespace shadowpair::optimizer
