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

} // namespace shadowpair::historian
