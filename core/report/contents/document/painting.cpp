#include "core/report/contents/document/painting.h"

#include <QPainter>
#include <QRegularExpression>
#include <QTextLayout>

namespace shadowpair::report {

QFont fontOf(double points, bool bold) {
    QFont font(QStringList{"Segoe UI", "Helvetica Neue", "DejaVu Sans"});
    font.setStyleHint(QFont::SansSerif, QFont::PreferNoShaping); // a ligature would hide a name from a search
    font.setHintingPreference(QFont::PreferNoHinting);
    font.setPixelSize(qRound(points * point));
    font.setBold(bold);
    return font;
}

QStringList wrapped(const std::string& text, const QFont& font, double width) {
    // Left to itself, Qt would end a line within t/h or MV-HI.
    constexpr QChar wordJoiner(0x2060);
    static const QRegularExpression withinName(R"((?<=[-/])(?=\S))");
    QTextLayout layout(QString::fromStdString(text).replace(withinName, wordJoiner).replace('\n', QChar::LineSeparator),
                       font);
    QTextOption option;
    option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
    layout.setTextOption(option);
    QStringList lines;
    layout.beginLayout();
    for (QTextLine line = layout.createLine(); line.isValid(); line = layout.createLine()) {
        line.setLineWidth(width);
        lines << layout.text().mid(line.textStart(), line.textLength()).remove(wordJoiner).simplified();
    }
    layout.endLayout();
    return lines;
}

QFont pictureFont() {
    QFont font = fontOf(1);
    font.setPixelSize(12);
    return font;
}

Picture recordPicture(std::string description, const std::function<int(QPainter&)>& paint) {
    Picture picture;
    picture.description = std::move(description);
    QPainter painter(&picture.drawing);
    painter.setFont(pictureFont());
    picture.height = paint(painter);
    painter.end();
    return picture;
}

void paintPicture(QPainter& painter, const Picture& picture, double top, double scale) {
    painter.save();
    painter.translate(0, top);
    // Qt scales a recording by the ratio of the two devices' resolutions, which is undone here.
    painter.scale(scale * picture.drawing.logicalDpiX() / painter.device()->logicalDpiX(),
                  scale * picture.drawing.logicalDpiY() / painter.device()->logicalDpiY());
    painter.drawPicture(0, 0, picture.drawing);
    painter.restore();
}

QImage imageOf(const Picture& picture, double scale) {
    QImage image(QSize(Picture::width, picture.height) * scale, QImage::Format_RGB32);
    image.fill(Qt::white);
    QPainter painter(&image);
    paintPicture(painter, picture, 0, scale);
    return image;
}

} // namespace shadowpair::report
