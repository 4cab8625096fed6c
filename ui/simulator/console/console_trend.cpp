#include "ui/simulator/console/console_trend.h"

#include "core/present/common/naming.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

namespace shadowpair::console {

ConsoleTrend::ConsoleTrend(Study& study, const QString& name) : TimeView(study, name, "Trend") {}

void ConsoleTrend::setVariable(VariableRef variable) {
    if (std::exchange(m_variable, variable) != variable)
        discardPicture();
}

void ConsoleTrend::refresh(Study::Changes changes) {
    constexpr Time longestView = 12 * oneHour;
    setMargin(theme::line() * 7 / 2);
    if (const History* history = results().history()) {
        // The view moves a third at a time, so that it holds still under a click.
        const int third = static_cast<int>(std::max<Time>(longestView / history->step / 3, 10));
        const int end = std::min(history->size(), (timeCursor().interval() / third + 1) * third);
        setView(Period{std::max(0, end - 3 * third), end});
    }
    TimeView::refresh(changes);
}

void ConsoleTrend::paintEvent(QPaintEvent* event) {
    TimeView::paintEvent(event);
    if (document().data().tags)
        return;
    QPainter painter(this);
    painter.setPen(theme::mutedText());
    painter.drawText(rect(), Qt::AlignCenter | Qt::TextWordWrap, "The trend starts with the shift.");
}

QRect ConsoleTrend::dataBox() const {
    return TimeView::dataBox().adjusted(0, 2, -4, -theme::line() - 4);
}

void ConsoleTrend::paintData(const Canvas& canvas) {
    if (!hasVariable())
        return;
    const Controller& model = document().shownModel();
    Trend trend = trendOf(*results().history(), model, m_variable, canvas.scale.columns(), {});
    // An operator watches the measurement, and three keys would leave no space for the name.
    if (std::ranges::count(trend.curves, Field::Measurement, &TrendCurve::field) > 0) {
        std::erase_if(trend.curves, [](const TrendCurve& curve) { return curve.field == Field::Prediction; });
        std::ranges::find(trend.curves, Field::Measurement, &TrendCurve::field)->field = Field::Value;
    }
    const Variable& variable = model.variable(m_variable);
    paintTrend(canvas, trend, {variable.name, {}, variable.unit}, dataBox());
    // Where the name and the keys don't both fit, the name matters more.
    const QString title = qt(variable.name + (variable.unit.empty() ? "" : ", " + variable.unit));
    if (canvas.widthOf(title + "targetvalue") + 4 * canvas.line() > dataBox().width()) {
        const QRect strip = canvas.band(dataBox().top(), canvas.line());
        canvas.fill({strip}, canvas.palette.paper);
        canvas.write(strip, Qt::AlignLeft,
                     canvas.painter.fontMetrics().elidedText(title, Qt::ElideRight, strip.width()),
                     canvas.palette.text);
    }
    paintTimeAxis(canvas, canvas.scale.box().bottom() + 1);
}

void ConsoleTrend::paintOver(const Canvas& canvas) {
    if (timeCursor().interval() + 1 < canvas.scale.history().size())
        paintCursor(canvas, dataBox().adjusted(0, theme::line(), 0, 0));
}

QString ConsoleTrend::tipAt(QPoint, int interval) const {
    return hasVariable() ? qt(describedName(document().model().variable(m_variable)) + "\n" +
                              results().history()->timeWords(interval))
                         : QString();
}

} // namespace shadowpair::console
