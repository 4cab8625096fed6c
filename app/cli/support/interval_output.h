#pragma once

#include "app/cli/support/command.h"
#include "core/study/comparison.h"

namespace shadowpair::cli {

/// The JSON always has the method's matrices, and the text only if they are asked for.
Answer intervalAnswer(const Snapshot& snapshot, const Console& console, bool withMatrices);
/// Adds the settled targets, and the change from the same interval without --set.
void addComparison(const IntervalComparison& both, Answer& answer);

} // namespace shadowpair::cli
