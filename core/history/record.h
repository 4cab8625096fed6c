#pragma once

#include "core/history/signal.h"
#include "core/optimizer/solver.h"

namespace shadowpair {

/// What the plant's controller chose in one interval. Whatever is not recorded, or bad, is NaN.
struct Record {
    std::vector<double> mvValues;
    std::vector<double> mvTargets;
    std::vector<double> cvTargets;
    std::vector<double> mvStatuses; ///< `Status` codes
    std::vector<double> cvStatuses;

    double target(VariableRef ref) const { return (ref.kind == Kind::Mv ? mvTargets : cvTargets)[ref.index]; }
    double status(VariableRef ref) const { return (ref.kind == Kind::Mv ? mvStatuses : cvStatuses)[ref.index]; }
};

/// Why an interval can't be analysed.
struct Obstacle {
    std::string tag; ///< empty if no tag is at fault
    std::string reason;
    std::optional<VariableRef> variable; ///< the one that, out of service, would not need the tag

    auto operator<=>(const Obstacle&) const = default;
};

} // namespace shadowpair
