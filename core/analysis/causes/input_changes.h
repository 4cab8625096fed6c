#pragma once

// What differs between the controllers of two intervals.

#include "core/analysis/causes.h"

namespace shadowpair::analysis {

/// Gives each controller the other's figures where its own are bad or crossed, as they may be out of service.
void fillUnusedFigures(Controller& before, Controller& after);

/// The snapshot in straight units, in which the targets are piecewise linear.
Snapshot straightSnapshot(Snapshot snapshot);
/// Changes of service, gains, costs and other settings in model order, then limits and the rest. The snapshots are
/// straight, and `precision` is the history's relative one.
std::vector<Cause> findInputChanges(const Snapshot& before, const Snapshot& after, double precision);

void applyInput(Controller& controller, const Signal& signal, double value);

/// Restates a change between straight snapshots in engineering units. `after` is the later controller, not
/// straightened.
void toEngineeringUnits(Cause& change, const Controller& after);

} // namespace shadowpair::analysis
