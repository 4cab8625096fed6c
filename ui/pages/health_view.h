#pragma once

#include "core/analysis/health.h"
#include "ui/pages/page.h"

namespace shadowpair {

class Heatmap;
class SortedTable;

/// Nearly collinear gains, and variables that do nothing.
class HealthView : public Page {
    Q_OBJECT

public:
    explicit HealthView(Study& study);

private:
    std::optional<Lack> lack() const override { return lackOfVariables(); }
    void present(Study::Changes changes) override;
    void showHealth(const Health& health, const Controller& controller, bool overHistory);

    QLabel* m_blockWords;
    SortedTable* m_blocks;
    SortedTable* m_findings;
    Job m_job;
};

/// The relative gain array of the active set at the cursor, beside our pairing.
class RelativeGainView : public Page {
    Q_OBJECT

public:
    explicit RelativeGainView(Study& study);

private:
    std::optional<Lack> lack() const override { return lackOfMatrices(); }
    void present(Study::Changes changes) override;

    Heatmap* m_heatmap;
    SortedTable* m_pairs;
    QLabel* m_words;
};

} // namespace shadowpair
