// One interval: its story, why its targets moved, and its matrices.

#include "core/present/common/naming.h"
#include "core/present/common/words.h"
#include "core/present/explore/cause_words.h"
#include "core/present/explore/interval_tables.h"
#include "core/present/explore/story.h"
#include "core/report/contents/sections.h"

#include <fmt/format.h>

namespace shadowpair::report {
namespace {

/// Returns the interval at which the state of affairs at this one began.
int onsetOf(const Scope& scope, int interval, std::optional<VariableRef> variable) {
    const Episodes& episodes = scope.run.episodes;
    if (variable && variable->kind != Kind::Ff)
        for (const Episode& episode : (variable->kind == Kind::Mv ? episodes.mvs : episodes.giveUps)[variable->index])
            if (episode.period.contains(interval))
                return episode.period.first;
    int onset = 0;
    for (const Event& event :
         findEvents(scope.review.edits, episodes, scope.history.whole(), scope.input.shortestEvent))
        onset = event.interval <= interval ? event.interval : onset;
    return onset;
}

void tellCauses(Section& section, const Causes& causes, const Scope& scope, std::optional<VariableRef> variable) {
    constexpr int mostStories = 3;
    constexpr int mostCauses = 3;
    int stories = 0;
    Table table{{"MV", "Target before", "After", "Unit", "Largest causes, each with its effect"}};
    for (int mv = 0; mv < count(causes.mvs); ++mv) {
        const MvChange& change = causes.mvs[mv];
        const bool relabelled = change.label != scope.run.analysis.outcomeAt(causes.from).labels[mv];
        if (variable && variable->kind == Kind::Mv ? variable->index == mv : relabelled && ++stories <= mostStories)
            section.say(joined(storyOfChange(causes, mv, scope.run.scenario), " "), Style::Bullet);
        std::vector<std::string> effects;
        for (const Effect& effect : change.effects)
            effects.push_back(fmt::format("{} ({})", causeWords(causes.causes[effect.cause], scope.run.scenario.model),
                                          moveWords(effect.amount, "")));
        if (count(effects) > mostCauses) {
            effects[mostCauses] = fmt::format("and {} more", count(effects) - mostCauses);
            effects.resize(mostCauses + 1);
        }
        if (!effects.empty())
            table.rows.push_back({scope.model.mvs[mv].name, numberCell(change.before), numberCell(change.after),
                                  scope.model.mvs[mv].unit, joined(effects, "\n")});
    }
    if (table.rows.empty())
        section.say("No target is known to have moved.");
    section.tabulate("", std::move(table));
    section.list(causeWarnings(causes, scope.run.scenario.model), Style::Note);
}

/// An edit may take effect only later, and is then not among the causes.
void listEarlierEdits(Section& section, const Scope& scope, int from) {
    const std::vector<Event>& edits = scope.review.edits;
    const std::span earlier(edits.begin(), std::ranges::upper_bound(edits, from, {}, &Event::interval));
    std::vector<std::string> words;
    for (const Event& edit : earlier.last(std::min<std::size_t>(earlier.size(), 3)))
        words.push_back(fmt::format("{} ({})", eventWords(edit, scope.model), scope.history.timeWords(edit.interval)));
    if (!words.empty())
        section.say(fmt::format("The last edits before then: {}.", joined(words, "; ")));
}

} // namespace

void addCauses(Section& section, const Scope& scope, int interval, std::optional<VariableRef> variable,
               Progress& progress, std::optional<Time> start) {
    const int onset = start ? scope.history.intervalAt(*start) + 1 : onsetOf(scope, interval, variable);
    const int from = analysedNear(scope.run.episodes, std::max(onset - 1, 0));
    if (from >= interval) {
        section.say("No earlier interval was analysed, so there are no causes to give.", Style::Note);
        return;
    }
    section.say("Why the targets moved since " + scope.history.timeWords(from), Style::Heading);
    try {
        tellCauses(section, findCauses(scope.run.scenario, scope.review.edits, from, interval, progress), scope,
                   variable);
    } catch (const InputError& error) {
        section.say(error.what());
    }
    listEarlierEdits(section, scope, from);
}

void addInterval(Section& section, const Snapshot& snapshot, std::optional<VariableRef> variable,
                 const StoryContext& context) {
    const Story story = storyOfInterval(snapshot);
    section.say(story.headline + ".", Style::Lead);
    section.list(story.sentences);
    if (!snapshot.answered())
        return;
    for (const GiveUp& lost : snapshot.explanation.givenUp)
        section.say(fmt::format("In the way of {}: {}.", labelText(lost.label(), snapshot.controller),
                                inTheWayWords(snapshot, lost)),
                    Style::Bullet);
    const Story own = variable ? storyOfVariable(snapshot, *variable, context) : story;
    if (variable) {
        section.say(describedName(snapshot.controller.variable(*variable)), Style::Heading);
        section.say((own.headline.empty() ? "" : own.headline + ". ") + joined(own.sentences, " "));
        section.say(joined(own.workings, " "));
    }
    section.list(variable && variable->kind == Kind::Ff ? story.cautions : own.cautions, Style::Note);
    section.say("What each MV does", Style::Heading);
    const Explanation& explanation = snapshot.explanation;
    Table table = present::mvTable(snapshot, 4);
    for (int mv = 0; mv < count(table.rows); ++mv)
        table.rows[mv][present::mvLabelColumn].mark =
            markOf(intentOf(explanation.pairing.labels[mv], mv, snapshot.controller));
    addWithInfeasibleRow(section, std::move(table), explanation.active.cvs, snapshot.controller,
                         explanation.active.missed);
    section.say("A shadow price is the change in the LP objective if that constraint's limit rises by one unit.",
                Style::Note);
}

void addMatrices(Section& section, const Snapshot& snapshot) {
    const Pairing& pairing = snapshot.explanation.pairing;
    if (!snapshot.answered() || pairing.inverse.empty())
        return;
    section.say("Rows are the free MVs, and columns the CVs at a limit. Pairs are in bold.", Style::Note);
    for (const present::PairingMatrix& matrix : present::pairingMatrices)
        if (matrix.cells != &Pairing::corrected && matrix.cells != &Pairing::normalised)
            section.tabulate(matrix.title, present::matrixTable(snapshot, matrix, 3));
}

} // namespace shadowpair::report
