#pragma once

#include <QIcon>

namespace shadowpair {

/// Returns the icon of a page or command, from resources/icons/actions/NAME.svg, or a null icon if there is no such
/// file. Its colour follows the theme.
QIcon iconNamed(const QString& name);

} // namespace shadowpair
