#include "core/analysis/constraints.h"

#include "core/analysis/constraints/tighter_limits.h"
#include "core/controller/limits.h"

namespace shadowpair {

using namespace analysis;

namespace {

/// Adds a constraint for each limit that was active, with when that was and its mean shadow price.
void addActiveLimits(const Run& run, ConstraintLog& log) {
    struct Sums {
        Constraint constraint;
        double price = 0;
        double pricedHours = 0;
    };
    const Controller& model = run.scenario.model;
    std::vector<std::array<Sums, 2>> all(model.mvs.size() + model.cvs.size());
    for (const Analysis::Run& part : run.analysis.runsIn(log.period)) {
        const Outcome& outcome = run.analysis.outcomes[part.outcome];
        const Period own = overlap(part.period, log.period);
        const double hours = hoursOf(*run.scenario.history, own);
        log.analysedHours += outcome.analysed() ? hours : 0;
        const auto add = [&](std::optional<LimitRef> limit, double price) {
            if (!limit)
                return;
            const int place = limit->variable.index + (limit->variable.kind == Kind::Cv ? count(model.mvs) : 0);
            Sums& sums = all[place][limit->side == Side::Low ? 0 : 1];
            sums.constraint.limit = *limit;
            appendPeriod(sums.constraint.active, own);
            sums.constraint.activeHours += hours;
            sums.price += std::isnan(price) ? 0 : hours * price;
            sums.pricedHours += std::isnan(price) ? 0 : hours;
        };
        std::int64_t next = part.firstPrice;
        const auto takePrice = [&] { return outcome.whyUnresolved ? unknown : run.analysis.prices[next++]; };
        for (int cv = 0; cv < count(outcome.cvs); ++cv)
            if (isConstrained(outcome.cvs[cv])) {
                const double price = takePrice();
                add(limitOfCv(cv, outcome.cvs[cv], price, model), price);
            }
        for (int mv = 0; mv < count(outcome.labels); ++mv)
            if (outcome.labels[mv].atOwnLimit()) {
                const double price = takePrice();
                add(limitOfMv(mv, outcome.labels[mv].state(), price), price);
            }
    }
    for (std::array<Sums, 2>& sides : all)
        for (Sums& sums : sides)
            if (!sums.constraint.active.empty()) {
                sums.constraint.meanShadowPrice = sums.pricedHours > 0 ? sums.price / sums.pricedHours : unknown;
                log.constraints.push_back(std::move(sums.constraint));
            }
}

/// The range on file is the same for every period, so the one in force serves only where the file has no limit.
void addReliefs(const Scenario& scenario, ConstraintLog& log) {
    IntervalReader reader(scenario);
    for (Constraint& constraint : log.constraints) {
        reader.seek(constraint.active.front().first);
        constraint.relief = usualReliefOf(constraint.limit, constraint.onFile ? scenario.model : reader.controller());
    }
}

void addWorths(const Scenario& replay, ConstraintLog& log, Progress& progress) {
    // A limit that the record shows as slack may bind once step limits are lifted, so those intervals are tried too.
    std::vector<Trial> trials;
    for (const Constraint& constraint : log.constraints)
        trials.push_back({{{constraint.limit, constraint.relief}},
                          {constraint.active, complementOf(constraint.active, log.period)}});
    log.samplesOfEach = samplesForEachOf(count(trials), replay.model);
    const std::vector<TrialResult> results = runTrials(trials, log.samplesOfEach, replay, progress);
    for (auto result = results.begin(); Constraint & constraint : log.constraints) {
        constraint.worth = result->savingIfCosted();
        constraint.uncostedHours = result->uncostedHours;
        constraint.giveUpHours = result->giveUpHours;
        for (const auto& [limit, hours] : result->hoursOfNext)
            constraint.next.push_back({limit, hours});
        std::ranges::stable_sort(constraint.next, std::greater(), &LimitHours::hours);
        ++result;
    }
}

void addTighterCosts(const LimitsOnFile& limits, const Scenario& replay, ConstraintLog& log, Progress& progress) {
    std::vector<Trial> trials;
    std::vector<Constraint*> tried;
    for (Constraint& constraint : log.constraints) {
        constraint.tighterCost = constraint.onFile ? std::optional(0.0) : std::nullopt;
        if (constraint.tighterHours > 0) {
            trials.push_back(puttingBack({*limits.find(constraint.limit)}));
            tried.push_back(&constraint);
        }
    }
    const std::vector<TrialResult> results =
        runTrials(trials, samplesForEachOf(count(trials), replay.model), replay, progress);
    for (int k = 0; k < count(tried); ++k)
        tried[k]->tighterCost = results[k].savingIfCosted();
}

std::optional<double> costOfPuttingBack(const LimitsOnFile& limits, const Scenario& replay, Progress& progress) {
    const std::array trials{puttingBack(limits)};
    const TrialResult result = runTrials(trials, samplesForEachOf(1, replay.model), replay, progress).front();
    return result.costed ? std::optional(std::max(result.saving, 0.0)) : std::nullopt;
}

} // namespace

ConstraintLog findConstraints(const Run& run, Period period, Progress& progress) {
    progress.begin("Easing limits");
    ConstraintLog log{.period = period, .basis = costBasisOf(run, period)};
    addActiveLimits(run, log);
    const LimitsOnFile limits = compareLimitsWithFile(run.scenario, period);
    for (Constraint& constraint : log.constraints)
        if (const auto found = limits.find(constraint.limit); found != limits.end()) {
            constraint.onFile = found->second.value;
            constraint.tightest = found->second.tightest;
            for (const Period tighter : found->second.tighter)
                constraint.tighterHours += hoursOf(*run.scenario.history, tighter);
        }
    addReliefs(run.scenario, log);
    if (log.basis.replayed) {
        const Scenario replay = replayOf(run.scenario);
        addWorths(replay, log, progress);
        progress.begin("Putting limits back");
        addTighterCosts(limits, replay, log, progress);
        log.tighterCost = costOfPuttingBack(limits, replay, progress);
    }
    std::ranges::stable_sort(log.constraints, std::greater(), [](const Constraint& constraint) {
        return std::pair(constraint.worth, constraint.activeHours);
    });
    return log;
}

std::optional<double> costOfTighterLimits(const Run& run, Period period, Progress& progress) {
    if (!costBasisOf(run, period).replayed)
        return {};
    progress.begin("Putting limits back");
    return costOfPuttingBack(compareLimitsWithFile(run.scenario, period), replayOf(run.scenario), progress);
}

} // namespace shadowpair
