#include "core/history/reading/inputs.h"

#include "core/controller/eigen_view.h"
#include "core/controller/limits.h"
#include "core/history/reconciliation/reconciler.h"

#include <utility>

namespace shadowpair::history {
namespace {

/// prediction = CV target - G·(MV targets - MV values), in linear units, with the gains that then ran.
class WorkedBackInputs : public Inputs {
public:
    WorkedBackInputs(const Scenario& scenario, WorkedBack worked)
        : m_history(*scenario.history), m_worked(std::move(worked)) {
        for (int mv = 0; mv < count(scenario.model.mvs); ++mv)
            if (m_history.find({Field::Value, {Kind::Mv, mv}}) != nullptr &&
                m_history.find({Field::Target, {Kind::Mv, mv}}) != nullptr)
                m_movers.push_back(mv);
    }

    bool replaces(const Signal& signal) const override {
        return signal.field == Field::Prediction && std::ranges::binary_search(m_worked.cvs, signal.variable.index);
    }

    Changed fill(int, Controller& controller, Record& record) override {
        m_controller = &controller;
        m_record = &record;
        for (const int mv : m_worked.mvs)
            controller.mvs[mv].value = record.mvTargets[mv];
        m_predictions = record.cvTargets;
        for (const int cv : m_worked.cvs)
            m_predictions[cv] = controller.cvs[cv].site.transform.linear(m_predictions[cv]);
        for (const int mv : m_movers) {
            const double move = moveOf(mv);
            if (std::isnan(move)) {
                for (const int cv : m_worked.cvs)
                    m_predictions[cv] = controller.gains(cv, mv) == 0 ? m_predictions[cv] : unknown;
            } else if (move != 0) {
                view(m_predictions) -= view(controller.gains).col(mv) * move;
            }
        }
        for (const int cv : m_worked.cvs)
            controller.cvs[cv].prediction = controller.cvs[cv].site.transform.engineering(m_predictions[cv]);
        return Changed::Values;
    }

    std::optional<Obstacle> obstacle(const Controller& controller) override {
        for (const int mv : m_worked.mvs)
            if (std::isnan(controller.mvs[mv].value) && controller.serves({Kind::Mv, mv}))
                return blame({Field::Target, {Kind::Mv, mv}}, m_record->mvTargets[mv]);
        for (const int cv : m_worked.cvs)
            if (std::isnan(controller.cvs[cv].prediction) && isBounded(controller, cv))
                return badSampleBehind(cv);
        return {};
    }

private:
    double moveOf(int mv) const {
        if (!m_controller->serves({Kind::Mv, mv}) || saysOutOfService(m_record->mvStatuses[mv]))
            return 0;
        const Transform& transform = m_controller->mvs[mv].site.transform;
        return transform.linear(m_record->mvTargets[mv]) - transform.linear(m_record->mvValues[mv]);
    }

    Obstacle blame(const Signal& signal, double sample) const {
        return {m_history.find(signal)->tag, m_history.texts->textOf(sample), signal.variable};
    }

    Obstacle badSampleBehind(int cv) const {
        for (const int mv : m_movers)
            if (m_controller->gains(cv, mv) != 0 && std::isnan(moveOf(mv)))
                return std::isnan(m_record->mvValues[mv])
                           ? blame({Field::Value, {Kind::Mv, mv}}, m_record->mvValues[mv])
                           : blame({Field::Target, {Kind::Mv, mv}}, m_record->mvTargets[mv]);
        return blame({Field::Target, {Kind::Cv, cv}}, m_record->cvTargets[cv]);
    }

    const History& m_history;
    WorkedBack m_worked;
    std::vector<int> m_movers; ///< the MVs with both a value and a target
    std::vector<double> m_predictions;
    const Controller* m_controller = nullptr; ///< as it ran in the interval that was filled last
    const Record* m_record = nullptr;
};

/// Inputs whose optimum lies at a compressed record's targets: see reconciliation.h.
class ReconciledInputs : public Inputs {
public:
    explicit ReconciledInputs(const Scenario& scenario) : m_scenario(scenario), m_reconciler(scenario) {}

    bool replaces(const Signal& signal) const override {
        return goesStale(signal.field) && signal.variable.kind != Kind::Ff;
    }

    std::vector<TimedChange> inferredChanges() const override {
        std::vector<TimedChange> changes;
        for (const RowFault& fault : m_scenario.reconciliation->faults)
            if (const Signal key{Field::GainMultiplier, {Kind::Cv, fault.cv}, fault.mv.value_or(0)};
                fault.mv && m_scenario.history->find(key) == nullptr) // A recorded multiplier is never corrected.
                changes.push_back({{key, fault.factor}, fault.period});
        for (const InferredConstraint& constraint : m_scenario.reconciliation->constraints)
            if (constraint.shape == ConstraintShape::Released)
                for (const Period period : constraint.periods)
                    changes.push_back({{{Field::InService, constraint.variable}, false}, period});
        return changes;
    }

    /// A case that sets a variable's limits, target or service frees it from its inferred constraint. A step limit on
    /// file explains no such constraint, so lifting one frees nothing.
    std::vector<TimedChange> changesOfCase(const Scenario& scenario) const override {
        std::vector<TimedChange> changes = Inputs::changesOfCase(scenario);
        for (const SettingChange& change : scenario.changes)
            if (const Signal& key = change.key; change.period.always() && key.hasVariable() && !key.isGain() &&
                                                isSettingColumn(key.field) && key.field != Field::Cost &&
                                                (key.field != Field::MaxStep || change.value != FieldValue()))
                changes.push_back({{{Field::InferredLevel, key.variable}}, scenario.history->whole()});
        return changes;
    }

    Changed fill(int interval, Controller& controller, Record& record) override {
        m_reconciler.read(interval, controller, record);
        const bool constrains = m_reconciler.constrainsAny();
        return !std::exchange(m_constrained, constrains) && constrains ? Changed::Anything : Changed::Bounds;
    }

    std::optional<Obstacle> obstacle(const Controller& controller) override {
        return m_reconciler.obstacle(controller);
    }

    const Reconciler* reconciler() const override { return &m_reconciler; }

private:
    const Scenario& m_scenario;
    Reconciler m_reconciler;
    bool m_constrained = false;
};

} // namespace

std::vector<TimedChange> Inputs::changesOfCase(const Scenario& scenario) const {
    // A value that is set throughout overrules one that is set for a time, such as an edit that is undone.
    SettingChanges changes = scenario.changes;
    std::ranges::stable_sort(
        changes, {}, [](const SettingChange& change) { return std::pair(change.period.always(), change.period.from); });
    return placeInHistory(changes, *scenario.history, scenario.model);
}

std::unique_ptr<Inputs> inputsFor(const Scenario& scenario) {
    if (scenario.reconciliation)
        return std::make_unique<ReconciledInputs>(scenario);
    if (scenario.source == Source::Replay)
        if (WorkedBack worked = workedBackOf(*scenario.history, scenario.model); !worked.cvs.empty())
            return std::make_unique<WorkedBackInputs>(scenario, std::move(worked));
    return std::make_unique<Inputs>();
}

} // namespace shadowpair::history
