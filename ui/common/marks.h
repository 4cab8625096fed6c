#pragma once

#include "core/present/table.h"

#include <QIcon>

namespace shadowpair {

/// What the mark says, for tooltips, screen readers and copied tables.
QString markWords(Mark mark);
/// The sentence that goes beside a label of a doubtful interval.
QString doubtWords(VariableRef fitsWorst, const Controller& controller);
void drawMark(QPainter& painter, QPointF centre, double size, Mark mark);
QIcon markIcon(Mark mark);

} // namespace shadowpair
