#pragma once

// The tables of a history. The window puts their parts side by side, so the cells of one variable are offered too.

#include "core/history/events.h"
#include "core/history/tag_set.h"
#include "core/history/tally.h"
#include "core/present/common/table.h"

#include <array>

namespace shadowpair::present {

/// Returns S1, S2, S3 and S∞.
Row labelPlaceHeadings();
/// Returns a label's cell in the pairing table, which is marked if the label is the MV's `current` one.
Cell labelShareCell(const Tally& counts, int mv, LabelCount place, std::optional<Label> current,
                    const Controller& controller);
/// Returns the paper's table of each MV's most frequent labels, with those of one outcome marked if it was analysed.
Table pairingTable(const Tally& counts, const Outcome& now, const Controller& controller);

Row mvShareHeadings();
Row mvShareCells(const Tally& counts, int mv, const Controller& controller);
Row cvShareHeadings();
Row cvShareCells(const Tally& counts, int cv);
/// Returns the shares of time of every MV, or of every CV.
Table sharesTable(const Tally& counts, Kind kind, const Controller& controller);

/// Returns a row for each of the tally's obstacles, in their order.
Table skippedTable(const Tally& counts);

/// Returns a row for each tag. `summaries` has the summary of each tag, in the same order.
Table tagSamplesTable(const TagSet& tags, std::span<const TagSummary> summaries);

inline constexpr std::array eventHeadings{"Time", "Event", "Lasted"};
/// Returns one cell of `eventTable`. The window words only the cells that are in view, since there may be very many.
std::string eventCellText(const Event& event, int column, const Controller& model, const History& history);
Table eventTable(std::span<const Event> events, const Controller& model, const History& history);

} // namespace shadowpair::present
