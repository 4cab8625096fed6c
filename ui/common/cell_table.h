#pragma once

#include "ui/common/marks.h"

#include <QAbstractTableModel>

class QFont;

namespace shadowpair {

/// What item models tell `CellDelegate` and `TableView`, beyond Qt's own roles.
/// `WidestRole` is a text as wide as the cell's may become.
enum CellRole : std::uint16_t {
    SortRole = Qt::UserRole,
    CopyRole,
    MarkRole,
    ShareRole,
    AsideRole,
    WidestRole,
    ChoicesRole,
    TrendRole
};

/// A cell as the window draws and edits it.
struct Cell {
    QString text;
    QString aside; ///< lesser words at the right, such as a percentage
    QString tip;
    QString exact;               ///< for editing and copying, if the text is rounded
    std::optional<double> order; ///< for sorting; it also sets the text to the right
    std::optional<double> share; ///< 0 to 1, drawn as a bar
    std::optional<bool> checked;
    Mark mark = Mark::None;
    QColor background;
    bool editable = false;
    bool muted = false;
    bool strong = false;
    QStringList choices; ///< if there are any, it is edited by choosing one
    QList<double> trend; ///< drawn as small bars under the text, in a tall row; NaN leaves a gap
};

QFont boldFont();

Cell textCell(std::string_view text);
/// Returns a blank cell for a number that is unknown or infinite.
Cell numberCell(double value, int digits = 4);
Cell percentCell(double percent);

struct Heading {
    QString text;
    QString tip;

    bool operator==(const Heading&) const = default;
};

using CellRow = std::vector<Cell>;

Cell windowCell(const present::Cell& cell);
CellRow windowRow(const present::Row& row);
std::vector<CellRow> windowRows(const present::Table& table);
std::vector<Heading> windowHeadings(const present::Row& headings);

/// A model for tables small enough to be rebuilt whole on every change.
class CellTable : public QAbstractTableModel {
    Q_OBJECT

public:
    using QAbstractTableModel::QAbstractTableModel;

    /// With the same shape as before, views keep their selection and scroll position. Short rows end in blanks.
    void setCells(std::vector<Heading> headings, std::vector<CellRow> rows);
    void setTable(const present::Table& table);

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
    /// Changes nothing, but emits `edited`. The owner decides, and sets the cells again.
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

signals:
    void edited(int row, int column, const QString& text);

private:
    std::vector<Heading> m_headings;
    std::vector<CellRow> m_rows;
};

} // namespace shadowpair
