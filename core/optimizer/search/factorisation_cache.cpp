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
    if (!factor(statuses, *kept))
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

// A basis with k free MVs lists them first among its basic variables, and has n - k MVs and then k CVs as its nonbasic
// ones. The rows of G for those CVs split into G_A, under the free MVs, and G_N, under the nonbasic MVs.

bool FactorisationCache::factor(std::span<const BasisStatus> statuses, FactoredBasis& basis) {
    const int n = m_gains.ofMv.rows();
    basis.gains = &m_gains;
    basis.nonbasic.resize(statuses.size() + 1);
    basis.basic.resize(statuses.size() + 1);
    int found = 0;
    for (int variable = 0; variable < count(statuses); ++variable) { // a branch here would be unpredictable
        basis.nonbasic[found] = basis.basic[variable - found] = variable;
        found += isNonbasic(statuses[variable]) ? 1 : 0;
    }
    basis.nonbasic.resize(found);
    basis.basic.resize(statuses.size() - found);
    if (found != n)
        return false;
    basis.freeMvCount = static_cast<int>(std::ranges::lower_bound(basis.basic, n) - basis.basic.begin());
    splitActiveGains(basis);
    if (!m_inverter.invert(m_active))
        return false;
    addRates(basis);
    return true;
}

void FactorisationCache::splitActiveGains(const FactoredBasis& basis) {
    const int n = basis.mvCount();
    const int k = basis.freeMvCount;
    m_indexOfMv.resize(n);
    m_nonbasicGains.resize(n);
    for (int row = 0; row < k; ++row)
        m_indexOfMv[basis.basic[row]] = row;
    for (int column = 0; column < n - k; ++column) {
        m_indexOfMv[basis.nonbasic[column]] = -1 - column;
        m_nonbasicGains[column].clear();
    }
    m_active.clear();
    for (int a = 0; a < k; ++a) {
        for (const auto& [mv, gain] : m_gains.ofCv[basis.nonbasic[n - k + a] - n])
            if (const int index = m_indexOfMv[mv]; index >= 0)
                m_active.add(index, gain);
            else
                m_nonbasicGains[-1 - index].push_back({a, -gain});
        m_active.endRow();
    }
}

/// Fills the tableau, in which the free MVs' rows are [-G_A⁻¹·G_N, G_A⁻¹].
void FactorisationCache::addRates(FactoredBasis& basis) {
    const int n = basis.mvCount();
    const int k = basis.freeMvCount;
    basis.mvRates.reset(n, n);
    m_inverseColumns.reset(k, k);
    for (int row = 0; row < k; ++row) {
        const std::span<double> cells = basis.mvRates[basis.basic[row]].subspan(n - k, k);
        m_inverter.copyRow(row, cells);
        for (int a = 0; a < k; ++a)
            m_inverseColumns[a][row] = cells[a];
    }
    basis.inverse.reshape(k, k);
    for (int a = 0; a < k; ++a)
        std::copy_n(m_inverseColumns[a].begin(), k, &basis.inverse(0, a));
    m_column.reshape(1, k);
    for (int column = 0; column < n - k; ++column) {
        basis.mvRates[basis.nonbasic[column]][column] = 1;
        sumTermsExactly(m_column[0], m_nonbasicGains[column], m_inverseColumns);
        for (int row = 0; row < k; ++row)
            basis.mvRates[basis.basic[row]][column] = m_column[0][row];
    }
}

} // namespace shadowpair::optimizer
