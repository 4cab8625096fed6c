#pragma once

// The colour of a pairing, wherever areas are coloured by one.

#include "core/pairing/label.h"

#include <QColor>
#include <QString>

#include <span>

namespace shadowpair {

/// The shade depends on nothing but the constraints that some MVs are on. If any of them has a design intent it is
/// the Timeline's: pale on the intent, and amber off it. Otherwise each set of active limits has a hue, and the ways of
/// pairing that set are lighter and deeper.
class PairingShade {
public:
    /// `labels` has an entry for each of `mvs`.
    PairingShade(std::span<const int> mvs, std::span<const Label> labels, const Controller& model);

    /// Returns a fill in the present theme, on which text can be read.
    QColor colour() const;

private:
    bool m_hasIntent = false;
    int m_offIntent = 0;
    int m_hue = 0;
    bool m_deep = false;
};

/// Returns how many of these MVs have a design intent.
int countIntended(std::span<const int> mvs, const Controller& model);
/// Says what the shades mean where so many MVs have a design intent. With none it is empty, since hues are only names.
QString pairingLegendHtml(int intended);

} // namespace shadowpair
