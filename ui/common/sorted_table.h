#pragma once

#include "ui/common/cell_table.h"
#include "ui/common/table_view.h"

class QSortFilterProxyModel;

namespace shadowpair {

/// A read-only table of cells that sorts on a click of a heading; a third click restores the given order.
class SortedTable : public TableView {
    Q_OBJECT

public:
    SortedTable(const QString& name, const QString& label);

    void setCells(std::vector<Heading> headings, std::vector<CellRow> rows);
    void setTable(const present::Table& table);
    /// The row as it was given, for one as it is shown.
    int givenRow(const QModelIndex& index) const;
    /// Makes a given row the current one, unless it is. None clears the selection.
    void followRow(std::optional<int> row);

private:
    QSortFilterProxyModel* m_sorted;
    CellTable* m_cells;
};

} // namespace shadowpair
