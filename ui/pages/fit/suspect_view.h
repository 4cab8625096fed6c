#pragma once

#include "core/analysis/diagnosis.h"
#include "ui/study/study.h"

#include <QWidget>

class QLabel;
class QPushButton;

namespace shadowpair {
class SortedTable;
} // namespace shadowpair

namespace shadowpair::pages {

class EvidencePlot;

/// The suspects of a diagnosis, with the chosen one's sentence and evidence, to try or accept.
class SuspectView : public QWidget {
    Q_OBJECT

public:
    explicit SuspectView(Study& study);

    void setSuspects(std::vector<Suspect> suspects, Scenario diagnosed);
    /// Takes up the theme and the what-if, and keeps the choice.
    void refresh();

private:
    void choose(int suspect);
    void showChosen();
    void acceptAll();
    bool isTried(const Suspect& suspect) const;

    Study& m_study;
    std::vector<Suspect> m_suspects;
    Scenario m_diagnosed;
    int m_chosen = 0;
    SortedTable* m_table;
    QLabel* m_text;
    EvidencePlot* m_plot;
    QLabel* m_proposal;
    QPushButton* m_try;
    QPushButton* m_accept;
    QPushButton* m_acceptAll;
};

} // namespace shadowpair::pages
