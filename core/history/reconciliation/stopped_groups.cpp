#include "core/history/reconciliation/stopped_groups.h"

#include "core/history/reconciliation/statistics.h"

namespace shadowpair::history {
namespace {

/// The longest stretch of a hold, across the short breaks that a rough record leaves in it.
Period longestStretch(const InferredConstraint& constraint) {
    constexpr int longestBreak = 10;
    std::vector<Period> joined;
    for (const Period period : constraint.periods)
        if (!joined.empty() && period.first - joined.back().end <= longestBreak)
            joined.back().end = period.end;
        else
            joined.push_back(period);
    return joined.empty() ? Period() : std::ranges::max(joined, {}, &Period::length);
}

bool nearlyTheSame(Period a, Period b) {
    return overlap(a, b).length() >= 0.8 * std::max(a.length(), b.length());
}

/// The share of the sample's rows in a period for which a test holds.
template <typename Test>
double shareOfRows(const RecordSample& sample, Period period, Test constraints) {
    int rows = 0;
    int held = 0;
    for (int row = 0; row < sample.size(); ++row)
        if (period.contains(sample.intervals[row])) {
            ++rows;
            held += constraints(row) ? 1 : 0;
        }
    return rows > 0 ? static_cast<double>(held) / rows : 0;
}

bool isAtLimit(const RecordSample& sample, int row, int column) {
    const double target = sample.targets(row, column);
    return std::min(std::abs(target - sample.lows(row, column)), std::abs(target - sample.highs(row, column))) <=
           sample.nearLimit[column];
}

/// Whether a variable's target, and an MV's value, keep one level.
bool keepsStill(const RecordSample& sample, Period period, int column) {
    std::vector<double> targets;
    for (int row = 0; row < sample.size(); ++row)
        if (period.contains(sample.intervals[row]))
            targets.push_back(sample.targets(row, column));
    const double level = quantile(targets, 0.5);
    return shareOfRows(sample, period, [&](int row) {
               return std::abs(sample.targets(row, column) - level) <= sample.nearLimit[column] &&
                      !(std::abs(sample.origins(row, column) - level) > sample.nearOrigin[column]);
           }) > 0.95;
}

/// Whether the stopped MVs make up most of what could move a CV.
bool mostlyMovedBy(const Controller& model, std::span<const int> mvs, int cv) {
    int stopped = 0;
    int all = 0;
    for (int mv = 0; mv < count(model.mvs); ++mv)
        if (model.gains(cv, mv) != 0) {
            ++all;
            stopped += std::ranges::count(mvs, mv) > 0 ? 1 : 0;
        }
    return stopped > 0 && 2 * stopped >= all;
}

/// The variables that stop with some MVs over one period.
class GroupSearch {
public:
    GroupSearch(const Scenario& scenario, const RecordSample& sample, Period period, Progress& progress)
        : m_scenario(scenario), m_model(scenario.model), m_sample(sample), m_period(period), m_progress(progress) {}

    std::vector<InferredConstraint> constraintsOf(std::vector<int> mvs, ConstraintStanding standing,
                                                  std::span<const int> released, int group) const {
        // An MV that sits still at a limit, or at rest, may be stopped too. It is if no limit holds its CVs, or if
        // the fit needs it. One whose hold is untried may be only quiet, and takes the same test.
        std::vector<int> still = firstIndices(count(m_model.mvs));
        std::erase_if(still,
                      [&](int mv) { return std::ranges::count(mvs, mv) > 0 || !keepsStill(m_sample, m_period, mv); });
        mvs.insert(mvs.end(), still.begin(), still.end());
        const std::vector<int> all = mvs;
        for (const int mv : standing == ConstraintStanding::Untried ? all : still) {
            std::vector<int> without = mvs;
            std::erase(without, mv);
            if (!movesIdleCvs(mv, all) &&
                misfitsWith(membersOf(without, released, group)) <= misfitsWith(membersOf(mvs, released, group)) + 2)
                mvs = std::move(without);
        }
        return membersOf(mvs, released, group);
    }

private:
    bool isIdle(int cv, std::span<const int> stopped) const {
        return mostlyMovedBy(m_model, stopped, cv) && shareOfRows(m_sample, m_period, [&](int row) {
                                                          return isAtLimit(m_sample, row, count(m_model.mvs) + cv);
                                                      }) < 0.3;
    }

    bool movesIdleCvs(int mv, std::span<const int> stopped) const {
        int own = 0;
        int idle = 0;
        for (int cv = 0; cv < count(m_model.cvs); ++cv)
            if (m_model.gains(cv, mv) != 0) {
                ++own;
                idle += isIdle(cv, stopped) ? 1 : 0;
            }
        return own > 0 && idle >= 0.85 * own;
    }

    std::vector<InferredConstraint> membersOf(std::span<const int> mvs, std::span<const int> released,
                                              int group) const {
        std::vector<InferredConstraint> constraints;
        for (const int mv : mvs)
            constraints.push_back({{Kind::Mv, mv}, ConstraintShape::Still, 0, {m_period}, group});
        for (int cv = 0; cv < count(m_model.cvs); ++cv)
            if (std::ranges::count(released, cv) > 0 || isIdle(cv, mvs))
                constraints.push_back({{Kind::Cv, cv}, ConstraintShape::Released, 0, {m_period}, group});
        return constraints;
    }

    int misfitsWith(const std::vector<InferredConstraint>& constraints) const {
        constexpr int rowsTried = 60;
        auto trial = std::make_shared<Reconciliation>(*m_scenario.reconciliation);
        trial->constraints.insert(trial->constraints.end(), constraints.begin(), constraints.end());
        Scenario supposed = m_scenario;
        supposed.reconciliation = std::move(trial);
        int contradictions = 0;
        for (const IntervalFit& fit : measureFit(supposed, spreadOver(m_period, rowsTried), m_progress))
            contradictions += fit.contradictions;
        return contradictions;
    }

    const Scenario& m_scenario;
    const Controller& m_model;
    const RecordSample& m_sample;
    Period m_period;
    Progress& m_progress;
};

/// The most holds with nearly one stretch.
std::vector<InferredConstraint> largestGroupAmong(const std::vector<InferredConstraint>& stopped) {
    std::vector<InferredConstraint> most;
    for (const InferredConstraint& one : stopped) {
        std::vector<InferredConstraint> with = stopped;
        std::erase_if(with, [&](const InferredConstraint& other) {
            return !nearlyTheSame(longestStretch(one), longestStretch(other));
        });
        most = with.size() > most.size() ? with : most;
    }
    return most;
}

} // namespace

std::vector<Period> unionOf(std::span<const Period> a, std::span<const Period> b) {
    std::vector<Period> all;
    std::ranges::merge(a, b, std::back_inserter(all), {}, &Period::first, &Period::first);
    std::vector<Period> joined;
    for (const Period period : all)
        appendPeriod(joined, period);
    return joined;
}

std::vector<InferredConstraint> stoppedGroups(const Scenario& scenario, const RecordSample& sample,
                                              const std::vector<InferredConstraint>& constraints, Progress& progress,
                                              ConstraintStanding standing) {
    std::vector<InferredConstraint> stopped = constraints;
    std::erase_if(stopped, [&](const InferredConstraint& constraint) {
        return constraint.variable.kind != Kind::Mv || constraint.shape == ConstraintShape::Step ||
               !keepsStill(sample, longestStretch(constraint), constraint.variable.index);
    });
    int group = 0;
    for (const InferredConstraint& earlier : scenario.reconciliation->constraints)
        group = std::max(group, earlier.group + 1);
    std::vector<InferredConstraint> groups;
    for (std::vector<InferredConstraint> most = largestGroupAmong(stopped); most.size() > 1;
         most = largestGroupAmong(stopped)) {
        std::erase_if(stopped,
                      [&](const InferredConstraint& constraint) { return std::ranges::count(most, constraint) > 0; });
        std::vector<int> mvs;
        std::vector<double> firsts;
        std::vector<double> ends;
        for (const InferredConstraint& constraint : most) {
            if (std::ranges::count(mvs, constraint.variable.index) == 0)
                mvs.push_back(constraint.variable.index);
            firsts.push_back(longestStretch(constraint).first);
            ends.push_back(longestStretch(constraint).end);
        }
        // Any of them may happen to lie flat for longer, but none moves within the period.
        const Period period{static_cast<int>(quantile(firsts, 0.9)), static_cast<int>(quantile(ends, 0.1))};
        // Two MVs that are each held from first to last may be so for reasons of their own.
        if (count(mvs) < (period == scenario.history->whole() ? 3 : 2))
            continue;
        std::vector<int> released;
        for (const InferredConstraint& constraint : constraints)
            if (constraint.shape == ConstraintShape::Released &&
                overlap(longestStretch(constraint), period).length() > 0)
                released.push_back(constraint.variable.index);
        const std::vector<InferredConstraint> members =
            GroupSearch(scenario, sample, period, progress).constraintsOf(mvs, standing, released, group);
        if (std::ranges::count(members, ConstraintShape::Still, &InferredConstraint::shape) < 2)
            continue;
        groups.insert(groups.end(), members.begin(), members.end());
        ++group;
        if (standing == ConstraintStanding::Untried) // another would be made of the same MVs
            break;
    }
    return groups;
}

} // namespace shadowpair::history
