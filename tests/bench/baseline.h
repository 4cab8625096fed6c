#pragma once

#include "tests/bench/workloads.h"

namespace shadowpair::bench {

/// The obvious program: on one thread, it parses every cell with fast_float and has GLPK solve every interval from the
/// basis before. It knows no ranks and pairs nothing. Returns how many intervals had an optimum.
std::int64_t runBaseline(const Workload& workload);

} // namespace shadowpair::bench
