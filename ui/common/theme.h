#pragma once

// Colours and type. The hues are Okabe and Ito's, which colour-blind readers can tell apart.

#include <QColor>

namespace shadowpair::theme {

void apply(bool dark, bool presentation);
bool isDark();
bool isPresenting();

QColor text();
QColor mutedText();
QColor paper();
QColor rule();
QColor accent();
QColor good();
QColor caution();
QColor alarm();
QColor whatIf();

/// `share` of the colour over the paper.
QColor tint(const QColor& colour, double share);
QColor category(int index);
/// Blue at -1, nearly the paper at 0, orange at 1.
QColor diverging(double shade);
/// Black or white, whichever can be read on it.
QColor textOn(const QColor& background);

/// The height of a line of text: the unit of all sizes, so that they grow with the font.
int line();

} // namespace shadowpair::theme
