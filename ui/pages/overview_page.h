#pragma once

#include "ui/pages/page.h"

class QSplitter;

namespace shadowpair {

namespace pages {
class IncidentDetails;
}

class CellTable;
class TableView;

/// What went wrong in a history, and what it cost.
class OverviewPage : public Page {
    Q_OBJECT

public:
    explicit OverviewPage(Study& study);

private:
    std::optional<MissingInput> missingInput() const override { return missingReview(); }
    void present(Study::Changes changes) override;
    void presentList();
    void presentChoice();
    void choose(int row);

    QLabel* m_plotTitle;
    QSplitter* m_splitter;
    CellTable* m_cells;
    TableView* m_list;
    QLabel* m_remark;
    QPushButton* m_searchAgain;
    pages::IncidentDetails* m_details;
    std::vector<std::optional<int>> m_rows; ///< the incident in each row; none for a heading
    /// The chosen incident goes by its input and onset, which outlast a new search.
    std::optional<std::pair<std::string, Time>> m_chosen;
    Period m_periodOfChosen;
};

} // namespace shadowpair
