#pragma once

// Cases side by side, and two controllers side by side.

#include "core/controller/revisions.h"
#include "core/present/common/table.h"
#include "core/study/cases.h"

namespace shadowpair {

/// The settings that any case changes, in the order in which they first appear.
struct CaseSettings {
    std::vector<Signal> keys; ///< a row for each
    bool others = false;      ///< some changes have no row: undone edits, amendments, and gains where there are many
};

CaseSettings settingsOfCases(std::span<const NamedCase> cases);
/// Has a row for each of those settings, and a column for the base and each case. A cell is blank where a case leaves
/// the setting alone. `base` has the settings in force, and `history` may be null.
present::Table caseSettingsTable(const CaseSettings& settings, std::span<const NamedCase> cases, const Controller& base,
                                 const History* history);

/// Has the money, the intent and the give-ups, and then a row for each MV. Whatever differs clearly from the base is
/// strong.
present::Table caseResultsTable(std::span<const CaseSummary> summaries, const Controller& model);
/// Has only the MVs' targets, as numbers.
present::Table caseTargetsTable(std::span<const CaseSummary> summaries, const Controller& model);
/// Says what the figures are, and why any case has none.
std::vector<std::string> caseRemarks(std::span<const CaseSummary> summaries);

/// Returns the key of a difference, such as "Feed.high" or "dP:Feed.gain". For a variable that comes or goes, it is its
/// name.
std::string differenceName(const ModelDifference& difference);
/// Returns such as "1 variable, 2 settings and 14 gains differ."
std::string differencesVerdict(std::span<const ModelDifference> differences);
present::Table differencesTable(std::span<const ModelDifference> differences);

} // namespace shadowpair
