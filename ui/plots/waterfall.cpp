#include "ui/plots/waterfall.h"

#include "core/present/common/words.h"
#include "core/present/drawing/trend.h"
#include "ui/common/layouts.h"
#include "ui/common/table_view.h"
#include "ui/common/theme.h"
#include "ui/plots/export_plot.h"

#include <QAction>
#include <QPainter>

namespace shadowpair {

Waterfall::Waterfall() {
    named(this, "waterfall", "Causes of the change");
    setFocusPolicy(Qt::StrongFocus);
    connect(addAction("Copy &numbers"), &QAction::triggered, this, [this] {
        TextTable table{{m_before.words.toStdString(), exactNumber(m_before.amount)}};
        for (const Step& step : m_steps)
            table.push_back({step.words.toStdString(), exactNumber(step.amount)});
        table.push_back({m_after.words.toStdString(), exactNumber(m_after.amount)});
        copyToClipboard(table);
    });
    offerExport(*this);
}

void Waterfall::setSteps(Step before, std::vector<Step> steps, Step after) {
    m_before = std::move(before);
    m_steps = std::move(steps);
    m_after = std::move(after);
    update();
}

std::vector<Waterfall::Step> Waterfall::shownSteps() const {
    const int mostSteps = std::clamp(height() * 2 / (theme::line() * 3) - 3, 2, 12);
    std::vector<Step> shown = m_steps;
    if (count(shown) <= mostSteps)
        return shown;
    Step rest{QString("%1 smaller causes").arg(count(shown) - mostSteps + 1)};
    for (; count(shown) >= mostSteps; shown.pop_back())
        rest.amount += shown.back().amount;
    shown.push_back(rest);
    return shown;
}

int Waterfall::rowPitch() const {
    return std::min(theme::line() * 5 / 2, (height() - 8 - theme::line() * 3 / 2) / (count(shownSteps()) + 2));
}

Figure Waterfall::figure() {
    Figure drawn = widgetFigure(*this);
    drawn.size.setHeight(rowPitch() * (count(shownSteps()) + 2) + 8 + theme::line() * 3 / 2);
    return drawn;
}

void Waterfall::paintEvent(QPaintEvent*) {
    QPainter painter(this);
    painter.fillRect(rect(), theme::paper());

    if (m_before.words.isEmpty())
        return;
    const std::vector<Step> steps = shownSteps();
    const QFontMetrics metrics = fontMetrics();
    int widest = std::max(metrics.horizontalAdvance(m_before.words), metrics.horizontalAdvance(m_after.words));
    std::vector<double> levels{0};
    for (const Step& step : steps) {
        levels.push_back(levels.back() + step.amount);
        widest = std::max(widest, metrics.horizontalAdvance(step.words));
    }
    const int line = theme::line();
    const int pitch = rowPitch();
    const int left = std::min(widest, width() * 3 / 5) + 2 * line;
    const int span = width() - left - metrics.horizontalAdvance("▼ 0.000000") - line;
    const auto [least, greatest] = std::ranges::minmax(levels);
    const auto xOf = [&, from = least, size = greatest - least](double level) {
        return left + (size > 0 ? (level - from) / size : 0.5) * span;
    };
    int top = 4;
    const int foot = top + pitch * (count(steps) + 2);
    for (const Tick& tick : greatest > least
                                ? ticksOver({m_before.amount + least, m_before.amount + greatest}, span / (5 * line))
                                : std::vector<Tick>()) {
        const double x = xOf(tick.value - m_before.amount);
        painter.setPen(theme::tint(theme::text(), 0.1));
        painter.drawLine(QLineF(x, top, x, foot + 4));
        painter.setPen(theme::mutedText());
        painter.drawText(QRectF(x, foot + 4, 0, line), Qt::AlignHCenter | Qt::TextDontClip, qt(tick.text));
    }
    const auto paintRow = [&](const Step& step, double from, double to, const QColor& colour, const QString& figure) {
        const QRectF bar(std::min(xOf(from), xOf(to)) - 1, top + pitch * 0.16, std::abs(xOf(to) - xOf(from)) + 2,
                         pitch * 0.68);
        painter.setPen(theme::mutedText());
        if (&step != &m_after)
            painter.drawLine(QLineF(xOf(to), bar.bottom(), xOf(to), bar.top() + pitch));
        painter.fillRect(bar, QBrush(colour, step.uncertain ? Qt::Dense4Pattern : Qt::SolidPattern));
        painter.setPen(theme::text());
        painter.drawText(QRect(0, top, left - line, pitch), Qt::AlignRight | Qt::AlignVCenter | Qt::TextSingleLine,
                         metrics.elidedText(step.words, Qt::ElideMiddle, left - 2 * line + 2));
        painter.drawText(QRectF(bar.right() + 6, top, width(), pitch), Qt::AlignVCenter, figure);
        top += pitch;
    };
    paintRow(m_before, 0, 0, theme::text(), qt(formatNumber(m_before.amount, 5)));
    for (int i = 0; i < count(steps); ++i)
        paintRow(steps[i], levels[i], levels[i + 1],
                 steps[i].uncertain ? theme::mutedText() : theme::diverging(steps[i].amount < 0 ? -0.8 : 0.8),
                 qt(moveWords(steps[i].amount, {})));
    paintRow(m_after, levels.back(), levels.back(), theme::text(), qt(formatNumber(m_after.amount, 5)));
}

} // namespace shadowpair
