#include "core/history/reading/inputs.h"

#include "core/controller/eigen_view.h"
#include "core/controller/limits.h"
#include "core/history/compressed_record.h"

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

    void fill(int, Controller& controller, Record& record) override {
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

protected:
    const Record& record() const { return *m_record; }

    Obstacle badSampleOf(int mv) const {
        return std::isnan(m_record->mvTargets[mv]) ? blame({Field::Target, {Kind::Mv, mv}}, m_record->mvTargets[mv])
                                                   : blame({Field::Value, {Kind::Mv, mv}}, m_record->mvValues[mv]);
    }

private:
    double moveOf(int mv) const {
        if (!m_controller->serves({Kind::Mv, mv}) || saysOutOfService(m_record->mvStatuses[mv]))
            return 0;
        const Transform& transform = m_controller->mvs[mv].site.transform;
        return transform.linear(m_record->mvTargets[mv]) - transform.linear(m_record->mvValues[mv]);
    }

    Obstacle blame(const Signal& signal, double sample) const {
        const Channel* channel = m_history.find(signal);
        return channel != nullptr ? Obstacle{channel->tag, m_history.texts->textOf(sample), signal.variable}
                                  : Obstacle{signalName(signal, *m_controller), "no such column", signal.variable};
    }

    Obstacle badSampleBehind(int cv) const {
        for (const int mv : m_movers)
            if (m_controller->gains(cv, mv) != 0 && std::isnan(moveOf(mv)))
                return badSampleOf(mv);
        return blame({Field::Target, {Kind::Cv, cv}}, m_record->cvTargets[cv]);
    }

    const History& m_history;
    WorkedBack m_worked;
    std::vector<int> m_movers; ///< the MVs with both a value and a target
    std::vector<double> m_predictions;
    const Controller* m_controller = nullptr; ///< as it ran in the interval that was filled last
    const Record* m_record = nullptr;
};

/// Works every prediction back from a compressed record, whose stored samples may have to be joined by lines.
class CompressedInputs : public WorkedBackInputs {
public:
    explicit CompressedInputs(const Scenario& scenario)
        : WorkedBackInputs(scenario, everyTarget(scenario)), m_readings(readingsOf(scenario)) {}

    bool replaces(const Signal& signal) const override {
        return goesStale(signal.field) && signal.variable.kind != Kind::Ff;
    }

    void fill(int interval, Controller& controller, Record& record) override {
        const int mvCount = count(controller.mvs);
        for (int index = 0; index < mvCount; ++index) {
            Mv& mv = controller.mvs[index];
            const double target = record.mvTargets[index] = m_readings[index].target.at(interval);
            const double value = m_readings[index].origin.at(interval);
            // Where an MV stands changes no target, unless it has a step limit or pays for moving.
            const bool matters = m_readings[index].origin.channel() != nullptr && (mv.minMove || mv.maxStep < infinity);
            mv.value = record.mvValues[index] = std::isnan(value) && !matters ? target : value;
        }
        for (int cv = 0; cv < count(controller.cvs); ++cv)
            record.cvTargets[cv] =
                controller.cvs[cv].hasLevelLimits() ? 0 : m_readings[mvCount + cv].target.at(interval);
        WorkedBackInputs::fill(interval, controller, record);
    }

    std::optional<Obstacle> obstacle(const Controller& controller) override {
        for (int mv = 0; mv < count(controller.mvs); ++mv)
            if (std::isnan(record().mvTargets[mv] + controller.mvs[mv].value) && controller.serves({Kind::Mv, mv}))
                return badSampleOf(mv);
        return WorkedBackInputs::obstacle(controller);
    }

private:
    static WorkedBack everyTarget(const Scenario& scenario) { return {firstIndices(count(scenario.model.cvs)), {}}; }

    std::vector<VariableReading> m_readings;
};

} // namespace

std::unique_ptr<Inputs> inputsFor(const Scenario& scenario) {
    if (scenario.reconciliation)
        return std::make_unique<CompressedInputs>(scenario);
    if (scenario.source == Source::Replay)
        if (WorkedBack worked = workedBackOf(*scenario.history, scenario.model); !worked.cvs.empty())
            return std::make_unique<WorkedBackInputs>(scenario, std::move(worked));
    return std::make_unique<Inputs>();
}

} // namespace shadowpair::history
