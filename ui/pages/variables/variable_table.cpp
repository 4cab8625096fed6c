#include "ui/pages/variables/variable_table.h"
#include "ui/common/layouts.h"

#include <QScrollBar>

namespace shadowpair::pages {

VariableTable::VariableTable(const QString& name, const QString& label, QAbstractItemModel* cells)
    : TableView(name, label, cells), m_names(new TableView(name + "Names", label, cells)) {
    m_names->setParent(this);
    m_names->hide();
    // Without an edge, a figure that is partly under the names would pass for a whole one.
    auto* edge = new QFrame;
    edge->setFrameStyle(VLine | Plain);
    edge->setFixedWidth(1);
    m_names->setLayout(across({{}, edge}));
    m_names->setSelectionModel(selectionModel());
    m_names->setFrameShape(NoFrame);
    m_names->setFocusPolicy(Qt::NoFocus);
    m_names->setEditTriggers(NoEditTriggers);
    m_names->setAutoScroll(false);
    m_names->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_names->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_names->horizontalScrollBar()->setEnabled(false);
    connect(m_names, &TableView::reached, this, &TableView::reached);
    connect(m_names->verticalScrollBar(), &QScrollBar::actionTriggered, this,
            [this] { verticalScrollBar()->setValue(m_names->verticalScrollBar()->sliderPosition()); });
    for (const QScrollBar* bar : {horizontalScrollBar(), verticalScrollBar()})
        connect(bar, &QScrollBar::valueChanged, this, &VariableTable::placeNames);
}

void VariableTable::scrollTo(const QModelIndex& index, ScrollHint hint) {
    TableView::scrollTo(index, hint);
    if (const int covered = columnWidth(0) - columnViewportPosition(index.column()); index.column() > 0 && covered > 0)
        horizontalScrollBar()->setValue(horizontalScrollBar()->value() - covered);
}

void VariableTable::updateGeometries() {
    TableView::updateGeometries();
    placeNames();
}

void VariableTable::placeNames() {
    m_names->setVisible(horizontalScrollBar()->value() > 0);
    if (m_names->isHidden())
        return;
    m_names->setColumnWidth(0, columnWidth(0));
    m_names->setGeometry(frameWidth(), frameWidth(), columnWidth(0),
                         viewport()->geometry().bottom() + 1 - frameWidth());
    m_names->verticalScrollBar()->setValue(verticalScrollBar()->value());
    m_names->horizontalScrollBar()->setValue(0);
}

} // namespace shadowpair::pages
