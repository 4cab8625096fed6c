#include "core/optimizer/solver.h"

#include "core/controller/limits.h"
#include "core/controller/validation.h"
#include "core/optimizer/plain_form.h"
#include "core/optimizer/search/cached_basis.h"
#include "core/optimizer/search/noise_filter.h"

#include <algorithm>
#include <array>
#include <utility>

namespace shadowpair {

using namespace optimizer;

/// Avoids pivoting wherever it can, by trying bases that were certified before.
class Solver::Implementation : public Simplex {
public:
    const Solution& solve(const Controller& controller, Changed changed) {
        if (changed == Changed::Anything || !basis) {
            changed = Changed::Anything;
            m_needsPlainForm = !isPlain(controller);
            m_hasTransforms = m_needsPlainForm && hasTransforms(controller);
        }
        if (!m_needsPlainForm)
            return solvePlain(controller, changed);
        if (m_hasTransforms && findFigureWithoutLogarithm(controller)) {
            basis = nullptr;
            m_certified = false;
            m_solution.status = SolveStatus::Uncertified;
            return m_solution;
        }
        // The plain form's limits may depend on the values.
        changed = m_form.restate(controller, std::max(changed, Changed::Bounds));
        return m_form.lift(solvePlain(m_form.controller(), changed));
    }

    Statistics statistics;

private:
    const Solution& solvePlain(const Controller& controller, Changed changed) {
        load(controller, changed);
        SearchEnd end = SearchEnd::Certified;
        const bool reused = m_certified && isOptimal(*m_current);
        if (reused)
            ++statistics.reused;
        else if (m_certified && warmStartFromCache())
            ++statistics.warmStarts;
        else
            end = findBasis();

        if (end != SearchEnd::Certified) {
            m_solution.status = end == SearchEnd::Unbounded ? SolveStatus::Unbounded : SolveStatus::Uncertified;
            return m_solution;
        }
        if (!reused || changed != Changed::Values)
            describeBasis(controller);
        describeMoves(controller);
        return m_solution;
    }

    void load(const Controller& controller, Changed changed) {
        const bool newGains = changed == Changed::Anything && m_filter.loadGains(controller.gains);
        const bool newLimits = changed != Changed::Values && m_filter.loadLimits(controller);
        if (newGains || newLimits || !basis)
            if (const Matrix gains = m_filter.gains(); !basis || gains != lp.gains) {
                startFromCurrent();
                setGains(gains);
                m_warmStarts.reset(4 * basesWorthKeeping(gains)); // most share a factorisation with others
                m_certified = false;
            }
        if (changed == Changed::Anything) {
            auto objectives = objectivesOf(controller);
            m_objectivesVersion += objectives != lp.objectives ? 1 : 0;
            lp.objectives = std::move(objectives);
        }
        if (changed == Changed::Values)
            lp.loadValues(controller);
        else
            lp.loadBounds(controller);
    }

    bool isOptimal(CachedBasis& cached) {
        return cached.stillPrimalFeasible(lp, primal) && cached.stillDualFeasible(*this, m_objectivesVersion);
    }

    /// Makes the simplex method start from the last cached basis that was tried.
    void startFromCurrent() {
        if (m_certified) {
            basis = m_current->basis();
            statuses = m_current->statuses();
        }
    }

    /// Tries the cached bases that followed the same infeasibility before. A plant moves among a few bases, and leaving
    /// one in the same way nearly always leads to the same next. Each guess is tested as the last interval's basis was.
    bool warmStartFromCache() {
        constexpr int mostHops = 4;
        for (int hop = 0;; ++hop) {
            m_infeasibilityHash = m_current->infeasibilityHash(lp, primal);
            auto known = hop < mostHops ? m_warmStarts.find(m_infeasibilityHash) : nullptr;
            if (known == nullptr || known == m_current)
                return false;
            m_current = std::move(known);
            if (isOptimal(*m_current))
                return true;
        }
    }

    /// Finds the optimal basis by dual pivots, then primal pivots, and if need be a cold start.
    SearchEnd findBasis() {
        const bool hadCertified = m_certified;
        startFromCurrent();
        if (!hadCertified && basis)
            computeValues(lp, *basis, statuses, primal);
        if (basis && restoreFeasibility(m_solution.moves)) {
            if (auto known = m_warmStarts.find(hashOf(statuses));
                hadCertified && known != nullptr && isOptimal(*known)) {
                ++statistics.warmStarts;
                m_current = std::move(known);
                m_warmStarts.set(m_infeasibilityHash, m_current);
                return SearchEnd::Certified;
            }
            factor();
        }
        SearchEnd end = warmStart();
        if (end == SearchEnd::Failed || (!acceptsBorderline && (primal.borderline || pricing.borderline))) {
            ++statistics.coldStarts;
            end = coldStart();
        } else {
            ++statistics.warmStarts;
        }
        m_certified = end == SearchEnd::Certified && !pricing.borderline;
        if (end == SearchEnd::Certified && hasZeroViolation()) {
            end = hardenSatisfiedLimits();
            m_certified = false;
        }
        if (end == SearchEnd::Certified)
            m_current = std::make_shared<CachedBasis>(static_cast<const Simplex&>(*this), m_objectivesVersion);
        if (hadCertified && m_certified)
            for (const std::size_t hash : {m_current->hash(), m_infeasibilityHash})
                m_warmStarts.set(hash, m_current);
        return end;
    }

    static CvState cvState(const Cv& cv, BasisStatus status) {
        switch (status) {
        case BasisStatus::AtLow:
        case BasisStatus::AtHigh:
            if (cv.lowInForce() == cv.highInForce())
                return CvState::AtSetpoint;
            return status == BasisStatus::AtLow ? CvState::AtLow : CvState::AtHigh;
        case BasisStatus::Below: return CvState::BelowLow;
        case BasisStatus::Above: return CvState::AboveHigh;
        default: return cv.inService ? CvState::Slack : CvState::OutOfService;
        }
    }

    /// Returns whether a tied edge has any length, which it lacks if its variable is already at the bound ahead.
    bool hasLength(const Edge& edge) const {
        const int variable = m_current->basis()->nonbasic[edge.column];
        const BasisStatus outward = edge.direction > 0 ? BasisStatus::AtHigh : BasisStatus::AtLow;
        return primal.values[variable] != lp.breakpoint(variable, outward) ||
               (!lp.isMv(variable) && m_current->statuses()[variable] == outward);
    }

    /// Fills in the parts of the solution that change only with the basis or the limits.
    void describeBasis(const Controller& controller) {
        const auto& factored = m_current->basis();
        const std::span<const BasisStatus> at = m_current->statuses();
        ActiveSet& active = m_solution.active;
        active.mvs.resize(lp.mvCount());
        active.cvs.resize(lp.gains.rows());
        // Without a kink in its cost, an MV's status need not follow the sign of its move.
        for (const int mv : factored->freeMvs())
            active.mvs[mv] = mvStateAt(controller.mvs[mv], lp.hasCostKink(mv) ? at[mv] : BasisStatus::Rising,
                                       lp.low[mv], lp.high[mv]);
        for (int cv = 0; cv < count(active.cvs); ++cv)
            active.cvs[cv] = cvState(controller.cvs[cv], at[lp.mvCount() + cv]);
        m_solution.status = std::ranges::any_of(active.cvs, isGivenUp) ? SolveStatus::Relaxed : SolveStatus::Optimal;
        if (m_solution.inverse.get() != &factored->inverse)
            m_solution.inverse = {factored, &factored->inverse};
    }

    double objective() const {
        double sum = 0;
        for (const auto& [rising, falling] : lp.objectives.costs)
            for (int mv = 0; mv < lp.mvCount(); ++mv)
                sum += std::max(primal.values[mv] * rising[mv], primal.values[mv] * falling[mv]);
        const std::span<const BasisStatus> at = m_current->statuses();
        for (int cv = lp.mvCount(); m_solution.status == SolveStatus::Relaxed && cv < lp.variableCount(); ++cv) {
            const bool below = at[cv] == BasisStatus::Below;
            if (const auto& [itsLevel, weight] = lp.penaltyOf(cv, below); isViolated(at[cv]) && itsLevel == level::cost)
                sum += weight * std::abs(primal.values[cv] - (below ? lp.low : lp.high)[cv]);
        }
        return sum;
    }

    void describeMoves(const Controller& controller) {
        const int n = lp.mvCount();
        const FactoredBasis& factored = *m_current->basis();
        ActiveSet& active = m_solution.active;
        for (const int mv : std::span(factored.nonbasic).first(n - factored.freeMvCount))
            active.mvs[mv] = mvStateAt(controller.mvs[mv], m_current->statuses()[mv], lp.low[mv], lp.high[mv]);
        m_solution.moves.assign(primal.values.begin(), primal.values.begin() + n);
        m_solution.objective = objective();
        active.primalDegenerate = primal.degenerate;
        active.dualDegenerate = std::ranges::any_of(m_current->ties(), [&](const Edge& tie) { return hasLength(tie); });
    }

    PlainForm m_form;
    NoiseFilter m_filter;
    bool m_needsPlainForm = false;
    bool m_hasTransforms = false;
    std::shared_ptr<CachedBasis> m_current; ///< the basis that was last found or tried
    bool m_certified = false;               ///< whether `m_current` may be tried in the next interval
    std::int64_t m_objectivesVersion = 0;
    std::size_t m_infeasibilityHash = 0; ///< identifies the way in which `m_current` failed
    WarmStartTable m_warmStarts;         ///< lists bases by their hashes, and by the infeasibilities that led to them
    Solution m_solution;
};

Solver::Solver() : m_implementation(std::make_unique<Implementation>()) {}
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

const Solution& Solver::solve(const Controller& controller, Changed changed) {
    return m_implementation->solve(controller, changed);
}

void Solver::shareFactorisations(const Solver& leader) {
    m_implementation->leader = leader.m_implementation.get();
}

void Solver::acceptBorderlineOptima() {
    m_implementation->acceptsBorderline = true;
}

const Solver::Statistics& Solver::statistics() const {
    return m_implementation->statistics;
}

std::string_view statusName(SolveStatus status) {
    constexpr std::array names{"optimal", "relaxed", "unbounded", "uncertified"};
    return names[static_cast<std::size_t>(status)];
}

Controller recessionProblem(const Controller& controller) {
    PlainForm form;
    form.restate(controller);
    Controller recession = isPlain(controller) ? controller : form.controller();
    const RankedLp lp = rankedLpOf(recession);
    for (int i = 0; i < count(recession.mvs); ++i) {
        Mv& mv = recession.mvs[i];
        mv.value = 0;
        mv.maxStep = infinity;
        double cost = 0;
        for (const auto& [rising, falling] : lp.objectives.costs)
            cost = std::max({cost, std::abs(rising[i]), std::abs(falling[i])});
        const double bound = cost > 0 ? 1 / cost : infinity; // a bound on the cost is the same in any units
        mv.low = std::isinf(lp.low[i]) ? -bound : 0;
        mv.high = std::isinf(lp.high[i]) ? bound : 0;
    }
    for (Cv& cv : recession.cvs) {
        cv.prediction = 0;
        cv.low = cv.low <= -tolerance::infiniteLimit ? cv.low : 0;
        cv.high = cv.high >= tolerance::infiniteLimit ? cv.high : 0;
    }
    return recession;
}

std::vector<int> unboundedMvs(const Controller& controller) {
    const Controller recession = recessionProblem(controller);
    Solver solver;
    const Solution& solution = solver.solve(recession);
    std::vector<int> runaways;
    for (int i = 0; hasOptimum(solution.status) && i < count(recession.mvs); ++i)
        if (solution.moves[i] != 0)
            runaways.push_back(i);
    return runaways;
}

} // namespace shadowpair
