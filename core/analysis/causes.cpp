#include "core/analysis/causes.h"

#include "core/analysis/causes/input_changes.h"
#include "core/analysis/causes/path.h"
#include "core/history/scenario.h"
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
    const Snapshot start = straightSnapshot(first.solved);
    const Snapshot end = straightSnapshot(second.solved);

    Causes result{.from = from, .to = to, .causes = findInputChanges(start, end, precision)};
    CausePath path = followChanges(start, end, result.causes, progress);
    transformEffects(first.solved, second.solved, path.effects);
    for (int mv = 0; mv < count(scenario.model.mvs); ++mv)
        result.mvs.push_back(splitChange(mv, first, second, path.effects, result.causes, precision));
    for (Cause& cause : result.causes) {
        toEngineeringUnits(cause, second.solved.controller);
        identify(cause, scenario.model, edits, {std::min(from, to), std::max(from, to)});
    }
    result.causes.push_back({.kind = CauseKind::Unexplained, .input = "unexplained"});
    result.steps = std::move(path.steps);
    result.inseparable = std::move(path.inseparable);
    result.degenerate = first.solved.explanation.degenerate() || second.solved.explanation.degenerate();
    result.doubtful = first.shown.doubt || second.shown.doubt;
    findWeakCauses(result, scenario);
    return result;
}

} // namespace shadowpair
