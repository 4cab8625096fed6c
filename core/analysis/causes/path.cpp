#include "core/analysis/causes/path.h"

#include "core/analysis/causes/input_changes.h"
#include "core/analysis/parametric/rhs_path.h"

namespace shadowpair::analysis {
namespace {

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

class PathFollower {
public:
    PathFollower(const Snapshot& start, std::span<const Cause> changes)
        : m_path{Matrix(count(start.controller.mvs), count(changes))},
          m_changes(changes),
          m_controller(start.controller),
          m_moves(start.explanation.moves),
          m_labels(start.explanation.pairing.labels),
          m_active(start.explanation.active) {}

    CausePath followTo(const Explanation& end, Progress& progress) {
        makeJumps(progress);
        followLine(progress);
        noteStep(end.pairing.labels, end.active, {});
        return std::move(m_path);
    }

private:
    /// A change that would leave no optimum, such as a CV's leaving before its stand-in comes, waits for the others.
    void makeJumps(Progress& progress) {
        std::vector<int> waiting = firstIndices(count(m_changes));
        std::erase_if(waiting, [&](int change) { return m_changes[change].gradual; });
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
            applyInput(m_controller, m_changes[change].signal, m_changes[change].after);
        m_path.inseparable = std::move(waiting);
    }

    bool jump(int index) {
        const Cause& change = m_changes[index];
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
            m_path.effects(mv, index) = solution->moves[mv] - m_moves[mv];
        m_moves = solution->moves;
        pass(*solution, index);
        return true;
    }

    void followLine(Progress& progress) {
        std::vector<RhsInput> inputs;
        std::vector<int> changeOfInput;
        for (int i = 0; i < count(m_changes); ++i)
            if (const Cause& change = m_changes[i]; change.gradual) {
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
                                 m_path.effects(mv, changeOfInput[input]) += rates(mv, input) * (end - start);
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
            m_path.steps.push_back(std::move(step));
        m_labels = labels;
        m_active = active;
    }

    CausePath m_path;
    std::span<const Cause> m_changes;
    Controller m_controller;
    std::vector<double> m_moves;
    std::vector<Label> m_labels;
    ActiveSet m_active;
    Solver m_solver;
    Pairing m_pairing;
};

} // namespace

CausePath followChanges(const Snapshot& start, const Snapshot& end, std::span<const Cause> changes,
                        Progress& progress) {
    return PathFollower(start, changes).followTo(end.explanation, progress);
}

} // namespace shadowpair::analysis
