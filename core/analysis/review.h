#pragma once

// A whole history, analysed: what the window and the reports draw on.

#include "core/history/events.h"
#include "core/history/tally.h"

namespace shadowpair {

/// One scenario over a period, which in a review is the whole history.
struct Run {
    Scenario scenario;
    Analysis analysis;
    Episodes episodes;
    Tally whole;
};

struct Review {
    Sources sources;
    std::shared_ptr<const Run> actual;
    std::vector<Event> edits;
    /// How a replay agrees with the record, where the history allows both, or a reconciled history with its own record.
    std::optional<Agreement> agreement;
    std::shared_ptr<const Analysis> crossCheck; ///< by the other source, which `agreement` rests on
};

} // namespace shadowpair
