#include "core/analysis/parametric/rhs_path.h"

#include "core/controller/limits.h"

#include <utility>

namespace shadowpair::analysis {

double& figureOf(Controller& controller, VariableRef variable, Field field) {
    SiteSettings& site = controller.site(variable);
    const auto own = [&](auto& limited, double& origin) -> double& {
        switch (field) {
        case Field::Low: return limited.low;
        case Field::High: return limited.high;
        case Field::Cost: return limited.cost;
        case Field::MaxStep: return limited.maxStep;
        case Field::EngineeringLow: return site.engineeringLow;
        case Field::EngineeringHigh: return site.engineeringHigh;
        case Field::ExternalTarget:
            return site.externalTarget ? *site.externalTarget : site.externalTarget.emplace(infinity);
        case Field::TargetRange: return site.targetRange;
        case Field::TargetPenalty: return site.targetPenalty;
        default: return origin;
        }
    };
    const int i = variable.index;
    if (field == Field::PenaltyLow || field == Field::PenaltyHigh)
        return field == Field::PenaltyLow ? controller.cvs[i].penaltyLow : controller.cvs[i].penaltyHigh;
    return variable.kind == Kind::Mv ? own(controller.mvs[i], controller.mvs[i].value)
                                     : own(controller.cvs[i], controller.cvs[i].prediction);
}

RhsPath::RhsPath(Controller origin, std::vector<RhsInput> inputs, Solver& solver)
    : m_origin(std::move(origin)), m_now(m_origin), m_inputs(std::move(inputs)), m_solver(solver) {
    for (int input = 0; input < count(m_inputs); ++input)
        m_indices[{m_inputs[input].variable, m_inputs[input].field}] = input;
}

void RhsPath::moveTo(double at) {
    for (int cv = 0; cv < count(m_now.cvs); ++cv)
        m_now.cvs[cv].prediction = m_origin.cvs[cv].prediction;
    for (const auto& [variable, field, rate] : m_inputs)
        figureOf(m_now, variable, field) = figureOf(m_origin, variable, field) + at * rate;
    for (const auto& [variable, field, rate] : m_inputs)
        for (int cv = 0; field == Field::Value && cv < count(m_now.cvs); ++cv)
            m_now.cvs[cv].prediction += m_now.gains(cv, variable.index) * at * rate;
}

int RhsPath::inputOf(VariableRef variable, Field field) const {
    const auto found = m_indices.find({variable, field});
    return found == m_indices.end() ? -1 : found->second;
}

double RhsPath::rateOf(VariableRef variable, Field field) const {
    const int input = inputOf(variable, field);
    return input < 0 ? 0 : m_inputs[input].rate;
}

RhsPath::Bound RhsPath::activeBound(VariableRef variable, const Solution& solution) const {
    const auto is = [&, index = variable.index](MvState mv, CvState cv) {
        return variable.kind == Kind::Mv ? solution.active.mvs[index] == mv : solution.active.cvs[index] == cv;
    };
    const auto limit = [&](Side side) { return clampedLimit(m_now, variable, side).field; };
    if (is(MvState::AtLow, CvState::AtLow))
        return {limit(Side::Low)};
    if (is(MvState::AtHigh, CvState::AtHigh))
        return {limit(Side::High)};
    if (is(MvState::Fixed, CvState::AtSetpoint)) // of two equal limits, the one behind does the pushing
        return {limit(rateOf(variable, limit(Side::Low)) > 0 ? Side::Low : Side::High)};
    const double change = changeOf(m_now, variable, solution.moves);
    if (is(MvState::OnTarget, CvState::OnTarget))
        return {Field::ExternalTarget, Field::TargetRange,
                change < distanceTo(variable, {Field::ExternalTarget}) ? -1 : 1};
    return is(MvState::Step, CvState::AtStep) ? Bound{{}, Field::MaxStep, change < 0 ? -1 : 1} : Bound();
}

std::vector<RhsPath::Bound> RhsPath::boundsOf(VariableRef variable) const {
    using enum Field;
    std::vector<Bound> bounds{{Low}, {High}, {EngineeringLow}, {EngineeringHigh}, {{}, MaxStep, -1}, {{}, MaxStep, 1}};
    if (variable.kind == Kind::Mv)
        bounds.emplace_back();
    for (const int sign : {-1, 1})
        if (m_now.site(variable).externalTarget)
            bounds.push_back({ExternalTarget, TargetRange, sign});
    return bounds;
}

double RhsPath::distanceTo(VariableRef variable, const Bound& bound) const {
    const auto figure = [&](Field field) {
        if (variable.kind == Kind::Cv && (field == Field::Low || field == Field::High))
            return m_now.cvs[variable.index].limit(field == Field::Low ? Side::Low : Side::High);
        return figureOf(m_now, variable, field);
    };
    return (bound.base ? figure(*bound.base) - figure(Field::Value) : 0) +
           (bound.offset ? bound.sign * figure(*bound.offset) : 0);
}

double RhsPath::rateOf(VariableRef variable, const Bound& bound) const {
    double rate = rateOf(variable, bound.base.value_or(variable.kind == Kind::Mv ? Field::Value : Field::Prediction));
    for (const RhsInput& input : m_inputs)
        if (!bound.base && variable.kind == Kind::Cv && input.field == Field::Value)
            rate += m_now.gains(variable.index, input.variable.index) * input.rate;
    return rate + (bound.offset ? bound.sign * rateOf(variable, *bound.offset) : 0);
}

Matrix RhsPath::effects(const Piece& piece) const {
    const ActiveSet& active = piece.solution.active;
    const std::vector<int> mvs = active.freeMvs();
    const std::vector<int> cvs = active.constrainedCvs();
    Matrix effects(count(m_now.mvs), count(m_inputs));
    // The free MVs move a constrained CV by `weight` times the input's rate.
    const auto makeUp = [&](int column, int input, double weight) {
        for (int row = 0; input >= 0 && weight != 0 && row < count(mvs); ++row)
            effects(mvs[row], input) += (*piece.solution.inverse)(row, column) * weight * m_inputs[input].rate;
    };
    for (int column = 0; column < count(cvs); ++column) {
        const VariableRef cv{Kind::Cv, cvs[column]};
        const Bound bound = activeBound(cv, piece.solution);
        if (bound.offset)
            makeUp(column, inputOf(cv, *bound.offset), bound.sign);
        if (bound.base) {
            makeUp(column, inputOf(cv, *bound.base), 1);
            makeUp(column, inputOf(cv, Field::Prediction), -1);
        }
        for (int mv = 0; !bound.base && mv < count(m_now.mvs); ++mv) // a step goes with the prediction
            makeUp(column, inputOf({Kind::Mv, mv}, Field::Value), m_now.gains(cv.index, mv));
    }
    for (int mv = 0; mv < count(m_now.mvs); ++mv) {
        if (isFree(active.mvs[mv]))
            continue;
        const Bound bound = activeBound({Kind::Mv, mv}, piece.solution);
        for (const auto& [field, weight] :
             {std::pair{bound.base.value_or(Field::Value), 1}, {bound.offset.value_or(Field::Value), bound.sign}}) {
            const int input = weight == 0 ? -1 : inputOf({Kind::Mv, mv}, field);
            if (input < 0)
                continue;
            effects(mv, input) = weight * m_inputs[input].rate;
            for (int column = 0; column < count(cvs); ++column)
                makeUp(column, input, -weight * m_now.gains(cvs[column], mv));
        }
    }
    return effects;
}

void RhsPath::findRange(Piece& piece) const {
    const Solution& solution = piece.solution;
    const TargetSizes sizes = targetSizes(m_now, solution);
    const Matrix parts = effects(piece);
    std::vector<double> rates(m_now.mvs.size());
    for (int input = 0; input < parts.columns(); ++input)
        for (int mv = 0; mv < parts.rows(); ++mv)
            rates[mv] += parts(mv, input);
    const auto keepClear = [&](VariableRef ref, double change, double rate, double size) {
        const bool setpoint = ref.kind == Kind::Cv && solution.active.cvs[ref.index] == CvState::AtSetpoint;
        for (const Bound& bound : boundsOf(ref))
            if (const double distance = distanceTo(ref, bound);
                std::isfinite(distance) && !(setpoint && distance == change))
                piece.keepSign(change - distance, rate - rateOf(ref, bound), size);
    };
    for (int i = 0; i < count(m_now.mvs); ++i)
        if (m_now.serves({Kind::Mv, i}))
            keepClear({Kind::Mv, i}, solution.moves[i], rates[i], sizes.mvs[i]);
    for (int j = 0; j < count(m_now.cvs); ++j) {
        const VariableRef ref{Kind::Cv, j};
        if (isConstrained(solution.active.cvs[j])) { // exactly, or rounding would seem to carry it across its own bound
            const Bound bound = activeBound(ref, solution);
            keepClear(ref, distanceTo(ref, bound), rateOf(ref, bound), sizes.cvs[j]);
        } else if (m_now.serves(ref)) {
            double rate = rateOf(ref, Field::Prediction);
            for (int mv = 0; mv < count(m_now.mvs); ++mv)
                rate += m_now.gains(j, mv) * rates[mv];
            keepClear(ref, changeOf(m_now, ref, solution.moves), rate, sizes.cvs[j]);
        }
    }
}

Piece RhsPath::probe(double at) {
    moveTo(at);
    Piece piece{at, m_solver.solve(m_now, std::exchange(m_changed, Changed::Bounds))};
    if (hasOptimum(piece.solution.status))
        findRange(piece);
    else if (piece.solution.status == SolveStatus::Uncertified) // no limit's value bears on being unbounded
        throw InputError("No answer on the way passed the optimality conditions. Look for gains that are collinear "
                         "in all but their last digits.");
    return piece;
}

} // namespace shadowpair::analysis
