#pragma once

// What differs between the controllers of two intervals.

#include "core/analysis/causes.h"

namespace shadowpair::analysis {

/// Gives each controller the other's figures where its own are bad or crossed, as they may be out of service.
void fillUnusedFigures(Controller& before, Controller& after);

/// The snapshot in straight units, in which the targets are piecewise linear.
Snapshot straightSnapshot(Snapshot snapshot);
/// Lists the changes of service, gains, costs and other settings in model order, and then those of limits, values and
/// disturbances. The snapshots are in straight units, and `precision` is the history's relative precision.
std::vector<Cause> findInputChanges(const Snapshot& before, const Snapshot& after, double precision);

void applyInput(Controller& controller, const Signal& signal, double value);

/// Restates a change between straight snapshots in engineering units. `after` is the later controller, not
/// straightened.
void toEngineeringUnits(Cause& change, const Controller& after);

} // namespace shadowpair::analysis
