#pragma once

#include "ui/pages/page.h"
#include "ui/pages/pairings/pairing_sheet.h"

class QCheckBox;
class QComboBox;
class QLineEdit;
class QMenu;

namespace shadowpair {
class SortedTable;
} // namespace shadowpair

namespace shadowpair::pages {

/// The paper's table, with its filters and the design intent.
class MvPairings : public Page {
    Q_OBJECT

public:
    explicit MvPairings(Study& study);

private:
    std::optional<MissingInput> missingInput() const override;
    void present(Study::Changes changes) override;
    void resizeEvent(QResizeEvent* event) override;
    std::vector<int> filteredMvs() const;
    QWidget* makeIntentButton();
    void describeSpot();
    const Run* runOfSpot() const;
    void reach(const QModelIndex& index);
    void step(int direction);
    void markIdeal(bool ideal);

    QLineEdit* m_search;
    QComboBox* m_filter;
    QCheckBox* m_grouped;
    SortedTable* m_table;
    QLabel* m_spotWords;
    QCheckBox* m_ideal;
    QPushButton* m_previous;
    QPushButton* m_next;
    std::vector<int> m_mvs; ///< for each row; -1 for the heading of a group
    std::vector<std::vector<std::optional<LabelSpot>>> m_spots;
    std::optional<LabelSpot> m_spot;
    bool m_spotIsNew = false;
};

} // namespace shadowpair::pages
