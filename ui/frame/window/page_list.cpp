#include "ui/frame/window/page_list.h"

#include "ui/lessons/lessons_page.h"
#include "ui/pages.h"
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
        {"overview", "Overview", "Ctrl+L", "Review", makeOverviewPage, true},
        {"pairings", "Pairings", "Ctrl+1", "Review", makePairingsPage},
        {"constraints", "Constraints", "Ctrl+T", "Review", makeConstraintsPage, true},
        {"timeline", "Timeline", "Ctrl+4", "Review", makeTimelinePage, true},
        {"causes", "Causes", "Ctrl+5", "Review"},
        {"matrices", "Matrices", "Ctrl+2", "Explain", makePage<MatricesPage>},
        {"geometry", "Geometry", "Ctrl+3", "Explain", makeGeometryPage},
        {"sweeps", "Sweeps", "Ctrl+6", "Explain", makeSweepsPage},
        {"cases", "Cases", "Ctrl+U", "Explain", makeCasesPage},
        {"variables", "Variables", "Ctrl+7", "Controller", makeVariablesPage},
        {"model", "Model", "Ctrl+8", "Controller", makeModelPage},
        {"fit", "Model fit", "Ctrl+D", "Controller"},
        {"lessons", "Lessons", "Ctrl+9", "Learn", makePage<LessonsPage>},
        {"simulator", "Simulator", "Ctrl+M", "Learn", makePage<SimulatorPage>},
    };
    return pages;
}

QString listedPageOf(const QString& name) {
    QString listedName;
    for (const PageEntry& entry : allPages()) {
        if (entry.make != nullptr)
            listedName = entry.name;
        if (entry.name == name)
            return listedName;
    }
    return {};
}

} // namespace shadowpair
