#include "ui/frame/window/panels.h"

#include "core/present/common/words.h"
#include "core/present/review/basis_words.h"
#include "core/present/review/kpi_tables.h"
#include "core/study/site.h"
#include "ui/common/sorted_table.h"
#include "ui/common/theme.h"

#include <QDateTime>
#include <QFileInfo>
#include <fmt/format.h>

namespace shadowpair::frame {
namespace {

CellRow rowOfController(const ControllerSummary& summary) {
    present::Cell name = summary.name;
    name.strong = true;
    if (summary.days.empty()) {
        name.aside = summary.problem.empty() ? "not yet summed up" : summary.problem;
        name.tip = name.aside;
        name.mark = summary.problem.empty() ? Mark::None : Mark::NotIdeal;
        return {windowCell(name)};
    }
    name.aside = fmt::format("{} to {}", hoursWords(summary.recent.hours),
                             present::calendarWords(summary.days.back(), summary.clock, Calendar::Day));
    const std::string unit = moneyUnit(summary.currency);
    name.tip = paragraphOf({valuationWords(summary.valuation), unit.empty() ? "" : "They are in " + unit + ".",
                            joined(summary.warnings, " ")});
    CellRow row = windowRow(present::kpiCells(name, summary.recent, nullptr, summary.currency));
    for (const Kpis& day : summary.days)
        for (auto cell = row.begin() + 1; const double value : present::kpiValues(day))
            (cell++)->trend << value;
    return row;
}

/// Shows several studies side by side, and sums them up one after another.
class SitePage : public QWidget {
public:
    explicit SitePage(MainWindow& window) {
        m_table->setSelectionBehavior(QAbstractItemView::SelectRows);
        m_table->setSelectionMode(QAbstractItemView::SingleSelection);
        const auto openStudy = [this, &window](const QModelIndex& index) {
            if (!window.opener().job().running())
                window.opener().open({qt(m_summaries[m_table->givenRow(index)].path)});
        };
        connect(m_table, &TableView::clicked, this, openStudy);
        connect(m_table, &TableView::activated, this, openStudy);
        connect(&window.opener(), &Opener::siteOpened, this, &SitePage::open);
        connect(&m_work, &Job::failed, this, [this, &window](const QString& message) {
            m_resume->show();
            if (!message.isEmpty())
                window.tell(message, Tone::Problem);
        });
        const QString introduction =
            QString("The last %1 days of each study, with the controller that most needs attention first. The bars are "
                    "its days. Click a controller to open its study, and come back with File > Show the site.")
                .arg(recentDays);
        setLayout(padded(down({across({captionLabel("The site", LabelStyle::Title),
                                       {},
                                       m_resume,
                                       button("leaveSite", "← Back", [&window] { window.showSite(false); })}),
                               plainLabel(introduction, LabelStyle::Muted),
                               {m_table, 1}}),
                         16));
    }

protected:
    /// A study that has been saved meanwhile is summed up again.
    void showEvent(QShowEvent* event) override {
        for (ControllerSummary& summary : m_summaries)
            if (m_readAt.contains(summary.path) &&
                m_readAt[summary.path] != QFileInfo(qt(summary.path)).lastModified()) {
                m_readAt.erase(summary.path);
                summary = {summary.path, summary.name};
            }
        if (!m_work.running())
            sumUpNext();
        QWidget::showEvent(event);
    }

private:
    void open(const std::vector<std::string>& studies) {
        m_work.cancel();
        m_summaries.clear();
        m_readAt.clear();
        for (const std::string& path : studies)
            m_summaries.push_back({path, nameOfController({}, path)});
        sumUpNext();
    }

    void sumUpNext() {
        sortWorstFirst(m_summaries);
        std::vector<CellRow> rows;
        std::ranges::transform(m_summaries, std::back_inserter(rows), rowOfController);
        // Each controller has its own currency, so the headings name none.
        m_table->setCells(windowHeadings(present::kpiHeadings("Controller", "$/h")), std::move(rows));
        m_table->verticalHeader()->setDefaultSectionSize(theme::line() * 3);
        m_table->horizontalHeader()->setMinimumSectionSize(theme::line() * 6);
        m_table->fitColumns({0});
        m_resume->hide();
        const auto next =
            std::ranges::find_if(m_summaries, [&](const auto& one) { return !m_readAt.contains(one.path); });
        if (next == m_summaries.end())
            return;
        m_work.start([path = next->path](Progress& progress) { return summariseStudy(path, progress); },
                     [this, saved = QFileInfo(qt(next->path)).lastModified()](const ControllerSummary& summary) {
                         m_readAt[summary.path] = saved;
                         for (ControllerSummary& one : m_summaries)
                             one = one.path == summary.path ? summary : one;
                         sumUpNext();
                     });
    }

    SortedTable* m_table = new SortedTable("site", "The site's controllers");
    QPushButton* m_resume = button("resumeSite", "Sum up the rest", [this] { sumUpNext(); });
    std::vector<ControllerSummary> m_summaries;
    std::map<std::string, QDateTime> m_readAt; ///< when each study that has been summed up was last saved
    Job m_work;
};

} // namespace

QWidget* makeSitePage(MainWindow& window) {
    return new SitePage(window);
}

} // namespace shadowpair::frame
