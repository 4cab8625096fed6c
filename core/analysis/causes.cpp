#include "core/analysis/causes.h"

#include "core/analysis/causes/cause_story.h"
#include "core/analysis/causes/input_changes.h"
#include "core/analysis/parametric/drift.h"
#include "core/analysis/what_if.h"
#include "core/controller/limits.h"
#include "core/optimizer/tolerances.h"

#include <fmt/format.h>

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

/// Takes one interval's controller to another's, and credits each input with what it does to the targets.
class Journey {
public:
    Journey(const Snapshot& start, std::span<const InputChange> changes, std::span<const Cause> causes)
        : credits(count(start.controller.mvs), count(changes)),
          m_changes(changes),
          m_causes(causes),
          m_controller(start.controller),
          m_moves(start.explanation.moves),
          m_standing{start.explanation.pairing.labels, start.explanation.active.cvs, start.explanation.active.missed} {}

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
        for (const int change : waiting) {
            applyInput(m_controller, m_changes[change].signal, m_changes[change].after);
            inseparable.push_back(m_causes[change].input);
        }
    }

    void followLine(Progress& progress) {
        std::vector<DriftInput> inputs;
        std::vector<int> changeOfInput;
        for (int i = 0; i < count(m_changes); ++i)
            if (const InputChange& change = m_changes[i]; change.gradual) {
                inputs.push_back({change.signal.variable, fieldOf(change.signal.role).value_or(Field::InferredLevel),
                                  change.after - change.before});
                changeOfInput.push_back(i);
            }
        Drift drift(m_controller, std::move(inputs), m_solver);
        followPieces([&](double at) { return drift.probe(at); }, 0, 1, 1, progress,
                     [&](const Piece& piece, double start, double end) {
                         if (!hasOptimum(piece.solution.status))
                             return false;
                         const Matrix rates = drift.effects(piece);
                         for (int input = 0; input < rates.columns(); ++input)
                             for (int mv = 0; mv < rates.rows(); ++mv)
                                 credits(mv, changeOfInput[input]) += rates(mv, input) * (end - start);
                         if (!piece.isBreakpoint(1))
                             pass(piece.solution, nullptr);
                         return true;
                     });
    }

    void arrive(Standing standing, const Cause* jump) {
        if (auto step = describeStep(m_standing, standing, m_controller, jump))
            steps.push_back(std::move(*step));
        m_standing = std::move(standing);
    }

    Matrix credits; ///< a row for each MV, a column for each change
    std::vector<StoryStep> steps;
    std::vector<std::string> inseparable; ///< inputs with no optimum between them

private:
    bool jump(int index) {
        const InputChange& change = m_changes[index];
        const VariableRef ref = change.signal.variable;
        applyInput(m_controller, change.signal, change.after);
        const bool crossed = change.kind == CauseKind::Limit &&
                             boundOf(m_controller, ref, Field::Low) > boundOf(m_controller, ref, Field::High);
        const Solution* solution = crossed ? nullptr : &m_solver.solve(m_controller);
        if (solution == nullptr || !hasOptimum(solution->status)) {
            applyInput(m_controller, change.signal, change.before);
            return false;
        }
        for (int mv = 0; mv < count(m_moves); ++mv)
            credits(mv, index) = solution->moves[mv] - m_moves[mv];
        m_moves = solution->moves;
        pass(*solution, &m_causes[index]);
        return true;
    }

    void pass(const Solution& solution, const Cause* jump) {
        pair(m_controller, solution.active, *solution.inverse, solution.moves, m_pairing);
        arrive({m_pairing.labels, solution.active.cvs, solution.active.missed}, jump);
    }

    std::span<const InputChange> m_changes;
    std::span<const Cause> m_causes;
    Controller m_controller;
    std::vector<double> m_moves;
    Standing m_standing;
    Solver m_solver;
    Pairing m_pairing;
};

/// One end of the way: the interval as it is shown, and as it is solved here. They differ for a record.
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

/// The cause after the last change is "unexplained". Dust goes to the largest effect, so that the sum holds.
MvChange splitChange(int mv, const End& first, const End& second, const Matrix& credits,
                     std::span<const InputChange> changes, double precision) {
    MvChange change{first.target(mv), second.target(mv), {}, second.shown.explanation.pairing.labels[mv]};
    double size = first.size(mv) + second.size(mv);
    double rest = change.after - change.before;
    if (std::isnan(rest))
        return change;
    for (int cause = 0; cause < count(changes); ++cause) {
        size += std::abs(credits(mv, cause));
        rest -= credits(mv, cause);
    }
    const double noise = tolerance::recordedGrowth * precision * size;
    double dust = 0;
    const auto credit = [&](int cause, double amount, double least) {
        if (std::abs(amount) > least)
            change.effects.push_back({cause, amount});
        else
            dust += amount;
    };
    for (int cause = 0; cause < count(changes); ++cause)
        credit(cause, credits(mv, cause), changes[cause].faint ? noise : tolerance::cancelledSum * size);
    credit(count(changes), rest, noise);
    const auto largestFirst = [](const Effect& effect) { return -std::abs(effect.amount); };
    if (change.effects.empty())
        change.after = change.before;
    else
        std::ranges::min_element(change.effects, {}, largestFirst)->amount += dust;
    std::ranges::stable_sort(change.effects, {}, largestFirst);
    return change;
}

/// A transformed MV's effects add up in straight units. Scaled by the chord between its two targets, they still do.
void bendCredits(const Snapshot& first, const Snapshot& second, Matrix& credits) {
    for (int mv = 0; mv < credits.rows(); ++mv) {
        const Transform& transform = first.controller.mvs[mv].site.transform;
        const double a = first.explanation.mvTargets[mv];
        const double b = second.explanation.mvTargets[mv];
        const bool apart = std::abs(b - a) > tolerance::recordedTarget * std::abs(a);
        for (int cause = 0; transform && cause < credits.columns(); ++cause)
            credits(mv, cause) *=
                apart ? (b - a) / (transform.straight(b) - transform.straight(a)) : 1 / std::abs(transform.slope(a));
    }
}

void warnOfWeakCauses(Causes& result, const Scenario& scenario) {
    const std::vector<int> valueless = workedBackOf(*scenario.history, scenario.model).mvs;
    std::vector<std::string> unexplained;
    std::vector<std::string> circular;
    for (int mv = 0; mv < count(result.mvs); ++mv)
        for (const Effect& effect : result.mvs[mv].effects) {
            const Cause& cause = result.causes[effect.cause];
            if (cause.kind == CauseKind::Unexplained)
                unexplained.push_back(scenario.model.mvs[mv].name);
            if (cause.kind == CauseKind::Value && cause.variable == VariableRef{Kind::Mv, mv} &&
                std::ranges::binary_search(valueless, mv))
                circular.push_back(scenario.model.mvs[mv].name);
        }
    if (!unexplained.empty() && scenario.source == Source::Recorded)
        result.warnings.push_back(fmt::format("Replay and the record disagree on {}, so part of the change is "
                                              "unexplained. The model on file may not be the one that ran.",
                                              listed(unexplained, 3)));
    if (!circular.empty())
        result.warnings.push_back(
            fmt::format("The history has no values for {}, so the target stands in, and what moved it can't be told.",
                        listed(circular)));
}

} // namespace

Causes findCauses(const Scenario& scenario, std::span<const Event> edits, int from, int to, Progress& progress) {
    if (!scenario.history)
        throw InputError("Causes need a history.");
    progress.begin("Finding causes");
    const Scenario replay = replayOf(scenario);
    End first(scenario, replay, from);
    End second(scenario, replay, to);
    fillUnusedFigures(first.solved.controller, second.solved.controller);
    const double precision = scenario.history->tolerance / 2;
    const Snapshot start = straightSnapshot(first.solved);
    const Snapshot end = straightSnapshot(second.solved);
    const std::vector<InputChange> changes = findInputChanges(start, end, precision);

    Causes result;
    for (const InputChange& change : changes)
        result.causes.push_back(describeChange(inEngineeringUnits(change, second.solved.controller), scenario, edits,
                                               {std::min(from, to), std::max(from, to)}, to < from));
    result.causes.push_back({.kind = CauseKind::Unexplained,
                             .input = "unexplained",
                             .words = "Unexplained",
                             .sentence = "The model on file doesn't explain all of the change."});
    Journey journey(start, changes, result.causes);
    journey.makeJumps(progress);
    journey.followLine(progress);
    journey.arrive({second.solved.explanation.pairing.labels, second.solved.explanation.active.cvs,
                    second.solved.explanation.active.missed},
                   nullptr);
    result.steps = std::move(journey.steps);
    bendCredits(first.solved, second.solved, journey.credits);
    for (int mv = 0; mv < count(scenario.model.mvs); ++mv)
        result.mvs.push_back(splitChange(mv, first, second, journey.credits, changes, precision));

    if (!journey.inseparable.empty())
        result.warnings.push_back(
            fmt::format("There is no optimum with only some of {} changed, so their joint effect is unexplained.",
                        listed(journey.inseparable)));
    if (first.solved.explanation.degenerate() || second.solved.explanation.degenerate())
        result.warnings.emplace_back("An end of the period is degenerate, so another split may be as valid.");
    if (first.shown.doubt || second.shown.doubt)
        result.warnings.emplace_back(
            "An end of the period is doubtful: the record doesn't bear out the optimum there.");
    warnOfWeakCauses(result, scenario);
    return result;
}

} // namespace shadowpair
