#pragma once

#include "core/analysis/incidents/candidates.h"
#include "core/analysis/incidents/disturbance_levels.h"

namespace shadowpair::analysis {

/// What putting inputs back does to one interval.
enum class Difference : std::uint8_t {
    None,
    Moves,     ///< other targets, on the same constraints
    Repairs,   ///< other constraints
    GivesUp,   ///< a limit was given up that would not have been, or by far less
    BadValue,  ///< a value that either run needs is missing
    NoOptimum, ///< either run is unbounded, or has no certified answer
};

inline bool changesTargets(Difference difference) {
    return difference >= Difference::Moves && difference <= Difference::GivesUp;
}

/// Solves one interval after another as it was, and with inputs put back.
class Comparer {
public:
    enum class Steps : std::uint8_t { Lifted, Kept };

    struct Result {
        Difference difference = Difference::None;
        double rise = 0;            ///< of the cost: in prices, or else at the LP's costs that are put back
        std::vector<double> shifts; ///< of the MVs' targets, in engineering units
        std::vector<std::pair<Label, double>> givenUp; ///< with their amounts
        const ActiveSet* was = nullptr;                ///< these two are set only if the targets differ
        const ActiveSet* otherwise = nullptr;
    };

    /// The scenario must outlive it.
    Comparer(const Scenario& replay, Steps steps);

    void seek(int interval);
    /// Returns the controller as it was, in the last interval sought that could be solved.
    const Controller& controller() const { return m_was; }
    std::vector<double> unitCosts() const { return unitCostsOfMvs(m_was, m_valuation); }
    /// Each lane has a solver, which stays warm as long as the lane keeps its candidate. The result lasts until the
    /// next call.
    const Result& compare(const Candidate& candidate, int lane);
    /// For a candidate that may not last until the next call.
    const Result& compareOnce(const Candidate& candidate);
    /// The MVs' labels as they were, and with the inputs put back. Empty if either run has no optimum.
    std::pair<std::vector<Label>, std::vector<Label>> labels(const Candidate& candidate);

private:
    struct Versions {
        std::int64_t settings = -1; ///< all that is not a bound
        std::int64_t limits = -1;
    };

    struct Lane {
        Solver solver;
        const Candidate* candidate = nullptr;
        Versions versions;
        bool onlyLimits = false;        ///< its last candidate changed nothing but operators' limits
        std::vector<double> throughCvs; ///< the costs through CVs, of the last controller

        const Solution& solve(const Controller& controller, const Candidate* of, Versions now);
    };

    void liftSteps();
    const Solution& actual();
    bool putBack(std::span<const SettingChange> inputs);
    void restore(std::span<const SettingChange> inputs);
    bool resting(const Candidate& candidate) const;
    bool easesSlackLimit(const Candidate& candidate);
    bool cannotMatter(std::span<const SettingChange> inputs);
    Difference differenceTo(const Solution& other, std::span<const double> throughCvs);
    void findForcedGiveUps(const Solution& other);

    DisturbanceLevels m_levels;
    Steps m_steps;
    Valuation m_valuation;
    IntervalReader m_reader;
    Controller m_was;
    Controller m_otherwise;
    std::vector<double> m_sizes; ///< of the MVs, beside which a shift may be rounding
    Versions m_versions;
    bool m_off = false;
    bool m_bad = false;
    Lane m_actualLane;
    const Solution* m_actual = nullptr; ///< once it is needed
    std::vector<Lane> m_lanes;
    Result m_result;
};

} // namespace shadowpair::analysis
