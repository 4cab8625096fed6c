#pragma once

// A simulated plant that someone operates, and whose history grows as it runs.

#include "core/analysis/simulation.h"
#include "core/io/live/growing_tags.h"
#include "core/study/evaluation.h"

namespace shadowpair {

/// Something that is done to the plant while it runs.
struct Intervention {
    int interval = 0; ///< counted from the start of the shift. The script's times count from here
    Script script;
    bool byOperator = true; ///< Otherwise it is the instructor's, and would have happened whatever the operator did.
};

/// What the operator's changes are worth, against a twin of the plant that has the same upsets and is left alone. It is
/// in the model's prices, or else its LP costs, so changing a cost earns nothing by itself. A loss is negative.
struct Earnings {
    double rate = 0;  ///< now, in the objective's units
    double total = 0; ///< the objective times hours
};

/// One thread at a time may use it, though not always the same one.
class OperatedPlant {
public:
    struct Report {
        Evaluation evaluation;
        int intervals = 0; ///< since the start of the shift
        Earnings earnings;
        std::vector<std::string> refusals; ///< why each intervention so far that could not be made was refused
    };

    /// The plant has lined out before the shift starts, and the hour before it is on record. The script's times count
    /// from the start of the shift. Throws InputError.
    OperatedPlant(const Controller& model, const Script& script);

    /// Runs until the shift is so many intervals old, and evaluates the history so far. `interventions` are all that
    /// there have been, in order. After a cancellation, another call goes on from where this one stopped.
    Report runUntil(int intervals, std::span<const Intervention> interventions, const StudyContent& content,
                    Progress& progress);

private:
    void record(int intervals);
    void apply(const Intervention& intervention);

    Controller m_model;
    int m_leadIn;
    Simulation m_plant;
    Simulation m_twin;
    std::vector<double> m_unitCosts;
    int m_intervals;
    std::size_t m_applied = 0;
    Earnings m_earnings;
    std::vector<std::string> m_refusals;
    GrowingTags m_tags;
    std::optional<Evaluation> m_evaluation;
    std::optional<Time> m_changedFrom; ///< since that evaluation
};

/// Returns the controller as it runs today: its latest revision, without the settings that were scheduled for the past.
Controller controllerToOperate(const Controller& model);

} // namespace shadowpair
