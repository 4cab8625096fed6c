#include "core/history/snapshot.h"

#include "core/controller/limits.h"
#include "core/controller/validation.h"
#include "core/history/record/active_set_finder.h"

#include <fmt/format.h>

namespace shadowpair {

using namespace history;

namespace {

/// Puts in the controller what the record implies of values and predictions that have no column, so that the model's
/// own are never shown as the plant's.
void workBackFromTargets(const History& history, const Explanation& explanation, std::span<const double> linearMoves,
                         Controller& controller) {
    for (int i = 0; i < count(controller.mvs); ++i)
        if (history.find({Field::Value, {Kind::Mv, i}}) == nullptr)
            controller.mvs[i].value = unknown;
    for (int j = 0; j < count(controller.cvs); ++j) {
        if (history.find({Field::Prediction, {Kind::Cv, j}}) != nullptr && !history.measurementsStandIn)
            continue;
        const Transform& transform = controller.cvs[j].site.transform;
        double prediction = transform.linear(explanation.cvTargets[j]);
        for (int i = 0; i < count(controller.mvs); ++i)
            if (controller.gains(j, i) != 0)
                prediction -= controller.gains(j, i) * linearMoves[i];
        controller.cvs[j].prediction = transform.engineering(prediction);
    }
}

/// Copies the service states to the controller, since a record may take a variable out of service by its status alone.
void noteOutOfService(const ActiveSet& active, Controller& controller) {
    for (int i = 0; i < count(controller.mvs); ++i)
        controller.mvs[i].inService = active.mvs[i] != MvState::OutOfService;
    for (int j = 0; j < count(controller.cvs); ++j)
        controller.cvs[j].inService = active.cvs[j] != CvState::OutOfService;
}

Explanation explainRecord(const Controller& controller, const FoundActiveSet& found) {
    const Solution& solution = found.solution;
    Record record = *found.record;
    for (int i = 0; i < count(controller.mvs); ++i)
        if (const MvState state = solution.active.mvs[i]; std::isnan(record.mvTargets[i]) && Label(state).atOwnLimit())
            if (const double limit =
                    clampedLimit(controller, {Kind::Mv, i}, state == MvState::AtHigh ? Side::High : Side::Low).value;
                std::isfinite(limit))
                record.mvTargets[i] = limit;
    for (int j = 0; j < count(controller.cvs); ++j)
        if (const CvState state = solution.active.cvs[j];
            std::isnan(record.cvTargets[j]) && isConstrained(state) && state != CvState::AtStep)
            if (const double limit = limitInForce(controller, {Kind::Cv, j}, sideOf(state)).value; std::isfinite(limit))
                record.cvTargets[j] = limit;

    Explanation explanation = explainSolution(controller, solution, record.mvTargets, record.cvTargets);
    if (!solution.inverse)
        explanation.unresolved = found.whyUnresolved;
    else if (!found.doubt)
        explanation.wronglyPriced = wronglyPriced(explanation.inOwnUnits(controller), explanation.active,
                                                  explanation.pairing, explanation.bindingRanks);
    return explanation;
}

} // namespace

std::string Snapshot::whyUnanswered() const {
    if (controllerOff)
        return "The controller was off.";
    if (obstacle)
        return obstacle->tag.empty() ? obstacle->reason
                                     : fmt::format("Not analysed, because of {}: {}.", obstacle->tag, obstacle->reason);
    if (answered() || controller.mvs.empty())
        return {};
    if (const auto fault = findFigureWithoutLogarithm(controller))
        return fault->cause;
    if (explanation.status == SolveStatus::Uncertified)
        return "No answer passed the optimality conditions, so none is shown. Look for gains that are collinear in all "
               "but their last digits.";
    std::vector<std::string> names;
    for (const int mv : explanation.runaways)
        names.push_back(controller.mvs[mv].name);
    return fmt::format("The LP is unbounded: nothing stops {}. Add a limit or a max_step.", listed(names));
}

Snapshot takeSnapshot(const Scenario& scenario, int interval, Solver& solver) {
    Snapshot snapshot;
    if (!scenario.history) {
        snapshot.controller = scenario.model;
        for (const SettingChange& change : scenario.changes)
            if (change.period.always())
                applyChange(snapshot.controller, change);
        auto fault = findFault(snapshot.controller);
        fault = fault ? fault : findFigureWithoutLogarithm(snapshot.controller);
        if (fault)
            snapshot.obstacle = {{}, fault->cause, fault->variable};
        else if (snapshot.controller.mvs.empty())
            snapshot.obstacle = {{}, "The controller has no MVs yet.", {}};
        else
            snapshot.explanation = explain(snapshot.controller, solver);
        return snapshot;
    }
    IntervalReader reader(scenario);
    reader.seek(interval);
    snapshot.controller = reader.controller();
    snapshot.controllerOff = reader.controllerOff();
    if (snapshot.controllerOff)
        return snapshot;
    if (const Obstacle* obstacle = reader.obstacle()) {
        snapshot.obstacle = *obstacle;
        return snapshot;
    }
    const auto finder = activeSetFinderFor(scenario);
    const FoundActiveSet found = finder->find(reader, Changed::Anything, solver);
    Explanation& explanation = snapshot.explanation;
    explanation =
        found.record != nullptr ? explainRecord(snapshot.controller, found) : explain(snapshot.controller, solver);
    if (scenario.source == Source::Recorded) {
        noteOutOfService(explanation.active, snapshot.controller);
        workBackFromTargets(*scenario.history, explanation, found.solution.moves, snapshot.controller);
    }
    snapshot.doubt = found.doubt;
    return snapshot;
}

} // namespace shadowpair
