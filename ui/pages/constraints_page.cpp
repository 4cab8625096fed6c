#include "ui/pages.h"

#include "core/present/common/words.h"
#include "core/present/review/constraint_words.h"
#include "ui/common/sorted_table.h"
#include "ui/plots/plot.h"
#include "ui/plots/trends.h"

#include <QTextBrowser>

namespace shadowpair {
namespace {

/// What easing one limit would have saved, against how far it is eased.
class BenefitPlot : public Plot {
public:
    BenefitPlot() : Plot("benefitPlot", "The benefit of relief") {
        xAxis->ticker()->setTickCount(4);
        setLocale(QLocale(QLocale::English, QLocale::UnitedStates)); // Thousands are grouped, as in all money.
    }

    /// An empty curve leaves the axes blank.
    void setCurve(std::span<const Benefit> curve, const std::string& unit, const std::string& currency) {
        m_points.clear();
        Extent savings{0, 0};
        for (const auto& [relief, saving] : curve) {
            m_points.push_back({relief, moneyAmount(saving, currency)});
            savings.add(m_points.back().y);
        }
        const double span = savings.greatest > savings.least ? savings.greatest - savings.least : 1;
        xAxis->setRange(0, curve.empty() ? 1 : curve.back().relief * 1.04);
        yAxis->setRange(savings.least - (savings.least < 0 ? span / 10 : 0), savings.least + span * 1.1);
        yAxis->setNumberPrecision(9);
        xAxis->setLabel(axisTitle("Relief", unit));
        yAxis->setLabel(axisTitle("Saving", amountUnit(currency)));
        redraw();
    }

protected:
    void drawContent(QPainter& painter) override {
        const QPolygonF pixels = pixelsOf(m_points);
        painter.setPen(QPen(theme::accent(), 2));
        painter.setBrush(theme::accent());
        painter.drawPolyline(pixels);
        for (const QPointF pixel : pixels)
            painter.drawEllipse(pixel, 2, 2);
    }

private:
    std::vector<Point> m_points;
};

/// Shows what each limit that was active in the period is worth.
class ConstraintsPage : public Page {
public:
    explicit ConstraintsPage(Study& study) : Page(study) {
        m_list->setSelectionBehavior(QAbstractItemView::SelectRows);
        m_list->setSelectionMode(QAbstractItemView::SingleSelection);
        m_story->setFrameShape(QFrame::NoFrame);
        m_story->setTabChangesFocus(true);
        connect(m_list, &TableView::reached, this,
                [this](const QModelIndex& index) { choose(m_list->givenRow(index)); });
        connect(&m_search, &Job::failed, this, [this](const QString& message) {
            m_headline->setText(message.isEmpty() ? "The work was stopped." : message);
            m_searchAgain->show();
        });
        connect(&m_explaining, &Job::failed, &study, &Study::problem);
        connect(&study, &Study::replaced, this, [this] { m_chosen.reset(); });
        // Work that nobody is looking at stops as soon as it is out of date, and lets go of its history.
        connect(&study, &Study::changed, this, [this] {
            if (m_run && (results().review() == nullptr || (isHidden() && results().review()->actual != m_run)))
                forget();
        });
        QSplitter* splitter = named(verticalSplitter(), "constraintParts", "Limits, story and trend");
        splitter->addWidget(m_list);
        splitter->addWidget(m_details);
        splitter->setSizes({1000, 1500});
        setBody(down({across({{m_headline, 1}, m_searchAgain}), {splitter, 1}, m_remark}));
    }

private:
    std::optional<MissingInput> missingInput() const override { return missingReview(); }

    void present(Study::Changes changes) override {
        if (results().review()->actual != m_run || timeCursor().period() != m_period)
            search();
        else if (m_log &&
                 (changes.testFlag(Study::Content) || (changes.testFlag(Study::Selection) && isOtherSelected())))
            presentLog();
    }

    bool isOtherSelected() const {
        return timeCursor().selection() && (!m_chosen || m_chosen->variable != timeCursor().selection());
    }

    void forget() {
        m_search.cancel();
        m_explaining.cancel();
        m_run.reset();
        m_log.reset();
    }

    void search() {
        forget();
        m_run = results().review()->actual;
        m_period = timeCursor().period();
        m_headline->setText("Easing each limit in turn…");
        m_remark->clear();
        m_searchAgain->hide();
        m_list->setTable({});
        m_details->hide();
        m_search.start(
            [run = m_run, period = m_period](Progress& progress) { return findConstraints(*run, period, progress); },
            [this](ConstraintLog log) {
                m_log = std::make_shared<const ConstraintLog>(std::move(log));
                presentLog();
            });
    }

    void presentLog() {
        const Controller& model = document().shownModel();
        const CostBasis& basis = m_log->basis;
        m_headline->setText(qt(constraintsHeadline(*m_log, model)));
        m_list->setTable(constraintsTable(*m_log, model));
        m_list->fitColumns({0});
        std::vector<std::string> remarks = warningsAbout(basis);
        remarks.insert(remarks.begin(), {m_run->scenario.history->periodWords(m_period) + ".",
                                         valuationWords(basis.valuation), notCostedWords(basis)});
        m_remark->setText(qt(paragraphOf(remarks)));
        const std::vector<Constraint>& all = m_log->constraints;
        auto chosen = std::ranges::find_if(all, [&](const Constraint& one) { return one.limit == m_chosen; });
        const auto ofSelection = std::ranges::find_if(
            all, [&](const Constraint& one) { return one.limit.variable == timeCursor().selection(); });
        if (isOtherSelected() && ofSelection != all.end())
            chosen = ofSelection;
        if (chosen == all.end() && m_log->tighterCost > 0)
            chosen = std::ranges::max_element(all, {}, &Constraint::tighterCost);
        if (!all.empty())
            presentConstraint(chosen == all.end() ? 0 : static_cast<int>(chosen - all.begin()));
    }

    void choose(int row) {
        if (!m_log)
            return;
        presentConstraint(row);
        timeCursor().select(m_log->constraints[row].limit.variable);
    }

    void presentConstraint(int row) {
        const Constraint& constraint = m_log->constraints[row];
        m_chosen = constraint.limit;
        m_list->followRow(row);
        m_details->show();
        m_trend->setView(m_period);
        m_trend->showLimit(constraint.limit.signal(), constraint.onFile);
        presentDetails(constraint, nullptr, {});
        m_explaining.start(
            [run = m_run, log = m_log, row](Progress& progress) {
                return std::pair(reasonsFor(log->constraints[row], *log, *run, progress),
                                 benefitCurveOf(log->constraints[row], *log, *run, progress));
            },
            [this, row](const std::pair<ConstraintReasons, std::vector<Benefit>>& found) {
                presentDetails(m_log->constraints[row], &found.first, found.second);
            });
    }

    void presentDetails(const Constraint& constraint, const ConstraintReasons* reasons,
                        std::span<const Benefit> curve) {
        const Controller& model = document().shownModel();
        QString html;
        for (const std::string& paragraph : storyOfConstraint(constraint, reasons, *m_log, model))
            html += storyParagraph(paragraph);
        m_story->setHtml(html);
        m_benefit->setCurve(curve, model.variable(constraint.limit.variable).unit, model.currency);
        m_benefit->setAccessibleDescription(qt(model.variable(constraint.limit.variable).name));
        m_benefit->setVisible(constraint.worth.has_value());
    }

    QLabel* m_headline = named(plainLabel(), "constraintsHeadline");
    QPushButton* m_searchAgain = button("findConstraints", "Try again", [this] { search(); });
    SortedTable* m_list = new SortedTable("constraintList", "Limits");
    QTextBrowser* m_story = elastic(named(new QTextBrowser, "constraintStory", "The limit's story"));
    BenefitPlot* m_benefit = new BenefitPlot;
    Trends* m_trend = elastic(new Trends(study()));
    QWidget* m_details = widgetOf(down({{across({{m_story, 3}, {m_benefit, 2}}), 1}, {m_trend, 1}}));
    QLabel* m_remark = named(plainLabel({}, LabelStyle::Muted), "constraintsRemark");

    std::shared_ptr<const Run> m_run; ///< the run and the period that the log is of, or soon will be
    Period m_period;
    std::shared_ptr<const ConstraintLog> m_log;
    std::optional<LimitRef> m_chosen;
    Job m_search;
    Job m_explaining;
};

} // namespace

Page* makeConstraintsPage(Study& study) {
    return new ConstraintsPage(study);
}

} // namespace shadowpair
