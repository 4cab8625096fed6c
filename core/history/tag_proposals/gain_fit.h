#pragma once

// This search finds values, predictions and targets through the gains.
//
// With the right tags, a CV's move (target - prediction) is G times the MVs' moves (target - value). The search is
// coordinate ascent: each MV starts with its likeliest couple, and in turn takes the one under which its CVs' best
// couples fit best, until none changes. A tag is kept only if every other in its place fits clearly worse. All the work
// is on inner products, so it doesn't depend on the number of moments.

#include "core/history/tag_proposals/traces.h"

namespace shadowpair::history {

/// Returns the tags that fit. A tag may be returned for two signals, and must then be proposed for neither.
Matches fitToGains(const Traces& traces, const Controller& controller, const Matches& matches, Progress& progress);

} // namespace shadowpair::history
