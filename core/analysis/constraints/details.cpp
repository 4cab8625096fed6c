// Why one limit was active, and its benefit curve.

#include "core/analysis/constraints/trials.h"
#include "core/history/snapshot.h"

namespace shadowpair {

using namespace analysis;

namespace {

constexpr int mostExplainedIntervals = 200;
/// Another limit is told of if its two shares of time differ by this many points.
constexpr double leastCompanyPoints = 10;

int intervalsIn(std::span<const Period> periods) {
    int intervals = 0;
    for (const Period period : periods)
        intervals += period.length();
    return intervals;
}

void addPriceTerms(const Snapshot& snapshot, VariableRef limited, std::map<VariableRef, double>& sums) {
    const Pairing& pairing = snapshot.explanation.pairing;
    if (limited.kind == Kind::Cv) {
        const auto column = static_cast<int>(std::ranges::find(pairing.cvs, limited.index) - pairing.cvs.begin());
        for (int row = 0; column < count(pairing.cvs) && row < count(pairing.mvs); ++row)
            sums[{Kind::Mv, pairing.mvs[row]}] += pairing.contributions(row, column);
        return;
    }
    sums[limited] += pairing.costs[limited.index];
    const Matrix& gains = snapshot.explanation.inOwnUnits(snapshot.controller).gains;
    for (const int cv : pairing.cvs)
        sums[{Kind::Cv, cv}] -= gains(cv, limited.index) * pairing.rankOf(limited).cvPrices[cv];
}

std::vector<ConstraintReasons::PriceTerm> priceTermsOf(const Constraint& constraint, const Scenario& scenario,
                                                       Progress& progress) {
    const int stride = (intervalsIn(constraint.active) + mostExplainedIntervals - 1) / mostExplainedIntervals;
    std::map<VariableRef, double> sums;
    int explained = 0;
    Solver solver;
    for (int passed = 0; const Period period : constraint.active)
        for (int interval = period.first; interval < period.end; ++interval) {
            if (passed++ % stride != 0)
                continue;
            progress.check();
            if (const Snapshot snapshot = takeSnapshot(scenario, interval, solver);
                snapshot.answered() && snapshot.explanation.resolved()) {
                addPriceTerms(snapshot, constraint.limit.variable, sums);
                ++explained;
            }
        }
    std::vector<ConstraintReasons::PriceTerm> terms;
    for (const auto& [variable, sum] : sums)
        if (sum != 0)
            terms.push_back({variable, sum / explained});
    std::ranges::stable_sort(terms, std::greater(), [](const auto& term) { return std::abs(term.mean); });
    return terms;
}

double hoursInBoth(std::span<const Period> first, std::span<const Period> second, const History& history) {
    double hours = 0;
    for (auto a = first.begin(), b = second.begin(); a != first.end() && b != second.end();) {
        hours += hoursOf(history, overlap(*a, *b));
        ++(a->end < b->end ? a : b);
    }
    return hours;
}

std::vector<ConstraintReasons::Companion> companionsOf(const Constraint& constraint, const ConstraintLog& log,
                                                       const History& history) {
    std::vector<ConstraintReasons::Companion> companions;
    const double otherHours = log.analysedHours - constraint.activeHours;
    if (otherHours < static_cast<double>(history.step) / oneHour / 2)
        return companions;
    const auto pointsApart = [](const auto& one) { return std::abs(one.percentWith - one.percentWithout); };
    const auto percentOf = [](double part, double whole) { return std::round(1e6 * part / whole) / 1e4; };
    for (const Constraint& other : log.constraints) {
        const double both = hoursInBoth(constraint.active, other.active, history);
        const ConstraintReasons::Companion companion{other.limit, percentOf(both, constraint.activeHours),
                                                     percentOf(std::abs(other.activeHours - both), otherHours)};
        if (other.limit != constraint.limit && pointsApart(companion) >= leastCompanyPoints)
            companions.push_back(companion);
    }
    std::ranges::stable_sort(companions, std::greater(), pointsApart);
    return companions;
}

} // namespace

ConstraintReasons reasonsFor(const Constraint& constraint, const ConstraintLog& log, const Run& run,
                             Progress& progress) {
    return {priceTermsOf(constraint, run.scenario, progress), companionsOf(constraint, log, *run.scenario.history)};
}

std::vector<Benefit> benefitCurveOf(const Constraint& constraint, const ConstraintLog& log, const Run& run,
                                    Progress& progress) {
    if (!constraint.worth)
        return {};
    progress.begin("Easing a limit");
    constexpr int steps = 8;
    const double reach =
        std::fmax(steps * constraint.relief, std::abs(constraint.onFile.value_or(unknown) - constraint.tightest));
    std::set<double> reliefs{constraint.relief / 2, constraint.relief};
    for (int step = 1; step <= steps; ++step)
        reliefs.insert(reach * step / steps);
    std::vector<Trial> trials;
    for (const double relief : reliefs)
        trials.push_back(
            {{{constraint.limit, relief}}, {constraint.active, complementOf(constraint.active, log.period)}});
    const std::vector<TrialResult> results = runTrials(trials, log.samplesOfEach, replayOf(run.scenario), progress);
    std::vector<Benefit> benefits{{0, 0}};
    for (int k = 0; k < count(trials) && results[k].costed; ++k)
        benefits.push_back({trials[k].easings.front().by, results[k].saving});
    return benefits;
}

} // namespace shadowpair
