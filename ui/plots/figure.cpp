#include "ui/plots/figure.h"

#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

#include <QPainter>
#include <QTextDocument>
#include <QWidget>
#include <QtMath>

#include <algorithm>
#include <memory>

namespace shadowpair {
namespace {

std::shared_ptr<QTextDocument> captionBlock(const QString& html, const QColor& colour, int width) {
    auto block = std::make_shared<QTextDocument>();
    block->setDocumentMargin(0);
    block->setHtml("<div style='color:" + colour.name() + "'>" + html + "</div>");
    block->setTextWidth(width);
    return block;
}

} // namespace

Figure widgetFigure(QWidget& widget) {
    return {widget.accessibleName(), widget.accessibleDescription(), widget.size(),
            [&widget](QPainter& painter) { widget.render(&painter, {}, {}, QWidget::DrawChildren); }};
}

Figure figureOf(QWidget& plot) {
    auto* own = dynamic_cast<Exportable*>(&plot);
    return own != nullptr ? own->figure() : widgetFigure(plot);
}

Figure captioned(Figure figure) {
    const int gap = theme::line() / 2;
    const int width = std::max(figure.size.width(), 20 * theme::line());
    QString headingHtml = "<big><b>" + typeset(figure.title) + "</b></big>";
    if (!figure.subtitle.isEmpty())
        headingHtml +=
            "<br><span style='color:" + theme::mutedText().name() + "'>" + figure.subtitle.toHtmlEscaped() + "</span>";
    const auto heading = captionBlock(headingHtml, theme::text(), width);
    const auto legend = captionBlock(figure.legendHtml, theme::mutedText(), width);
    const int top = qCeil(heading->size().height()) + gap;
    const int below = figure.legendHtml.isEmpty() ? 0 : qCeil(legend->size().height()) + gap;
    const QSize whole(width + 2 * gap, top + figure.size.height() + below + 2 * gap);
    return {.size = whole, .paint = [=, body = std::move(figure)](QPainter& painter) {
                painter.save();
                painter.fillRect(QRect({}, whole), theme::paper());
                painter.translate(gap, gap);
                heading->drawContents(&painter);
                painter.translate(0, top);
                painter.save();
                body.paint(painter);
                painter.restore();
                painter.translate(0, body.size.height() + gap);
                legend->drawContents(&painter);
                painter.restore();
            }};
}

Figure twoAbreast(const QString& title, std::vector<Figure> parts) {
    Figure all{title, parts.front().subtitle};
    QSize each(0, 0);
    for (Figure& part : parts) {
        part.subtitle.clear();
        part = captioned(part);
        each = each.expandedTo(part.size);
    }
    const int panels = static_cast<int>(parts.size());
    all.size = {2 * each.width(), (panels + 1) / 2 * each.height()};
    all.paint = [each, panels, parts = std::move(parts)](QPainter& painter) {
        for (int place = 0; place < panels; ++place) {
            const QPoint corner(place % 2 * each.width(), place / 2 * each.height());
            painter.translate(corner);
            parts[place].paint(painter);
            painter.translate(-corner);
        }
    };
    return all;
}

} // namespace shadowpair
