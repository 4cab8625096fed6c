#pragma once

#include "core/optimizer/solver.h"
#include "core/pairing/pairing.h"
#include "core/pairing/unresolved.h"

namespace shadowpair {

enum class Preference : std::uint8_t {
    FirstChoice, ///< the least of its column, which in the paper's scaling is -1
    NextBest,    ///< between the least of its column and 0
    Costless,    ///< P = 0
    Opposing,    ///< P > 0
};

struct Pair {
    int mv = 0;
    int cv = 0;
    Side side = Side::High;
    double penalty = 0;
    Preference preference = Preference::FirstChoice;
    std::optional<double> margin;   ///< the rise in the total without this pair: 0 in a tie, empty if it is forced
    std::optional<int> runnerUpMv;  ///< the MV that the CV would then take
    std::optional<int> bindingRank; ///< the rank whose give-up keeps the CV at its limit; none if the costs do
    bool byCostRank = false;        ///< its margin is 0, but a later cost rank chose it
};

struct GiveUp {
    int cv = 0; ///< an MV's index, if `kind` says so
    Side side = Side::High;
    double amount = 0;       ///< positive, in the variable's engineering units
    std::optional<int> rank; ///< none for a limit that has a penalty
    Kind kind = Kind::Cv;
    bool aboveTarget = false;

    VariableRef variable() const { return {kind, cv}; }
    bool above() const { return side == Side::Target ? aboveTarget : side == Side::High; }
    Label label() const { return Label(GivenUpLimit{variable(), side, above()}); }
};

/// A give-up that a default ECE chose. A default ECE has no units, so other units for a CV could change the choice.
struct DefaultEceChoice {
    Label givenUp;
    int rank = 0;
    std::vector<Label> rivals; ///< the limits of that rank which could be given up instead
};

/// Everything that is known about one interval. Without an optimum only `status` and `runaways` are set.
/// Figures that a record doesn't contain are NaN. All are in engineering units.
struct Explanation {
    SolveStatus status = SolveStatus::Uncertified;
    ActiveSet active;
    double objective = 0;
    std::vector<double> moves;
    std::vector<double> mvTargets;
    std::vector<double> cvTargets;
    std::vector<GiveUp> givenUp; ///< limits in CV order, then external targets
    Pairing pairing;
    double condition = unknown; ///< the condition number of G_A: see `scaledCondition`
    BindingRanks bindingRanks;
    std::vector<Pair> pairs;   ///< in CV order
    std::vector<int> runaways; ///< when unbounded, the MVs that nothing stops
    std::optional<Unresolved> unresolved;
    std::vector<DefaultEceChoice> defaultEceChoices;
    std::optional<int> mvAtHugeLimit;       ///< an MV that runs to a limit so large that it may stand for none
    std::vector<VariableRef> wronglyPriced; ///< the recorded limits whose shadow prices have the wrong sign
    /// With transforms, this has the gains, costs and ECEs that the figures above go with: see `linearisedAt`.
    std::shared_ptr<const Controller> linearised;

    /// Returns the controller whose gains, costs and ECEs are in the units of the explanation.
    const Controller& inOwnUnits(const Controller& controller) const { return linearised ? *linearised : controller; }
    /// Returns the first of a variable's give-ups, or null if it has none.
    const GiveUp* giveUpOf(VariableRef variable) const;
    bool answered() const { return hasOptimum(status); }
    /// Returns whether the free MVs are paired and priced, which can fail only in a recorded interval.
    bool resolved() const { return !unresolved; }
    bool degenerate() const { return active.primalDegenerate || active.dualDegenerate || pairing.unpriced; }
    const Pair* pairOfMv(int mv) const;
    const Pair* pairOfCv(int cv) const;
};

/// Solves the interval and explains it. The controller must pass `validate`.
Explanation explain(const Controller& controller);
/// Gives the same answer as a new solver would, and sooner if this one has seen a similar interval.
Explanation explain(const Controller& controller, Solver& solver);

struct Targets {
    std::vector<double> mvs;
    std::vector<double> cvs;
};

/// Returns the targets in engineering units. A target at a limit is exactly that limit, and not a sum that nearly is.
Targets targetsOf(const Controller& controller, const Solution& solution);

/// Explains an optimum that was found elsewhere. Without an inverse, its free MVs stay unresolved.
Explanation explainSolution(const Controller& controller, const Solution& solution, std::vector<double> mvTargets,
                            std::vector<double> cvTargets);

} // namespace shadowpair
