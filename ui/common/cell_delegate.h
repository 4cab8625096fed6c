#pragma once

#include <QStyledItemDelegate>

#include <array>

namespace shadowpair {

/// Draws a cell's mark, aside and share bar along with its text.
class CellDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    /// A cell without a tooltip of its own shows its text, if that is cut short.
    bool helpEvent(QHelpEvent* event, QAbstractItemView* view, const QStyleOptionViewItem& option,
                   const QModelIndex& index) override;
    QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& option, const QModelIndex& index) const override;
    /// Leaves alone what the user has begun to type.
    void setEditorData(QWidget* editor, const QModelIndex& index) const override;

private:
    struct Measured {
        QFont font;
        QHash<QString, int> widths;
    };

    int widthOf(const QString& text, const QStyleOptionViewItem& item) const;

    mutable std::array<Measured, 2> m_measured; ///< cached widths, in the plain and the bold font
};

} // namespace shadowpair
