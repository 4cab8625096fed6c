#include "ui/frame/window/panels.h"

#include "ui/common/icons.h"
#include "ui/common/layouts.h"
#include "ui/common/theme.h"
#include "ui/frame/window/page_list.h"

#include <QPainter>
#include <QStyledItemDelegate>

namespace shadowpair::frame {
namespace {

bool isGroupHeading(const QModelIndex& index) {
    return !index.data(Qt::UserRole).isValid();
}

class PageTitleDelegate : public QStyledItemDelegate {
public:
    explicit PageTitleDelegate(QListWidget& list) : QStyledItemDelegate(&list), m_list(list) {}

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        return {option.fontMetrics.horizontalAdvance(index.data().toString()) + 3 * theme::line(),
                theme::line() * (index.row() == 0 ? 7 : 8) / 4};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        painter->save();
        if (isGroupHeading(index))
            paintHeading(painter, option, index.data().toString());
        else
            paintPage(painter, option, index);
        painter->restore();
    }

private:
    static void paintHeading(QPainter* painter, const QStyleOptionViewItem& option, const QString& title) {
        QFont small = option.font;
        small.setPointSizeF(small.pointSizeF() * 0.8);
        small.setBold(true);
        painter->setFont(small);
        painter->setPen(theme::mutedText());
        painter->drawText(option.rect.adjusted(theme::line() * 3 / 4, 0, 0, -2), Qt::AlignBottom, title.toUpper());
    }

    void paintPage(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const {
        // A key can show a page that is disabled, and so is current without being selected.
        const bool shown = index == m_list.currentIndex();
        if (shown) {
            painter->fillRect(option.rect, theme::tint(theme::accent(), m_list.hasFocus() ? 0.32 : 0.16));
            painter->fillRect(QRect(option.rect.topLeft(), QSize(4, option.rect.height())), theme::accent());
        }
        painter->setOpacity(index.flags().testFlag(Qt::ItemIsEnabled) ? 1 : 0.4);
        const int side = theme::line();
        index.data(Qt::DecorationRole)
            .value<QIcon>()
            .paint(painter, {option.rect.left() + side * 3 / 4, option.rect.center().y() - side / 2 + 1, side, side},
                   Qt::AlignCenter, shown ? QIcon::Selected : QIcon::Normal);
        painter->setPen(theme::text());
        painter->drawText(option.rect.adjusted(side * 9 / 4, 0, 0, 0), Qt::AlignVCenter, index.data().toString());
    }

    const QListWidget& m_list;
};

void enableWithHistory(QListWidgetItem& item, const Study& study) {
    const bool hasHistory = study.document().data().tags != nullptr;
    item.setFlags(item.flags().setFlag(Qt::ItemIsEnabled, hasHistory));
    item.setToolTip(hasHistory ? QString() : item.text() + " needs a history. Open one from the File menu.");
}

/// The list of pages: as wide as its longest title, in any font.
class Navigation : public QListWidget {
public:
    explicit Navigation(Study& study) {
        named(this, "navigation", "Pages");
        setItemDelegate(new PageTitleDelegate(*this));
        setFrameShape(NoFrame);
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Ignored);
        QString group;
        for (const PageEntry& page : allPages()) {
            if (std::exchange(group, page.group) != page.group)
                (new QListWidgetItem(group, this))->setFlags(Qt::NoItemFlags);
            if (page.make == nullptr)
                continue;
            auto* entry = new QListWidgetItem(iconNamed(page.name), page.title, this);
            entry->setData(Qt::UserRole, page.name);
            if (page.needsHistory)
                connect(&study, &Study::changed, this, [entry, &study] { enableWithHistory(*entry, study); });
        }
    }

    QSize sizeHint() const override { return {sizeHintForColumn(0), 0}; }

    QSize minimumSizeHint() const override { return sizeHint(); }
};

} // namespace

QListWidget* makeNavigation(Study& study) {
    return new Navigation(study);
}

} // namespace shadowpair::frame
