#pragma once

#include "core/optimizer/active_set.h"

#include <memory>

namespace shadowpair {

enum class SolveStatus : std::uint8_t {
    Optimal,
    Relaxed,     ///< a limit was given up
    Unbounded,   ///< the cost falls without end
    Uncertified, ///< no basis passed the optimality conditions, so there is no answer
};

/// Returns "optimal", "relaxed", "unbounded" or "uncertified".
std::string_view statusName(SolveStatus status);

inline bool hasOptimum(SolveStatus status) {
    return status == SolveStatus::Optimal || status == SolveStatus::Relaxed;
}

/// The members other than `status` are valid only if there is an optimum.
struct Solution {
    SolveStatus status = SolveStatus::Uncertified;
    ActiveSet active;
    std::vector<double> moves;             ///< in transformed units where there is a transform, as the inverse is
    double objective = 0;                  ///< the sum over all cost ranks, with the penalties
    std::shared_ptr<const Matrix> inverse; ///< G_A⁻¹
};

/// What may differ from the controller that a solver saw last.
enum class Changed : std::int8_t {
    Values = -1, ///< only the MVs' values and the CVs' predictions
    /// Values, predictions, limits and existing targets may differ, as may the service of whatever has no CV cost.
    Bounds,
    Anything,
};

/// Solves the ranked LP of one interval after another: see ranked_lp.h.
///
/// The first interval is a cold start, by GLPK. Each later one is a warm start, which tries the last basis, then cached
/// bases, and then pivots. Every answer is certified, and is the one that a new Solver gives for that interval alone.
class Solver {
public:
    struct Statistics {
        std::int64_t reused = 0;     ///< intervals in which the last basis was still optimal
        std::int64_t warmStarts = 0; ///< intervals solved from a cached basis or by pivots
        std::int64_t coldStarts = 0; ///< intervals solved by GLPK
    };

    Solver();
    Solver(Solver&&) noexcept;
    Solver& operator=(Solver&&) noexcept;
    ~Solver();

    /// The controller must pass `validate`. The result lasts until the next call.
    const Solution& solve(const Controller& controller, Changed changed = Changed::Anything);
    /// From now on, accepts any basis that is optimal within rounding, where otherwise a cold start would choose among
    /// them. This suits probes beside a breakpoint, where such borderline optima are the rule.
    void acceptBorderlineOptima();
    /// Shares the leader's factorisations while both have the same gains, which changes no answer. The leader must
    /// outlive this solver, and both must be used on one thread.
    void shareFactorisations(const Solver& leader);
    const Statistics& statistics() const;

private:
    class Implementation;
    std::unique_ptr<Implementation> m_implementation;
};

/// Returns the recession problem, in which every finite limit is zero and each MV's open sides are bounded at one unit
/// of cost. Its optimum moves an MV only if the controller is unbounded, and is then a ray on which the cost falls.
Controller recessionProblem(const Controller& controller);
/// Returns the MVs that move along an unbounded controller's ray.
std::vector<int> unboundedMvs(const Controller& controller);

} // namespace shadowpair
