#include "ui/frame/window/page_list.h"

#include "ui/lessons/lessons_page.h"
#include "ui/pages.h"
#include "ui/pages/causes_page.h"
#include "ui/pages/matrices_page.h"
#include "ui/simulator/simulator_page.h"

namespace shadowpair {
namespace {

template <typename Made>
Page* makePage(Study& study) {
    return new Made(study);
}

} // namespace

const std::vector<PageEntry>& allPages() {
    static const std::vector<PageEntry> pages{
        {"overview", "Overview", "Ctrl+L", makeOverviewPage},
        {"constraints", "Constraints", "Ctrl+T", makeConstraintsPage},
        {"pairings", "Pairings", "Ctrl+1", makePairingsPage},
        {"matrices", "Matrices", "Ctrl+2", makePage<MatricesPage>},
        {"geometry", "Geometry", "Ctrl+3", makeGeometryPage},
        {"timeline", "Timeline", "Ctrl+4", makeTimelinePage},
        {"causes", "Causes", "Ctrl+5", makePage<CausesPage>},
        {"cases", "Cases", "Ctrl+U", makeCasesPage},
        {"sweeps", "Sweeps", "Ctrl+6", makeSweepsPage},
        {"variables", "Variables", "Ctrl+7", makeVariablesPage},
        {"model", "Model", "Ctrl+8", makeModelPage},
        {"fit", "Model fit", "Ctrl+D", makeFitPage},
        {"lessons", "Lessons", "Ctrl+9", makePage<LessonsPage>},
        {"simulator", "Simulator", "Ctrl+M", makePage<SimulatorPage>},
    };
    return pages;
}

} // namespace shadowpair
