#include "ui/pages/matrices_page.h"

#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/pages/matrices/matrix_grid.h"
#include "ui/pages/matrices/matrix_words.h"
#include "ui/plots/heatmap.h"
#include "ui/study/edits.h"

#include <QComboBox>
#include <QLabel>
#include <QPushButton>

namespace shadowpair {

using namespace pages;

MatricesPage::MatricesPage(Study& study)
    : Page(study),
      m_grid(new MatrixGrid),
      m_shown(comboBox("shownMatrix", "Matrices shown", {"All four"})),
      m_ordering(comboBox("matrixOrder", "Order of rows and columns", {"In blocks", "Model order"})),
      m_scaling(
          comboBox("scaling", "Scaling of Π", {"Π by least (the paper's)", "Π by largest", "Π by sum", "Π by price"})),
      m_formula(plainLabel()) {
    for (int i = 0; i < matrixKindCount; ++i) {
        const auto kind = static_cast<MatrixKind>(i);
        const MatrixTitle title = titleOf(kind);
        // A list can't set a subscript.
        m_shown->addItem(title.symbol.size() == 1 ? title.symbol + ": " + title.words
                                                  : title.words.left(1).toUpper() + title.words.mid(1));
        connect(&m_grid->heatmap(kind), &Heatmap::chosen, this, [this, kind](MatrixCell cell) { choose(kind, cell); });
        connect(&m_grid->heatmap(kind), &Heatmap::doubleClicked, this,
                [this, i] { m_shown->setCurrentIndex(m_shown->currentIndex() == 0 ? i + 1 : 0); });
    }
    for (int i = 0; i < count(allNormalisations); ++i)
        m_scaling->setItemData(i, "Each column is divided by " + qt(normalisationWords(allNormalisations[i])) + ".",
                               Qt::ToolTipRole);
    m_ordering->setToolTip("In blocks, the pairs lie on the diagonal, and those that act on each other form squares.");
    m_scaling->setToolTip("Another scaling tests how firm the pairs are. It applies on every page.");
    m_formula->setObjectName("formula");
    m_formula->setAlignment(Qt::AlignTop);
    for (const QComboBox* box : {m_shown, m_ordering})
        connect(box, &QComboBox::currentIndexChanged, this, [this] { invalidate(); });
    connect(m_scaling, &QComboBox::activated, this, [&study, gesture = newGesture()](int choice) {
        study.document().edit(
            "change of scaling",
            [choice](StudyContent& content) { content.controller.normalisation = allNormalisations[choice]; }, gesture);
    });
    const auto zoomButton = [this](const QString& name, const QString& caption, const QString& label, double factor) {
        QPushButton* zoomer = button(name, caption, [this, factor] {
            const double zoom = factor == 0 ? 1 : m_grid->heatmap(m_grid->shown().front()).zoom() * factor;
            for (const MatrixKind kind : m_grid->shown())
                m_grid->heatmap(kind).setZoom(zoom);
        });
        zoomer->setToolTip(label);
        zoomer->setMaximumWidth(3 * theme::line());
        return named(zoomer, name, label);
    };
    setBody(down({across({m_shown,
                          m_ordering,
                          m_scaling,
                          {},
                          zoomButton("zoomOut", "−", "Zoom out", 1 / 1.5),
                          zoomButton("zoomIn", "+", "Zoom in", 1.5),
                          zoomButton("zoomFit", "Fit", "Show all", 0)}),
                  {m_grid, 1},
                  m_formula}));
}

void MatricesPage::present(Study::Changes changes) {
    if (changes.testAnyFlags(Study::Content | Study::Cursor))
        fillHeatmaps();
    else if (!changes.testFlag(Study::Selection))
        return;
    const std::optional<HeatmapFocus> focus = focusOfSelection();
    for (const MatrixKind kind : m_grid->shown())
        m_grid->heatmap(kind).concentrateOn(kind == MatrixKind::Partitioned ? std::nullopt : focus);
    showFormula();
}

void MatricesPage::fillHeatmaps() {
    const Snapshot& now = timeCursor().shownSnapshot();
    const Pairing& pairing = now.explanation.pairing;
    m_scaling->setCurrentIndex(static_cast<int>(document().model().normalisation));
    m_order = m_ordering->currentIndex() == 0
                  ? blockOrder(pairing)
                  : PairOrder{firstIndices(count(pairing.cvs)), firstIndices(count(pairing.mvs))};
    m_shifts = shiftsWithScaling(pairing);
    const int enlarged = m_shown->currentIndex() - 1;
    m_grid->showOnly(enlarged < 0 ? std::nullopt : std::optional(static_cast<MatrixKind>(enlarged)));
    for (const MatrixKind kind : m_grid->shown()) {
        HeatmapData cells = heatmapOf(kind, now, Shading::ByColumn);
        for (const ScalingShift& shift : kind == MatrixKind::Penalty ? m_shifts : std::vector<ScalingShift>())
            for (const int mv : shift.mvs)
                if (mv != now.explanation.pairOfCv(shift.cv)->mv)
                    cells.dashed.push_back({placeIn(pairing.mvs, mv), placeIn(pairing.cvs, shift.cv)});
        if (kind != MatrixKind::Partitioned) {
            cells = reordered(std::move(cells), m_order.rows, m_order.columns);
            cells.blockEnds = m_order.blockEnds;
        }
        m_grid->heatmap(kind).setData(std::move(cells));
    }
    // The formula keeps one height, so that the cells don't move from under the mouse.
    m_formula->setFixedHeight(theme::line() * 17 / 4);
    m_grid->arrange();
}

std::optional<HeatmapFocus> MatricesPage::focusOfSelection() const {
    const Explanation& now = timeCursor().snapshot().explanation;
    const auto mv = timeCursor().selected(Kind::Mv);
    const auto cv = timeCursor().selected(Kind::Cv);
    const Pair* own = mv ? now.pairOfMv(*mv) : (cv ? now.pairOfCv(*cv) : nullptr);
    if (own == nullptr)
        return {};
    // Its rivals are the MVs that its CV would rather have, or would take next.
    HeatmapFocus focus;
    const auto add = [&](const Pair& pair) {
        focus.rows.push_back(placeIn(m_order.rows, placeIn(now.pairing.mvs, pair.mv)));
        focus.columns.push_back(placeIn(m_order.columns, placeIn(now.pairing.cvs, pair.cv)));
    };
    add(*own);
    focus.own = {focus.rows.front(), focus.columns.front()};
    const int column = placeIn(now.pairing.cvs, own->cv);
    const auto penaltyOf = [&](const Pair& pair) {
        return now.pairing.penalty(placeIn(now.pairing.mvs, pair.mv), column);
    };
    std::vector<Pair> rivals = now.pairs;
    std::erase_if(rivals,
                  [&](const Pair& pair) { return pair.mv != own->runnerUpMv && penaltyOf(pair) >= own->penalty; });
    std::ranges::sort(rivals, {},
                      [&](const Pair& pair) { return std::pair(pair.mv != own->runnerUpMv, penaltyOf(pair)); });
    constexpr int mostRivals = 5;
    std::ranges::for_each(std::span(rivals).first(std::min(mostRivals, count(rivals))), add);
    return focus;
}

MatrixCell MatricesPage::inModelOrder(MatrixKind kind, MatrixCell cell) const {
    return kind == MatrixKind::Partitioned ? cell : MatrixCell{m_order.rows[cell.row], m_order.columns[cell.column]};
}

void MatricesPage::choose(MatrixKind kind, MatrixCell cell) {
    m_choice = {kind, cell, variablesAt(kind, timeCursor().snapshot(), inModelOrder(kind, cell))};
    timeCursor().select(VariableRef{Kind::Mv, m_choice->variables.first});
    showFormula();
}

void MatricesPage::showFormula() {
    const Snapshot& now = timeCursor().shownSnapshot();
    if (m_choice) {
        const auto& [kind, cell, variables] = *m_choice;
        const Matrix& values = m_grid->heatmap(kind).matrix().values;
        if (cell.row >= values.rows() || cell.column >= values.columns() ||
            variablesAt(kind, now, inModelOrder(kind, cell)) != variables ||
            timeCursor().selected(Kind::Mv) != variables.first)
            m_choice.reset();
    }
    for (const MatrixKind kind : m_grid->shown())
        m_grid->heatmap(kind).setChosen(m_choice ? std::optional(m_choice->cell) : std::nullopt);
    const QString hint =
        m_grid->shown().size() > 1
            ? "Outlined: the pairs. Corner mark: a column's least. No colour: zero. Grey: ∞. Click a cell "
              "for its arithmetic, or double-click to enlarge."
            : titleOf(m_grid->shown().front()).meaning;
    setTypeset(m_formula,
               assignmentWords(now) + " " + scalingWords(m_shifts, now.controller, 1) + "\n" +
                   (m_choice ? formulaOf(m_choice->kind, now, inModelOrder(m_choice->kind, m_choice->cell)) : hint));
    m_formula->setToolTip(m_shifts.size() > 1 ? plainTip(scalingWords(m_shifts, now.controller, 20)) : QString());
}

} // namespace shadowpair
