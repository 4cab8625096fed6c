#pragma once

// Step 2 of reconciling: the active set that is nearest to the record.
//
// The disturbances are unknown, so any active set whose prices have the right signs could have been the optimum. Let
// z be the recorded target's distance from a limit, in tolerances τ. Among those sets the estimator takes the one with
// the least
//
//     Σ |λ|·τ·ρ(z)  over its limits,   ρ(z) = (z + tieBreak)²  up to 1,  and  farWeight·z  beyond.
//
// By LP duality that is the optimum of the controller's own LP, once each limit is put τ·ρ(z) from the recorded target.
// So an interval costs one warm solve.

#include "core/history/compressed_record.h"
#include "core/optimizer/plain_form.h"

namespace shadowpair::history {

struct Estimate {
    const Solution& solution; ///< with the recorded moves; it lasts until the estimator's next call
    int contradictions = 0;   ///< variables whose state the record doesn't bear out
    std::optional<VariableRef> worst;
};

class ActiveSetEstimator {
public:
    explicit ActiveSetEstimator(const Scenario& scenario);

    Estimate estimate(const Controller& controller, const Record& record, Changed changed, Solver& solver);
    /// The record with each target that is near a limit exactly there, and each move near a step or none exactly that.
    Record snapToLimits(const Controller& controller, Record record) const;

private:
    /// A variable of the plain form as the record has it. Distances are in tolerances, and positive inside the limits.
    struct Position {
        double aboveLow = infinity;
        double belowHigh = infinity;
        double move = 0; ///< only for an MV, as the rest are
        double fromRest = 0;
        bool lowIsStep = false;
        bool highIsStep = false;
    };

    void placeMv(const Controller& site, const Controller& plain, const Record& record, int index);
    void placeCv(const Controller& site, const Controller& plain, const Record& record, int row);
    bool keepSmallGiveUps();
    void setOrigins(bool costlessMvsRest);
    VariableRef variableOf(int row) const;
    std::pair<int, std::optional<VariableRef>> contradictionsOf(const Solution& solution) const;
    const Solution& withRecordedMoves(const Solution& solution, const Controller& plain);

    std::vector<VariableReading> m_readings;
    int m_mvCount;
    PlainForm m_form;
    bool m_restates = false;
    Controller m_lp; ///< the plain form, around the recorded targets
    std::vector<double> m_costsThroughCvs;
    std::vector<Position> m_positions; ///< for its MVs, and then its CVs
    std::vector<double> m_rests;       ///< where each MV of `m_lp` would be without a move
    Solution m_solution;
};

} // namespace shadowpair::history
