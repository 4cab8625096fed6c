#pragma once

#include <QSize>

#include <functional>
#include <string>

class QPainter;

namespace shadowpair {

/// Returns what `paint` draws, as the content of an SVG element of this size. Shapes stay vectors, and text stays text
/// in the element's font family. Only what the plots use is written: there are no gradients, and every pattern is a
/// hatching.
std::string svgElements(QSize size, int dotsPerInch, const std::function<void(QPainter&)>& paint);

} // namespace shadowpair
