#include "ui/pages/overview_page.h"

#include "core/present/incidents.h"
#include "core/present/words.h"
#include "ui/common/cell_table.h"
#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/common/table_view.h"
#include "ui/common/theme.h"
#include "ui/pages/overview/figure_row.h"
#include "ui/pages/overview/incident_details.h"
#include "ui/pages/overview/loss_plot.h"
#include "ui/study/edits.h"
#include "ui/study/fit_badge.h"

#include <QHeaderView>
#include <QLabel>
#include <QPushButton>
#include <QSplitter>

namespace shadowpair {

using namespace pages;

namespace {

constexpr int whatColumn = 2;

QString remarkOn(const IncidentLog* log, bool searching, bool inMoney) {
    if (log == nullptr)
        return searching ? "Looking for incidents…" : "The search for incidents was stopped.";
    std::vector<std::string> sentences;
    if (!log->incidents.empty())
        sentences = {"Click an incident for its story.", costingWords(*log)};
    else if (log->replayed)
        sentences = {"No incidents: no edit or disturbance kept the controller from what it would otherwise have done. "
                     "A setting that stood throughout, or that the model lacks, is no incident: Pairings, Sweeps and "
                     "Model fit tell of those."};
    std::ranges::move(warningsAbout(*log), std::back_inserter(sentences));
    if (!inMoney && log->total && !log->incidents.empty())
        sentences.emplace_back("For costs in money, give a currency such as $/h on the Model page.");
    std::erase(sentences, std::string());
    return qt(joined(sentences, " "));
}

} // namespace

OverviewPage::OverviewPage(Study& study)
    : Page(study),
      m_plotTitle(captionLabel({}, LabelStyle::Muted)),
      m_splitter(named(new QSplitter(Qt::Vertical), "overviewParts", "Loss, incidents and story")),
      m_cells(new CellTable(this)),
      m_list(new TableView("incidents", "Incidents", m_cells)),
      m_remark(plainLabel({}, LabelStyle::Muted)),
      m_searchAgain(button("findIncidents", "Find incidents",
                           [this, &study] {
                               study.results().wantIncidents(true);
                               invalidate(Study::Incidents);
                           })),
      m_details(new IncidentDetails(study)) {
    m_remark->setObjectName("incidentRemark");
    m_list->setSelectionBehavior(QAbstractItemView::SelectRows);
    m_list->setSelectionMode(QAbstractItemView::SingleSelection);
    connect(m_list, &TableView::reached, this, [this](const QModelIndex& index) { choose(index.row()); });
    connect(m_list, &TableView::activated, this, [this](const QModelIndex& index) {
        const bool wasOpen = m_details->isVisible();
        choose(index.row());
        if (wasOpen && m_rows[index.row()])
            m_details->askForNote();
    });
    m_splitter->setChildrenCollapsible(false);
    m_splitter->addWidget(widgetOf(down({m_plotTitle, {new LossPlot(study), 1}})));
    m_splitter->widget(0)->layout()->setSpacing(0);
    m_splitter->addWidget(m_list);
    m_splitter->addWidget(m_details);
    m_details->hide();
    m_splitter->setSizes({1000, 1700, 0});
    setBody(down({across({new FigureRow(study),
                          {},
                          new FitBadge(study, "overviewFit", [this] { emit actionWanted("fit"); }),
                          button("overviewReport", "Report…", [this] { emit actionWanted("exportReport"); })}),
                  {m_splitter, 1},
                  across({{m_remark, 1}, m_searchAgain})}));
}

void OverviewPage::present(Study::Changes changes) {
    results().wantIncidents();
    // A report covers the period, so an incident stays chosen only while the period is its own.
    if (std::exchange(m_periodOfChosen, timeCursor().period()) != timeCursor().period() && m_chosen &&
        !changes.testFlag(Study::Answers)) {
        m_chosen.reset();
        presentChoice();
    }
    if (changes.testAnyFlags(Study::Content | Study::Answers | Study::Incidents)) {
        presentList();
        presentChoice();
    }
}

void OverviewPage::presentList() {
    const IncidentLog* log = results().incidents();
    const Controller& model = document().shownModel();
    const std::string& currency = model.currency;
    const int firstThatHelped = log != nullptr ? countIncidents(*log, log->period).incidents : 0;
    std::vector<CellRow> rows;
    m_rows.clear();
    for (int k = 0; log != nullptr && k < count(log->incidents); ++k) {
        if (k == firstThatHelped) {
            rows.push_back({{}, {}, {.text = qt(helpedHeading), .strong = true}});
            m_rows.emplace_back();
        }
        const Incident& incident = log->incidents[k];
        const IncidentRow row =
            incidentRow(incident, k, noteOf(incident, document().content().incidentNotes), model, *results().history());
        rows.push_back(windowRow(row.cells()));
        rows.back()[whatColumn].exact = qt(row.what.line());
        m_rows.emplace_back(k);
    }
    m_cells->setCells(windowHeadings(incidentHeadings(model)), std::move(rows));
    m_list->verticalHeader()->setDefaultSectionSize(theme::line() * 5 / 2);
    m_list->fitColumns({whatColumn});
    m_plotTitle->setText(qt(currency.empty() ? "Loss, in the objective's units" : "Loss, " + currency));
    const bool searching = results().incidentSearch().running();
    m_remark->setText(remarkOn(log, searching, moneyUnit(currency).empty()));
    m_searchAgain->setVisible(!searching && (log == nullptr || (!log->total && log->replayed)));
}

void OverviewPage::presentChoice() {
    const auto row = std::ranges::find_if(m_rows, [&](std::optional<int> k) {
        return k && m_chosen == std::pair(results().incidents()->incidents[*k].input,
                                          results().incidents()->incidents[*k].onset);
    });
    const bool opens = row != m_rows.end() && m_details->isHidden();
    m_details->setVisible(row != m_rows.end());
    if (row == m_rows.end()) {
        m_list->clearSelection();
        return;
    }
    if (opens) // first, since a story that is set in a pane of no height scrolls past its first line
        m_splitter->setSizes({600, 1000, 1400});
    m_details->setIncident(results().incidents()->incidents[row->value_or(0)]);
    m_list->selectRow(static_cast<int>(row - m_rows.begin()));
}

void OverviewPage::choose(int row) {
    const std::optional<int> k = m_rows[row];
    if (!k || results().incidents() == nullptr)
        return;
    const Incident incident = results().incidents()->incidents[*k];
    m_chosen.reset();
    goToIncident(study(), incident);
    m_chosen = {incident.input, incident.onset};
    m_periodOfChosen = timeCursor().period();
    presentChoice();
}

} // namespace shadowpair
