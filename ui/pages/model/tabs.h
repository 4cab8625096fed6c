#pragma once

#include "ui/pages/page.h"

class QTabWidget;

namespace shadowpair::pages {

/// Adds the Model page's tabs that check the gains.
void addGainChecks(QTabWidget& tabs, Study& study);

} // namespace shadowpair::pages
