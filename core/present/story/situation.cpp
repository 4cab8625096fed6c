
#include "core/present/situation.h"
#include "core/controller/limits.h"
#include "core/present/naming.h"
#include "core/present/story.h"
#include "core/present/story/parts.h"
#include "core/present/words.h"

#include <fmt/format.h>

#include <ranges>

namespace shadowpair {
namespace {

std::vector<Label> idealLabelsOf(const Controller& controller, int mv) {
    std::vector<Label> labels;
    for (const std::string& text : controller.mvs[mv].ideal)
        if (const auto label = parseLabel(text, controller))
            labels.push_back(*label);
    return labels;
}

class SituationTeller {
public:
    SituationTeller(const Snapshot& snapshot, const StoryContext& context, Story& story)
        : m_answer(snapshot.explanation),
          m_controller(withNaming(snapshot.controller, Naming::Both)),
          m_context(context),
          m_story(story) {}

    void tellMv(int mv) {
        const VariableRef ref{Kind::Mv, mv};
        const Label label = m_answer.pairing.labels[mv];
        const VariableRef limited = label.paired() ? label.variable() : ref;
        const auto side = label.paired() ? label.side() : analysis::sideOfMv(label.state());
        const std::string doing = labelWords(label, m_controller);
        say(capitalised(label.paired() ? doing : doing.substr(doing.find(' ') + 1)) +
            (label.state() == MvState::Fixed ? "" : figureOf(limited, side)));
        analysis::tellSiteSetting(m_controller, limited, side, m_story);
        tellGiveUps(ref);
        const Intent intent = intentOf(label, mv, m_controller);
        if (intent != Intent::None)
            say(intent == Intent::Ideal ? "That is what it is meant to do" : "Meant to " + intentWords(mv));
        const auto since = startOf([&](const Outcome& outcome) { return outcome.labels[mv] == label; });
        const auto offSince = startOf([&](const Outcome& outcome) {
            return intent == Intent::NotIdeal && intentOf(outcome.labels[mv], mv, m_controller) == Intent::NotIdeal;
        });
        if (since)
            say("Like this " + sinceWords(*since) +
                (offSince && offSince < since ? ", and off its intent " + sinceWords(*offSince) : "") + whatIfWords());
        tellHowOften(mv, label);
    }

    void tellCv(int cv) {
        const VariableRef ref{Kind::Cv, cv};
        const CvState state = m_answer.active.cvs[cv];
        tellGiveUps(ref);
        const Pair* pair = m_answer.pairOfCv(cv);
        if (pair != nullptr && pair->side == Side::Inferred)
            say(fmt::format("Held by {} where something that is not on file wants it",
                            m_controller.mvs[pair->mv].name));
        else if (pair != nullptr)
            say(fmt::format("Held at its {}{} by {}", sideWords(pair->side), figureOf(ref, pair->side),
                            m_controller.mvs[pair->mv].name));
        else if (!isGivenUp(state))
            say(capitalised(std::string(cvStateWords(state))) + (state == CvState::Slack ? ", so it takes no MV" : ""));
        analysis::tellSiteSetting(m_controller, ref, pair != nullptr ? std::optional(pair->side) : std::nullopt,
                                  m_story);
        tellIntentFor(cv, pair);
        if (const auto since = startOf([&](const Outcome& outcome) { return outcome.cvs[cv] == state; }))
            say(fmt::format("{} {}{}",
                            isGivenUp(state) ? "Given up" : (isConstrained(state) ? "At that limit" : "Like this"),
                            sinceWords(*since), whatIfWords()));
        if (const Tally* usual = m_context.usual; usual != nullptr && usual->analysed > 0) {
            const CvTally& counts = usual->cvs[cv];
            const int lost = counts.belowLow + counts.aboveHigh;
            say(fmt::format("At a limit {}{}, and {}", shareWords(counts.constrained), whatIfWords(),
                            lost == 0 ? "never given up" : "given up " + formatPercent(usual->percent(lost))));
        }
    }

private:
    void say(const std::string& sentence) { m_story.sentences.push_back(sentence + "."); }
    const char* whatIfWords() const { return m_context.underWhatIf ? " under the what-if" : ""; }

    bool countsAPart() const { return m_context.run != nullptr && m_context.usual->total < m_context.run->whole.total; }

    std::string shareWords(int intervals) const {
        return fmt::format("{} of the {}", formatPercent(m_context.usual->percent(intervals)),
                           countsAPart() ? "chosen period" : "time");
    }

    /// Such as " of 27 kPa". A target or a step has a sentence of its own.
    std::string figureOf(VariableRef ref, std::optional<Side> side) const {
        const double limit = side && *side <= Side::Setpoint ? limitInForce(m_controller, ref, *side).value : unknown;
        return std::isfinite(limit) ? " of " + withUnit(limit, m_controller.variable(ref).unit) : "";
    }

    void tellGiveUps(VariableRef ref) {
        for (const GiveUp& lost : m_answer.givenUp)
            if (lost.variable() == ref)
                say(fmt::format(
                    "Its {} is given up{} (rank {})", limitWords(m_controller, ref, lost.side),
                    std::isnan(lost.amount) ? "" : " by " + withUnit(lost.amount, m_controller.variable(ref).unit),
                    lost.rank));
    }

    /// Such as "be at its own high limit or hold dP at its high limit".
    std::string intentWords(int mv) const {
        std::vector<std::string> phrases;
        for (const Label label : idealLabelsOf(m_controller, mv)) {
            const std::string words = labelWords(label, m_controller);
            phrases.push_back((label.paired() ? "hold" : "be") + words.substr(words.find(' ')));
        }
        return phrases.empty() ? "be " + joined(m_controller.mvs[mv].ideal, " or ") : joined(phrases, " or ");
    }

    /// A CV has an intent through the MVs that are meant to hold it, and don't do another thing that they may.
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
            say("Meant to be held " + joined(phrases, " or "));
    }

    void tellHowOften(int mv, Label label) {
        const Tally* usual = m_context.usual;
        if (usual == nullptr || usual->analysed == 0)
            return;
        std::string often = "Seen " + shareWords(usual->countOf(mv, label)) + whatIfWords();
        if (countsAPart()) { // a period is often chosen because it is unusual
            const Tally& whole = m_context.run->whole;
            say(fmt::format("{}, and {} of the whole history", often,
                            formatPercent(whole.percent(whole.countOf(mv, label)))));
            return;
        }
        if (const LabelCount& most = usual->mvs[mv].front(); most.label != label)
            often += fmt::format("; most often ({}) it {}", formatPercent(usual->percent(most.count)),
                                 intentOf(most.label, mv, m_controller) == Intent::Ideal
                                     ? "does what it is meant to"
                                     : labelWords(most.label, m_controller));
        say(often);
    }

    /// The first of the unbroken analysed intervals, up to the backdrop's, of which this holds.
    std::optional<int> startOf(const std::function<bool(const Outcome&)>& holds) const {
        if (m_context.run == nullptr)
            return {};
        const Analysis& analysed = m_context.run->analysis;
        std::vector<bool> seen(analysed.outcomes.size());
        std::optional<int> start;
        for (const Analysis::Run& run :
             analysed.runsIn({analysed.period.first, m_context.interval + 1}) | std::views::reverse) {
            const Outcome& outcome = analysed.outcomes[run.outcome];
            if (!seen[run.outcome] && !(outcome.analysed() && holds(outcome)))
                break;
            seen[run.outcome] = true;
            start = run.period.first;
        }
        return start;
    }

    /// Such as "since 5 Mar 2026 09:30 (2.5 h)". What lies before the history or in a gap is not known.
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
    Controller m_controller;
    const StoryContext& m_context;
    Story& m_story;
};

} // namespace

Situation situationOf(const Snapshot& snapshot, VariableRef variable, const StoryContext& context) {
    Situation situation{storyOfVariable(snapshot, variable, nullptr)};
    Story& story = situation.story;
    if (!story.subtitle.empty())
        std::swap(story.title, story.subtitle);
    if (variable.kind == Kind::Ff || !snapshot.answered())
        return situation;
    // The headline, cautions and terms stay as the story has them.
    Story lead;
    SituationTeller teller(snapshot, context, lead);
    if (variable.kind == Kind::Mv)
        teller.tellMv(variable.index);
    else
        teller.tellCv(variable.index);
    story.sentences = std::move(lead.sentences);
    Story workings;
    analysis::tellWorkings(snapshot, variable, workings);
    situation.workings = std::move(workings.sentences);
    return situation;
}

Story describedStoryOfInterval(const Snapshot& snapshot) {
    Snapshot described = snapshot;
    described.controller = withNaming(snapshot.controller, Naming::Both);
    return storyOfInterval(described);
}

} // namespace shadowpair
