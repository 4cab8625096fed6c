#include "core/present/explore/story.h"

#include "core/controller/limits.h"
#include "core/present/common/naming.h"
#include "core/present/common/words.h"
#include "core/present/explore/blocker_words.h"
#include "core/present/explore/story/workings.h"
#include "core/present/review/cautions.h"

#include <fmt/format.h>

#include <ranges>

namespace shadowpair {
namespace {

/// Returns the side that an MV in this state rests on, if any.
std::optional<Side> sideOfMv(MvState state) {
    switch (state) {
    case MvState::AtLow: return Side::Low;
    case MvState::AtHigh: return Side::High;
    case MvState::Fixed: return Side::Setpoint;
    case MvState::OnTarget: return Side::Target;
    default: return std::nullopt;
    }
}

/// Says which of two settings a variable rests on, or why it is out of service, where its label alone would mislead.
void tellSiteSetting(const Controller& controller, VariableRef ref, std::optional<Side> side, Story& story) {
    const SiteSettings& site = controller.site(ref);
    if (!controller.serves(ref) && !site.subcontrollers.empty() &&
        controller.switchedOff.contains(site.subcontrollers.front()))
        story.sentences.push_back(fmt::format("Switched off: subcontroller {}.", listed(site.subcontrollers)));
    if (side == Side::Target || side == Side::Step)
        story.sentences.push_back(fmt::format("That is the {}.", limitWords(controller, ref, *side)));
    if (!side || *side > Side::Setpoint || (site.engineeringLow == -infinity && site.engineeringHigh == infinity))
        return;
    const Field field = clampedLimit(controller, ref, *side).field;
    story.sentences.push_back(
        field == Field::Low || field == Field::High
            ? fmt::format("That is the operator's {}, which is inside the engineering limits.",
                          limitWords(controller, ref, *side))
            : fmt::format("That is the {}, which overrides the operator's.", limitWords(controller, ref, *side)));
}

void tellFf(const Controller& controller, int index, Story& story) {
    if (const Ff& ff = controller.ffs[index]; !std::isnan(ff.value))
        story.headline = withUnit(ff.value, ff.unit);
    std::vector<std::string> moved;
    for (int cv = 0; cv < count(controller.cvs); ++cv)
        if (controller.ffGains(cv, index) != 0)
            moved.push_back(controller.cvs[cv].name);
    story.sentences.push_back(fmt::format("A measured disturbance, which the LP can't move. It shifts {}.",
                                          moved.empty() ? "no CV" : listed(moved)));
}

std::vector<Label> idealLabelsOf(const Controller& controller, int mv) {
    std::vector<Label> labels;
    for (const std::string& text : controller.mvs[mv].ideal)
        if (const auto label = parseLabel(text, controller))
            labels.push_back(*label);
    return labels;
}

/// Returns words that follow "It has been".
const char* situationWords(Label label) {
    if (label.paired() || sideOfMv(label.state()))
        return "on this constraint";
    return label.state() == MvState::OutOfService ? "out of service" : "in this state";
}

class VariableTeller {
public:
    VariableTeller(const Snapshot& snapshot, VariableRef subject, const StoryContext& context, Story& story)
        : m_answer(snapshot.explanation),
          m_controller(withNaming(snapshot.controller, Naming::Both)),
          m_named(snapshot.controller),
          m_subject(m_named.variable(subject).name),
          m_context(context),
          m_story(story) {}

    void tellMv(int mv) {
        const VariableRef ref{Kind::Mv, mv};
        const Label label = m_answer.pairing.labels[mv];
        const VariableRef limited = label.paired() ? label.variable() : ref;
        const auto side = label.paired() ? label.side() : sideOfMv(label.state());
        const double target = m_answer.mvTargets[mv];
        const double move = m_answer.moves[mv];
        if (!std::isnan(target))
            m_story.headline = "Target " + withUnit(target, m_controller.mvs[mv].unit);
        if (!std::isnan(target) && !std::isnan(move))
            m_story.headline += ", " + (move == 0 ? "with no move" : moveWords(move, {}) + " from its value");
        say(fmt::format("{} {}{}", m_subject, labelWords(label, m_controller),
                        label.state() == MvState::Fixed ? "" : limitFigureWords(limited, side)));
        tellSiteSetting(m_controller, limited, side, m_story);
        tellGiveUps(ref);
        const Intent intent = intentOf(label, mv, m_controller);
        if (intent != Intent::None)
            say(intent == Intent::Ideal ? "That is its design intent" : "Its design intent is to " + intentWords(mv));
        const auto since = startOf([&](const Outcome& outcome) { return outcome.labels[mv] == label; });
        const auto offSince = startOf([&](const Outcome& outcome) {
            return intent == Intent::NotIdeal && intentOf(outcome.labels[mv], mv, m_controller) == Intent::NotIdeal;
        });
        if (since)
            say(fmt::format("It has been {} ", situationWords(label)) + sinceWords(*since) +
                (offSince && offSince < since ? ", and off design intent " + sinceWords(*offSince) : "") +
                whatIfWords());
        tellAgeOfLimit(limited, side, since);
        tellHowOften(mv, label);
    }

    void tellCv(int cv) {
        const VariableRef ref{Kind::Cv, cv};
        const CvState state = m_answer.active.cvs[cv];
        if (const double target = m_answer.cvTargets[cv]; !std::isnan(target))
            m_story.headline =
                (m_controller.cvs[cv].ramp ? "Target slope " : "Target ") + withUnit(target, m_controller.cvs[cv].unit);
        tellGiveUps(ref);
        const Pair* pair = m_answer.pairOfCv(cv);
        const auto side = pair != nullptr ? std::optional(pair->side) : std::nullopt;
        if (pair != nullptr)
            say(fmt::format("{} is held at its {}{} by {}", m_subject, sideWords(pair->side),
                            limitFigureWords(ref, pair->side), m_controller.mvs[pair->mv].name));
        else if (!isGivenUp(state))
            say(fmt::format("{} is {}{}", m_subject, cvStateWords(state),
                            state == CvState::Slack ? ", so no MV is needed to hold it" : ""));
        tellSiteSetting(m_controller, ref, side, m_story);
        tellIntentFor(cv, pair);
        const auto since = startOf([&](const Outcome& outcome) { return outcome.cvs[cv] == state; });
        if (since)
            say(fmt::format("It has been {} {}{}",
                            isGivenUp(state) ? "given up" : (isConstrained(state) ? "held there" : "in this state"),
                            sinceWords(*since), whatIfWords()));
        tellAgeOfLimit(ref, side, since);
        if (const Tally* usual = m_context.usual; usual != nullptr && usual->analysed > 0) {
            const CvTally& counts = usual->cvs[cv];
            const int lost = counts.belowLow + counts.aboveHigh;
            say(fmt::format("It was at a limit {}{}, and {}", shareWords(counts.constrained), whatIfWords(),
                            lost == 0 ? "never given up" : "given up " + formatPercent(usual->percent(lost))));
        }
    }

private:
    void say(const std::string& sentence) { m_story.sentences.push_back(sentence + "."); }
    const char* whatIfWords() const { return m_context.underWhatIf ? " under the what-if" : ""; }

    bool countsChosenPeriod() const {
        return m_context.run != nullptr && m_context.usual->total < m_context.run->whole.total;
    }

    std::string shareWords(int intervals) const {
        return fmt::format("{} of the {}", formatPercent(m_context.usual->percent(intervals)),
                           countsChosenPeriod() ? "chosen period" : "time");
    }

    /// Returns words such as " of 27 kPa". A target or a step has a sentence of its own.
    std::string limitFigureWords(VariableRef ref, std::optional<Side> side) const {
        const double limit = side && *side <= Side::Setpoint ? limitInForce(m_controller, ref, *side).value : unknown;
        return std::isfinite(limit) ? " of " + withUnit(limit, m_controller.variable(ref).unit) : "";
    }

    /// A variable that follows its limit through an edit has been on that side for longer than at that value.
    void tellAgeOfLimit(VariableRef ref, std::optional<Side> side, std::optional<int> since) {
        if (!since || !side || *side > Side::Target)
            return;
        const Scenario& scenario = m_context.run->scenario;
        const Signal limit{limitInForce(m_controller, ref, *side).field, ref};
        const Channel* channel = scenario.history->find(limit);
        if (channel == nullptr || setsThroughout(scenario.changes, limit))
            return;
        const std::vector<Event> edits = editsOf(*channel, *scenario.history);
        if (const Event* last = lastEditAt(edits, m_context.interval, ref, limit.field);
            last != nullptr && last->interval > *since)
            say(fmt::format("The {} has had its present value only {}", fieldWords(limit.field),
                            sinceWords(last->interval)));
    }

    void tellGiveUps(VariableRef ref) {
        for (const GiveUp& lost : m_answer.givenUp)
            if (lost.variable() == ref)
                m_story.sentences.push_back(giveUpWords(lost, m_named));
    }

    /// Returns words such as "be at its own high limit or hold dP at its high limit".
    std::string intentWords(int mv) const {
        std::vector<std::string> phrases;
        for (const Label label : idealLabelsOf(m_controller, mv))
            phrases.push_back(labelWords(label, m_controller, Tense::Infinitive));
        return phrases.empty() ? "be " + joined(m_controller.mvs[mv].ideal, " or ") : joined(phrases, " or ");
    }

    /// A CV has no ideal labels of its own, so this names the MVs that are meant to hold it and are off their intent.
    void tellIntentFor(int cv, const Pair* pair) {
        if (pair != nullptr && intentOf({cv, pair->side}, pair->mv, m_controller) == Intent::Ideal) {
            say("That is the design intent");
            return;
        }
        std::vector<std::string> phrases;
        for (int mv = 0; mv < count(m_controller.mvs); ++mv)
            for (const Label label : idealLabelsOf(m_controller, mv))
                if (label.paired() && label.cv() == cv &&
                    intentOf(m_answer.pairing.labels[mv], mv, m_controller) == Intent::NotIdeal)
                    phrases.push_back(
                        fmt::format("at its {} by {}", sideWords(label.side()), m_controller.mvs[mv].name));
        if (!phrases.empty())
            say("The design intent is for it to be held " + joined(phrases, " or "));
    }

    void tellHowOften(int mv, Label label) {
        const Tally* usual = m_context.usual;
        if (usual == nullptr || usual->analysed == 0)
            return;
        std::string often =
            fmt::format("It was {} {}{}", situationWords(label), shareWords(usual->countOf(mv, label)), whatIfWords());
        if (countsChosenPeriod()) { // a period is often chosen because it is unusual
            const Tally& whole = m_context.run->whole;
            say(fmt::format("{}, and {} of the whole history", often,
                            formatPercent(whole.percent(whole.countOf(mv, label)))));
            return;
        }
        if (const LabelCount& most = usual->mvs[mv].front(); most.label != label)
            often += fmt::format("; most often ({}) it {}", formatPercent(usual->percent(most.count)),
                                 intentOf(most.label, mv, m_controller) == Intent::Ideal
                                     ? "was on design intent"
                                     : labelWords(most.label, m_controller, Tense::Past));
        say(often);
    }

    /// Returns where the unbroken stretch of analysed intervals began that pass the test and end with the snapshot's.
    std::optional<int> startOf(const std::function<bool(const Outcome&)>& passes) const {
        if (m_context.run == nullptr)
            return {};
        const Analysis& analysed = m_context.run->analysis;
        std::vector<bool> seen(analysed.outcomes.size());
        std::optional<int> start;
        for (const Analysis::Run& run :
             analysed.runsIn({analysed.period.first, m_context.interval + 1}) | std::views::reverse) {
            const Outcome& outcome = analysed.outcomes[run.outcome];
            if (!seen[run.outcome] && !(outcome.analysed() && passes(outcome)))
                break;
            seen[run.outcome] = true;
            start = run.period.first;
        }
        return start;
    }

    /// Returns words such as "since 5 Mar 2026 09:30 (2.5 h)". What lies before the history or in a gap is not known.
    std::string sinceWords(int start) const {
        const Analysis& analysed = m_context.run->analysis;
        const History& history = *m_context.run->scenario.history;
        const bool seenBegin = start > analysed.period.first && !analysed.outcomeAt(start - 1).obstacle &&
                               history.time(start) - history.time(start - 1) < 2 * history.step;
        const Time ago = history.time(m_context.interval) - history.time(start);
        return fmt::format("since {}{}{}", seenBegin ? "" : "at least ", history.timeWords(start),
                           ago == 0 ? " (this interval)" : " (" + durationWords(ago) + ")");
    }

    const Explanation& m_answer;
    Controller m_controller;   ///< with descriptions beside the tags
    const Controller& m_named; ///< as the snapshot names it, for the subject, whose description is in the title
    const std::string& m_subject;
    const StoryContext& m_context;
    Story& m_story;
};

} // namespace

std::string giveUpWords(const GiveUp& lost, const Controller& controller) {
    const Variable& variable = controller.variable(lost.variable());
    const Limit limit = limitInForce(controller, lost.variable(), lost.side);
    const bool clipped = limit.field == Field::MaxStep;
    const double range = lost.side == Side::Target ? controller.site(lost.variable()).targetRange : 0;
    return fmt::format(
        "The {} of {} ({}{}{}, {}) is given up{}.", clipped ? sideWords(lost.side) : fieldWords(limit.field),
        variable.name, withUnit(limit.value, variable.unit), range > 0 ? " ± " + formatNumber(range) : "",
        clipped ? ", one step from its prediction" : "", standingWords(controller, lost.variable(), lost.side),
        std::isnan(lost.amount) ? "" : " by " + withUnit(lost.amount, variable.unit));
}

std::string inTheWayWords(const Snapshot& snapshot, const GiveUp& lost) {
    std::vector<std::string> words;
    for (const Blocker& blocker : blockersOf(snapshot, lost))
        words.push_back(blockerWords(blocker, snapshot.controller));
    if (!words.empty())
        return listed(words, 4);
    if (!lost.rank && snapshot.explanation.resolved())
        return "meeting it would cost more than its penalty";
    return snapshot.explanation.resolved() && lost.kind == Kind::Cv ? "no MV moves it" : "the record doesn't tell";
}

Story storyOfInterval(const Snapshot& snapshot) {
    Story story{.title = "This interval", .headline = capitalised(statusWords(snapshot))};
    if (!snapshot.answered()) {
        story.sentences.push_back(snapshot.whyUnanswered());
        return story;
    }
    const Controller controller = withNaming(snapshot.controller, Naming::Both);
    const Explanation& explanation = snapshot.explanation;
    for (const GiveUp& lost : explanation.givenUp)
        story.sentences.push_back(giveUpWords(lost, controller));
    constexpr int fewEnoughToTellAll = 5;
    constexpr int mostTold = 8;
    std::vector<int> told;
    for (int mv = 0; mv < count(controller.mvs); ++mv)
        if (count(controller.mvs) <= fewEnoughToTellAll ||
            intentOf(explanation.pairing.labels[mv], mv, controller) == Intent::NotIdeal)
            told.push_back(mv);
    for (const int mv : std::span(told).first(std::min(mostTold, count(told)))) {
        const Label label = explanation.pairing.labels[mv];
        story.sentences.push_back(
            fmt::format("{} {}{}.", controller.mvs[mv].name, labelWords(label, controller),
                        intentOf(label, mv, controller) == Intent::NotIdeal ? ", against the design intent" : ""));
    }
    if (count(told) > mostTold)
        story.sentences.push_back(fmt::format("In all, {} MVs are off design intent.", told.size()));
    if (count(controller.mvs) > fewEnoughToTellAll)
        story.sentences.push_back(fmt::format("Of the {1} MVs, {0} {2} a CV at a limit.", explanation.pairs.size(),
                                              controller.mvs.size(), explanation.pairs.size() == 1 ? "holds" : "hold"));
    if (!std::isnan(explanation.objective))
        story.sentences.push_back(
            fmt::format("LP objective: {}.", withUnit(explanation.objective, controller.currency)));
    story.cautions = warningsAbout(snapshot);
    return story;
}

Story storyOfVariable(const Snapshot& snapshot, VariableRef variable, const StoryContext& context) {
    const Variable& named = snapshot.controller.variable(variable);
    Story story{.title = named.name, .subtitle = named.description};
    if (!story.subtitle.empty())
        std::swap(story.title, story.subtitle);
    if (variable.kind == Kind::Ff) {
        tellFf(snapshot.controller, variable.index, story);
    } else if (!snapshot.answered()) {
        story.sentences.push_back(snapshot.whyUnanswered());
    } else {
        VariableTeller teller(snapshot, variable, context, story);
        if (variable.kind == Kind::Mv)
            teller.tellMv(variable.index);
        else
            teller.tellCv(variable.index);
        present::addWorkings(snapshot, variable, story);
        std::ranges::move(warningsAbout(snapshot), std::back_inserter(story.cautions));
    }
    return story;
}

} // namespace shadowpair
