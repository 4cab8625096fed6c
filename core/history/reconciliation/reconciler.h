#pragma once

#include "core/history/compressed_record.h"

namespace shadowpair::history {

/// Where an optimum and the record part.
struct Misfit {
    int contradictions = 0;
    std::optional<VariableRef> worst;
};

/// Turns one interval of a compressed record into the inputs of an LP whose optimum lies at the recorded targets.
class Reconciler {
public:
    /// The scenario must outlive the reconciler.
    explicit Reconciler(const Scenario& scenario);

    /// Gives a controller, which has the interval's settings, its values, predictions and inferred constraints. The
    /// record gets the values and targets as they were read.
    void read(int interval, Controller& controller, Record& record);
    bool constrainsAny() const { return m_constrainsAny; }
    /// The first bad sample that this controller needs. It lasts until the next call.
    const std::optional<Obstacle>& obstacle(const Controller& controller);

    /// Of the controller that was read.
    Misfit misfit(const Controller& controller, const Solution& solution) const;
    /// Whether fewer limits are near the record than there are MVs to hold.
    bool lacksLimits(const Controller& controller) const;
    bool residualsVanish(const Controller& controller) const;
    /// The record with each target exactly at the limit that it is near, and so each move at its step or at rest.
    Record atItsLimits(const Controller& controller) const;

private:
    struct Figures {
        double target = unknown; ///< as read
        double origin = unknown;
        double stop = unknown;    ///< the limit or external target that it is near, if any
        double settled = unknown; ///< the target, with its distance from that shrunk
        double hint = 0;          ///< which way rounding has probably moved it, and how far
        double move = 0;          ///< an MV's, from its settled value, in linear units
        double exactMove = 0;     ///< the same, if that is exactly a step or none
    };

    void applyConstraints(int interval, Controller& controller);
    void findHints(const Controller& controller);
    void snapToLimit(int column, double low, double high, const SiteSettings& site, bool hard);
    void readMv(int index, Controller& controller);
    double mvDistance(const Mv& mv, int index, const Solution& solution) const;
    double cvDistance(const Controller& controller, int index, const Solution& solution) const;

    const Scenario& m_scenario;
    int m_mvCount;
    std::vector<VariableReading> m_readings;
    std::vector<Figures> m_figures;
    std::vector<double> m_carried; ///< for each CV, G times the moves
    std::vector<double> m_weights; ///< of each CV's residual; empty unless the record is coarsely rounded
    bool m_constrainsAny = false;
    bool m_anyBad = false;
    std::optional<Obstacle> m_obstacle;
};

} // namespace shadowpair::history
