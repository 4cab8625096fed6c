#pragma once

// Several cases side by side, each against the same base.

#include "core/analysis/intent.h"
#include "core/io/study/study_content.h"
#include "core/study/comparison.h"

namespace shadowpair {

/// What one case comes to once the plant has settled, in one interval or over a period.
struct CaseSummary {
    struct MvSummary {
        Label label;             ///< the commonest
        double percent = 100;    ///< of the time with that label
        double target = unknown; ///< over a period, the mean of a sample of its intervals
        Intent intent = Intent::None;
    };
    struct GivenUp {
        Label limit;
        double percent = 100;
        double amount = unknown; ///< only in one interval
    };

    std::string name;
    std::string problem; ///< why it has no answer, in which case nothing below is set
    std::vector<MvSummary> mvs;
    std::vector<GivenUp> givenUp;
    double onIntent = unknown;         ///< the percentage of the MVs with an intent, or of their intervals
    std::optional<bool> intentFollows; ///< from the costs, at the last interval; unset if that can't be told
    ObjectiveChange change;            ///< against the base; over a period, the mean
    double hours = 0;                  ///< for which that mean holds; 0 in one interval
};

/// These two return the base first, named "Base", and then the cases in their order. `visit` sees each whole
/// comparison that could be made, the base's with itself included. They throw InputError if the history allows no
/// replay.
std::vector<CaseSummary> compareCasesAt(const Scenario& actual, std::span<const NamedCase> cases, int interval,
                                        Progress& progress,
                                        const std::function<void(const IntervalComparison&)>& visit = {});
std::vector<CaseSummary> compareCasesOver(const Scenario& actual, std::span<const NamedCase> cases, Period period,
                                          Progress& progress,
                                          const std::function<void(const PeriodComparison&)>& visit = {});

} // namespace shadowpair
