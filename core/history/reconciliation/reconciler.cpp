#include "core/history/reconciliation/reconciler.h"

#include "core/controller/eigen_view.h"
#include "core/controller/limits.h"
#include "core/optimizer/tolerances.h"

namespace shadowpair::history {
namespace {

bool within(std::span<const Period> periods, int interval) {
    const auto found = std::ranges::upper_bound(periods, interval, {}, &Period::end);
    return found != periods.end() && found->contains(interval);
}

/// As `clampedLimit`, which is too slow for every limit of every interval.
double clampedInto(const SiteSettings& site, double limit) {
    return std::min(std::max(limit, site.engineeringLow), site.engineeringHigh);
}

/// A distance in engineering units, in linear ones.
double linearDistance(const Transform& transform, double distance, double at) {
    return transform ? distance * std::abs(transform.slope(at)) : distance;
}

bool mayRest(const Mv& mv) {
    return mv.minMove || mv.cost == 0 || mv.blocked != Blocked::None;
}

double movedBack(const Transform& transform, double target, double move) {
    return transform && move != 0 ? transform.engineering(transform.linear(target) - move) : target - move;
}

} // namespace

Reconciler::Reconciler(const Scenario& scenario)
    : m_scenario(scenario),
      m_mvCount(count(scenario.model.mvs)),
      m_readings(readingsOf(scenario)),
      m_figures(m_readings.size()),
      m_carried(scenario.model.cvs.size()) {
    if (!scenario.reconciliation->rounded)
        return;
    const auto variance = [&](int column) { return std::pow(m_readings[column].target.precision().total(), 2); };
    for (int cv = 0; cv < count(m_carried); ++cv) {
        double sum = variance(m_mvCount + cv);
        bool linear = !scenario.model.cvs[cv].site.transform;
        for (int mv = 0; mv < m_mvCount; ++mv)
            if (const double gain = scenario.model.gains(cv, mv); gain != 0) {
                sum += gain * gain * variance(mv);
                linear = linear && !scenario.model.mvs[mv].site.transform;
            }
        m_weights.push_back(linear && sum > 0 ? 1 / (2 * sum) : 0);
    }
}

/// Rounding leaves many targets exactly at limits that they only came near. One step of least squares on the residuals
/// says which of them are likelier to be inside.
void Reconciler::findHints(const Controller& controller) {
    const auto moveOf = [&](int column) { return m_figures[column].target - m_figures[column].origin; };
    for (int cv = 0; cv < count(m_carried); ++cv)
        m_carried[cv] = moveOf(m_mvCount + cv);
    for (int mv = 0; mv < m_mvCount; ++mv)
        if (const double move = moveOf(mv); controller.mvs[mv].inService && std::abs(move) > 0)
            view(m_carried) -= view(controller.gains).col(mv) * move;
    for (int cv = 0; cv < count(m_carried); ++cv)
        m_carried[cv] = std::isnan(m_carried[cv]) ? 0 : m_carried[cv] * m_weights[cv];
    for (int column = 0; column < count(m_figures); ++column) {
        const double precision = m_readings[column].target.precision().total();
        const double pull = column < m_mvCount ? view(controller.gains).col(column).dot(view(m_carried))
                                               : -m_carried[column - m_mvCount];
        m_figures[column].hint =
            tolerance::trustInHint * std::clamp(pull * precision * precision, -precision, precision);
    }
}

void Reconciler::applyConstraints(int interval, Controller& controller) {
    m_constrainsAny = false;
    for (const InferredConstraint& constraint : m_scenario.reconciliation->constraints)
        controller.site(constraint.variable).inferredLevel.reset();
    for (const InferredConstraint& constraint : m_scenario.reconciliation->constraints)
        if (const double target =
                m_figures[constraint.variable.index + (constraint.variable.kind == Kind::Cv ? m_mvCount : 0)].target;
            constraint.shape != ConstraintShape::Released && !std::isnan(target) &&
            within(constraint.periods, interval)) {
            controller.site(constraint.variable).inferredLevel = target;
            m_constrainsAny = true;
        }
}

void Reconciler::snapToLimit(int column, double low, double high, const SiteSettings& site, bool hard) {
    Figures& figures = m_figures[column];
    const double target = figures.settled = figures.target;
    figures.stop = site.inferredLevel.value_or(unknown);
    if (site.inferredLevel)
        return;
    double nearest = m_readings[column].nearLimit;
    const auto consider = [&](double stop) {
        if (std::abs(target - stop) <= nearest) {
            nearest = std::abs(target - stop);
            figures.stop = stop;
        }
    };
    consider(low);
    consider(high);
    if (site.externalTarget) {
        consider(*site.externalTarget - site.targetRange);
        consider(*site.externalTarget + site.targetRange);
    }
    if (std::isnan(figures.stop))
        return;
    double distance = target - figures.stop;
    if (distance == 0 && low < high && (target == low || target == high) && !m_weights.empty()) {
        const double inward = target == low ? 1 : -1;
        distance =
            inward * (tolerance::trustInHint * m_readings[column].nearLimit / 4 + std::max(0.0, inward * figures.hint));
    }
    figures.settled = figures.stop + tolerance::shrunkDistance * distance;
    if (hard && (figures.stop == low || figures.stop == high))
        figures.settled = std::min(std::max(figures.settled, low), high);
}

void Reconciler::readMv(int index, Controller& controller) {
    Mv& mv = controller.mvs[index];
    Figures& figures = m_figures[index];
    const Transform& transform = mv.site.transform;
    snapToLimit(index, clampedInto(mv.site, mv.low), clampedInto(mv.site, mv.high), mv.site, true);
    figures.move = figures.exactMove = 0;
    if (!mv.inService || (!mv.site.subcontrollers.empty() && !controller.serves({Kind::Mv, index}))) {
        mv.value = figures.settled = std::isnan(figures.origin) ? figures.target : figures.origin;
        return;
    }
    // Rest and a whole step are breakpoints like any limit, and are brought as near by moving the value.
    if (const double move = transform.linear(figures.target) - transform.linear(figures.origin); std::isfinite(move)) {
        const double near = linearDistance(transform, m_readings[index].nearOrigin, figures.target);
        figures.move = figures.exactMove = move;
        if (const double room = mv.maxStep - std::abs(move); std::abs(room) <= near && room < std::abs(move)) {
            figures.exactMove = std::copysign(mv.maxStep, move);
            figures.move = std::copysign(mv.maxStep - tolerance::shrunkDistance * std::max(room, 0.0), move);
        } else if (mayRest(mv) && std::abs(move) <= near) {
            figures.exactMove = 0;
            figures.move = tolerance::shrunkDistance * (move + 2 * figures.hint);
        }
    }
    mv.value = movedBack(transform, figures.settled, figures.move);
}

void Reconciler::read(int interval, Controller& controller, Record& record) {
    m_anyBad = false;
    for (int column = 0; column < count(m_figures); ++column) {
        m_figures[column].target = m_readings[column].target.at(interval);
        m_figures[column].origin = m_readings[column].origin.at(interval);
        m_anyBad |=
            std::isnan(m_figures[column].target) || (column < m_mvCount && std::isnan(m_figures[column].origin));
    }
    applyConstraints(interval, controller);
    if (!m_weights.empty())
        findHints(controller);
    std::ranges::fill(m_carried, 0);
    for (int mv = 0; mv < m_mvCount; ++mv) {
        readMv(mv, controller);
        record.mvValues[mv] = m_figures[mv].origin;
        record.mvTargets[mv] = m_figures[mv].target;
        if (const double move = m_figures[mv].move; move != 0)
            view(m_carried) += view(controller.gains).col(mv) * move;
    }
    for (int index = 0; index < count(m_carried); ++index) {
        Cv& cv = controller.cvs[index];
        const Figures& figures = m_figures[m_mvCount + index];
        snapToLimit(m_mvCount + index, cv.rankLow == ignoredRank ? -infinity : clampedInto(cv.site, cv.lowInForce()),
                    cv.rankHigh == ignoredRank ? infinity : clampedInto(cv.site, cv.highInForce()), cv.site, false);
        record.cvTargets[index] = figures.target;
        cv.prediction = std::isnan(figures.target) ? figures.origin
                                                   : movedBack(cv.site.transform, figures.settled, m_carried[index]);
    }
}

const std::optional<Obstacle>& Reconciler::obstacle(const Controller& controller) {
    m_obstacle.reset();
    const auto blame = [&](const TagReading& tag, double sample, VariableRef ref) {
        if (!m_obstacle && std::isnan(sample) && tag.channel() != nullptr)
            m_obstacle = {tag.channel()->tag, m_scenario.history->texts->textOf(sample), ref};
    };
    for (int column = 0; m_anyBad && column < count(m_figures); ++column) {
        const bool isMv = column < m_mvCount;
        const VariableRef ref{isMv ? Kind::Mv : Kind::Cv, isMv ? column : column - m_mvCount};
        if (isMv ? !controller.serves(ref) : !std::isnan(m_figures[column].target) || !isBounded(controller, ref.index))
            continue;
        blame(m_readings[column].target, m_figures[column].target, ref);
        if (isMv && (controller.mvs[column].minMove || controller.mvs[column].maxStep < infinity))
            blame(m_readings[column].origin, m_figures[column].origin, ref);
        if (!m_obstacle && std::isnan(m_figures[column].target))
            m_obstacle = {{}, "The history has no target for " + controller.variable(ref).name + ".", ref};
    }
    return m_obstacle;
}

/// How far the record is from bearing out an MV's state, in its own precision.
double Reconciler::mvDistance(const Mv& mv, int index, const Solution& solution) const {
    const MvState state = solution.active.mvs[index];
    const Figures& figures = m_figures[index];
    if (state == MvState::OutOfService || state == MvState::Inferred)
        return 0;
    double distance = std::abs(solution.moves[index] - figures.move);
    if (isFree(state)) { // it may lie anywhere, but not on the wrong side of a limit or of its rest
        const double beyond =
            std::max(clampedInto(mv.site, mv.low) - figures.settled, figures.settled - clampedInto(mv.site, mv.high));
        const bool turned = mv.minMove && solution.moves[index] * figures.exactMove < 0;
        distance = std::max({linearDistance(mv.site.transform, beyond, figures.target),
                             std::abs(figures.move) - mv.maxStep, turned ? std::abs(figures.move) : 0});
    }
    return distance / linearDistance(mv.site.transform, m_readings[index].nearLimit, figures.target);
}

double Reconciler::cvDistance(const Controller& controller, int index, const Solution& solution) const {
    const CvState state = solution.active.cvs[index];
    const Cv& cv = controller.cvs[index];
    const VariableReading& reading = m_readings[m_mvCount + index];
    const double target = m_figures[m_mvCount + index].settled;
    if (state == CvState::OutOfService || cv.site.inferredLevel || std::isnan(target))
        return 0;
    if (state == CvState::OnTarget)
        return std::abs(std::abs(target - *cv.site.externalTarget) - cv.site.targetRange) / reading.nearLimit;
    if (state == CvState::AtStep) {
        // The worked-back prediction carries the error of every move, so the recorded one may tell better.
        double uncertainty = linearDistance(cv.site.transform, reading.nearOrigin, target);
        for (int mv = 0; mv < m_mvCount; ++mv)
            uncertainty +=
                std::abs(controller.gains(index, mv)) *
                linearDistance(controller.mvs[mv].site.transform, m_readings[mv].nearOrigin, m_figures[mv].target);
        return std::abs(view(controller.gains).row(index).dot(view(solution.moves)) - m_carried[index]) / uncertainty;
    }
    const bool simple =
        cv.maxStep == infinity && cv.site.engineeringLow == -infinity && cv.site.engineeringHigh == infinity;
    const double below =
        (simple ? cv.lowInForce() : limitInForce(controller, {Kind::Cv, index}, Side::Low).value) - target;
    const double above =
        target - (simple ? cv.highInForce() : limitInForce(controller, {Kind::Cv, index}, Side::High).value);
    switch (state) {
    case CvState::Slack: return std::max(below, above) / reading.nearLimit;
    case CvState::BelowLow: return -below / reading.nearLimit;
    case CvState::AboveHigh: return -above / reading.nearLimit;
    default: return std::abs(state == CvState::AtLow ? below : above) / reading.nearLimit;
    }
}

Misfit Reconciler::misfit(const Controller& controller, const Solution& solution) const {
    Misfit misfit;
    double worst = 1;
    const auto note = [&](VariableRef ref, double distance) {
        misfit.contradictions += distance > 1 ? 1 : 0;
        if (distance > worst) {
            worst = distance;
            misfit.worst = ref;
        }
    };
    for (int mv = 0; mv < m_mvCount; ++mv)
        note({Kind::Mv, mv}, mvDistance(controller.mvs[mv], mv, solution));
    for (int cv = 0; cv < count(m_carried); ++cv)
        note({Kind::Cv, cv}, cvDistance(controller, cv, solution));
    return misfit;
}

bool Reconciler::lacksLimits(const Controller& controller) const {
    int spare = 0;
    for (int i = 0; i < m_mvCount; ++i) {
        const Figures& figures = m_figures[i];
        // One that truly rests has a value and a target that are both flat, and so far nearer than their precision.
        const bool rests =
            mayRest(controller.mvs[i]) && !(std::abs(figures.target - figures.origin) > m_readings[i].nearOrigin / 50);
        const bool steps = std::abs(figures.exactMove) == controller.mvs[i].maxStep;
        spare += controller.serves({Kind::Mv, i}) && std::isnan(figures.stop) && !rests && !steps ? 1 : 0;
    }
    for (int j = 0; j < count(m_carried); ++j)
        spare -= controller.serves({Kind::Cv, j}) && !std::isnan(m_figures[m_mvCount + j].stop) ? 1 : 0;
    return spare > 0;
}

bool Reconciler::residualsVanish(const Controller& controller) const {
    const auto moveOf = [&](int column, const Transform& transform) {
        const Figures& figures = m_figures[column];
        return std::pair(transform.linear(figures.target) - transform.linear(figures.origin),
                         linearDistance(transform, m_readings[column].nearOrigin, figures.target));
    };
    std::vector<double> residuals(m_carried.size());
    std::vector<double> uncertainties(m_carried.size());
    for (int cv = 0; cv < count(residuals); ++cv)
        std::tie(residuals[cv], uncertainties[cv]) = moveOf(m_mvCount + cv, controller.cvs[cv].site.transform);
    for (int mv = 0; mv < m_mvCount; ++mv) {
        const auto [move, uncertainty] = moveOf(mv, controller.mvs[mv].site.transform);
        for (int cv = 0; controller.serves({Kind::Mv, mv}) && cv < count(residuals); ++cv)
            if (const double gain = controller.gains(cv, mv); gain != 0) {
                residuals[cv] -= gain * move;
                uncertainties[cv] += std::abs(gain) * uncertainty;
            }
    }
    for (int cv = 0; cv < count(residuals); ++cv)
        if (std::abs(residuals[cv]) > uncertainties[cv] && controller.serves({Kind::Cv, cv}))
            return false;
    return true;
}

Record Reconciler::atItsLimits(const Controller& controller) const {
    Record record{.mvStatuses = std::vector(controller.mvs.size(), unknown),
                  .cvStatuses = std::vector(controller.cvs.size(), unknown)};
    for (int column = 0; column < count(m_figures); ++column) {
        const Figures& figures = m_figures[column];
        const double target = std::isnan(figures.stop) ? figures.target : figures.stop;
        (column < m_mvCount ? record.mvTargets : record.cvTargets).push_back(target);
        if (column < m_mvCount)
            record.mvValues.push_back(movedBack(controller.mvs[column].site.transform, target, figures.exactMove));
    }
    return record;
}

} // namespace shadowpair::history
