#include "ui/plots/time_view.h"

#include "ui/common/layouts.h"
#include "ui/common/theme.h"
#include "ui/plots/export_plot.h"

#include <QMouseEvent>
#include <QPainter>
#include <QToolTip>

namespace shadowpair {

TimeView::TimeView(Study& study, const QString& name, const QString& label) : StudyView(study) {
    named(this, name, label);
    setFocusPolicy(Qt::StrongFocus);
    offerExport(*this);
}

void TimeView::setView(std::optional<Period> view) {
    if (std::exchange(m_view, view) != view)
        discardPicture();
}

void TimeView::setMargin(int margin) {
    if (std::exchange(m_margin, margin) != margin)
        discardPicture();
}

TimeScale TimeView::scale() const {
    const History& history = *results().history();
    const Period view = overlap(m_view.value_or(history.whole()), history.whole());
    return {history, view.length() > 0 ? view : history.whole(), dataBox()};
}

Figure TimeView::figure() {
    Figure drawn = widgetFigure(*this);
    if (results().review() == nullptr)
        return drawn;
    drawn.subtitle = qt(scale().history().periodWords(scale().view()));
    // A view that fills its height borrows a neighbour's time axis on screen, and needs its own here.
    const bool lacksAxis = dataBox().bottom() == rect().bottom();
    drawn.size.rheight() += lacksAxis ? theme::line() + 4 : 0;
    drawn.paint = [this, lacksAxis](QPainter& painter) {
        const TimeScale current = scale();
        const Canvas canvas{painter, theme::palette(), current};
        painter.setFont(font());
        paintData(canvas);
        painter.setFont(font());
        if (lacksAxis)
            paintTimeAxis(canvas, height());
    };
    return drawn;
}

QRect TimeView::dataBox() const {
    return rect().adjusted(m_margin, 0, -4, 0);
}

void TimeView::paintOver(const Canvas& canvas) {
    const QRect& box = canvas.scale.box();
    const auto edge = [&](int interval) {
        return qRound(std::clamp<double>(canvas.scale.xOf(interval), box.left(), box.right() + 1));
    };
    const Period chosen = timeCursor().period();
    canvas.fill({QRect(box.topLeft(), QPoint(edge(chosen.first) - 1, box.bottom())),
                 QRect(QPoint(edge(chosen.end), box.top()), box.bottomRight())},
                translucent(theme::paper(), 165));
    paintCursor(canvas, box);
}

void TimeView::paintCursor(const Canvas& canvas, const QRect& band) const {
    if (!canvas.scale.view().contains(timeCursor().interval()))
        return;
    const History& history = canvas.scale.history();
    const int x =
        std::min(band.right(), qRound(canvas.scale.xOfTime(history.time(timeCursor().interval()) + history.step / 2)));
    canvas.fill({QRect(x - 2, band.top(), 4, band.height())}, translucent(theme::paper(), 165));
    canvas.fill({QRect(x - 1, band.top(), 2, band.height())}, theme::text());
}

void TimeView::discardPicture() {
    m_picture = {};
    update();
}

void TimeView::refresh(Study::Changes changes) {
    if (changes.testAnyFlags(Study::Content | Study::Answers))
        discardPicture();
    update();
}

bool TimeView::event(QEvent* event) {
    if (const auto* help = dynamic_cast<QHelpEvent*>(event);
        help != nullptr && event->type() == QEvent::ToolTip && results().review() != nullptr) {
        QToolTip::showText(help->globalPos(), plainTip(tipAt(help->pos(), scale().intervalAt(help->pos().x()))), this);
        return true;
    }
    if (event->type() == QEvent::Resize)
        discardPicture();
    return StudyView::event(event);
}

void TimeView::paintEvent(QPaintEvent* event) {
    QPainter painter(this);
    painter.fillRect(rect(), theme::paper());
    if (results().review() == nullptr)
        return;
    const TimeScale current = scale();
    if (m_picture.isNull() || m_picture.devicePixelRatio() != devicePixelRatioF() ||
        !m_pictured.contains(event->rect())) {
        // Hundreds of lanes are far taller than the screen, so only those near the view are kept.
        constexpr int reach = 1000;
        m_pictured = rect() & event->rect().adjusted(-width(), -reach, width(), reach);
        m_picture = QPixmap(m_pictured.size() * devicePixelRatioF());
        m_picture.setDevicePixelRatio(devicePixelRatioF());
        m_picture.fill(theme::paper());
        QPainter kept(&m_picture);
        kept.translate(-m_pictured.topLeft());
        kept.setClipRect(m_pictured);
        kept.setFont(font());
        paintData({kept, theme::palette(), current});
    }
    const Canvas canvas{painter, theme::palette(), current};
    painter.drawPixmap(m_pictured.topLeft(), m_picture);
    paintOver(canvas);
}

void TimeView::mousePressEvent(QMouseEvent* event) {
    if (results().review() == nullptr || event->button() != Qt::LeftButton || event->pos().x() < m_margin)
        return;
    const int interval = scale().intervalAt(event->position().x());
    if (event->modifiers().testFlag(Qt::ShiftModifier))
        m_anchor = interval;
    else
        timeCursor().moveTo(interval);
}

void TimeView::mouseMoveEvent(QMouseEvent* event) {
    if (results().review() == nullptr || !event->buttons().testFlag(Qt::LeftButton))
        return;
    const int interval = scale().intervalAt(event->position().x());
    if (m_anchor)
        timeCursor().setPeriod({std::min(*m_anchor, interval), std::max(*m_anchor, interval) + 1});
    else if (event->pos().x() >= m_margin || m_margin < theme::line())
        timeCursor().moveTo(interval);
}

void TimeView::mouseReleaseEvent(QMouseEvent*) {
    m_anchor.reset();
}

void TimeView::wheelEvent(QWheelEvent* event) {
    const double notches = (event->angleDelta().x() + event->angleDelta().y()) / 120.0;
    if (results().review() != nullptr && event->modifiers().testFlag(Qt::ControlModifier))
        emit zoomWanted(std::pow(1.5, notches), scale().intervalAt(event->position().x()));
    else if (event->modifiers().testFlag(Qt::ShiftModifier) || event->angleDelta().x() != 0)
        emit panWanted(-notches / 10);
    else
        event->ignore();
}

} // namespace shadowpair
