#pragma once

// Every tolerance of the mathematics. Each is relative to a quantity in the same units, so units never matter.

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

/// Nor may it miss the identity, once equilibrated, by more than this: a singular G_A has huge terms to be a share of.
inline constexpr double largestResidual = 1e-3;

/// A sum within this share of its terms' sizes is zero: a rate, a slope of an objective, or the room to a limit.
inline constexpr double cancelledSum = 1e-10;

/// In a basis that only recovery could certify, a variable may be past a breakpoint by this share of its terms.
inline constexpr double recoveredSum = 1e-9;

/// A sum within this factor of `cancelledSum` might be judged otherwise from a neighbouring basis. Such an interval
/// is solved from a cold start, so that its answer can't depend on the interval before.
inline constexpr double borderlineFactor = 4;

/// A bound is a limit minus a value, so it carries their rounding. This share of the value counts toward its size,
/// which with `cancelledSum` allows about 500 roundings.
inline constexpr double originShare = 1e-3;

/// A shadow price within this share of its contributions' sizes is no price.
inline constexpr double zeroPrice = 1e-9;

/// Assignments whose total penalties differ by no more than this are tied. Penalties have no units.
inline constexpr double tiedPenalty = 1e-9;

/// Two lines or points of the region plot coincide within this share of their terms' sizes.
inline constexpr double samePoint = 1e-9;

/// A recorded target this near a limit is at it: historians store single precision, about 7 digits.
inline constexpr double recordedTarget = 1e-6;

/// Half a unit in the last place of a number in single precision, relatively.
inline constexpr double singlePrecision = 6e-8;

/// A rough target within this many times its tag's precision of a limit may be at it. The precision is an estimate,
/// and too wide a one costs no label: see `shrunkDistance`.
inline constexpr double compressedRecord = 2;

/// Reconciling shrinks each such distance to this share. All alike, so that the nearer limit stays the nearer, and
/// far enough that no chain of them reaches a limit which the record is clear of.
inline constexpr double shrunkDistance = 1.0 / 256;

/// What the residuals suggest of a rounded figure counts for this share, so that it only breaks ties.
inline constexpr double trustInHint = 0.02;

/// The rounding of recorded figures may grow by this factor on the way to a target that is solved from them.
inline constexpr double recordedGrowth = 10;

/// A limit this far out is none, in any units: no sum with it in could keep a digit of anything else.
inline constexpr double endless = 1e20;

/// A limit that changes by this many times its own and its target's size comes from, or goes to, a stand-in for none.
inline constexpr double limitLeap = 1e5;

/// Along a sweep, two values within this share of their size are one. Pairing flips are bisected down to it.
inline constexpr double sameParameter = 1e-11;

/// Beside zero, where a value has no size, a gap within this share of the way ahead is none.
inline constexpr double gapInPath = 1e-14;

/// Within this share of a breakpoint, a price may still count as zero and assignments as tied, so the labels there
/// may be either side's.
inline constexpr double besideBreakpoint = 1e-7;

} // namespace shadowpair::tolerance

namespace shadowpair {

/// Exactly 0 for a sum that is within a share of the size of its terms.
inline double unlessCancelled(double sum, double size, double share = tolerance::cancelledSum) {
    return std::abs(sum) <= share * size ? 0 : sum;
}

} // namespace shadowpair
