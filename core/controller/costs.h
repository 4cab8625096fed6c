#pragma once

// The terms of the LP's cost.
//
// The cost is minimised one *cost rank* at a time, smallest first, after all give-ups. A limit or external target with
// a finite *penalty* has no rank: each unit beyond it costs that much, in the first cost rank. Like costs, penalties
// are in transformed units. The objective is the sum over all cost ranks, penalties included.

#include "core/controller/field.h"

namespace shadowpair {

/// Returns the ranks of the variables that have a cost, ascending. There is always at least one.
std::vector<int> costRanksOf(const Controller& controller);

/// Returns an MV's own cost if it has this rank, and otherwise 0.
inline double costInRank(const Mv& mv, int rank) {
    return mv.site.costRank == rank ? mv.knownCost() : 0;
}

/// Returns Gᵀ times the costs of the CVs in service, in one cost rank or in all. It has an entry for each MV, or none
/// if no such CV has a cost.
std::vector<double> costsThroughCvs(const Controller& controller, std::optional<int> rank = {});

/// Returns the field that has the penalty of a `Low`, `High` or `Target` side.
Field penaltyField(Side side);
/// Returns nothing for a limit that is ranked, or hard.
std::optional<double> penaltyOf(const Controller& controller, VariableRef ref, Side side);
bool hasPenalties(const Controller& controller);
/// Returns whether the cost is one linear function over the region that the limits allow, as it is in the paper.
bool hasSimpleCost(const Controller& controller);

/// Returns the penalties that are paid after these moves of the MVs, which are in their linear units.
double penaltiesAfter(const Controller& controller, std::span<const double> moves);
/// Returns what these moves cost in one rank, without any penalties.
double costOfMoves(const Controller& controller, std::span<const double> moves, int rank);

} // namespace shadowpair
