#include "core/present/explore/story/workings.h"

#include "core/controller/costs.h"
#include "core/optimizer/tolerances.h"
#include "core/present/common/words.h"
#include "core/present/review/cautions.h"

#include <fmt/format.h>

namespace shadowpair::present {
namespace {

std::string shadowPriceWords(double price, const Controller& controller, VariableRef ref) {
    return withUnit(price, priceUnit(controller, ref));
}

/// Splits the CV's shadow price into its column of W.
void splitShadowPrice(const Snapshot& snapshot, const Pair& pair, Story& story) {
    const Pairing& pairing = snapshot.explanation.pairing;
    const int column = placeIn(pairing.cvs, pair.cv);
    story.contributionsTitle =
        fmt::format("Shadow price of {}, by MV: {}", snapshot.controller.cvs[pair.cv].name,
                    shadowPriceWords(pairing.cvPrices[pair.cv], snapshot.controller, {Kind::Cv, pair.cv}));
    for (int row = 0; row < count(pairing.mvs); ++row)
        story.contributions.push_back(
            {{Kind::Mv, pairing.mvs[row]}, pairing.contributions(row, column), pairing.mvs[row] == pair.mv});
}

/// Splits the MV's shadow price into the terms of μ = c - Gᵀλ.
void splitMvPrice(const Snapshot& snapshot, int mv, Story& story) {
    const Pairing& pairing = snapshot.explanation.pairing;
    story.contributionsTitle = fmt::format("Its shadow price, by own cost and CV: {}",
                                           shadowPriceWords(pairing.mvPrices[mv], snapshot.controller, {Kind::Mv, mv}));
    story.contributions.push_back({{Kind::Mv, mv}, pairing.costs[mv], true});
    for (const int cv : pairing.cvs)
        story.contributions.push_back({{Kind::Cv, cv},
                                       -snapshot.explanation.inOwnUnits(snapshot.controller).gains(cv, mv) *
                                           pairing.rankOf({Kind::Mv, mv}).cvPrices[cv]});
}

std::string givenUpAtRank(const Snapshot& snapshot, int rank) {
    std::vector<std::string> names;
    for (const GiveUp& lost : snapshot.explanation.givenUp)
        if (lost.rank == rank)
            names.push_back(labelText(lost.label(), snapshot.controller));
    return fmt::format("{} (rank {})", listed(names), rank);
}

void tellPair(const Snapshot& snapshot, const Pair& pair, Story& story) {
    const std::string& mv = snapshot.controller.mvs[pair.mv].name;
    const std::string& cv = snapshot.controller.cvs[pair.cv].name;
    if (pair.bindingRank)
        story.workings.push_back(fmt::format("{} stays there to lessen the give-up of {}, whatever that costs.", cv,
                                             givenUpAtRank(snapshot, *pair.bindingRank)));
    else if (const auto rank = snapshot.explanation.pairing.holdingRank({Kind::Cv, pair.cv}))
        story.workings.push_back(fmt::format("The costs of rank {} keep {} there.", *rank, cv));
    if (pair.byCostRank)
        story.workings.push_back(
            fmt::format("The first cost rank leaves a choice of MV for {}, and a later rank chooses {}.", cv, mv));
    if (!pair.margin)
        story.workings.push_back(fmt::format("No other free MV could take {}.", cv));
    else if (pair.preference == Preference::FirstChoice)
        story.workings.push_back(
            count(largestContributors(snapshot.explanation.pairing, pair.cv)) > 1
                ? fmt::format("{} makes up as much of the shadow price of {} as any other MV.", mv, cv)
                : fmt::format("{} makes up more of the shadow price of {} than any other MV.", mv, cv));
    else if (pair.preference == Preference::NextBest) {
        const int ahead = contributorsAhead(snapshot.explanation.pairing, pair.mv, pair.cv);
        story.workings.push_back(
            ahead > 1
                ? fmt::format("{} MVs count for more in {} than {} does, but they serve other CVs.", ahead, cv, mv)
                : fmt::format("{} is the next best choice for {}: the MV that counts most there serves another CV.", mv,
                              cv));
    }
    if (pair.preference == Preference::Costless && snapshot.explanation.pairing.costs[pair.mv] == 0)
        story.workings.push_back(fmt::format("{} has no cost, so it adds nothing to that shadow price.", mv));
    for (const Doubt& doubt : doubtsAbout(pair, snapshot.controller))
        story.cautions.push_back(doubt.sentence);
    splitShadowPrice(snapshot, pair, story);
}

/// Says what a nonbasic MV would save beyond its limit. μ counts no cost for a minimum-movement MV at rest, which pays
/// for a move either way, so that cost is taken off.
void tellSavingPastLimit(const Snapshot& snapshot, int index, Story& story) {
    const Mv& mv = snapshot.explanation.inOwnUnits(snapshot.controller).mvs[index];
    const double price = snapshot.explanation.pairing.mvPrices[index];
    const double move = snapshot.explanation.moves[index];
    if (mv.minMove && std::isnan(move))
        return;
    const std::optional<int> rank = snapshot.explanation.pairing.holdingRank({Kind::Mv, index});
    const double unpaid = mv.minMove && move == 0 ? std::abs(costInRank(mv, rank.value_or(mv.site.costRank))) : 0;
    const double saving = unlessCancelled(std::abs(price) - unpaid, unpaid, tolerance::zeroPrice);
    if (saving > 0)
        story.workings.push_back(fmt::format("If it could go {}, the cost{} would fall by {}.",
                                             price < 0 ? "higher" : "lower",
                                             rank ? fmt::format(" of rank {}", *rank) : "",
                                             shadowPriceWords(saving, snapshot.controller, {Kind::Mv, index})));
}

} // namespace

void addWorkings(const Snapshot& snapshot, VariableRef variable, Story& story) {
    const Explanation& explanation = snapshot.explanation;
    const int index = variable.index;
    if (const Pair* pair = variable.kind == Kind::Mv ? explanation.pairOfMv(index) : explanation.pairOfCv(index)) {
        tellPair(snapshot, *pair, story);
    } else if (variable.kind == Kind::Mv && !std::isnan(explanation.pairing.mvPrices[index])) {
        const MvState state = explanation.pairing.labels[index].state();
        if (const auto rank = explanation.bindingRanks.mvs[index]; rank && state != MvState::OutOfService)
            story.workings.push_back(fmt::format("If it could go further, it would lessen the give-up of {}.",
                                                 givenUpAtRank(snapshot, *rank)));
        else if (state != MvState::AtRest)
            tellSavingPastLimit(snapshot, index, story);
        splitMvPrice(snapshot, index, story);
    }
    std::erase_if(story.contributions, [](const Contribution& term) { return term.amount == 0 && !term.paired; });
    std::ranges::stable_sort(story.contributions, {}, [](const Contribution& term) { return -std::abs(term.amount); });
}

} // namespace shadowpair::present
