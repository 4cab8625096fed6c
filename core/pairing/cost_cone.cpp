#include "core/pairing/cost_cone.h"

#include "core/controller/costs.h"
#include "core/controller/eigen_view.h"
#include "core/optimizer/tolerances.h"

#include <algorithm>

namespace shadowpair {
namespace {

/// Returns how each MV moves as a nonbasic variable rises by one linear unit, while the other constraints are kept.
std::vector<double> edgeOf(const Controller& controller, const Pairing& pairing, VariableRef ref) {
    std::vector<double> edge(controller.mvs.size());
    for (int row = 0; row < count(pairing.mvs); ++row)
        if (ref.kind == Kind::Cv) {
            edge[pairing.mvs[row]] = pairing.inverse(row, placeIn(pairing.cvs, ref.index));
        } else {
            const Eigen::VectorXd gains = view(controller.gains).col(ref.index)(pairing.cvs);
            const auto rates = view(pairing.inverse).row(row);
            edge[pairing.mvs[row]] = -unlessCancelled(rates.dot(gains), rates.cwiseAbs().dot(gains.cwiseAbs()));
        }
    if (ref.kind == Kind::Mv)
        edge[ref.index] = 1;
    return edge;
}

double cancelledProduct(std::span<const double> a, const auto& b) {
    double sum = 0;
    double size = 0;
    for (int i = 0; i < count(a); ++i) {
        sum += a[i] * b[i];
        size += std::abs(a[i] * b[i]);
    }
    return unlessCancelled(sum, size, tolerance::zeroPrice);
}

} // namespace

std::optional<int> PriceCondition::failingRank() const {
    const auto first = std::ranges::find_if(margins, [](const auto& margin) { return margin.second != 0; });
    return first != margins.end() && first->second < 0 ? std::optional(first->first) : std::nullopt;
}

CostCone::CostCone(const Controller& controller, const ActiveSet& active, const Pairing& pairing,
                   std::span<const double> moves)
    : m_controller(controller), m_active(active), m_pairing(pairing), m_moves(moves) {
    const BindingRanks bound = findBindingRanks(controller, active, pairing);
    for (const int direction : {1, -1}) {
        for (int mv = 0; mv < count(active.mvs); ++mv) {
            const MvState state = active.mvs[mv];
            if (!bound.mvs[mv] &&
                (state == MvState::AtRest || state == (direction > 0 ? MvState::AtLow : MvState::AtHigh)))
                addCondition({Kind::Mv, mv}, direction, {});
            else if (!bound.mvs[mv] && state == MvState::OnTarget)
                addCondition({Kind::Mv, mv}, direction, Side::Target);
        }
        const Side ahead = direction > 0 ? Side::High : Side::Low;
        for (const int cv : pairing.cvs) {
            const Side side = sideOf(active.cvs[cv]);
            const bool inward = side <= Side::High && side != ahead;
            if (!bound.cvs[cv] && side != Side::Step)
                addCondition({Kind::Cv, cv}, direction,
                             inward ? std::nullopt : std::optional(side == Side::Target ? side : ahead));
        }
    }
    std::ranges::stable_sort(m_conditions, {}, &PriceCondition::variable);
}

/// The cost must not fall as the variable leaves its place in this direction, which is in engineering units. If that
/// passes a limit, it is `penalised`.
void CostCone::addCondition(VariableRef ref, int direction, std::optional<Side> penalised) {
    const std::optional<double> penalty = penalised ? penaltyOf(m_controller, ref, *penalised) : 0;
    if (!penalty)
        return;
    PriceCondition& condition = m_conditions.emplace_back(PriceCondition{ref, penalised.has_value()});
    condition.gradient = edgeOf(m_controller, m_pairing, ref);
    for (double& rate : condition.gradient)
        rate *= direction * m_controller.site(ref).transform.direction();
    condition.paysToMove =
        ref.kind == Kind::Mv && m_controller.mvs[ref.index].minMove && !(std::abs(m_moves[ref.index]) > 0);
    for (const RankPrices& rank : m_pairing.ranks) {
        const double toll = (condition.paysToMove ? std::abs(costInRank(m_controller.mvs[ref.index], rank.rank)) : 0) +
                            (&rank == m_pairing.ranks.data() ? *penalty : 0);
        condition.margins[rank.rank] =
            unlessCancelled(cancelledProduct(condition.gradient, rank.costs) + toll, toll, tolerance::zeroPrice);
    }
}

double CostCone::rateOf(const PriceCondition& condition, VariableRef variable) const {
    const int index = variable.index;
    if (variable.kind == Kind::Cv)
        return m_controller.serves(variable) ? cancelledProduct(condition.gradient, view(m_controller.gains).row(index))
                                             : 0;
    if (!m_controller.mvs[index].minMove)
        return condition.gradient[index];
    if (condition.paysToMove && condition.variable == variable)
        return 1;
    const MvState state = m_active.mvs[index];
    const bool falls = isFree(state) ? state == MvState::FreeFalling : m_moves[index] < 0;
    return falls ? -condition.gradient[index] : condition.gradient[index];
}

std::vector<CostBound> CostCone::boundsOn(std::span<const VariableRef> variables) const {
    std::vector<CostBound> bounds;
    for (const PriceCondition& condition : m_conditions) {
        std::map<int, CostBound> byRank;
        for (const auto& [rank, margin] : condition.margins)
            if (margin != 0)
                byRank[rank].margin = margin;
        for (int i = 0; i < count(variables); ++i)
            if (const double rate = rateOf(condition, variables[i]); rate != 0) {
                CostBound& bound = byRank[m_controller.site(variables[i]).costRank];
                bound.rates.resize(variables.size());
                bound.rates[i] = rate;
            }
        // The first rank that has any part in the margin decides.
        if (!byRank.empty())
            bounds.emplace_back(byRank.begin()->second).rates.resize(variables.size());
    }
    return bounds;
}

std::pair<double, double> CostCone::changesOf(VariableRef variable) const {
    double least = -infinity;
    double most = infinity;
    for (const auto& [margin, rates] : boundsOn({&variable, 1}))
        if (rates[0] > 0)
            least = std::max(least, -margin / rates[0]);
        else if (rates[0] < 0)
            most = std::min(most, -margin / rates[0]);
        else if (margin < 0)
            return {infinity, -infinity};
    return {least, most};
}

} // namespace shadowpair
