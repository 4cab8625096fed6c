#pragma once

#include "ui/pages/page.h"

class QTabWidget;

namespace shadowpair::pages {

/// Adds the Model page's tabs that check the gains.
void addGainChecks(QTabWidget& tabs, Study& study);

/// Makes the tab that says whether the design intent follows from the costs.
Page* makeIntentView(Study& study);
/// Makes the tab that lists the controller's revisions, and what differs between them.
Page* makeRevisionsView(Study& study);

} // namespace shadowpair::pages
