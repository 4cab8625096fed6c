#pragma once

// Step 3 of reconciling: settings that the record suggests, and the search among them.

#include "core/history/compressed_record.h"

namespace shadowpair::history {

/// Returns whether the tags are read together, and none of these variables' is compressed.
bool isOnlyRounded(const Reconciliation& found, std::span<const VariableRef> variables);

struct Proposal {
    InferredSetting setting;
    double parameters = 1;
    std::vector<int> rows; ///< of the sample: those whose answer it can change
    double promise = 0;    ///< the misfits that it may mend, less the rows that contradict it. The likeliest are tried
};

/// A sample of the record under the settings that are kept so far, and which of its rows the model doesn't explain.
struct Misfits {
    const Scenario& scenario;
    const RecordSample& sample;
    std::vector<bool> unexplained;

    std::vector<int> rowsIn(Period period) const;
    int countIn(std::span<const int> rows) const;
    bool atKnownLimit(int row, int column) const;
    /// It takes a free MV to hold a CV. Where each of its MVs is at a limit or makes a whole step, it only echoes them.
    bool echoesItsMvs(int row, int column) const;
    bool isBeyondLimit(int row, int column) const;
    /// The intervals that these rows stand for, up to the neighbouring rows.
    Period periodOf(int firstRow, int lastRow) const;
    /// A change over a period, which has no start or end where the period reaches the history's.
    SettingChange change(Signal key, FieldValue value, Period period) const;
};

/// A stretch in which a recorded target lies flat for much longer than it does by chance.
struct FlatRun {
    Period period;
    double level = 0;
    bool still = false; ///< it is an MV's, and its value is there throughout
};

/// For the MVs, and then the CVs, over the whole history.
std::vector<std::vector<FlatRun>> findFlatRuns(const Scenario& scenario, Progress& progress);

/// Limits, external targets and step limits that a variable keeps to, and CVs that no limit holds.
void proposeConstraints(const Misfits& misfits, std::vector<Proposal>& proposals);
/// MVs that are wound up, groups that are switched off, and external targets that change.
void proposeStops(const Misfits& misfits, std::span<const std::vector<FlatRun>> runs, std::vector<Proposal>& proposals);
/// Costs under which more of the record's own vertices are optimal.
void proposeCosts(const Misfits& misfits, std::vector<Proposal>& proposals, Progress& progress);

struct RowFindings {
    std::vector<InferredSetting> corrections; ///< The residuals alone bear these out.
    std::vector<Proposal> faint;              ///< These must also mend contradictions, as any other setting must.
    std::vector<int> untestedCvs;
};

/// Finds the gains and transforms that make CVs' residuals vanish. They take no solve, since the residuals judge them.
RowFindings testRows(const Scenario& scenario, Progress& progress);

/// Returns the corrections of rows that do no harm, and the other settings that are worth their price. The scenario
/// must have its precisions, and no inferred settings yet.
std::vector<InferredSetting> inferSettings(const Scenario& scenario, const RowFindings& rows, Progress& progress);

} // namespace shadowpair::history
