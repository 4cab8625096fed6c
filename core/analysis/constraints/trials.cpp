#include "core/analysis/constraints/trials.h"

#include "core/analysis/incidents/comparer.h"
#include "core/controller/limits.h"

#include <bit>
#include <utility>

namespace shadowpair::analysis {
namespace {

/// A solve takes time in proportion to the number of gains, so the budget is one of gains times solves.
constexpr int trialBudget = 100'000'000;
constexpr int fewestTrialSamples = 128;
constexpr int mostTrialSamples = 16'384;

struct Stratum {
    int trial = 0;
    double hours = 0;
};

struct TrialSample {
    int interval = 0;
    int stratum = 0;

    auto operator<=>(const TrialSample&) const = default;
};

void addSamples(std::span<const Period> periods, int stratum, int most, std::vector<TrialSample>& samples) {
    unsigned intervals = 0;
    for (const Period period : periods)
        intervals += period.length();
    const auto stride = static_cast<int>(std::bit_ceil((intervals + most - 1) / most));
    for (const Period period : periods)
        for (int interval = (period.first + stride - 1) / stride * stride; interval < period.end; interval += stride)
            samples.push_back({interval, stratum});
}

void setEasedLimits(std::span<const Easing> easings, const Controller& now, SettingChanges& inputs) {
    inputs.clear();
    for (const auto& [limit, by, asFarAs] : easings) {
        const double inForce = clampedLimit(now, limit.variable, limit.side).value;
        const double eased = asFarAs.empty() ? inForce + limit.outward() * by : asFarAs[now.revision];
        if (!(limit.outward() * (eased - inForce) > 0))
            continue;
        inputs.push_back({limit.signal(), eased});
        const SiteSettings& site = now.site(limit.variable);
        const bool low = limit.side == Side::Low;
        if (low ? eased < site.engineeringLow : eased > site.engineeringHigh)
            inputs.push_back({{low ? Field::EngineeringLow : Field::EngineeringHigh, limit.variable}, eased});
    }
}

void addNextLimits(const Comparer::Result& result, VariableRef eased, const Controller& model, double hours,
                   TrialResult& sums) {
    const auto add = [&](std::optional<LimitRef> limit) {
        if (limit && limit->variable != eased)
            sums.hoursOfNext[*limit] += hours;
    };
    for (int mv = 0; mv < count(model.mvs); ++mv)
        if (result.otherwise->mvs[mv] != result.was->mvs[mv])
            add(limitOfMv(mv, result.otherwise->mvs[mv], 0));
    for (int cv = 0; cv < count(model.cvs); ++cv)
        if (result.otherwise->cvs[cv] != result.was->cvs[cv])
            add(limitOfCv(cv, result.otherwise->cvs[cv], 0, model));
}

void addScaled(TrialResult& sums, const TrialResult& more, double factor) {
    sums.saving += factor * more.saving;
    sums.hours += factor * more.hours;
    sums.uncostedHours += factor * more.uncostedHours;
    sums.giveUpHours += factor * more.giveUpHours;
    for (const auto& [limit, hours] : more.hoursOfNext)
        sums.hoursOfNext[limit] += factor * hours;
}

/// Returns the sums of these samples, for each stratum.
std::vector<TrialResult> solveSamples(std::span<const TrialSample> samples, std::span<const Stratum> strata,
                                      std::span<const Trial> trials, const Scenario& replay, Comparer& comparer) {
    std::vector<TrialResult> all(strata.size());
    Candidate candidate;
    for (int sought = -1; const auto [interval, stratum] : samples) {
        if (std::exchange(sought, interval) != interval)
            comparer.seek(interval);
        const std::vector<Easing>& easings = trials[strata[stratum].trial].easings;
        setEasedLimits(easings, comparer.controller(), candidate.inputs);
        const Comparer::Result& result = comparer.compareOnce(candidate);
        const double hours = hoursOf(*replay.history, {interval, interval + 1});
        TrialResult& sums = all[stratum];
        sums.hours += hours;
        sums.saving += hours * result.rise;
        sums.uncostedHours += result.difference > Difference::GivesUp ? hours : 0;
        sums.giveUpHours += result.difference == Difference::GivesUp ? hours : 0;
        if (changesTargets(result.difference))
            addNextLimits(result, easings.front().limit.variable, replay.model, hours, sums);
    }
    return all;
}

} // namespace

int samplesForEachOf(int trials, const Controller& model) {
    const int solves = trialBudget / (count(model.gains.cells()) + 1);
    return std::clamp(solves / std::max(trials, 1), fewestTrialSamples, mostTrialSamples);
}

std::vector<TrialResult> runTrials(std::span<const Trial> trials, int samples, const Scenario& replay,
                                   Progress& progress) {
    std::vector<Stratum> strata;
    std::vector<TrialSample> all;
    for (int trial = 0; trial < count(trials); ++trial)
        for (const std::vector<Period>& periods : trials[trial].strata) {
            addSamples(periods, count(strata), samples, all);
            strata.push_back({trial});
            for (const Period period : periods)
                strata.back().hours += hoursOf(*replay.history, period);
        }
    std::ranges::sort(all);

    // A chunk is short enough to cancel promptly.
    const int length = std::clamp(4'000'000 / (count(replay.model.gains.cells()) + 1), 64, 2048);
    std::vector<std::vector<TrialResult>> chunks((count(all) + length - 1) / length);
    std::vector<std::unique_ptr<Comparer>> comparers(progress.threads());
    runInParallel(count(chunks), progress, [&](int worker, int task) {
        if (!comparers[worker])
            comparers[worker] = std::make_unique<Comparer>(replay, Comparer::Steps::Lifted);
        const int first = task * length;
        chunks[task] = solveSamples(std::span(all).subspan(first, std::min(length, count(all) - first)), strata, trials,
                                    replay, *comparers[worker]);
    });

    std::vector<TrialResult> results(trials.size());
    for (int stratum = 0; stratum < count(strata); ++stratum) {
        TrialResult sampled;
        for (const std::vector<TrialResult>& chunk : chunks)
            addScaled(sampled, chunk[stratum], 1);
        TrialResult& result = results[strata[stratum].trial];
        if (stratum == 0 || strata[stratum - 1].trial != strata[stratum].trial)
            result.costed = strata[stratum].hours == 0 || sampled.uncostedHours < sampled.hours;
        if (sampled.hours > 0)
            addScaled(result, sampled, strata[stratum].hours / sampled.hours);
    }
    return results;
}

std::optional<LimitRef> limitOfMv(int mv, MvState state, double shadowPrice) {
    if (state != MvState::AtLow && state != MvState::AtHigh && state != MvState::Fixed)
        return {};
    const bool low = state == MvState::Fixed ? shadowPrice > 0 : state == MvState::AtLow;
    return LimitRef{{Kind::Mv, mv}, low ? Side::Low : Side::High};
}

std::optional<LimitRef> limitOfCv(int cv, CvState state, double shadowPrice, const Controller& model) {
    if (state != CvState::AtLow && state != CvState::AtHigh && state != CvState::AtSetpoint)
        return {};
    const bool low = state == CvState::AtSetpoint ? shadowPrice > 0 : state == CvState::AtLow;
    const LimitRef limit{{Kind::Cv, cv}, low ? Side::Low : Side::High};
    if (const Cv& own = model.cvs[cv]; own.ramp && (state == CvState::AtSetpoint || own.limit(limit.side) == 0))
        return {};
    return limit;
}

std::vector<Period> complementOf(std::span<const Period> periods, Period whole) {
    std::vector<Period> rest;
    for (const Period period : periods) {
        if (period.first > whole.first)
            rest.push_back({whole.first, period.first});
        whole.first = period.end;
    }
    if (whole.length() > 0)
        rest.push_back(whole);
    return rest;
}

} // namespace shadowpair::analysis
