#include "ui/plots/trends.h"

#include "core/history/target_samples.h"
#include "core/history/trend.h"
#include "core/present/naming.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

#include <fmt/format.h>

#include <QPainter>

namespace shadowpair {
namespace {

bool isEngineering(Role role) {
    return role == Role::EngineeringLow || role == Role::EngineeringHigh;
}

/// Each kind has dashes of its own, so that colour is not all that tells them apart.
bool isBetweenDashes(Role role, int x) {
    if (role == Role::ExternalTarget)
        return x % 4 > 1;
    return isEngineering(role) ? x % 18 > 13 : x % 8 > 4;
}

QColor curveColour(const TrendCurve& curve) {
    if (curve.role == Role::ExternalTarget)
        return theme::good();
    if (isEngineering(curve.role))
        return theme::category(3);
    if (curve.isLimit())
        return theme::alarm();
    return curve.role == Role::Target ? theme::accent()
                                      : theme::tint(theme::text(), curve.role == Role::Measurement ? 0.3 : 0.55);
}

/// One variable's trend in its box: a title, and below it the plot with its ticks to the left.
class TrendPainter {
public:
    TrendPainter(QPainter& painter, const Trend& trend, const QRect& box)
        : m_painter(painter), m_trend(trend), m_box(box), m_plot(box.adjusted(0, theme::line(), 0, -1)) {}

    void paint(const Variable& variable) {
        m_painter.fillRect(m_plot, theme::tint(theme::text(), 0.04));
        paintTitle(variable);
        if (m_trend.scale.empty())
            return;
        paintTicks();
        for (const TrendCurve& curve : m_trend.curves)
            paintCurve(curve);
        for (const TrendCurve& curve : m_trend.curves)
            if (curve.isLimit())
                labelLevels(curve);
    }

private:
    int widthOf(const QString& text) const { return m_painter.fontMetrics().horizontalAdvance(text); }

    int yOf(double value) const {
        const auto [least, greatest] = m_trend.scale;
        return qRound(m_plot.bottom() -
                      std::clamp((value - least) / (greatest - least), -1.0, 2.0) * (m_plot.height() - 1));
    }

    /// The legend keeps its room at the right, and the unit its own, so a long description is what gives way.
    void paintTitle(const Variable& variable) {
        QRect room(m_box.left(), m_box.top(), m_box.width(), theme::line());
        const auto addKey = [&](const QString& text, const QColor& colour) {
            m_painter.setPen(colour);
            m_painter.drawText(room, Qt::AlignRight | Qt::TextSingleLine, text);
            room.setRight(room.right() - widthOf(text) - theme::line());
        };
        for (const TrendCurve& curve : m_trend.curves)
            if (!curve.isLimit())
                addKey("— " + qt(roleKey(curve.role)),
                       curve.role == Role::Target ? theme::accent() : theme::mutedText());
        if (m_trend.curves.empty())
            addKey("The history has no column for it.", theme::mutedText());
        const QString unit = variable.unit.empty() ? QString() : ", " + qt(variable.unit);
        m_painter.setPen(theme::text());
        m_painter.drawText(room, Qt::TextSingleLine,
                           m_painter.fontMetrics().elidedText(qt(describedName(variable)), Qt::ElideMiddle,
                                                              room.width() - widthOf(unit)) +
                               unit);
    }

    void paintTicks() {
        const int line = theme::line();
        int free = m_box.bottom() + line; // the lowest that the next text may reach
        for (const Tick& tick : ticksOver(m_trend.scale, std::clamp(m_plot.height() / line, 2, 7))) {
            const int y = yOf(tick.value);
            m_painter.fillRect(m_plot.left(), y, m_plot.width(), 1, theme::tint(theme::text(), 0.12));
            m_painter.fillRect(m_plot.left() - 4, y, 4, 1, theme::mutedText());
            if (y + line / 3 > free)
                continue;
            m_painter.setPen(theme::mutedText());
            m_painter.drawText(QRect(0, y - line / 2, m_plot.left() - 7, line), Qt::AlignRight | Qt::AlignVCenter,
                               qt(tick.text));
            free = y - line / 3;
        }
    }

    void paintCurve(const TrendCurve& curve) {
        const QColor colour = curveColour(curve);
        // A target often rests on its limit, which must still show on both sides of it.
        const int spread = curve.isLimit() ? 1 : 0;
        for (int x = 0; x < count(curve.columns); ++x) {
            const Extent& column = curve.columns[x];
            if (column.empty() || (curve.isLimit() && isBetweenDashes(curve.role, x) &&
                                   column.least == column.greatest && curve.columns[x - 1].least == column.least))
                continue;
            // Each column reaches to the one before, so that a step is a line.
            const Extent& before = x > 0 && !curve.columns[x - 1].empty() ? curve.columns[x - 1] : column;
            const int top = yOf(std::max(column.greatest, before.least)) - spread;
            const int bottom = yOf(std::min(column.least, before.greatest));
            m_painter.fillRect(QRect(m_plot.left() + x, top, 1, bottom - top + 1) & m_plot, colour);
        }
    }

    /// Each stretch that is long enough gets its figure, on the side of the line where the signals should not be.
    void labelLevels(const TrendCurve& curve) {
        const int height = theme::line() - 2;
        const bool below = curve.role == Role::Low || curve.role == Role::EngineeringLow;
        QColor veil = theme::paper();
        veil.setAlpha(215);
        for (const Level& level : curve.levels()) {
            const QString text = qt(curve.levelWords(level.value, m_trend.scale));
            const int top = std::clamp(yOf(level.value) + (below ? 2 : -height - 1), m_plot.top(),
                                       std::max(m_plot.top(), m_plot.bottom() - height + 1));
            QRect box(m_plot.left() + level.first + 2, top, widthOf(text) + 6, height);
            while (m_labelled.intersects(box))
                box.translate(height, 0);
            if (box.right() > m_plot.left() + level.end)
                continue;
            m_labelled += box;
            m_painter.fillRect(box, veil);
            m_painter.setPen(curveColour(curve));
            m_painter.drawText(box, Qt::AlignCenter | Qt::TextDontClip, text);
        }
    }

    QPainter& m_painter;
    const Trend& m_trend;
    QRect m_box;
    QRect m_plot;
    QRegion m_labelled;
};

/// The selected variable, then the CV that it holds or the MV that holds it: now, or else most often.
std::vector<VariableRef> trendedVariables(const Study& study) {
    const VariableRef chosen = study.selection().value_or(VariableRef{});
    const Explanation& now = study.shownSnapshot().explanation;
    if (chosen.kind == Kind::Cv)
        if (const Pair* pair = now.pairOfCv(chosen.index))
            return {chosen, {Kind::Mv, pair->mv}};
    if (chosen.kind != Kind::Mv)
        return {chosen};
    if (const Pair* pair = now.pairOfMv(chosen.index))
        return {chosen, {Kind::Cv, pair->cv}};
    for (const LabelCount& entry : study.review()->actual->whole.mvs[chosen.index])
        if (entry.label.paired())
            return {chosen, entry.label.variable()};
    return {chosen};
}

} // namespace

Trends::Trends(Study& study) : TimeView(study, "trends", "Trends") {}

void Trends::refresh(Study::Changes changes) {
    setMinimumHeight(theme::line() * 10);
    if (margin() == 0)
        setMargin(theme::line() * 4); // for the ticks
    if (changes.testFlag(Study::Answers)) {
        m_replaying.cancel();
        m_sampled.clear();
    }
    const auto variables = study().review() != nullptr ? trendedVariables(study()) : std::vector<VariableRef>();
    if (std::exchange(m_variables, variables) != variables)
        discardPicture();
    TimeView::refresh(changes);
}

QRect Trends::dataBox() const {
    return TimeView::dataBox().adjusted(0, 0, 0, -theme::line() - 4);
}

QRect Trends::boxOfTrend(int index) const {
    const QRect all = dataBox();
    const int each = all.height() / count(m_variables);
    return {all.left(), all.top() + index * each + 2, all.width(), each - 3};
}

void Trends::paintOver(QPainter& painter, const TimeScale& scale) {
    QRegion belowTitles;
    for (int i = 0; i < count(m_variables); ++i)
        belowTitles += boxOfTrend(i).adjusted(0, theme::line(), 0, 0);
    painter.save();
    painter.setClipRegion(belowTitles);
    // A veil over the rest would hide the levels before and after, and their figures, so the period is tinted.
    if (const Period chosen = overlap(study().period(), scale.view()); chosen != scale.view() && chosen.length() > 0) {
        QColor tint = theme::caution();
        tint.setAlpha(36);
        const double left = scale.xOf(chosen.first);
        const double right = std::min<double>(scale.xOf(chosen.end), scale.box().right() + 1);
        painter.fillRect(QRectF(left, scale.box().top(), right - left, scale.box().height()), tint);
    }
    scale.paintChoice(painter, scale.view(), study().cursor());
    painter.restore();
}

void Trends::paintData(QPainter& painter, const TimeScale& scale) {
    replayTargets(scale);
    const QRect all = scale.box();
    for (int i = 0; i < count(m_variables); ++i)
        paintVariable(painter, scale, m_variables[i], boxOfTrend(i));
    scale.paintAxis(painter, QRect(all.left(), all.bottom() + 1, all.width(), theme::line() + 3));
}

void Trends::replayTargets(const TimeScale& scale) {
    const std::vector<int> intervals = firstIntervals(scale.buckets());
    if (std::exchange(m_sampled, intervals) == intervals)
        return;
    m_targets = {};
    if (const auto run = study().review()->actual; run->scenario.source == Source::Replay)
        m_replaying.start(
            [run, intervals](Progress& progress) { return replayedTargets(run->scenario, intervals, progress); },
            [this](Matrix targets) {
                m_targets = std::move(targets);
                discardPicture();
            });
}

void Trends::paintVariable(QPainter& painter, const TimeScale& scale, VariableRef variable, const QRect& box) const {
    const Trend trend = trendOf(*study().history(), study().shownModel(), variable, scale.buckets(), m_targets);
    TrendPainter(painter, trend, box).paint(study().shownModel().variable(variable));
}

QString Trends::tipAt(QPoint, int interval) const {
    const History& history = *study().history();
    std::string words = history.timeWords(interval);
    for (const VariableRef variable : m_variables)
        for (const Role role : trendedRoles())
            if (const Channel* channel = history.find({role, variable})) {
                const double sample = channel->samples[interval];
                words += fmt::format("\n{}: {}", signalName(channel->signal, study().shownModel()),
                                     std::isnan(sample)
                                         ? history.texts->textOf(sample)
                                         : (std::isinf(sample)
                                                ? "none"
                                                : withUnit(sample, study().shownModel().variable(variable).unit, 6)));
            }
    return qt(words);
}

} // namespace shadowpair
