#pragma once

#include <QString>

#include <string_view>

class QFontMetrics;

namespace shadowpair {

inline QString qt(std::string_view text) {
    return QString::fromUtf8(text.data(), std::ssize(text));
}

/// Shortens a name to fit. A tag loses its middle, and a description its end; the side of a limit, such as "-HI",
/// stays.
QString elidedName(const QString& name, const QFontMetrics& metrics, int width);

} // namespace shadowpair
