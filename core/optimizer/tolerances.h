#pragma once

// Every tolerance of the mathematics. Each is relative to a quantity in the same units, so units never matter.

namespace shadowpair::tolerance {

/// An entry of G_A⁻¹ within this share of its error bound |G_A⁻¹|·|G_A|·|G_A⁻¹| is a cancellation. Rounding leaves
/// about 1e-16 of the bound; gains collinear to all but their eighth digit leave 1e-8.
inline constexpr double cancelledInverse = 1e-13;

/// G_A·G_A⁻¹ must give the identity to this share of |G_A|·|G_A⁻¹|, or G_A counts as singular.
inline constexpr double inverseResidual = 1e-8;

/// A sum within this share of its terms' sizes is zero: a rate, a slope of an objective, or the room to a limit.
inline constexpr double cancelledSum = 1e-10;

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

} // namespace shadowpair::tolerance
