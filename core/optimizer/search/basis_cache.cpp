#include "core/optimizer/search/basis_cache.h"

#include <algorithm>

namespace shadowpair::optimizer {

std::size_t basesWorthKeeping(const Matrix& gains) {
    constexpr int alwaysKept = 8;
    constexpr int mostKept = 512;
    constexpr int mostCells = 200'000; // in the rates and the inverse
    return std::clamp(mostCells / (2 * gains.columns() * gains.columns() + 1), alwaysKept, mostKept);
}

void BasisCache::reset(const Matrix& gains) {
    m_bases.reset(basesWorthKeeping(gains));
    m_gains = Gains(gains);
}

std::shared_ptr<const FactoredBasis> BasisCache::find(std::span<const Place> places) {
    m_key.resize(places.size());
    std::ranges::transform(places, m_key.begin(), [](Place place) { return isPinned(place) ? '1' : '0'; });
    if (const auto* known = m_bases.find(m_key))
        return *known;
    auto kept = std::make_shared<FactoredBasis>();
    if (!m_factoriser.factor(m_gains, places, *kept))
        return nullptr;
    m_bases.set(m_key, kept);
    return kept;
}

} // namespace shadowpair::optimizer
