// Whatever stops a variable for a while shows as a stretch in which its target lies flat.

#include "core/history/reconciliation/options.h"
#include "core/history/reconciliation/proposals.h"
#include "core/history/reconciliation/statistics.h"

namespace shadowpair::history {
namespace {

/// Every stretch in which the target stays within its tolerance, however short.
std::vector<FlatRun> runsOf(VariableReading reading, bool isMv, int intervals) {
    std::vector<FlatRun> runs;
    for (int first = 0, end = 0; first < intervals; first = end) {
        const double start = reading.target.at(first);
        for (end = first + 1; end < intervals && std::abs(reading.target.at(end) - start) <= reading.nearLimit;)
            ++end;
        if (std::isnan(start))
            continue;
        const double level = end - first > 2 ? reading.target.at((first + end) / 2) : start;
        // A value follows its target with a lag, so one that is there from the start was never sent anywhere.
        const bool still = isMv && !(std::abs(reading.origin.at(first) - level) > reading.nearOrigin);
        runs.push_back({{first, end}, level, still});
    }
    return runs;
}

/// Whether most of the run's rows are unexplained, with the target at no limit that is on file.
bool isUnexplained(const Misfits& misfits, int column, const FlatRun& run) {
    const std::vector<int> rows = misfits.rowsIn(run.period);
    const auto telling = [&](int row) {
        return misfits.unexplained[row] && !misfits.atKnownLimit(row, column) && !misfits.echoesItsMvs(row, column);
    };
    return 2 * std::ranges::count_if(rows, telling) > std::ssize(rows);
}

/// One proposal over all of a variable's unexplained runs: wind-up if it was still, and otherwise an external target.
void proposeRuns(const Misfits& misfits, int column, std::span<const FlatRun> runs, SuspectKind kind,
                 std::vector<Proposal>& proposals) {
    const VariableRef ref = misfits.sample.variables[column];
    const bool wound = kind == SuspectKind::Blocked;
    Proposal proposal{{kind, ref, {misfits.scenario.history->size(), 0}, {.intervalsInAll = 0}}, wound ? 2.0 : 4.0};
    InferredSetting& setting = proposal.setting;
    for (const FlatRun& run : runs) {
        if ((wound && !run.still) || !isUnexplained(misfits, column, run))
            continue;
        const double level = plainestNear(run.level, misfits.sample.nearLimit[column] / 8);
        setting.settings.push_back(
            wound ? misfits.change({Field::Blocked, ref}, std::string(blockedName(Blocked::Both)), run.period)
                  : misfits.change({Field::ExternalTarget, ref}, level, run.period));
        setting.period = {std::min(setting.period.first, run.period.first), run.period.end};
        *setting.figures.intervalsInAll += run.period.length();
        std::ranges::copy(misfits.rowsIn(run.period), std::back_inserter(proposal.rows));
        proposal.parameters += wound ? 0.5 : 1;
    }
    if (setting.settings.size() == 1)
        setting.figures.intervalsInAll.reset();
    if (!wound)
        setting.settings.push_back(misfits.change({Field::TargetRank, ref}, 1.0, misfits.scenario.history->whole()));
    proposal.promise = misfits.countIn(proposal.rows);
    proposals.push_back(std::move(proposal));
}

/// Whether more than half of the pairs that have a gain also meet the condition.
bool mostly(int size, const std::function<double(int)>& gainOf, const std::function<bool(int)>& condition) {
    int balance = 0;
    for (int i = 0; i < size; ++i)
        balance += gainOf(i) == 0 ? 0 : (condition(i) ? 1 : -1);
    return balance > 0;
}

/// The group that stopped in this period. Its CVs are those that the flat MVs move and that nothing holds meanwhile,
/// and its MVs are the flat ones that mostly move those CVs.
std::optional<Proposal> groupOf(const Misfits& misfits, std::span<const std::vector<FlatRun>> runs, Period period) {
    const Controller& model = misfits.scenario.model;
    const int mvCount = count(model.mvs);
    const int cvCount = count(model.cvs);
    std::vector<bool> flat(mvCount);
    std::vector<bool> stopped(mvCount);
    std::vector<double> starts;
    std::vector<double> ends;
    for (int mv = 0; mv < mvCount; ++mv)
        for (const FlatRun& run : runs[mv]) {
            if (10 * overlap(run.period, period).length() < 8 * period.length())
                continue;
            flat[mv] = true;
            stopped[mv] = !model.mvs[mv].minMove && isUnexplained(misfits, mv, {overlap(run.period, period)});
            starts.push_back(stopped[mv] ? run.period.first : unknown);
            ends.push_back(stopped[mv] ? run.period.end : unknown);
        }
    if (std::ranges::count(stopped, true) < 2)
        return {};
    // Compression lets a run begin early and end late, so the group's period is nearly that which all its runs share.
    period = {static_cast<int>(quantile(starts, 0.75)), static_cast<int>(quantile(ends, 0.25))};
    const auto isMovedByStopped = [&](int cv) {
        return std::ranges::any_of(firstIndices(mvCount),
                                   [&](int mv) { return stopped[mv] && model.gains(cv, mv) != 0; });
    };
    std::vector<bool> members = stopped;
    for (int mv = 0; mv < mvCount; ++mv)
        if (flat[mv] && mostly(cvCount, [&](int cv) { return model.gains(cv, mv); }, isMovedByStopped))
            members[mv] = true;
    const std::vector<int> rows = misfits.rowsIn(period);
    std::vector<bool> released(cvCount);
    for (int cv = 0; cv < cvCount; ++cv) {
        const auto gainOf = [&](int mv) { return model.gains(cv, mv); };
        const auto held = std::ranges::count_if(rows, [&](int row) { return misfits.atKnownLimit(row, mvCount + cv); });
        const auto beyond =
            std::ranges::count_if(rows, [&](int row) { return misfits.isBeyondLimit(row, mvCount + cv); });
        released[cv] = (beyond > held && isMovedByStopped(cv)) ||
                       (4 * held < std::ssize(rows) && mostly(mvCount, gainOf, [&](int mv) { return members[mv]; }));
    }
    Proposal proposal{{SuspectKind::SwitchedOff, {}, period}, 3, rows};
    std::vector<VariableRef>& group = proposal.setting.figures.group;
    for (int mv = 0; mv < mvCount; ++mv)
        if (members[mv] &&
            mostly(cvCount, [&](int cv) { return model.gains(cv, mv); }, [&](int cv) { return released[cv]; }))
            group.push_back({Kind::Mv, mv});
    if (count(group) < 2)
        return {};
    proposal.setting.variable = group.front();
    for (int cv = 0; cv < cvCount; ++cv)
        if (released[cv])
            group.push_back({Kind::Cv, cv});
    for (const VariableRef member : group)
        proposal.setting.settings.push_back(misfits.change({Field::InService, member}, false, period));
    // It removes a contradiction for each stopped MV.
    proposal.promise = misfits.countIn(proposal.rows) * std::log2(1 + std::ranges::count(stopped, true));
    return proposal;
}

} // namespace

std::vector<std::vector<FlatRun>> findFlatRuns(const Scenario& scenario, Progress& progress) {
    const std::vector<VariableReading> readings = readingsOf(scenario);
    std::vector<std::vector<FlatRun>> runs(readings.size());
    std::vector<double> usualLengths(readings.size(), unknown);
    runInParallel(count(readings), progress, [&](int, int column) {
        runs[column] = runsOf(readings[column], column < count(scenario.model.mvs), scenario.history->size());
        std::vector<double> lengths;
        for (const FlatRun& run : runs[column])
            lengths.push_back(run.period.length());
        if (count(lengths) >= options.fewestStretches)
            usualLengths[column] = quantile(lengths, 0.5);
        std::erase_if(runs[column], [](const FlatRun& run) { return run.period.length() < options.flatFactor; });
        runs[column].shrink_to_fit();
    });
    // A variable with few runs has no usual length of its own.
    const double ofAll = std::fmax(quantile(usualLengths, 0.5), 1);
    for (int column = 0; column < count(runs); ++column)
        std::erase_if(runs[column], [&](const FlatRun& run) {
            return run.period.length() <
                   options.flatFactor * (std::isnan(usualLengths[column]) ? ofAll : usualLengths[column]);
        });
    return runs;
}

void proposeStops(const Misfits& misfits, std::span<const std::vector<FlatRun>> runs,
                  std::vector<Proposal>& proposals) {
    const Controller& model = misfits.scenario.model;
    std::vector<Period> grouped;
    for (int column = 0; column < count(runs); ++column) {
        const bool isMv = column < count(model.mvs);
        if (isMv && model.mvs[column].minMove)
            continue;
        proposeRuns(misfits, column, runs[column], SuspectKind::ExternalTarget, proposals);
        if (!isMv)
            continue;
        proposeRuns(misfits, column, runs[column], SuspectKind::Blocked, proposals);
        for (const FlatRun& run : runs[column])
            if (auto group = run.still && isUnexplained(misfits, column, run) ? groupOf(misfits, runs, run.period)
                                                                              : std::nullopt;
                group && std::ranges::count(grouped, group->setting.period) == 0) {
                grouped.push_back(group->setting.period);
                proposals.push_back(std::move(*group));
            }
    }
}

} // namespace shadowpair::history
