#include "ui/study/study_results.h"

#include "core/analysis/incidents.h"
#include "ui/study/study_document.h"

namespace shadowpair {

StudyResults::StudyResults(const StudyDocument& document) : m_document(document) {
    connect(&m_analysis, &Job::failed, this, [this](const QString& message) {
        dropOutdatedAnswers();
        emit analysed();
        emit problem(message);
    });
    connect(&m_incidentSearch, &Job::failed, this, [this](const QString& message) {
        emit incidentsChanged();
        if (!message.isEmpty())
            emit problem(message);
    });
}

Outdated StudyResults::outdated() const {
    return m_evaluation ? outdatedBy(m_evaluation->content, m_document.content()) : Outdated::Binding;
}

void StudyResults::take(std::optional<Evaluation> evaluation) {
    // It may have been worked out while the model was being edited.
    if (evaluation && outdatedBy(evaluation->content, m_document.content()) == Outdated::Variables)
        evaluation.reset();
    adopt(std::move(evaluation));
    analyse();
}

void StudyResults::followEdit(Outdated outdated) {
    m_scenario.model = m_document.model();
    if (outdated == Outdated::Variables)
        adopt({});
    if (m_document.content().whatIf().empty())
        dropWhatIf();
    if (outdated != Outdated::Nothing)
        analyse();
}

void StudyResults::analyse() {
    if (!m_document.data().tags || outdated() == Outdated::Nothing) {
        m_analysis.cancel();
        return;
    }
    m_analysis.start(
        [content = m_document.content(), data = m_document.data(), earlier = m_evaluation](Progress& progress) {
            return evaluate(content, data, progress, earlier ? &*earlier : nullptr);
        },
        [this](Evaluation evaluation) {
            adopt(std::move(evaluation));
            emit analysed();
            if (m_evaluation && !m_evaluation->whatIfProblem.empty())
                emit problem(QString::fromStdString(m_evaluation->whatIfProblem));
        });
}

void StudyResults::adopt(std::optional<Evaluation> evaluation) {
    const bool sameRun = evaluation && m_evaluation && evaluation->review.actual == review()->actual;
    m_evaluation = std::move(evaluation);
    m_scenario = m_evaluation ? review()->actual->scenario : Scenario();
    m_scenario.model = m_document.model();
    dropOutdatedIncidents();
    if (!sameRun)
        findAllEvents();
}

void StudyResults::dropWhatIf() {
    if (m_evaluation) {
        m_evaluation->content.clearWhatIf();
        m_evaluation->whatIf.reset();
    }
}

/// An analysis that failed or was cancelled must not leave the answers that it would have replaced.
void StudyResults::dropOutdatedAnswers() {
    dropWhatIf();
    const Scenario bound = outdated() < Outdated::Binding ? m_scenario : Scenario{m_document.model()};
    if (outdated() >= Outdated::Review) {
        adopt({});
        m_scenario = bound;
    }
}

void StudyResults::setShortestEvent(int intervals) {
    if (std::exchange(m_shortestEvent, intervals) == intervals)
        return;
    findAllEvents();
    emit eventsChanged();
}

void StudyResults::findAllEvents() {
    m_events.clear();
    if (m_evaluation)
        m_events = findEvents(review()->edits, review()->actual->episodes, history()->whole(), m_shortestEvent);
}

void StudyResults::wantIncidents(bool again) {
    if (!m_evaluation || m_incidentSearch.running() || (m_searched == review()->actual && !again))
        return;
    m_searched = review()->actual;
    const auto publish = [this, search = ++m_searches](IncidentLog log) {
        if (search != m_searches)
            return;
        m_incidents = std::make_shared<const IncidentLog>(std::move(log));
        emit incidentsChanged();
    };
    m_incidentSearch.start(
        [this, publish, all = *review(), first = !m_incidents](Progress& progress) {
            return findIncidents(all, all.actual->analysis.period, progress, [&](const IncidentLog& list) {
                if (first)
                    QMetaObject::invokeMethod(this, [publish, list] { publish(list); }, Qt::QueuedConnection);
            });
        },
        publish);
}

/// The incidents of a history that has only grown are still true, and stay on show until there are newer ones.
void StudyResults::dropOutdatedIncidents() {
    if (!m_searched || (m_evaluation && m_searched == review()->actual))
        return;
    const Scenario& searched = m_searched->scenario;
    const int size = searched.history->size();
    if (m_evaluation && history()->size() > size && history()->time(0) == searched.history->time(0) &&
        history()->time(size - 1) == searched.history->time(size - 1) &&
        sameAnswers(searched.model, m_document.model()))
        return;
    ++m_searches;
    m_searched.reset();
    m_incidents.reset();
    m_incidentSearch.cancel();
}

} // namespace shadowpair
