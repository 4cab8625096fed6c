#include "ui/pages/overview/figures.h"

#include "core/analysis/constraints.h"
#include "core/present/common/words.h"
#include "core/present/review/incidents.h"
#include "core/present/review/kpi_tables.h"
#include "ui/common/cell_table.h"
#include "ui/common/layouts.h"
#include "ui/common/table_view.h"
#include "ui/common/theme.h"

namespace shadowpair::pages {
namespace {

/// The whole history in a few large figures.
class FigureRow : public StudyView {
public:
    explicit FigureRow(Study& study) : StudyView(study) { setLayout(m_row); }

private:
    struct Figure {
        QWidget* tile = nullptr;
        QLabel* value = nullptr;
        QLabel* caption = nullptr;

        /// Hides the tile if the figure is empty.
        void show(const std::string& figure, const std::string& words) const {
            value->setText(qt(figure));
            caption->setText(qt(words));
            tile->setVisible(!figure.empty());
        }
    };

    Figure addFigure(const QString& name, const QString& tip) {
        Figure figure{.value = captionLabel({}, LabelStyle::Title), .caption = captionLabel({}, LabelStyle::Muted)};
        figure.value->setObjectName(name);
        figure.tile = widgetOf(spaced(down({figure.value, figure.caption}), 0));
        figure.tile->setToolTip(tip);
        m_row->addWidget(figure.tile);
        return figure;
    }

    void refresh(Study::Changes changes) override {
        if (results().review() == nullptr || !changes.testAnyFlags(Study::Content | Study::Answers | Study::Incidents))
            return;
        const Run& run = *results().review()->actual;
        const Kpis figures = countKpis(*results().review(), document().model(), run.analysis.period);
        const IncidentLog* log = results().incidents();
        const std::string unit = moneyUnit(document().model().currency);
        const bool totalling = log == nullptr || (log->basis.replayed && !log->total);
        m_loss.show(totalling ? "…" : totalLossWords(*log, document().model()),
                    "lost in " + hoursWords(figures.hours) + (unit.empty() ? "" : ", " + unit));
        const int losses = log != nullptr ? countIncidents(*log, log->period).incidents : 0;
        m_incidents.show(log != nullptr ? std::to_string(losses) : "…", losses == 1 ? "incident" : "incidents");
        m_on.show(formatPercent(figures.serviceFactor), "controller on");
        m_intent.show(std::isnan(figures.onIntent) ? "" : formatPercent(figures.onIntent), "on design intent");
        m_givenUp.show(figures.givenUpHours > 0 ? hoursWords(figures.givenUpHours) : "none", "given up");
        if (log == nullptr) {
            m_costing.cancel();
            m_costed.reset();
            m_tighterCost = 0;
        } else if (!totalling && results().review()->actual != m_costed.lock() && !m_costing.running()) {
            costTighterLimits();
        }
        m_tighter.show(m_tighterCost > 0 ? moneyWords(m_tighterCost, document().model().currency) : "",
                       "by tighter limits");
    }

    /// This waits for the incidents' total, which would otherwise come later.
    void costTighterLimits() {
        m_costed = results().review()->actual;
        m_costing.start(
            [run = results().review()->actual](Progress& progress) {
                return costOfTighterLimits(*run, run->analysis.period, progress).value_or(0);
            },
            [this](double cost) {
                m_tighterCost = cost;
                invalidate(Study::Incidents);
            });
    }

    QBoxLayout* m_row = spaced(across({}), theme::line() * 3 / 2);
    Figure m_loss = addFigure("totalLoss", "The rise in the cost, with every loss put back at once.\n"
                                           "It is a steady-state estimate on the recorded disturbances.");
    Figure m_incidents =
        addFigure("incidentCount", "Stretches in which one cause kept the controller from what it would "
                                   "otherwise have done.");
    Figure m_tighter = addFigure("tighterCost", "What the limits that were tighter than on file cost, whether or not "
                                                "they were edited in this history.\nThe Constraints page has each.");
    Figure m_on = addFigure("timeOn", "The share of the history in which the controller was on.");
    Figure m_intent =
        addFigure("timeOnIntent",
                  "The share of the MVs' time in which they were on a constraint that their design intent names.");
    Figure m_givenUp = addFigure("timeGivenUp", "The time in which any limit was given up.");
    std::weak_ptr<const Run> m_costed;
    double m_tighterCost = 0;
    Job m_costing;
};

class KpiTable : public StudyView {
public:
    KpiTable(Study& study, Calendar calendar) : StudyView(study), m_calendar(calendar) {
        m_table->setSelectionBehavior(QAbstractItemView::SelectRows);
        m_table->setSelectionMode(QAbstractItemView::SingleSelection);
        connect(m_table, &TableView::reached, this, [this](const QModelIndex& index) {
            const Period period = m_periods[m_periods.size() - 1 - index.row()].period;
            timeCursor().setPeriod(period);
            timeCursor().moveTo(period.end - 1);
        });
        connect(&m_counting, &Job::failed, &study, &Study::problem);
        setLayout(down({m_table}));
    }

private:
    void refresh(Study::Changes changes) override {
        if (!changes.testAnyFlags(Study::Content | Study::Answers | Study::Incidents))
            return;
        const Review* review = results().review();
        const IncidentLog* log = results().incidents();
        if (log == nullptr || (log->basis.replayed && !log->total)) {
            m_counting.cancel();
            m_periods.clear();
            m_cells->setTable({});
            return;
        }
        m_counting.start(
            [all = *review, model = document().model(), incidents = *log, calendar = m_calendar](Progress& progress) {
                const History& history = *all.actual->scenario.history;
                return kpisOf(all, model, incidents, calendarPeriods(history, incidents.period, calendar), progress);
            },
            [this, clock = results().history()->clock](std::vector<Kpis> periods) {
                m_periods = std::move(periods);
                present::Table table = present::kpiTable(m_periods, clock, m_calendar, document().model().currency);
                std::ranges::reverse(table.rows);
                m_cells->setTable(table);
                m_table->verticalHeader()->setDefaultSectionSize(theme::line() * 5 / 2);
                m_table->fitColumns({0});
            });
    }

    Calendar m_calendar;
    CellTable* m_cells = new CellTable(this);
    TableView* m_table = new TableView("kpis", "KPIs, with their changes from the period before", m_cells);
    std::vector<Kpis> m_periods;
    Job m_counting;
};

} // namespace

QWidget* makeFigureRow(Study& study) {
    return new FigureRow(study);
}

QWidget* makeKpiTable(Study& study, Calendar calendar) {
    return new KpiTable(study, calendar);
}

} // namespace shadowpair::pages
