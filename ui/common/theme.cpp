#include "ui/common/theme.h"

#include "ui/common/focus.h"

#include <QApplication>
#include <QFocusFrame>
#include <QFontMetrics>
#include <QPainter>
#include <QPalette>
#include <QProxyStyle>
#include <QStyleOption>
#include <QToolTip>
#include <QWidget>

namespace shadowpair::theme {
namespace {

void drawRing(QPainter& painter, const QRect& box) {
    painter.save();
    painter.setPen(QPen(accent(), 2, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin));
    painter.setBrush(Qt::NoBrush);
    painter.drawRect(box.adjusted(1, 1, -1, -1));
    painter.restore();
}

/// Fusion outlines a check box with a shade of the window's colour, which in a dark window can't be seen, and marks the
/// keyboard's focus as faintly. This draws both plainly.
class OutlinedFusion : public QProxyStyle {
public:
    OutlinedFusion() : QProxyStyle("Fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        if (element == PE_FrameFocusRect && widget != nullptr && widget->inherits("QAbstractItemView") &&
            widget->window()->testAttribute(Qt::WA_KeyboardFocusChange))
            drawRing(*painter, option->rect);
        if (isDark() && element == PE_FrameMenu) {
            painter->save();
            painter->setPen(tint(text(), 0.35));
            painter->setBrush(Qt::NoBrush);
            painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
            painter->restore();
        }
        if (!isDark() || (element != PE_IndicatorCheckBox && element != PE_IndicatorRadioButton))
            return;
        const double roundness = element == PE_IndicatorRadioButton ? 100 : 10;
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->setPen(mutedText());
        painter->setBrush(Qt::NoBrush);
        painter->drawRoundedRect(QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5), roundness, roundness,
                                 Qt::RelativeSize);
        painter->restore();
    }

    void drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override {
        if (element == CE_FocusFrame)
            drawRing(*painter, option->rect);
        else
            QProxyStyle::drawControl(element, option, painter, widget);
    }

    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* returned) const override {
        if (hint == SH_FocusFrame_AboveWidget)
            return 1;
        return hint == SH_FocusFrame_Mask ? 0 : QProxyStyle::styleHint(hint, option, widget, returned);
    }

    int pixelMetric(PixelMetric metric, const QStyleOption* option, const QWidget* widget) const override {
        if (metric == PM_MenuPanelWidth)
            return 1;
        // The ring lies inside its control, since panes have no margin around them.
        // Qt 6.4 names the frame only in the option.
        const QObject* asker = widget != nullptr || option == nullptr ? widget : option->styleObject;
        const bool ring = qobject_cast<const QFocusFrame*>(asker) != nullptr &&
                          (metric == PM_FocusFrameHMargin || metric == PM_FocusFrameVMargin);
        return ring ? 0 : QProxyStyle::pixelMetric(metric, option, widget);
    }
};

struct Look {
    bool dark = false;
    bool presenting = false;
    bool exporting = false;
    double basePoints = 0;
    Palette colours = Palette::light();
};

Look& look() {
    static Look current;
    return current;
}

QColor pick(QRgb light, QRgb dark) {
    return {isDark() ? dark : light};
}

QPalette makePalette() {
    const QColor window = pick(0xf2f4f7, 0x262a30);
    QPalette colours(pick(0xf7f8fa, 0x353a42), window);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText,
                            QPalette::HighlightedText}) {
        colours.setColor(role, text());
        colours.setColor(QPalette::Disabled, role, tint(text(), 0.42));
    }
    colours.setColor(QPalette::Base, paper());
    colours.setColor(QPalette::AlternateBase, tint(text(), 0.03));
    colours.setColor(QPalette::ToolTipBase, paper());
    colours.setColor(QPalette::PlaceholderText, mutedText());
    colours.setColor(QPalette::Highlight, tint(accent(), isDark() ? 0.4 : 0.26));
    colours.setColor(QPalette::Link, accent());
    colours.setColor(QPalette::Mid, rule());
    return colours;
}

} // namespace

void apply(bool dark, bool presentation) {
    QFont font = QApplication::font();
    if (look().basePoints == 0) {
        look().basePoints = font.pointSizeF() > 0 ? font.pointSizeF() : 9;
        // Where the system names a font that it lacks, as Wine does, Qt would take any other, even one with serifs.
        font.setFamilies({font.family(), "DejaVu Sans"});
        QApplication::setStyle(new OutlinedFusion);
        ringTheFocus();
    }
    look().dark = dark;
    look().presenting = presentation;
    look().colours = dark ? Palette::dark() : Palette::light();
    look().colours.lineWeight = presentation ? 2 : 1;
    font.setPointSizeF(look().basePoints * (presentation ? 1.4 : 1));
    QApplication::setFont(font);
    QApplication::setPalette(makePalette());
    QToolTip::setPalette(makePalette());
    QToolTip::setFont(font);
    // Qt doesn't tell a widget that has a font of its own.
    QEvent change(QEvent::ApplicationFontChange);
    for (QWidget* widget : QApplication::allWidgets())
        if (widget->testAttribute(Qt::WA_SetFont))
            QApplication::sendEvent(widget, &change);
}

bool isDark() {
    return look().dark;
}
bool isPresenting() {
    return look().presenting;
}

ExportLook::ExportLook() : m_wasDark(look().dark), m_colours(look().colours) {
    look().dark = false;
    look().exporting = true;
    look().colours = Palette::light();
    look().colours.lineWeight = m_colours.lineWeight;
}

ExportLook::~ExportLook() {
    look().dark = m_wasDark;
    look().exporting = false;
    look().colours = m_colours;
}

bool isExporting() {
    return look().exporting;
}

const Palette& palette() {
    return look().colours;
}

QColor tint(const QColor& colour, double share) {
    return palette().tint(colour, share);
}

QColor diverging(double shade) {
    // The smallest number still has a hue, since it must not pass for a zero.
    return tint(shade < 0 ? pick(0x0b6aa8, 0x4aa8e8) : pick(0xd9650d, 0xf08c3a),
                0.12 + 0.88 * std::min(1.0, std::abs(shade)));
}

int line() {
    return QFontMetrics(QApplication::font()).height();
}

} // namespace shadowpair::theme
