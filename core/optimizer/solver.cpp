#include "core/optimizer/solver.h"

#include "core/controller/limits.h"
#include "core/controller/validation.h"
#include "core/optimizer/plain_form.h"
#include "core/optimizer/search/hint_table.h"
#include "core/optimizer/search/landmark.h"

#include <algorithm>
#include <array>
#include <utility>

namespace shadowpair {

using namespace optimizer;

/// Spares the search wherever it can, by trying bases that were certified before.
class Solver::Implementation : private BasisSearch {
public:
    const Solution& solve(const Controller& controller, Changed changed) {
        if (changed == Changed::Anything || !basis) {
            changed = Changed::Anything;
            m_restates = !isPlain(controller);
            m_transforms = m_restates && hasTransforms(controller);
        }
        if (!m_restates)
            return solvePlain(controller, changed);
        if (m_transforms && findFigureWithoutLogarithm(controller)) {
            basis = nullptr;
            m_certified = false;
            m_solution.status = SolveStatus::Uncertified;
            return m_solution;
        }
        changed = m_form.restate(controller, std::max(changed, Changed::Bounds)); // its limits may follow the values
        return m_form.lift(solvePlain(m_form.controller(), changed));
    }

    void follow(const Implementation& other) { leader = &other; }

    Statistics statistics;
    bool acceptsCloseCalls = false;

private:
    const Solution& solvePlain(const Controller& controller, Changed changed) {
        load(controller, changed);
        SearchEnd end = SearchEnd::Certified;
        const bool stays = m_certified && holds(*m_landmark);
        if (stays)
            ++statistics.reused;
        else if (m_certified && retrace())
            ++statistics.walked;
        else
            end = findBasis();

        if (end != SearchEnd::Certified) {
            m_solution.status = end == SearchEnd::Unbounded ? SolveStatus::Unbounded : SolveStatus::Uncertified;
            return m_solution;
        }
        if (!stays || changed != Changed::Values)
            describeBasis(controller);
        describeMoves(controller);
        return m_solution;
    }

    void load(const Controller& controller, Changed changed) {
        if (changed == Changed::Anything) {
            if (!basis || controller.gains != lp.gains) {
                resume();
                setGains(controller.gains);
                m_landmarks.reset(4 * basesWorthKeeping(lp.gains)); // most share their basis with others
                m_certified = false;
            }
            auto objectives = objectivesOf(controller);
            m_objectivesVersion += objectives != lp.objectives ? 1 : 0;
            lp.objectives = std::move(objectives);
        }
        if (changed == Changed::Values)
            lp.loadValues(controller);
        else
            lp.loadBounds(controller);
    }

    bool holds(Landmark& landmark) {
        return landmark.stillFeasible(lp, position) && landmark.stillPriced(*this, m_objectivesVersion);
    }

    /// Lets the search start from the last basis that was tried.
    void resume() {
        if (m_certified) {
            basis = m_landmark->basis();
            places = m_landmark->places();
        }
    }

    /// A plant wavers among a few bases, and the same way out of one nearly always leads to the same next. It is only
    /// a guess, which must pass the same tests as the basis of the interval before.
    bool retrace() {
        constexpr int mostHops = 4;
        for (int hop = 0;; ++hop) {
            m_exit = m_landmark->exitTaken(lp, position);
            auto known = hop < mostHops ? m_landmarks.find(m_exit) : nullptr;
            if (known == nullptr || known == m_landmark)
                return false;
            m_landmark = std::move(known);
            if (holds(*m_landmark))
                return true;
        }
    }

    SearchEnd findBasis() {
        const bool departs = m_certified;
        resume();
        if (!departs && basis)
            computeValues(lp, *basis, places, position);
        if (basis && restoreFeasibility(m_solution.moves)) {
            if (auto known = m_landmarks.find(hashOf(places)); departs && known != nullptr && holds(*known)) {
                ++statistics.walked;
                m_landmark = std::move(known);
                m_landmarks.set(m_exit, m_landmark);
                return SearchEnd::Certified;
            }
            factor();
        }
        SearchEnd end = searchQuickly();
        if (end == SearchEnd::Failed || (!acceptsCloseCalls && (position.borderline || pricing.borderline))) {
            ++statistics.coldStarts;
            end = searchFromCold();
        } else {
            ++statistics.walked;
        }
        m_certified = end == SearchEnd::Certified && !pricing.borderline;
        if (end == SearchEnd::Certified && givesUpNothing()) {
            end = keepLimitsThatAreMet();
            m_certified = false;
        }
        if (end == SearchEnd::Certified)
            m_landmark = std::make_shared<Landmark>(static_cast<const BasisSearch&>(*this), m_objectivesVersion);
        if (departs && m_certified)
            for (const std::size_t hash : {m_landmark->hash(), m_exit})
                m_landmarks.set(hash, m_landmark);
        return end;
    }

    static CvState cvState(const Cv& cv, Place place) {
        switch (place) {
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

    bool hasRoom(const Edge& edge) const {
        const int variable = m_landmark->basis()->pinned[edge.column];
        const Place outward = edge.direction > 0 ? Place::AtHigh : Place::AtLow;
        return position.values[variable] != lp.breakpoint(variable, outward) ||
               (!lp.isMv(variable) && m_landmark->places()[variable] == outward);
    }

    /// What stays as long as the basis and the limits do.
    void describeBasis(const Controller& controller) {
        const auto& factored = m_landmark->basis();
        const std::span<const Place> at = m_landmark->places();
        ActiveSet& active = m_solution.active;
        active.mvs.resize(lp.mvCount());
        active.cvs.resize(lp.gains.rows());
        // A cost of zero has no kink, so nothing kept the place in step with the move's sign, and nothing needs it.
        for (const int mv : factored->freeMvs())
            active.mvs[mv] =
                mvStateAt(controller.mvs[mv], lp.hasCostKink(mv) ? at[mv] : Place::Rising, lp.low[mv], lp.high[mv]);
        for (int cv = 0; cv < count(active.cvs); ++cv)
            active.cvs[cv] = cvState(controller.cvs[cv], at[lp.mvCount() + cv]);
        m_solution.status = std::ranges::any_of(active.cvs, isGivenUp) ? SolveStatus::Relaxed : SolveStatus::Optimal;
        if (m_solution.inverse.get() != &factored->inverse)
            m_solution.inverse = {factored, &factored->inverse};
    }

    void describeMoves(const Controller& controller) {
        const int n = lp.mvCount();
        const FactoredBasis& factored = *m_landmark->basis();
        ActiveSet& active = m_solution.active;
        for (const int mv : std::span(factored.pinned).first(n - factored.freeMvCount))
            active.mvs[mv] = mvStateAt(controller.mvs[mv], m_landmark->places()[mv], lp.low[mv], lp.high[mv]);
        m_solution.moves.assign(position.values.begin(), position.values.begin() + n);
        double objective = 0;
        for (int mv = 0; mv < n; ++mv) {
            const double move = position.values[mv];
            objective += std::max(move * lp.objectives.risingCost[mv], move * lp.objectives.fallingCost[mv]);
        }
        m_solution.objective = objective;
        active.surplus = position.surplus;
        active.tieBroken = std::ranges::any_of(m_landmark->ties(), [&](const Edge& tie) { return hasRoom(tie); });
    }

    PlainForm m_form;
    bool m_restates = false;
    bool m_transforms = false;
    std::shared_ptr<Landmark> m_landmark; ///< the last that was found or tried
    bool m_certified = false;             ///< whether it may be tried in the next interval
    std::int64_t m_objectivesVersion = 0;
    std::size_t m_exit = 0;          ///< the way out of it
    HintTable<Landmark> m_landmarks; ///< by their hashes, and by the exits that led to them
    Solution m_solution;
};

Solver::Solver() : m_implementation(std::make_unique<Implementation>()) {}
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

const Solution& Solver::solve(const Controller& controller, Changed changed) {
    return m_implementation->solve(controller, changed);
}

void Solver::follow(const Solver& leader) {
    m_implementation->follow(*leader.m_implementation);
}

void Solver::acceptCloseCalls() {
    m_implementation->acceptsCloseCalls = true;
}

const Solver::Statistics& Solver::statistics() const {
    return m_implementation->statistics;
}

std::string_view statusName(SolveStatus status) {
    constexpr std::array names{"optimal", "relaxed", "unbounded", "uncertified"};
    return names[static_cast<std::size_t>(status)];
}

} // namespace shadowpair
