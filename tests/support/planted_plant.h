#pragma once

// Plants whose optimum is planted, and their records. Neither the solver nor the simulator has any part in them.
//
// The first MVs each hold a CV at its high limit, and the others sit at their own. The costs are made from shadow
// prices of the right signs, so that vertex is the optimum, and cutting a held limit by Δ costs exactly its price times
// Δ.

#include "tests/support/histories.h"

namespace shadowpair::test {

enum class Structure : std::uint8_t {
    Dense,   ///< every MV moves every CV
    Train,   ///< each CV feels only its neighbours, as in a train of columns
    WithRamp ///< dense, and the last held CV is a level that the controller balances
};

struct PlantedPlant {
    Controller model;
    Columns record;  ///< exact values, predictions, targets and limits, a row for each minute
    double loss = 0; ///< of the one edit, which cuts CV1's high limit for a while
    int heldCount = 0;
};

PlantedPlant plantVertex(unsigned seed, Structure structure);

/// Keeps a sample only where a straight line from the last one would miss by more than the tag's own width, and joins
/// those by lines. Each width is drawn at random, and has nothing to do with the limits.
Columns compressed(Columns record, unsigned seed);

} // namespace shadowpair::test
