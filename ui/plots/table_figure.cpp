#include "ui/plots/table_figure.h"

#include "ui/common/sorted_table.h"
#include "ui/common/theme.h"

#include <QPainter>

#include <memory>

namespace shadowpair {
namespace {

void paintWholeTable(QPainter& painter, const TableView& table, int rowHeight) {
    const QAbstractItemModel& cells = *table.model();
    const int width = table.horizontalHeader()->length();
    QStyleOptionViewItem option;
    option.widget = &table;
    option.state = QStyle::State_Enabled;
    option.font = table.font();
    option.fontMetrics = table.fontMetrics();
    option.displayAlignment = Qt::AlignLeft | Qt::AlignVCenter;
    option.palette.setColor(QPalette::Text, theme::text());
    painter.fillRect(0, 0, width, rowHeight, theme::tint(theme::text(), 0.07));
    for (int column = 0; column < cells.columnCount(); ++column) {
        if (table.isColumnHidden(column))
            continue;
        option.rect = {table.horizontalHeader()->sectionPosition(column), 0, table.columnWidth(column), rowHeight};
        const bool figures = (cells.index(0, column).data(Qt::TextAlignmentRole).toInt() & Qt::AlignRight) != 0;
        painter.setFont(option.font);
        painter.setPen(theme::text());
        painter.drawText(option.rect.adjusted(5, 0, -5, 0),
                         Qt::AlignVCenter | (figures ? Qt::AlignRight : Qt::AlignLeft),
                         cells.headerData(column, Qt::Horizontal).toString());
        for (int row = 0; row < cells.rowCount(); ++row) {
            option.rect.translate(0, rowHeight);
            table.itemDelegate()->paint(&painter, option, cells.index(row, column));
        }
    }
    for (int row = 0; row <= cells.rowCount(); ++row)
        painter.fillRect(0, (row + 1) * rowHeight - 1, width, 1, theme::rule());
}

} // namespace

Figure tableFigure(std::vector<Heading> headings, std::vector<CellRow> rows, const TableView& original) {
    const auto table = std::make_shared<SortedTable>("exportedTable", "Exported table");
    table->setCells(std::move(headings), std::move(rows));
    QHeaderView& header = *table->horizontalHeader();
    for (int place = 0; place < std::min(header.count(), original.horizontalHeader()->count()); ++place) {
        const int column = original.horizontalHeader()->logicalIndex(place);
        header.moveSection(header.visualIndex(column), place);
        table->setColumnHidden(column, original.isColumnHidden(column));
    }
    table->verticalHeader()->setDefaultSectionSize(theme::line() * 9 / 5);
    table->fitColumns();
    const int rowHeight = table->verticalHeader()->defaultSectionSize();
    return {.size = {table->horizontalHeader()->length(), (table->model()->rowCount() + 1) * rowHeight},
            .paint = [table, rowHeight](QPainter& painter) { paintWholeTable(painter, *table, rowHeight); }};
}

} // namespace shadowpair
