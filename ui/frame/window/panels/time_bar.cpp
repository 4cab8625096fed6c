#include "ui/frame/window/panels.h"

#include "core/analysis/highlights.h"
#include "core/analysis/incidents.h"
#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"
#include "ui/plots/time_view.h"
#include "ui/study/edits.h"
#include "ui/study/time_edit.h"

#include <QMouseEvent>
#include <QToolButton>
#include <fmt/format.h>

#include <array>

namespace shadowpair::frame {
namespace {

constexpr int handleWidth = 7;

/// The whole history at a glance, with the cursor, the chosen period and its handles, edits and bookmarks.
/// A bar's height is how many MVs are off their intent, or, if none has one, off their most frequent label.
class HistoryStrip : public TimeView {
public:
    explicit HistoryStrip(Study& study) : TimeView(study, "historyStrip", "The whole history") {
        setMouseTracking(true);
        setMargin(handleWidth);
    }

protected:
    void refresh(Study::Changes changes) override {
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

    QRect dataBox() const override { return rect().adjusted(handleWidth, 1, -handleWidth, -theme::line() - 2); }

    void paintData(const Canvas& canvas) override {
        QPainter& painter = canvas.painter;
        const TimeScale& scale = canvas.scale;
        const Run& run = *results().review()->actual;
        const QRect box = scale.box();
        const int band = std::max(4, box.height() / 7);
        const int most = std::max(1, std::ranges::max(m_oddMvs));
        const QColor odd =
            laneKeyOf(hasIntent(document().model()) ? LaneShade::OffIntent : LaneShade::Unusual, canvas.palette).colour;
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

    void paintOver(const Canvas& canvas) override {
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

    QString tipAt(QPoint, int interval) const override {
        const Analysis& analysis = results().review()->actual->analysis;
        const int outcome = analysis.runsIn({interval, interval + 1}).front().outcome;
        const std::string off =
            counted(m_oddMvs[outcome], "MV") + (hasIntent(document().model())
                                                    ? " off the design intent"
                                                    : " off the constraint that is most frequent in this history");
        return qt(fmt::format(
            "{}: {}{}\nBars count those MVs. Red: a give-up. Blue: incidents and edits. Grey: not analysed.{}\n"
            "Click for the cursor. Drag a handle, or drag with Shift, for a period.",
            results().history()->timeWords(interval), analysis.outcomes[outcome].analysed() ? off : "not analysed",
            analysis.outcomes[outcome].doubt ? ", doubtful" : "",
            results().review()->actual->whole.doubtful > 0 ? " Hatched: doubtful." : ""));
    }

    void mousePressEvent(QMouseEvent* event) override {
        if (const auto anchor = anchorOfHandleAt(event->pos()); anchor && event->button() == Qt::LeftButton)
            anchorPeriodAt(*anchor);
        else
            TimeView::mousePressEvent(event);
    }

    void mouseMoveEvent(QMouseEvent* event) override {
        if (event->buttons() == Qt::NoButton)
            setCursor(anchorOfHandleAt(event->pos()) ? Qt::SizeHorCursor : Qt::ArrowCursor);
        TimeView::mouseMoveEvent(event);
    }

private:
    /// If one of the period's handles is at this point, returns the interval at the period's other end.
    std::optional<int> anchorOfHandleAt(QPoint point) const {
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

    std::vector<int> m_oddMvs; ///< the height of the bar for each outcome
    std::weak_ptr<const Run> m_scoredRun;
    std::vector<std::vector<std::string>> m_scoredIntent;
};

QWidget* stepper(const QString& name, const QString& symbol, const QString& tip, const std::function<void()>& step) {
    auto* made = named(new QToolButton, name, tip);
    made->setText(symbol);
    made->setToolTip(tip);
    made->setAutoRepeat(true);
    made->setFocusPolicy(Qt::NoFocus); // the arrow keys do the same
    QObject::connect(made, &QToolButton::clicked, made, step);
    return made;
}

/// A period that ends where the history does.
struct PeriodPreset {
    const char* title;
    Time length; ///< 0 for the whole history

    Period periodIn(const History& history) const {
        const Time start = history.time(history.size() - 1) + history.step - length;
        if (length == 0 || start <= history.time(0))
            return history.whole();
        return {std::min(history.intervalAt(start - 1) + 1, history.size() - 1), history.size()};
    }
};

constexpr auto periodPresets = std::to_array<PeriodPreset>({{"Whole history", 0},
                                                            {"Last shift", 12 * oneHour},
                                                            {"Last day", oneDay},
                                                            {"Last week", 7 * oneDay},
                                                            {"Last month", 30 * oneDay}});

/// The history strip, with the controls of the cursor and the period.
class TimeBar : public StudyView {
public:
    explicit TimeBar(Study& study) : StudyView(study) {
        auto* strip = new HistoryStrip(study);
        connect(m_time, &TimeEdit::entered, this, [this, strip](int interval) {
            timeCursor().moveTo(interval);
            strip->setFocus();
        });
        QBoxLayout* steps =
            across({stepper("previousEvent", "◀◀", "Previous event (Ctrl+←)", [this] { timeCursor().stepToEvent(-1); }),
                    stepper("previousInterval", "◀", "Previous interval (←)", [this] { timeCursor().moveBy(-1); }),
                    m_time, stepper("nextInterval", "▶", "Next interval (→)", [this] { timeCursor().moveBy(1); }),
                    stepper("nextEvent", "▶▶", "Next event (Ctrl+→)", [this] { timeCursor().stepToEvent(1); })});
        for (const PeriodPreset& preset : periodPresets)
            m_presets->addItem(preset.title);
        m_presets->setPlaceholderText("Chosen period");
        m_presets->setToolTip("These end where the history does. A shift is 12 hours, and a month is 30 days.");
        connect(m_presets, &QComboBox::activated, this, &TimeBar::choosePreset);
        connect(m_from, &TimeEdit::entered, &study.timeCursor(), &TimeCursor::startPeriodAt);
        connect(m_to, &TimeEdit::entered, &study.timeCursor(), &TimeCursor::endPeriodAt);
        QBoxLayout* controls = down({across({spaced(steps, 2), {m_period, 1}}),
                                     spaced(across({m_presets, m_from, captionLabel("to"), m_to}), 4)});
        m_period->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
        setLayout(padded(across({spaced(controls, 3), {strip, 1}}), 5));
    }

private:
    void choosePreset(int choice) {
        if (results().history() == nullptr)
            return;
        timeCursor().setPeriod(periodPresets[choice].periodIn(*results().history()));
        if (const Period period = timeCursor().period(); !period.contains(timeCursor().interval()))
            timeCursor().moveTo(period.end - 1);
    }

    void refresh(Study::Changes) override {
        const History* history = results().history();
        if (history == nullptr)
            return;
        m_time->showInterval(timeCursor().interval());
        const Period period = timeCursor().period();
        m_from->showInterval(period.first);
        m_to->showInterval(period.end - 1);
        m_period->setText("Period: " + qt(durationWords(history->time(period.end - 1) + history->step -
                                                        history->time(period.first))));
        // In a short history several presets are the same period, and the chosen one stays.
        const auto isShown = [&](const PeriodPreset& preset) { return preset.periodIn(*history) == period; };
        if (m_presets->currentIndex() < 0 || !isShown(periodPresets[m_presets->currentIndex()])) {
            const auto match = std::ranges::find_if(periodPresets, isShown) - periodPresets.begin();
            m_presets->setCurrentIndex(match < count(periodPresets) ? static_cast<int>(match) : -1);
        }
    }

    TimeEdit* m_time = new TimeEdit(study(), "cursorTime", "Time of the cursor");
    QLabel* m_period = narrowable(named(captionLabel({}, LabelStyle::Muted), "period"));
    QComboBox* m_presets = comboBox("periodPresets", "Period");
    TimeEdit* m_from = new TimeEdit(study(), "periodFrom", "Start of the period");
    TimeEdit* m_to = new TimeEdit(study(), "periodTo", "End of the period");
};

} // namespace

QWidget* makeTimeBar(Study& study) {
    return new TimeBar(study);
}

} // namespace shadowpair::frame
