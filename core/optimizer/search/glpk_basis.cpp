#include "core/optimizer/search/glpk_basis.h"

#include "core/optimizer/equilibration.h"

#include <glpk.h>

#include <algorithm>
#include <csetjmp>
#include <set>

namespace shadowpair::optimizer {
namespace {

// GLPK aborts the process on numbers that it can't handle, so it only sees scaled ones within this range.
constexpr double largestScaled = 1e12;
// In the scaled problem, a reduced cost above this keeps its variable at its bound in later stages.
constexpr double pricedInStage = 1e-9;

/// Frees GLPK's state when a thread ends. It has no members, since MinGW frees a thread's storage before this runs.
struct GlpkThreadState {
    GlpkThreadState() = default;
    GlpkThreadState(const GlpkThreadState&) = delete;
    GlpkThreadState& operator=(const GlpkThreadState&) = delete;
    ~GlpkThreadState() { glp_free_env(); }
};

/// GLPK has met an error of its own, and all its objects on this thread are gone.
struct GlpkFailure {};

/// Without a hook GLPK aborts the process on an error, and the hook must not return. So `call` may own nothing that
/// needs destroying.
template <typename Call>
void guarded(Call call) {
    std::jmp_buf escape;
    if (setjmp(escape) != 0) {
        glp_free_env();
        throw GlpkFailure();
    }
    glp_term_hook([](void*, const char*) { return 1; }, nullptr);
    glp_error_hook([](void* to) { std::longjmp(*static_cast<std::jmp_buf*>(to), 1); }, &escape);
    call();
    glp_error_hook(nullptr, nullptr);
}

/// The LP in GLPK's terms. Each variable has two non-negative columns, which take it up and down: an MV from its rest,
/// and a CV beyond its limits.
class StagedProblem {
public:
    /// There is no destructor, since a GlpkFailure leaves no problem to delete: `close` it after a success.
    explicit StagedProblem(const RankedLp& lp) : m_lp(lp), m_n(lp.mvCount()) {
        chooseUnits();
        guarded([&] {
            m_problem = glp_create_prob();
            glp_add_rows(m_problem, lp.gains.rows());
            glp_add_cols(m_problem, 2 * lp.variableCount());
        });
        std::vector<int> rows{0};
        std::vector<int> columns{0};
        std::vector<double> entries{0};
        const auto addPair = [&](int cv, int variable, double entry) {
            rows.insert(rows.end(), 2, cv + 1);
            columns.insert(columns.end(), {up(variable), down(variable)});
            entries.insert(entries.end(), {entry, -entry});
        };
        for (int cv = 0; cv < lp.gains.rows(); ++cv) {
            const int variable = m_n + cv;
            double atRest = 0;
            for (int mv = 0; mv < m_n; ++mv) {
                atRest += lp.gains(cv, mv) * lp.rest[mv];
                const double gain = lp.gains(cv, mv) * m_units[mv] / m_units[variable];
                if (std::abs(gain) > 1 / largestScaled)
                    addPair(cv, mv, std::clamp(gain, -largestScaled, largestScaled));
            }
            addPair(cv, variable, -1);
            setBounds(glp_set_row_bnds, cv + 1, scaled(lp.low[variable] - atRest, variable),
                      scaled(lp.high[variable] - atRest, variable));
        }
        guarded([&] { glp_load_matrix(m_problem, count(entries) - 1, rows.data(), columns.data(), entries.data()); });
        for (int mv = 0; mv < m_n; ++mv) {
            setBounds(glp_set_col_bnds, up(mv), 0, scaled(lp.high[mv] - lp.rest[mv], mv));
            setBounds(glp_set_col_bnds, down(mv), 0, scaled(lp.rest[mv] - lp.low[mv], mv));
        }
    }

    void solve() {
        // New columns are fixed at zero, so this first try gives up no ranked limit.
        allowViolations(true);
        int status = minimise(level::cost);
        if (status == GLP_NOFEAS) {
            for (const int rank : allowViolations(false)) {
                if (minimise(rank) != GLP_OPT)
                    return;
                stayOnOptimalFace();
            }
            status = minimise(level::cost);
        }
        for (int later = level::cost + 1; status == GLP_OPT && later <= m_lp.lastCostLevel(); ++later) {
            stayOnOptimalFace();
            status = minimise(later);
        }
    }

    std::vector<BasisStatus> statuses() const {
        std::vector<BasisStatus> statuses(m_lp.variableCount(), BasisStatus::Rising);
        for (int variable = 0; variable < count(statuses); ++variable) {
            if (glp_get_col_stat(m_problem, up(variable)) == GLP_BS ||
                glp_get_col_stat(m_problem, down(variable)) == GLP_BS)
                continue;
            if (m_lp.isMv(variable)) {
                const double move =
                    glp_get_col_prim(m_problem, up(variable)) - glp_get_col_prim(m_problem, down(variable));
                statuses[variable] =
                    move == 0 ? BasisStatus::AtRest : (move > 0 ? BasisStatus::AtHigh : BasisStatus::AtLow);
            } else if (const int row = glp_get_row_stat(m_problem, variable - m_n + 1); row != GLP_BS) {
                statuses[variable] =
                    row == GLP_NU || m_fixedAtHigh.contains(variable) ? BasisStatus::AtHigh : BasisStatus::AtLow;
            }
        }
        return statuses;
    }

    void close() { glp_delete_prob(m_problem); }

private:
    static int up(int variable) { return 2 * variable + 1; }
    static int down(int variable) { return 2 * variable + 2; }

    /// Frees the columns of the limits with penalties, or else of the ranked ones, and returns their levels.
    std::set<int> allowViolations(bool withPenalties) {
        std::set<int> levels;
        for (int variable = m_n; variable < m_lp.variableCount(); ++variable)
            for (const bool below : {false, true})
                if (const int own = m_lp.penaltyOf(variable, below).level; (own == level::cost) == withPenalties) {
                    glp_set_col_bnds(m_problem, below ? down(variable) : up(variable), GLP_LO, 0, 0);
                    levels.insert(own);
                }
        return levels;
    }

    /// Chooses units in which the gains and the typical bound are near 1, as GLPK's absolute tolerances assume.
    void chooseUnits() {
        m_units = variableUnits(m_lp.gains);
        std::vector<double> sizes;
        for (int variable = 0; variable < m_lp.variableCount(); ++variable)
            for (const double bound : {m_lp.low[variable], m_lp.high[variable]})
                if (bound != 0 && std::isfinite(bound))
                    sizes.push_back(std::abs(bound) / m_units[variable]);
        if (sizes.empty())
            return;
        std::ranges::sort(sizes);
        for (double& unit : m_units)
            unit *= sizes[sizes.size() / 3]; // below the median, since 99999 often stands for "no limit"
    }

    double scaled(double bound, int variable) const {
        return std::isinf(bound) ? bound : std::clamp(bound / m_units[variable], -largestScaled, largestScaled);
    }

    void setBounds(decltype(glp_set_row_bnds) set, int index, double low, double high) {
        if (std::isinf(low))
            set(m_problem, index, std::isinf(high) ? GLP_FR : GLP_UP, 0, high);
        else if (std::isinf(high))
            set(m_problem, index, GLP_LO, low, 0);
        else
            set(m_problem, index, high - low > pricedInStage * (1 + std::abs(low)) ? GLP_DB : GLP_FX, low, high);
    }

    int minimise(int objective) {
        const RankedLp::Objectives& slopes = m_lp.objectives;
        std::vector<double> costs(2 * m_lp.variableCount() + 1);
        for (int variable = 0; variable < m_lp.variableCount(); ++variable) {
            const double unit = m_units[variable];
            if (level::isCost(objective) && m_lp.isMv(variable)) {
                costs[up(variable)] = m_lp.costSlope(objective, variable, true) * unit;
                costs[down(variable)] = -m_lp.costSlope(objective, variable, false) * unit;
            }
            if (slopes.above[variable].level == objective)
                costs[up(variable)] = slopes.above[variable].weight * unit;
            if (slopes.below[variable].level == objective)
                costs[down(variable)] = slopes.below[variable].weight * unit;
        }
        const double largest = std::abs(std::ranges::max(costs, {}, [](double cost) { return std::abs(cost); }));
        for (int column = 1; column < count(costs); ++column)
            glp_set_obj_coef(m_problem, column, std::isnormal(largest) ? costs[column] / largest : 0);

        glp_smcp settings;
        glp_init_smcp(&settings);
        settings.msg_lev = GLP_MSG_OFF;
        settings.it_lim = 1000 + 50 * m_lp.variableCount();
        int failure = 0;
        guarded([&] { failure = glp_simplex(m_problem, &settings); });
        return failure == 0 ? glp_get_status(m_problem) : GLP_UNDEF;
    }

    /// Fixes every variable with a non-zero reduced cost, so that no later objective can undo this one.
    void stayOnOptimalFace() {
        for (int column = 1; column <= glp_get_num_cols(m_problem); ++column)
            if (std::abs(glp_get_col_dual(m_problem, column)) > pricedInStage)
                glp_set_col_bnds(m_problem, column, GLP_FX, glp_get_col_prim(m_problem, column), 0);
        for (int row = 1; row <= glp_get_num_rows(m_problem); ++row)
            if (std::abs(glp_get_row_dual(m_problem, row)) > pricedInStage) {
                if (glp_get_row_stat(m_problem, row) == GLP_NU)
                    m_fixedAtHigh.insert(m_n + row - 1);
                glp_set_row_bnds(m_problem, row, GLP_FX, glp_get_row_prim(m_problem, row), 0);
            }
    }

    const RankedLp& m_lp;
    int m_n;
    std::vector<double> m_units;
    std::set<int> m_fixedAtHigh; ///< the rows fixed at their high limits, which GLPK no longer tells
    glp_prob* m_problem = nullptr;
};

} // namespace

std::vector<BasisStatus> glpkBasis(const RankedLp& lp) {
    if (lp.gains.empty()) // GLPK needs a row and a column
        return slackBasis(lp);
    thread_local const GlpkThreadState glpk;
    try {
        StagedProblem problem(lp);
        problem.solve();
        std::vector<BasisStatus> statuses = problem.statuses();
        problem.close();
        return statuses;
    } catch (const GlpkFailure&) {
        return slackBasis(lp);
    }
}

} // namespace shadowpair::optimizer
