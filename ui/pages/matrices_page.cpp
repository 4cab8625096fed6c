#include "ui/pages.h"

#include "core/pairing/ordering.h"
#include "core/pairing/scaling.h"
#include "ui/pages/matrix_views.h"
#include "ui/plots/heatmap.h"
#include "ui/study/edits.h"

#include <QPainter>
#include <QScrollBar>

#include <array>

namespace shadowpair {
namespace {

/// The four main matrices, two by two with one set of names and cells of one size; or any one of the six alone.
class MatrixGrid : public QWidget {
public:
    MatrixGrid() {
        for (int i = 0; i < matrixKindCount; ++i) {
            const MatrixTitle title = titleOf(static_cast<MatrixKind>(i));
            m_titles[i] = widgetOf(across({setTypeset(captionLabel({}, LabelStyle::Strong), title.symbol),
                                           {captionLabel(title.words, LabelStyle::Muted), 1}}));
            m_titles[i]->setToolTip("<p>" + typeset(title.meaning) + "</p>");
            m_titles[i]->setParent(this);
            m_heatmaps[i] = new Heatmap(title.name, title.words);
            m_heatmaps[i]->setParent(this);
            m_heatmaps[i]->fitWhole({});
        }
        // All but the partitioned gains have the same rows and columns.
        const auto alike = std::span(m_heatmaps).first(static_cast<std::size_t>(MatrixKind::Partitioned));
        for (Heatmap* from : alike)
            for (Heatmap* to : alike)
                if (from != to)
                    link(from, to);
        showOnly({});
    }

    Heatmap& heatmap(MatrixKind kind) const { return *m_heatmaps[static_cast<std::size_t>(kind)]; }
    const std::vector<MatrixKind>& shown() const { return m_shown; }

    /// Shows one matrix alone, or the four main ones if `kind` is empty.
    void showOnly(std::optional<MatrixKind> kind) {
        using enum MatrixKind;
        m_shown = kind ? std::vector{*kind} : std::vector{Inverse, Contributions, Normalised, Penalty};
        for (int i = 0; i < matrixKindCount; ++i) {
            const bool visible = std::ranges::count(m_shown, static_cast<MatrixKind>(i)) > 0;
            m_titles[i]->setVisible(visible);
            m_heatmaps[i]->setVisible(visible);
            if (!visible)
                m_heatmaps[i]->setData({});
        }
    }

    /// Lays the heatmaps out again, as is needed after their data has changed.
    void arrange() {
        const int abreast = m_shown.size() > 1 ? 2 : 1;
        const int title = theme::line() * 5 / 4;
        const QMargins names = heatmap(m_shown.front()).nameMargins(size() - QSize(0, abreast * title), abreast);
        const QSize each = (size().shrunkBy(names) - QSize(0, abreast * title)) / abreast;
        for (int place = 0; place < count(m_shown); ++place) {
            const bool leftmost = place % abreast == 0;
            const bool topmost = place < abreast;
            const QMargins own(leftmost ? names.left() : 0, topmost ? names.top() : 0, 0, topmost ? names.bottom() : 0);
            const QPoint corner(leftmost ? 0 : names.left() + each.width(),
                                topmost ? 0 : title + names.top() + each.height() + names.bottom());
            m_titles[static_cast<std::size_t>(m_shown[place])]->setGeometry(corner.x() + own.left() + 2, corner.y(),
                                                                            each.width() - 2, title);
            heatmap(m_shown[place]).setGeometry({corner + QPoint(0, title), each.grownBy(own)});
            heatmap(m_shown[place]).fitWhole(own);
        }
    }

protected:
    void resizeEvent(QResizeEvent*) override { arrange(); }

    void paintEvent(QPaintEvent*) override { QPainter(this).fillRect(rect(), theme::paper()); }

private:
    void link(Heatmap* from, Heatmap* to) {
        connect(from, &Heatmap::hovered, to, &Heatmap::setLit);
        connect(from, &Heatmap::zoomed, to, &Heatmap::setZoom);
        connect(from, &Heatmap::zoomed, this, &MatrixGrid::arrange, Qt::UniqueConnection);
        for (const auto bar : {&Heatmap::horizontalScrollBar, &Heatmap::verticalScrollBar})
            connect((from->*bar)(), &QScrollBar::actionTriggered, to,
                    [=] { (to->*bar)()->setValue((from->*bar)()->sliderPosition()); });
    }

    std::array<Heatmap*, matrixKindCount> m_heatmaps{};
    std::array<QWidget*, matrixKindCount> m_titles{};
    std::vector<MatrixKind> m_shown;
};

/// The method's matrices at the cursor, with the arithmetic of a chosen cell.
class MatricesPage : public Page {
public:
    explicit MatricesPage(Study& study) : Page(study) {
        for (int i = 0; i < matrixKindCount; ++i) {
            const auto kind = static_cast<MatrixKind>(i);
            const MatrixTitle title = titleOf(kind);
            // A list can't set a subscript.
            m_shown->addItem(title.symbol.size() == 1 ? title.symbol + ": " + title.words
                                                      : title.words.left(1).toUpper() + title.words.mid(1));
            connect(&m_grid->heatmap(kind), &Heatmap::chosen, this,
                    [this, kind](MatrixCell cell) { choose(kind, cell); });
            connect(&m_grid->heatmap(kind), &Heatmap::doubleClicked, this,
                    [this, i] { m_shown->setCurrentIndex(m_shown->currentIndex() == 0 ? i + 1 : 0); });
        }
        for (int i = 0; i < count(allNormalisations); ++i)
            m_scaling->setItemData(i, "Each column is divided by " + qt(normalisationWords(allNormalisations[i])) + ".",
                                   Qt::ToolTipRole);
        m_ordering->setToolTip(
            "In blocks, the pairs lie on the diagonal, and those that act on each other form squares.");
        m_scaling->setToolTip("Another scaling tests how firm the pairs are. It applies on every page.");
        m_formula->setAlignment(Qt::AlignTop);
        for (const QComboBox* box : {m_shown, m_ordering})
            connect(box, &QComboBox::currentIndexChanged, this, [this] { invalidate(); });
        connect(m_scaling, &QComboBox::activated, this, [this, gesture = newGesture()](int choice) {
            document().edit(
                "change of scaling",
                [choice](StudyContent& content) { content.controller.normalisation = allNormalisations[choice]; },
                gesture);
        });
        const auto zoomButton = [this](const QString& name, const QString& caption, const QString& label,
                                       double factor) {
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

private:
    std::optional<MissingInput> missingInput() const override { return missingMatrices(); }

    void present(Study::Changes changes) override {
        if (changes.testAnyFlags(Study::Content | Study::Cursor))
            fillHeatmaps();
        else if (!changes.testFlag(Study::Selection))
            return;
        const std::optional<HeatmapFocus> focus = focusOfSelection();
        for (const MatrixKind kind : m_grid->shown())
            m_grid->heatmap(kind).concentrateOn(kind == MatrixKind::Partitioned ? std::nullopt : focus);
        showFormula();
    }

    void fillHeatmaps() {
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
            HeatmapData cells = heatmapOf(kind, now);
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

    std::optional<HeatmapFocus> focusOfSelection() const {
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

    /// Returns where a shown cell lies in model order.
    MatrixCell inModelOrder(MatrixKind kind, MatrixCell cell) const {
        return kind == MatrixKind::Partitioned ? cell
                                               : MatrixCell{m_order.rows[cell.row], m_order.columns[cell.column]};
    }

    void choose(MatrixKind kind, MatrixCell cell) {
        m_choice = {kind, cell, variablesAt(kind, timeCursor().snapshot(), inModelOrder(kind, cell))};
        timeCursor().select(VariableRef{Kind::Mv, m_choice->variables.first});
        showFormula();
    }

    void showFormula() {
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
        setTypeset(
            m_formula,
            assignmentWords(now) + " " + scalingWords(m_shifts, now.controller, 1) + "\n" +
                (m_choice ? formulaOf(m_choice->kind, now, inModelOrder(m_choice->kind, m_choice->cell)) : hint));
        m_formula->setToolTip(m_shifts.size() > 1 ? plainTip(scalingWords(m_shifts, now.controller, 20)) : QString());
    }

    struct Choice {
        MatrixKind kind;
        MatrixCell cell;
        std::pair<int, int> variables;
    };

    MatrixGrid* m_grid = new MatrixGrid;
    QComboBox* m_shown = comboBox("shownMatrix", "Matrices shown", {"All four"});
    QComboBox* m_ordering = comboBox("matrixOrder", "Order of rows and columns", {"In blocks", "Model order"});
    QComboBox* m_scaling =
        comboBox("scaling", "Scaling of Π", {"Π by least (the paper's)", "Π by largest", "Π by sum", "Π by price"});
    QLabel* m_formula = named(plainLabel(), "formula");
    PairOrder m_order;
    std::vector<ScalingShift> m_shifts;
    std::optional<Choice> m_choice;
};

} // namespace

Page* makeMatricesPage(Study& study) {
    return new MatricesPage(study);
}

} // namespace shadowpair
