#include "core/optimizer/solver.h"

#include "core/optimizer/dual_step.h"
#include "core/optimizer/edge_walk.h"
#include "core/optimizer/equilibration.h"
#include "core/optimizer/glpk_basis.h"
#include "core/optimizer/tolerances.h"

#include <algorithm>
#include <array>
#include <ranges>
#include <unordered_map>
#include <utility>

namespace shadowpair {
namespace {

bool isFull(std::size_t bases, const Matrix& gains) {
    constexpr std::size_t mostCells = 400'000;
    return bases > 32 && bases * gains.cells().size() > mostCells;
}

std::size_t mixed(std::size_t hash, int number) {
    return hash * 1'000'003 + static_cast<std::size_t>(number) + 1;
}

/// Factored bases by their pinned variables. It forgets them all when full; the bases in use soon come back.
class BasisCache {
public:
    void reset(const Matrix& gains) {
        m_bases.clear();
        const Equilibration scale = equilibrate(gains);
        m_units = scale.columns;
        for (const double factor : scale.rows)
            m_units.push_back(1 / factor);
    }

    std::span<const double> units() const { return m_units; }

    std::shared_ptr<const FactoredBasis> find(const Matrix& gains, std::span<const Place> places) {
        m_key.resize(places.size());
        std::ranges::transform(places, m_key.begin(), [](Place place) { return isPinned(place) ? '1' : '0'; });
        if (const auto known = m_bases.find(m_key); known != m_bases.end())
            return known->second;
        auto basis = factorBasis(gains, places, m_units);
        if (!basis)
            return nullptr;
        if (isFull(m_bases.size(), gains))
            m_bases.clear();
        return m_bases[m_key] = std::make_shared<const FactoredBasis>(std::move(*basis));
    }

private:
    std::unordered_map<std::string, std::shared_ptr<const FactoredBasis>> m_bases;
    std::vector<double> m_units;
    std::string m_key;
};

/// All that it takes to try a certified basis again.
struct Landmark {
    std::shared_ptr<const FactoredBasis> basis;
    std::vector<Place> places;
    Pricing pricing;
    std::vector<std::uint8_t> decisive;
    std::int64_t objectivesVersion = 0;
};

enum class Search : std::uint8_t { Certified, Unbounded, Failed };

} // namespace

class Solver::Implementation {
public:
    const Solution& solve(const Controller& controller, Changed changed) {
        load(controller, changed);
        Search result = Search::Certified;
        if (m_certified && stillFeasible() && stillPriced()) {
            ++statistics.reused;
        } else if (m_certified && retrace()) {
            ++statistics.walked;
        } else {
            const auto departure = m_certified ? std::optional(exitTaken()) : std::nullopt;
            if (m_certified)
                mendBreaches();
            result = m_basis ? search(false) : Search::Failed;
            if (result == Search::Failed || m_position.borderline || m_pricing.borderline)
                result = coldStart();
            else
                ++statistics.walked;
            m_certified = result == Search::Certified && !m_pricing.borderline;
            m_pricedVersion = m_objectivesVersion;
            if (result == Search::Certified && m_position.surplus)
                result = keepLimitsThatAreMet();
            noteDecisiveMvs();
            if (departure && m_certified)
                noteLandmark(*departure);
        }
        if (result == Search::Certified)
            describe(controller);
        else
            m_solution.status = result == Search::Unbounded ? SolveStatus::Unbounded : SolveStatus::Uncertified;
        return m_solution;
    }

    Statistics statistics;

private:
    void load(const Controller& controller, Changed changed) {
        if (changed == Changed::Anything || !m_basis) {
            if (!m_basis || controller.gains != m_lp.gains) {
                const bool sameShape = m_basis && controller.gains.rows() == m_lp.gains.rows() &&
                                       controller.gains.columns() == m_lp.mvCount();
                m_lp.gains = controller.gains;
                m_cache.reset(m_lp.gains);
                m_landmarks.clear();
                m_basis = sameShape ? m_cache.find(m_lp.gains, m_places) : nullptr;
                m_certified = false;
            }
            auto objectives = objectivesOf(controller);
            m_objectivesVersion += objectives != m_lp.objectives ? 1 : 0;
            m_lp.objectives = std::move(objectives);
        }
        m_lp.loadBounds(controller);
    }

    /// Whether every floating variable is still clear of the breakpoints around it. Any doubt says no.
    bool stillFeasible() {
        const FactoredBasis& basis = *m_basis;
        computeValues(m_lp, basis, m_places, m_position.values);
        const std::vector<double>& values = m_position.values;
        double largest = 0;
        for (int column = 0; column < count(basis.pinned); ++column) {
            const int variable = basis.pinned[column];
            largest = std::max(largest, m_lp.sizeOf(variable, values[variable]) / basis.columnUnits[column]);
        }
        bool clear = std::isfinite(largest);
        m_crossings = 0;
        for (int row = 0; row < count(basis.floating); ++row) {
            const int variable = basis.floating[row];
            const double value = values[variable];
            const double margin = 2 * tolerance::borderlineFactor * tolerance::cancelledSum *
                                  (largest * basis.rowSizes[row] + m_lp.sizeOf(variable, value));
            double room = std::min(value - m_lp.low[variable], m_lp.high[variable] - value);
            if (const Place place = m_places[variable]; isBeyond(place))
                room = place == Place::Below ? m_lp.low[variable] - value : value - m_lp.high[variable];
            else if (m_lp.isMv(variable) && m_decisive[variable])
                room = std::min(room, (place == Place::Rising ? 1 : -1) * (value - m_lp.rest[variable]));
            if (!(room > margin)) {
                clear = false;
                m_crossings = mixed(m_crossings, variable);
            }
        }
        m_position.surplus = false;
        return clear;
    }

    bool stillPriced() {
        if (m_pricedVersion == m_objectivesVersion)
            return true;
        const auto wasDecisive = m_decisive;
        price(m_lp, *m_basis, m_places, m_pricing);
        noteDecisiveMvs();
        if (m_pricing.improving || m_pricing.borderline || m_decisive != wasDecisive)
            return false;
        m_pricedVersion = m_objectivesVersion;
        return true;
    }

    /// A hash of the basis that just failed, and of the variables that it failed on.
    std::size_t exitTaken() const {
        std::size_t hash = m_crossings;
        for (const int variable : m_basis->pinned)
            hash = mixed(hash, 8 * variable + static_cast<int>(m_places[variable]));
        return hash;
    }

    /// A plant wavers among a few bases, and the same way out of one nearly always leads to the same next. It is only
    /// a guess, which must pass the same tests as the basis of the interval before.
    bool retrace() {
        constexpr int mostHops = 4;
        for (int hop = 0; hop < mostHops; ++hop) {
            const auto known = m_landmarks.find(exitTaken());
            if (known == m_landmarks.end())
                break;
            const Landmark& landmark = known->second;
            m_basis = landmark.basis;
            m_places = landmark.places;
            m_pricing = landmark.pricing;
            m_decisive = landmark.decisive;
            m_pricedVersion = landmark.objectivesVersion;
            if (stillFeasible() && stillPriced())
                return true;
        }
        return false;
    }

    /// Takes a basis that `stillFeasible` has just tried to a better start for the search.
    void mendBreaches() {
        const auto finite = [&](int variable) { return std::isfinite(m_position.values[variable]); };
        if (!std::ranges::all_of(m_basis->pinned, finite))
            return;
        auto breach = worstBreach(m_lp, *m_basis, m_places, m_position.values, m_cache.units());
        if (!breach)
            return;
        m_working = static_cast<const Tableau&>(*m_basis);
        for (int step = 0; breach && step < m_lp.variableCount(); ++step) {
            mendBreach(m_lp, *breach, m_working, m_places);
            computeValues(m_lp, m_working, m_places, m_position.values);
            breach = worstBreach(m_lp, m_working, m_places, m_position.values, m_cache.units());
        }
        m_basis = m_cache.find(m_lp.gains, m_places);
    }

    void noteLandmark(std::size_t exit) {
        if (isFull(m_landmarks.size() / 4, m_lp.gains)) // most share their basis with others
            m_landmarks.clear();
        m_landmarks[exit] = {m_basis, m_places, m_pricing, m_decisive, m_pricedVersion};
    }

    /// Marks the MVs whose direction of move the prices depend on. The others may cross their rest unnoticed.
    void noteDecisiveMvs() {
        m_decisive.resize(m_lp.mvCount());
        for (int mv = 0; mv < m_lp.mvCount(); ++mv)
            m_decisive[mv] = m_lp.hasCostKink(mv) ? 1 : 0;
        for (const Edge& tie : m_pricing.ties)
            if (const int mv = tie.level - level::firstMove; m_lp.isMv(mv))
                m_decisive[mv] = 1;
    }

    Search coldStart() {
        ++statistics.coldStarts;
        m_places = glpkBasis(m_lp);
        m_basis = m_cache.find(m_lp.gains, m_places);
        if (const Search result = m_basis ? search(true) : Search::Failed; result != Search::Failed)
            return result;
        // GLPK's absolute tolerances can leave a basis that is singular to ours. With every MV at rest none is.
        std::ranges::fill(m_places, Place::Rising);
        std::fill_n(m_places.begin(), m_lp.mvCount(), Place::AtRest);
        m_basis = m_cache.find(m_lp.gains, m_places);
        return search(true);
    }

    /// Follows improving edges from `m_basis` to the optimal basis. A careful search factors every basis on the way;
    /// a quick one updates a copy of the tableau. Either way, the verdict is reached on a factored basis.
    Search search(bool careful) {
        bool updated = false;
        const auto tableau = [&]() -> const Tableau& { return updated ? std::as_const(m_working) : *m_basis; };
        const auto edit = [&]() -> Tableau& {
            if (!std::exchange(updated, true))
                m_working = static_cast<const Tableau&>(*m_basis);
            return m_working;
        };
        const auto refactor = [&] {
            updated = false;
            m_basis = m_cache.find(m_lp.gains, m_places);
            return m_basis != nullptr;
        };
        const auto vanished = [&](int variable) { return std::isinf(m_lp.breakpoint(variable, m_places[variable])); };

        bool sound = std::ranges::none_of(m_basis->pinned, vanished) ||
                     (releaseVanishedLimits(m_lp, edit(), m_places) && refactor());
        const int mostSteps = (careful ? 20 : 1) * m_lp.variableCount() + 20;
        for (int step = 0; sound && step < mostSteps; ++step) {
            locate(m_lp, tableau(), m_places, m_position);
            price(m_lp, tableau(), m_places, m_pricing);
            const bool factored = !updated;
            if (m_pricing.improving && followEdge(m_lp, *m_pricing.improving, m_position, edit(), m_places))
                sound = !careful || refactor();
            else if (!factored)
                sound = refactor();
            else
                return m_pricing.improving ? Search::Unbounded : Search::Certified;
        }
        m_basis = nullptr;
        m_pricing.ties.clear();
        return Search::Failed;
    }

    /// Widening can leave a CV that is exactly at its limit counted as beyond it, so that the prices rest on a give-up
    /// of nothing. Making every limit that is met a hard one keeps the optimum, and finds a basis that needs none.
    Search keepLimitsThatAreMet() {
        const auto variables = std::views::iota(m_lp.mvCount(), m_lp.variableCount());
        if (std::ranges::none_of(variables, [&](int variable) { return beyondByNothing(variable); }))
            return Search::Certified;
        const RankedLp::Objectives ranked = m_lp.objectives;
        for (const int variable : variables)
            if (!isBeyond(m_places[variable]) || beyondByNothing(variable))
                m_lp.objectives.below[variable].level = m_lp.objectives.above[variable].level = level::mvBounds;
        const Search result = search(true);
        m_lp.objectives = ranked;
        m_certified = false;
        return result;
    }

    CvState cvState(const Cv& cv, int variable) const {
        switch (const Place place = m_places[variable]) {
        case Place::AtLow:
        case Place::AtHigh:
            if (cv.lowInForce() == cv.highInForce())
                return CvState::AtSetpoint;
            return place == Place::AtLow ? CvState::AtLow : CvState::AtHigh;
        case Place::Below: return CvState::BelowLow;
        case Place::Above: return CvState::AboveHigh;
        default: return cv.inService ? CvState::Slack : CvState::OutOfService;
        }
    }

    /// A CV that only the widening of limits puts beyond its own has given up nothing.
    bool beyondByNothing(int variable) const {
        const double bound = (m_places[variable] == Place::Below ? m_lp.low : m_lp.high)[variable];
        return isBeyond(m_places[variable]) &&
               std::abs(m_position.values[variable] - bound) <=
                   tolerance::cancelledSum * (m_position.sizes[variable] + m_lp.sizeOf(variable, bound));
    }

    bool hasRoom(const Edge& edge) const {
        const int variable = m_basis->pinned[edge.column];
        return m_position.values[variable] != (edge.direction > 0 ? m_lp.high : m_lp.low)[variable] ||
               (!m_lp.isMv(variable) && m_places[variable] == (edge.direction > 0 ? Place::AtHigh : Place::AtLow));
    }

    void describe(const Controller& controller) {
        const int n = m_lp.mvCount();
        ActiveSet& active = m_solution.active;
        active.mvs.resize(n);
        active.cvs.resize(m_lp.gains.rows());
        m_solution.moves.assign(m_position.values.begin(), m_position.values.begin() + n);
        double objective = 0;
        for (int mv = 0; mv < n; ++mv) {
            const double move = m_solution.moves[mv];
            // A cost of zero has no kink, so nothing kept the place in step with the move's sign, and nothing needs it.
            const Place place = isPinned(m_places[mv]) || m_lp.hasCostKink(mv) ? m_places[mv] : Place::Rising;
            active.mvs[mv] = mvStateAt(controller.mvs[mv], place, m_lp.low[mv], m_lp.high[mv]);
            objective += std::max(move * m_lp.objectives.risingCost[mv], move * m_lp.objectives.fallingCost[mv]);
        }
        bool relaxed = false;
        for (int cv = 0; cv < count(active.cvs); ++cv) {
            active.cvs[cv] = cvState(controller.cvs[cv], n + cv);
            relaxed |= isGivenUp(active.cvs[cv]);
        }
        active.surplus = m_position.surplus;
        active.tieBroken = std::ranges::any_of(m_pricing.ties, [&](const Edge& tie) { return hasRoom(tie); });
        m_solution.objective = objective;
        m_solution.status = relaxed ? SolveStatus::Relaxed : SolveStatus::Optimal;
        if (m_solution.inverse.get() != &m_basis->inverse)
            m_solution.inverse = {m_basis, &m_basis->inverse};
    }

    RankedLp m_lp;
    BasisCache m_cache;
    std::shared_ptr<const FactoredBasis> m_basis;
    std::vector<Place> m_places;
    bool m_certified = false;
    std::int64_t m_objectivesVersion = 0;
    std::int64_t m_pricedVersion = 0; ///< of the objectives that `m_pricing` holds for
    std::size_t m_crossings = 0;      ///< a hash of the variables that `stillFeasible` last found in doubt
    std::unordered_map<std::size_t, Landmark> m_landmarks; ///< where each `exitTaken` led before
    std::vector<std::uint8_t> m_decisive;
    Tableau m_working;
    Position m_position;
    Pricing m_pricing;
    Solution m_solution;
};

Solver::Solver() : m_implementation(std::make_unique<Implementation>()) {}
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

const Solution& Solver::solve(const Controller& controller, Changed changed) {
    return m_implementation->solve(controller, changed);
}

const Solver::Statistics& Solver::statistics() const {
    return m_implementation->statistics;
}

std::string_view statusName(SolveStatus status) {
    constexpr std::array names{"optimal", "relaxed", "unbounded", "uncertified"};
    return names[static_cast<std::size_t>(status)];
}

Controller seenFromAfar(const Controller& controller) {
    const RankedLp lp = rankedLpOf(controller);
    Controller distant = controller;
    for (int i = 0; i < count(distant.mvs); ++i) {
        Mv& mv = distant.mvs[i];
        mv.value = 0;
        mv.maxStep = infinity;
        const double fence = std::abs(mv.cost) > 0 ? 1 / std::abs(mv.cost) : infinity; // the same in any units
        mv.low = std::isinf(lp.low[i]) ? -fence : 0;
        mv.high = std::isinf(lp.high[i]) ? fence : 0;
    }
    for (Cv& cv : distant.cvs) {
        cv.prediction = 0;
        cv.low = std::isinf(cv.low) ? cv.low : 0;
        cv.high = std::isinf(cv.high) ? cv.high : 0;
    }
    return distant;
}

std::vector<int> runawayMvs(const Controller& controller) {
    const Controller distant = seenFromAfar(controller);
    Solver solver;
    const Solution& solution = solver.solve(distant);
    std::vector<int> runaways;
    for (int i = 0; hasOptimum(solution.status) && i < count(distant.mvs); ++i)
        if (solution.moves[i] != 0)
            runaways.push_back(i);
    return runaways;
}

} // namespace shadowpair
