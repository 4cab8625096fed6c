#pragma once

// The Pairings page's tabs that have controls of their own.

#include "ui/pages/page.h"

namespace shadowpair::pages {

Page* makeMvPairings(Study& study);
Page* makeCoverageView(Study& study);

} // namespace shadowpair::pages
