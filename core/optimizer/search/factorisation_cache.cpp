#include "core/optimizer/search/factorisation_cache.h"

#include <algorithm>

namespace shadowpair::optimizer {

std::size_t basesWorthKeeping(const Matrix& gains) {
    constexpr int alwaysKept = 8;
    constexpr int mostKept = 512;
    constexpr int mostCells = 200'000; // in the rates and the inverse
    return std::clamp(mostCells / (2 * gains.columns() * gains.columns() + 1), alwaysKept, mostKept);
}

void FactorisationCache::reset(const Matrix& gains) {
    m_bases.clear();
    m_keysByAge.clear();
    m_capacity = basesWorthKeeping(gains);
    m_gains = Gains(gains);
}

std::shared_ptr<const FactoredBasis> FactorisationCache::find(std::span<const BasisStatus> statuses) {
    m_key.resize(statuses.size());
    std::ranges::transform(statuses, m_key.begin(), [](BasisStatus status) { return isNonbasic(status) ? '1' : '0'; });
    if (const auto known = m_bases.find(m_key); known != m_bases.end())
        return known->second;
    auto kept = std::make_shared<FactoredBasis>();
    if (!m_factoriser.factor(m_gains, statuses, *kept))
        return nullptr;
    m_bases.emplace(m_key, kept);
    m_keysByAge.push_back(m_key);
    // Only the oldest is dropped. Dropping all would hand the memory back to the system, only to ask for it again.
    if (m_keysByAge.size() > m_capacity) {
        m_bases.erase(m_keysByAge.front());
        m_keysByAge.pop_front();
    }
    return kept;
}

} // namespace shadowpair::optimizer
