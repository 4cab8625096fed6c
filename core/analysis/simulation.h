#pragma once

// A controller in closed loop with a plant that obeys its gains.

#include "core/history/history.h"
#include "core/pairing/explanation.h"

#include <random>

namespace shadowpair {

/// Shifts an FF's value or a CV's prediction, in linear units where it has a transform.
struct Upset {
    VariableRef variable;
    double amount = 0;
    TimeSpan period; ///< counted from the first interval
    Time ramp = 0;   ///< how long it takes to build up, and to die away after its period
};

/// What happens to a simulated plant. A change of a gain is the controller's alone: the plant keeps the model's.
struct Script {
    SettingChanges changes; ///< of two that set the same field, the one that started later wins
    std::vector<Upset> upsets;
    std::map<VariableRef, double> wander; ///< standard deviations of FFs and CVs, in place of the default ones
    SettingChanges scheduled;             ///< the model's own, which overrule `changes` and get no columns
    /// How slowly an MV follows its target, and a CV's measurement its prediction, in place of the default lags.
    std::map<VariableRef, Time> lags;

    /// Adds another script's changes and upsets, put off by this delay.
    void add(const Script& more, Time delay);
};

/// Returns the span that starts so long after the first interval, and lasts for the duration or else for ever.
TimeSpan lasting(Time start, std::optional<Time> duration = {});

/// Throws InputError for a setting that a script can't change, since a history couldn't record it.
void checkScriptable(const Signal& key);

/// The time from one of the controller's intervals to the next.
Time intervalOf(const Controller& model);
/// The model's schedule in a script's time, for a history whose rows are stamped `rowStep` apart from `first`.
SettingChanges scheduleInScript(const Controller& model, Time first, Time rowStep);

class Simulation {
public:
    /// Throws InputError if the controller has no optimum, or the script ever makes it invalid.
    Simulation(Controller model, Script script, unsigned seed);

    const std::vector<Signal>& recorded() const { return m_signals; }
    /// Leaves these out of what is recorded. Call it before the first interval.
    void omit(const std::set<Signal>& columns);
    /// Also records the CVs' measurements and every setting that an operator can change. Call it before the first
    /// interval.
    void recordForOperator();
    /// Adds a script's changes and upsets, whose times count from the next interval. Throws InputError, and adds
    /// nothing, if one of them would have no column or would ever make the controller invalid.
    void interject(const Script& more);
    Time step() const { return m_step; }
    /// The controller with its settings and values as the last interval left them.
    const Controller& now() const { return m_now; }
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

    /// Checks the script, and then takes it for all the intervals that are still to come.
    void adopt(Script script);
    Controller settingsAt(const Script& script, Time time) const;
    Time lagOf(VariableRef variable) const;
    void chooseSignals();
    void chooseWanders();
    void applySettings();
    void disturb();
    void predict();
    void measure();
    void moveMvs(const Solution& solution);
    double recordedGain(const Signal& signal) const;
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
    std::vector<double> m_offsets; ///< of the MVs from the model's values, in linear units
    std::vector<double> m_measurements;
    Targets m_targets;
    Solver m_solver;
    std::vector<Signal> m_signals;
    std::vector<double> m_row;
};

/// The next intervals, as a historian's file in UTC would give them. `afterEach` is called as each has been run.
/// The tags go into `set`, whose texts they then share.
TagSet simulateTags(Simulation& simulation, const Controller& model, Time start, int intervals, Progress& progress,
                    const std::function<void()>& afterEach = {}, TagSet set = {});

} // namespace shadowpair
