#include "core/analysis/intent.h"

#include "core/controller/costs.h"
#include "core/controller/eigen_view.h"
#include "core/controller/limits.h"
#include "core/optimizer/exact_inverse.h"
#include "core/optimizer/tolerances.h"

#include <algorithm>

namespace shadowpair {
namespace {

using Reason = IntentObstacle::Reason;

/// Returns the labels that an MV may be tested with, the likeliest first.
std::vector<Label> choicesOf(const Controller& controller, int mv, std::span<const Label> now) {
    if (controller.mvs[mv].site.absent && !controller.mvs[mv].inService)
        return {Label(MvState::OutOfService)};
    std::vector<Label> choices;
    for (const std::string& text : controller.mvs[mv].ideal)
        if (const auto label = parseLabel(text, controller))
            choices.insert(!now.empty() && now[mv] == *label ? choices.begin() : choices.end(), *label);
    return choices;
}

/// Gives each MV one label. Those with the fewest choices choose first, and those without an intent last.
void chooseLabels(const Controller& controller, std::span<const Label> now, IntentCheck& check) {
    std::vector<std::vector<Label>> choices(controller.mvs.size());
    for (int mv = 0; mv < count(choices); ++mv)
        choices[mv] = choicesOf(controller, mv, now);
    check.labels.resize(choices.size());
    if (std::ranges::all_of(controller.mvs, [](const Mv& mv) { return mv.ideal.empty(); })) {
        check.obstacle = IntentObstacle{Reason::NoIntent};
        return;
    }
    std::vector<int> order = firstIndices(count(choices));
    std::ranges::stable_sort(order, {}, [&](int mv) { return std::pair(choices[mv].empty(), choices[mv].size()); });
    std::map<int, int> holders;
    for (const int mv : order) {
        const bool assumed = choices[mv].empty();
        if (assumed && !now.empty() && now[mv] != Label(MvState::Unresolved))
            choices[mv].push_back(now[mv]);
        const auto open = std::ranges::find_if(
            choices[mv], [&](Label label) { return !label.paired() || !holders.contains(label.cv()); });
        if (open == choices[mv].end()) {
            check.labels[mv] = assumed ? Label() : choices[mv].front();
            check.obstacle = assumed ? IntentObstacle{Reason::NoLabel, {mv}}
                                     : IntentObstacle{Reason::SharedCv, {holders.at(check.labels[mv].cv()), mv}};
            return;
        }
        check.labels[mv] = *open;
        if (open->paired())
            holders[open->cv()] = mv;
        if (assumed)
            check.assumedMvs.push_back(mv);
    }
}

/// The vertex that the labels name, in the controller's linear units.
class IntendedVertex {
public:
    IntendedVertex(Controller given, std::span<const Label> now) : controller(std::move(given)) {
        chooseLabels(controller, now, check);
        if (!check.obstacle)
            placeVariables();
        if (check.obstacle)
            return;
        const std::vector<int> mvs = active.freeMvs();
        const std::vector<int> cvs = active.constrainedCvs();
        const auto inverse = exactInverse(controller.gains.select(cvs, mvs));
        if (!inverse) {
            check.obstacle = IntentObstacle{Reason::Singular, mvs};
            return;
        }
        const Eigen::VectorXd left = view(m_changes)(cvs) - view(controller.gains)(cvs, Eigen::all) * view(moves);
        view(moves)(mvs) = view(*inverse) * left;
        for (const int mv : mvs)
            if (controller.mvs[mv].minMove)
                active.mvs[mv] = moves[mv] < 0 ? MvState::FreeFalling : MvState::FreeRising;
        for (const VariableRef ref : controller.mvsAndCvs())
            if (controller.serves(ref))
                notePassedLimits(ref);
        pair(controller, active, *inverse, moves, pairing);
    }

    double targetOf(VariableRef ref) const {
        const Transform& transform = controller.site(ref).transform;
        const double change =
            ref.kind == Kind::Mv ? moves[ref.index] : view(controller.gains).row(ref.index).dot(view(moves));
        return transform.engineering(transform.linear(originOf(ref)) + change);
    }

    Controller controller; ///< with whatever the intent names in service
    IntentCheck check;
    ActiveSet active;
    std::vector<double> moves;
    Pairing pairing;

private:
    double originOf(VariableRef ref) const {
        return ref.kind == Kind::Mv ? controller.mvs[ref.index].value : controller.cvs[ref.index].prediction;
    }

    /// Returns the change that takes a variable to a side. It is 0 where a record lacks the variable's origin.
    double changeTo(VariableRef ref, Side side, int mv) {
        const double limit = side == Side::Target ? limitInForce(controller, ref, side).value
                                                  : clampedLimit(controller, ref, side).value;
        if (side == Side::Target ? !hasTarget(controller, ref) : std::isinf(limit))
            check.obstacle = check.obstacle.value_or(IntentObstacle{Reason::NoSuchLimit, {mv}});
        const Transform& transform = controller.site(ref).transform;
        const double change = transform.linear(limit) - transform.linear(originOf(ref));
        return std::isfinite(change) ? change : 0;
    }

    void placeVariables() {
        constexpr std::array states{CvState::AtLow, CvState::AtHigh, CvState::AtSetpoint, CvState::OnTarget,
                                    CvState::AtStep};
        controller.switchedOff.clear();
        active.cvs.assign(controller.cvs.size(), CvState::Slack);
        m_changes.resize(controller.cvs.size());
        moves.resize(controller.mvs.size());
        for (int mv = 0; mv < count(moves); ++mv) {
            const Label label = check.labels[mv];
            const MvState state = active.mvs.emplace_back(label.state());
            controller.mvs[mv].inService = state != MvState::OutOfService;
            if (label.paired()) {
                controller.cvs[label.cv()].inService = true;
                active.cvs[label.cv()] = states[static_cast<std::size_t>(label.side())];
                m_changes[label.cv()] = label.side() == Side::Step ? 0 : changeTo(label.variable(), label.side(), mv);
            } else if (label.atOwnLimit() || state == MvState::OnTarget) {
                const Side side =
                    state == MvState::OnTarget ? Side::Target : (state == MvState::AtLow ? Side::Low : Side::High);
                moves[mv] = changeTo({Kind::Mv, mv}, side, mv);
            }
        }
    }

    /// A limit with a penalty may be passed, which adds to the MVs' costs. Any other puts the vertex out of reach.
    void notePassedLimits(VariableRef ref) {
        const double target = targetOf(ref);
        // Beside a limit of zero, such as a ramp's, only the terms of a target's sum give it a size.
        const double terms = ref.kind == Kind::Cv && !controller.site(ref).transform
                                 ? view(controller.gains).row(ref.index).cwiseAbs().dot(view(moves).cwiseAbs())
                                 : 0;
        const double size = std::abs(target) + std::abs(originOf(ref)) + terms;
        const auto test = [&](Side side, double limit, bool above) {
            const double beyond = unlessCancelled(target - limit, size, tolerance::recordedTarget);
            if (!((above ? beyond : -beyond) > 0))
                return;
            if (penaltyOf(controller, ref, side))
                active.missed.push_back({ref, side, above});
            else
                check.passedLimits.emplace_back(ref, side);
        };
        for (const bool above : {false, true}) {
            const Side side = above ? Side::High : Side::Low;
            test(side, clampedLimit(controller, ref, side).value, above);
            if (const SiteSettings& site = controller.site(ref); hasTarget(controller, ref))
                test(Side::Target, site.externalTarget.value_or(0) + (above ? site.targetRange : -site.targetRange),
                     above);
        }
    }

    std::vector<double> m_changes; ///< of the CVs that are held
};

WrongPrice wrongPriceOf(const PriceCondition& condition, int rank, const IntendedVertex& vertex) {
    const VariableRef ref = condition.variable;
    const Pairing& pairing = vertex.pairing;
    const std::vector<Label>& labels = vertex.check.labels;
    const auto holder =
        std::ranges::find_if(labels, [&](Label label) { return label.paired() && label.variable() == ref; });
    const double slope = vertex.controller.site(ref).transform.slopeAtTarget(vertex.targetOf(ref));
    WrongPrice wrong{ref.kind == Kind::Mv ? ref.index : static_cast<int>(holder - labels.begin()), ref,
                     slope * (ref.kind == Kind::Mv ? pairing.mvPrices : pairing.cvPrices)[ref.index],
                     condition.ofPenalty, firstIndices(count(labels))};
    const std::vector<double>& costs = std::ranges::find(pairing.ranks, rank, &RankPrices::rank)->costs;
    const auto termOf = [&](int mv) { return condition.gradient[mv] * costs[mv]; };
    std::erase_if(wrong.drivers, [&](int mv) { return termOf(mv) >= 0; });
    std::ranges::stable_sort(wrong.drivers, {}, termOf);
    return wrong;
}

IntendedCost intendedCostOf(VariableRef ref, const CostCone& cone, const Controller& controller) {
    const bool minMove = ref.kind == Kind::Mv && controller.mvs[ref.index].minMove;
    const double given = ref.kind == Kind::Mv ? controller.mvs[ref.index].knownCost() : controller.cvs[ref.index].cost;
    const double cost = minMove ? std::abs(given) : given;
    const auto [least, most] = cone.changesOf(ref);
    const auto after = [&](double change) {
        return std::isinf(change) ? change : unlessCancelled(cost + change, std::abs(cost), tolerance::zeroPrice);
    };
    const Range range{std::max(after(least), minMove ? 0 : -infinity), after(most)};
    return {ref, cost, range.from <= range.to ? std::optional(range) : std::nullopt};
}

} // namespace

IntentCheck checkIntent(const Controller& controller, std::span<const Label> now) {
    const IntendedVertex vertex(controller, now);
    IntentCheck check = vertex.check;
    if (check.obstacle)
        return check;
    const CostCone cone(vertex.controller, vertex.active, vertex.pairing, vertex.moves);
    for (const PriceCondition& condition : cone.conditions())
        if (const auto rank = condition.failingRank())
            check.wrongPrices.push_back(wrongPriceOf(condition, *rank, vertex));
    for (const VariableRef ref : controller.mvsAndCvs())
        if (vertex.controller.serves(ref) && (ref.kind == Kind::Mv || std::abs(controller.cvs[ref.index].cost) > 0))
            check.costs.push_back(intendedCostOf(ref, cone, controller));
    return check;
}

std::optional<std::vector<CostBound>> intentBoundsOn(std::array<int, 2> mvs, const Controller& controller,
                                                     std::span<const Label> now) {
    const IntendedVertex vertex(controller, now);
    if (vertex.check.obstacle)
        return std::nullopt;
    return CostCone(vertex.controller, vertex.active, vertex.pairing, vertex.moves)
        .boundsOn(std::array{VariableRef{Kind::Mv, mvs[0]}, VariableRef{Kind::Mv, mvs[1]}});
}

} // namespace shadowpair
