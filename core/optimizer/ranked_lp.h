#pragma once

#include "core/controller/controller.h"
#include "core/optimizer/active_set.h"

#include <cmath>

namespace shadowpair {

/// A variable's status in a basis, in order along its axis. The objectives are piecewise linear, so a *nonbasic*
/// variable sits at a breakpoint (AtLow, AtRest or AtHigh) and a *basic* one lies in a piece between them. An MV moves
/// down in Falling and up in Rising. A CV has no rest, and is Rising anywhere between its limits.
enum class BasisStatus : std::uint8_t { Below, AtLow, Falling, AtRest, Rising, AtHigh, Above };

inline bool isNonbasic(BasisStatus status) {
    return static_cast<int>(status) % 2 == 1;
}

inline bool isViolated(BasisStatus status) {
    return status == BasisStatus::Below || status == BasisStatus::Above;
}

/// The objectives are minimised lexicographically, smallest level first. A rank is its own level.
namespace level {
inline constexpr int mvBounds = -1;          ///< MV bounds are hard, since they come first and can always be met
inline constexpr int cost = ignoredRank + 1; ///< the first cost rank in use has this level, and the others follow it
inline constexpr int firstMove = cost + mostMvs + mostCvs; ///< the size of MV i's move has the level firstMove + i

inline bool isCost(int level) {
    return level >= cost && level < firstMove;
}
} // namespace level

/// The LP of one interval, in deviations. Variables 0 to n-1 are the MVs' moves x, and the other m are the CVs' changes
/// y = G·x. With each x between its `low` and `high`, it minimises in turn:
///  - for each rank, Σ weight·max(0, low - y) + Σ weight·max(0, y - high) over the CV limits of that rank;
///  - for each cost rank, Σ max(rising·x, falling·x). The first also has the same sum over the limits with penalties;
///  - |x| for each MV, in model order.
///
/// Every term is convex and piecewise linear in one variable, so the simplex method needs no extra columns. A basis has
/// n nonbasic variables, and G_A is the square block of G between its nonbasic CVs and its basic (free) MVs.
struct RankedLp {
    /// The objective that violating a limit adds to, and how much it adds for each unit.
    struct Penalty {
        int level = level::mvBounds;
        double weight = 1;

        bool operator==(const Penalty&) const = default;
    };

    /// The slopes of one cost rank, for each MV.
    struct CostSlopes {
        std::vector<double> rising; ///< where its move is positive
        std::vector<double> falling;

        bool operator==(const CostSlopes&) const = default;
    };

    /// These and the gains alone decide whether a basis is dual feasible.
    struct Objectives {
        std::vector<CostSlopes> costs; ///< for each level from `level::cost` on
        std::vector<int> kinks;        ///< for each MV, the first level whose slope changes where its move is 0
        std::vector<Penalty> below;    ///< for each variable
        std::vector<Penalty> above;

        bool operator==(const Objectives&) const = default;
    };

    Matrix gains;
    Objectives objectives;
    std::vector<double> low;
    std::vector<double> high;
    std::vector<double> rest;     ///< for each MV, the allowed move nearest to none
    std::vector<double> rounding; ///< for each variable, the size that its value or prediction adds to its bounds

    std::vector<double> lowLimits; ///< for each variable, the limit before its value or prediction is subtracted
    std::vector<double> highLimits;

    int mvCount() const { return gains.columns(); }
    int variableCount() const { return gains.columns() + gains.rows(); }
    bool isMv(int variable) const { return variable < mvCount(); }
    bool hasCostKink(int mv) const { return objectives.kinks[mv] < level::firstMove; }
    int lastCostLevel() const { return level::cost + count(objectives.costs) - 1; }

    /// Returns a variable's value at AtLow, AtRest or AtHigh, which is infinite if it has no such limit.
    double breakpoint(int variable, BasisStatus status) const {
        return (status == BasisStatus::AtLow ? low : (status == BasisStatus::AtHigh ? high : rest))[variable];
    }
    /// Returns the penalty for violating a variable's low limit, or else its high one.
    const Penalty& penaltyOf(int variable, bool below) const {
        return (below ? objectives.below : objectives.above)[variable];
    }
    double costSlope(int costLevel, int mv, bool rising) const {
        const CostSlopes& slopes = objectives.costs[costLevel - level::cost];
        return (rising ? slopes.rising : slopes.falling)[mv];
    }
    /// Returns the level of the first objective whose slope changes at a breakpoint.
    int levelOf(int variable, BasisStatus status) const;
    /// Returns the size to which tolerances on a variable at this value are relative.
    double sizeOf(int variable, double value) const { return std::abs(value) + rounding[variable]; }

    /// Loads the values, predictions and limits. `gains` must be set first.
    void loadBounds(const Controller& controller);
    /// Loads only the values and predictions, and keeps the limits of the last `loadBounds`.
    void loadValues(const Controller& controller);
};

/// These two functions need a plain controller: see plain_form.h.
RankedLp::Objectives objectivesOf(const Controller& controller);
RankedLp rankedLpOf(const Controller& controller);

/// Returns the slack basis, in which every MV is nonbasic at rest. It is never singular.
std::vector<BasisStatus> slackBasis(const RankedLp& lp);

/// Returns whether `max_step` lets an MV reach a limit in this interval.
bool withinOneStep(const Mv& mv, double limit);

/// Returns the state of an MV with this status. The bounds of its move, `low` and `high`, tell a limit from a step.
MvState mvStateAt(const Mv& mv, BasisStatus status, double low, double high);

} // namespace shadowpair
