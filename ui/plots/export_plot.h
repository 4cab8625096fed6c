#pragma once

#include <QString>

class QWidget;

namespace shadowpair {

/// As it stands on screen: PDF by the path's extension, else PNG at twice the size. Throws InputError.
void exportPlot(QWidget& plot, const QString& path);
/// Gives a plot a context menu that copies and exports it, under its accessible name.
void offerExport(QWidget& plot);

} // namespace shadowpair
