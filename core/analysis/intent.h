#pragma once

// Does the design intent follow from the costs? The intent names a vertex, and its normal cone is the set of costs that
// choose it: see cost_cone.h.

#include "core/analysis/sweep.h"
#include "core/pairing/cost_cone.h"

namespace shadowpair {

/// Why the intent is no square, invertible active set.
struct IntentObstacle {
    enum class Reason : std::uint8_t {
        NoIntent,    ///< no MV has an ideal label
        NoLabel,     ///< an MV has no ideal label, and no present one that fits in with the others'
        SharedCv,    ///< two MVs are meant to hold one CV
        NoSuchLimit, ///< an MV's label names a limit or target that doesn't exist
        Singular,    ///< the free MVs can't hold those CVs independently
    };

    Reason reason = Reason::NoIntent;
    std::vector<int> mvs; ///< those that it concerns
};

/// A limit of the intent that the LP would leave.
struct WrongPrice {
    int mv = 0; ///< the MV whose intended label names the limit
    VariableRef variable;
    double price = 0; ///< in engineering units at the intended vertex
    bool passesPenalty = false;
    std::vector<int> drivers; ///< the MVs whose costs push it the wrong way, the strongest first
};

struct IntendedCost {
    VariableRef variable;
    double cost = 0;            ///< its size, for a minimum-movement MV
    std::optional<Range> range; ///< over which the intent holds, with the other costs as they are
};

struct IntentCheck {
    std::optional<IntentObstacle> obstacle; ///< with one, only `labels` is set, and that in part
    std::vector<Label> labels;              ///< the one that is tested, for each MV
    std::vector<int> assumedMvs;            ///< those without an intent, which are taken to do what they do now
    std::vector<WrongPrice> wrongPrices;
    std::vector<IntendedCost> costs; ///< for each MV, and each CV that has a cost
    /// The limits that the intended vertex would pass at the present values, so that it is out of reach at any costs.
    std::vector<std::pair<VariableRef, Side>> passedLimits;

    bool follows() const { return !obstacle && wrongPrices.empty(); }
};

/// `now` has the MVs' present labels, or is empty. Of several ideal labels, an MV's present one is tested.
IntentCheck checkIntent(const Controller& controller, std::span<const Label> now);

/// Returns the intent's cone as bounds on changes of two MVs' costs, or nothing if the intent is no vertex.
std::optional<std::vector<CostBound>> intentBoundsOn(std::array<int, 2> mvs, const Controller& controller,
                                                     std::span<const Label> now);

} // namespace shadowpair
