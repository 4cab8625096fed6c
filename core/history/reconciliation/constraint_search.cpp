#include "core/history/reconciliation/constraint_search.h"

#include "core/history/reconciliation/constraint_shapes.h"
#include "core/history/reconciliation/stopped_groups.h"

#include <numeric>

namespace shadowpair::history {
namespace {

constexpr int fewestMended = 8;
constexpr double leastShareMended = 0.2;  // of the rows that a hold covers
constexpr double leastShareLacking = 0.1; // in a rough record, chance brings other limits near
constexpr int mostCandidates = 48;
constexpr int rowsInTrial = 120;
/// Precisions are estimates, so only a misfit by this many times them is laid at the model's door.
constexpr double benefitOfDoubt = 2;

std::vector<int> spreadAmong(std::span<const int> rows, int most) {
    std::vector<int> few;
    for (const int place : spreadOver({0, count(rows)}, most))
        few.push_back(rows[place]);
    return few;
}

/// Given a fit for each of the rows.
std::vector<int> misfitsIn(std::span<const int> rows, std::span<const IntervalFit> fits) {
    std::vector<int> misfits;
    for (int i = 0; i < count(rows); ++i)
        if (fits[i].analysed && fits[i].contradictions > 0)
            misfits.push_back(rows[i]);
    return misfits;
}

class ConstraintSearch {
public:
    ConstraintSearch(const Scenario& scenario, const RecordSample& sample, Progress& progress)
        : m_scenario(scenario),
          m_sample(sample),
          m_shapes(scenario, sample),
          m_progress(progress),
          m_lenient(*scenario.reconciliation) {
        for (auto& [signal, precision] : m_lenient.precisions)
            precision.compression += (benefitOfDoubt - 1) * (precision.compression + precision.timing);
    }

    std::vector<InferredConstraint> run() {
        const std::vector<int> all = firstIndices(m_sample.size());
        const std::vector<IntervalFit> fits = fitsOf(all, {});
        const std::vector<int> misfits = misfitsIn(all, fits);
        for (const int row : misfits)
            if (fits[row].lacksLimits)
                m_lacking.push_back(row);
        if (count(misfits) < fewestMended)
            return {};
        std::vector<Candidate> likely = likelyFixings(misfits);
        addReleases(likely, misfitsAmong(misfits, likely));
        std::vector<Candidate> chosen = likely;
        // One that is kept may have been needed only beside another, which was dropped after it.
        for (std::size_t before = 0; before != chosen.size();) {
            before = chosen.size();
            dropNeedless(chosen, misfits);
        }
        const std::vector<InferredConstraint> constraints = constraintsOf(chosen);
        // What stood in for a group's missing members may be needless once it is whole.
        if (std::vector<InferredConstraint> groups = stoppedGroups(m_scenario, m_sample, constraints, m_progress);
            !groups.empty())
            return groups;
        const std::vector<InferredConstraint> groups = groupsThatMend(misfitsAmong(misfits, chosen), std::move(likely));
        return groups.empty() ? constraints : groups;
    }

private:
    /// While a group lacks one member, each of the others mends nothing and is dropped. So it is tried as a whole.
    std::vector<InferredConstraint> groupsThatMend(std::span<const int> misfits, std::vector<Candidate> likely) {
        if (count(misfits) < fewestMended)
            return {};
        // An MV of minimum movement is still as a rule, so it tells nothing of when a group stopped.
        std::erase_if(likely, [&](const Candidate& candidate) {
            const auto [kind, index] = candidate.constraint.variable;
            return kind == Kind::Mv ? m_scenario.model.mvs[index].minMove
                                    : candidate.constraint.shape != ConstraintShape::Released;
        });
        const std::vector<InferredConstraint> groups = stoppedGroups(
            m_scenario, m_sample, constraintsOf(std::move(likely)), m_progress, ConstraintStanding::Untried);
        if (groups.empty())
            return {};
        const int failing = count(misfitsIn(misfits, fitsWith(misfits, groups)));
        return count(misfits) - failing >= std::max(fewestMended, failing) ? groups : std::vector<InferredConstraint>();
    }

    std::vector<InferredConstraint> constraintsOf(std::vector<Candidate> candidates) const {
        std::vector<InferredConstraint> constraints;
        for (Candidate& candidate : candidates) {
            candidate.constraint.periods = m_shapes.periodsOf(candidate);
            const auto twin = std::ranges::find_if(constraints, [&](const InferredConstraint& constraint) {
                return constraint.shape == ConstraintShape::Released &&
                       candidate.constraint.shape == constraint.shape &&
                       constraint.variable == candidate.constraint.variable;
            });
            if (twin == constraints.end())
                constraints.push_back(std::move(candidate.constraint));
            else
                twin->periods = unionOf(twin->periods, candidate.constraint.periods);
        }
        return constraints;
    }

    std::vector<IntervalFit> fitsOf(std::span<const int> rows, std::span<const Candidate> candidates) {
        std::vector<InferredConstraint> constraints;
        for (const Candidate& candidate : candidates) {
            InferredConstraint& constraint = constraints.emplace_back(candidate.constraint);
            for (const int row : candidate.rows)
                appendPeriod(constraint.periods, {m_sample.intervals[row], m_sample.intervals[row] + 1});
        }
        return fitsWith(rows, std::move(constraints));
    }

    std::vector<IntervalFit> fitsWith(std::span<const int> rows, std::vector<InferredConstraint> constraints) {
        Reconciliation trial = m_lenient;
        std::ranges::move(constraints, std::back_inserter(trial.constraints));
        Scenario scenario = m_scenario;
        scenario.reconciliation = std::make_shared<const Reconciliation>(std::move(trial));
        std::vector<int> intervals;
        for (const int row : rows)
            intervals.push_back(m_sample.intervals[row]);
        return measureFit(scenario, intervals, m_progress);
    }

    std::vector<int> misfitsAmong(std::span<const int> rows, std::span<const Candidate> candidates) {
        return misfitsIn(rows, fitsOf(rows, candidates));
    }

    static std::vector<int> common(std::span<const int> a, std::span<const int> b) {
        std::vector<int> both;
        std::ranges::set_intersection(a, b, std::back_inserter(both));
        return both;
    }

    /// Best first: by the misfits that each covers, less the rows that it would hold for nothing.
    std::vector<Candidate> likelyFixings(std::span<const int> misfits) {
        std::vector<std::vector<Candidate>> byColumn(m_sample.variables.size());
        runInParallel(count(byColumn), m_progress,
                      [&](int, int column) { byColumn[column] = m_shapes.fixings(column, misfits); });
        std::vector<std::pair<double, Candidate>> ranked;
        for (std::vector<Candidate>& own : byColumn)
            for (Candidate& candidate : own) {
                const auto [kind, index] = candidate.constraint.variable;
                const int covered = count(common(candidate.rows, misfits));
                // One that rests by itself needs no hold to be still, but may be stopped with others.
                const bool rests = kind == Kind::Mv && candidate.constraint.shape != ConstraintShape::Step &&
                                   m_scenario.model.mvs[index].minMove;
                if (covered < fewestMended / 2 || covered < 0.4 * count(candidate.rows))
                    continue;
                // A hold would mend a wrong cost or gain too, but those leave no MV without a limit to hold.
                if (count(common(candidate.rows, m_lacking)) <
                    std::max(fewestMended / 2.0, leastShareLacking * covered))
                    continue;
                const double merit = covered - 0.25 * (count(candidate.rows) - covered);
                // Of shapes that cover the same rows, the one that says most wins.
                const double bonus = candidate.constraint.shape == ConstraintShape::Level
                                         ? 1.03
                                         : (candidate.constraint.shape == ConstraintShape::Flat ? 0.9 : 1);
                ranked.emplace_back(merit * bonus * (rests ? 0.8 : 1), std::move(candidate));
            }
        std::ranges::stable_sort(ranked, std::greater(), [](const auto& entry) { return entry.first; });
        std::vector<Candidate> likely;
        for (auto& [merit, candidate] : ranked) {
            const auto repeats = [&, &rows = candidate.rows,
                                  ref = candidate.constraint.variable](const Candidate& better) {
                return better.constraint.variable == ref && count(common(rows, better.rows)) >= 0.8 * count(rows);
            };
            if (count(likely) < mostCandidates && std::ranges::none_of(likely, repeats))
                likely.push_back(std::move(candidate));
        }
        return likely;
    }

    /// A CV beyond a limit where the rest doesn't fit may be switched off. Releasing one that is truly given up harms
    /// the fit, so each must lessen the contradictions.
    void addReleases(std::vector<Candidate>& chosen, std::span<const int> misfits) {
        std::vector<Candidate> likely;
        for (int column = m_sample.mvCount(); column < count(m_sample.variables); ++column)
            for (Candidate& candidate : m_shapes.releases(column))
                if (const int covered = count(common(candidate.rows, misfits));
                    covered >= fewestMended / 2 && covered >= 0.5 * count(candidate.rows))
                    likely.push_back(std::move(candidate));
        std::ranges::stable_sort(likely, std::greater(), [](const Candidate& each) { return each.rows.size(); });
        likely.resize(std::min<std::size_t>(likely.size(), mostCandidates));
        const auto fixings = std::ssize(chosen);
        chosen.insert(chosen.end(), likely.begin(), likely.end());
        for (auto place = std::ssize(chosen) - 1; place >= fixings; --place) {
            const std::vector<int> rows = spreadAmong(chosen[place].rows, rowsInTrial / 4);
            std::vector<Candidate> without = chosen;
            without.erase(without.begin() + place);
            if (contradictionsIn(rows, without) < contradictionsIn(rows, chosen))
                chosen = std::move(without);
        }
        std::ranges::rotate(chosen, chosen.begin() + fixings);
    }

    int contradictionsIn(std::span<const int> rows, std::span<const Candidate> candidates) {
        const std::vector<IntervalFit> fits = fitsOf(rows, candidates);
        return std::accumulate(fits.begin(), fits.end(), 0,
                               [](int sum, const IntervalFit& fit) { return sum + fit.contradictions; });
    }

    void dropNeedless(std::vector<Candidate>& chosen, std::span<const int> misfits) {
        for (auto place = std::ssize(chosen) - 1; place >= 0; --place) {
            const std::vector<int> covered = common(chosen[place].rows, misfits);
            const std::vector<int> rows = spreadAmong(covered, rowsInTrial);
            std::vector<Candidate> without = chosen;
            without.erase(without.begin() + place);
            const std::vector<int> failing = misfitsAmong(rows, without);
            const double mended = static_cast<double>(count(failing) - count(misfitsAmong(failing, chosen))) *
                                  count(covered) / std::max(count(rows), 1);
            if (mended < std::max<double>(fewestMended, leastShareMended * count(chosen[place].rows)))
                chosen = std::move(without);
        }
    }

    const Scenario& m_scenario;
    const RecordSample& m_sample;
    ConstraintShapes m_shapes;
    Progress& m_progress;
    Reconciliation m_lenient;
    std::vector<int> m_lacking; ///< the misfits with too few limits
};

} // namespace

std::vector<InferredConstraint> inferConstraints(const Scenario& scenario, const RecordSample& sample,
                                                 Progress& progress) {
    constexpr int mostRounds = 3;
    const auto found = std::make_shared<Reconciliation>(*scenario.reconciliation);
    Scenario supposed = scenario;
    supposed.reconciliation = found;
    // A hold that lasts throughout hides the shorter ones, so the search is repeated on what is left.
    for (int round = 0; round < mostRounds; ++round) {
        const std::vector<InferredConstraint> more = ConstraintSearch(supposed, sample, progress).run();
        if (more.empty())
            break;
        found->constraints.insert(found->constraints.end(), more.begin(), more.end());
    }
    return found->constraints;
}

} // namespace shadowpair::history
