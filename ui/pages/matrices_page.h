#pragma once

#include "core/pairing/ordering.h"
#include "core/pairing/scaling.h"
#include "ui/pages/matrix_views.h"
#include "ui/pages/page.h"

class QComboBox;

namespace shadowpair {

namespace pages {
class MatrixGrid;
}

struct HeatmapFocus;

class MatricesPage : public Page {
    Q_OBJECT

public:
    explicit MatricesPage(Study& study);

private:
    std::optional<MissingInput> missingInput() const override { return missingMatrices(); }
    void present(Study::Changes changes) override;
    void fillHeatmaps();
    std::optional<HeatmapFocus> focusOfSelection() const;
    /// From a cell as it is shown to the same in model order.
    MatrixCell inModelOrder(MatrixKind kind, MatrixCell cell) const;
    void choose(MatrixKind kind, MatrixCell cell);
    void showFormula();

    struct Choice {
        MatrixKind kind;
        MatrixCell cell;
        std::pair<int, int> variables;
    };

    pages::MatrixGrid* m_grid;
    QComboBox* m_shown;
    QComboBox* m_ordering;
    QComboBox* m_scaling;
    QLabel* m_formula;
    PairOrder m_order;
    std::vector<ScalingShift> m_shifts;
    std::optional<Choice> m_choice;
};

} // namespace shadowpair
