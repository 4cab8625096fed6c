#pragma once

// The Model page's tabs that check the gains.

#include "ui/pages/page.h"

namespace shadowpair::pages {

Page* makeHealthView(Study& study);
Page* makeRelativeGainView(Study& study);
Page* makeRepairView(Study& study);

} // namespace shadowpair::pages
