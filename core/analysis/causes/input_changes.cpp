#include "core/analysis/causes/input_changes.h"

#include "core/analysis/parametric/rhs_path.h"
#include "core/controller/limits.h"
#include "core/optimizer/tolerances.h"

namespace shadowpair::analysis {
namespace {

template <typename Limited>
void fillLimits(Limited& own, const Limited& other) {
    own.low = std::isnan(own.low) ? other.low : own.low;
    own.high = std::isnan(own.high) ? other.high : own.high;
    if (!own.inService && own.low > own.high) {
        own.low = other.low;
        own.high = other.high;
    }
}

/// How far the change of the MVs' values moves a CV, and the size of the terms.
std::pair<double, double> carriedByValues(const Controller& before, const Controller& after, int cv) {
    double shift = 0;
    double size = 0;
    for (int mv = 0; mv < count(after.mvs); ++mv)
        if (const double a = before.mvs[mv].value, b = after.mvs[mv].value; std::abs(b - a) > 0) {
            shift += after.gains(cv, mv) * (b - a);
            size += std::abs(after.gains(cv, mv)) * (std::abs(a) + std::abs(b));
        }
    return {shift, size};
}

Cause withFeedforward(Cause disturbance, const Controller& before, const Controller& after) {
    const int cv = disturbance.signal.variable.index;
    double leastMiss = std::abs(disturbance.after) / 2;
    for (int ff = 0; ff < count(after.ffs); ++ff) {
        const double move = after.ffs[ff].value - before.ffs[ff].value;
        if (const double miss = std::abs(disturbance.after - after.ffGains(cv, ff) * move); miss < leastMiss) {
            leastMiss = miss;
            disturbance.ff = ff;
            disturbance.ffMove = move;
        }
    }
    return disturbance;
}

class ChangeList {
public:
    void add(const Cause& change) {
        if (std::abs(change.after - change.before) > 0)
            changes.push_back(change);
    }

    /// A limit that comes from nowhere, or from a huge stand-in for none, has no line to move along.
    template <typename Limited>
    void addLimits(VariableRef ref, const Limited& a, const Limited& b, double targets) {
        const auto leaps = [&](double x, double y) {
            const double near = std::min(std::abs(x), std::abs(y)) + targets;
            return near > 0 ? std::abs(x - y) > tolerance::limitJump * near : std::isinf(x - y);
        };
        const bool gradual = !leaps(a.low, b.low) && !leaps(a.high, b.high);
        const bool paired = a.low == a.high && b.low == b.high;
        add({CauseKind::Limit, {Field::Low, ref}, a.low, b.low, gradual, false, paired});
        add({CauseKind::Limit, {Field::High, ref}, a.high, b.high, gradual, false, paired});
    }

    /// Ranks, ECEs, penalties, steps and wind-up jump. So does a limit or target that comes or goes.
    void addSiteSettings(VariableRef ref, const Controller& a, const Controller& b) {
        for (const Field field : columnsOf(ref.kind)) {
            if (!isSettingColumn(field) || field <= Field::Cost || field == Field::InService || field == Field::Price)
                continue;
            const double was = sampleOfSetting(a, {field, ref});
            const double is = sampleOfSetting(b, {field, ref});
            const bool gradual = fieldEffect(field) == FieldEffect::Limit && std::isfinite(is - was);
            add({fieldEffect(field) == FieldEffect::Cost ? CauseKind::Cost : CauseKind::Limit,
                 {field, ref},
                 was,
                 is,
                 gradual});
        }
    }

    std::vector<Cause> changes;
};

} // namespace

void fillUnusedFigures(Controller& before, Controller& after) {
    for (const auto& [own, other] : {std::pair{&before, &after}, {&after, &before}})
        for (int mv = 0; mv < count(own->mvs); ++mv) {
            fillLimits(own->mvs[mv], other->mvs[mv]);
            for (const auto figure : {&Mv::value, &Mv::cost})
                if (std::isnan(own->mvs[mv].*figure))
                    own->mvs[mv].*figure = other->mvs[mv].*figure;
        }
    for (int cv = 0; cv < count(after.cvs); ++cv) {
        Cv& a = before.cvs[cv];
        Cv& b = after.cvs[cv];
        fillLimits(a, b);
        fillLimits(b, a);
        const double shift = carriedByValues(before, after, cv).first;
        a.prediction = std::isnan(a.prediction) ? b.prediction - shift : a.prediction;
        b.prediction = std::isnan(b.prediction) ? a.prediction + shift : b.prediction;
    }
}

Snapshot straightSnapshot(Snapshot snapshot) {
    Explanation& answer = snapshot.explanation;
    for (const VariableRef ref : snapshot.controller.mvsAndCvs())
        if (const Transform& transform = snapshot.controller.site(ref).transform) {
            double& target = (ref.kind == Kind::Mv ? answer.mvTargets : answer.cvTargets)[ref.index];
            target = transform.straight(target);
            if (ref.kind == Kind::Mv && answer.moves[ref.index] != 0)
                answer.moves[ref.index] = target - transform.straight(snapshot.controller.mvs[ref.index].value);
        }
    snapshot.controller = straightened(std::move(snapshot.controller));
    return snapshot;
}

void toEngineeringUnits(Cause& change, const Controller& after) {
    if (!change.signal.hasVariable())
        return;
    const auto& [field, ref, mv, subcontroller] = change.signal;
    const Transform& transform = after.site(ref).transform;
    for (double* figure : {&change.before, &change.after})
        if (field == Field::Prediction)
            *figure /= std::abs(transform.slope(after.cvs[ref.index].prediction));
        else if (field == Field::Cost || field == Field::GainMultiplier)
            *figure *= transform.direction() * (field == Field::Cost ? 1 : after.mvs[mv].site.transform.direction());
        else if ((field <= Field::Target || fieldEffect(field) == FieldEffect::Limit) && std::isfinite(*figure))
            *figure = transform.fromStraight(*figure);
}

std::vector<Cause> findInputChanges(const Snapshot& before, const Snapshot& after, double precision) {
    const Controller& a = before.controller;
    const Controller& b = after.controller;
    ChangeList list;
    const auto addService = [&](VariableRef ref, bool was, bool is) {
        list.add({CauseKind::Service, {Field::InService, ref}, was ? 1.0 : 0.0, is ? 1.0 : 0.0});
    };
    const std::vector<std::string> subcontrollers = a.subcontrollers();
    for (int i = 0; i < count(subcontrollers); ++i)
        list.add({CauseKind::Service, Signal::switchOf(subcontrollers[i]),
                  a.switchedOff.contains(subcontrollers[i]) ? 0.0 : 1.0,
                  b.switchedOff.contains(subcontrollers[i]) ? 0.0 : 1.0});
    for (int mv = 0; mv < count(a.mvs); ++mv)
        addService({Kind::Mv, mv}, a.mvs[mv].inService, b.mvs[mv].inService);
    for (int cv = 0; cv < count(a.cvs); ++cv)
        addService({Kind::Cv, cv}, a.cvs[cv].inService, b.cvs[cv].inService);
    for (int cv = 0; cv < count(a.cvs); ++cv)
        for (int mv = 0; mv < count(a.mvs); ++mv)
            list.add({CauseKind::Gain, {Field::GainMultiplier, {Kind::Cv, cv}, mv}, a.gains(cv, mv), b.gains(cv, mv)});
    for (int mv = 0; mv < count(a.mvs); ++mv)
        list.add({CauseKind::Cost, {Field::Cost, {Kind::Mv, mv}}, a.mvs[mv].cost, b.mvs[mv].cost});
    for (int cv = 0; cv < count(a.cvs); ++cv)
        list.add({CauseKind::Cost, {Field::Cost, {Kind::Cv, cv}}, a.cvs[cv].cost, b.cvs[cv].cost});
    for (const VariableRef ref : a.mvsAndCvs())
        list.addSiteSettings(ref, a, b);
    for (int mv = 0; mv < count(a.mvs); ++mv) {
        list.addLimits({Kind::Mv, mv}, a.mvs[mv], b.mvs[mv],
                       std::abs(before.explanation.mvTargets[mv]) + std::abs(after.explanation.mvTargets[mv]));
        list.add({CauseKind::Value, {Field::Value, {Kind::Mv, mv}}, a.mvs[mv].value, b.mvs[mv].value, true});
    }
    for (int cv = 0; cv < count(a.cvs); ++cv) {
        list.addLimits({Kind::Cv, cv}, a.cvs[cv], b.cvs[cv],
                       std::abs(before.explanation.cvTargets[cv]) + std::abs(after.explanation.cvTargets[cv]));
        const auto [shift, size] = carriedByValues(a, b, cv);
        const double was = a.cvs[cv].prediction;
        const double is = b.cvs[cv].prediction;
        const bool faint = std::abs(is - was - shift) <= precision * (size + std::abs(was) + std::abs(is));
        list.add(withFeedforward(
            {CauseKind::Disturbance, {Field::Prediction, {Kind::Cv, cv}}, 0, is - was - shift, true, faint}, a, b));
    }
    return std::move(list.changes);
}

void applyInput(Controller& controller, const Signal& signal, double value) {
    if (signal.field == Field::GainMultiplier)
        controller.gains(signal.variable.index, signal.mv) = value;
    else if (signal.field == Field::Low || signal.field == Field::High)
        figureOf(controller, signal.variable, signal.field) = value;
    else
        applyChange(controller, changeToSample(signal, value));
}

} // namespace shadowpair::analysis
