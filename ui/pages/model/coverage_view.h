#pragma once

#include "ui/pages/page.h"

class QPlainTextEdit;

namespace shadowpair {
class SortedTable;
} // namespace shadowpair

namespace shadowpair::pages {

/// What became of the period's intervals: those not analysed and why, and how replay and record agree.
class CoverageView : public Page {
    Q_OBJECT

public:
    explicit CoverageView(Study& study);

private:
    std::optional<MissingInput> missingInput() const override { return missingReview(); }
    void present(Study::Changes changes) override;
    void describeAgreement();
    const Obstacle* chosenObstacle() const;
    void stepToDisagreement(int direction);
    void stepToObstacle();

    QLabel* m_counts;
    QLabel* m_agreement;
    QWidget* m_steppers;
    SortedTable* m_obstacles;
    QPushButton* m_takeOut;
    QPlainTextEdit* m_warnings;
};

} // namespace shadowpair::pages
