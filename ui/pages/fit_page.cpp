#include "ui/pages.h"

#include "core/analysis/diagnosis.h"
#include "core/present/common/setting_words.h"
#include "core/present/review/diagnosis_words.h"
#include "ui/common/sorted_table.h"
#include "ui/pages/fit/evidence_plot.h"
#include "ui/study/edits.h"
#include "ui/study/record_watch.h"
#include "ui/study/study.h"

#include <QHideEvent>

namespace shadowpair {

using namespace pages;

namespace {

QString proposalWords(const Suspect& suspect, int most, const Controller& model) {
    std::vector<std::string> words;
    for (const SettingChange& change : suspect.settings)
        words.push_back(scheduledWords(change, model));
    return words.empty() ? "The record doesn't tell which setting to change." : "Proposed: " + qt(listed(words, most));
}

/// The suspects of a diagnosis, with the chosen one's sentence and evidence, to try or accept.
class SuspectView : public QWidget {
public:
    SuspectView(StudyDocument& document, TimeCursor& cursor) : m_document(document), m_cursor(cursor) {
        m_try->setToolTip("Replays the history with this change, as a what-if.");
        m_accept->setToolTip("Changes the study's model. Undo takes it back, and no file changes until you save.");
        m_table->setSelectionBehavior(QAbstractItemView::SelectRows);
        connect(m_table, &TableView::reached, this,
                [this](const QModelIndex& index) { choose(m_table->givenRow(index)); });
        setLayout(down({m_table, m_text, {m_plot, 1}, across({{m_proposal, 1}, m_try, m_accept, m_acceptAll})}));
    }

    void setSuspects(std::vector<Suspect> suspects, Scenario diagnosed) {
        m_suspects = std::move(suspects);
        m_diagnosed = std::move(diagnosed);
        m_chosen = 0;
    }

    /// Takes up the theme and the what-if, and keeps the choice.
    void refresh() {
        constexpr int mostRowsInView = 5;
        present::Table table = suspectTable(m_suspects, m_diagnosed);
        for (int row = 0; row < count(m_suspects); ++row)
            table.rows[row].front().aside = isTried(m_suspects[row]) ? "being tried" : "";
        m_table->setTable(table);
        m_table->fitColumns({0});
        m_table->setFixedHeight(m_table->horizontalHeader()->sizeHint().height() + 2 * m_table->frameWidth() +
                                std::min(count(m_suspects), mostRowsInView) *
                                    m_table->verticalHeader()->defaultSectionSize());
        m_acceptAll->setVisible(m_suspects.size() > 1);
        if (m_suspects.empty())
            return;
        m_table->followRow(m_chosen);
        m_table->selectRow(m_table->currentIndex().row());
        showChosen();
    }

private:
    void choose(int suspect) {
        if (suspect < 0)
            return;
        m_chosen = suspect;
        showChosen();
        m_cursor.select(m_suspects[suspect].variable);
    }

    void showChosen() {
        const Suspect& suspect = m_suspects[m_chosen];
        m_text->setText(qt(suspectWords(suspect, m_diagnosed).text));
        m_plot->setEvidence(suspect, m_diagnosed);
        m_proposal->setText(proposalWords(suspect, 2, m_diagnosed.model));
        m_proposal->setToolTip(plainTip(proposalWords(suspect, 20, m_diagnosed.model)));
        m_try->setText(isTried(suspect) ? "Stop trying" : "Try");
        for (QPushButton* act : {m_try, m_accept})
            act->setEnabled(!suspect.settings.empty());
    }

    void acceptAll() {
        std::vector<SettingChange> changes;
        for (const Suspect& suspect : m_suspects)
            std::ranges::copy(suspect.settings, std::back_inserter(changes));
        acceptAmendments(m_document, changes);
    }

    bool isTried(const Suspect& suspect) const {
        return !suspect.settings.empty() &&
               std::ranges::count(m_document.content().whatIf.amendments, suspect.settings.front()) > 0;
    }

    StudyDocument& m_document;
    TimeCursor& m_cursor;
    std::vector<Suspect> m_suspects;
    Scenario m_diagnosed;
    int m_chosen = 0;
    SortedTable* m_table = new SortedTable("suspects", "Suspects");
    QLabel* m_text = named(plainLabel(), "suspectText");
    EvidencePlot* m_plot = new EvidencePlot;
    QLabel* m_proposal = named(plainLabel({}, LabelStyle::Muted), "proposal");
    QPushButton* m_try = button("trySuspect", "Try", [this] {
        tryAmendments(m_document, m_suspects[m_chosen].settings, !isTried(m_suspects[m_chosen]));
    });
    QPushButton* m_accept = button("acceptSuspect", "Accept", [this] {
        acceptAmendments(m_document, std::vector(m_suspects[m_chosen].settings));
    });
    QPushButton* m_acceptAll = button("acceptSuspects", "Accept all", [this] { acceptAll(); });
};

/// Why the model doesn't reproduce the record, if it doesn't.
class FitPage : public Page {
public:
    explicit FitPage(Study& study) : Page(study) {
        connect(&m_diagnosing, &Job::failed, this, [this](const QString& message) {
            sayOnly(message.isEmpty() ? "The diagnosis was cancelled." : message);
            m_again->show();
        });
        setBody(m_column);
    }

private:
    std::optional<MissingInput> missingInput() const override {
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

    void present(Study::Changes changes) override {
        if (m_watch.takeChange(study()))
            startDiagnosis();
        else if (changes.testFlag(Study::Content))
            m_suspects->refresh();
    }

    void hideEvent(QHideEvent* event) override {
        // No one should wait for a page that they have left. A minimised window carries on.
        if (event->spontaneous() || !m_diagnosing.running())
            return;
        m_diagnosing.cancel();
        m_watch.forget();
        invalidate();
    }

    void startDiagnosis() {
        m_suspects->setSuspects({}, {});
        sayOnly("Comparing the model with the record…");
        m_diagnosing.start(
            [scenario = results().scenario()](Progress& progress) { return diagnose(scenario, progress); },
            [this, scenario = results().scenario()](Diagnosis diagnosis) {
                showDiagnosis(std::move(diagnosis), scenario);
            });
    }

    void showDiagnosis(Diagnosis diagnosis, Scenario diagnosed) {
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

    /// Shows a message in the middle of the page, in place of suspects.
    void sayOnly(const QString& verdict, const QString& notes = {}) {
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

    QLabel* m_verdict = named(plainLabel({}, LabelStyle::Strong), "fitVerdict");
    QLabel* m_notes = named(plainLabel({}, LabelStyle::Muted), "diagnosisNotes");
    QPushButton* m_again = button("diagnoseAgain", "Diagnose", [this] { startDiagnosis(); });
    SuspectView* m_suspects = new SuspectView(document(), timeCursor());
    QBoxLayout* m_column = down({{}, m_verdict, {m_suspects, 1}, m_notes, across({{}, m_again, {}}), {}});
    RecordWatch m_watch;
    Job m_diagnosing;
};

} // namespace

Page* makeFitPage(Study& study) {
    return new FitPage(study);
}

} // namespace shadowpair
