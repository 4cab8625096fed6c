#pragma once

#include "core/analysis/review.h"
#include "core/history/snapshot.h"
#include "core/io/study/study_content.h"
#include "core/present/naming.h"
#include "ui/study/job.h"

#include <QUndoStack>

namespace shadowpair {

struct IncidentLog;

/// Historian data as read, and where it came from.
struct HistoryData {
    std::vector<std::string> paths; ///< empty if it was generated, embedded or fetched
    std::shared_ptr<const TagSet> tags;
};

/// What a finished load hands over.
struct Opened {
    StudyContent content;
    HistoryData data;
    std::optional<Review> review; ///< of the data, if there is any
    Warnings warnings;
};

/// Two tallies to be shown side by side.
struct Comparison {
    std::string firstTitle;
    std::string secondTitle;
    Tally first;
    Tally second;
};

/// What is open: the content with its undo history, the answers that follow from it, and the one cursor, period and
/// selection that all pages share. Everything it returns has the variables of `model()`.
class Study : public QObject {
    Q_OBJECT

public:
    enum Change : std::uint8_t {
        Content = 1,
        Answers = 2,
        Cursor = 4,
        ChosenPeriod = 8,
        Selection = 16,
        Incidents = 32,
        Everything = 63
    };
    Q_DECLARE_FLAGS(Changes, Change)

    Study();
    ~Study() override;

    /// Takes the place of what was open, and of its undo history.
    void open(Opened opened);
    /// Keeps the undo history. With `keepView`, the cursor and periods stay at their times.
    void setHistory(HistoryData data, const Import& import, const Review& review, bool keepView = false);
    void closeHistory();
    void close();

    bool isOpen() const { return m_open; }
    const StudyContent& content() const { return m_content; }
    const Controller& model() const { return m_content.controller; }
    const Controller& modelAsOpened() const { return m_modelAsOpened; }
    /// The controller's name; if it has none, that of the file that it came from or was saved to.
    QString title() const;
    void setFileTitle(const QString& title);
    Naming naming() const { return m_naming; }
    void setNaming(Naming naming);
    /// The model under the chosen naming: for words, and never for a file or a look-up by name.
    const Controller& shownModel() const { return m_naming == Naming::Tags ? model() : m_shownModel; }
    /// Likewise.
    const Snapshot& shownSnapshot() const { return m_naming == Naming::Tags ? snapshot() : m_shownSnapshots[0]; }
    const Snapshot& shownSnapshotWithoutWhatIf() const {
        return m_naming == Naming::Tags ? snapshotWithoutWhatIf() : m_shownSnapshots[1];
    }
    const HistoryData& data() const { return m_data; }
    /// Those of the controller's files.
    const Warnings& warnings() const { return m_warnings; }

    /// One step that can be undone. Steps with the same non-zero `gesture` are merged, as those of a drag are.
    /// An InputError, from `change` or from an invalid result, is reported and nothing changes.
    bool edit(const QString& title, const std::function<void(StudyContent&)>& change, int gesture = 0);
    bool editModel(const QString& title, const std::function<void(Controller&)>& change);
    QUndoStack& undoStack() { return m_undo; }
    /// Reports an InputError from `act` as a problem, and returns whether there was none.
    bool attempt(const std::function<void()>& act);

    /// Null without a history, and while it is being matched with new variables.
    const History* history() const { return m_scenario.history.get(); }
    /// What happened, without the what-if.
    const Scenario& scenario() const { return m_scenario; }
    /// Null until the history is analysed. The last one stays while a newer is worked out.
    const Review* review() const { return m_review ? &*m_review : nullptr; }
    /// Null unless a what-if has been replayed.
    const Run* whatIfRun() const { return m_with.get(); }
    const Run* runWithoutWhatIf() const { return m_without.get(); }
    /// Over the chosen period. Null without a review.
    const Tally* tally() const { return m_tally ? &*m_tally : nullptr; }
    /// Without and with the what-if, or else the pinned period and the chosen one.
    const Comparison* comparison() const { return m_comparison ? &*m_comparison : nullptr; }
    const std::vector<Event>& events() const { return m_events; }
    /// Of the whole history. Null until they are wanted and found; their total comes later still. While a live history
    /// grows, they may lag behind it.
    const IncidentLog* incidents() const { return m_review ? m_incidents.get() : nullptr; }
    /// Starts the search, unless it has been started for this review already. With `again`, even so.
    void wantIncidents(bool again = false);
    Job& incidentSearch() { return m_incidentSearch; }

    /// At the cursor, under the what-if.
    const Snapshot& snapshot() const { return m_snapshot; }
    const Snapshot& snapshotWithoutWhatIf() const { return m_content.whatIf.empty() ? m_snapshot : m_actualSnapshot; }

    int cursor() const { return m_cursor; }
    void setCursor(int interval);
    Period period() const { return m_period; }
    /// An empty one is the whole history.
    void setPeriod(Period period);
    std::optional<Period> pinnedPeriod() const { return m_pinned; }
    void pinPeriod(std::optional<Period> period);
    std::optional<VariableRef> selection() const { return m_selection; }
    /// The selected variable's index, if it is of this kind.
    std::optional<int> selected(Kind kind) const;
    void select(std::optional<VariableRef> variable);
    /// In intervals: shorter episodes are flickers, and no events.
    int shortestEvent() const { return m_shortestEvent; }
    void setShortestEvent(int intervals);

    Job& analysis() { return m_analysis; }
    void analyse();

    /// Whether the cursor is at the end of a live history that has stopped, so that its dots must not pass for now.
    bool isStale() const { return m_stale; }
    void setStale(bool stale);

signals:
    void changed(shadowpair::Study::Changes changes);
    /// Just before `changed`, when other variables or another history have taken the place of what was there.
    void replaced();
    void problem(const QString& message);
    /// Of something that was done all the same.
    void caution(const QString& message);

private:
    class EditCommand;

    void setContent(StudyContent content);
    void forgetEdits(bool saved);
    void takeReview(const Review& review, bool keepView);
    void dropAnswers();
    /// Drops the answers that a failed analysis would have replaced.
    void cancelAnalysis();
    void updateSnapshot();
    void renameSnapshots();
    void updateTallies();
    void updateEvents();
    void dropOutdatedIncidents();

    bool m_open = false;
    StudyContent m_content;
    StudyContent m_saved; ///< at the undo stack's clean step, if it has one
    Controller m_modelAsOpened;
    Naming m_naming = Naming::Tags;
    Controller m_shownModel;
    HistoryData m_data;
    Warnings m_warnings;
    QString m_fileTitle;
    QUndoStack m_undo;

    Scenario m_scenario;
    std::optional<Review> m_review;
    bool m_reviewIsStale = false;
    bool m_bindingIsStale = false;
    std::shared_ptr<const Run> m_without;
    std::shared_ptr<const Run> m_with;
    std::optional<Tally> m_tally;
    std::optional<Comparison> m_comparison;
    std::vector<Event> m_events;
    std::shared_ptr<const IncidentLog> m_incidents;
    std::shared_ptr<const Run> m_searched; ///< the run that incidents were last sought in
    int m_searches = 0;
    Solver m_solver;
    Snapshot m_snapshot;
    Snapshot m_actualSnapshot;
    std::array<Snapshot, 2> m_shownSnapshots;

    std::shared_ptr<const History> m_viewed; ///< the history that the cursor and periods count intervals of
    int m_cursor = 0;
    Period m_period;
    std::optional<Period> m_pinned;
    std::optional<VariableRef> m_selection;
    int m_shortestEvent = 5;
    bool m_stale = false;
    Job m_analysis;
    Job m_incidentSearch;
};

Q_DECLARE_OPERATORS_FOR_FLAGS(Study::Changes)

} // namespace shadowpair
