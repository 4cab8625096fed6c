#pragma once

#include "core/pairing/pairing.h"

namespace shadowpair {

/// An order of the pairs in which the structure of G_A⁻¹ shows.
struct PairOrder {
    std::vector<int> columns;   ///< indices into the pairing's matrices
    std::vector<int> rows;      ///< each column's partner, so that the pairs lie on the diagonal
    std::vector<int> blockEnds; ///< the end of each block of pairs that all act on each other
};

/// Orders the pairs so that G_A⁻¹ is block lower triangular: no MV responds to a CV of a later block. As far as that
/// allows, closely coupled pairs are neighbours.
PairOrder blockOrder(const Pairing& pairing);

} // namespace shadowpair
