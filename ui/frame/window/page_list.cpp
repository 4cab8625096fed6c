#include "ui/frame/window/page_list.h"

#include "ui/lessons/lessons_page.h"
#include "ui/pages/causes_page.h"
#include "ui/pages/fit_page.h"
#include "ui/pages/geometry_page.h"
#include "ui/pages/matrices_page.h"
#include "ui/pages/model_page.h"
#include "ui/pages/overview_page.h"
#include "ui/pages/pairings_page.h"
#include "ui/pages/sweeps_page.h"
#include "ui/pages/timeline_page.h"
#include "ui/pages/variables_page.h"

namespace shadowpair {
namespace {

template <typename Made>
Page* makePage(Study& study) {
    return new Made(study);
}

} // namespace

const std::vector<PageEntry>& allPages() {
    static const std::vector<PageEntry> pages{
        {"overview", "Overview", "Ctrl+L", makePage<OverviewPage>},
        {"pairings", "Pairings", "Ctrl+1", makePage<PairingsPage>},
        {"matrices", "Matrices", "Ctrl+2", makePage<MatricesPage>},
        {"geometry", "Geometry", "Ctrl+3", makePage<GeometryPage>},
        {"timeline", "Timeline", "Ctrl+4", makePage<TimelinePage>},
        {"causes", "Causes", "Ctrl+5", makePage<CausesPage>},
        {"sweeps", "Sweeps", "Ctrl+6", makePage<SweepsPage>},
        {"variables", "Variables", "Ctrl+7", makePage<VariablesPage>},
        {"model", "Model", "Ctrl+8", makePage<ModelPage>},
        {"fit", "Model fit", "Ctrl+D", makePage<FitPage>},
        {"lessons", "Lessons", "Ctrl+9", makePage<LessonsPage>},
    };
    return pages;
}

} // namespace shadowpair
