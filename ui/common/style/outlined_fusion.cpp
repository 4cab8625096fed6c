#include "ui/common/style/outlined_fusion.h"

#include "ui/common/theme.h"

#include <QFocusFrame>
#include <QPainter>
#include <QStyleOption>

namespace shadowpair {
namespace {

void drawRing(QPainter& painter, const QRect& box) {
    painter.save();
    painter.setPen(QPen(theme::accent(), 2, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(box.adjusted(1, 1, -1, -1));
    painter.restore();
}

} // namespace

void OutlinedFusion::drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                                   const QWidget* widget) const {
    QProxyStyle::drawPrimitive(element, option, painter, widget);
    if (element == PE_FrameFocusRect && widget != nullptr && widget->inherits("QAbstractItemView") &&
        widget->window()->testAttribute(Qt::WA_KeyboardFocusChange))
        drawRing(*painter, option->rect);
    if (theme::isDark() && element == PE_FrameMenu) {
        painter->save();
        painter->setPen(theme::tint(theme::text(), 0.35));
        painter->setBrush(Qt::NoBrush);
        painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
        painter->restore();
    }
    if (!theme::isDark() || (element != PE_IndicatorCheckBox && element != PE_IndicatorRadioButton))
        return;
    const double roundness = element == PE_IndicatorRadioButton ? 100 : 10;
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setPen(theme::mutedText());
    painter->setBrush(Qt::NoBrush);
    painter->drawRoundedRect(QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5), roundness, roundness,
                             Qt::RelativeSize);
    painter->restore();
}

void OutlinedFusion::drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                                 const QWidget* widget) const {
    if (element == CE_FocusFrame)
        drawRing(*painter, option->rect);
    else
        QProxyStyle::drawControl(element, option, painter, widget);
}

int OutlinedFusion::styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                              QStyleHintReturn* returned) const {
    if (hint == SH_FocusFrame_AboveWidget)
        return 1;
    return hint == SH_FocusFrame_Mask ? 0 : QProxyStyle::styleHint(hint, option, widget, returned);
}

int OutlinedFusion::pixelMetric(PixelMetric metric, const QStyleOption* option, const QWidget* widget) const {
    if (metric == PM_MenuPanelWidth)
        return 1;
    // The ring lies inside its control, since panes have no margin around them.
    // Qt 6.4 names the frame only in the option.
    const QObject* asker = widget != nullptr || option == nullptr ? widget : option->styleObject;
    const bool ring = qobject_cast<const QFocusFrame*>(asker) != nullptr &&
                      (metric == PM_FocusFrameHMargin || metric == PM_FocusFrameVMargin);
    return ring ? 0 : QProxyStyle::pixelMetric(metric, option, widget);
}

} // namespace shadowpair
