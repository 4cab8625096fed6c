#pragma once

#include "core/history/analysis.h"

namespace shadowpair {

/// A stretch of analysed intervals in which an MV keeps one label, or a CV limit stays given up.
struct Episode {
    Period period;
    Label label; ///< for a give-up, the CV and side
};

struct Episodes {
    std::vector<std::vector<Episode>> mvs;
    std::vector<std::vector<Episode>> giveUps; ///< for each CV, then for each external target that is ever missed
    std::vector<Period> relaxed;               ///< where anything is given up
    std::vector<Period> notAnalysed;
    std::vector<Period> doubtful;
};

Episodes findEpisodes(const Analysis& analysis, const Controller& controller);

/// Returns the periods of the episodes that have this label.
std::vector<Period> periodsOf(std::span<const Episode> episodes, Label label);

/// Returns the start of the nearest period after an interval (+1) or before it (-1), going round at the ends.
std::optional<int> nextStart(std::span<const Period> periods, int interval, int direction);

} // namespace shadowpair
