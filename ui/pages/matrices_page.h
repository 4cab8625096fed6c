#pragma once

#include "ui/pages/matrix_views.h"
#include "ui/pages/page.h"

#include <array>

class QCheckBox;
class QComboBox;

namespace shadowpair {

class Heatmap;

class MatricesPage : public Page {
    Q_OBJECT

public:
    explicit MatricesPage(Study& study);

private:
    std::optional<Lack> lack() const override { return lackOfMatrices(); }
    void present(Study::Changes changes) override;
    QWidget* makePanel(MatrixKind kind);
    void linkHeatmaps();
    void choose(MatrixKind kind, MatrixCell cell);
    void showFormula();

    struct Choice {
        MatrixKind kind;
        MatrixCell cell;
        std::pair<int, int> variables;
    };

    std::array<Heatmap*, matrixKindCount> m_heatmaps{};
    std::array<QWidget*, matrixKindCount> m_panels{};
    QComboBox* m_shown;
    QCheckBox* m_byColumn;
    QLabel* m_formula;
    std::optional<Choice> m_choice;
};

} // namespace shadowpair
