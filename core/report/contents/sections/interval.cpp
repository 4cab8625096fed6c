// One interval: its story and its matrices.

#include "core/present/common/naming.h"
#include "core/present/explore/interval_tables.h"
#include "core/present/explore/story.h"
#include "core/report/contents/sections.h"

#include <fmt/format.h>

namespace shadowpair::report {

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
    section.say("The price is the shadow price: the change in cost for one unit's rise of the limit in the label.",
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
