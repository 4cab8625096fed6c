#include "ui/pages/pairings_page.h"

#include "core/present/cautions.h"
#include "ui/common/layouts.h"
#include "ui/common/notice.h"
#include "ui/common/qt_text.h"
#include "ui/common/sorted_table.h"
#include "ui/pages/model/coverage_view.h"
#include "ui/pages/pairings/mv_pairings.h"
#include "ui/pages/variables/variable_cells.h"

#include <fmt/format.h>

#include <QPushButton>
#include <QTabBar>
#include <QTabWidget>

namespace shadowpair {

using namespace pages;

namespace {

constexpr int cvTab = 1;
constexpr int dataTab = 2;

QString comparisonWords(const Study& study) {
    const Comparison* comparison = study.timeCursor().comparison();
    if (comparison == nullptr)
        return {};
    std::string words = fmt::format("A: {}.  B: {}.", comparison->firstTitle, comparison->secondTitle);
    if (study.results().whatIfRun() == nullptr && study.timeCursor().pinnedPeriod() == study.timeCursor().period())
        return qt(words + "  Now choose period B on the strip below.");
    return qt(words + fmt::format("  Time with a give-up: {} → {}.",
                                  formatPercent(comparison->first.percent(comparison->first.relaxed)),
                                  formatPercent(comparison->second.percent(comparison->second.relaxed))));
}

/// Returns the few warnings of the Data tab that a reader of the table must not miss.
QString tableCautions(const Study& study) {
    const Tally* counts = study.timeCursor().tally();
    if (const auto& mvs = study.timeCursor().snapshot().controller.mvs;
        !mvs.empty() && lacksCosts(study.timeCursor().snapshot().controller))
        return "No MV has a cost, so the pairs mean little. Enter costs and limits on the Variables page.";
    if (counts == nullptr)
        return qt(joined(study.document().warnings(), " "));
    std::vector<std::string> cautions = periodCautions(*counts, study.results().scenario(), Mention::OnlyFrequent);
    if (!cautions.empty())
        cautions.emplace_back("The Data tab has the details.");
    if (counts->tied * 20 > counts->analysed)
        cautions.push_back(tieWords(*counts));
    return qt(joined(cautions, " "));
}

} // namespace

PairingsPage::PairingsPage(Study& study)
    : Page(study),
      m_tabs(named(new QTabWidget, "pairingTabs", "Tallies")),
      m_cvs(new SortedTable("cvTally", "CV tallies")),
      m_compare(button("comparePeriods", {},
                       [&study] {
                           study.timeCursor().pinPeriod(study.timeCursor().pinnedPeriod()
                                                            ? std::nullopt
                                                            : std::optional(study.timeCursor().period()));
                       })),
      m_comparison(new Notice("comparison", Tone::Information)),
      m_warnings(new Notice("tableCautions", Tone::Caution)) {
    auto* mvs = new MvPairings(study);
    connect(mvs, &Page::actionWanted, this, &Page::actionWanted);
    m_tabs->addTab(mvs, "MVs");
    m_tabs->addTab(widgetOf(padded(down({m_cvs}))), "CVs");
    m_tabs->addTab(new CoverageView(study), "Data");
    QBoxLayout* corner = across({m_compare});
    corner->setContentsMargins(0, 0, 8, 0);
    m_tabs->setCornerWidget(widgetOf(corner));
    m_tabs->setDocumentMode(true);
    m_compare->setToolTip("Keeps the chosen period as A, and shows it beside the next one that you choose.");
    connect(m_tabs, &QTabWidget::currentChanged, this, [this] { invalidate(); });
    connect(m_cvs, &TableView::reached, this, [this, &study](const QModelIndex& index) {
        study.timeCursor().select(VariableRef{Kind::Cv, m_cvs->givenRow(index)});
    });
    setBody(down({m_warnings, m_comparison, {m_tabs, 1}}));
}

void PairingsPage::present(Study::Changes changes) {
    const Tally* counts = timeCursor().tally();
    if (counts == nullptr)
        m_tabs->setCurrentIndex(0);
    m_tabs->tabBar()->setVisible(counts != nullptr);
    m_compare->setVisible(counts != nullptr && results().whatIfRun() == nullptr);
    m_compare->setText(timeCursor().pinnedPeriod() ? "Stop comparing" : "Compare periods");
    m_comparison->say(comparisonWords(study()));
    m_warnings->say(tableCautions(study()));
    if (counts == nullptr)
        return;
    m_tabs->setTabText(
        dataTab, qt(fmt::format("Data: {} of {} analysed{}", counted(counts->analysed, ""), counted(counts->total, ""),
                                counts->doubtful > 0 ? ", " + counted(counts->doubtful, "") + " doubtful" : "")));
    if (m_tabs->currentIndex() != cvTab)
        return;
    if (changes != Study::Selection)
        presentCvs();
    m_cvs->followRow(timeCursor().selected(Kind::Cv));
}

void PairingsPage::presentCvs() {
    std::vector<CellRow> rows(document().model().cvs.size());
    for (int cv = 0; cv < count(rows); ++cv)
        rows[cv] = cvRow(study(), cv);
    const std::vector<int> empty = emptyCvColumns(study(), rows);
    m_cvs->setCells(cvHeadings(study()), std::move(rows));
    m_cvs->hideColumns(empty);
    m_cvs->fitColumns(timeCursor().comparison() != nullptr ? std::vector{1} : std::vector{1, 2, 3, 4, 5});
}

} // namespace shadowpair
