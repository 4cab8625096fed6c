#pragma once

#include "core/study/comparison.h"
#include "ui/study/job.h"

namespace shadowpair {

class StudyDocument;
class StudyResults;

/// Two tallies to be shown side by side.
struct Comparison {
    std::string firstTitle;
    std::string secondTitle;
    Tally first;
    Tally second;
};

/// The one interval, period and variable that all pages look at, and the answers there. A large controller is solved
/// in the background, and its last answers stay until there are newer. They always have the document's variables.
class TimeCursor : public QObject {
    Q_OBJECT

public:
    TimeCursor(const StudyDocument& document, const StudyResults& results);

    /// Forgets its place, so that the next history is shown whole and at its last interval.
    void forgetPlace();
    /// Catches up with the document and its results. In another history it stays at the same times.
    void follow();

    int interval() const { return m_interval; }
    void moveTo(int interval);
    void moveBy(int intervals) { moveTo(m_interval + intervals); }
    /// Moves to the next (+1) or previous (-1) event, if there is one.
    void stepToEvent(int direction);
    /// Returns the controller and its answer at the cursor, under the what-if if there is one.
    const Snapshot& snapshot() const { return m_answers.whatIf ? m_answers.whatIf->with : m_answers.actual; }
    const Snapshot& snapshotWithoutWhatIf() const { return m_answers.actual; }
    /// Returns the snapshot under the document's naming. Use it for words, and never for a look-up by name.
    const Snapshot& shownSnapshot() const { return m_shown ? *m_shown : snapshot(); }
    /// Returns this interval with and without the what-if, or null until a what-if is solved.
    const IntervalComparison* whatIf() const { return m_answers.whatIf ? &*m_answers.whatIf : nullptr; }
    bool isSolving() const { return m_solving.running(); }
    /// Returns whether the answers are missing because their solve was cancelled or failed.
    bool wasStopped() const { return m_stopped; }
    void solveIfStopped();

    Period period() const { return m_period; }
    /// An empty period stands for the whole history.
    void setPeriod(Period period);
    /// These two move one end of the period. If it passes the other end, that goes to the end of the history.
    void startPeriodAt(int first);
    void endPeriodAt(int last);
    std::optional<Period> pinnedPeriod() const { return m_pinned; }
    void pinPeriod(std::optional<Period> period);
    /// Returns the tally of the period, or null until the history is analysed.
    const Tally* tally() const { return m_tally ? &*m_tally : nullptr; }
    /// Returns the tallies of the period without and with the what-if, or else those of the pinned period and this one.
    const Comparison* comparison() const { return m_comparison ? &*m_comparison : nullptr; }

    std::optional<VariableRef> selection() const { return m_selection; }
    /// Returns the selected variable's index, if it is of this kind.
    std::optional<int> selected(Kind kind) const;
    void select(std::optional<VariableRef> variable);
    /// Returns the variables whose trends the Timeline shows whatever is selected.
    std::vector<VariableRef> pinnedTrends() const;
    void pinTrend(VariableRef variable, bool pinned);
    void unpinTrends() { m_pinnedTrends.clear(); }

    /// Returns whether the cursor is at the end of a live history that has stopped, so that its labels are not current.
    bool isStale() const { return m_stale; }
    void setStale(bool stale);

signals:
    void moved();
    void periodChanged();
    void selectionChanged();
    /// A solve in the background has ended. `afterEdit` is false if only the cursor had moved.
    void solved(bool afterEdit);

private:
    struct Answers {
        Snapshot actual;
        std::optional<IntervalComparison> whatIf;
    };

    static Answers answersAt(const Scenario& actual, const Case& supposed, int interval, Solver& solver);
    void adopt(Answers answers);
    void adoptNone(const std::string& reason);
    void followHistory();
    void takeSnapshots();
    void countPeriods();

    const StudyDocument& m_document;
    const StudyResults& m_results;
    std::shared_ptr<const History> m_viewed; ///< the history that the interval and the periods count in
    int m_interval = 0;
    Period m_period;
    std::optional<Period> m_pinned;
    std::optional<VariableRef> m_selection;
    std::vector<std::string> m_pinnedTrends; ///< by name, which outlasts adding and removing variables
    bool m_stale = false;

    Solver m_solver;
    std::shared_ptr<Solver> m_backgroundSolver = std::make_shared<Solver>(); ///< only for the thread of `m_solving`
    Answers m_answers;
    bool m_edited = false; ///< the document or its results have changed since the answers were found
    bool m_stopped = false;
    std::optional<Snapshot> m_shown;
    std::array<std::weak_ptr<const Run>, 2> m_counted; ///< the runs, actual and what-if, that the tallies are of
    std::optional<Tally> m_tally;
    std::optional<Comparison> m_comparison;
    Job m_solving;
};

} // namespace shadowpair
