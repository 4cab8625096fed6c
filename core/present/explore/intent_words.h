#pragma once

#include "core/analysis/intent.h"
#include "core/present/common/table.h"

namespace shadowpair {

/// Returns one sentence that says whether the design intent follows from the costs, or why that can't be told.
std::string intentVerdict(const IntentCheck& check, const Controller& controller);
std::string wrongPriceWords(const WrongPrice& wrong, const IntentCheck& check, const Controller& controller);
/// Returns the verdict, then each price with the wrong sign, and then what else stands in the intent's way.
std::vector<std::string> intentSentences(const IntentCheck& check, const Controller& controller);
/// Has a row for each cost, with the range over which the intent holds.
present::Table intentTable(const IntentCheck& check, const Controller& controller);

} // namespace shadowpair
