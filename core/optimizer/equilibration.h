#pragma once

#include "core/controller/matrix.h"

namespace shadowpair {

namespace optimizer {
class SparseRows;
}

/// Scale factors that bring the non-zero `rows[i]·A(i,j)·columns[j]` near 1. They are powers of two, so applying them
/// rounds nothing.
struct Equilibration {
    std::vector<double> rows;
    std::vector<double> columns;
};

/// Scales each row and column to a geometric mean near 1, which undoes a change of units even in a sparse matrix.
Equilibration equilibrate(const Matrix& matrix);
Equilibration equilibrate(const optimizer::SparseRows& matrix, int columns);

/// Returns a typical magnitude for each MV and then each CV: the units in which the gains are near 1.
std::vector<double> variableUnits(const Matrix& gains);

} // namespace shadowpair
