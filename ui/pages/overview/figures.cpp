#include "ui/pages/overview/figures.h"

#include "core/analysis/constraints.h"
#include "core/present/common/words.h"
#include "core/present/review/constraint_words.h"
#include "core/present/review/incidents.h"
#include "core/present/review/kpi_tables.h"
#include "ui/common/cell_table.h"
#include "ui/common/layouts.h"
#include "ui/common/table_view.h"
#include "ui/common/theme.h"

namespace shadowpair::pages {
namespace {

/// A view that works out money for the chosen period. It waits for the incidents' total, which would otherwise come
/// later.
class CostedView : public StudyView {
public:
    using StudyView::StudyView;

protected:
    virtual void forgetCosts() = 0;
    virtual void startCosting(Job& job, Period period) = 0;
    virtual void showFigures() = 0;

private:
    void refresh(Study::Changes changes) final {
        if (!changes.testAnyFlags(Study::Content | Study::Answers | Study::Incidents | Study::ChosenPeriod))
            return;
        const IncidentLog* log = results().incidents();
        const bool totalled = log != nullptr && (log->total || !log->basis.replayed);
        // The incidents may lag behind a live history.
        const Period period = totalled ? overlap(timeCursor().period(), log->period) : Period();
        const bool otherPeriod = std::exchange(m_costed, period) != period;
        if (otherPeriod || changes.testFlag(Study::Incidents)) {
            m_costing.cancel();
            forgetCosts();
            if (period.length() > 0)
                startCosting(m_costing, period);
        }
        if (results().review() != nullptr)
            showFigures();
    }

    Period m_costed;
    Job m_costing;
};

/// Returns the period of as many intervals that ends where this one starts, if the history goes back so far.
std::optional<Period> periodBefore(Period period) {
    const Period before{period.first - period.length(), period.first};
    return before.first >= 0 ? std::optional(before) : std::nullopt;
}

/// The chosen period in a few large figures.
class FigureRow : public CostedView {
public:
    explicit FigureRow(Study& study) : CostedView(study) {
        m_row->addStretch(1);
        setLayout(spaced(
            down({across({captionLabel("How the controller did", LabelStyle::Strong), {m_scope, 1}}), m_row}), 2));
    }

private:
    struct Figure {
        QWidget* tile = nullptr;
        QLabel* value = nullptr;
        QLabel* change = nullptr;
        QLabel* caption = nullptr;

        /// Hides the tile if the figure is empty.
        void show(const std::string& figure, const std::string& words, const std::string& changeWords) const {
            value->setText(qt(figure));
            change->setText(qt(changeWords));
            change->setVisible(!changeWords.empty());
            caption->setText(qt(words));
            tile->setVisible(!figure.empty());
        }
    };

    Figure addFigure(const QString& name, const QString& tip) {
        Figure figure{.value = named(captionLabel({}, LabelStyle::Title), name),
                      .change = named(captionLabel({}, LabelStyle::Muted), name + "Change"),
                      .caption = captionLabel({}, LabelStyle::Muted)};
        figure.tile = widgetOf(spaced(down({spaced(across({figure.value, figure.change, {}}), 5), figure.caption}), 0));
        figure.tile->setToolTip(tip);
        m_row->addWidget(figure.tile);
        return figure;
    }

    void forgetCosts() override { m_costs.clear(); }

    void startCosting(Job& job, Period period) override {
        std::vector periods{period};
        if (const auto before = periodBefore(period))
            periods.push_back(*before);
        job.start([all = *results().review(), model = document().model(), log = *results().incidents(),
                   periods](Progress& progress) { return kpisOf(all, model, log, periods, progress); },
                  [this](std::vector<Kpis> costs) {
                      m_costs = std::move(costs);
                      if (results().review() != nullptr)
                          showFigures();
                  });
    }

    void showFigures() override {
        using enum present::KpiUnit;
        const Controller& model = document().model();
        const Period period = timeCursor().period();
        const std::optional<Period> before = periodBefore(period);
        const Kpis now = countKpis(*results().review(), model, period);
        const Kpis earlier = before ? countKpis(*results().review(), model, *before) : now;
        const bool whole = period == results().history()->whole();
        m_scope->setText(whole ? "in the whole history. Choose a period below to compare it with the one before."
                               : qt(results().history()->periodWords(period) +
                                    (before ? ", against the " + hoursWords(earlier.hours) + " before" : "")));
        const auto change = [&](double from, double to, present::KpiUnit unit) {
            return present::kpiChangeWords(to - from, unit, model.currency);
        };
        m_on.show(formatPercent(now.serviceFactor), "controller on",
                  change(earlier.serviceFactor, now.serviceFactor, Percent));
        m_intent.show(std::isnan(now.onIntent) ? "" : formatPercent(now.onIntent), "on design intent",
                      change(earlier.onIntent, now.onIntent, Percent));
        const std::string hours = change(earlier.givenUpHours, now.givenUpHours, Count);
        m_givenUp.show(now.givenUpHours > 0 ? hoursWords(now.givenUpHours) : "none", "given up",
                       hours.empty() ? "" : hours + " h");

        const IncidentLog* log = results().incidents();
        const auto lossesIn = [&](Period part) { return log != nullptr ? countIncidents(*log, part).incidents : 0; };
        const int losses = lossesIn(period);
        m_incidents.show(log != nullptr ? std::to_string(losses) : "…", losses == 1 ? "incident" : "incidents",
                         change(lossesIn(before.value_or(period)), losses, Count));
        static const Kpis notCosted;
        const Kpis& costs = m_costs.empty() ? notCosted : m_costs.front();
        const Kpis& earlierCosts = m_costs.empty() ? notCosted : m_costs.back();
        std::string loss = costs.loss ? moneyWords(*costs.loss, model.currency) : "…";
        if (log != nullptr && (!log->basis.replayed || (whole && log->total)))
            loss = totalLossWords(*log, model);
        const std::string unit = moneyUnit(model.currency);
        m_loss.show(loss, "lost in " + hoursWords(now.hours) + (unit.empty() ? "" : ", " + unit),
                    change(earlierCosts.loss.value_or(unknown), costs.loss.value_or(unknown), Money));
        const double tighter = costs.tighterCost.value_or(0);
        m_tighter.show(tighter > 0 ? moneyWords(tighter, model.currency) : "", "by tighter limits",
                       change(earlierCosts.tighterCost.value_or(unknown), tighter, Money));
    }

    QLabel* m_scope = narrowable(named(captionLabel({}, LabelStyle::Muted), "figureScope"));
    QBoxLayout* m_row = spaced(across({}), theme::line() * 3 / 2);
    Figure m_loss = addFigure("totalLoss", "The rise in the cost, with every loss put back at once.\n"
                                           "It is a steady-state estimate on the recorded disturbances.");
    Figure m_incidents =
        addFigure("incidentCount", "Stretches in which one cause kept the controller from what it would "
                                   "otherwise have done.");
    Figure m_tighter = addFigure("tighterCost", "What the limits that were tighter than on file cost, whether or not "
                                                "they were edited in this history.\nThe Constraints page has each.");
    Figure m_on = addFigure("timeOn", "The share of the period in which the controller was on.");
    Figure m_intent =
        addFigure("timeOnIntent",
                  "The share of the MVs' time in which they were on a constraint that their design intent names.");
    Figure m_givenUp = addFigure("timeGivenUp", "The time in which any limit was given up.");
    std::vector<Kpis> m_costs; ///< of the period, and then of any period before it
};

/// The limits that lost money by being tighter than on file, and then those whose relief is worth most.
class CostliestLimits : public CostedView {
public:
    explicit CostliestLimits(Study& study) : CostedView(study) {
        m_table->horizontalHeader()->hide();
        m_table->setSelectionBehavior(QAbstractItemView::SelectRows);
        m_table->setSelectionMode(QAbstractItemView::SingleSelection);
        for (const auto signal : {&TableView::clicked, &TableView::activated})
            connect(m_table, signal, this, [this](const QModelIndex& index) {
                if (index.row() < count(m_limits))
                    timeCursor().select(m_limits[index.row()].limit.variable);
                triggerCommand("constraints");
            });
        setLayout(spaced(down({captionLabel("Which limits cost most", LabelStyle::Strong), {elastic(m_table), 1}}), 2));
    }

private:
    void forgetCosts() override {
        m_limits.clear();
        m_known = false;
    }

    void startCosting(Job& job, Period period) override {
        job.start(
            [run = results().review()->actual, period](Progress& progress) {
                return findConstraints(*run, period, progress);
            },
            [this](ConstraintLog log) {
                constexpr int mostLimits = 5;
                m_limits = std::move(log.constraints);
                const auto lost = [](const Constraint& one) { return std::max(0.0, one.tighterCost.value_or(0)); };
                std::erase_if(m_limits,
                              [&](const Constraint& one) { return lost(one) == 0 && one.worth.value_or(0) <= 0; });
                std::ranges::stable_sort(m_limits, std::greater(), lost);
                m_limits.resize(std::min(count(m_limits), mostLimits));
                m_known = true;
                if (results().review() != nullptr)
                    showFigures();
            });
    }

    void showFigures() override {
        const Controller& model = document().shownModel();
        present::Table table{{"Cost", "Limit"}};
        for (const Constraint& constraint : m_limits) {
            const std::string& unit = model.variable(constraint.limit.variable).unit;
            const bool tighter = constraint.tighterCost > 0;
            present::Cell money =
                moneyCell((tighter ? constraint.tighterCost : constraint.worth).value_or(0), model.currency);
            money.strong = tighter;
            present::Cell limit = limitTitle(constraint.limit, model);
            limit.aside = tighter ? "lost while tighter than the " +
                                        withUnit(constraint.onFile.value_or(unknown), unit, 5) + " on file"
                                  : "to gain by easing it by " + withUnit(constraint.relief, unit, 5);
            table.rows.push_back({money, limit});
        }
        if (m_limits.empty())
            table.rows.push_back({{}, m_known ? "None could be shown to cost anything." : "…"});
        m_cells->setTable(table);
        m_table->verticalHeader()->setDefaultSectionSize(theme::line() * 5 / 2);
        m_table->fitColumns({1});
    }

    CellTable* m_cells = new CellTable(this);
    TableView* m_table = new TableView("costliestLimits", "The limits that cost most", m_cells);
    std::vector<Constraint> m_limits;
    bool m_known = false;
};

class KpiTable : public StudyView {
public:
    explicit KpiTable(Study& study) : StudyView(study) {
        m_calendars->setCurrentIndex(static_cast<int>(Calendar::Week));
        connect(m_calendars, &QComboBox::currentIndexChanged, this, [this] { invalidate(); });
        m_table->setSelectionBehavior(QAbstractItemView::SelectRows);
        m_table->setSelectionMode(QAbstractItemView::SingleSelection);
        connect(m_table, &TableView::reached, this, [this](const QModelIndex& index) {
            const Period period = m_periods[m_periods.size() - 1 - index.row()].period;
            timeCursor().setPeriod(period);
            timeCursor().moveTo(period.end - 1);
        });
        connect(&m_counting, &Job::failed, &study, &Study::problem);
        setLayout(padded(down({across({m_calendars, {}}), {m_table, 1}}), 2));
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
        const auto calendar = static_cast<Calendar>(m_calendars->currentIndex());
        m_counting.start(
            [all = *review, model = document().model(), incidents = *log, calendar](Progress& progress) {
                const History& history = *all.actual->scenario.history;
                return kpisOf(all, model, incidents, calendarPeriods(history, incidents.period, calendar), progress);
            },
            [this, calendar, clock = results().history()->clock](std::vector<Kpis> periods) {
                m_periods = std::move(periods);
                present::Table table = present::kpiTable(m_periods, clock, calendar, document().model().currency);
                std::ranges::reverse(table.rows);
                m_cells->setTable(table);
                m_table->verticalHeader()->setDefaultSectionSize(theme::line() * 5 / 2);
                m_table->fitColumns({0});
            });
    }

    QComboBox* m_calendars = comboBox("kpiCalendar", "Length of the periods", {"By day", "By week", "By month"});
    CellTable* m_cells = new CellTable(this);
    TableView* m_table = new TableView("kpis", "KPIs, with their changes from the period before", m_cells);
    std::vector<Kpis> m_periods;
    Job m_counting;
};

} // namespace

QWidget* makeFigureRow(Study& study) {
    return new FigureRow(study);
}

QWidget* makeCostliestLimits(Study& study) {
    return new CostliestLimits(study);
}

QWidget* makeKpiTable(Study& study) {
    return new KpiTable(study);
}

} // namespace shadowpair::pages
