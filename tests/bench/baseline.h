#pragma once

#include "tests/bench/workloads.h"

namespace shadowpair::bench {

/// The obvious program: on one thread, it parses every cell with fast_float and has GLPK solve every interval from the
/// basis before. It knows no ranks and pairs nothing. Throws InputError if no interval has an optimum.
void runBaseline(const Workload& workload);

/// Loads, scales and solves the model's own LP in the same way, from cold. Throws InputError if it has no optimum.
void solveWithGlpk(const Controller& controller);

} // namespace shadowpair::bench
