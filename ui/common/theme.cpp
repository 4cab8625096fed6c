#include "ui/common/theme.h"

#include "ui/common/focus.h"
#include "ui/common/style/outlined_fusion.h"

#include <QApplication>
#include <QFontMetrics>
#include <QPalette>
#include <QToolTip>
#include <QWidget>

namespace shadowpair::theme {
namespace {

struct Look {
    bool dark = false;
    bool presenting = false;
    double basePoints = 0;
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

const Palette& palette() {
    return isDark() ? Palette::dark() : Palette::light();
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
