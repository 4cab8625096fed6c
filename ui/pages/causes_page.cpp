#include "ui/pages/causes_page.h"

#include "core/analysis/highlights.h"
#include "core/present/explore/cause_words.h"
#include "ui/plots/waterfall.h"
#include "ui/study/edits.h"
#include "ui/study/time_edit.h"

namespace shadowpair {
namespace {

enum class Since : std::uint8_t { LastChange, LastEdit, Hour, Day, PeriodStart, Typed };

/// Returns the interval before the latest event up to the cursor that passes the test, or else the first interval.
int beforeLatest(const StudyResults& results, const TimeCursor& cursor,
                 const std::function<bool(const Event&)>& counts) {
    const std::vector<Event>& events = results.events();
    const auto end = std::ranges::upper_bound(events, cursor.interval(), {}, &Event::interval);
    const auto latest = std::find_if(std::make_reverse_iterator(end), events.rend(), counts);
    return latest == events.rend() ? 0 : latest->interval - 1;
}

} // namespace

CausesPage::CausesPage(Study& study)
    : Page(study),
      m_mv(comboBox("causesMv", "MV")),
      m_since(comboBox("since", "Compared with",
                       {"before the last change", "before the last edit", "an hour earlier", "a day earlier",
                        "the start of the period", "the time typed"})),
      m_from(new TimeEdit(study, "fromTime", "Earlier time")),
      m_to(captionLabel({})),
      m_waterfall(new Waterfall),
      m_story(textBox("story", "The story")),
      m_cautions(new Notice("causeCautions", Tone::Caution)),
      m_undoers(down({})) {
    m_to->setToolTip("The cursor.");
    connect(m_mv, &QComboBox::activated, this,
            [&study](int mv) { study.timeCursor().select(VariableRef{Kind::Mv, mv}); });
    connect(m_since, &QComboBox::activated, this, [this, &study] {
        m_typedTime =
            study.results().history()->time(std::min(m_compared.first, study.results().history()->size() - 1));
        invalidate(Study::Cursor);
    });
    connect(m_from, &TimeEdit::entered, this,
            [this, &study](int interval) { since(study.results().history()->time(interval)); });
    connect(&m_job, &Job::failed, this, [this](const QString& message) {
        m_causes.reset();
        showCauses();
        m_story->setPlainText(message.isEmpty() ? "Cancelled." : message);
    });
    setBody(
        down({across({captionLabel("Why"), m_mv, captionLabel("moved since"), m_since, m_from, {narrowable(m_to), 1}}),
              m_cautions,
              {across({{elastic(m_story), 2}, {elastic(m_waterfall), 3}}), 1},
              across({m_undoers, {}})}));
}

void CausesPage::sinceLastChange() {
    m_since->setCurrentIndex(static_cast<int>(Since::LastChange));
    invalidate(Study::Cursor);
}

void CausesPage::since(Time time) {
    m_typedTime = time;
    m_since->setCurrentIndex(static_cast<int>(Since::Typed));
    invalidate(Study::Cursor);
}

std::optional<Time> CausesPage::chosenStart() const {
    if (results().history() == nullptr || results().review() == nullptr ||
        static_cast<Since>(m_since->currentIndex()) == Since::LastChange)
        return {};
    return results().history()->time(earlierInterval());
}

int CausesPage::earlierInterval() const {
    const History& history = *results().history();
    const auto selected = timeCursor().selection();
    int interval = 0;
    switch (static_cast<Since>(m_since->currentIndex())) {
    case Since::LastChange:
        interval = beforeLatest(results(), timeCursor(),
                                [&](const Event& event) { return !selected || event.variable() == selected; });
        break;
    case Since::LastEdit: interval = beforeLatest(results(), timeCursor(), &Event::isEdit); break;
    case Since::Hour: interval = history.intervalAt(history.time(timeCursor().interval()) - oneHour); break;
    case Since::Day: interval = history.intervalAt(history.time(timeCursor().interval()) - oneDay); break;
    case Since::PeriodStart: interval = timeCursor().period().first; break;
    case Since::Typed: return std::max(0, history.intervalAt(m_typedTime));
    }
    interval = std::max(0, interval);
    return std::min(analysedNear(results().review()->actual->episodes, interval),
                    std::max(interval, timeCursor().interval()));
}

void CausesPage::present(Study::Changes changes) {
    setItems(*m_mv, namesOf(document().shownModel().mvs));
    const Period compared{earlierInterval(), timeCursor().interval()};
    m_from->showInterval(compared.first);
    m_to->setText("to " + qt(results().history()->timeWords(compared.end)));
    if (std::exchange(m_compared, compared) == compared && !changes.testAnyFlags(Study::Content | Study::Answers)) {
        if (m_causes && !m_job.running())
            showCauses();
        return;
    }
    if (changes.testFlag(Study::Answers)) {
        m_causes.reset();
        showCauses();
    }
    Scenario scenario = results().scenario();
    scenario.model = document().shownModel();
    m_job.start([scenario, edits = results().review()->edits, compared](
                    Progress& progress) { return findCauses(scenario, edits, compared.first, compared.end, progress); },
                [this, scenario](Causes causes) {
                    // While this page is hidden the study can move on without it.
                    if (results().scenario().history != scenario.history)
                        return;
                    m_causes = std::move(causes);
                    m_scenario = scenario;
                    showCauses();
                });
}

int CausesPage::shownMv() const {
    if (const auto selected = timeCursor().selected(Kind::Mv))
        return *selected;
    return mvWorthExplaining(*m_causes, timeCursor().shownSnapshot().controller);
}

void CausesPage::showCauses() {
    clearLayout(*m_undoers);
    if (!m_causes) {
        m_waterfall->setSteps({}, {}, {});
        m_story->clear();
        m_cautions->say({});
        return;
    }
    const int mv = shownMv();
    const MvChange& change = m_causes->mvs[mv];
    m_mv->setCurrentIndex(mv);
    std::vector<Waterfall::Step> steps;
    for (const Effect& effect : change.effects) {
        const Cause& cause = m_causes->causes[effect.cause];
        steps.push_back({qt(causeWords(cause, m_scenario.model)), effect.amount, cause.kind == CauseKind::Unexplained});
    }
    const std::string& unit = document().shownModel().mvs[mv].unit;
    const auto targetWords = [&](int interval) {
        return qt("Target at " + results().history()->timeWords(interval) + (unit.empty() ? "" : " (" + unit + ")"));
    };
    m_waterfall->setAccessibleDescription(qt(document().shownModel().mvs[mv].name));
    m_waterfall->setSteps({targetWords(m_compared.first), change.before}, std::move(steps),
                          {targetWords(m_compared.end), change.after});
    m_story->setPlainText(qt(joined(storyOfChange(*m_causes, mv, m_scenario), "\n")));
    Warnings cautions = causeWarnings(*m_causes, m_scenario.model);
    if (!document().content().whatIf().empty())
        cautions.emplace_back("These are the causes of what happened, without the what-if.");
    m_cautions->say(qt(joined(cautions, " ")));
    offerUndoing(change);
}

void CausesPage::offerUndoing(const MvChange& change) {
    constexpr int mostOffers = 2;
    for (const Effect& effect : change.effects)
        if (const Cause& cause = m_causes->causes[effect.cause];
            !cause.edits.empty() && m_undoers->count() < mostOffers)
            m_undoers->addWidget(
                button("undoCause",
                       plainCaption("Replay without this edit: " + qt(causeWords(cause, m_scenario.model))),
                       [this, edits = cause.edits] {
                           undoRecordedEdits(document(), results(), edits);
                           triggerCommand("pairings");
                       }),
                0, Qt::AlignLeft);
}

} // namespace shadowpair
