#pragma once

// Explaining a record that a historian has rounded, compressed, and read at different moments.
//
// A record is redundant: the targets follow from the LP, and a CV's from the MVs'. So the recorded targets are taken as
// the origin, which works the predictions back from them, and every distance to a limit that is within the tags'
// precision is shrunk nearly to nothing. If the LP then stays by the origin, its active set is the record's. If it runs
// off to a limit that the record is far from, the interval is doubtful, or something that is not on file held it.
// An interval costs one warm solve. The findings cost a few thousand, whatever the history's length.

#include "core/history/interval_reader.h"

namespace shadowpair {

/// How far a tag's samples may lie from what the controller had, in its own units.
struct Precision {
    double rounding = 0;
    double compression = 0; ///< or all of it, as the tag map states
    double delay = 0;       ///< in intervals, from 0 to 1: the samples are read that much later to undo it
    double timing = 0;      ///< what is left after undoing it

    double total() const { return rounding + compression + timing; }
    bool operator==(const Precision&) const = default;
};

/// How a variable behaves while something that is not on file decides it.
enum class ConstraintShape : std::uint8_t {
    Level,    ///< its target lies at `amount`
    Flat,     ///< its target lies flat, at one level after another
    Step,     ///< its target is `amount` from its value or prediction
    Still,    ///< an MV doesn't move, though it has a cost and room
    Released, ///< a CV's limits hold nothing: it is switched off
};

struct InferredConstraint {
    VariableRef variable;
    ConstraintShape shape = ConstraintShape::Level;
    double amount = 0;
    std::vector<Period> periods;
    int group = -1; ///< the same for variables that stop together

    bool operator==(const InferredConstraint&) const = default;
};

/// What makes one CV's residual, target - prediction - G·(MV targets - MV values), vanish.
struct RowFault {
    int cv = 0;
    std::optional<int> mv; ///< whose gain is off; or else the CV needs `transform`
    double factor = 1;     ///< of that gain; with a transform, of the whole row and the ECEs
    Period period;
    Transform transform;

    bool operator==(const RowFault&) const = default;
};

/// What the whole file tells. Given this, an interval's answer depends on that interval alone.
struct Reconciliation {
    std::map<Signal, Precision> precisions; ///< of values, predictions and targets
    bool interpolates = false;              ///< between stored samples, where the grid holds the last
    bool rounded = false;                   ///< rounding, coarser than single precision, is most of what is wrong
    std::vector<InferredConstraint> constraints;
    std::vector<RowFault> faults; ///< gains are corrected; a transform changes no label, and is only noted

    bool operator==(const Reconciliation&) const = default;
};

/// The history must allow the reconciled source.
std::shared_ptr<const Reconciliation> reconcile(const Controller& model, const std::shared_ptr<const History>& history,
                                                Progress& progress);

/// Whether targets can be compared with limits one by one: nearly every sampled interval gives a square active set,
/// and no give-up that the LP would have avoided.
bool isSelfConsistent(const Controller& model, const std::shared_ptr<const History>& history, Progress& progress);

/// With the wanted source, or else as `chooseSource`, but reconciled where the record doesn't hold together. With
/// changes, that is a replay on the reconciled inputs. Throws InputError, naming what is missing.
Scenario chooseScenario(Controller model, std::shared_ptr<const History> history, SettingChanges changes,
                        std::optional<Source> wanted, Progress& progress);

/// What the user should know of a reconciled history: how rough it is, and what was supposed.
Warnings reconciliationWarnings(const Scenario& scenario);

/// All of a short period, or `most` intervals spread evenly over it.
std::vector<int> spreadOver(Period period, int most);

/// One interval of a record beside the model's optimum.
struct IntervalFit {
    bool analysed = false;
    int contradictions = 0;      ///< variables that the optimum has at a limit, or beyond one, and the record doesn't
    bool lacksLimits = false;    ///< too few are near the record to make a vertex, whatever the costs
    bool residualsVanish = true; ///< to within the precisions

    bool agrees() const { return analysed && contradictions == 0 && residualsVanish; }
};

/// The scenario must have a reconciliation, and the intervals ascend.
std::vector<IntervalFit> measureFit(const Scenario& scenario, std::span<const int> intervals, Progress& progress);

} // namespace shadowpair
