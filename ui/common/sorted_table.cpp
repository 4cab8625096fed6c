#include "ui/common/sorted_table.h"

#include <QSortFilterProxyModel>
#include <QTimer>

namespace shadowpair {

SortedTable::SortedTable(const QString& name, const QString& label)
    : TableView(name, label, new QSortFilterProxyModel),
      m_sorted(qobject_cast<QSortFilterProxyModel*>(model())),
      m_cells(new CellTable(this)) {
    m_sorted->setParent(this);
    m_sorted->setSourceModel(m_cells);
    m_sorted->setSortRole(SortRole);
    m_sorted->setSortCaseSensitivity(Qt::CaseInsensitive);
    horizontalHeader()->setSortIndicator(-1, Qt::AscendingOrder);
    horizontalHeader()->setSortIndicatorClearable(true);
    setSortingEnabled(true);
}

void SortedTable::setCells(std::vector<Heading> headings, std::vector<CellRow> rows) {
    if (count(headings) != m_cells->columnCount())
        sortByColumn(-1, Qt::AscendingOrder);
    m_cells->setCells(std::move(headings), std::move(rows));
}

void SortedTable::setTable(const present::Table& table) {
    if (count(table.headings) != m_cells->columnCount())
        sortByColumn(-1, Qt::AscendingOrder);
    m_cells->setTable(table);
}

int SortedTable::givenRow(const QModelIndex& index) const {
    return m_sorted->mapToSource(index).row();
}

void SortedTable::followRow(std::optional<int> row) {
    if (!row) {
        clearSelection();
    } else if (givenRow(currentIndex()) != *row || !selectionModel()->hasSelection()) {
        selectionModel()->setCurrentIndex(m_sorted->mapFromSource(m_cells->index(*row, 0)),
                                          QItemSelectionModel::ClearAndSelect);
        // The table may get its final size only after this.
        QTimer::singleShot(0, this, [this] { scrollTo(currentIndex()); });
    }
}

} // namespace shadowpair
