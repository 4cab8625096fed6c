#pragma once

// The plain form restates a site's controller with only limits, ranks, penalties, costs and gains, so that one solver
// serves both.
//
// Its figures are in transformed (linear) units. Engineering limits, CV steps, wind-up and inferred constraints become
// limits, and subcontrollers become service flags. Each external target becomes one more CV, with its variable's gains.
// An MV on its target is then free and holds that CV. Its row of G_A⁻¹ has no other entry, so leaving both out changes
// no other price or pair.

#include "core/optimizer/solver.h"

namespace shadowpair {

/// Returns whether the LP can take the controller as it is, with no site setting in force other than those of costs.h.
bool isPlain(const Controller& controller);

class PlainForm {
public:
    /// Builds the plain controller, and returns how it may differ from the one that the last call built.
    Changed restate(const Controller& site, Changed changed = Changed::Anything);
    const Controller& controller() const { return m_plain; }
    /// Returns the variables with external targets, in the order of the CVs that are added for them.
    const std::vector<VariableRef>& targeted() const { return m_targeted; }

    /// Translates the state of an MV, or of a CV's own row, from the plain form to the site's controller.
    MvState stateOf(int mv, MvState plain) const;
    CvState stateOf(int cv, CvState plain) const;
    /// Translates a solution of the plain form into one of the site's controller. The result lasts until the next call.
    const Solution& lift(const Solution& plain);

private:
    /// Notes how one MV or CV was restated.
    struct Restated {
        int direction = 1;         ///< +1 if its transform rises, and -1 if it falls
        bool lowReplaced = false;  ///< the low bound comes from wind-up, or from a CV's step
        bool highReplaced = false; ///< the high bound comes from wind-up, or from a CV's step
    };

    void restateStructure(const Controller& site);
    void restateMv(const Controller& site, int index);
    bool restateCv(const Controller& site, int index);
    void restateTarget(const Controller& site, VariableRef ref, Cv& row) const;
    void liftTarget(VariableRef ref, const Cv& row, CvState state);
    void liftInverse(const Solution& plain);

    Controller m_plain;
    std::vector<VariableRef> m_targeted;
    std::vector<Restated> m_mvs;
    std::vector<Restated> m_cvs;
    Solution m_lifted;
    std::shared_ptr<const Matrix> m_plainInverse; ///< the inverse that was last lifted
    std::vector<CvState> m_plainStates;           ///< the CV states that it was lifted with
};

} // namespace shadowpair
