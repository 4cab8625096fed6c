#include "core/optimizer/search/tableau.h"

#include "core/optimizer/equilibration.h"
#include "core/optimizer/tolerances.h"
#include "core/optimizer/wide_loops.h"

#include <algorithm>
#include <utility>

namespace shadowpair::optimizer {
namespace {

/// Eliminates the column's variable from these rows, by means of the leaving variable's row.
SHADOWPAIR_WIDE_LOOPS void substitute(DenseRows& rates, std::span<const int> rows, const double* __restrict pivotRow,
                                      int column) {
    const std::size_t length = rates.stride();
    for (const int row : rows) {
        double* __restrict const cells = rates[row].data();
        if (cells[column] == 0)
            continue;
        const double factor = cells[column] / pivotRow[column];
        for (std::size_t first = 0; first < length; first += pack) {
            SHADOWPAIR_VECTOR_LOOP
            for (std::size_t i = 0; i < pack; ++i) {
                const double cell = cells[first + i];
                cells[first + i] = unlessCancelled(cell - factor * pivotRow[first + i], std::abs(cell));
            }
        }
        cells[column] = factor;
    }
}

/// Raises each column's entry of `fastest` to the size of every free MV's rate over its unit.
SHADOWPAIR_WIDE_LOOPS void raiseToRates(const Tableau& tableau, double* __restrict fastest) {
    const std::size_t length = tableau.mvRates.stride();
    for (const int mv : tableau.freeMvs()) {
        const double* const cells = tableau.mvRates[mv].data();
        const double scale = 1 / tableau.gains->units[mv];
        for (std::size_t first = 0; first < length; first += pack) {
            SHADOWPAIR_VECTOR_LOOP
            for (std::size_t i = 0; i < pack; ++i) {
                const double rate = scale * std::abs(cells[first + i]);
                fastest[first + i] = rate > fastest[first + i] ? rate : fastest[first + i];
            }
        }
    }
}

} // namespace

Gains::Gains(const Matrix& gains) : ofCv(gains), ofMv(gains.columns(), gains.rows()), units(variableUnits(gains)) {
    for (int mv = 0; mv < gains.columns(); ++mv)
        std::ranges::copy(gains.cells().subspan(static_cast<std::size_t>(mv) * gains.rows(), gains.rows()),
                          ofMv[mv].begin());
    norms = units;
    norms.resize(gains.columns() + ofMv.stride());
    sumRowSizes(ofMv, units.data(), norms.data() + gains.columns());
}

double Tableau::rate(int variable, int column) const {
    if (variable < mvCount())
        return mvRates[variable][column];
    double sum = 0;
    double size = 0;
    for (const auto& [mv, gain] : gains->ofCv[variable - mvCount()]) {
        const double term = gain * mvRates[mv][column];
        sum += term;
        size += std::abs(term);
    }
    return unlessCancelled(sum, size);
}

void Tableau::findFastestRates(std::vector<double>& fastest) const {
    fastest.assign(mvRates.stride(), 0);
    for (int column = 0; column < mvCount(); ++column)
        if (nonbasic[column] < mvCount())
            fastest[column] = 1 / gains->units[nonbasic[column]];
    raiseToRates(*this, fastest.data());
}

void Tableau::pivot(int variable, int column) {
    const TableauRow pivotRow(*this, variable);
    const int entering = std::exchange(nonbasic[column], variable);
    basic.erase(std::ranges::lower_bound(basic, variable));
    basic.insert(std::ranges::lower_bound(basic, entering), entering);
    freeMvCount += (entering < mvCount() ? 1 : 0) - (variable < mvCount() ? 1 : 0);
    substitute(mvRates, freeMvs(), pivotRow.all().data(), column);
    if (variable < mvCount()) {
        std::ranges::fill(mvRates[variable], 0);
        mvRates[variable][column] = 1;
    }
}

TableauRow::TableauRow(const Tableau& tableau, int variable) : m_length(tableau.mvRates.stride()) {
    if (variable < tableau.mvCount())
        std::ranges::copy(tableau.mvRates[variable], m_cells.begin());
    else
        sumTermsExactly({m_cells.data(), m_length}, tableau.gains->ofCv[variable - tableau.mvCount()], tableau.mvRates);
}

} // namespace shadowpair::optimizer
