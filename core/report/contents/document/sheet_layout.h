#pragma once

// How a section's tables lie on one sheet of a workbook, where they must share their columns.

#include "core/report/contents/document.h"

namespace shadowpair::report {

/// Returns the table with one thing in each cell: a share beside words gets a column of its own, and a dot joins its
/// words.
Table spreadOut(const Table& table);

/// Widths are in a spreadsheet's unit, which is about a letter.
class SheetColumns {
public:
    /// The tables must have been through `spreadOut`.
    explicit SheetColumns(const std::vector<Table>& tables);

    const std::vector<double>& widths() const { return m_widths; }
    /// Returns the last of the sheet's columns that a column of the table takes. The words that end a narrower table
    /// run on to the sheet's edge, so that they don't widen the middle of the others.
    int lastOf(const Table& table, int column) const;
    /// Estimates how many lines the text wraps to in these columns, and errs on the high side.
    int linesOf(const std::string& text, int first, int last) const;

private:
    bool runsOn(const Table& table, int column) const;
    double widthOf(int first, int last) const;

    int m_mostColumns = 0;
    std::vector<double> m_widths;
};

} // namespace shadowpair::report
