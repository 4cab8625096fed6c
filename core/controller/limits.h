#pragma once

// What a site's settings make of a variable's limits and units.

#include "core/controller/field.h"

namespace shadowpair {

/// A limit in engineering units, and the setting that puts it there.
struct Limit {
    double value = 0;
    Field field = Field::Low;
};

/// Returns whether a limit such as 99999, 1e7 or 1e30 only says "no limit", beside figures of this size. It is still
/// obeyed, but no tolerance, scale or window may depend on it.
bool standsForNone(double limit, double size);
/// Returns high - low, or infinity if either is absent or stands for none beside `origin`, the value or prediction.
double spanBetween(double low, double high, double origin);

/// Returns the operator's low or high limit, clamped into the engineering ones. A CV's is infinite if it is ignored or
/// out of service.
Limit clampedLimit(const Controller& controller, VariableRef ref, Side side);
/// Returns the clamped limit, which for a CV is also clipped to its largest step. For `Target` it is the middle of the
/// range, and for `Setpoint` the high limit. A step has two ends, so `Step` gives its size.
Limit limitInForce(const Controller& controller, VariableRef ref, Side side);
/// Returns whether a variable has an external target that the LP heeds.
bool hasTarget(const Controller& controller, VariableRef ref);
/// Returns whether a CV has anything that the LP heeds: a limit, a step or a target.
bool isBounded(const Controller& controller, int cv);
/// Returns whether an MV in service lacks its value, or a bounded CV its prediction.
bool lacksOrigins(const Controller& controller);
/// Returns a text such as "engineering high limit of 52 t/h".
std::string limitWords(const Controller& controller, VariableRef ref, Side side);
/// The side must be `Low`, `High` or `Target`. An MV's own limits are hard, and a limit with a penalty has no rank.
std::optional<int> rankOf(const Controller& controller, VariableRef ref, Side side);
std::optional<double> eceOf(const Controller& controller, VariableRef ref, Side side);

bool hasTransforms(const Controller& controller);
/// Returns the same LP with each variable in its straight units: see `Transform::straight`.
Controller straightened(Controller controller);
/// Converts the gains, costs, penalties and ECEs to engineering units, by each transform's slope at these targets.
/// Units change no label, so it serves to price and pair an optimum, but never to find one.
Controller linearisedAt(Controller controller, std::span<const double> mvTargets, std::span<const double> cvTargets);

} // namespace shadowpair
