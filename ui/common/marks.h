#pragma once

#include "core/present/common/table.h"

#include <QIcon>

namespace shadowpair {

/// Returns what the mark says, for tooltips, screen readers and copied tables.
QString markWords(Mark mark);
void drawMark(QPainter& painter, QPointF centre, double size, Mark mark);
QIcon markIcon(Mark mark);

} // namespace shadowpair
