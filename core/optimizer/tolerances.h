#pragma once

// This file has every tolerance of the mathematics. Each is relative to a quantity in the same units.

#include <array>
#include <cmath>

namespace shadowpair::tolerance {

/// An entry of G_A⁻¹ within this share of its error bound |G_A⁻¹|·|G_A|·|G_A⁻¹| is a cancellation. Rounding leaves
/// about 1e-16 of the bound; gains collinear to all but their eighth digit leave 1e-8.
inline constexpr double cancelledInverse = 1e-13;

/// An inverse whose residual is within this share of its terms, entry by entry, has an error within that share of its
/// bound. That is well inside `cancelledInverse`, so it needs no refinement.
inline constexpr double roundedResidual = 2e-14;

/// G_A·G_A⁻¹ must give the identity to this share of |G_A|·|G_A⁻¹|, or G_A counts as singular.
inline constexpr double inverseResidual = 1e-8;

/// Once equilibrated, G_A·G_A⁻¹ must also be this near the identity, since a singular G_A makes the terms huge.
inline constexpr double largestResidual = 1e-3;

/// A sum within this share of its terms' sizes is zero: a tableau entry, a reduced cost, or the slack to a limit.
inline constexpr double cancelledSum = 1e-10;

/// A rank's reduced cost within this share of its edge's size is zero. Identified gains that should be collinear are so
/// only to nine or ten digits, and a rank must not overrule all later objectives for the sake of what is left.
inline constexpr double negligibleGiveUp = 1e-8;

/// In recovery, a variable within this share of its size of a breakpoint may count as on either side of it.
inline constexpr double recoveredSum = 1e-9;

/// In recovery, a rate or reduced cost within such a share of its edge's size is zero. The second is tried only if the
/// first fails, as it may where gains are collinear to about that share.
inline constexpr std::array recoveredRates{negligibleGiveUp, 1e-6};

/// Rates that count as zero still move their variables, so recovery may end past a limit by this many times the share.
inline constexpr double recoveredDrift = 10;

/// Only a gain below this share of the model's largest can be rounding noise.
inline constexpr double tinyGain = 1e-8;

/// A tiny gain is noise if all that its MV can do through it is within this share of its CV's size.
inline constexpr double noiseEffect = 1e-11;

/// A tiny gain whose effect is above this share of its CV's size is real.
inline constexpr double realEffect = 1e-8;

/// Where its effect is between `noiseEffect` and `realEffect`, or no limits measure it, a tiny gain is noise up to this
/// size. Only this tolerance depends on units.
inline constexpr double noiseGain = 1e-13;

/// A sum within this factor of `cancelledSum` might be judged otherwise from a neighbouring basis. Such an interval
/// is solved from a cold start, so that its answer can't depend on the interval before.
inline constexpr double borderlineFactor = 4;

/// A bound is a limit minus a value, so it carries their rounding. This share of the value counts toward its size,
/// which with `cancelledSum` allows about 500 roundings.
inline constexpr double originShare = 1e-3;

/// A shadow price within this share of its contributions' sizes counts as zero.
inline constexpr double zeroPrice = 1e-9;

/// Assignments whose total penalties differ by no more than this are tied. Penalties have no units.
inline constexpr double tiedPenalty = 1e-9;

/// Where the totals of two assignments differ by no more than this, only rounding parts them.
inline constexpr double equalPenalty = 1e-14;

/// Two lines or points of the region plot coincide within this share of their terms' sizes.
inline constexpr double samePoint = 1e-9;

/// A recorded target this near a limit is at it: historians store single precision, about 7 digits.
inline constexpr double recordedTarget = 1e-6;

/// This is the relative rounding error of a number in single precision.
inline constexpr double singlePrecision = 6e-8;

/// The rounding of recorded figures may grow by this factor on the way to a target that is solved from them.
inline constexpr double recordedGrowth = 10;

/// A limit this large counts as infinite in any units, since a sum with it would keep no digit of its other terms.
inline constexpr double infiniteLimit = 1e20;

/// A limit that changes by this many times its own and its target's size comes from, or goes to, a stand-in for none.
inline constexpr double limitJump = 1e5;

/// Along a sweep, two values within this share of their size are equal. Pairing flips are found to within it.
inline constexpr double sameParameter = 1e-11;

/// Near zero, where a value has no size, a sweep ignores a gap within this share of the range that is left.
inline constexpr double gapInPath = 1e-14;

/// Within this share of a breakpoint, a price may still count as zero and assignments as tied, so the labels there
/// may be either side's.
inline constexpr double besideBreakpoint = 1e-7;

} // namespace shadowpair::tolerance

namespace shadowpair {

/// Returns the sum, or exactly 0 if it is within a share of `size`, the sum of its terms' magnitudes.
inline double unlessCancelled(double sum, double size, double share = tolerance::cancelledSum) {
    return std::abs(sum) <= share * size ? 0 : sum;
}

} // namespace shadowpair
