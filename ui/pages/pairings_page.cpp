#include "ui/pages.h"

#include "core/present/review/cautions.h"
#include "ui/common/sorted_table.h"
#include "ui/pages/pairings/pairing_sheet.h"
#include "ui/pages/pairings/tabs.h"
#include "ui/pages/variables/variable_cells.h"

#include <fmt/format.h>

#include <QTabBar>
#include <QTabWidget>

namespace shadowpair {

using namespace pages;

namespace {

constexpr int cvTab = 1;
constexpr int dataTab = 2;

QString comparisonWords(const StudyResults& results, const TimeCursor& cursor) {
    const Comparison* comparison = cursor.comparison();
    if (comparison == nullptr)
        return {};
    std::string words = fmt::format("A: {}.  B: {}.", comparison->firstTitle, comparison->secondTitle);
    if (results.whatIfRun() == nullptr && cursor.pinnedPeriod() == cursor.period())
        return qt(words + "  Now choose period B on the strip below.");
    return qt(words + fmt::format("  Time with a give-up: {} → {}.",
                                  formatPercent(comparison->first.percent(comparison->first.relaxed)),
                                  formatPercent(comparison->second.percent(comparison->second.relaxed))));
}

/// Returns the few warnings of the Data tab that a reader of the table must not miss.
QString tableCautions(const Study& study) {
    const TimeCursor& cursor = study.timeCursor();
    const Tally* counts = cursor.tally();
    if (const auto& mvs = cursor.snapshot().controller.mvs; !mvs.empty() && lacksCosts(cursor.snapshot().controller))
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

/// The tallies of the chosen period, in three tabs: MVs, CVs, and the data behind them.
class PairingsPage : public Page {
public:
    explicit PairingsPage(Study& study) : Page(study) {
        m_tabs->addTab(makeMvPairings(study), "MVs");
        m_tabs->addTab(widgetOf(padded(down({m_cvs}))), "CVs");
        m_tabs->addTab(makeCoverageView(study), "Data");
        QBoxLayout* corner = across({m_compare});
        corner->setContentsMargins(0, 0, 8, 0);
        m_tabs->setCornerWidget(widgetOf(corner));
        m_tabs->setDocumentMode(true);
        m_compare->setToolTip("Keeps the chosen period as A, and shows it beside the next one that you choose.");
        connect(m_tabs, &QTabWidget::currentChanged, this, [this] { invalidate(); });
        connect(m_cvs, &TableView::reached, this, [this](const QModelIndex& index) {
            timeCursor().select(VariableRef{Kind::Cv, m_cvs->givenRow(index)});
        });
        setBody(down({m_warnings, m_comparison, {m_tabs, 1}}));
    }

private:
    void present(Study::Changes changes) override {
        const Tally* counts = timeCursor().tally();
        if (counts == nullptr)
            m_tabs->setCurrentIndex(0);
        m_tabs->tabBar()->setVisible(counts != nullptr);
        m_compare->setVisible(counts != nullptr && results().whatIfRun() == nullptr);
        m_compare->setText(timeCursor().pinnedPeriod() ? "Stop comparing" : "Compare periods");
        m_comparison->say(comparisonWords(results(), timeCursor()));
        m_warnings->say(tableCautions(study()));
        if (counts == nullptr)
            return;
        m_tabs->setTabText(
            dataTab,
            qt(fmt::format("Data: {} of {} analysed{}", counted(counts->analysed, ""), counted(counts->total, ""),
                           counts->doubtful > 0 ? ", " + counted(counts->doubtful, "") + " doubtful" : "")));
        if (m_tabs->currentIndex() != cvTab)
            return;
        if (changes != Study::Selection) {
            PairingSheet sheet = cvSheet(study());
            m_cvs->setCells(std::move(sheet.headings), std::move(sheet.rows));
            m_cvs->hideColumns(sheet.emptyColumns);
            m_cvs->fitColumns(sheet.wideColumns);
        }
        m_cvs->followRow(timeCursor().selected(Kind::Cv));
    }

    QTabWidget* m_tabs = named(new QTabWidget, "pairingTabs", "Tallies");
    SortedTable* m_cvs = new SortedTable("cvTally", "CV tallies");
    QPushButton* m_compare = button("comparePeriods", {}, [this] {
        timeCursor().pinPeriod(timeCursor().pinnedPeriod() ? std::nullopt : std::optional(timeCursor().period()));
    });
    Notice* m_comparison = new Notice("comparison", Tone::Information);
    Notice* m_warnings = new Notice("tableCautions", Tone::Caution);
};

} // namespace

Page* makePairingsPage(Study& study) {
    return new PairingsPage(study);
}

} // namespace shadowpair
