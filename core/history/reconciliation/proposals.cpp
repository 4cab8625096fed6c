// The search minimises  Σ log₂(1 + contradictions)  over the sampled intervals,  plus a price for each parameter.
//
// An interval with one contradiction counts 1. The logarithm lets a setting pay even where others are missing too, yet
// keeps a few hopeless intervals from outweighing the rest.

#include "core/history/reconciliation/proposals.h"

#include "core/history/binding/digits.h"
#include "core/history/reconciliation/options.h"
#include "core/history/reconciliation/statistics.h"
#include "core/history/schedule.h"

#include <utility>

namespace shadowpair::history {
namespace {

double lossOf(const IntervalFit& fit) {
    return std::log2(1 + fit.contradictions);
}

/// A constraint shows in its own variable's target. A cost, a gain or a transform shows only in the optimum.
bool isConstraint(const Proposal& one) {
    using enum SuspectKind;
    return one.setting.kind != Cost && one.setting.kind != Gain && one.setting.kind != Transform;
}

/// Where several settings are missing, the optimum may stay far from the record until the last is given. So each
/// variable's likeliest proposal is also tried with all the others'. Of equally likely ones it takes the strictest.
std::vector<Proposal> likeliestOfEach(std::span<const Proposal> proposals) {
    std::map<VariableRef, Proposal> best;
    for (const Proposal& one : proposals) {
        if (!one.setting.figures.group.empty() || !isConstraint(one))
            continue;
        const auto merit = [](const Proposal& each) {
            return std::pair(each.promise, each.setting.kind == SuspectKind::ExternalTarget && each.parameters <= 2);
        };
        if (Proposal& known = best.try_emplace(one.setting.variable, one).first->second; merit(one) > merit(known))
            known = one;
    }
    std::vector<Proposal> chosen;
    for (const auto& [variable, one] : best)
        chosen.push_back(one);
    std::ranges::stable_sort(chosen, std::greater(), &Proposal::promise);
    chosen.resize(std::min(count(chosen), options.trialsInRound));
    return chosen;
}

/// An engineering low and high limit of one variable are one finding.
void joinLimits(std::vector<InferredSetting>& inferred) {
    for (auto one = inferred.begin(); one != inferred.end(); ++one) {
        const auto other = std::find_if(one + 1, inferred.end(), [&](const InferredSetting& later) {
            return later.kind == SuspectKind::Limit && one->kind == later.kind && one->variable == later.variable &&
                   one->period == later.period && std::isinf(one->figures.low) != std::isinf(later.figures.low);
        });
        if (other == inferred.end())
            continue;
        one->figures = {.low = std::max(one->figures.low, other->figures.low),
                        .high = std::min(one->figures.high, other->figures.high)};
        one->settings.push_back(other->settings.front());
        inferred.erase(other);
    }
}

class Search {
public:
    Search(const Scenario& scenario, const RowFindings& rows, Progress& progress)
        : m_scenario(scenario),
          m_progress(progress),
          m_intervals(intervalsForFit(scenario)),
          m_rowFaults(rows.corrections),
          m_faint(rows.faint),
          m_price(isOnlyRounded(*scenario.reconciliation, scenario.model.mvsAndCvs()) &&
                          !isCoarselyRounded(*scenario.history)
                      ? options.exactPrice
                      : std::max(options.leastPrice, options.priceShare * count(m_intervals))) {}

    std::vector<InferredSetting> run() {
        dropHarmfulRowFaults();
        for (int round = 0; round < options.mostRounds; ++round)
            if (!keepBestTrial())
                break;
        for (int i = 0; i < count(m_kept); ++i)
            reconsider(i);
        dropNeedless();
        std::vector<InferredSetting> found = settingsWith(m_kept);
        joinLimits(found);
        return found;
    }

private:
    /// Proposals that are tried together.
    using Trial = std::vector<Proposal>;

    std::vector<InferredSetting> settingsWith(std::span<const Proposal> proposals) const {
        std::vector<InferredSetting> settings = m_rowFaults;
        for (const Proposal& one : proposals)
            settings.push_back(one.setting);
        return settings;
    }

    std::vector<IntervalFit> fitsWith(std::span<const Proposal> proposals, std::span<const int> intervals) const {
        return measureFit(supposing(m_scenario, settingsWith(proposals)), intervals, m_progress);
    }

    double agreeingWith(std::span<const Proposal> proposals) const {
        return static_cast<double>(std::ranges::count_if(fitsWith(proposals, m_intervals), &IntervalFit::agrees));
    }

    /// A gain has only explained a bad tag if it spoils intervals that fitted, or if the model fits most of the record
    /// but still not the intervals whose residuals it removes.
    void dropHarmfulRowFaults() {
        std::vector<InferredSetting> faults = std::exchange(m_rowFaults, {});
        if (faults.empty())
            return;
        const std::vector<IntervalFit> without = fitsWith({}, m_intervals);
        const auto agreeing = static_cast<double>(std::ranges::count_if(without, &IntervalFit::agrees));
        const bool fitsMost =
            agreeing >
            options.mostOfRecord * static_cast<double>(std::ranges::count_if(without, &IntervalFit::analysed));
        std::erase_if(faults, [&](const InferredSetting& fault) {
            const std::vector<IntervalFit> with = fitsWith(Trial{{fault}}, m_intervals);
            int wild = 0;
            int optimal = 0;
            for (int row = 0; row < count(with); ++row)
                if (!without[row].residualsVanish && fault.period.contains(m_intervals[row])) {
                    ++wild;
                    optimal += with[row].contradictions == 0 ? 1 : 0;
                }
            return static_cast<double>(std::ranges::count_if(with, &IntervalFit::agrees)) < agreeing - m_price ||
                   (fitsMost && wild > m_price && 2 * optimal < wild);
        });
        m_rowFaults = std::move(faults);
    }

    /// Measures the fit under the settings that are kept, and returns those that its misfits suggest, likeliest first.
    std::vector<Proposal> proposeMore(bool ofWholeModel) {
        const Scenario sofar = supposing(m_scenario, settingsWith(m_kept));
        m_fits = measureFit(sofar, m_intervals, m_progress);
        const RecordSample sample = sampleRecord(sofar, m_intervals, m_progress);
        Misfits misfits{sofar, sample};
        double loss = 0;
        for (const IntervalFit& fit : m_fits) {
            // No limit or cost mends an interval whose targets don't even follow from the gains.
            misfits.unexplained.push_back(fit.contradictions > 0 && fit.residualsVanish);
            loss += misfits.unexplained.back() ? lossOf(fit) : 0;
        }
        std::vector<Proposal> proposals;
        if (loss <= m_price)
            return proposals;
        if (m_runs.empty())
            m_runs = findFlatRuns(sofar, m_progress);
        proposeConstraints(misfits, proposals);
        proposeStops(misfits, m_runs, proposals);
        const auto netPromise = [&](const Proposal& one) { return one.promise - m_price * one.parameters; };
        std::erase_if(proposals, [&](const Proposal& one) { return netPromise(one) <= 0; });
        std::ranges::stable_sort(proposals, std::greater(), netPromise);
        if (!ofWholeModel)
            return proposals;
        proposeCosts(misfits, proposals, m_progress);
        for (const Proposal& faint : m_faint)
            if (std::ranges::none_of(
                    m_kept, [&](const Proposal& kept) { return kept.setting.settings == faint.setting.settings; }))
                proposals.push_back({faint.setting, faint.parameters, misfits.rowsIn(faint.setting.period)});
        return proposals;
    }

    bool keepBestTrial() {
        std::vector<Proposal> proposals = proposeMore(true);
        std::vector<Trial> trials;
        for (const Proposal& one : proposals)
            if (count(trials) < options.trialsInRound || !isConstraint(one))
                trials.push_back({one});
        const Trial together = likeliestOfEach(proposals);
        for (int size = 2; size <= count(together); ++size)
            trials.emplace_back(together.begin(), together.begin() + size);
        std::pair<double, Trial> best;
        for (Trial& trial : trials)
            if (const double payoff = payoffOf(trial, options.intervalsInTrial); payoff > best.first)
                best = {payoff, std::move(trial)};
        m_kept.insert(m_kept.end(), best.second.begin(), best.second.end());
        return best.first > 0;
    }

    /// A setting was chosen on a few rows, and perhaps while others were still missing. So its variable's likeliest
    /// proposals are made again with the others in place, and the one that pays best on all rows takes its place.
    void reconsider(int place) {
        Proposal best = m_kept[place];
        if (!isConstraint(best) || !best.setting.figures.group.empty())
            return;
        m_kept.erase(m_kept.begin() + place);
        std::vector<Proposal> rivals = proposeMore(false);
        std::erase_if(rivals, [&](const Proposal& one) {
            return one.setting.variable != best.setting.variable || !one.setting.figures.group.empty();
        });
        rivals.resize(std::min(count(rivals), options.mostRivals));
        double most = payoffOf({best}, options.mostFitIntervals);
        for (Proposal& rival : rivals)
            if (const double payoff = payoffOf({rival}, options.mostFitIntervals); payoff > most) {
                most = payoff;
                best = std::move(rival);
            }
        m_kept.insert(m_kept.begin() + place, std::move(best));
    }

    /// Returns the fall in the loss, less the price. It is measured on some of the rows that the trial can change.
    double payoffOf(const Trial& trial, int mostRows) const {
        std::set<int> reach;
        double parameters = 0;
        std::vector<Proposal> with = m_kept;
        for (const Proposal& one : trial) {
            reach.insert(one.rows.begin(), one.rows.end());
            parameters += one.parameters;
            with.push_back(one);
        }
        const std::vector<int> rows = someOf(std::vector(reach.begin(), reach.end()), mostRows);
        std::vector<int> intervals(rows.size());
        std::ranges::transform(rows, intervals.begin(), [&](int row) { return m_intervals[row]; });
        const std::vector<IntervalFit> fits = fitsWith(with, intervals);
        double fall = 0;
        for (int i = 0; i < count(rows); ++i)
            if (const IntervalFit& before = m_fits[rows[i]]; before.analysed && before.residualsVanish)
                fall += lossOf(before) - (fits[i].analysed ? lossOf(fits[i]) : lossOf(before) + 1);
        return fall * count(reach) / std::max(count(rows), 1) - m_price * parameters;
    }

    /// A setting that only stood in for one that was found later, or that mends few intervals in full, is no finding.
    void dropNeedless() {
        const auto analysed = static_cast<double>(std::ranges::count_if(m_fits, &IntervalFit::analysed));
        for (int before = -1; before != count(m_kept) && !m_kept.empty();) {
            before = count(m_kept);
            double with = agreeingWith(m_kept);
            for (int i = count(m_kept) - 1; i >= 0; --i) {
                std::vector<Proposal> others = m_kept;
                others.erase(others.begin() + i);
                const double without = agreeingWith(others);
                if (with - without <
                    std::max(m_price * m_kept[i].parameters, options.leastShareMended * (analysed - without))) {
                    m_kept = std::move(others);
                    with = without;
                }
            }
        }
    }

    const Scenario& m_scenario;
    Progress& m_progress;
    std::vector<int> m_intervals;
    std::vector<InferredSetting> m_rowFaults;
    std::vector<Proposal> m_faint;
    double m_price;
    std::vector<Proposal> m_kept;
    std::vector<IntervalFit> m_fits; ///< under the settings that were kept when this round began
    std::vector<std::vector<FlatRun>> m_runs;
};

} // namespace

bool isOnlyRounded(const Reconciliation& found, std::span<const VariableRef> variables) {
    return found.timingShare == 0 && std::ranges::none_of(found.precisions, [&](const auto& tag) {
               return tag.second.compression > 0 && std::ranges::count(variables, tag.first.variable) > 0;
           });
}

std::vector<int> Misfits::rowsIn(Period period) const {
    const auto rowAt = [&](int interval) {
        return static_cast<int>(std::ranges::lower_bound(sample.intervals, interval) - sample.intervals.begin());
    };
    return spreadOver({rowAt(period.first), rowAt(period.end)}, sample.size());
}

int Misfits::countIn(std::span<const int> rows) const {
    return static_cast<int>(std::ranges::count_if(rows, [&](int row) { return unexplained[row]; }));
}

bool Misfits::atKnownLimit(int row, int column) const {
    const double wanted = scenario.model.site(sample.variables[column]).externalTarget.value_or(infinity);
    return sample.isAtLimit(row, column) || std::abs(sample.targets(row, column) - wanted) <= sample.nearLimit[column];
}

bool Misfits::echoesItsMvs(int row, int column) const {
    const Controller& model = scenario.model;
    const VariableRef ref = sample.variables[column];
    return ref.kind == Kind::Cv && std::ranges::all_of(firstIndices(count(model.mvs)), [&](int mv) {
               const double fromStep = std::abs(sample.moves(row, mv)) - model.mvs[mv].maxStep;
               return model.gains(ref.index, mv) == 0 || sample.isAtLimit(row, mv) ||
                      std::abs(fromStep) <= sample.noise(row, mv);
           });
}

bool Misfits::isBeyondLimit(int row, int column) const {
    const double target = sample.targets(row, column);
    return std::max(sample.lows(row, column) - target, target - sample.highs(row, column)) > sample.nearLimit[column];
}

Period Misfits::periodOf(int firstRow, int lastRow) const {
    return {firstRow == 0 ? 0 : sample.intervals[firstRow - 1] + 1,
            lastRow + 1 == sample.size() ? scenario.history->size() : sample.intervals[lastRow + 1]};
}

SettingChange Misfits::change(Signal key, FieldValue value, Period period) const {
    TimeSpan span = spanOf(period, *scenario.history);
    // A column would hide a setting that became the model's own, where it can't hide a scheduled one.
    if (span.always() && scenario.history->find(key) != nullptr)
        span.from = scenario.history->clock.written(scenario.history->time(0));
    return {std::move(key), std::move(value), span};
}

std::vector<InferredSetting> inferSettings(const Scenario& scenario, const RowFindings& rows, Progress& progress) {
    return Search(scenario, rows, progress).run();
}

} // namespace shadowpair::history
