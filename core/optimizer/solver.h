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

/// "optimal", "relaxed", "unbounded" or "uncertified"
std::string_view statusName(SolveStatus status);

inline bool hasOptimum(SolveStatus status) {
    return status == SolveStatus::Optimal || status == SolveStatus::Relaxed;
}

/// All but `status` hold only if there is an optimum.
struct Solution {
    SolveStatus status = SolveStatus::Uncertified;
    ActiveSet active;
    std::vector<double> moves; ///< like the inverse, in linear units where there is a transform
    double objective = 0;
    std::shared_ptr<const Matrix> inverse; ///< G_A⁻¹
};

/// What may differ from the controller that a solver saw last.
enum class Changed : std::int8_t {
    Values = -1, ///< only the MVs' values and the CVs' predictions
    Bounds, ///< only values, predictions, limits, targets that were there before, and the service of what has no CV
            ///< cost
    Anything,
};

/// Solves the ranked LP of one interval after another.
///
/// GLPK solves the first. After that the last basis is tried, which takes one matrix-vector product, and then its
/// neighbours. Every answer is certified, and is the one that a new Solver gives for that interval alone.
class Solver {
public:
    struct Statistics {
        std::int64_t reused = 0;     ///< intervals that kept the basis before
        std::int64_t walked = 0;     ///< intervals that moved to another
        std::int64_t coldStarts = 0; ///< intervals solved by GLPK
    };

    Solver();
    Solver(Solver&&) noexcept;
    Solver& operator=(Solver&&) noexcept;
    ~Solver();

    /// The controller must pass `validate`. The result lasts until the next call.
    const Solution& solve(const Controller& controller, Changed changed = Changed::Anything);
    /// Where the optimum is a close call between bases, any of them will do from now on, and no cold start decides.
    /// For probing beside a breakpoint, where close calls are the rule.
    void acceptCloseCalls();
    /// For variants of the leader's controller: no answer changes, but a basis that either has factored serves both.
    /// The leader must outlive this solver, and both must be used on one thread.
    void follow(const Solver& leader);
    const Statistics& statistics() const;

private:
    class Implementation;
    std::unique_ptr<Implementation> m_implementation;
};

/// With every limit at zero and the MVs' open sides fenced in. Its MVs move only if the controller is unbounded.
Controller seenFromAfar(const Controller& controller);
/// For an unbounded controller, the MVs that nothing stops.
std::vector<int> runawayMvs(const Controller& controller);

} // namespace shadowpair
