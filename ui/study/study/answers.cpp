// How a study keeps its answers up to date: the analysis, the snapshot, the tallies and the events.

#include "ui/study/study.h"

namespace shadowpair {
namespace {

struct Analysed {
    Review review;
    std::shared_ptr<const Run> without;
    std::shared_ptr<const Run> with;
    std::string whatIfProblem;
};

/// The same times in another history. The whole stays the whole.
Period carriedOver(Period period, const History& from, const History& to) {
    if (period == from.whole())
        return to.whole();
    const Period carried{std::max(0, to.intervalAt(from.time(period.first))),
                         to.intervalAt(from.time(period.end - 1)) + 1};
    return carried.length() > 0 ? carried : to.whole();
}

void replayWhatIf(const Case& whatIf, Analysed& result, Progress& progress) {
    const Scenario& actual = result.review.actual->scenario;
    try {
        const Scenario replay = replayOf(actual);
        if (!result.without)
            result.without = actual.source == Source::Replay ? result.review.actual : makeRun(replay, progress);
        result.with = makeRun(withCase(replay, whatIf), progress);
    } catch (const InputError& error) {
        result.whatIfProblem = error.what();
    }
}

} // namespace

void Study::analyse() {
    const bool current = m_review && !m_reviewIsStale;
    if (!m_data.tags || (current && m_content.whatIf.empty())) {
        m_analysis.cancel();
        return;
    }
    const Analysed kept = current ? Analysed{*m_review, m_without} : Analysed{};
    m_analysis.start(
        [kept, content = m_content, tags = m_data.tags,
         bound = m_bindingIsStale ? nullptr : m_scenario.history](Progress& progress) {
            Analysed result = kept;
            if (!result.review.actual) {
                const auto history = bound ? bound
                                           : std::make_shared<const History>(
                                                 bindHistory(*tags, content.controller, content.import.map, progress));
                result.review = reviewHistory(content.controller, history, content.source, progress);
            }
            if (!content.whatIf.empty())
                replayWhatIf(content.whatIf, result, progress);
            return result;
        },
        [this](const Analysed& result) {
            m_without = result.without;
            m_with = result.with;
            takeReview(result.review, true);
            updateSnapshot();
            emit changed(Everything);
            if (!result.whatIfProblem.empty())
                emit problem(QString::fromStdString(result.whatIfProblem));
        });
}

void Study::cancelAnalysis() {
    m_analysis.cancel();
    m_with.reset();
    if (m_bindingIsStale)
        m_scenario = {model()};
    if (m_reviewIsStale)
        dropAnswers();
    updateTallies();
    updateSnapshot();
    emit changed(Everything);
}

void Study::takeReview(const Review& review, bool keepView) {
    const bool sameRun = m_review && m_review->actual == review.actual;
    m_review = review;
    m_reviewIsStale = m_bindingIsStale = false;
    m_scenario = review.actual->scenario;
    m_scenario.model = model();
    const History& now = *history();
    if (keepView && m_viewed) {
        m_cursor = std::max(0, now.intervalAt(m_viewed->time(m_cursor)));
        m_period = carriedOver(m_period, *m_viewed, now);
        m_pinned = m_pinned ? std::optional(carriedOver(*m_pinned, *m_viewed, now)) : std::nullopt;
    } else {
        m_cursor = now.size() - 1;
        m_period = now.whole();
        m_pinned.reset();
    }
    m_viewed = m_scenario.history;
    dropOutdatedIncidents();
    if (!sameRun)
        updateEvents();
    updateTallies();
}

void Study::dropAnswers() {
    m_review.reset();
    m_without = m_with = nullptr;
    m_events.clear();
    updateTallies();
}

void Study::updateSnapshot() {
    Snapshot& actual = m_content.whatIf.empty() ? m_snapshot : m_actualSnapshot;
    actual = takeSnapshot(m_scenario, m_cursor, m_solver);
    try {
        if (!m_content.whatIf.empty())
            m_snapshot = takeSnapshot(withCase(replayOf(m_scenario), m_content.whatIf), m_cursor, m_solver);
    } catch (const InputError& error) {
        m_snapshot = {.controller = actual.controller, .obstacle = Obstacle{{}, error.what(), {}}};
    }
    renameSnapshots();
}

void Study::updateTallies() {
    m_tally.reset();
    m_comparison.reset();
    if (!m_review)
        return;
    const auto over = [&](const Run& run, Period part) {
        return part == run.analysis.period ? run.whole : shadowpair::tally(run.analysis, part, model());
    };
    m_tally = over(*m_review->actual, m_period);
    if (m_with)
        m_comparison = {"Replayed as it was", "What-if", over(*m_without, m_period), over(*m_with, m_period)};
    else if (m_pinned)
        m_comparison = {history()->periodWords(*m_pinned), history()->periodWords(m_period),
                        over(*m_review->actual, *m_pinned), *m_tally};
}

void Study::updateEvents() {
    if (m_review)
        m_events = findEvents(m_review->edits, m_review->actual->episodes, history()->whole(), m_shortestEvent);
}

} // namespace shadowpair
