#pragma once

// What targets are worth in money. LP costs are often tuning numbers, so a variable may also have a real price.

#include "core/controller/controller.h"

#include <span>

namespace shadowpair {

/// If any variable has a price, all money is in prices, and a variable without one counts as 0.
enum class Valuation : std::uint8_t { LpCosts, Prices };

Valuation valuationOf(const Controller& controller);

/// Returns Σ price·target over the MVs and CVs, after these moves of the MVs in their linear units. Only its
/// differences have a meaning, so a variable whose value or prediction is unknown counts by its move alone.
double spendingAfter(const Controller& controller, std::span<const double> moves);

/// Returns what one more engineering unit of each MV costs, with what it does to the CVs. At the LP's costs, an MV that
/// pays for moving either way has no cost of its own.
std::vector<double> unitCostsOfMvs(const Controller& controller, Valuation valuation);

} // namespace shadowpair
