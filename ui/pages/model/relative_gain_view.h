#pragma once

#include "ui/pages/page.h"

namespace shadowpair {
class Heatmap;
class SortedTable;
} // namespace shadowpair

namespace shadowpair::pages {

/// The relative gain array of the active set at the cursor, beside our pairing.
class RelativeGainView : public Page {
    Q_OBJECT

public:
    explicit RelativeGainView(Study& study);

private:
    std::optional<MissingInput> missingInput() const override { return missingMatrices(); }
    void present(Study::Changes changes) override;

    Heatmap* m_heatmap;
    SortedTable* m_pairs;
    QLabel* m_words;
};

} // namespace shadowpair::pages
