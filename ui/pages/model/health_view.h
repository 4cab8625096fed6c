#pragma once

#include "core/analysis/health.h"
#include "ui/pages/page.h"

namespace shadowpair {
class SortedTable;
} // namespace shadowpair

namespace shadowpair::pages {

/// Nearly collinear gains, and variables that do nothing.
class HealthView : public Page {
    Q_OBJECT

public:
    explicit HealthView(Study& study);

private:
    std::optional<MissingInput> missingInput() const override { return missingVariables(); }
    void present(Study::Changes changes) override;
    void showHealth(const Health& health, const Controller& controller, bool overHistory);

    QLabel* m_blockWords;
    SortedTable* m_blocks;
    SortedTable* m_findings;
    Job m_job;
};

} // namespace shadowpair::pages
