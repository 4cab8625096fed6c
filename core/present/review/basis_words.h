#pragma once

// What sums of money rest on, in the words that stand beside every total.

#include "core/analysis/cost_basis.h"
#include "core/present/common/table.h"

namespace shadowpair {

/// Words a cost for a sentence, with its unit if it is not money.
std::string amountWords(double cost, std::string_view currency);
/// Returns a cost's cell, which is blank if there is none.
present::Cell moneyCell(std::optional<double> cost, std::string_view currency);
/// Adds the unit to a column's title, unless the figures are money.
std::string moneyHeading(const std::string& title, std::string_view currency);

/// Says that costs are steady-state estimates, and whether they are in prices or at the LP's costs.
std::string valuationWords(Valuation valuation);
/// Returns such as "Not costed: 6 h that the record lacks.", or nothing.
std::string notCostedWords(const CostBasis& basis);
/// Returns the reasons why the figures may be incomplete: no replay, or much time that could not be analysed.
Warnings warningsAbout(const CostBasis& basis);

/// Joins those of the sentences that are not empty.
std::string paragraphOf(std::vector<std::string> sentences);

} // namespace shadowpair
