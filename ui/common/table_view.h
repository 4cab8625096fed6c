#pragma once

#include "core/io/text/table.h"

#include <QHeaderView>
#include <QMenu>
#include <QTableView>

namespace shadowpair {

/// A table that copies to a spreadsheet and, if editable, takes cells from one.
class TableView : public QTableView {
    Q_OBJECT

public:
    TableView(const QString& name, const QString& label, QAbstractItemModel* cells);

    /// An editable table keeps ← and → for itself; in the others they step through the history.
    void makeEditable() { m_editable = true; }
    /// Sizes columns to their contents now and after each resize; `stretched` ones share what is left or lacking.
    void fitColumns(std::vector<int> stretched = {});
    /// Hides these columns, and shows all others.
    void hideColumns(const std::vector<int>& columns);
    bool contentsFit() const { return spareWidth() >= 0; }
    /// Adds rows below those of "Copy table".
    void setFooter(std::function<TextTable()> footer) { m_footer = std::move(footer); }

    /// Returns the text of every cell, with the headings.
    TextTable wholeTable() const;

signals:
    /// The user moved to a cell, with mouse or keys.
    void reached(const QModelIndex& index);
    void pasted(const QModelIndex& corner, const shadowpair::TextTable& cells);
    void cleared(const QModelIndexList& cells);
    /// The context menu is about to open, and receivers may add entries to it.
    void menuOpening(QMenu* menu, const QModelIndex& index);

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    void closeEditor(QWidget* editor, QAbstractItemDelegate::EndEditHint hint) override;
    QModelIndex moveCursor(CursorAction action, Qt::KeyboardModifiers modifiers) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void copySelection() const;
    void paste();
    int spareWidth() const;
    void applyWidths();

    bool m_editable = false;
    std::vector<int> m_contentWidths;
    std::vector<int> m_stretched;
    std::function<TextTable()> m_footer;
};

/// Copies a table in the form that a spreadsheet pastes as cells.
void copyToClipboard(const TextTable& table);

} // namespace shadowpair
