#pragma once

#include "ui/study/study_document.h"
#include "ui/study/study_results.h"
#include "ui/study/time_cursor.h"

namespace shadowpair {

/// What is open: a document, the results that follow from it, and the cursor that all pages share. The study keeps the
/// three in step, and then tells the views once what has changed.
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

    /// Takes the place of what was open. `evaluation` is that of the history, if there is one.
    void open(LoadedStudy loaded, std::optional<Evaluation> evaluation = {});
    /// Takes the evaluation's history and import. With `keepPlace`, the cursor and periods stay at their times.
    void setHistory(Evaluation evaluation, bool keepPlace = false);
    void closeHistory();
    void close();

    StudyDocument& document() { return m_document; }
    const StudyDocument& document() const { return m_document; }
    StudyResults& results() { return m_results; }
    const StudyResults& results() const { return m_results; }
    TimeCursor& timeCursor() { return m_cursor; }
    const TimeCursor& timeCursor() const { return m_cursor; }

signals:
    void changed(shadowpair::Study::Changes changes);
    /// Comes just before `changed`, when other variables or another history have taken the place of what was there.
    void replaced();
    void problem(const QString& message);
    /// Warns of something that was done all the same.
    void caution(const QString& message);

private:
    void startAfresh(std::optional<Evaluation> evaluation);
    void followEdit(const StudyContent& before);
    void checkWhatIf(const StudyContent& edited) const;

    StudyDocument m_document;
    StudyResults m_results{m_document};
    TimeCursor m_cursor{m_document, m_results};
};

Q_DECLARE_OPERATORS_FOR_FLAGS(Study::Changes)

} // namespace shadowpair
