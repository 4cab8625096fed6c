#include "ui/common/cell_delegate.h"

#include "ui/common/cell_table.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

#include <QComboBox>
#include <QHeaderView>
#include <QHelpEvent>
#include <QLineEdit>
#include <QPainter>
#include <QTableView>
#include <QToolTip>

namespace shadowpair {
namespace {

constexpr int cellPadding = 5;

Mark markAt(const QModelIndex& index) {
    return static_cast<Mark>(index.data(MarkRole).toInt());
}

int markWidth(const QModelIndex& index, const QFontMetrics& metrics) {
    return markAt(index) == Mark::None ? 0 : metrics.height() + 1;
}

int asideWidth(const QModelIndex& index, const QFontMetrics& metrics) {
    const QString aside = index.data(AsideRole).toString();
    return aside.isEmpty() ? 0 : metrics.horizontalAdvance(aside) + cellPadding;
}

bool isTall(const QStyleOptionViewItem& option) {
    return option.rect.height() > 2 * option.fontMetrics.height();
}

/// The bars start at 0, so that a small wobble doesn't look like a large change.
void paintSmallTrend(QPainter& painter, const QList<double>& values, const QRectF& box) {
    double greatest = 0;
    for (const double value : values)
        greatest = std::fmax(greatest, value);
    const double pitch = box.width() / count(values);
    for (int k = 0; k < count(values); ++k)
        if (!std::isnan(values[k])) {
            const double height = 1 + (greatest > 0 ? (box.height() - 1) * values[k] / greatest : 0);
            painter.fillRect(QRectF(box.left() + k * pitch, box.bottom() - height, pitch, height),
                             theme::tint(theme::accent(), 0.55));
        }
}

} // namespace

void CellDelegate::paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const {
    if (index.data(Qt::CheckStateRole).isValid()) {
        QStyledItemDelegate::paint(painter, option, index);
        return;
    }
    QStyleOptionViewItem item = option;
    initStyleOption(&item, index);
    const QString text = std::exchange(item.text, {});
    item.widget->style()->drawControl(QStyle::CE_ItemViewItem, &item, painter, item.widget);

    painter->save();
    QRect box = item.rect.adjusted(cellPadding, 0, -cellPadding, 0);
    if (const QVariant share = index.data(ShareRole); share.toDouble() > 0) {
        const int thickness = std::max(3, item.fontMetrics.height() / 5);
        const QRect track(box.left(), box.bottom() - thickness, box.width(), thickness);
        painter->fillRect(track, theme::tint(theme::text(), 0.08));
        painter->fillRect(
            QRect(track.topLeft(), QSize(std::max(1, qRound(track.width() * share.toDouble())), thickness)),
            theme::tint(theme::accent(), 0.75));
    }
    if (index.data(ShareRole).isValid())
        box.adjust(0, 0, 0, -3);
    if (const auto trend = index.data(TrendRole).value<QList<double>>(); !trend.isEmpty()) {
        paintSmallTrend(*painter, trend, box.adjusted(0, box.height() / 2, 0, -3));
        box.setHeight(box.height() / 2);
    }
    // In a tall row the aside goes under the text, which then has the whole width.
    const QRect asideBox = isTall(option) ? box.adjusted(0, box.height() / 2, 0, 0) : box;
    if (isTall(option) && asideWidth(index, option.fontMetrics) > 0)
        box.setBottom(asideBox.top());
    const double markSize = item.fontMetrics.height() * 0.72;
    drawMark(*painter, {box.left() + markSize / 2 + 1, box.center().y() + 1.0}, markSize, markAt(index));
    box.adjust(markWidth(index, item.fontMetrics), 0, 0, 0);
    painter->setFont(option.font);
    painter->setPen(theme::mutedText());
    const bool secondLine = isTall(option) && !index.data(ShareRole).isValid();
    painter->drawText(
        asideBox.adjusted(secondLine ? markWidth(index, item.fontMetrics) : 0, 0, 0, 0),
        (secondLine ? Qt::AlignLeft : Qt::AlignRight) | Qt::AlignVCenter,
        option.fontMetrics.elidedText(index.data(AsideRole).toString(), Qt::ElideRight, asideBox.width()));
    box.adjust(0, 0, isTall(option) ? 0 : -asideWidth(index, option.fontMetrics), 0);
    painter->setFont(item.font);
    painter->setPen(item.palette.color(QPalette::Text));
    painter->drawText(box, static_cast<int>(item.displayAlignment) | Qt::TextSingleLine,
                      index.data(ShareRole).isValid()
                          ? elidedName(text, item.fontMetrics, box.width())
                          : item.fontMetrics.elidedText(text, item.textElideMode, box.width()));
    painter->restore();
}

QSize CellDelegate::sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const {
    QStyleOptionViewItem item = option;
    initStyleOption(&item, index);
    const QFontMetrics& metrics = item.fontMetrics;
    const int check = index.data(Qt::CheckStateRole).isValid() ? metrics.height() + cellPadding : 0;
    const int text = std::max(widthOf(item.text, item), widthOf(index.data(WidestRole).toString(), item));
    const auto* table = qobject_cast<const QTableView*>(option.widget);
    const int aside = table != nullptr && table->verticalHeader()->defaultSectionSize() > 2 * metrics.height()
                          ? 0
                          : asideWidth(index, option.fontMetrics);
    // A dot may come to any label with a share, and its column should keep its width when it does.
    const int mark = index.data(ShareRole).isValid() && !index.data(AsideRole).toString().isEmpty()
                         ? metrics.height() + 1
                         : markWidth(index, metrics);
    return {text + check + mark + aside + 2 * cellPadding + 3, metrics.height() * 8 / 5};
}

/// Columns are fitted at every edit, and shaping their texts again took longer than painting them.
int CellDelegate::widthOf(const QString& text, const QStyleOptionViewItem& item) const {
    constexpr int mostKept = 20'000;
    auto& [font, widths] = m_measured[item.font.bold() ? 1 : 0];
    if (font != item.font || widths.size() >= mostKept) {
        font = item.font;
        widths.clear();
    }
    const auto known = widths.constFind(text);
    return known != widths.cend() ? *known : widths[text] = item.fontMetrics.horizontalAdvance(text);
}

bool CellDelegate::helpEvent(QHelpEvent* event, QAbstractItemView* view, const QStyleOptionViewItem& option,
                             const QModelIndex& index) {
    if (!index.isValid() || !index.data(Qt::ToolTipRole).toString().isEmpty() ||
        sizeHint(option, index).width() <= option.rect.width() + 3)
        return QStyledItemDelegate::helpEvent(event, view, option, index);
    QToolTip::showText(event->globalPos(), plainTip(index.data().toString()), view);
    return true;
}

QWidget* CellDelegate::createEditor(QWidget* parent, const QStyleOptionViewItem& option,
                                    const QModelIndex& index) const {
    const QStringList choices = index.data(ChoicesRole).toStringList();
    if (choices.isEmpty())
        return QStyledItemDelegate::createEditor(parent, option, index);
    auto* box = new QComboBox(parent);
    box->addItems(choices);
    // A choice counts at once, without the Enter that a typed value needs.
    if (auto* view = qobject_cast<QAbstractItemView*>(parent->parentWidget()))
        connect(box, &QComboBox::activated, view, [view, box] { emit view->itemDelegate()->commitData(box); });
    return box;
}

void CellDelegate::setEditorData(QWidget* editor, const QModelIndex& index) const {
    if (const auto* line = qobject_cast<QLineEdit*>(editor); line == nullptr || !line->isModified())
        QStyledItemDelegate::setEditorData(editor, index);
}

} // namespace shadowpair
