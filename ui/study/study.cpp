#include "ui/study/study.h"

#include "core/controller/validation.h"
#include "ui/common/qt_text.h"

namespace shadowpair {
namespace {

/// The schedule is laid over the model's own values as the history is bound, so with one, each setting is part of it.
bool scheduleNeedsBinding(const Controller& a, const Controller& b) {
    return (!a.schedule.empty() || !b.schedule.empty()) && !sameAnswers(a, b);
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
    connect(&m_undo, &QUndoStack::cleanChanged, this, [this](bool clean) {
        if (clean)
            m_saved = m_content;
    });
    connect(&m_analysis, &Job::failed, this, [this](const QString& message) {
        cancelAnalysis();
        emit problem(message);
    });
    connect(&m_incidentSearch, &Job::failed, this, [this](const QString& message) {
        emit changed(Incidents);
        if (!message.isEmpty())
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
    m_modelAsOpened = model();
    m_shownModel = withNaming(model(), m_naming);
    m_data = std::move(opened.data);
    m_warnings = std::move(opened.warnings);
    m_fileTitle.clear();
    m_selection.reset();
    m_scenario = {m_content.controller};
    m_solver = {};
    m_viewed.reset();
    dropAnswers();
    dropOutdatedIncidents();
    if (opened.review)
        takeReview(*opened.review, false);
    updateSnapshot();
    forgetEdits(true);
    if (!m_content.whatIf.empty())
        analyse();
    emit replaced();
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
        forgetEdits(m_undo.isClean());
    }
    m_scenario = {model()};
    dropAnswers();
    if (fits)
        takeReview(review, keepView);
    m_reviewIsStale = !current;
    m_bindingIsStale |= scheduleNeedsBinding(review.actual->scenario.model, model());
    updateSnapshot();
    if (!current || !m_content.whatIf.empty())
        analyse();
    if (!keepView)
        emit replaced();
    emit changed(keepView ? Answers | Cursor | ChosenPeriod | Incidents : Everything);
}

void Study::forgetEdits(bool saved) {
    m_undo.clear(); // which does nothing at all if there are none
    m_saved = m_content;
    if (saved)
        m_undo.setClean();
    else
        m_undo.resetClean();
}

void Study::closeHistory() {
    m_analysis.cancel();
    m_data = {};
    m_scenario = {model()};
    m_viewed.reset();
    dropAnswers();
    dropOutdatedIncidents();
    updateSnapshot();
    m_undo.resetClean();
    emit replaced();
    emit changed(Everything);
}

void Study::close() {
    open({});
    m_open = false;
    emit changed(Everything);
}

bool Study::edit(const QString& title, const std::function<void(StudyContent&)>& change, int gesture) {
    StudyContent after = m_content;
    const bool valid = attempt([&] {
        change(after);
        validate(after.controller);
        // A history's own limits and values come into it, so there a fault is the interval's and not the edit's.
        if (after.whatIf != m_content.whatIf && sameVariables(after.controller, model())) {
            Controller supposed = history() != nullptr ? snapshotWithoutWhatIf().controller : after.controller;
            const bool sound = !findFault(supposed);
            for (const SettingChange& setting : after.whatIf.changes)
                if (setting.period.always())
                    applyChange(supposed, setting);
            if (sound)
                validate(supposed);
        }
    });
    if (!valid || after == m_content)
        return valid;
    m_undo.push(new EditCommand(*this, plainCaption(title), std::move(after), gesture));
    if (m_undo.cleanIndex() >= 0 && m_content == m_saved) // as when a what-if is cleared
        m_undo.setClean();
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
                         content.controller.intervalSeconds != model().intervalSeconds ||
                         scheduleNeedsBinding(content.controller, model());
    const bool reviewed = rebound || content.source != m_content.source || !sameAnswers(content.controller, model());
    const bool supposed = content.whatIf != m_content.whatIf;
    m_content = std::move(content);
    m_shownModel = withNaming(model(), m_naming);
    m_scenario.model = model();
    m_bindingIsStale |= rebound;
    m_reviewIsStale |= reviewed;
    if (reshaped) {
        m_scenario = {model()};
        m_solver = {};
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
    if (reshaped)
        emit replaced();
    emit changed(reshaped ? Everything : Content | Cursor);
}

void Study::setNaming(Naming naming) {
    m_naming = naming;
    m_shownModel = withNaming(model(), naming);
    renameSnapshots();
    emit changed(Content | Cursor);
}

void Study::renameSnapshots() {
    if (m_naming == Naming::Tags)
        return;
    m_shownSnapshots = {snapshot(), snapshotWithoutWhatIf()};
    for (Snapshot& shown : m_shownSnapshots)
        shown.controller = withNaming(shown.controller, m_naming);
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

std::optional<int> Study::selected(Kind kind) const {
    return m_selection && m_selection->kind == kind ? std::optional(m_selection->index) : std::nullopt;
}

QString Study::title() const {
    if (!model().name.empty())
        return qt(model().name);
    return m_fileTitle.isEmpty() ? "Untitled controller" : m_fileTitle;
}

void Study::setFileTitle(const QString& title) {
    if (std::exchange(m_fileTitle, title) != title)
        emit changed(Selection);
}

bool Study::attempt(const std::function<void()>& act) {
    try {
        act();
        return true;
    } catch (const InputError& error) {
        emit problem(qt(error.what()));
        return false;
    }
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
