#include "core/optimizer/search/factoriser.h"

#include <algorithm>

namespace shadowpair::optimizer {

// A basis with k free MVs lists them first among its basic variables, and has n - k MVs and then k CVs as its nonbasic
// ones. The rows of G for those CVs split into G_A, under the free MVs, and G_N, under the nonbasic MVs.

bool Factoriser::factor(const Gains& gains, std::span<const BasisStatus> statuses, FactoredBasis& basis) {
    const int n = gains.ofMv.rows();
    basis.gains = &gains;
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

void Factoriser::splitActiveGains(const FactoredBasis& basis) {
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
        for (const auto& [mv, gain] : basis.gains->ofCv[basis.nonbasic[n - k + a] - n])
            if (const int index = m_indexOfMv[mv]; index >= 0)
                m_active.add(index, gain);
            else
                m_nonbasicGains[-1 - index].push_back({a, -gain});
        m_active.endRow();
    }
}

/// Fills the tableau, in which the free MVs' rows are [-G_A⁻¹·G_N, G_A⁻¹].
void Factoriser::addRates(FactoredBasis& basis) {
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
