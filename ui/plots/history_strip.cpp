#include "ui/plots/history_strip.h"

#include "core/analysis/highlights.h"
#include "core/analysis/incidents.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/study/edits.h"

#include <fmt/format.h>

#include <QMouseEvent>

namespace shadowpair {
namespace {

constexpr int handleWidth = 7;

} // namespace

HistoryStrip::HistoryStrip(Study& study) : TimeView(study, "historyStrip", "The whole history") {
    setMouseTracking(true);
    setMargin(handleWidth);
}

void HistoryStrip::refresh(Study::Changes changes) {
    setFixedHeight(theme::line() * 7 / 2);
    if (const Review* review = results().review();
        review != nullptr && changes.testAnyFlags(Study::Content | Study::Answers)) {
        std::vector<std::vector<std::string>> intent;
        for (const Mv& mv : document().model().mvs)
            intent.push_back(mv.ideal);
        if (m_scoredRun.lock() != review->actual || intent != m_scoredIntent) {
            m_oddMvs = oddMvsOfOutcomes(*review->actual, document().model());
            m_scoredRun = review->actual;
            m_scoredIntent = std::move(intent);
            discardPicture();
        }
    }
    if (changes.testAnyFlags(Study::Answers | Study::Incidents))
        discardPicture();
    update();
}

QRect HistoryStrip::dataBox() const {
    return rect().adjusted(handleWidth, 1, -handleWidth, -theme::line() - 2);
}

void HistoryStrip::paintData(const Canvas& canvas) {
    QPainter& painter = canvas.painter;
    const TimeScale& scale = canvas.scale;
    const Run& run = *results().review()->actual;
    const QRect box = scale.box();
    const int band = std::max(4, box.height() / 7);
    const int most = std::max(1, std::ranges::max(m_oddMvs));
    // The most frequent label need not be the healthy one, least of all in an incident's excerpt, so it earns no
    // yellow.
    const QColor odd = hasIntent(document().model()) ? theme::caution() : theme::tint(theme::category(0), 0.8);
    const auto bar = [&](int x, double mvs, const QColor& colour) {
        const int tall = qCeil((box.height() - 2 * band - 1) * mvs / most);
        painter.fillRect(x, box.bottom() + 1 - band - tall, 1, tall, colour);
    };
    auto next = run.analysis.runs.begin();
    for (int column = 0; column < count(scale.columns()); ++column) {
        const Period period = scale.columns()[column];
        const int x = box.left() + column;
        int worst = 0;
        double sum = 0;
        bool skipped = period.length() == 0;
        forEachIn(period, next, run.analysis.runs.end(), [&](const Analysis::Run& part, int intervals) {
            worst = std::max(worst, m_oddMvs[part.outcome]);
            sum += m_oddMvs[part.outcome] * intervals;
            skipped |= !run.analysis.outcomes[part.outcome].analysed();
        });
        painter.fillRect(x, box.top(), 1, box.height(), theme::tint(theme::text(), skipped ? 0.22 : 0.04));
        bar(x, worst, theme::tint(odd, 0.4));
        bar(x, sum / std::max(1, period.length()), odd);
    }
    paintDoubt(canvas, run.episodes.doubtful, box.adjusted(0, band, 0, -band));
    canvas.fill(scale.spansOf(run.episodes.relaxed, canvas.band(box.top(), band)), theme::alarm());
    const QRect foot = canvas.band(box.bottom() + 1 - band, band);
    if (const IncidentLog* log = results().incidents())
        for (const Incident& incident : log->incidents)
            if (!incident.isApart())
                painter.fillRect(scale.spanOf(incident.period, foot), theme::tint(theme::accent(), 0.45));
    for (const Event& edit : results().review()->edits)
        painter.fillRect(static_cast<int>(scale.xOf(edit.interval)), foot.top(), 2, band, theme::accent());
    paintTimeAxis(canvas, box.bottom() + 1);
}

void HistoryStrip::paintOver(const Canvas& canvas) {
    TimeView::paintOver(canvas);
    QPainter& painter = canvas.painter;
    const TimeScale& scale = canvas.scale;
    const QRect box = scale.box();
    const auto extent = [&](Period period) {
        return QRectF(QPointF(scale.xOf(period.first), box.top()), QPointF(scale.xOf(period.end), box.bottom()));
    };
    if (const auto pinned = timeCursor().pinnedPeriod()) {
        painter.setPen(QPen(theme::text(), 1, Qt::DashLine));
        painter.drawRect(extent(*pinned));
        painter.drawText(extent(*pinned).adjusted(4, 4, 0, 0), Qt::TextDontClip, "A");
    }
    const QRectF chosen = extent(timeCursor().period());
    painter.setPen(theme::accent());
    painter.drawRect(chosen);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setBrush(hasFocus() ? theme::accent() : theme::tint(theme::accent(), 0.5));
    for (const double left : {chosen.left() - handleWidth + 0.5, chosen.right() + 0.5})
        painter.drawRoundedRect(
            QRectF(left, chosen.top() + chosen.height() / 5, handleWidth - 1, chosen.height() * 3 / 5), 2, 2);
    painter.setPen(theme::paper());
    painter.setBrush(theme::whatIf());
    for (const Bookmark& bookmark : document().content().bookmarks)
        if (const auto interval = intervalOf(bookmark, results()))
            painter.drawPolygon(QPolygonF{{-6, 0}, {6, 0}, {0, 11}}.translated(scale.xOf(*interval), box.top()));
}

QString HistoryStrip::tipAt(QPoint, int interval) const {
    const Analysis& analysis = results().review()->actual->analysis;
    const int outcome = analysis.runsIn({interval, interval + 1}).front().outcome;
    const std::string off = counted(m_oddMvs[outcome], "MV") +
                            (hasIntent(document().model()) ? " off the design intent"
                                                           : " off the label that is most frequent in this history");
    return qt(fmt::format(
        "{}: {}{}\nBars count those MVs. Red: a give-up. Blue: incidents and edits. Grey: not analysed.{}\n"
        "Click for the cursor. Drag a handle, or drag with Shift, for a period.",
        results().history()->timeWords(interval), analysis.outcomes[outcome].analysed() ? off : "not analysed",
        analysis.outcomes[outcome].doubt ? ", doubtful" : "",
        results().review()->actual->whole.doubtful > 0 ? " Hatched: doubtful." : ""));
}

std::optional<int> HistoryStrip::anchorOfHandleAt(QPoint point) const {
    if (results().review() == nullptr)
        return {};
    const TimeScale whole = scale();
    const Period period = timeCursor().period();
    const double beforeStart = whole.xOf(period.first) - point.x();
    const double pastEnd = point.x() - whole.xOf(period.end);
    if (beforeStart >= 0 && beforeStart <= handleWidth)
        return period.end - 1;
    return pastEnd >= 0 && pastEnd <= handleWidth ? std::optional(period.first) : std::nullopt;
}

void HistoryStrip::mousePressEvent(QMouseEvent* event) {
    if (const auto anchor = anchorOfHandleAt(event->pos()); anchor && event->button() == Qt::LeftButton)
        anchorPeriodAt(*anchor);
    else
        TimeView::mousePressEvent(event);
}

void HistoryStrip::mouseMoveEvent(QMouseEvent* event) {
    if (event->buttons() == Qt::NoButton)
        setCursor(anchorOfHandleAt(event->pos()) ? Qt::SizeHorCursor : Qt::ArrowCursor);
    TimeView::mouseMoveEvent(event);
}

} // namespace shadowpair
