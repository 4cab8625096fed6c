#include "ui/pages/matrices_page.h"

#include "ui/pages/matrices/matrix_grid.h"
#include "ui/plots/export_plot.h"
#include "ui/study/edits.h"

#include <QButtonGroup>
#include <QPainter>
#include <QShortcut>

namespace shadowpair {
namespace {

/// One link of the chain from G to X. A push button can't set a subscript, so a label carries the symbol.
class StepButton : public QAbstractButton {
public:
    explicit StepButton(const MatrixTitle& title) {
        named(this, title.name + "Step", title.words);
        QLabel* symbol = setTypeset(captionLabel({}, LabelStyle::Strong), title.symbol);
        symbol->setAlignment(Qt::AlignCenter);
        symbol->setAttribute(Qt::WA_TransparentForMouseEvents);
        setLayout(across({symbol}));
        setToolTip(title.action);
        setCheckable(true);
        setAttribute(Qt::WA_Hover);
        setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);
        layout()->setContentsMargins(3 * point, 2, 3 * point, 2);
    }

protected:
    void paintEvent(QPaintEvent*) override {
        const QRectF box = QRectF(rect()).adjusted(1, 1, -1, -1);
        const double middle = box.center().y();
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(isChecked() ? QPen(theme::accent(), 1.5) : QPen(theme::rule()));
        painter.setBrush(theme::tint(theme::accent(), isChecked() ? 0.26 : (underMouse() && isEnabled() ? 0.1 : 0)));
        painter.drawPolygon(QPolygonF{box.topLeft(),
                                      box.topRight() - QPointF(point, 0),
                                      {box.right(), middle},
                                      box.bottomRight() - QPointF(point, 0),
                                      box.bottomLeft(),
                                      {box.left() + point, middle}});
    }

private:
    static constexpr int point = 5; ///< how far the arrow's tip stands out
};

int numberOfStep(std::optional<MatrixKind> step) {
    return step ? static_cast<int>(*step) + 1 : 0;
}

std::optional<MatrixKind> stepOfNumber(int number) {
    return number > 0 ? std::optional(static_cast<MatrixKind>(number - 1)) : std::nullopt;
}

} // namespace

MatricesPage::MatricesPage(Study& study)
    : Page(study),
      m_grid(new pages::MatrixGrid),
      m_steps(new QButtonGroup(this)),
      m_heading(widgetOf(across({m_action, {narrowable(m_equation), 1}, m_back, m_next}))) {
    for (int i = 0; i < matrixKindCount; ++i) {
        const auto kind = static_cast<MatrixKind>(i);
        connect(&m_grid->heatmap(kind), &Heatmap::chosen, this, [this, kind](MatrixCell cell) { choose(kind, cell); });
        connect(&m_grid->heatmap(kind), &Heatmap::doubleClicked, this,
                [this, kind] { showStep(m_step ? std::nullopt : std::optional(kind)); });
    }
    for (int i = 0; i < count(allNormalisations); ++i)
        m_scaling->setItemData(i, "Each column is divided by " + qt(normalisationWords(allNormalisations[i])) + ".",
                               Qt::ToolTipRole);
    m_ordering->setToolTip("In blocks, the pairs lie on the diagonal, and those that act on each other form squares.");
    m_scaling->setToolTip(
        "The paper scales by the least. Another scaling tests how firm the pairs are, on every page.");
    m_formula->setAlignment(Qt::AlignTop);
    m_equation->setAlignment(Qt::AlignCenter);
    m_equation->setForegroundRole(QPalette::Link);
    connect(m_ordering, &QComboBox::currentIndexChanged, this, [this] { invalidate(); });
    connect(m_scaling, &QComboBox::activated, this, [this, gesture = newGesture()](int choice) {
        document().edit(
            "change of scaling",
            [choice](StudyContent& content) { content.controller.normalisation = allNormalisations[choice]; }, gesture);
    });
    // These are the keys that a presenter's remote control sends.
    connect(new QShortcut(Qt::Key_PageDown, this), &QShortcut::activated, this, [this] { stepBy(1); });
    connect(new QShortcut(Qt::Key_PageUp, this), &QShortcut::activated, this, [this] { stepBy(-1); });
    m_back->setToolTip("The step before (Page Up)");
    m_next->setToolTip("The next step (Page Down)");
    setBody(down({across({makeStepButtons(), {}, m_ordering, m_scaling, makeZoomButtons()}),
                  m_heading,
                  {m_grid, 1},
                  m_formula}));
}

QBoxLayout* MatricesPage::makeStepButtons() {
    QPushButton* all = button("allMatrices", "All four", [] {});
    all->setCheckable(true);
    m_steps->addButton(all, 0);
    QBoxLayout* chain = spaced(across({}), 0);
    for (int i = 0; i < matrixKindCount; ++i) {
        m_steps->addButton(new StepButton(titleOf(static_cast<MatrixKind>(i))), i + 1);
        chain->addWidget(m_steps->button(i + 1));
    }
    connect(m_steps, &QButtonGroup::idToggled, this, [this](int number, bool checked) {
        if (checked)
            showStep(stepOfNumber(number));
    });
    return across({all, captionLabel("Steps", LabelStyle::Muted), chain});
}

QBoxLayout* MatricesPage::makeZoomButtons() {
    const auto zoomButton = [this](const QString& name, const QString& caption, const QString& label, double factor) {
        QPushButton* zoomer = button(name, caption, [this, factor] {
            const double zoom = factor == 0 ? 1 : m_grid->heatmap(m_grid->shown().front()).zoom() * factor;
            for (const MatrixKind kind : m_grid->shown())
                m_grid->heatmap(kind).setZoom(zoom);
        });
        zoomer->setToolTip(label);
        zoomer->setFixedWidth(theme::line() * 9 / 4);
        return named(zoomer, name, label);
    };
    return spaced(across({zoomButton("zoomOut", "−", "Zoom out", 1 / 1.5), zoomButton("zoomIn", "+", "Zoom in", 1.5),
                          zoomButton("zoomFit", "Fit", "Show all", 0)}),
                  2);
}

void MatricesPage::showStep(std::optional<MatrixKind> step) {
    if (m_lastStep)
        step = std::min(step.value_or(*m_lastStep), *m_lastStep);
    if (std::exchange(m_step, step) != step)
        invalidate();
}

void MatricesPage::withholdAfter(std::optional<MatrixKind> last) {
    m_lastStep = last;
    showStep(m_step);
    invalidate();
}

void MatricesPage::stepBy(int steps) {
    const int number = numberOfStep(m_step) + steps;
    if (number >= 1 && number <= matrixKindCount)
        showStep(stepOfNumber(number));
}

void MatricesPage::present(Study::Changes changes) {
    if (changes.testAnyFlags(Study::Content | Study::Cursor)) {
        presentStep();
        fillHeatmaps();
    } else if (!changes.testFlag(Study::Selection)) {
        return;
    }
    const std::optional<HeatmapFocus> focus = m_lastStep ? std::nullopt : focusOfSelection();
    for (const MatrixKind kind : m_grid->shown())
        m_grid->heatmap(kind).concentrateOn(hasMvRows(kind) ? focus : std::nullopt);
    showFormula();
}

void MatricesPage::presentStep() {
    const int number = numberOfStep(m_step);
    const int last = m_lastStep ? numberOfStep(m_lastStep) : matrixKindCount;
    for (int id = 0; id <= matrixKindCount; ++id)
        m_steps->button(id)->setEnabled(id == 0 ? !m_lastStep : id <= last);
    m_steps->button(number)->setChecked(true);
    m_ordering->setVisible(!m_lastStep);
    m_back->setEnabled(number > 1);
    m_next->setEnabled(number < last);
    m_heading->setVisible(m_step.has_value());
    if (m_step) {
        m_action->setText(QString("%1.  %2").arg(number).arg(titleOf(*m_step).action));
        setTypeset(m_equation, titleOf(*m_step).formula);
    }
}

void MatricesPage::fillHeatmaps() {
    const Snapshot& now = timeCursor().shownSnapshot();
    const Pairing& pairing = now.explanation.pairing;
    m_scaling->setCurrentIndex(static_cast<int>(document().model().normalisation));
    m_order = m_ordering->currentIndex() == 0 && !m_lastStep
                  ? blockOrder(pairing)
                  : PairOrder{firstIndices(count(pairing.cvs)), firstIndices(count(pairing.mvs))};
    m_shifts = shiftsWithScaling(pairing);
    m_grid->showOnly(m_step);
    for (const MatrixKind kind : m_grid->shown()) {
        HeatmapData cells = m_step ? heatmapOfStep(kind, now) : heatmapOf(kind, now);
        if (kind == MatrixKind::Penalty && !m_step)
            for (const ScalingShift& shift : m_shifts)
                for (const int mv : shift.mvs)
                    if (mv != now.explanation.pairOfCv(shift.cv)->mv)
                        cells.dashed.push_back({placeIn(pairing.mvs, mv), placeIn(pairing.cvs, shift.cv)});
        if (hasMvRows(kind)) {
            cells = reordered(std::move(cells), m_order.rows, m_order.columns);
            cells.blockEnds = m_order.blockEnds;
        } else if (kind == MatrixKind::ActiveGains) {
            cells = reordered(std::move(cells), m_order.columns, m_order.rows);
        }
        m_grid->heatmap(kind).setData(std::move(cells));
        m_grid->heatmap(kind).setAccessibleDescription(intervalSubtitle(study()));
    }
    // The formula keeps one height, so that the cells don't move from under the mouse.
    m_formula->setFixedHeight(theme::line() * (theme::isPresenting() ? 13 : 17) / 4);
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
    if (kind == MatrixKind::Gains)
        return cell;
    return hasMvRows(kind) ? MatrixCell{m_order.rows[cell.row], m_order.columns[cell.column]}
                           : MatrixCell{m_order.columns[cell.row], m_order.rows[cell.column]};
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
    const QString lead =
        m_step ? titleOf(*m_step).meaning : assignmentWords(now) + " " + scalingWords(m_shifts, now.controller, 1);
    QString detail = m_step ? "Click a cell for its arithmetic."
                            : "Outlined: the pairs. Corner mark: a column's least. No colour: zero. Grey: ∞. Click a "
                              "cell for its arithmetic, or double-click to enlarge.";
    if (m_step == MatrixKind::Assignment)
        detail = assignmentWords(now) + " " + runnerUpWords(now);
    if (m_choice)
        detail = formulaOf(m_choice->kind, now, inModelOrder(m_choice->kind, m_choice->cell));
    setTypeset(m_formula, lead + "\n" + detail);
    m_formula->setToolTip(!m_step && m_shifts.size() > 1 ? plainTip(scalingWords(m_shifts, now.controller, 20))
                                                         : QString());
}

} // namespace shadowpair
