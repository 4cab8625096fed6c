#pragma once

#include <QColor>

namespace shadowpair {

/// The colours of a theme. The hues are Okabe and Ito's, which colour-blind readers can tell apart.
struct Palette {
    QColor paper;
    QColor text;
    QColor mutedText;
    QColor rule;
    QColor accent;
    QColor good;
    QColor caution;
    QColor alarm;
    QColor whatIf;
    double lineWeight = 1; ///< multiplies the width of a plot's lines, for a projector

    /// Reports use the light palette.
    static const Palette& light();
    static const Palette& dark();

    /// Mixes `share` of the colour with the paper. The result is opaque.
    QColor tint(const QColor& colour, double share) const;
};

/// Returns one of seven hues that suit both themes. Larger indices repeat them.
QColor categoryColour(int index);
/// Returns black or white, whichever can be read on the background.
QColor textColourOn(const QColor& background);
/// Returns the colour with an opacity from 0 to 255.
QColor translucent(QColor colour, int alpha);

} // namespace shadowpair
