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

CellRow incidentRow(const Incident& incident, int number, const Study& study) {
    const Controller& model = study.shownModel();
    const IncidentNote* note = noteOf(incident, study.content().incidentNotes);
    const bool renamed = note != nullptr && !note->name.empty();
    const std::string title = incidentTitle(incident, model);
    const bool doubtful = isDoubtful(incident);
    Cell cost{
        .text = incident.cost ? qt((doubtful ? "about " : "") + moneyWords(*incident.cost, model.currency)) : "no cost",
        .tip = qt(doubtful ? "Doubtful: the model doesn't reproduce all of this part of the record." : incident.lack),
        .order = incident.cost.value_or(0),
        .muted = !incident.cost,
        .strong = incident.cost.has_value()};
    Cell what{.text = qt(renamed ? note->name : incidentCause(incident, model)),
              .aside = qt(renamed ? title : incidentEffect(incident, model)),
              .tip = qt(incident.input + "\n" + title),
              .exact = qt(renamed ? note->name + ": " + title : title),
              .mark = incident.givenUp.empty() ? Mark::None : Mark::GivenUp};
    return {{.text = incident.helped() ? "" : QString::number(number), .order = number, .muted = true},
            std::move(cost),
            std::move(what),
            textCell(study.history()->timeWords(incident.period.first))};
}

QString remarkOn(const IncidentLog* log, bool searching, bool inMoney) {
    if (log == nullptr)
        return searching ? "Looking for incidents…" : "The search for incidents was stopped.";
    if (log->incidents.empty() && log->lack.empty())
        return "No incidents: no edit or disturbance kept the controller from what it would otherwise have done. A "
               "setting that stood throughout, or that the model lacks, is no incident: Pairings, Sweeps and Model fit "
               "tell of those." +
               qt(unseenWords(*log));
    return (log->incidents.empty() ? "" : "Click an incident for its story. ") + qt(totalWords(*log)) +
           (inMoney || !log->total ? "" : " For costs in money, give a currency such as $/h on the Model page.");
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
                               study.wantIncidents(true);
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
    study().wantIncidents();
    // A report covers the period, so an incident stays chosen only while the period is its own.
    if (std::exchange(m_periodOfChosen, study().period()) != study().period() && m_chosen &&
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
    const IncidentLog* log = study().incidents();
    const std::string& currency = study().shownModel().currency;
    std::vector<CellRow> rows;
    m_rows.clear();
    for (int k = 0; log != nullptr && k < count(log->incidents); ++k) {
        if (log->incidents[k].helped() && (k == 0 || !log->incidents[k - 1].helped())) {
            rows.push_back({{}, {}, {.text = "These helped, and are not in the total", .strong = true}});
            m_rows.emplace_back();
        }
        rows.push_back(incidentRow(log->incidents[k], k + 1, study()));
        m_rows.emplace_back(k);
    }
    const std::string unit = moneyUnit(currency);
    m_cells->setCells({{"No."}, {"Cost", qt(unit)}, {"What happened"}, {"From"}}, std::move(rows));
    m_list->verticalHeader()->setDefaultSectionSize(theme::line() * 5 / 2);
    m_list->fitColumns({2});
    m_plotTitle->setText(qt(currency.empty() ? "Loss, in the objective's units" : "Loss, " + currency));
    const bool searching = study().incidentSearch().running();
    m_remark->setText(remarkOn(log, searching, unit.empty()));
    m_searchAgain->setVisible(!searching && (log == nullptr || (!log->total && log->lack.empty())));
}

void OverviewPage::presentChoice() {
    const auto row = std::ranges::find_if(m_rows, [&](std::optional<int> k) {
        return k && m_chosen ==
                        std::pair(study().incidents()->incidents[*k].input, study().incidents()->incidents[*k].onset);
    });
    const bool opens = row != m_rows.end() && m_details->isHidden();
    m_details->setVisible(row != m_rows.end());
    if (row == m_rows.end()) {
        m_list->clearSelection();
        return;
    }
    if (opens) // first, since a story that is set with no room scrolls past its first line
        m_splitter->setSizes({600, 1000, 1400});
    m_details->setIncident(study().incidents()->incidents[row->value_or(0)]);
    m_list->selectRow(static_cast<int>(row - m_rows.begin()));
}

void OverviewPage::choose(int row) {
    const std::optional<int> k = m_rows[row];
    if (!k || study().incidents() == nullptr)
        return;
    const Incident incident = study().incidents()->incidents[*k];
    m_chosen.reset();
    goToIncident(study(), incident);
    m_chosen = {incident.input, incident.onset};
    m_periodOfChosen = study().period();
    presentChoice();
}

} // namespace shadowpair
