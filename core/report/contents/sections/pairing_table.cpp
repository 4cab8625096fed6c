// The table of each MV's labels, and the dots that mark one interval in it.

#include "core/present/review/cautions.h"
#include "core/present/review/tally_tables.h"
#include "core/report/contents/sections.h"

#include <fmt/format.h>

namespace shadowpair::report {
namespace {

/// Says what the rarer kinds of label mean, for those that occur.
std::string siteLabelWords(const Tally& counts) {
    std::set<std::string> meanings;
    const auto note = [&](Label label) {
        const auto is = [&](Side side) { return label.paired() && label.side() == side; };
        if (is(Side::Target) || label.state() == MvState::OnTarget)
            meanings.insert("ET is an external target.");
        if (is(Side::Step) || label.state() == MvState::Step)
            meanings.insert("STEP is the largest step.");
        if (label.state() == MvState::Wound)
            meanings.insert("WOUND is stopped by a wound-up loop.");
    };
    for (const std::vector<LabelCount>& labels : counts.mvs)
        for (const LabelCount& entry : labels)
            note(entry.label);
    std::ranges::for_each(counts.givenUp(), note);
    return joined(std::vector(meanings.begin(), meanings.end()), " ");
}

} // namespace

void addWithInfeasibleRow(Section& section, Table table, std::span<const CvState> cvs, const Controller& controller,
                          std::span<const GivenUpLimit> missed) {
    Cell title = "Infeasible";
    title.strong = true;
    Cell limit = cvs.empty() ? "not known" : "nothing is given up in this interval";
    limit.spans = true;
    for (const std::string& name : givenUpNames(givenUpLimitsOf(cvs, missed), controller)) {
        limit.text = name;
        limit.mark = Mark::GivenUp;
        table.rows.push_back({std::exchange(title, {}), limit});
    }
    if (limit.mark == Mark::None)
        table.rows.push_back({title, limit});
    std::set<Mark> shown;
    for (const std::vector<Cell>& row : table.rows)
        for (const Cell& cell : row)
            if (cell.mark != Mark::None)
                shown.insert(cell.mark);
    section.tabulate("", std::move(table));
    std::vector<std::string> key;
    for (const Mark dot : shown)
        key.push_back(fmt::format("{} {}", lookOf(dot).shape, lookOf(dot).meaning));
    if (!key.empty())
        section.say(joined(key, "; ") + ".", Style::Note);
}

Section pairingSection(const Scope& scope) {
    const Outcome& now = scope.run.analysis.outcomeAt(scope.cursor);
    Section section{"Pairing table", "Pairings"};
    section.say(fmt::format("S1 is what each MV did most often, S2 and S3 come next, and S∞ is rarer; the design "
                            "intent is in bold. A constraint "
                            "such as X-HI means that it held the CV X at its high limit; MV-LO and "
                            "MV-HI are its own limits, and OOS is out of service. {} {}{}.",
                            now.analysed() ? "The dots show" : "There are no dots, since",
                            scope.history.timeWords(scope.cursor), now.analysed() ? "" : " was not analysed"));
    addWithInfeasibleRow(section, present::pairingTable(scope.counts, now, scope.model), now.cvs, scope.model,
                         now.missed);
    section.say(siteLabelWords(scope.counts), Style::Note);
    section.say(tieWords(scope.counts), Style::Note);
    if (now.doubt)
        section.say(doubtfulIntervalWords(*now.doubt, scope.model), Style::Note);
    return section;
}

} // namespace shadowpair::report
