#pragma once

#include "app/cli/support/command.h"
#include "core/analysis/cost_basis.h"
#include "core/study/comparison.h"

namespace shadowpair::cli {

/// A period of a history, analysed and counted.
struct HistoryResult {
    const Scenario& scenario;
    const Analysis& analysis;
    const Tally& counts;
    std::optional<Agreement> agreement; ///< of replay with the record, where the files allow both
};

/// Returns the keys that an answer with sums of money begins with: its source and period, and what the sums rest on.
Json costBasisJson(const CostBasis& basis, const Scenario& scenario, Period period);
/// Returns the line that such an answer's text begins with.
std::string periodTitle(const Scenario& scenario, Period period);
/// Throws InputError if nothing of the run could be analysed, though the controller was on.
void requireAnalysed(const Run& run, const std::vector<std::string>& histories);

Json historyJson(const HistoryResult& result);
std::string historyText(const HistoryResult& result);

/// Adds the same period without --set, and what differs.
void addComparison(const PeriodComparison& both, Answer& answer);

/// Writes a CSV file with a row for each analysed interval: its time, labels, give-ups, objective and degenerate flag.
void writeIntervals(const HistoryResult& result, const std::string& path, Progress& progress);

/// Returns the last interval that was analysed, if any was.
std::optional<int> lastAnalysed(const Analysis& analysis);

} // namespace shadowpair::cli
