#include "core/optimizer/search/factoriser.h"

#include <algorithm>

namespace shadowpair::optimizer {

// Both lists of a basis have their MVs first: k free MVs among the floating, and n - k pinned MVs before k CVs.

bool Factoriser::factor(const Gains& gains, std::span<const Place> places, FactoredBasis& basis) {
    const int n = gains.ofMv.rows();
    basis.gains = &gains;
    basis.pinned.resize(places.size() + 1);
    basis.floating.resize(places.size() + 1);
    int pinned = 0;
    for (int variable = 0; variable < count(places); ++variable) { // without a branch, since none could be foreseen
        basis.pinned[pinned] = basis.floating[variable - pinned] = variable;
        pinned += isPinned(places[variable]) ? 1 : 0;
    }
    basis.pinned.resize(pinned);
    basis.floating.resize(places.size() - pinned);
    if (pinned != n)
        return false;
    basis.freeMvCount = static_cast<int>(std::ranges::lower_bound(basis.floating, n) - basis.floating.begin());
    splitActiveGains(basis);
    if (!m_inverter.invert(m_active))
        return false;
    addRates(basis);
    return true;
}

void Factoriser::splitActiveGains(const FactoredBasis& basis) {
    const int n = basis.mvCount();
    const int k = basis.freeMvCount;
    m_placeOfMv.resize(n);
    m_byPinned.resize(n);
    for (int row = 0; row < k; ++row)
        m_placeOfMv[basis.floating[row]] = row;
    for (int column = 0; column < n - k; ++column) {
        m_placeOfMv[basis.pinned[column]] = -1 - column;
        m_byPinned[column].clear();
    }
    m_active.clear();
    for (int a = 0; a < k; ++a) {
        for (const auto& [mv, gain] : basis.gains->ofCv[basis.pinned[n - k + a] - n])
            if (const int place = m_placeOfMv[mv]; place >= 0)
                m_active.add(place, gain);
            else
                m_byPinned[-1 - place].push_back({a, -gain});
        m_active.endRow();
    }
}

/// The free MVs follow [-G_A⁻¹·G_B, G_A⁻¹].
void Factoriser::addRates(FactoredBasis& basis) {
    const int n = basis.mvCount();
    const int k = basis.freeMvCount;
    basis.mvRates.reset(n, n);
    m_inverseColumns.reset(k, k);
    for (int row = 0; row < k; ++row) {
        const std::span<double> cells = basis.mvRates[basis.floating[row]].subspan(n - k, k);
        m_inverter.copyRow(row, cells);
        for (int a = 0; a < k; ++a)
            m_inverseColumns[a][row] = cells[a];
    }
    basis.inverse.reshape(k, k);
    for (int a = 0; a < k; ++a)
        std::copy_n(m_inverseColumns[a].begin(), k, &basis.inverse(0, a));
    m_column.reshape(1, k);
    for (int column = 0; column < n - k; ++column) {
        basis.mvRates[basis.pinned[column]][column] = 1;
        sumTermsExactly(m_column[0], m_byPinned[column], m_inverseColumns);
        for (int row = 0; row < k; ++row)
            basis.mvRates[basis.floating[row]][column] = m_column[0][row];
    }
}

} // namespace shadowpair::optimizer
