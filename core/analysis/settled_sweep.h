#pragma once

// A sweep with and without step limits.

#include "core/analysis/settling.h"
#include "core/analysis/sweep.h"

namespace shadowpair {

struct SettledSweep {
    enum class Outcome : std::uint8_t {
        Alike,           ///< lifting the step limits makes no noticeable difference
        Unbounded,       ///< without step limits there is no optimum anywhere in the range
        PartlyUnbounded, ///< without step limits there is none in part of the range
        Apart,           ///< the objective changes by noticeably different amounts: see `gap`
    };
    /// The move of the setting, from its present value to a breakpoint, over which the two sweeps differ most.
    struct Gap {
        double from = 0;
        double to = 0;
        ObjectiveChange change{0, 0};
    };

    Sweep stepped;
    Sweep settled; ///< the same as `stepped` if the setting is itself a step, or if nothing settles
    Outcome outcome = Outcome::Alike;
    Gap gap;

    bool differs() const { return outcome == Outcome::PartlyUnbounded || outcome == Outcome::Apart; }
};

SettledSweep settledSweep(const Controller& controller, VariableRef variable, Field field, Range range,
                          Progress& progress);

} // namespace shadowpair
