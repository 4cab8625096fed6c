#include "core/analysis/diagnosis/suspects.h"

#include "core/analysis/sweep.h"
#include "core/controller/eigen_view.h"
#include "core/history/snapshot.h"
#include "core/optimizer/tolerances.h"

namespace shadowpair::analysis {
namespace {

/// Narrows a range of a cost's change to where `price + rate·change` is not negative.
void keepPositive(Range& range, double price, double rate) {
    if (rate > 0)
        range.from = std::max(range.from, -price / rate);
    else if (rate < 0)
        range.to = std::min(range.to, -price / rate);
    else if (price < 0)
        range = {infinity, -infinity};
}

/// The changes of one variable's cost for which this interval's active set is optimal.
Range optimalChanges(const Snapshot& snapshot, VariableRef variable) {
    const Explanation& answer = snapshot.explanation;
    const Pairing& pairing = answer.pairing;
    const Controller& controller = answer.inOwnUnits(snapshot.controller);
    const double target = (variable.kind == Kind::Mv ? answer.mvTargets : answer.cvTargets)[variable.index];
    Eigen::VectorXd costs = Eigen::VectorXd::Zero(count(controller.mvs));
    if (variable.kind == Kind::Mv)
        costs[variable.index] =
            controller.mvs[variable.index].minMove
                ? (answer.moves[variable.index] > 0 ? 1 : (answer.moves[variable.index] < 0 ? -1 : 0))
                : 1;
    else if (controller.serves(variable))
        costs = view(controller.gains).row(variable.index).transpose();
    costs *= snapshot.controller.site(variable).transform.slope(target);

    Range range;
    Eigen::VectorXd reduced = costs;
    Eigen::VectorXd sizes = costs.cwiseAbs();
    for (int column = 0; column < count(pairing.cvs); ++column) {
        const int cv = pairing.cvs[column];
        const auto inverse = view(pairing.inverse).col(column);
        const double rate =
            unlessCancelled(costs(pairing.mvs).dot(inverse), costs(pairing.mvs).cwiseAbs().dot(inverse.cwiseAbs()));
        reduced -= rate * view(controller.gains).row(cv).transpose();
        sizes += std::abs(rate) * view(controller.gains).row(cv).transpose().cwiseAbs();
        if (const CvState state = answer.active.cvs[cv];
            !answer.bindingRanks.cvs[cv] && (state == CvState::AtLow || state == CvState::AtHigh))
            keepPositive(range, (state == CvState::AtLow ? 1 : -1) * pairing.cvPrices[cv],
                         state == CvState::AtLow ? rate : -rate);
    }
    for (int mv = 0; mv < count(controller.mvs); ++mv) {
        const MvState state = answer.active.mvs[mv];
        const bool rests = controller.mvs[mv].minMove && answer.moves[mv] == 0;
        const double toll = rests ? std::abs(controller.mvs[mv].cost) : 0;
        const double tollRate = rests && variable == VariableRef{Kind::Mv, mv} ? 1 : 0;
        const double rate = unlessCancelled(reduced[mv], sizes[mv]);
        if (!answer.bindingRanks.mvs[mv] && (state == MvState::AtLow || state == MvState::AtRest))
            keepPositive(range, toll + pairing.mvPrices[mv], tollRate + rate);
        if (!answer.bindingRanks.mvs[mv] && (state == MvState::AtHigh || state == MvState::AtRest))
            keepPositive(range, toll - pairing.mvPrices[mv], tollRate - rate);
    }
    return range;
}

struct CostTheory {
    VariableRef variable;
    std::vector<std::pair<double, int>> steps; ///< from each change on, how many intervals are optimal
    Range best;
    int optimal = 0;
};

CostTheory theoryOf(VariableRef variable, std::span<const Range> ranges) {
    std::map<double, int> changes{{-infinity, 0}};
    for (const Range& range : ranges)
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

/// A theory for each cost, from the record's own vertices: where it is doubtful and has none, the optimum shown is only
/// the model's.
std::vector<CostTheory> theoriesOf(const Scenario& scenario, const Trials& trials, int& vertices) {
    const std::vector<VariableRef> variables = scenario.model.mvsAndCvs();
    const std::vector<int> rows = spreadOver(
        {0, trials.sample().size()}, std::clamp(1'000'000 / (count(scenario.model.gains.cells()) + 1), 60, 500));
    std::vector<std::vector<Range>> ranges(variables.size(), std::vector(rows.size(), Range{infinity, -infinity}));
    std::vector<Solver> solvers(trials.progress().threads());
    std::atomic<int> found = 0;
    runInParallel(count(rows), trials.progress(), [&](int worker, int task) {
        const Snapshot snapshot = takeSnapshot(scenario, trials.sample().intervals[rows[task]], solvers[worker]);
        if (!snapshot.answered())
            return;
        if (const Range any = optimalChanges(snapshot, variables.front());
            snapshot.doubt && any.from <= 0 && any.to >= 0)
            return;
        ++found;
        for (int i = 0; i < count(variables); ++i)
            ranges[i][task] = optimalChanges(snapshot, variables[i]);
    });
    vertices = found;
    std::vector<CostTheory> theories;
    for (int i = 0; i < count(variables); ++i)
        if (scenario.history->find({Field::Cost, variables[i]}) == nullptr) // a recorded cost is the one that ran
            theories.push_back(theoryOf(variables[i], ranges[i]));
    std::ranges::stable_sort(theories, std::greater(), &CostTheory::optimal);
    return theories;
}

Suspect costSuspect(const CostTheory& theory, const Scenario& scenario, int vertices) {
    const Controller& model = scenario.model;
    const bool minMove = theory.variable.kind == Kind::Mv && model.mvs[theory.variable.index].minMove;
    const double given = sampleOfSetting(model, {Field::Cost, theory.variable});
    const double onFile = minMove ? std::abs(given) : given;
    const Range range{std::max(onFile + theory.best.from, minMove ? 0 : -infinity), onFile + theory.best.to};
    const double width = std::isfinite(range.to - range.from)
                             ? range.to - range.from
                             : std::min(std::abs(theory.best.from), std::abs(theory.best.to));
    const double cost = plainestNear(std::isinf(range.from) ? range.to - width / 2 : range.from + width / 2, width / 3);
    Suspect suspect{
        SuspectKind::Cost, theory.variable, scenario.history->whole(), {.low = range.from, .high = range.to}};
    suspect.settings = {{{Field::Cost, theory.variable}, cost}};

    const double reach = std::max(std::abs(cost - onFile), width);
    const Range shown{std::min(cost, onFile) - reach / 2, std::max(cost, onFile) + reach};
    EvidenceCurve share{EvidenceCurve::Meaning::OptimalShare};
    for (const auto& [change, optimal] : theory.steps)
        for (const double percent : {share.y.empty() ? 0 : share.y.back(), 100.0 * optimal / vertices}) {
            share.x.push_back(std::clamp(onFile + change, shown.from, shown.to));
            share.y.push_back(percent);
        }
    suspect.evidence = {share,
                        {EvidenceCurve::Meaning::OnFile, {onFile, onFile}, {0, 100}},
                        {EvidenceCurve::Meaning::Proposed, {cost, cost}, {0, 100}}};
    return suspect;
}

} // namespace

std::optional<Suspect> suspectOfCosts(const Scenario& scenario, const Trials& trials) {
    // In an exact record a price of the wrong sign can't be chance.
    const bool exact = !scenario.reconciliation->rounded &&
                       std::ranges::all_of(scenario.reconciliation->precisions, [](const auto& tag) {
                           return tag.second.compression + tag.second.timing + tag.second.delay == 0;
                       });
    constexpr double leastShareMended = 0.4; // of the misfits: a rough record's own are not mended by any one cost
    constexpr std::size_t mostTried = 3;
    const Fit before = trials.fit(scenario);
    const double needed = std::max(exact ? 2 : std::max(10.0, 0.02 * before.compared),
                                   leastShareMended * (before.compared - before.agreed));
    if (before.compared - before.agreed < needed)
        return std::nullopt;
    int vertices = 0;
    const std::vector<CostTheory> theories = theoriesOf(scenario, trials, vertices);
    std::optional<Suspect> best;
    for (const CostTheory& theory : std::span(theories).first(std::min(mostTried, theories.size()))) {
        if (theory.optimal == 0 || (theory.best.from <= 0 && theory.best.to >= 0))
            continue;
        Suspect suspect = costSuspect(theory, scenario, vertices);
        suspect.before = before;
        suspect.after = trials.fit(amended(scenario, suspect.settings));
        if (suspect.after.agreed - before.agreed >= needed && (!best || suspect.after.agreed > best->after.agreed))
            best = std::move(suspect);
    }
    return best;
}

} // namespace shadowpair::analysis
