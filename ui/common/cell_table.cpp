#include "ui/common/cell_table.h"

#include "core/controller/text.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

#include <QFont>

namespace shadowpair {
namespace {

QString spoken(const Cell& cell) {
    QStringList parts{cell.text, cell.aside, cell.mark == Mark::None ? QString() : "(" + markWords(cell.mark) + ")"};
    parts.removeAll(QString());
    return cell.checked ? (*cell.checked ? "true" : "false") : parts.join(' ');
}

} // namespace

QFont boldFont() {
    QFont font;
    font.setBold(true);
    return font;
}

Cell textCell(std::string_view text) {
    return {.text = qt(text)};
}

Cell numberCell(double value, int digits) {
    if (!std::isfinite(value))
        return {.order = std::isnan(value) ? -infinity : value};
    return windowCell(present::numberCell(value, digits));
}

Cell percentCell(double percent) {
    return windowCell(present::shareCell(percent));
}

Cell windowCell(const present::Cell& cell) {
    Cell shown{.text = qt(cell.text),
               .aside = qt(cell.aside),
               .tip = qt(cell.tip),
               .exact = cell.number ? qt(exactNumber(*cell.number)) : QString(),
               .order = cell.number ? cell.number : cell.order,
               .mark = cell.mark,
               .muted = cell.muted,
               .strong = cell.strong};
    if (cell.percent) {
        (cell.text.empty() ? shown.text : shown.aside) = qt(formatPercent(*cell.percent));
        shown.order = cell.percent;
        shown.share = *cell.percent / 100;
        shown.muted |= cell.text.empty() && *cell.percent == 0;
    }
    return shown;
}

CellRow windowRow(const present::Row& row) {
    CellRow shown;
    std::ranges::transform(row, std::back_inserter(shown), windowCell);
    return shown;
}

std::vector<CellRow> windowRows(const present::Table& table) {
    std::vector<CellRow> shown;
    std::ranges::transform(table.rows, std::back_inserter(shown), windowRow);
    return shown;
}

std::vector<Heading> windowHeadings(const present::Row& headings) {
    std::vector<Heading> shown;
    for (const present::Cell& heading : headings)
        shown.push_back({qt(heading.text), qt(heading.tip)});
    return shown;
}

void CellTable::setTable(const present::Table& table) {
    std::vector<CellRow> rows = windowRows(table);
    // A blank among figures sorts below them all.
    for (std::size_t column = 0; column < table.headings.size(); ++column)
        if (table.figures(column))
            for (CellRow& row : rows)
                if (column < row.size() && row[column].text.isEmpty())
                    row[column].order = -infinity;
    setCells(windowHeadings(table.headings), std::move(rows));
}

void CellTable::setCells(std::vector<Heading> headings, std::vector<CellRow> rows) {
    for (CellRow& row : rows)
        row.resize(headings.size());
    const bool reshaped = headings.size() != m_headings.size() || rows.size() != m_rows.size();
    const bool retitled = headings != m_headings;
    if (reshaped)
        beginResetModel();
    m_headings = std::move(headings);
    m_rows = std::move(rows);
    if (reshaped) {
        endResetModel();
        return;
    }
    if (retitled)
        emit headerDataChanged(Qt::Horizontal, 0, columnCount() - 1);
    if (rowCount() > 0 && columnCount() > 0)
        emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
}

int CellTable::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : count(m_rows);
}

int CellTable::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : count(m_headings);
}

QVariant CellTable::data(const QModelIndex& index, int role) const {
    if (!index.isValid())
        return {};
    const Cell& cell = m_rows[index.row()][index.column()];
    switch (role) {
    case Qt::DisplayRole: return cell.text;
    case Qt::EditRole: return cell.exact.isEmpty() ? cell.text : cell.exact;
    case Qt::ToolTipRole: return plainTip(cell.tip);
    case Qt::AccessibleTextRole: return spoken(cell);
    case Qt::CheckStateRole: return cell.checked ? QVariant(*cell.checked ? Qt::Checked : Qt::Unchecked) : QVariant();
    case Qt::TextAlignmentRole:
        return static_cast<int>(Qt::AlignVCenter |
                                (cell.order && cell.aside.isEmpty() ? Qt::AlignRight : Qt::AlignLeft));
    case Qt::BackgroundRole: return cell.background.isValid() ? QVariant(cell.background) : QVariant();
    case Qt::ForegroundRole: return cell.muted ? QVariant(theme::mutedText()) : QVariant();
    case Qt::FontRole: return cell.strong ? QVariant(boldFont()) : QVariant();
    case SortRole: return cell.order ? QVariant(*cell.order) : QVariant(cell.text);
    case CopyRole: return cell.exact.isEmpty() ? spoken(cell) : cell.exact;
    case MarkRole: return static_cast<int>(cell.mark);
    case ShareRole: return cell.share ? QVariant(*cell.share) : QVariant();
    case WidestRole: return cell.exact.isEmpty() ? "" : "-0.00000";
    case ChoicesRole: return cell.choices;
    case TrendRole: return cell.trend.isEmpty() ? QVariant() : QVariant::fromValue(cell.trend);
    case AsideRole: return cell.aside;
    default: return {};
    }
}

QVariant CellTable::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation == Qt::Vertical)
        return role == Qt::DisplayRole ? data(index(section, 0), role) : QVariant();
    if (section < 0 || section >= columnCount())
        return {};
    if (role == Qt::ToolTipRole)
        return plainTip(m_headings[section].tip);
    return role == Qt::DisplayRole ? QVariant(m_headings[section].text) : QVariant();
}

Qt::ItemFlags CellTable::flags(const QModelIndex& index) const {
    Qt::ItemFlags allowed = QAbstractTableModel::flags(index);
    if (index.isValid())
        if (const Cell& cell = m_rows[index.row()][index.column()]; cell.editable)
            allowed |= cell.checked ? Qt::ItemIsUserCheckable : Qt::ItemIsEditable;
    return allowed;
}

bool CellTable::setData(const QModelIndex& index, const QVariant& value, int role) {
    if (!index.isValid() || !m_rows[index.row()][index.column()].editable)
        return false;
    if (role == Qt::CheckStateRole)
        emit edited(index.row(), index.column(), value.toInt() == Qt::Checked ? "true" : "false");
    else if (value != index.data(Qt::EditRole))
        emit edited(index.row(), index.column(), value.toString());
    return true;
}

} // namespace shadowpair
