#pragma once

#include "core/analysis/gain_repair.h"
#include "ui/pages/page.h"

class QDoubleSpinBox;

namespace shadowpair {
class Heatmap;
class SortedTable;
} // namespace shadowpair

namespace shadowpair::pages {

/// What a repair of the gains would change, in the gains and in the pairings, before it is accepted.
class RepairView : public Page {
    Q_OBJECT

public:
    explicit RepairView(Study& study);

private:
    std::optional<MissingInput> missingInput() const override { return missingVariables(); }
    void present(Study::Changes changes) override;
    void showTrial(const RepairTrial& trial);

    QDoubleSpinBox* m_threshold;
    QPushButton* m_accept;
    QLabel* m_words;
    Heatmap* m_changes;
    SortedTable* m_pairings;
    Matrix m_repaired;
    Job m_job;
};

} // namespace shadowpair::pages
