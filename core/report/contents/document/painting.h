#pragma once

// Fonts, line breaks and pictures, for the sections and writers that paint.

#include "core/report/contents/document.h"

#include <QFont>
#include <QImage>

#include <functional>

class QPainter;

namespace shadowpair::report {

/// Text is set in tenths of a point, where whole font sizes are fine enough.
inline constexpr double point = 10;
inline constexpr double pageWidth = 510 * point;

QFont fontOf(double points, bool bold = false);
QStringList wrapped(const std::string& text, const QFont& font, double width);

/// The font of pictures, in their pixels. It comes to about 7 points on the page.
QFont pictureFont();
/// Records what `paint` draws. `paint` returns the height that it used.
Picture recordPicture(std::string description, const std::function<int(QPainter&)>& paint);
/// Plays a picture back at the left edge, with `scale` units of the painter to each of its pixels.
void paintPicture(QPainter& painter, const Picture& picture, double top, double scale);
QImage imageOf(const Picture& picture, double scale);

} // namespace shadowpair::report
