#pragma once

#include <QString>

class QWidget;

namespace shadowpair {

/// Saves a plot as it is on screen: as PDF, or as PNG at twice the size, by its extension. Throws InputError.
void exportPlot(QWidget& plot, const QString& path);
/// Gives a plot a context menu that copies and exports it, under its accessible name.
void offerExport(QWidget& plot);

} // namespace shadowpair
