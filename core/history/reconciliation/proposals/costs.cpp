// A wrong cost leaves the record's vertices sound, but gives some of their prices the wrong sign.

#include "core/history/reconciliation/options.h"
#include "core/history/reconciliation/proposals.h"
#include "core/history/reconciliation/statistics.h"
#include "core/history/snapshot.h"
#include "core/optimizer/tolerances.h"
#include "core/pairing/cost_cone.h"

namespace shadowpair::history {
namespace {

struct CostRange {
    double from = -infinity;
    double to = infinity;
};

/// Narrows a range of a cost's change to where `price + rate·change` is not negative.
/// For each of the variables, the changes of its cost for which this interval's active set is optimal.
std::vector<CostRange> optimalChanges(const Snapshot& snapshot, std::span<const VariableRef> variables) {
    const Explanation& answer = snapshot.explanation;
    const CostCone cone(answer.inOwnUnits(snapshot.controller), answer.active, answer.pairing, answer.moves);
    std::vector<CostRange> ranges;
    for (const VariableRef ref : variables) {
        // The cone is in engineering units, and a cost is in transformed ones.
        const double target = (ref.kind == Kind::Mv ? answer.mvTargets : answer.cvTargets)[ref.index];
        const double slope = snapshot.controller.site(ref).transform.slopeAtTarget(target);
        const auto [least, most] = cone.changesOf(ref);
        ranges.push_back({(slope > 0 ? least : most) / slope, (slope > 0 ? most : least) / slope});
    }
    return ranges;
}

struct CostTheory {
    VariableRef variable;
    std::vector<std::pair<double, int>> steps; ///< from each change on, how many intervals are optimal
    CostRange best;
    int optimal = 0;
};

CostTheory theoryOf(VariableRef variable, std::span<const CostRange> ranges) {
    std::map<double, int> changes{{-infinity, 0}};
    for (const CostRange& range : ranges)
        if (range.from < range.to) {
            ++changes[range.from];
            --changes[range.to];
        }
    CostTheory theory{variable};
    int optimal = 0;
    for (auto step = changes.begin(); step != changes.end(); ++step) {
        theory.steps.emplace_back(step->first, optimal += step->second);
        if (optimal > theory.optimal) {
            theory.optimal = optimal;
            theory.best = {step->first, std::next(step)->first};
        }
    }
    return theory;
}

Proposal costProposal(const CostTheory& theory, const Misfits& misfits, Period period, int vertices) {
    const Controller& model = misfits.scenario.model;
    const bool minMove = theory.variable.kind == Kind::Mv && model.mvs[theory.variable.index].minMove;
    const double given = sampleOfSetting(model, {Field::Cost, theory.variable});
    const double onFile = minMove ? std::abs(given) : given;
    const CostRange range{std::max(onFile + theory.best.from, minMove ? 0 : -infinity), onFile + theory.best.to};
    const double width = std::isfinite(range.to - range.from)
                             ? range.to - range.from
                             : std::min(std::abs(theory.best.from), std::abs(theory.best.to));
    const double cost = plainestNear(std::isinf(range.from) ? range.to - width / 2 : range.from + width / 2, width / 3);
    InferredSetting setting{SuspectKind::Cost,
                            theory.variable,
                            period,
                            {.amount = cost, .low = range.from, .high = range.to},
                            {misfits.change({Field::Cost, theory.variable}, cost, period)}};
    for (const auto& [change, optimal] : theory.steps)
        setting.figures.optimalShares.emplace_back(onFile + change, 100.0 * optimal / vertices);
    const double ends = period == misfits.scenario.history->whole() ? 0 : 2;
    return {std::move(setting), options.parametersOfCost + ends, misfits.rowsIn(period)};
}

void proposeCostsIn(Period period, const Misfits& misfits, std::vector<Proposal>& proposals, Progress& progress) {
    const Scenario& scenario = misfits.scenario;
    std::array<std::vector<int>, 2> rowsByFit;
    for (const int row : misfits.rowsIn(period))
        rowsByFit[misfits.unexplained[row] ? 0 : 1].push_back(row);
    const std::vector<VariableRef> variables = scenario.model.mvsAndCvs();
    std::vector<std::vector<CostRange>> ranges(variables.size());
    Solver solver;
    int vertices = 0;
    for (const std::vector<int>& rows : rowsByFit) {
        for (const int row : someOf(rows, options.intervalsInTrial / 2)) {
            progress.check();
            const Snapshot snapshot = takeSnapshot(scenario, misfits.sample.intervals[row], solver);
            if (!snapshot.answered() || !snapshot.explanation.resolved())
                continue;
            // Where a doubtful record has no vertex of its own, the one that is shown is only the model's optimum.
            const std::vector<CostRange> changes = optimalChanges(snapshot, variables);
            if (snapshot.doubt && changes.front().from <= 0 && changes.front().to >= 0)
                continue;
            ++vertices;
            for (int i = 0; i < count(variables); ++i)
                ranges[i].push_back(changes[i]);
        }
        if (vertices == 0)
            return;
    }
    std::vector<CostTheory> theories;
    for (int i = 0; i < count(variables); ++i)
        if (scenario.history->find({Field::Cost, variables[i]}) == nullptr) // A recorded cost is the one that ran.
            if (CostTheory theory = theoryOf(variables[i], ranges[i]);
                theory.optimal > 0 && (theory.best.from > 0 || theory.best.to < 0))
                theories.push_back(std::move(theory));
    std::ranges::stable_sort(theories, std::greater(), &CostTheory::optimal);
    for (const CostTheory& theory : std::span(theories).first(std::min(3, count(theories))))
        proposals.push_back(costProposal(theory, misfits, period, vertices));
}

/// Returns the longest stretch of rows that are all unexplained.
Period longestMisfit(const Misfits& misfits) {
    Period longest;
    for (int row = 0, first = 0; row < misfits.sample.size(); ++row)
        if (!misfits.unexplained[row])
            first = row + 1;
        else if (row + 1 - first > longest.length())
            longest = {first, row + 1};
    return longest;
}

} // namespace

void proposeCosts(const Misfits& misfits, std::vector<Proposal>& proposals, Progress& progress) {
    if (std::ranges::any_of(misfits.scenario.reconciliation->applied,
                            [](const auto& change) { return change.key.field == Field::Cost; }))
        return; // Many sets of costs give one record, so a second would be a mere guess.
    proposeCostsIn(misfits.scenario.history->whole(), misfits, proposals, progress);
    // A cost that was changed for a while, with no column to say so, leaves most of the misfits in one stretch.
    const Period rows = longestMisfit(misfits);
    if (2 * rows.length() > std::ranges::count(misfits.unexplained, true) && rows.length() < misfits.sample.size())
        proposeCostsIn(misfits.periodOf(rows.first, rows.end - 1), misfits, proposals, progress);
}

} // namespace shadowpair::history
