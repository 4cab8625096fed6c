#pragma once

#include "core/controller/controller.h"
#include "core/optimizer/active_set.h"

#include <cmath>

namespace shadowpair {

/// Where a variable stands along its axis. An MV passes Below, AtLow, Falling, AtRest, Rising, AtHigh and Above;
/// a CV has no rest, and counts as Rising anywhere between its limits. A variable At a breakpoint is *pinned*.
enum class Place : std::uint8_t { Below, AtLow, Falling, AtRest, Rising, AtHigh, Above };

inline bool isPinned(Place place) {
    return static_cast<int>(place) % 2 == 1;
}

inline bool isBeyond(Place place) {
    return place == Place::Below || place == Place::Above;
}

/// Objectives in strict order: a smaller level matters more. Ranks are their own levels.
namespace level {
inline constexpr int mvBounds = -1; ///< hard, since they can always be met and come first
inline constexpr int cost = ignoredRank + 1;
inline constexpr int firstMove = cost + 1; ///< plus the MV's index
} // namespace level

/// The LP of one interval, in deviations. Variables 0 to n-1 are the MVs' moves; the rest are the CVs' changes,
/// G·move. Every objective is a sum of convex, piecewise linear terms in single variables.
struct RankedLp {
    /// What crossing a limit costs.
    struct Penalty {
        int level = level::mvBounds;
        double weight = 1;

        bool operator==(const Penalty&) const = default;
    };

    /// With the gains, these alone decide whether a basis's prices have the right signs.
    struct Objectives {
        std::vector<double> risingCost; ///< for each MV, the slope of the cost where its move is positive
        std::vector<double> fallingCost;
        std::vector<Penalty> below; ///< for each variable
        std::vector<Penalty> above;

        bool operator==(const Objectives&) const = default;
    };

    Matrix gains;
    Objectives objectives;
    std::vector<double> low;
    std::vector<double> high;
    std::vector<double> rest;     ///< for each MV, the allowed move nearest to none
    std::vector<double> rounding; ///< what each variable's origin adds to the size of its bounds

    std::vector<double> lowLimits; ///< for each variable, `low` before its origin is taken from it
    std::vector<double> highLimits;

    int mvCount() const { return gains.columns(); }
    int variableCount() const { return gains.columns() + gains.rows(); }
    bool isMv(int variable) const { return variable < mvCount(); }
    bool hasCostKink(int mv) const { return objectives.risingCost[mv] != objectives.fallingCost[mv]; }

    /// The value at AtLow, AtRest or AtHigh; infinite if there is no such limit.
    double breakpoint(int variable, Place place) const {
        return (place == Place::AtLow ? low : (place == Place::AtHigh ? high : rest))[variable];
    }
    /// The first objective whose slope changes at a breakpoint.
    int levelOf(int variable, Place place) const;
    /// What tolerances on a variable at this value are relative to.
    double sizeOf(int variable, double value) const { return std::abs(value) + rounding[variable]; }

    /// Takes the values, predictions and limits. `gains` must be in place.
    void loadBounds(const Controller& controller);
    /// The same, where only the values and predictions differ from those of the last call.
    void loadValues(const Controller& controller);
};

/// Both take a plain controller: see plain_form.h.
RankedLp::Objectives objectivesOf(const Controller& controller);
RankedLp rankedLpOf(const Controller& controller);

/// The basis with every MV at rest, which is never singular.
std::vector<Place> placesAtRest(const RankedLp& lp);

/// Whether `max_step` lets an MV reach a limit in this interval.
bool withinOneStep(const Mv& mv, double limit);

/// What an MV is called at this place. Its bounds, `low` and `high`, tell a limit from a step.
MvState mvStateAt(const Mv& mv, Place place, double low, double high);

} // namespace shadowpair
