#pragma once

// Synthetic histories, from a controller run in closed loop.

#include "core/analysis/historian_effects.h"

namespace shadowpair {

struct SimulationRequest {
    double days = 1;
    unsigned seed = 1;
    std::string script;            ///< the path of a file of incidents, if any
    std::optional<Time> start;     ///< in UTC; with none, the history ends now
    double secondsPerInterval = 0; ///< above 0, it then goes on adding a row this often, until it is cancelled
    HistorianEffects effects;      ///< not allowed in real time; `seed` replaces their own seed
    std::set<Signal> omitted;      ///< columns that the file lacks: see `conceal`
};

/// Writes a native wide CSV with predictions, targets and statuses. Throws InputError.
void writeSimulation(const Controller& controller, const SimulationRequest& request, const std::string& path,
                     Progress& progress);

} // namespace shadowpair
