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
    /// Returns the row that a cell had before sorting.
    int givenRow(const QModelIndex& index) const;
    /// Makes a row current, by its number before sorting. An empty `row` clears the selection.
    void followRow(std::optional<int> row);

private:
    QSortFilterProxyModel* m_sorted;
    CellTable* m_cells;
};

} // namespace shadowpair
