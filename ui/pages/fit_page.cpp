#include "ui/pages/fit_page.h"

#include "core/present/diagnosis_words.h"
#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/pages/fit/suspect_view.h"

#include <QHideEvent>
#include <QLabel>
#include <QPushButton>

namespace shadowpair {

FitPage::FitPage(Study& study)
    : Page(study),
      m_verdict(plainLabel({}, LabelStyle::Strong)),
      m_notes(plainLabel({}, LabelStyle::Muted)),
      m_again(button("diagnoseAgain", "Diagnose", [this] { startDiagnosis(); })),
      m_suspects(new pages::SuspectView(study)),
      m_column(down({{}, m_verdict, {m_suspects, 1}, m_notes, across({{}, m_again, {}}), {}})) {
    m_verdict->setObjectName("fitVerdict");
    m_notes->setObjectName("diagnosisNotes");
    connect(&m_diagnosing, &Job::failed, this, [this](const QString& message) {
        sayOnly(message.isEmpty() ? "The diagnosis was cancelled." : message);
        m_again->show();
    });
    setBody(m_column);
}

std::optional<MissingInput> FitPage::missingInput() const {
    if (const auto missing = missingReview())
        return missing;
    const Review& review = *results().review();
    // The last suspects were those of another model, and accepting one twice would scale a gain twice.
    if (!sameAnswers(review.actual->scenario.model, document().model()))
        return MissingInput{"Analysing the history…"};
    if (!review.sources.reconciled)
        return MissingInput{"A diagnosis compares the model with the targets that the controller recorded.\n" +
                                qt(review.sources.whyNotAllowed(Source::Reconciled)) +
                                "\nExport the steady-state targets from the historian too, and open that file.",
                            "Open a history…", "openHistory"};
    return {};
}

void FitPage::present(Study::Changes changes) {
    if (m_watch.takeChange(study()))
        startDiagnosis();
    else if (changes.testFlag(Study::Content))
        m_suspects->refresh();
}

void FitPage::hideEvent(QHideEvent* event) {
    // No one should wait for a page that they have left. A minimised window carries on.
    if (event->spontaneous() || !m_diagnosing.running())
        return;
    m_diagnosing.cancel();
    m_watch.forget();
    invalidate();
}

void FitPage::startDiagnosis() {
    m_suspects->setSuspects({}, {});
    sayOnly("Comparing the model with the record…");
    m_diagnosing.start([scenario = results().scenario()](Progress& progress) { return diagnose(scenario, progress); },
                       [this, scenario = results().scenario()](Diagnosis diagnosis) {
                           showDiagnosis(std::move(diagnosis), scenario);
                       });
}

void FitPage::showDiagnosis(Diagnosis diagnosis, Scenario diagnosed) {
    sayOnly(qt(diagnosisVerdict(diagnosis)), qt(joined(diagnosisNotes(diagnosis, diagnosed.model), " ")));
    if (diagnosis.suspects.empty())
        return;
    for (QLabel* label : {m_verdict, m_notes})
        label->setAlignment(Qt::AlignLeft);
    for (const int space : {0, m_column->count() - 1})
        m_column->setStretch(space, 0);
    m_suspects->setSuspects(std::move(diagnosis.suspects), std::move(diagnosed));
    m_suspects->show();
    m_suspects->refresh();
}

void FitPage::sayOnly(const QString& verdict, const QString& notes) {
    m_verdict->setText(verdict);
    m_notes->setText(notes);
    m_notes->setVisible(!notes.isEmpty());
    for (QLabel* label : {m_verdict, m_notes})
        label->setAlignment(Qt::AlignCenter);
    for (const int space : {0, m_column->count() - 1})
        m_column->setStretch(space, 1);
    m_suspects->hide();
    m_again->hide();
}

} // namespace shadowpair
