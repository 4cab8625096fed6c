#pragma once

#include "core/analysis/findings.h"
#include "core/present/common/table.h"

namespace shadowpair {

/// One list of findings, with a row and a sentence for each.
struct WordedFindings {
    std::string title;
    present::Table table;
    std::vector<std::string> sentences;
};

// In each of these, `counts` is the tally of the period that the findings are of.

/// Sums up the findings in three sentences.
std::string findingsHeadline(const Findings& findings, const Tally& counts, const Controller& model);
WordedFindings offIntentWords(const Findings& findings, const Tally& counts, const Scenario& scenario);
WordedFindings clampWords(const Findings& findings, const Tally& counts, const Scenario& scenario);
/// Explains the interval midway through each longest episode, to say what stood in the way.
WordedFindings givenUpWords(const Findings& findings, const Tally& counts, const Scenario& scenario,
                            Progress& progress);

} // namespace shadowpair
