#include "ui/study/study.h"

#include "core/controller/validation.h"

#include <QThread>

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

/// In a drag each step cancels the analysis of the one before, which meanwhile would take every core from the window.
void awaitLull(const Progress& progress) {
    for (int waited = 0; waited < 100; waited += 5) {
        progress.check();
        QThread::msleep(5);
    }
}

void replayWhatIf(const WhatIf& whatIf, Analysed& result, Progress& progress) {
    const Scenario& actual = result.review.actual->scenario;
    try {
        const Scenario replay = replayOf(actual);
        if (!result.without)
            result.without = actual.source == Source::Replay ? result.review.actual : makeRun(replay, progress);
        result.with = makeRun(withWhatIf(replay, whatIf), progress);
    } catch (const InputError& error) {
        result.whatIfProblem = error.what();
    }
}

} // namespace

class Study::EditCommand : public QUndoCommand {
public:
    EditCommand(Study& study, const QString& title, StudyContent after, int gesture)
        : QUndoCommand(title),
          m_study(study),
          m_before(study.m_content),
          m_after(std::move(after)),
          m_gesture(gesture) {}

    void undo() override { m_study.setContent(m_before); }
    void redo() override { m_study.setContent(m_after); }
    int id() const override { return m_gesture == 0 ? -1 : m_gesture; }
    bool mergeWith(const QUndoCommand* next) override {
        m_after = dynamic_cast<const EditCommand&>(*next).m_after;
        return true;
    }

private:
    Study& m_study;
    StudyContent m_before;
    StudyContent m_after;
    int m_gesture;
};

Study::Study() {
    m_undo.setUndoLimit(200);
    connect(&m_analysis, &Job::failed, this, [this](const QString& message) {
        cancelAnalysis();
        emit problem(message);
    });
}

Study::~Study() {
    m_undo.disconnect(); // it signals as it is destroyed
}

void Study::open(Opened opened) {
    m_analysis.cancel();
    m_open = true;
    m_content = std::move(opened.content);
    m_data = std::move(opened.data);
    m_warnings = std::move(opened.warnings);
    m_selection.reset();
    m_scenario = {m_content.controller};
    m_solver = {};
    m_whatIfSolver = {};
    m_viewed.reset();
    dropAnswers();
    if (opened.review)
        takeReview(*opened.review, false);
    updateSnapshot();
    m_undo.clear();
    if (!m_content.whatIf.empty())
        analyse();
    emit changed(Everything);
}

void Study::setHistory(HistoryData data, const Import& import, const Review& review, bool keepView) {
    m_analysis.cancel();
    m_data = std::move(data);
    // The review may have been made while the model was being edited.
    const bool fits = sameVariables(review.actual->scenario.model, model());
    const bool current = fits && sameAnswers(review.actual->scenario.model, model());
    if (m_content.import != import) {
        // Steps to undo hold the earlier import, which would not fit the new data.
        m_content.import = import;
        const bool clean = m_undo.isClean();
        m_undo.clear();
        if (!clean)
            m_undo.resetClean();
    }
    m_scenario = {model()};
    dropAnswers();
    if (fits)
        takeReview(review, keepView);
    m_reviewIsStale = !current;
    updateSnapshot();
    if (!current || !m_content.whatIf.empty())
        analyse();
    emit changed(keepView ? Answers | Cursor | ChosenPeriod : Everything);
}

void Study::closeHistory() {
    m_analysis.cancel();
    m_data = {};
    m_scenario = {model()};
    m_viewed.reset();
    dropAnswers();
    updateSnapshot();
    m_undo.resetClean();
    emit changed(Everything);
}

void Study::close() {
    open({});
    m_open = false;
    emit changed(Everything);
}

bool Study::edit(const QString& title, const std::function<void(StudyContent&)>& change, int gesture) {
    StudyContent after = m_content;
    try {
        change(after);
        validate(after.controller);
        // A history's own limits and values come into it, so there a fault is the interval's and not the edit's.
        if (after.whatIf != m_content.whatIf && sameVariables(after.controller, model())) {
            Controller supposed = history() != nullptr ? snapshotWithoutWhatIf().controller : after.controller;
            const bool sound = !findFault(supposed);
            for (const Override& setting : after.whatIf.overrides)
                applyOverride(supposed, setting);
            if (sound)
                validate(supposed);
        }
    } catch (const InputError& error) {
        emit problem(QString::fromUtf8(error.what()));
        return false;
    }
    if (after != m_content)
        m_undo.push(new EditCommand(*this, title, std::move(after), gesture));
    return true;
}

bool Study::editModel(const QString& title, const std::function<void(Controller&)>& change) {
    return edit(title, [&](StudyContent& content) {
        Controller controller = content.controller;
        change(controller);
        replaceController(content, std::move(controller));
    });
}

void Study::setContent(StudyContent content) {
    const bool reshaped = !sameVariables(content.controller, model());
    const bool rebound = reshaped || content.import.map != m_content.import.map ||
                         content.controller.intervalSeconds != model().intervalSeconds;
    const bool reviewed = rebound || content.source != m_content.source || !sameAnswers(content.controller, model());
    const bool supposed = content.whatIf != m_content.whatIf;
    m_content = std::move(content);
    m_scenario.model = model();
    m_bindingIsStale |= rebound;
    m_reviewIsStale |= reviewed;
    if (reshaped) {
        m_scenario.history.reset();
        m_solver = {};
        m_whatIfSolver = {};
        dropAnswers();
        if (m_selection && m_selection->index >= model().size(m_selection->kind))
            m_selection.reset();
    }
    if (m_content.whatIf.empty() && m_with) {
        m_with.reset();
        updateTallies();
    }
    updateSnapshot();
    if (reviewed || supposed)
        analyse();
    emit changed(reshaped ? Everything : Content | Cursor);
}

void Study::analyse() {
    const bool current = m_review && !m_reviewIsStale;
    if (!m_data.tags || (current && m_content.whatIf.empty())) {
        m_analysis.cancel();
        return;
    }
    const Analysed kept = current ? Analysed{*m_review, m_without} : Analysed{};
    m_analysis.start(
        [kept, interrupts = m_analysis.running(), content = m_content, tags = m_data.tags,
         bound = m_bindingIsStale ? nullptr : m_scenario.history](Progress& progress) {
            if (interrupts)
                awaitLull(progress);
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
        m_scenario.history.reset();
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
    if (m_content.whatIf.empty())
        return;
    try {
        m_snapshot = takeSnapshot(withWhatIf(replayOf(m_scenario), m_content.whatIf), m_cursor, m_whatIfSolver);
    } catch (const InputError& error) {
        m_snapshot = {.controller = actual.controller, .obstacle = Obstacle{{}, error.what(), {}}};
    }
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

void Study::setCursor(int interval) {
    if (history() == nullptr || std::clamp(interval, 0, history()->size() - 1) == m_cursor)
        return;
    m_cursor = std::clamp(interval, 0, history()->size() - 1);
    updateSnapshot();
    emit changed(Cursor);
}

void Study::setPeriod(Period period) {
    if (history() == nullptr)
        return;
    period = overlap(period, history()->whole());
    period = period.length() > 0 ? period : history()->whole();
    if (std::exchange(m_period, period) == period)
        return;
    updateTallies();
    emit changed(ChosenPeriod);
}

void Study::pinPeriod(std::optional<Period> period) {
    m_pinned = period;
    updateTallies();
    emit changed(ChosenPeriod);
}

void Study::select(std::optional<VariableRef> variable) {
    if (std::exchange(m_selection, variable) != variable)
        emit changed(Selection);
}

void Study::setStale(bool stale) {
    if (std::exchange(m_stale, stale) != stale)
        emit changed(Cursor);
}

void Study::setShortestEvent(int intervals) {
    if (std::exchange(m_shortestEvent, intervals) == intervals)
        return;
    updateEvents();
    emit changed(Answers);
}

} // namespace shadowpair
