#pragma once

#include "core/study/evaluation.h"
#include "ui/study/job.h"

namespace shadowpair {

class StudyDocument;
struct IncidentLog;

/// The answers that follow from a document over its whole history, for what happened and for the what-if. They are
/// worked out in the background, and the last ones stay until there are newer. All have the document's variables.
class StudyResults : public QObject {
    Q_OBJECT

public:
    explicit StudyResults(const StudyDocument& document);

    /// Takes answers that were worked out elsewhere, or with none forgets all. Any that are outdated are redone.
    void take(std::optional<Evaluation> evaluation);
    /// Drops what an edit of the document has made useless, and works the rest out again.
    void followEdit(Outdated outdated);
    /// Starts whatever work is outstanding, as after a cancelled analysis.
    void analyse();
    Job& analysis() { return m_analysis; }

    /// Returns what happened, without the what-if.
    const Scenario& scenario() const { return m_scenario; }
    /// Returns null without a history, and while the history is being matched with new variables.
    const History* history() const { return m_scenario.history.get(); }
    /// Returns null until the history is analysed.
    const Review* review() const { return m_evaluation ? &m_evaluation->review : nullptr; }
    /// Returns null unless a what-if has been replayed.
    const PeriodComparison* whatIf() const {
        return m_evaluation && m_evaluation->whatIf ? &*m_evaluation->whatIf : nullptr;
    }
    const Run* whatIfRun() const { return whatIf() != nullptr ? whatIf()->with.get() : nullptr; }

    const std::vector<Event>& events() const { return m_events; }
    /// An episode of fewer intervals than this is a flicker, and makes no event.
    int shortestEvent() const { return m_shortestEvent; }
    void setShortestEvent(int intervals);

    /// Returns null until the incidents are wanted and found. Their total comes later still, and they may lag behind a
    /// live history.
    const IncidentLog* incidents() const { return m_evaluation ? m_incidents.get() : nullptr; }
    /// Starts the search, unless it has been started for this review already and `again` is false.
    void wantIncidents(bool again = false);
    Job& incidentSearch() { return m_incidentSearch; }

signals:
    /// The background analysis has ended, with new answers or by dropping outdated ones.
    void analysed();
    void eventsChanged();
    void incidentsChanged();
    void problem(const QString& message);

private:
    Outdated outdated() const;
    void adopt(std::optional<Evaluation> evaluation);
    void dropWhatIf();
    void dropOutdatedAnswers();
    void dropOutdatedIncidents();
    void findAllEvents();

    const StudyDocument& m_document;
    Scenario m_scenario;
    std::optional<Evaluation> m_evaluation;
    std::vector<Event> m_events;
    int m_shortestEvent = 5;
    std::shared_ptr<const IncidentLog> m_incidents;
    std::shared_ptr<const Run> m_searched; ///< the run that incidents were last sought in
    int m_searches = 0;
    Job m_analysis;
    Job m_incidentSearch;
};

} // namespace shadowpair
