#include "core/present/drawing/painted_text.h"

#include <QFontMetrics>

namespace shadowpair {

QString elidedName(const QString& name, const QFontMetrics& metrics, int width) {
    constexpr int longestSide = 6;
    const qsizetype dash = name.lastIndexOf('-');
    const bool sided = dash > 0 && name.size() - dash <= longestSide && name.sliced(dash).isUpper();
    if (!name.contains(' ') || (!sided && !name.endsWith(')')) || metrics.horizontalAdvance(name) <= width)
        return metrics.elidedText(name, Qt::ElideMiddle, width);
    const QString side = sided ? name.sliced(dash) : QString();
    return metrics.elidedText(name.chopped(side.size()), Qt::ElideRight, width - metrics.horizontalAdvance(side)) +
           side;
}

} // namespace shadowpair
