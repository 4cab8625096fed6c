#include "ui/pages/matrices/matrix_grid.h"

#include "ui/common/layouts.h"
#include "ui/common/theme.h"
#include "ui/plots/export_plot.h"

#include <QAction>
#include <QPainter>
#include <QScrollBar>

namespace shadowpair::pages {

MatrixGrid::MatrixGrid() : m_exportsOfAll(exportActions(*this, "all four matrices", [this] { return figureOfAll(); })) {
    setAccessibleName("Matrices");
    for (int i = 0; i < matrixKindCount; ++i) {
        const MatrixTitle title = titleOf(static_cast<MatrixKind>(i));
        m_titles[i] = widgetOf(across({setTypeset(captionLabel({}, LabelStyle::Strong), title.symbol),
                                       {captionLabel(title.words, LabelStyle::Muted), 1}}));
        m_titles[i]->setToolTip("<p>" + typeset(title.meaning) + "</p>");
        m_titles[i]->setParent(this);
        m_heatmaps[i] = new Heatmap(title.name, title.words);
        m_heatmaps[i]->setTitle(title.symbol + ": " + title.words);
        m_heatmaps[i]->addActions(m_exportsOfAll);
        m_heatmaps[i]->setParent(this);
        m_heatmaps[i]->fitWhole({});
    }
    // From the inverse on, all have the same rows and columns.
    const auto alike = std::span(m_heatmaps).subspan(static_cast<std::size_t>(MatrixKind::Inverse));
    for (Heatmap* from : alike)
        for (Heatmap* to : alike)
            if (from != to)
                link(from, to);
    for (const Heatmap* zoomable : m_heatmaps)
        connect(zoomable, &Heatmap::zoomed, this, &MatrixGrid::arrange);
    showOnly({});
}

Figure MatrixGrid::figureOfAll() const {
    std::vector<Figure> parts;
    for (const MatrixKind kind : m_shown)
        parts.push_back(heatmap(kind).figure());
    Figure all = twoAbreast("From the gains to the pairing", std::move(parts));
    all.legendHtml = "Outlined: the pairs. Corner mark: a column's least. No colour: zero. Grey: ∞.";
    return all;
}

void MatrixGrid::link(Heatmap* from, Heatmap* to) {
    connect(from, &Heatmap::hovered, to, &Heatmap::setLit);
    connect(from, &Heatmap::zoomed, to, &Heatmap::setZoom);
    for (const auto bar : {&Heatmap::horizontalScrollBar, &Heatmap::verticalScrollBar})
        connect((from->*bar)(), &QScrollBar::actionTriggered, this,
                [=] { (to->*bar)()->setValue((from->*bar)()->sliderPosition()); });
}

void MatrixGrid::showOnly(std::optional<MatrixKind> kind) {
    using enum MatrixKind;
    m_shown = kind ? std::vector{*kind} : std::vector{Inverse, Contributions, Normalised, Penalty};
    for (QAction* action : m_exportsOfAll)
        action->setVisible(!kind);
    for (int i = 0; i < matrixKindCount; ++i) {
        const bool visible = std::ranges::count(m_shown, static_cast<MatrixKind>(i)) > 0;
        m_titles[i]->setVisible(visible && !kind);
        m_heatmaps[i]->setVisible(visible);
        if (!visible)
            m_heatmaps[i]->setData({});
    }
}

void MatrixGrid::arrange() {
    if (m_shown.size() == 1)
        arrangeOne();
    else
        arrangeFour();
}

/// A small matrix stands in the middle.
void MatrixGrid::arrangeOne() {
    Heatmap& only = heatmap(m_shown.front());
    const QMargins names = only.nameMargins(size(), 1);
    QRect box({}, only.zoom() > 1 ? size() : only.largestSize().grownBy(names).boundedTo(size()));
    box.moveCenter(rect().center());
    only.setGeometry(box);
    only.fitWhole(names);
}

void MatrixGrid::arrangeFour() {
    const int title = theme::line() * 5 / 4;
    const QMargins names = heatmap(m_shown.front()).nameMargins(size() - QSize(0, 2 * title), 2);
    const QSize each = (size().shrunkBy(names) - QSize(0, 2 * title)) / 2;
    for (int place = 0; place < count(m_shown); ++place) {
        const bool leftmost = place % 2 == 0;
        const bool topmost = place < 2;
        const QMargins own(leftmost ? names.left() : 0, topmost ? names.top() : 0, 0, topmost ? names.bottom() : 0);
        const QPoint corner(leftmost ? 0 : names.left() + each.width(),
                            topmost ? 0 : title + names.top() + each.height() + names.bottom());
        m_titles[static_cast<std::size_t>(m_shown[place])]->setGeometry(corner.x() + own.left() + 2, corner.y(),
                                                                        each.width() - 2, title);
        heatmap(m_shown[place]).setGeometry({corner + QPoint(0, title), each.grownBy(own)});
        heatmap(m_shown[place]).fitWhole(own);
    }
}

void MatrixGrid::paintEvent(QPaintEvent*) {
    QPainter(this).fillRect(rect(), theme::paper());
}

} // namespace shadowpair::pages
