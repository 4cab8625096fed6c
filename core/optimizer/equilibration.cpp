#include "core/optimizer/equilibration.h"
#include "core/optimizer/rows/sparse_rows.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

namespace shadowpair {
namespace {

// The two functions below work on the bits, since the standard library's took a third of the time.
constexpr int fractionBits = 52;
constexpr int exponentBias = 1023;

int exponentOf(double value) {
    return static_cast<int>(std::bit_cast<std::uint64_t>(std::abs(value)) >> fractionBits) - exponentBias;
}

double nearestPowerOfTwo(double exponent) {
    const int whole = static_cast<int>(exponent + std::copysign(0.5, exponent));
    return std::bit_cast<double>(static_cast<std::uint64_t>(std::clamp(whole + exponentBias, 1, 2 * exponentBias))
                                 << fractionBits);
}

} // namespace

Equilibration equilibrate(const Matrix& matrix) {
    return equilibrate(optimizer::SparseRows(matrix), matrix.columns());
}

Equilibration equilibrate(const optimizer::SparseRows& matrix, int columns) {
    const int rows = matrix.rows();
    // The factors are kept as exponents of two until the sweeps end.
    Equilibration shift{std::vector<double>(rows), std::vector<double>(columns)};
    struct Line {
        double exponents = 0;
        double entries = 0;
        double shifts = 0; ///< the total shift of the lines that cross this one at its entries
        double centringShift() const { return -(exponents + shifts) / std::max(entries, 1.0); }
    };
    std::vector<Line> lines(rows + columns);
    for (int row = 0; row < rows; ++row)
        for (const auto& [column, value] : matrix[row]) {
            const double exponent = exponentOf(value);
            for (Line* line : {&lines[row], &lines[rows + column]}) {
                line->exponents += exponent;
                ++line->entries;
            }
        }

    constexpr int mostSweeps = 50;
    constexpr double convergedBits = 0.5;
    double largestStep = convergedBits;
    for (int sweep = 0; sweep < mostSweeps && largestStep >= convergedBits; ++sweep) {
        for (int row = 0; row < rows; ++row) {
            Line line = lines[row];
            for (const auto& entry : matrix[row])
                line.shifts += shift.columns[entry.index];
            const double own = shift.rows[row] = line.centringShift();
            for (const auto& entry : matrix[row])
                lines[rows + entry.index].shifts += own;
        }
        largestStep = 0;
        for (int column = 0; column < columns; ++column) {
            const double centred = lines[rows + column].centringShift();
            largestStep = std::max(largestStep, std::abs(centred - std::exchange(shift.columns[column], centred)));
            lines[rows + column].shifts = 0;
        }
    }
    for (std::vector<double>* shifts : {&shift.rows, &shift.columns})
        std::ranges::transform(*shifts, shifts->begin(), nearestPowerOfTwo);
    return shift;
}

std::vector<double> variableUnits(const Matrix& gains) {
    const Equilibration scale = equilibrate(gains);
    std::vector<double> units = scale.columns;
    for (const double factor : scale.rows)
        units.push_back(1 / factor);
    return units;
}

} // namespace shadowpair
