#include "core/analysis/causes.h"

#include "core/analysis/causes/input_changes.h"
#include "core/analysis/parametric/rhs_path.h"
#include "core/controller/limits.h"
#include "core/controller/validation.h"
#include "core/history/scenario.h"
#include "core/history/schedule.h"
#include "core/optimizer/tolerances.h"

#include <fmt/format.h>

#include <utility>

namespace shadowpair {

using namespace analysis;

namespace {

Snapshot answeredSnapshot(const Scenario& scenario, int interval) {
    Solver solver;
    Snapshot snapshot = takeSnapshot(scenario, interval, solver);
    if (!snapshot.answered())
        throw InputError(fmt::format("There is no answer at {}. {}", scenario.history->timeWords(interval),
                                     snapshot.whyUnanswered()));
    return snapshot;
}

std::optional<Trigger> triggerOfCv(const Controller& controller, int cv, CvState before, CvState after) {
    using enum Trigger::Event;
    const VariableRef ref{Kind::Cv, cv};
    if (before == after || after == CvState::OutOfService)
        return {};
    if (isGivenUp(after))
        return Trigger{GivenUp, ref, sideOf(after)};
    if (isGivenUp(before))
        return Trigger{MetAgain, ref, sideOf(before)};
    if (!isConstrained(after))
        return isConstrained(before) ? std::optional(Trigger{Left, ref, sideOf(before)}) : std::nullopt;
    Trigger reached{Reached, ref, sideOf(after)};
    if (reached.side <= Side::Setpoint)
        reached.limit = clampedLimit(controller, ref, reached.side == Side::Low ? Side::Low : Side::High).field;
    return reached;
}

Trigger triggerOfMv(const Controller& controller, int mv, MvState state) {
    Trigger stopped{.event = Trigger::Event::Stopped, .variable = {Kind::Mv, mv}, .state = state};
    if (state == MvState::AtLow || state == MvState::AtHigh)
        stopped.limit =
            clampedLimit(controller, stopped.variable, state == MvState::AtLow ? Side::Low : Side::High).field;
    return stopped;
}

/// Follows the optimum as one interval's inputs are changed into another's. It makes the changes that jump one by one,
/// and then the gradual ones together as a parametric LP. Both intervals are in straight units.
class PathFollower {
public:
    PathFollower(const Snapshot& start, Causes& result)
        : m_result(result),
          m_effects(count(start.controller.mvs), count(result.causes)),
          m_controller(start.controller),
          m_moves(start.explanation.moves),
          m_labels(start.explanation.pairing.labels),
          m_active(start.explanation.active) {}

    /// Notes a change of revision that has led to the start, as the first jump.
    void comeFrom(const Explanation& origin, int cause) {
        const std::vector<Label> labels = std::exchange(m_labels, origin.pairing.labels);
        const ActiveSet active = std::exchange(m_active, origin.active);
        noteStep(labels, active, cause);
    }

    /// Notes the steps and the inseparable causes, and returns the effect of each cause (columns) on each MV (rows).
    Matrix followTo(const Explanation& end, Progress& progress) {
        makeJumps(progress);
        followLine(progress);
        noteStep(end.pairing.labels, end.active, {});
        return std::move(m_effects);
    }

private:
    /// A change that would leave no optimum, such as a CV's leaving before its stand-in comes, waits for the others.
    void makeJumps(Progress& progress) {
        std::vector<int> waiting = firstIndices(count(m_result.causes));
        std::erase_if(waiting, [&](int change) {
            return m_result.causes[change].gradual || m_result.causes[change].kind == CauseKind::Revision;
        });
        for (std::size_t tried = 0; tried != waiting.size();) {
            tried = waiting.size();
            std::vector<int> refused;
            for (const int change : waiting) {
                progress.check();
                if (!jump(change))
                    refused.push_back(change);
            }
            waiting = std::move(refused);
        }
        for (const int change : waiting)
            applyInput(m_controller, m_result.causes[change].signal, m_result.causes[change].after);
        m_result.inseparable = std::move(waiting);
    }

    bool jump(int index) {
        const Cause& change = m_result.causes[index];
        const VariableRef ref = change.signal.variable;
        applyInput(m_controller, change.signal, change.after);
        const bool crossed = change.kind == CauseKind::Limit &&
                             figureOf(m_controller, ref, Field::Low) > figureOf(m_controller, ref, Field::High);
        const Solution* solution = crossed ? nullptr : &m_solver.solve(m_controller);
        if (solution == nullptr || !hasOptimum(solution->status)) {
            applyInput(m_controller, change.signal, change.before);
            return false;
        }
        for (int mv = 0; mv < count(m_moves); ++mv)
            m_effects(mv, index) = solution->moves[mv] - m_moves[mv];
        m_moves = solution->moves;
        pass(*solution, index);
        return true;
    }

    void followLine(Progress& progress) {
        std::vector<RhsInput> inputs;
        std::vector<int> changeOfInput;
        for (int i = 0; i < count(m_result.causes); ++i)
            if (const Cause& change = m_result.causes[i]; change.gradual) {
                inputs.push_back({change.signal.variable, change.signal.field, change.after - change.before});
                changeOfInput.push_back(i);
            }
        RhsPath line(m_controller, std::move(inputs), m_solver);
        followPieces([&](double at) { return line.probe(at); }, 0, 1, 1, progress,
                     [&](const Piece& piece, double start, double end) {
                         if (!hasOptimum(piece.solution.status))
                             return false;
                         const Matrix rates = line.effects(piece);
                         for (int input = 0; input < rates.columns(); ++input)
                             for (int mv = 0; mv < rates.rows(); ++mv)
                                 m_effects(mv, changeOfInput[input]) += rates(mv, input) * (end - start);
                         if (!piece.isBreakpoint(1))
                             pass(piece.solution, {});
                         return true;
                     });
    }

    void pass(const Solution& solution, std::optional<int> jumped) {
        pair(m_controller, solution.active, *solution.inverse, solution.moves, m_pairing);
        noteStep(m_pairing.labels, solution.active, jumped);
    }

    /// Adds a step if any label or give-up differs from those at the last point.
    void noteStep(const std::vector<Label>& labels, const ActiveSet& active, std::optional<int> jumped) {
        StoryStep step{.jump = jumped};
        for (int mv = 0; mv < count(labels); ++mv) {
            const Label label = labels[mv];
            if (label == m_labels[mv])
                continue;
            step.mvs.push_back(mv);
            if (label.paired())
                step.takeovers.push_back({mv, label.cv(), isConstrained(m_active.cvs[label.cv()])});
            else
                step.triggers.push_back(triggerOfMv(m_controller, mv, label.state()));
        }
        for (int cv = 0; cv < count(active.cvs); ++cv)
            if (const auto trigger = triggerOfCv(m_controller, cv, m_active.cvs[cv], active.cvs[cv]))
                step.triggers.push_back(*trigger);
        for (const GivenUpLimit& lost : active.missed)
            if (std::ranges::count(m_active.missed, lost) == 0)
                step.triggers.push_back({Trigger::Event::GivenUp, lost.variable, lost.side});
        if (!step.triggers.empty() || !step.takeovers.empty())
            m_result.steps.push_back(std::move(step));
        m_labels = labels;
        m_active = active;
    }

    Causes& m_result;
    Matrix m_effects;
    Controller m_controller;
    std::vector<double> m_moves;
    std::vector<Label> m_labels;
    ActiveSet m_active;
    Solver m_solver;
    Pairing m_pairing;
};

/// One end of the path: the interval as it is shown, and as it is solved here. They differ for a record.
struct End {
    Snapshot shown;
    Snapshot solved;

    End(const Scenario& scenario, const Scenario& replay, int interval)
        : shown(answeredSnapshot(scenario, interval)),
          solved(scenario.source == Source::Replay ? shown : answeredSnapshot(replay, interval)) {}

    double target(int mv) const {
        const double recorded = shown.explanation.mvTargets[mv];
        return std::isnan(recorded) ? solved.controller.mvs[mv].value + solved.explanation.moves[mv] : recorded;
    }
    double size(int mv) const { return std::abs(target(mv)) + std::abs(solved.explanation.moves[mv]); }
};

/// Returns the first interval under the second one's revision. There is nothing if they have the same revision, or if
/// that leaves no optimum; each setting that differs is then a cause of its own.
std::optional<Snapshot> underRevisionOf(const Controller& second, Snapshot first, const Scenario& scenario) {
    if (first.controller.revision == second.revision)
        return std::nullopt;
    for (const SettingChange& change :
         changesOfRevision(first.controller.revision, second.revision, *scenario.history, scenario.model))
        applyChange(first.controller, {change.key, settingOf(second, change.key)});
    if (findFault(first.controller) || lacksOrigins(first.controller))
        return std::nullopt;
    first.explanation = explain(first.controller);
    return first.answered() ? std::optional(std::move(first)) : std::nullopt;
}

/// Splits an MV's change among the causes, of which the one after the last change is "unexplained". Rounding goes to
/// the largest effect, so that the effects add up.
MvChange splitChange(int mv, const End& first, const End& second, const Matrix& effects, std::span<const Cause> changes,
                     double precision) {
    MvChange change{first.target(mv), second.target(mv), {}, second.shown.explanation.pairing.labels[mv]};
    double size = first.size(mv) + second.size(mv);
    double rest = change.after - change.before;
    if (std::isnan(rest))
        return change;
    for (int cause = 0; cause < count(changes); ++cause) {
        size += std::abs(effects(mv, cause));
        rest -= effects(mv, cause);
    }
    const double noise = tolerance::recordedGrowth * precision * size;
    double rounding = 0;
    const auto credit = [&](int cause, double amount, double least) {
        if (std::abs(amount) > least)
            change.effects.push_back({cause, amount});
        else
            rounding += amount;
    };
    for (int cause = 0; cause < count(changes); ++cause)
        credit(cause, effects(mv, cause), changes[cause].faint ? noise : tolerance::cancelledSum * size);
    credit(count(changes), rest, noise);
    const auto largestFirst = [](const Effect& effect) { return -std::abs(effect.amount); };
    if (change.effects.empty())
        change.after = change.before;
    else
        std::ranges::min_element(change.effects, {}, largestFirst)->amount += rounding;
    std::ranges::stable_sort(change.effects, {}, largestFirst);
    return change;
}

/// A transformed MV's effects add up in straight units. Scaled by the chord between its two targets, they still do.
void transformEffects(const Snapshot& first, const Snapshot& second, Matrix& effects) {
    for (int mv = 0; mv < effects.rows(); ++mv) {
        const Transform& transform = first.controller.mvs[mv].site.transform;
        const double a = first.explanation.mvTargets[mv];
        const double b = second.explanation.mvTargets[mv];
        const bool apart = std::abs(b - a) > tolerance::recordedTarget * std::abs(a);
        for (int cause = 0; transform && cause < effects.columns(); ++cause)
            effects(mv, cause) *=
                apart ? (b - a) / (transform.straight(b) - transform.straight(a)) : 1 / std::abs(transform.slope(a));
    }
}

/// Gives a change its name, and the edits that made it within the period.
void identify(Cause& cause, const Controller& model, std::span<const Event> edits, Period period) {
    const Signal& signal = cause.signal;
    cause.input = cause.kind == CauseKind::Disturbance ? model.variable(signal.variable).name + ".disturbance"
                                                       : signalName(signal, model);
    for (const Event& edit : edits) {
        const bool twin = cause.paired && edit.signal.variable == signal.variable &&
                          (edit.signal.field == Field::Low || edit.signal.field == Field::High);
        if ((edit.signal == signal || twin) && period.contains(edit.interval - 1))
            cause.edits.push_back(edit);
    }
}

void findWeakCauses(Causes& result, const Scenario& scenario) {
    const std::vector<int> valueless = workedBackOf(*scenario.history, scenario.model).mvs;
    for (int mv = 0; mv < count(result.mvs); ++mv)
        for (const Effect& effect : result.mvs[mv].effects) {
            const Cause& cause = result.causes[effect.cause];
            if (cause.kind == CauseKind::Unexplained && scenario.source == Source::Recorded)
                result.disagreeing.push_back(mv);
            if (cause.kind == CauseKind::Value && cause.signal.variable.index == mv &&
                std::ranges::binary_search(valueless, mv))
                result.withoutValue.push_back(mv);
        }
}

} // namespace

int analysedNear(const Episodes& episodes, int interval) {
    for (const Period gap : episodes.notAnalysed)
        if (gap.contains(interval))
            return gap.first > 0 ? gap.first - 1 : gap.end;
    return interval;
}

Causes findCauses(const Scenario& scenario, std::span<const Event> edits, int from, int to, Progress& progress) {
    if (!scenario.history)
        throw InputError("Causes need a history.");
    progress.begin("Finding causes");
    const Scenario replay = replayOf(scenario);
    End first(scenario, replay, from);
    End second(scenario, replay, to);
    fillUnusedFigures(first.solved.controller, second.solved.controller);
    const double precision = scenario.history->tolerance / 2;
    const std::optional<Snapshot> revised = underRevisionOf(second.solved.controller, first.solved, scenario);
    const Snapshot start = straightSnapshot(revised.value_or(first.solved));
    const Snapshot end = straightSnapshot(second.solved);

    Causes result{.from = from, .to = to, .causes = findInputChanges(start, end, precision)};
    if (revised)
        result.causes.push_back({CauseKind::Revision,
                                 {Field::Revision},
                                 static_cast<double>(first.solved.controller.revision),
                                 static_cast<double>(second.solved.controller.revision)});
    PathFollower path(start, result);
    if (revised)
        path.comeFrom(first.solved.explanation, count(result.causes) - 1);
    Matrix effects = path.followTo(end.explanation, progress);
    transformEffects(revised.value_or(first.solved), second.solved, effects);
    for (int mv = 0; revised && mv < effects.rows(); ++mv)
        effects(mv, effects.columns() - 1) = revised->explanation.mvTargets[mv] -
                                             first.solved.controller.mvs[mv].value - first.solved.explanation.moves[mv];
    for (int mv = 0; mv < count(scenario.model.mvs); ++mv)
        result.mvs.push_back(splitChange(mv, first, second, effects, result.causes, precision));
    for (Cause& cause : result.causes) {
        toEngineeringUnits(cause, second.solved.controller);
        identify(cause, scenario.model, edits, {std::min(from, to), std::max(from, to)});
    }
    result.causes.push_back({.kind = CauseKind::Unexplained, .input = "unexplained"});
    result.degenerate = first.solved.explanation.degenerate() || second.solved.explanation.degenerate();
    result.doubtful = first.shown.doubt || second.shown.doubt;
    findWeakCauses(result, scenario);
    return result;
}

} // namespace shadowpair
