#pragma once

#include "core/analysis/parametric/parametric.h"

#include <map>

namespace shadowpair::analysis {

/// An input that moves in a straight line.
struct RhsInput {
    VariableRef variable;
    /// A limit, a target or its range, a step, Value, or Prediction for a CV's disturbance. A value carries the
    /// predictions along through its gains.
    Field field = Field::Low;
    double rate = 0;
};

/// A parametric right-hand side: limits, MV values and disturbances that move together with one parameter. The targets
/// are then piecewise linear.
class RhsPath {
public:
    /// `origin` is the controller where the parameter is 0, and has no transforms. The solver must outlive the path,
    /// and serve it alone.
    RhsPath(Controller origin, std::vector<RhsInput> inputs, Solver& solver);

    Piece probe(double at);
    /// The rate of each MV's target (rows) that is due to each input (columns), in a piece that has an optimum.
    Matrix effects(const Piece& piece) const;

private:
    /// Something that a target can rest on: a setting, or else the variable's own value or prediction, perhaps with a
    /// range or a step to one side.
    struct Bound {
        std::optional<Field> base;
        std::optional<Field> offset;
        int sign = 0;
    };

    void moveTo(double at);
    /// The index of an input, or -1 if that setting stands still.
    int inputOf(VariableRef variable, Field field) const;
    double rateOf(VariableRef variable, Field field) const;
    /// The bound that a nonbasic MV or a constrained CV rests on.
    Bound activeBound(VariableRef variable, const Solution& solution) const;
    std::vector<Bound> boundsOf(VariableRef variable) const;
    /// The distance to a bound from the variable's value or prediction.
    double distanceTo(VariableRef variable, const Bound& bound) const;
    double rateOf(VariableRef variable, const Bound& bound) const;
    void findRange(Piece& piece) const;

    Controller m_origin;
    mutable Controller m_now; ///< mutable because `figureOf` takes a changeable controller even to read it
    std::vector<RhsInput> m_inputs;
    std::map<std::pair<VariableRef, Field>, int> m_indices;
    Solver& m_solver;
    Changed m_changed = Changed::Anything;
};

/// Returns a cost, or a figure that an `RhsInput` can move, as a plain number that may be infinite or unknown.
double& figureOf(Controller& controller, VariableRef variable, Field field);

} // namespace shadowpair::analysis
