#pragma once

// The costs for which an active set is optimal: its normal cone. Every shadow price must have the sign of its limit,
// and be no more than any penalty there. Each of those conditions is linear in the costs.

#include "core/pairing/pairing.h"

#include <map>

namespace shadowpair {

/// The inequality `margin + rates·Δc ≥ 0`, where Δc has the changes of some costs.
struct CostBound {
    double margin = 0;
    std::vector<double> rates;
};

/// One condition on a nonbasic variable's price. Its margin, compared rank by rank, must not be negative.
struct PriceCondition {
    VariableRef variable;
    bool ofPenalty = false;        ///< it bounds the price by a penalty, and not by 0
    std::map<int, double> margins; ///< by cost rank
    std::vector<double> gradient;  ///< how the margin grows with each MV's whole cost
    bool paysToMove = false;       ///< a minimum-movement MV at rest, whose own cost adds to the margin

    /// Returns the cost rank in which the margin is negative, or nothing if the condition is met.
    std::optional<int> failingRank() const;
};

class CostCone {
public:
    /// The arguments are those of `pair`, with its result, and must outlive the cone. A limit that has a binding rank
    /// stays active at any costs, and sets no condition.
    CostCone(const Controller& controller, const ActiveSet& active, const Pairing& pairing,
             std::span<const double> moves);

    const std::vector<PriceCondition>& conditions() const { return m_conditions; }
    /// Returns what each condition asks of changes in these variables' costs, with all other costs as they are. For a
    /// minimum-movement MV, the change is that of its cost's size.
    std::vector<CostBound> boundsOn(std::span<const VariableRef> variables) const;
    /// Returns the least and the greatest change of one cost within the cone. They are crossed if there is none.
    std::pair<double, double> changesOf(VariableRef variable) const;

private:
    void addCondition(VariableRef ref, int direction, std::optional<Side> penalised);
    double rateOf(const PriceCondition& condition, VariableRef variable) const;

    const Controller& m_controller;
    const ActiveSet& m_active;
    const Pairing& m_pairing;
    std::span<const double> m_moves;
    std::vector<PriceCondition> m_conditions;
};

} // namespace shadowpair
