#pragma once

#include "core/analysis/parametric/rhs_path.h"

namespace shadowpair::analysis {

/// The controller with stand-ins for the bad samples that an interval doesn't need. Throws InputError if it is still
/// not valid.
Controller solvable(Controller controller);

/// A segment before like neighbours are joined, with what tells its vertex from another.
struct SweepPart {
    SweepSegment segment;
    ActiveSet active;
    std::vector<double> moves;
    std::vector<double> sizes; ///< of the moves' terms
    std::vector<int> bends;    ///< the sign of each term of the objective that has a kink at 0, then `bindingSetting`
};

/// Follows the optimum and its labels along one cost, penalty or limit.
class Sweeper {
public:
    /// Throws InputError unless the controller is valid and the field is one of the variable's that can be swept.
    /// The solver must outlive the sweeper. One that has seen the controller saves a cold start.
    Sweeper(const Controller& controller, VariableRef variable, Field field, Solver& solver);

    /// The setting as it stands. It is infinite for a limit that is absent.
    double value() const { return m_given; }
    /// The range over which a limit can go without crossing its opposite.
    Range allowed() const { return m_allowed; }
    /// The present value, or the target if there is no such limit.
    double centre() const { return m_units.fromStraight(m_centre); }
    /// A typical distance in the setting's units.
    double scale() const { return m_scale / std::abs(m_units.slope(centre())); }
    /// The interval as it stands. Its segment has only the status, labels and give-ups.
    const SweepPart& present() const { return m_present; }

    /// Visits the parts in order, in either direction and perhaps to infinity, until `visit` returns false.
    void walk(double first, double last, Progress& progress, const std::function<bool(const SweepPart&)>& visit);
    /// Whether parts end at pairing flips as well as at vertices. Finding flips is most of the work.
    void findFlips(bool wanted) { m_findsFlips = wanted; }
    /// Whether two parts have the same moves, along a cost, or the same active limits, along a limit.
    bool sameVertex(const SweepPart& a, const SweepPart& b) const;

private:
    /// The best assignment at one cost.
    struct AssignmentAt {
        double cost = 0;
        std::vector<int> rowOfColumn;
    };

    bool sweepsCost() const { return fieldEffect(m_field) == FieldEffect::Cost; }
    void refuseUnlessSwept(const Controller& controller) const;
    void prepareRhsPath(const Solution& solution);
    Piece probeCost(double cost);
    /// Returns 1 if the variable rests on the swept limit and another of its limits could take over, and otherwise 0.
    int bindingSetting(const ActiveSet& active, double at);
    SweepPart describe(const Solution& solution, double at);
    const std::vector<Label>& labelsAt(const Solution& solution, double at);
    /// `rates` has how fast each MV moves along the piece.
    double slopeOfPenalties(const Piece& piece, std::span<const double> rates) const;
    double objectiveSlope(const Piece& piece) const;
    /// The costs from `start` to `end` at which to compare the pairings. It is empty if the pairing can't flip.
    std::vector<double> flipSamples(const Piece& piece, double start, double end);
    std::vector<double> evenSamples(double start, double end) const;
    /// Returns the cost between two at which two assignments have the same total penalty, if each is clearly the better
    /// at its own end. `m_pairing` must be of this piece.
    std::optional<double> crossingOf(const Piece& piece, const AssignmentAt& first, const AssignmentAt& second);
    /// Returns the first cost after `known` at which its pairs give way. They have done so at `other`.
    double firstFlip(const Piece& piece, AssignmentAt known, AssignmentAt other);
    /// Visits each stretch of a piece that has one set of labels, with its far end. It stops and returns false when
    /// `visit` does.
    bool splitAtFlips(const Piece& piece, double start, double end,
                      const std::function<bool(double until, const std::vector<Label>&)>& visit);

    Controller m_controller;
    VariableRef m_variable;
    Field m_field;
    std::optional<RhsPath> m_rhs; ///< set unless a cost is swept
    Solver& m_solver;
    bool m_findsFlips = true;
    Pairing m_pairing;
    SweepPart m_present;
    Transform m_units; ///< the walk, the centre and the scale are in this transform's straight units
    Range m_allowed;
    double m_given = 0; ///< the setting's value in engineering units
    double m_centre = 0;
    double m_scale = 1;
    double m_presentLength = infinity; ///< of the piece in which a limit now lies
};

} // namespace shadowpair::analysis
