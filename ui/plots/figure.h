#pragma once

// Pictures that stand alone on a slide.

#include <QSize>
#include <QString>

#include <functional>
#include <vector>

class QPainter;
class QWidget;

namespace shadowpair {

struct Figure {
    QString title;
    QString subtitle;
    QSize size; ///< of what `paint` fills, from the origin
    std::function<void(QPainter&)> paint;
    QString legendHtml;
};

/// A plot that is exported as more than what is on screen.
class Exportable {
public:
    Exportable() = default;
    virtual ~Exportable() = default;
    Q_DISABLE_COPY_MOVE(Exportable)

    virtual Figure figure() = 0;
};

/// Returns the widget as it paints itself. Its accessible name is the title, and its accessible description the
/// subtitle.
Figure widgetFigure(QWidget& widget);
/// Returns the plot's own figure if it is Exportable, and otherwise `widgetFigure`.
Figure figureOf(QWidget& plot);
/// Returns a larger figure in which the title, subtitle and legend are painted, on the theme's paper.
Figure captioned(Figure figure);
/// Sets figures out two abreast, each under its own title. The first one's subtitle stands for all.
Figure twoAbreast(const QString& title, std::vector<Figure> parts);

} // namespace shadowpair
