#pragma once

// The window's colours and type, which follow the user's choice of theme.

#include "core/present/drawing/palette.h"

namespace shadowpair::theme {

void apply(bool dark, bool presentation);
bool isDark();
bool isPresenting();

/// While one lives, whatever is painted takes the light theme's colours, and leaves out the cursor and the selection.
/// No widget is told, so the window stays as it is.
class ExportLook {
public:
    ExportLook();
    ~ExportLook();
    Q_DISABLE_COPY_MOVE(ExportLook)

private:
    bool m_wasDark;
    Palette m_colours;
};
bool isExporting();

const Palette& palette();
inline QColor text() {
    return palette().text;
}
inline QColor mutedText() {
    return palette().mutedText;
}
inline QColor paper() {
    return palette().paper;
}
inline QColor rule() {
    return palette().rule;
}
inline QColor accent() {
    return palette().accent;
}
inline QColor good() {
    return palette().good;
}
inline QColor caution() {
    return palette().caution;
}
inline QColor alarm() {
    return palette().alarm;
}
inline QColor whatIf() {
    return palette().whatIf;
}
inline QColor category(int index) {
    return categoryColour(index);
}

/// Mixes `share` of the colour with the paper.
QColor tint(const QColor& colour, double share);
/// Returns blue at -1, nearly the paper at 0, orange at 1.
QColor diverging(double shade);

/// Returns the height of a line of text. It is the unit of all sizes, so that they grow with the font.
int line();
/// Returns the width of a plot's line, which is greater in presentation mode.
inline double stroke(double usualWidth) {
    return usualWidth * palette().lineWeight;
}

} // namespace shadowpair::theme
