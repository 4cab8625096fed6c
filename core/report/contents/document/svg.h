#pragma once

#include "core/report/contents/document.h"

namespace shadowpair::report {

/// The picture as an SVG element for an HTML page. Shapes stay vectors and text stays text, in the page's font.
/// Only what the plots use is written: plain pens and brushes, without clipping, transforms or images.
std::string svgOf(const Picture& picture);

} // namespace shadowpair::report
