#include "ui/frame/window/panels.h"

#include "ui/common/layouts.h"
#include "ui/common/theme.h"

#include <QPainter>
#include <QStyledItemDelegate>

namespace shadowpair::frame {
namespace {

class PageTitleDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        return {option.fontMetrics.horizontalAdvance(index.data().toString()) + 3 * theme::line(),
                theme::line() * 9 / 4};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        if (option.state.testFlag(QStyle::State_Selected)) {
            painter->fillRect(
                option.rect, theme::tint(theme::accent(), option.state.testFlag(QStyle::State_HasFocus) ? 0.32 : 0.16));
            painter->fillRect(QRect(option.rect.topLeft(), QSize(4, option.rect.height())), theme::accent());
        }
        const int side = theme::line();
        index.data(Qt::DecorationRole)
            .value<QIcon>()
            .paint(painter, {option.rect.left() + side * 3 / 4, option.rect.center().y() - side / 2 + 1, side, side},
                   Qt::AlignCenter, option.state.testFlag(QStyle::State_Selected) ? QIcon::Selected : QIcon::Normal);
        painter->setPen(theme::text());
        painter->drawText(option.rect.adjusted(side * 9 / 4, 0, 0, 0), Qt::AlignVCenter, index.data().toString());
    }
};

/// The list of pages: as wide as its longest title, in any font.
class Navigation : public QListWidget {
public:
    Navigation() {
        named(this, "navigation", "Pages");
        setItemDelegate(new PageTitleDelegate(this));
        setFrameShape(NoFrame);
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Ignored);
    }

    QSize sizeHint() const override { return {sizeHintForColumn(0), 0}; }

    QSize minimumSizeHint() const override { return sizeHint(); }
};

} // namespace

QListWidget* makeNavigation() {
    return new Navigation();
}

} // namespace shadowpair::frame
