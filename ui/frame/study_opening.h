#pragma once

#include "ui/frame/opener.h"

namespace shadowpair {

/// Asks where each moved history file is now. False if the user gives up.
bool locateMovedFiles(Opening& opening, QWidget* parent);
void restoreView(Study& study, const SavedView& view);

} // namespace shadowpair
