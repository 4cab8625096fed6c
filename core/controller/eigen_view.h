#pragma once

#include "core/controller/matrix.h"

#include <Eigen/Core>

namespace shadowpair {

inline Eigen::Map<Eigen::MatrixXd> view(Matrix& matrix) {
    return {matrix.cells().data(), matrix.rows(), matrix.columns()};
}

inline Eigen::Map<const Eigen::MatrixXd> view(const Matrix& matrix) {
    return {matrix.cells().data(), matrix.rows(), matrix.columns()};
}

inline Eigen::Map<Eigen::VectorXd> view(std::vector<double>& vector) {
    return {vector.data(), count(vector)};
}

inline Eigen::Map<const Eigen::VectorXd> view(const std::vector<double>& vector) {
    return {vector.data(), count(vector)};
}

} // namespace shadowpair
