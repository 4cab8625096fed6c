#include "ui/common/table_view.h"

#include "ui/common/cell_delegate.h"
#include "ui/common/cell_table.h"
#include "ui/common/layouts.h"
#include "ui/common/theme.h"

#include <QApplication>
#include <QClipboard>
#include <QKeyEvent>

#include <set>

namespace shadowpair {
namespace {

std::string copiedText(const QModelIndex& index) {
    const QVariant text = index.data(CopyRole);
    return (text.isValid() ? text : index.data()).toString().toStdString();
}

} // namespace

TableView::TableView(const QString& name, const QString& label, QAbstractItemModel* cells) {
    named(this, name, label);
    QTableView::setModel(cells);
    setItemDelegate(new CellDelegate(this));
    setAlternatingRowColors(true);
    setShowGrid(false);
    setWordWrap(false);
    setTabKeyNavigation(false);
    setCornerButtonEnabled(false);
    setHorizontalScrollMode(ScrollPerPixel);
    setEditTriggers(DoubleClicked | EditKeyPressed | AnyKeyPressed);
    verticalHeader()->hide();
    verticalHeader()->setMinimumSectionSize(1);
    verticalHeader()->setDefaultSectionSize(theme::line() * 8 / 5);
    horizontalHeader()->setHighlightSections(false);
    horizontalHeader()->setResizeContentsPrecision(200);
    horizontalHeader()->setTextElideMode(Qt::ElideRight);
    connect(this, &QTableView::pressed, this, &TableView::reached);
}

void TableView::fitColumns(std::vector<int> stretched) {
    m_stretched = std::move(stretched);
    m_contentWidths.clear();
    for (int column = 0; column < model()->columnCount(); ++column) {
        const QString heading = model()->headerData(column, Qt::Horizontal).toString();
        const int widest = std::max(sizeHintForColumn(column), fontMetrics().horizontalAdvance(heading) +
                                                                   theme::line() * (isSortingEnabled() ? 3 : 2) / 2);
        // The header enforces a minimum section width, which is wide in some of Windows's fonts.
        m_contentWidths.push_back(
            std::max(std::min(widest, theme::line() * 24), horizontalHeader()->minimumSectionSize()));
    }
    applyWidths();
}

void TableView::hideColumns(const std::vector<int>& columns) {
    for (int column = 0; column < model()->columnCount(); ++column)
        setColumnHidden(column, std::ranges::count(columns, column) > 0);
}

int TableView::spareWidth() const {
    int spare = viewport()->width();
    for (int column = 0; column < count(m_contentWidths); ++column)
        spare -= isColumnHidden(column) ? 0 : m_contentWidths[column];
    return spare;
}

void TableView::applyWidths() {
    if (count(m_contentWidths) != model()->columnCount())
        return;
    const int spare = spareWidth();
    // The width is shared in proportion, so that a column of long names gives up least and an empty one takes little.
    double sharing = 0;
    for (const int column : m_stretched)
        sharing += isColumnHidden(column) ? 0 : m_contentWidths[column];
    for (int column = 0; column < count(m_contentWidths); ++column) {
        const int content = m_contentWidths[column];
        const bool shares = sharing > 0 && std::ranges::count(m_stretched, column) > 0;
        const int share = shares ? static_cast<int>(std::floor(spare * (content / sharing))) : 0;
        setColumnWidth(column, std::max(content + share, std::min(content, theme::line() * 11)));
    }
}

TextTable TableView::wholeTable() const {
    TextTable table;
    const bool sideHeadings = !verticalHeader()->isHidden();
    for (int row = -1; row < model()->rowCount(); ++row) {
        TextRow& cells = table.emplace_back();
        if (sideHeadings)
            cells.push_back(row < 0 ? "" : model()->headerData(row, Qt::Vertical).toString().toStdString());
        for (int column = 0; column < model()->columnCount(); ++column)
            if (!isColumnHidden(column))
                cells.push_back(row < 0 ? model()->headerData(column, Qt::Horizontal).toString().toStdString()
                                        : copiedText(model()->index(row, column)));
    }
    if (m_footer)
        std::ranges::move(m_footer(), std::back_inserter(table));
    return table;
}

void TableView::copySelection() const {
    std::set<int> rows;
    std::set<int> columns;
    for (const QModelIndex& index : selectedIndexes()) {
        rows.insert(index.row());
        columns.insert(index.column());
    }
    const int shown = horizontalHeader()->count() - horizontalHeader()->hiddenSectionCount();
    if (rows.empty() || (count(rows) == model()->rowCount() && count(columns) == shown && shown > 1)) {
        copyToClipboard(wholeTable());
        return;
    }
    TextTable table;
    for (const int row : rows) {
        table.emplace_back();
        for (const int column : columns)
            table.back().push_back(copiedText(model()->index(row, column)));
    }
    copyToClipboard(table);
}

void TableView::paste() {
    if (const TextTable cells = splitTable(QApplication::clipboard()->text().toStdString(), '\t'); !cells.empty())
        emit pasted(currentIndex(), cells);
}

bool TableView::event(QEvent* event) {
    if (event->type() == QEvent::FontChange)
        verticalHeader()->setDefaultSectionSize(theme::line() * 8 / 5);
    if (const auto* key = dynamic_cast<QKeyEvent*>(event);
        key != nullptr && event->type() == QEvent::ShortcutOverride && m_editable &&
        (key->modifiers() & ~(Qt::ShiftModifier | Qt::KeypadModifier)) == 0 && key->key() < Qt::Key_F1 &&
        key->key() != Qt::Key_Escape) {
        event->accept();
        return true;
    }
    return QTableView::event(event);
}

void TableView::keyPressEvent(QKeyEvent* event) {
    if (event->matches(QKeySequence::Copy)) {
        copySelection();
    } else if (m_editable && event->matches(QKeySequence::Paste)) {
        paste();
    } else if (m_editable && event->matches(QKeySequence::Delete)) {
        emit cleared(selectedIndexes());
    } else if (m_editable && state() != EditingState &&
               (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)) {
        edit(currentIndex(), EditKeyPressed, event);
    } else {
        const QModelIndex before = currentIndex();
        QTableView::keyPressEvent(event);
        if (currentIndex() != before && currentIndex().isValid())
            emit reached(currentIndex());
    }
}

void TableView::contextMenuEvent(QContextMenuEvent* event) {
    const bool byKey = event->reason() == QContextMenuEvent::Keyboard;
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    emit menuOpening(menu, byKey ? currentIndex() : indexAt(event->pos()));
    menu->addSeparator();
    menu->addAction("&Copy", this, [this] { copySelection(); });
    menu->addAction("Copy &table", this, [this] { copyToClipboard(wholeTable()); });
    if (m_editable)
        menu->addAction("&Paste", this, [this] { paste(); });
    menu->popup(byKey ? viewport()->mapToGlobal(visualRect(currentIndex()).bottomLeft()) : event->globalPos());
}

void TableView::closeEditor(QWidget* editor, QAbstractItemDelegate::EndEditHint hint) {
    // An edit that adds or drops a column resets the model, which has put the editor away already.
    if (editor->isHidden())
        setFocus();
    else
        QTableView::closeEditor(editor, hint);
    // Enter goes down a cell, as in a spreadsheet.
    if (const QModelIndex below = currentIndex().siblingAtRow(currentIndex().row() + 1);
        hint == QAbstractItemDelegate::SubmitModelCache && below.isValid()) {
        setCurrentIndex(below);
        emit reached(below);
    }
}

// Tab in a cell's editor passes over results, or what is typed next would be lost.
QModelIndex TableView::moveCursor(CursorAction action, Qt::KeyboardModifiers modifiers) {
    if (m_editable && currentIndex().isValid() && (action == MoveNext || action == MovePrevious)) {
        const int columns = model()->columnCount();
        const int step = action == MoveNext ? 1 : -1;
        for (int place = currentIndex().row() * columns + currentIndex().column() + step;
             place >= 0 && place < model()->rowCount() * columns; place += step)
            if (const QModelIndex cell = model()->index(place / columns, place % columns);
                cell.flags().testFlag(Qt::ItemIsEditable) && !isIndexHidden(cell))
                return cell;
    }
    return QTableView::moveCursor(action, modifiers);
}

void TableView::resizeEvent(QResizeEvent* event) {
    QTableView::resizeEvent(event);
    applyWidths();
}

void copyToClipboard(const TextTable& table) {
    QApplication::clipboard()->setText(qt(spreadsheetText(table, '\t')));
}

} // namespace shadowpair
