#include "ui/frame/page_list.h"

#include "ui/lessons/lessons_page.h"
#include "ui/pages/causes_page.h"
#include "ui/pages/geometry_page.h"
#include "ui/pages/matrices_page.h"
#include "ui/pages/model_page.h"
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
        {"pairings", "Pairings", makePage<PairingsPage>},    {"matrices", "Matrices", makePage<MatricesPage>},
        {"geometry", "Geometry", makePage<GeometryPage>},    {"timeline", "Timeline", makePage<TimelinePage>},
        {"causes", "Causes", makePage<CausesPage>},          {"sweeps", "Sweeps", makePage<SweepsPage>},
        {"variables", "Variables", makePage<VariablesPage>}, {"model", "Model", makePage<ModelPage>},
        {"lessons", "Lessons", makePage<LessonsPage>},
    };
    return pages;
}

} // namespace shadowpair
