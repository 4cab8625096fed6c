// One interval: its story and its matrices.

#include "core/present/cautions.h"
#include "core/present/story.h"
#include "core/present/words.h"
#include "core/report/sections.h"

#include <fmt/format.h>

namespace shadowpair::report {
namespace {

Table matrixTable(const Matrix& matrix, const Snapshot& snapshot) {
    const Pairing& pairing = snapshot.explanation.pairing;
    Table table{.headings = {"MV"}, .matrix = true, .together = true};
    for (const int cv : pairing.cvs)
        table.headings.push_back(snapshot.controller.cvs[cv].name);
    for (int row = 0; row < matrix.rows(); ++row) {
        std::vector<Cell>& cells = table.rows.emplace_back(1, snapshot.controller.mvs[pairing.mvs[row]].name);
        const Pair* pair = snapshot.explanation.pairOfMv(pairing.mvs[row]);
        for (int column = 0; column < matrix.columns(); ++column)
            cells.emplace_back(numberCell(matrix(row, column), 3)).strong =
                pair != nullptr && pair->cv == pairing.cvs[column];
    }
    return table;
}

Table mvTable(const Snapshot& snapshot) {
    const Explanation& explanation = snapshot.explanation;
    Table table{{"MV", "Label", "Target", "Move", "Unit", "Shadow price", "Doubts"}};
    for (int index = 0; index < count(snapshot.controller.mvs); ++index) {
        const Mv& mv = snapshot.controller.mvs[index];
        const Pair* pair = explanation.pairOfMv(index);
        Cell label = labelText(explanation.pairing.labels[index], snapshot.controller);
        label.mark = markOf(intentOf(explanation.pairing.labels[index], index, snapshot.controller));
        std::vector<std::string> doubts;
        for (const Doubt& doubt : pair != nullptr ? doubtsAbout(*pair, snapshot.controller) : std::vector<Doubt>())
            doubts.push_back(doubt.word);
        table.rows.push_back(
            {mv.name, label, numberCell(explanation.mvTargets[index]), numberCell(explanation.moves[index]), mv.unit,
             numberCell(pair != nullptr ? explanation.pairing.cvPrices[pair->cv] : explanation.pairing.mvPrices[index]),
             joined(doubts, ", ")});
    }
    return table;
}

} // namespace

void addInterval(Section& section, const Snapshot& snapshot, std::optional<VariableRef> variable, const Tally* usual) {
    const Story story = storyOfInterval(snapshot);
    section.say(story.headline + ".", Style::Lead);
    section.list(story.sentences);
    if (!snapshot.answered())
        return;
    for (const GiveUp& lost : snapshot.explanation.givenUp)
        section.say(fmt::format("In the way of {}: {}.", labelText(lost.label(), snapshot.controller),
                                blockerWords(snapshot, lost)),
                    Style::Bullet);
    const Story own = variable ? storyOfVariable(snapshot, *variable, usual) : story;
    if (variable) {
        section.say(own.subtitle.empty() ? own.title : own.title + ": " + own.subtitle, Style::Heading);
        section.say((own.headline.empty() ? "" : own.headline + ". ") + joined(own.sentences, " "));
    }
    section.list(own.cautions, Style::Note);
    section.say("What each MV does", Style::Heading);
    addWithInfeasibleRow(section, mvTable(snapshot), snapshot.explanation.active.cvs, snapshot.controller,
                         snapshot.explanation.active.missed);
    if (std::ranges::none_of(own.cautions, [](const std::string& said) { return said.starts_with("Doubtful"); }))
        addDoubt(section, snapshot.doubt, snapshot.controller);
    section.say("The shadow price is the change in cost for one unit's rise of the limit in the label.", Style::Note);
}

void addMatrices(Section& section, const Snapshot& snapshot) {
    const Pairing& pairing = snapshot.explanation.pairing;
    if (!snapshot.answered() || pairing.inverse.empty())
        return;
    section.say("Rows are the free MVs, and columns the CVs at a limit. Pairs are in bold.", Style::Note);
    section.tabulate("Inverse gain: each MV's move for one unit of a CV", matrixTable(pairing.inverse, snapshot));
    section.tabulate("W: each MV's part of a CV's shadow price", matrixTable(pairing.contributions, snapshot));
    section.tabulate("P: W signed and scaled by column; the pairs have the least sum",
                     matrixTable(pairing.penalty, snapshot));
}

} // namespace shadowpair::report
