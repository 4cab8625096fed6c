#pragma once

#include "core/io/historian/layout/shape.h"
#include "core/io/text/workbook.h"

namespace shadowpair::historian {

/// A sheet, and what has been made of it so far.
struct Attempt {
    const Sheet& sheet;
    const Head& head;
    const Shape* shape = nullptr; ///< null if none was found
    const ReadOptions& options;
    Progress& progress;
};

/// Writes a sheet again in a form that the readers know. Each row stays on its line, for the sake of messages.
class SheetWriter {
public:
    SheetWriter(const Sheet& original, char separator) : m_original(original), m_separator(separator) {}

    void add(const TextRow& row, std::int64_t line);
    Sheet finish();

private:
    const Sheet& m_original;
    char m_separator;
    std::string m_text;
    std::int64_t m_line = 1;
};

void forEachRecord(const Attempt& attempt, const std::function<void(std::string_view record, std::int64_t line)>& use);
/// The sheet with each row as `change` leaves it.
Sheet withRowsChanged(const Attempt& attempt, const std::function<void(TextRow& row, std::int64_t line)>& change);
/// Whether the cell is a date in words and figures, and not a number that could be one.
bool isWrittenDate(std::string_view cell);

/// A workbook's sheet in which a cell that is merged down over several rows stands in each of them.
Sheet withMergedCellsFilled(const Sheet& sheet, std::vector<MergedRange> ranges, Progress& progress);

// Each of these functions returns nothing unless the sheet has the form that it rewrites.

/// Rewrites a sheet whose columns are set apart by spaces.
std::optional<Sheet> fromAlignedColumns(const Attempt& attempt);
/// Rewrites a sheet that has its times along a row, and a row for each tag.
std::optional<Sheet> fromTimesInRow(const Attempt& attempt);
/// Rewrites a sheet that has a block of rows for each tag, under a line with its name.
std::optional<Sheet> fromStackedBlocks(const Attempt& attempt);

/// Rewrites a sheet that has AM or PM in a column of its own.
std::optional<Sheet> fromSeparateMeridiem(const Attempt& attempt);
/// Fills in a date that is written only in the first row, or the first of each day.
std::optional<Sheet> fromDateGivenOnce(const Attempt& attempt);
/// Rewrites times that are plausible only when read another way, such as with a year of two digits first.
/// Throws ReadingQuestion if the year may come first or last.
std::optional<Sheet> fromMisreadTimes(const Attempt& attempt);
/// Takes the unit off numbers. A number with another unit than the first of its tag stays text, and so is a bad sample.
std::optional<Sheet> fromUnitsInCells(const Attempt& attempt);

struct Understanding {
    Sheet sheet; ///< in a form that the readers know
    Shape shape;
    bool rewritten = false;
};

/// Finds a sheet's shape. One in an unusual form is first written again in memory, so that the readers stay simple
/// and tidy files pay nothing. Throws InputError if it is not a history in any form.
Understanding understand(const Sheet& sheet, Head head, const ReadOptions& options, const KnownNames& known,
                         Progress& progress);

} // namespace shadowpair::historian
