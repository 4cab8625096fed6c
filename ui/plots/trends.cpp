#include "ui/plots/trends.h"

#include "core/history/target_samples.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

#include <QMouseEvent>
#include <fmt/format.h>

namespace shadowpair {
namespace {

/// Returns the selected variable, then the CV that it holds or the MV that holds it: now, or else most often.
std::vector<VariableRef> trendedVariables(const StudyResults& results, const TimeCursor& cursor) {
    const VariableRef chosen = cursor.selection().value_or(VariableRef{});
    const Explanation& now = cursor.shownSnapshot().explanation;
    if (chosen.kind == Kind::Cv)
        if (const Pair* pair = now.pairOfCv(chosen.index))
            return {chosen, {Kind::Mv, pair->mv}};
    if (chosen.kind != Kind::Mv)
        return {chosen};
    if (const Pair* pair = now.pairOfMv(chosen.index))
        return {chosen, {Kind::Cv, pair->cv}};
    for (const LabelCount& entry : results.review()->actual->whole.mvs[chosen.index])
        if (entry.label.paired())
            return {chosen, entry.label.variable()};
    return {chosen};
}

} // namespace

Trends::Trends(Study& study) : TimeView(study, "trends", "Trends") {}

void Trends::showLimit(const Signal& limit, std::optional<double> onFile) {
    m_limit = limit;
    m_onFile = onFile;
    discardPicture();
    invalidate(Study::Selection);
}

void Trends::refresh(Study::Changes changes) {
    if (margin() == 0)
        setMargin(theme::line() * 4); // The margin holds the figures of the ticks.
    if (changes.testFlag(Study::Answers) || (results().whatIfRun() == nullptr && !m_whatIfTargets.empty())) {
        m_replaying.cancel();
        m_sampled.clear();
    }
    std::vector<VariableRef> variables;
    const std::vector<VariableRef> pinned = m_showsPinned ? timeCursor().pinnedTrends() : std::vector<VariableRef>();
    if (results().review() != nullptr && !m_limit) {
        variables = pinned;
        std::ranges::copy_if(trendedVariables(results(), timeCursor()), std::back_inserter(variables),
                             [&](VariableRef variable) { return std::ranges::count(pinned, variable) == 0; });
    } else if (results().review() != nullptr &&
               m_limit->variable.index < document().model().size(m_limit->variable.kind)) {
        variables = {m_limit->variable};
    }
    setMinimumHeight(theme::line() * (2 + 4 * std::max(2, count(variables))));
    const bool repinned = std::exchange(m_pins, count(pinned)) != count(pinned);
    if (std::exchange(m_variables, variables) != variables || repinned)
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

void Trends::paintOver(const Canvas& canvas) {
    // A veil over the rest would hide the levels before and after, and their figures, so the period is tinted.
    const Period chosen = overlap(timeCursor().period(), canvas.scale.view());
    for (int i = 0; i < count(m_variables); ++i) {
        if (chosen != canvas.scale.view())
            highlightInTrend(canvas, chosen, boxOfTrend(i));
        paintCursor(canvas, boxOfTrend(i).adjusted(0, theme::line(), 0, 0));
    }
}

void Trends::paintData(const Canvas& canvas) {
    replayTargets(canvas.scale);
    const Controller& model = document().shownModel();
    SettingChanges changes = document().content().whatIf().amendments;
    std::ranges::copy(document().content().whatIf().changes, std::back_inserter(changes));
    const std::vector<TimedChange> supposed = placeInHistory(changes, *results().history(), document().model());
    for (int i = 0; i < count(m_variables); ++i) {
        Trend trend = trendOf(*results().history(), model, m_variables[i], canvas.scale.columns(), m_targets);
        addWhatIfTarget(trend, model, m_variables[i], m_whatIfTargets);
        if (!supposed.empty())
            addWhatIfLimits(trend, m_variables[i], supposed, canvas.scale.columns());
        if (i < m_pins)
            canvas.write({0, boxOfTrend(i).top(), margin() - 7, canvas.line()}, Qt::AlignRight, "pinned",
                         canvas.palette.accent);
        if (m_limit && m_onFile)
            addValueOnFile(trend, m_limit->field, *m_onFile);
        paintTrend(canvas, trend, model.variable(m_variables[i]), boxOfTrend(i));
    }
    paintTimeAxis(canvas, canvas.scale.box().bottom() + 1);
}

void Trends::replayTargets(const TimeScale& scale) {
    const std::vector<int> intervals = firstIntervals(scale.columns());
    if (std::exchange(m_sampled, intervals) == intervals)
        return;
    m_targets = m_whatIfTargets = {};
    const auto actual = results().review()->actual;
    const auto replayed = actual->scenario.source == Source::Replay ? actual : nullptr;
    const auto supposed = results().whatIf() != nullptr ? results().whatIf()->with : nullptr;
    if (!replayed && !supposed)
        return;
    m_replaying.start(
        [replayed, supposed, intervals](Progress& progress) {
            const auto targetsIn = [&](const std::shared_ptr<const Run>& run) {
                return run ? replayedTargets(run->scenario, intervals, progress) : Matrix();
            };
            return std::pair(targetsIn(replayed), targetsIn(supposed));
        },
        [this](std::pair<Matrix, Matrix> targets) {
            std::tie(m_targets, m_whatIfTargets) = std::move(targets);
            discardPicture();
        });
}

void Trends::mousePressEvent(QMouseEvent* event) {
    for (int i = 0; i < count(m_variables); ++i)
        if (const int y = event->pos().y() - boxOfTrend(i).top();
            event->button() == Qt::LeftButton && y >= 0 && y < theme::line() && i < m_pins) {
            timeCursor().select(m_variables[i]);
            return;
        }
    TimeView::mousePressEvent(event);
}

QString Trends::tipAt(QPoint, int interval) const {
    const History& history = *results().history();
    std::string words = history.timeWords(interval);
    for (const VariableRef variable : m_variables)
        for (const Field field : trendedFields())
            if (const Channel* channel = history.find({field, variable})) {
                const double sample = channel->samples[interval];
                words += fmt::format(
                    "\n{}: {}", signalName(channel->signal, document().shownModel()),
                    std::isnan(sample)
                        ? history.texts->textOf(sample)
                        : (std::isinf(sample) ? "none"
                                              : withUnit(sample, document().shownModel().variable(variable).unit, 6)));
            }
    return qt(words);
}

} // namespace shadowpair
