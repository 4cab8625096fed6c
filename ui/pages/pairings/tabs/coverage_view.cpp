#include "ui/pages/pairings/tabs.h"

#include "core/history/reconciliation.h"
#include "core/present/review/cautions.h"
#include "core/present/review/diagnosis_words.h"
#include "core/present/review/tally_tables.h"
#include "ui/common/sorted_table.h"
#include "ui/study/edits.h"

#include <fmt/format.h>

namespace shadowpair::pages {
namespace {

/// Shows what became of the period's intervals: which were not analysed and why, and how replay and record agree.
class CoverageView : public Page {
public:
    explicit CoverageView(Study& study) : Page(study) {
        m_obstacles->setSelectionBehavior(QAbstractItemView::SelectRows);
        connect(m_obstacles, &TableView::reached, this, &CoverageView::stepToObstacle);
        setBody(down({m_counts,
                      across({{m_agreement, 1}, m_steppers}),
                      {m_obstacles, 1},
                      across({m_takeOut, {}}),
                      captionLabel("Warnings", LabelStyle::Heading),
                      {m_warnings, 1}}));
    }

private:
    std::optional<MissingInput> missingInput() const override { return missingReview(); }

    void present(Study::Changes changes) override {
        if (!changes.testAnyFlags(Study::Answers | Study::ChosenPeriod))
            return;
        const Tally& counts = *timeCursor().tally();
        m_counts->setText(qt(fmt::format("{} in the period: {} analysed, {} with the controller off, and {} skipped. "
                                         "Percentages are shares of those analysed.",
                                         counted(counts.total, "interval"), counted(counts.analysed, ""),
                                         counted(counts.controllerOff, ""), counted(counts.skipped, ""))));
        m_obstacles->setTable(present::skippedTable(counts));
        m_obstacles->fitColumns({0, 1});
        m_obstacles->setVisible(!counts.obstacles.empty());
        m_takeOut->hide();

        Warnings warnings = document().warnings();
        std::ranges::copy(results().history()->warnings, std::back_inserter(warnings));
        const Run& run = *results().review()->actual;
        std::ranges::move(reconciliationWarnings(run.scenario), std::back_inserter(warnings));
        std::ranges::move(tallyWarnings(counts, run.scenario, run.analysis, timeCursor().period()),
                          std::back_inserter(warnings));
        if (counts.tied > 0)
            warnings.push_back(tieWords(counts));
        m_warnings->setPlainText(warnings.empty() ? "None." : qt(joined(warnings, "\n\n")));
        describeAgreement();
    }

    void describeAgreement() {
        const Review& review = *results().review();
        const auto& agreement = review.agreement;
        const bool disagree = agreement && !agreement->disagreements.empty();
        m_steppers->setVisible(disagree);
        if (review.actual->scenario.source == Source::Reconciled && agreement) {
            m_agreement->setText(
                qt(fmt::format("Over the whole history, the record confirms the reconciled pairings in {} of {}.{}",
                               counted(agreement->agreed, ""), counted(agreement->compared, "interval"),
                               disagree ? " The rest are doubtful, and hatched on the timeline." : "")));
            return;
        }
        if (!agreement || agreement->compared == 0) {
            m_agreement->setText(
                "Replay and record can't be compared. " +
                qt(review.sources.whyNotAllowed(review.sources.recorded ? Source::Replay : Source::Recorded)));
            return;
        }
        m_agreement->setText(qt(fmt::format("Over the whole history, replay and record agree in {} of {}.",
                                            formatPercent(100.0 * agreement->agreed / agreement->compared),
                                            counted(agreement->compared, "interval"))) +
                             (disagree ? " Where they don't, the record may be rounded or compressed, or the model may "
                                         "differ from the one that ran: Model fit tells which. "
                                         "Step to such an interval, and switch the source at the top to see both."
                                       : ""));
    }

    const Obstacle* chosenObstacle() const {
        const int row = m_obstacles->givenRow(m_obstacles->currentIndex());
        const Tally* counts = timeCursor().tally();
        return counts != nullptr && row >= 0 && row < count(counts->obstacles) ? &counts->obstacles[row].first
                                                                               : nullptr;
    }

    void stepToDisagreement(int direction) {
        if (const Review* review = results().review(); review != nullptr && review->agreement)
            timeCursor().moveTo(nextStart(review->agreement->disagreements, timeCursor().interval(), direction)
                                    .value_or(timeCursor().interval()));
    }

    void stepToObstacle() {
        const Obstacle* obstacle = chosenObstacle();
        if (obstacle == nullptr)
            return;
        m_takeOut->setVisible(obstacle->variable.has_value());
        if (obstacle->variable)
            m_takeOut->setText(plainCaption(qt(fmt::format("Treat {} as out of service throughout",
                                                           document().model().variable(*obstacle->variable).name))));
        const Analysis& analysis = results().review()->actual->analysis;
        std::vector<Period> periods;
        for (const Analysis::Run& run : analysis.runsIn(timeCursor().period()))
            if (analysis.outcomes[run.outcome].obstacle == *obstacle)
                appendPeriod(periods, run.period);
        timeCursor().moveTo(nextStart(periods, timeCursor().interval(), 1).value_or(timeCursor().interval()));
    }

    QLabel* m_counts = plainLabel();
    QLabel* m_agreement = named(plainLabel(), "agreement");
    QWidget* m_steppers =
        widgetOf(across({button("previousDisagreement", "◀ Earlier", [this] { stepToDisagreement(-1); }),
                         button("nextDisagreement", "Later ▶", [this] { stepToDisagreement(1); })}));
    SortedTable* m_obstacles = new SortedTable("obstacles", "Intervals not analysed");
    QPushButton* m_takeOut = button("treatAsOutOfService", {}, [this] {
        if (const Obstacle* obstacle = chosenObstacle(); obstacle != nullptr && obstacle->variable)
            treatAsOutOfService(document(), *obstacle->variable);
    });
    QPlainTextEdit* m_warnings = textBox("historyWarnings", "Warnings");
};

} // namespace

Page* makeCoverageView(Study& study) {
    return new CoverageView(study);
}

} // namespace shadowpair::pages
