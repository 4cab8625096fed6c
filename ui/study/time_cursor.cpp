#include "ui/study/time_cursor.h"

#include "ui/study/study_document.h"
#include "ui/study/study_results.h"

namespace shadowpair {
namespace {

/// Returns the period with the same times in another history. A whole history maps to the whole of the other.
Period carriedOver(Period period, const History& from, const History& to) {
    if (period == from.whole())
        return to.whole();
    const Period carried{std::max(0, to.intervalAt(from.time(period.first))),
                         to.intervalAt(from.time(period.end - 1)) + 1};
    return carried.length() > 0 ? carried : to.whole();
}

} // namespace

TimeCursor::TimeCursor(const StudyDocument& document, const StudyResults& results)
    : m_document(document), m_results(results) {
    connect(&m_solving, &Job::failed, this, [this](const QString& message) {
        m_stopped = true;
        adoptNone(message.isEmpty() ? "The solve was stopped." : message.toStdString());
        emit solved(true);
    });
}

void TimeCursor::forgetPlace() {
    m_viewed.reset();
    m_answers = {};
}

void TimeCursor::follow() {
    if (m_selection && m_selection->index >= m_document.model().size(m_selection->kind))
        m_selection.reset();
    const bool startsAfresh = !m_viewed;
    followHistory();
    const std::array runs{m_results.review() != nullptr ? m_results.review()->actual : nullptr,
                          m_results.whatIf() != nullptr ? m_results.whatIf()->with : nullptr};
    if (startsAfresh || !runs[0] || (m_comparison && !runs[1]) || runs[0] != m_counted[0].lock() ||
        runs[1] != m_counted[1].lock())
        countPeriods();
    m_counted = {runs[0], runs[1]};
    m_edited = true;
    takeSnapshots();
}

void TimeCursor::followHistory() {
    const History* now = m_results.history();
    if (now == nullptr || now == m_viewed.get())
        return;
    m_interval = m_viewed ? std::max(0, now->intervalAt(m_viewed->time(m_interval))) : now->size() - 1;
    m_period = m_viewed ? carriedOver(m_period, *m_viewed, *now) : now->whole();
    m_pinned = m_viewed && m_pinned ? std::optional(carriedOver(*m_pinned, *m_viewed, *now)) : std::nullopt;
    m_viewed = m_results.scenario().history;
}

TimeCursor::Answers TimeCursor::answersAt(const Scenario& actual, const Case& supposed, int interval, Solver& solver) {
    Answers answers;
    std::optional<Obstacle> refusal;
    try {
        if (!supposed.empty())
            answers.whatIf = compareAt(pairCase(actual, supposed), interval, solver);
    } catch (const InputError& error) {
        refusal = {{}, error.what(), {}};
    }
    answers.actual = answers.whatIf && actual.source == Source::Replay ? answers.whatIf->without
                                                                       : takeSnapshot(actual, interval, solver);
    if (refusal)
        answers.whatIf = {answers.actual, {.controller = answers.actual.controller, .obstacle = refusal}};
    return answers;
}

void TimeCursor::takeSnapshots() {
    const Scenario& actual = m_results.scenario();
    const Case& supposed = m_document.content().whatIf();
    m_stopped = false;
    if (!m_document.isLarge()) {
        m_solving.cancel();
        adopt(answersAt(actual, supposed, m_interval, m_solver));
        return;
    }
    if (!m_answers.actual.answered() || !sameVariables(m_answers.actual.controller, m_document.model()))
        adoptNone("Solving the LP…");
    else if (supposed.empty() && m_answers.whatIf)
        adopt({m_answers.actual});
    m_solving.start(
        [actual, supposed, interval = m_interval, solver = m_backgroundSolver](Progress& progress) {
            progress.begin("Solving");
            return answersAt(actual, supposed, interval, *solver);
        },
        [this](Answers answers) {
            const bool wasAnswered = snapshot().answered();
            adopt(std::move(answers));
            emit solved(std::exchange(m_edited, false) || !wasAnswered);
        });
}

void TimeCursor::solveIfStopped() {
    if (!m_stopped)
        return;
    takeSnapshots();
    emit moved();
}

void TimeCursor::adopt(Answers answers) {
    m_answers = std::move(answers);
    m_shown.reset();
    if (m_document.naming() != Naming::Tags) {
        m_shown = snapshot();
        m_shown->controller = withNaming(m_shown->controller, m_document.naming());
    }
}

/// The interval's settings can be shown without a solve.
void TimeCursor::adoptNone(const std::string& reason) {
    const Scenario& actual = m_results.scenario();
    Snapshot unsolved{.controller = actual.model, .obstacle = Obstacle{{}, reason, {}}};
    if (actual.history) {
        IntervalReader reader(actual);
        reader.seek(m_interval);
        unsolved.controller = reader.controller();
    }
    adopt({std::move(unsolved)});
}

void TimeCursor::countPeriods() {
    m_tally.reset();
    m_comparison.reset();
    if (m_results.review() == nullptr)
        return;
    const auto over = [&](const Run& run, Period part) {
        return part == run.analysis.period ? run.whole : shadowpair::tally(run.analysis, part, m_document.model());
    };
    const Run& actual = *m_results.review()->actual;
    m_tally = over(actual, m_period);
    if (const PeriodComparison* both = m_results.whatIf())
        m_comparison = {"Replayed as it was", "What-if", over(*both->without, m_period), over(*both->with, m_period)};
    else if (m_pinned)
        m_comparison = {m_viewed->periodWords(*m_pinned), m_viewed->periodWords(m_period), over(actual, *m_pinned),
                        *m_tally};
}

void TimeCursor::moveTo(int interval) {
    const History* history = m_results.history();
    if (history == nullptr || std::clamp(interval, 0, history->size() - 1) == m_interval)
        return;
    m_interval = std::clamp(interval, 0, history->size() - 1);
    takeSnapshots();
    emit moved();
}

void TimeCursor::stepToEvent(int direction) {
    const std::vector<Event>& events = m_results.events();
    const auto next = std::ranges::lower_bound(events, m_interval + (direction > 0 ? 1 : 0), {}, &Event::interval);
    if (direction > 0 && next != events.end())
        moveTo(next->interval);
    else if (direction < 0 && next != events.begin())
        moveTo(std::prev(next)->interval);
}

void TimeCursor::setPeriod(Period period) {
    const History* history = m_results.history();
    if (history == nullptr)
        return;
    period = overlap(period, history->whole());
    period = period.length() > 0 ? period : history->whole();
    if (std::exchange(m_period, period) == period)
        return;
    countPeriods();
    emit periodChanged();
}

void TimeCursor::startPeriodAt(int first) {
    if (const History* history = m_results.history())
        setPeriod({first, m_period.end > first ? m_period.end : history->size()});
}

void TimeCursor::endPeriodAt(int last) {
    setPeriod({m_period.first <= last ? m_period.first : 0, last + 1});
}

void TimeCursor::pinPeriod(std::optional<Period> period) {
    m_pinned = period;
    countPeriods();
    emit periodChanged();
}

void TimeCursor::select(std::optional<VariableRef> variable) {
    if (std::exchange(m_selection, variable) != variable)
        emit selectionChanged();
}

std::vector<VariableRef> TimeCursor::pinnedTrends() const {
    std::vector<VariableRef> variables;
    for (const std::string& name : m_pinnedTrends)
        if (const auto variable = m_document.model().find(name))
            variables.push_back(*variable);
    return variables;
}

void TimeCursor::pinTrend(VariableRef variable, bool pinned) {
    const std::string& name = m_document.model().variable(variable).name;
    std::erase(m_pinnedTrends, name);
    if (pinned)
        m_pinnedTrends.push_back(name);
    emit selectionChanged();
}

std::optional<int> TimeCursor::selected(Kind kind) const {
    return m_selection && m_selection->kind == kind ? std::optional(m_selection->index) : std::nullopt;
}

void TimeCursor::setStale(bool stale) {
    if (std::exchange(m_stale, stale) != stale)
        emit moved();
}

} // namespace shadowpair
