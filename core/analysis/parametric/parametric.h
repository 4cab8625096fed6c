#pragma once

// The parametric LP: following the optimum while one parameter varies. Each solve gives the range over which its basis
// stays optimal, so the breakpoints are found exactly and none is stepped over.

#include "core/analysis/sweep.h"
#include "core/controller/limits.h"
#include "core/optimizer/tolerances.h"

namespace shadowpair::analysis {

/// A stretch of the parameter over which one basis stays optimal. The next piece may have the same basis.
struct Piece {
    double at = 0; ///< where `solution` was found
    Solution solution;
    Range range;
    double uncertainty = infinity; ///< if `at` is itself a breakpoint, how far rounding leaves that in doubt

    /// Ends the piece where a quantity that is linear in the parameter changes sign. `size` is that of its terms.
    void keepSign(double value, double rate, double size);
    /// Whether it is only the rounding around a breakpoint, on a path of this length.
    bool isBreakpoint(double pathLength) const { return uncertainty < tolerance::besideBreakpoint * pathLength; }
};

using Probe = std::function<Piece(double at)>;

/// Visits the pieces from `from` to `to`, in either direction, each with its part of the way, until `visit` returns
/// false. `to` may be infinite; `scale` is then a typical distance. `usualLength` is that of a piece near `from`, if
/// one is known.
void followPieces(const Probe& probe, double from, double to, double scale, Progress& progress,
                  const std::function<bool(const Piece& piece, double start, double end)>& visit,
                  double usualLength = infinity);

/// The size of the terms that each target is a sum of, which is what its rounding is relative to.
struct TargetSizes {
    std::vector<double> mvs;
    std::vector<double> cvs;
};

TargetSizes targetSizes(const Controller& controller, const Solution& solution);

inline int signOf(double number) {
    return (number > 0 ? 1 : 0) - (number < 0 ? 1 : 0);
}

/// Returns how far the MVs' moves take an MV or a CV.
double changeOf(const Controller& controller, VariableRef variable, std::span<const double> moves);

/// Ranges a cost or a penalty. It ends the piece wherever a shadow price, a reduced cost or the swept figure itself
/// changes sign, and wherever a price reaches its limit's penalty.
void keepPriceSigns(const Controller& controller, VariableRef variable, Field field, Piece& piece);

/// Takes away the limits of an MV or CV that only stand for none, and would else set the scale of a plot or a range.
template <typename Limited>
void dropStandIns(Limited& variable, double origin, double target) {
    const double size = std::fmax(std::abs(origin), std::abs(target));
    if (variable.low < 0 && standsForNone(variable.low, size))
        variable.low = -infinity;
    if (variable.high > 0 && standsForNone(variable.high, size))
        variable.high = infinity;
}

} // namespace shadowpair::analysis
