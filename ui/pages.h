#pragma once

// The pages that the window only has to make. Each is defined in its own source in ui/pages.

#include "ui/pages/page.h"

namespace shadowpair {

Page* makeOverviewPage(Study& study);
Page* makeConstraintsPage(Study& study);
Page* makeCasesPage(Study& study);
Page* makePairingsPage(Study& study);
Page* makeGeometryPage(Study& study);
Page* makeTimelinePage(Study& study);
Page* makeSweepsPage(Study& study);
Page* makeVariablesPage(Study& study);
Page* makeModelPage(Study& study);
Page* makeFitPage(Study& study);

} // namespace shadowpair
