#pragma once

// A controller in closed loop with a plant that obeys its gains.

#include "core/history/history.h"
#include "core/optimizer/solver.h"

#include <random>

namespace shadowpair {

/// Shifts an FF's value or a CV's prediction.
struct Upset {
    VariableRef variable;
    double amount = 0;
    Time ramp = 0; ///< how long it takes to build up, and to die away after the incident
};

struct Incident {
    Time start = 0;               ///< from the first interval
    std::optional<Time> duration; ///< with none, it never ends
    std::variant<Override, Upset> change;
};

struct Script {
    std::vector<Incident> incidents;
    std::map<VariableRef, double> wander; ///< standard deviations of FFs and CVs, in place of the default ones
};

/// The role under which a history records this setting. Throws InputError for one that it can't record.
Role scriptedRole(const Override& change);

class Simulation {
public:
    /// Throws InputError if the controller has no optimum, or the script ever makes it invalid.
    Simulation(Controller model, Script script, unsigned seed);

    const std::vector<Signal>& recorded() const { return m_signals; }
    Time step() const { return m_step; }
    /// Runs one interval, and gives a sample for each signal. Statuses are `Status` codes. An interval without an
    /// optimum has the controller off, and the MVs stay where they are.
    std::span<const double> next();

private:
    /// Noise through two lags, which makes it smooth.
    struct Wander {
        VariableRef variable;
        double size = 0;
        double inner = 0;
        double level = 0;
    };

    Controller settingsAt(Time time) const;
    void chooseSignals();
    void chooseWanders();
    void applySettings();
    void disturb();
    void predict();
    double sampleOf(const Signal& signal, const Solution& solution) const;

    Controller m_model;
    Script m_script;
    Controller m_now;
    Time m_step;
    Time m_time = 0;
    std::set<Time> m_edits; ///< the times still to come at which a setting changes
    std::mt19937 m_random;
    std::vector<Wander> m_wanders;
    std::vector<double> m_ffSettings;
    Solver m_solver;
    std::vector<Signal> m_signals;
    std::vector<double> m_row;
};

/// The next intervals, as a historian's file in UTC would give them.
TagSet simulateTags(Simulation& simulation, const Controller& model, Time start, int intervals, Progress& progress);

} // namespace shadowpair
