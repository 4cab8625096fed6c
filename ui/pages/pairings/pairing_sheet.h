#pragma once

// The cells of the Pairings page's tables.

#include "ui/common/cell_table.h"
#include "ui/study/study.h"

namespace shadowpair::pages {

/// The label that a cell stands for, and the run whose episodes it counts.
struct MvLabel {
    int mv = 0;
    Label label;
    enum class Of : std::uint8_t { Actual, WithoutWhatIf, WhatIf } run = Of::Actual;

    bool operator==(const MvLabel&) const = default;
};

struct PairingSheet {
    std::vector<Heading> headings;
    std::vector<CellRow> rows;
    std::vector<std::vector<std::optional<MvLabel>>> labels; ///< the label that each cell stands for, if any
    std::vector<int> wideColumns;
    std::vector<int> emptyColumns; ///< those with nothing to show, which are hidden
};

/// Returns a row for each of these MVs: the paper's table, two of them side by side, or with no history the present
/// labels. The last column is Shift in a comparison, and else the intent.
PairingSheet pairingSheet(const Study& study, const std::vector<int>& mvs);

/// Returns such as "Overhead", "Overhead, Reboiler" or "No subcontroller".
std::string groupOf(const Mv& mv);
/// Puts a heading row above each run of MVs of one group, and a -1 at the same place in `mvs`.
void addGroupRows(PairingSheet& sheet, std::vector<int>& mvs, const TimeCursor& cursor);

/// Returns a row for each CV, with its state and its shares of time. The study must have a tally.
PairingSheet cvSheet(const Study& study);

} // namespace shadowpair::pages
