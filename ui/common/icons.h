#pragma once

#include <QIcon>

namespace shadowpair {

/// The icon of a page or command, from resources/icons/actions/NAME.svg; a null one if there is no such file. Its
/// colour follows the theme.
QIcon iconNamed(const QString& name);

} // namespace shadowpair
