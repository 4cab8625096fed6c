#include "core/present/story.h"

#include "core/controller/limits.h"
#include "core/present/story/parts.h"
#include "core/present/words.h"

#include <fmt/format.h>

namespace shadowpair {

using namespace analysis;

namespace {

/// What "how often" refers to.
struct Usual {
    const Tally* counts = nullptr;
    bool underWhatIf = false;

    bool known() const { return counts != nullptr && counts->analysed > 0; }
    std::string shareOfTime(int intervals) const {
        return formatPercent(counts->percent(intervals)) + " of the time" + (underWhatIf ? " under the what-if" : "");
    }
};

void tellIntent(const Snapshot& snapshot, int mv, Usual usual, Story& story) {
    const Controller& controller = snapshot.controller;
    const Label label = snapshot.explanation.pairing.labels[mv];
    const Intent intent = intentOf(label, mv, controller);
    if (intent == Intent::Ideal)
        story.sentences.emplace_back("That is the design intent.");
    else if (intent == Intent::NotIdeal)
        story.sentences.push_back(
            fmt::format("That is not the design intent, which is {}.", joined(controller.mvs[mv].ideal, " or ")));
    if (!usual.known())
        return;
    std::string often = "Seen " + usual.shareOfTime(usual.counts->countOf(mv, label));
    if (const LabelCount& most = usual.counts->mvs[mv].front(); most.label != label)
        often += fmt::format("; most often ({}) it {}", formatPercent(usual.counts->percent(most.count)),
                             labelWords(most.label, controller));
    story.sentences.push_back(often + ".");
}

void tellGiveUp(const Snapshot& snapshot, const GiveUp& lost, Story& story) {
    const Controller& controller = snapshot.controller;
    const Variable& variable = controller.variable(lost.variable());
    const Limit limit = limitInForce(controller, lost.variable(), lost.side);
    const bool clipped = limit.field == Field::MaxStep;
    story.sentences.push_back(fmt::format(
        "The {} of {} ({}{}, rank {}) is given up{}.", clipped ? sideWords(lost.side) : fieldWords(limit.field),
        variable.name, withUnit(limit.value, variable.unit), clipped ? ", one step from its prediction" : "", lost.rank,
        std::isnan(lost.amount) ? "" : " by " + withUnit(lost.amount, variable.unit)));
}

void tellMv(const Snapshot& snapshot, int index, Usual usual, Story& story) {
    const Explanation& explanation = snapshot.explanation;
    const Mv& mv = snapshot.controller.mvs[index];
    const Label label = explanation.pairing.labels[index];
    const double target = explanation.mvTargets[index];
    const double move = explanation.moves[index];
    if (!std::isnan(target))
        story.headline = "Target " + withUnit(target, mv.unit);
    if (!std::isnan(target) && !std::isnan(move))
        story.headline += ", " + (move == 0 ? "with no move" : moveWords(move, {}) + " from its value");
    story.sentences.push_back(fmt::format("{} {}.", mv.name, labelWords(label, snapshot.controller)));
    if (label.paired())
        tellSiteSetting(snapshot.controller, label.variable(), label.side(), story);
    else
        tellSiteSetting(snapshot.controller, {Kind::Mv, index}, sideOfMv(label.state()), story);
    if (const GiveUp* lost = explanation.giveUpOf({Kind::Mv, index}))
        tellGiveUp(snapshot, *lost, story);
    tellIntent(snapshot, index, usual, story);
    tellWorkings(snapshot, {Kind::Mv, index}, story);
}

void tellCv(const Snapshot& snapshot, int index, Usual usual, Story& story) {
    const Explanation& explanation = snapshot.explanation;
    const Cv& cv = snapshot.controller.cvs[index];
    if (const double target = explanation.cvTargets[index]; !std::isnan(target))
        story.headline = (cv.ramp ? "Target slope " : "Target ") + withUnit(target, cv.unit);
    for (const GiveUp& lost : explanation.givenUp)
        if (lost.variable() == VariableRef{Kind::Cv, index})
            tellGiveUp(snapshot, lost, story);
    if (const Pair* pair = explanation.pairOfCv(index)) {
        story.sentences.push_back(fmt::format("{} {}.", snapshot.controller.mvs[pair->mv].name,
                                              labelWords({index, pair->side}, snapshot.controller)));
        tellSiteSetting(snapshot.controller, {Kind::Cv, index}, pair->side, story);
        tellWorkings(snapshot, {Kind::Cv, index}, story);
    } else if (const CvState state = explanation.active.cvs[index]; !isGivenUp(state)) {
        story.sentences.push_back(fmt::format("{} is {}{}.", cv.name, cvStateWords(state),
                                              state == CvState::Slack ? ", so it takes no MV" : ""));
        tellSiteSetting(snapshot.controller, {Kind::Cv, index}, {}, story);
    }
    if (usual.known()) {
        const CvTally& counts = usual.counts->cvs[index];
        story.sentences.push_back(
            fmt::format("At a limit {}, and given up {}.", usual.shareOfTime(counts.constrained),
                        formatPercent(usual.counts->percent(counts.belowLow + counts.aboveHigh))));
    }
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

Story tellVariable(const Snapshot& snapshot, VariableRef variable, Usual usual) {
    const Variable& named = snapshot.controller.variable(variable);
    Story story{.title = named.name, .subtitle = named.description};
    if (variable.kind == Kind::Ff) {
        tellFf(snapshot.controller, variable.index, story);
    } else if (!snapshot.answered()) {
        story.sentences.push_back(snapshot.whyUnanswered());
    } else {
        (variable.kind == Kind::Mv ? tellMv : tellCv)(snapshot, variable.index, usual, story);
        story.cautions.insert(story.cautions.end(), snapshot.explanation.warnings.begin(),
                              snapshot.explanation.warnings.end());
    }
    return story;
}

} // namespace

Story storyOfInterval(const Snapshot& snapshot) {
    Story story{.title = "This interval", .headline = capitalised(statusWords(snapshot))};
    if (!snapshot.answered()) {
        story.sentences.push_back(snapshot.whyUnanswered());
        return story;
    }
    const Controller& controller = snapshot.controller;
    const Explanation& explanation = snapshot.explanation;
    for (const GiveUp& lost : explanation.givenUp)
        tellGiveUp(snapshot, lost, story);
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
        story.sentences.push_back(fmt::format("{} more off their intent.", count(told) - mostTold));
    if (count(controller.mvs) > fewEnoughToTellAll)
        story.sentences.push_back(
            fmt::format("MVs that hold a CV at a limit: {} of {}.", explanation.pairs.size(), controller.mvs.size()));
    if (!std::isnan(explanation.objective))
        story.sentences.push_back(
            fmt::format("The moves change the cost by {}.", withUnit(explanation.objective, controller.currency)));
    story.cautions = explanation.warnings;
    return story;
}

Story storyOfVariable(const Snapshot& snapshot, VariableRef variable, const Tally* usual) {
    return tellVariable(snapshot, variable, {usual});
}

Story storyUnderWhatIf(const Snapshot& snapshot, VariableRef variable, const Tally& usual) {
    return tellVariable(snapshot, variable, {.counts = &usual, .underWhatIf = true});
}

} // namespace shadowpair
