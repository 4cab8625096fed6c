#pragma once

#include "ui/plots/figure.h"

#include <QList>

class QAction;

namespace shadowpair {

class Study;

/// It is called at each export, while the light theme's colours are in force.
using FigureMaker = std::function<Figure()>;

/// Saves a figure as SVG, as PDF, or as PNG at twice its size, by the extension. Throws InputError.
void exportFigure(const FigureMaker& make, const QString& path);
void exportPlot(QWidget& plot, const QString& path);
/// Returns two actions of `owner`, which copy and export a figure. `what` ends their captions, as in "Copy both plots".
QList<QAction*> exportActions(QWidget& owner, const QString& what, const FigureMaker& make);
/// Gives a plot a context menu that copies and exports it.
void offerExport(QWidget& plot);

/// Returns the subtitle of a figure of one interval: the controller, the time and whether a what-if is in force.
QString intervalSubtitle(Study& study);

} // namespace shadowpair
