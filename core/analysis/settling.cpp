#include "core/analysis/settling.h"

#include "core/history/reconciliation.h"
#include "core/optimizer/tolerances.h"

namespace shadowpair {
namespace {

/// Figures closer than this share of the larger would lead no one to another conclusion.
constexpr double noticeableGap = 0.005;

bool isStepLimited(const Controller& controller, VariableRef ref) {
    return (ref.kind == Kind::Mv ? controller.mvs[ref.index].maxStep : controller.cvs[ref.index].maxStep) < infinity;
}

bool isStepLimited(const Scenario& scenario, VariableRef ref) {
    const auto inRevision = [&](const Revision& revision) { return isStepLimited(revision.controller, ref); };
    return isStepLimited(scenario.model, ref) || std::ranges::any_of(scenario.model.revisions.all(), inRevision) ||
           setsThroughout(scenario.changes, {Field::MaxStep, ref}) ||
           (scenario.reconciliation && std::ranges::count(scenario.reconciliation->applied, Signal{Field::MaxStep, ref},
                                                          &SettingChange::key) > 0) ||
           (scenario.history && scenario.history->find({Field::MaxStep, ref}) != nullptr);
}

} // namespace

bool hasStepLimits(const Controller& controller) {
    return std::ranges::any_of(controller.mvsAndCvs(), [&](VariableRef ref) { return isStepLimited(controller, ref); });
}

bool hasStepLimits(const Scenario& scenario) {
    return std::ranges::any_of(scenario.model.mvsAndCvs(),
                               [&](VariableRef ref) { return isStepLimited(scenario, ref); });
}

Controller withStepsLifted(Controller controller) {
    for (Mv& mv : controller.mvs)
        mv.maxStep = infinity;
    for (Cv& cv : controller.cvs)
        cv.maxStep = infinity;
    return controller;
}

Scenario withStepsLifted(Scenario scenario) {
    // The model keeps its steps, since a record is read and reconciled by those that ran.
    for (const VariableRef ref : scenario.model.mvsAndCvs())
        if (isStepLimited(scenario, ref))
            scenario.changes.push_back({{Field::MaxStep, ref}});
    return scenario;
}

bool ObjectiveChange::differs() const {
    return std::abs(settled - stepped) > noticeableGap * std::max(std::abs(settled), std::abs(stepped));
}

double objectiveDifference(double without, double with) {
    return std::isnan(with - without) ? unknown : unlessCancelled(with - without, std::abs(with) + std::abs(without));
}

} // namespace shadowpair
