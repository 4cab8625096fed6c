#pragma once

// Explaining a record that a historian has rounded, compressed, and read at different moments.
//
// Reconciling finds each interval's active set, and nothing else: money rests on the recorded limits and on predictions
// that are worked back from the recorded targets. It has three steps, whose equations are in docs/sites.md.
//
// 1. Each tag's precision is estimated from its samples and from the residuals.
// 2. An interval's active set is the optimal one whose limits are nearest to the record, in those precisions.
// 3. Settings that are not on file are proposed, and kept while they bring the record nearer by more than their price.

#include "core/history/interval_reader.h"

namespace shadowpair {

/// How far a tag's samples may lie from what the controller had, in its own units.
struct Precision {
    double rounding = 0;
    double compression = 0; ///< or all of it, as the tag map or the historian states
    double timing = 0;      ///< from being read at another moment than the other tags

    double total() const { return rounding + compression + timing; }
    bool operator==(const Precision&) const = default;
};

enum class SuspectKind : std::uint8_t { Gain, Transform, Limit, ExternalTarget, Step, Blocked, SwitchedOff, Cost };

/// What was found out about a suspect. Each kind uses only some of the members.
struct SuspectFigures {
    /// A transform's factor, a step's size, or an external target, which is unknown if it has several levels.
    double amount = unknown;
    double low = -infinity; ///< with `high`, the limits that are missing, or the range in which a cost lies
    double high = infinity;
    std::vector<std::pair<int, double>> gains; ///< the MVs whose gains are wrong, each with the gain that fits
    Transform transform;
    std::vector<VariableRef> group;    ///< the variables that were switched off together
    std::optional<int> intervalsInAll; ///< how long it lasted, if it came and went within its period
    std::optional<SuspectKind> rival;  ///< another kind of setting that would give the same record
    /// For a cost: from each value on, the percentage of intervals whose prices have the right signs.
    std::vector<std::pair<double, double>> optimalShares;

    bool operator==(const SuspectFigures&) const = default;
};

/// A difference between the model on file and the controller that made the record.
struct InferredSetting {
    SuspectKind kind = SuspectKind::Gain;
    VariableRef variable;
    Period period;
    SuspectFigures figures;
    SettingChanges settings; ///< for `amend`, or a case's amendments

    bool operator==(const InferredSetting&) const = default;
};

/// What the whole record tells. Given this, an interval's answer depends on that interval alone.
struct Reconciliation {
    std::map<Signal, Precision> precisions; ///< of values, predictions and targets
    bool interpolates = false;              ///< between stored samples, where the grid carries the last one forward
    double timingShare = 0;                 ///< of an interval, by which tags may be read apart
    std::vector<InferredSetting> inferred;
    /// The inferred layer of settings. It leaves out a cost, since many sets of costs give one record.
    SettingChanges applied;
    /// Most of the record's targets rest on too few limits for any LP, so no limit or cost is inferred.
    bool lacksVertices = false;
    std::vector<int> untestedCvs; ///< Neither a prediction nor an edit has tested the gains of these.

    /// Returns whether a channel is read between its stored samples. What the historian states comes first.
    bool joinsSamplesOf(const Channel& channel) const {
        return channel.storedTimes && !channel.stepped.value_or(!interpolates);
    }
    bool operator==(const Reconciliation&) const = default;
};

/// Whether targets can be compared with limits one by one: nearly every sampled interval gives a square active set,
/// and no give-up that the LP would have avoided.
bool isSelfConsistent(const Controller& model, const std::shared_ptr<const History>& history, Progress& progress);

/// With the wanted source, or else as `chooseSource`, but reconciled where the record is not self-consistent. With
/// changes, that is a replay on predictions that are worked back. Throws InputError, naming what is missing.
Scenario chooseScenario(Controller model, std::shared_ptr<const History> history, SettingChanges changes,
                        std::optional<Source> wanted, Progress& progress);

/// All of a short period, or `most` intervals spread evenly over it.
std::vector<int> spreadOver(Period period, int most);

/// One interval of a record beside the model's nearest optimum.
struct IntervalFit {
    bool analysed = false;
    int contradictions = 0;      ///< variables that the optimum has at a limit, or beyond one, and the record doesn't
    bool residualsVanish = true; ///< to within the precisions
    std::optional<VariableRef> worst; ///< the CV with the largest residual if one is too large, or else the estimator's

    bool agrees() const { return analysed && contradictions == 0 && residualsVanish; }
};

/// The intervals on which a model's fit is measured, and settings are tried.
std::vector<int> intervalsForFit(const Scenario& scenario);
/// The scenario must have a reconciliation, and the intervals must ascend.
std::vector<IntervalFit> measureFit(const Scenario& scenario, std::span<const int> intervals, Progress& progress);
/// The reconciled scenario with just these inferred settings applied, costs included.
Scenario supposing(Scenario reconciled, std::span<const InferredSetting> inferred);

} // namespace shadowpair
