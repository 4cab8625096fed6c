#include "ui/pages/fit/suspect_view.h"

#include "core/present/diagnosis_words.h"
#include "core/present/setting_words.h"
#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/common/sorted_table.h"
#include "ui/pages/fit/evidence_plot.h"
#include "ui/study/edits.h"

#include <QHeaderView>
#include <QLabel>
#include <QPushButton>

namespace shadowpair::pages {
namespace {

QString proposalWords(const Suspect& suspect, int most, const Controller& model) {
    std::vector<std::string> words;
    for (const SettingChange& change : suspect.settings)
        words.push_back(scheduledWords(change, model));
    return words.empty() ? "The record doesn't tell which setting to change." : "Proposed: " + qt(listed(words, most));
}

} // namespace

SuspectView::SuspectView(Study& study)
    : m_study(study),
      m_table(new SortedTable("suspects", "Suspects")),
      m_text(plainLabel()),
      m_plot(new EvidencePlot),
      m_proposal(plainLabel({}, LabelStyle::Muted)),
      m_try(button("trySuspect", "Try",
                   [this] { tryAmendments(m_study, m_suspects[m_chosen].settings, !isTried(m_suspects[m_chosen])); })),
      m_accept(button("acceptSuspect", "Accept",
                      [this] { acceptAmendments(m_study, std::vector(m_suspects[m_chosen].settings)); })),
      m_acceptAll(button("acceptSuspects", "Accept all", [this] { acceptAll(); })) {
    m_text->setObjectName("suspectText");
    m_proposal->setObjectName("proposal");
    m_try->setToolTip("Replays the history with this change, as a what-if.");
    m_accept->setToolTip("Changes the study's model. Undo takes it back, and no file changes until you save.");
    m_table->setSelectionBehavior(QAbstractItemView::SelectRows);
    connect(m_table, &TableView::reached, this, [this](const QModelIndex& index) { choose(m_table->givenRow(index)); });
    setLayout(down({m_table, m_text, {m_plot, 1}, across({{m_proposal, 1}, m_try, m_accept, m_acceptAll})}));
}

void SuspectView::setSuspects(std::vector<Suspect> suspects, Scenario diagnosed) {
    m_suspects = std::move(suspects);
    m_diagnosed = std::move(diagnosed);
    m_chosen = 0;
}

void SuspectView::refresh() {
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

void SuspectView::choose(int suspect) {
    if (suspect < 0)
        return;
    m_chosen = suspect;
    showChosen();
    m_study.timeCursor().select(m_suspects[suspect].variable);
}

void SuspectView::showChosen() {
    const Suspect& suspect = m_suspects[m_chosen];
    m_text->setText(qt(suspectWords(suspect, m_diagnosed).text));
    m_plot->setEvidence(suspect, m_diagnosed);
    m_proposal->setText(proposalWords(suspect, 2, m_diagnosed.model));
    m_proposal->setToolTip(plainTip(proposalWords(suspect, 20, m_diagnosed.model)));
    m_try->setText(isTried(suspect) ? "Stop trying" : "Try");
    for (QPushButton* act : {m_try, m_accept})
        act->setEnabled(!suspect.settings.empty());
}

void SuspectView::acceptAll() {
    std::vector<SettingChange> changes;
    for (const Suspect& suspect : m_suspects)
        std::ranges::copy(suspect.settings, std::back_inserter(changes));
    acceptAmendments(m_study, changes);
}

bool SuspectView::isTried(const Suspect& suspect) const {
    return !suspect.settings.empty() &&
           std::ranges::count(m_study.document().content().whatIf.amendments, suspect.settings.front()) > 0;
}

} // namespace shadowpair::pages
