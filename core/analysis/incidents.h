#pragma once

// What kept a controller from what it would otherwise have done, and what that cost.
//
// Each edit, and each disturbance that leaves its usual range, is a candidate. Its intervals are solved as they were,
// and again with that one input put back; step limits are lifted in both. It is an incident if the targets differ. An
// interval costs one warm solve, and one more for each candidate that could matter there.

#include "core/analysis/cost_basis.h"
#include "core/analysis/incident_note.h"

namespace shadowpair {

enum class IncidentKind : std::uint8_t { Limit, Cost, Service, Disturbance, ControllerOff };

/// Returns "limit", "cost", "service", "disturbance" or "controller_off"
std::string_view incidentKindName(IncidentKind kind);

/// An MV that an incident moved or paired anew.
struct MvShift {
    int mv = 0;
    double shift = 0; ///< of its target, in its own units: the mean while the incident had an effect. NaN if untested
    double cost = 0;  ///< what that shift adds to the cost in each hour
    Label usual;      ///< its label at `Incident::typical`, with the input put back
    Label label;      ///< its label at that interval as it was
};

/// A limit that was given up, and would not have been.
struct ForcedGiveUp {
    Label limit;
    double hours = 0;
    double worst = 0; ///< beyond the limit, in the variable's units
};

/// The part of an incident that could not be tested or costed.
struct Uncosted {
    enum class Reason : std::uint8_t {
        NoReplay,     ///< the history allows no replay, so the incident rests on the recorded labels
        MissingInput, ///< a value that the comparison needs is bad
        NoOptimum,    ///< the LP has none once step limits are lifted
    };

    Reason reason = Reason::NoReplay;
    double hours = 0;
};

struct Incident {
    IncidentKind kind = IncidentKind::Limit;
    Signal signal;     ///< what was edited. For a disturbance, a CV's prediction or an FF's value
    std::string input; ///< such as "Reflux.high", "dP.disturbance" or "controller.on"
    Period period;
    Time onset = 0;       ///< when it began, even if that was before the period that was asked for
    bool ongoing = false; ///< it lasts to the end of the history
    double before = 0;    ///< the input's level. A CV's disturbance is 0 before, and in its engineering units
    double after = 0;     ///< the furthest that it went
    int edits = 0;
    bool inferred = false; ///< No column records the edit, but reconciling found it in the targets.
    /// The other CVs that the same upset moved, each with the `input` that it would have alone.
    std::map<int, std::string> alsoDisturbed;
    double hours = 0;
    double effectiveHours = 0; ///< in which putting it back changes the targets
    int typical = 0;           ///< an interval that shows it at work

    /// The settled rise in the cost, times hours. Without prices a change of an LP cost has none, since its two runs
    /// are in different units.
    std::optional<double> cost;
    std::optional<double> steppedCost; ///< with step limits in place, from a sample; only if it differs
    std::optional<Uncosted> uncosted;
    /// Whether the recorded targets stepped as the model's did, at its start and its end. Unset if that can't be told.
    std::optional<bool> confirmed;
    double doubtfulHours = 0; ///< in which the model doesn't reproduce the record
    bool overlaps = false;    ///< with another that has a cost
    bool minor = false;       ///< it is one of several small losses or gains, which a list folds into one line

    std::vector<MvShift> mvs;          ///< those that matter most to the objective first
    std::vector<ForcedGiveUp> givenUp; ///< longest first

    /// Giving up a limit can lower the objective, and is no help.
    bool helped() const { return cost && *cost < 0 && givenUp.empty(); }
    bool isStrategy() const { return kind == IncidentKind::Cost && !cost; }
    /// A change that helped, or a change of strategy, is listed apart and is not counted as an incident.
    bool isApart() const { return helped() || isStrategy(); }
    /// Returns the variable to look at first. There is none only while the whole controller is off.
    std::optional<VariableRef> lead() const;
};

struct IncidentLog {
    Period period;
    std::vector<Incident> incidents; ///< costliest first, then those without a cost, the minor ones and those apart
    /// The cost with the input of every loss put back at once. It is not set without a replay, or while it is being
    /// worked out.
    std::optional<double> total;
    std::vector<float> loss; ///< for each interval of the period, the rise in the objective that `total` sums
    CostBasis basis;

    bool overlaps() const { return std::ranges::any_of(incidents, &Incident::overlaps); }
};

/// Finds the incidents that reach into the period, and cuts them to it. `found` is called with the list before the
/// total is worked out.
IncidentLog findIncidents(const Review& review, Period period, Progress& progress,
                          const std::function<void(const IncidentLog&)>& found = {});

/// Returns the interval from which a history must run for the incidents that begin in a period to be found in it.
int leadInFor(const IncidentLog& log, Period period);

/// Returns the incident's note, or null if it has none.
const IncidentNote* noteOf(const Incident& incident, std::span<const IncidentNote> notes);
/// Replaces the incident's note, or removes it if nothing is left to say.
void setNote(std::vector<IncidentNote>& notes, const Incident& incident, std::string name, std::string note,
             std::optional<IncidentClass> incidentClass = {});

/// Returns the class that the note gives, if there is one. A disturbance starts as external, and any other unclassed.
IncidentClass classOf(const Incident& incident, const IncidentNote* note);
/// Sums the losses of each class that has any. Where incidents overlap, the sums need not add up to the log's total.
std::map<IncidentClass, double> lossesByClass(const IncidentLog& log, std::span<const IncidentNote> notes);

} // namespace shadowpair
