#pragma once

#include "core/pairing/ordering.h"
#include "ui/pages/matrix_views.h"
#include "ui/pages/page.h"

class QButtonGroup;

namespace shadowpair {

namespace pages {
class MatrixGrid;
}

/// The method's matrices at the cursor, four together or step by step, with the arithmetic of a chosen cell.
class MatricesPage : public Page {
    Q_OBJECT

public:
    explicit MatricesPage(Study& study);

    /// Shows one step, or with none the four main matrices.
    void showStep(std::optional<MatrixKind> step);
    /// Keeps back the later steps and every hint of the pairs, for as long as a question about them is open.
    void withholdAfter(std::optional<MatrixKind> last);

private:
    struct Choice {
        MatrixKind kind;
        MatrixCell cell;
        std::pair<int, int> variables;
    };

    QBoxLayout* makeStepButtons();
    QBoxLayout* makeZoomButtons();
    void stepBy(int steps);
    std::optional<MissingInput> missingInput() const override { return missingMatrices(); }
    void present(Study::Changes changes) override;
    void presentStep();
    void fillHeatmaps();
    std::optional<HeatmapFocus> focusOfSelection() const;
    /// Returns where a shown cell lies in model order.
    MatrixCell inModelOrder(MatrixKind kind, MatrixCell cell) const;
    void choose(MatrixKind kind, MatrixCell cell);
    void showFormula();

    std::optional<MatrixKind> m_step;
    std::optional<MatrixKind> m_lastStep;
    pages::MatrixGrid* m_grid;
    QButtonGroup* m_steps; ///< A button's id is its step counted from 1, or 0 for all four.
    QComboBox* m_ordering = comboBox("matrixOrder", "Order of rows and columns", {"In blocks", "Model order"});
    QComboBox* m_scaling =
        comboBox("scaling", "Scaling of Π", {"Scaling: least", "Scaling: largest", "Scaling: sum", "Scaling: price"});
    QLabel* m_action = named(captionLabel({}, LabelStyle::Title), "stepAction");
    QLabel* m_equation = named(captionLabel({}, LabelStyle::Title), "stepFormula");
    QPushButton* m_back = button("previousStep", "‹ Back", [this] { stepBy(-1); });
    QPushButton* m_next = button("nextStep", "Next ›", [this] { stepBy(1); });
    QWidget* m_heading;
    QLabel* m_formula = named(plainLabel(), "formula");
    PairOrder m_order;
    std::vector<ScalingShift> m_shifts;
    std::optional<Choice> m_choice;
};

} // namespace shadowpair
