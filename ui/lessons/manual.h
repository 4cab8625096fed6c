#pragma once

#include <QWidget>

namespace shadowpair {

/// Opens the manual, which is built in, so that it needs no network and no browser. `chapter` is a file of docs/, and
/// `heading` one of its headings, or empty for its start.
void showManual(QWidget& window, const QString& chapter, const QString& heading);

} // namespace shadowpair
