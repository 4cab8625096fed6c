#include "ui/study/study.h"

#include "core/controller/validation.h"

namespace shadowpair {

Study::Study() {
    const auto telling = [this](Changes changes) { return [this, changes] { emit changed(changes); }; };
    const auto following = [this](Changes changes) {
        return [this, changes] {
            m_cursor.follow();
            emit changed(changes);
        };
    };
    m_document.setCheck([this](const StudyContent& edited) { checkWhatIf(edited); });
    connect(&m_document, &StudyDocument::edited, this, &Study::followEdit);
    connect(&m_document, &StudyDocument::namingChanged, this, following(Changes(Content) | Cursor));
    connect(&m_document, &StudyDocument::titleChanged, this, telling(Selection));
    connect(&m_document, &StudyDocument::problem, this, &Study::problem);
    connect(&m_results, &StudyResults::analysed, this, following(Everything));
    connect(&m_results, &StudyResults::eventsChanged, this, telling(Answers));
    connect(&m_results, &StudyResults::incidentsChanged, this, telling(Incidents));
    connect(&m_results, &StudyResults::problem, this, &Study::problem);
    connect(&m_cursor, &TimeCursor::moved, this, telling(Cursor));
    connect(&m_cursor, &TimeCursor::solved, this,
            [this](bool afterEdit) { emit changed(afterEdit ? Content | Cursor : Changes(Cursor)); });
    connect(&m_cursor, &TimeCursor::periodChanged, this, telling(ChosenPeriod));
    connect(&m_cursor, &TimeCursor::selectionChanged, this, telling(Selection));
}

void Study::open(LoadedStudy loaded, std::optional<Evaluation> evaluation) {
    m_cursor.select({});
    m_cursor.unpinTrends();
    m_document.open(std::move(loaded));
    startAfresh(std::move(evaluation));
}

void Study::close() {
    m_document.open({});
    startAfresh({});
}

void Study::setHistory(Evaluation evaluation, bool keepPlace) {
    m_document.setHistory(evaluation.data, evaluation.content.import);
    if (!keepPlace) {
        startAfresh(std::move(evaluation));
        return;
    }
    m_results.take(std::move(evaluation));
    m_cursor.follow();
    emit changed(Answers | Cursor | ChosenPeriod | Incidents);
}

void Study::closeHistory() {
    m_document.setHistory({}, m_document.content().import);
    m_document.undoStack().resetClean();
    startAfresh({});
}

void Study::startAfresh(std::optional<Evaluation> evaluation) {
    const QString trouble = evaluation ? QString::fromStdString(evaluation->whatIfProblem) : QString();
    m_results.take(std::move(evaluation));
    m_cursor.forgetPlace();
    m_cursor.follow();
    emit replaced();
    emit changed(Everything);
    if (!trouble.isEmpty())
        QMetaObject::invokeMethod(this, [this, trouble] { emit problem(trouble); }, Qt::QueuedConnection);
}

void Study::followEdit(const StudyContent& before) {
    const Outdated outdated = outdatedBy(before, m_document.content());
    m_results.followEdit(outdated);
    m_cursor.follow();
    if (outdated == Outdated::Variables)
        emit replaced();
    emit changed(outdated == Outdated::Variables ? Everything : Content | Cursor);
}

/// A history's own limits and values come into a what-if, so a fault that the interval already has is not the edit's.
void Study::checkWhatIf(const StudyContent& edited) const {
    const StudyContent& content = m_document.content();
    if (edited.whatIf() == content.whatIf() || outdatedBy(content, edited) == Outdated::Variables)
        return;
    Controller supposed =
        m_results.history() != nullptr ? m_cursor.snapshotWithoutWhatIf().controller : edited.controller;
    const bool sound = !findFault(supposed);
    for (const SettingChange& change : edited.whatIf().changes)
        if (change.period.always())
            applyChange(supposed, change);
    if (sound)
        validate(supposed);
}

} // namespace shadowpair
