#pragma once

#include "ui/pages/page.h"
#include "ui/study/record_watch.h"

namespace shadowpair {

struct Diagnosis;

namespace pages {
class SuspectView;
} // namespace pages

/// Why the model doesn't reproduce the record, if it doesn't.
class FitPage : public Page {
    Q_OBJECT

public:
    explicit FitPage(Study& study);

private:
    std::optional<MissingInput> missingInput() const override;
    void present(Study::Changes changes) override;
    void hideEvent(QHideEvent* event) override;
    void startDiagnosis();
    void showDiagnosis(Diagnosis diagnosis, Scenario diagnosed);
    /// Shows a message in the middle of the page, in place of suspects.
    void sayOnly(const QString& verdict, const QString& notes = {});

    QLabel* m_verdict;
    QLabel* m_notes;
    QPushButton* m_again;
    pages::SuspectView* m_suspects;
    QBoxLayout* m_column;
    RecordWatch m_watch;
    Job m_diagnosing;
};

} // namespace shadowpair
