#pragma once

#include "core/analysis/region.h"
#include "core/optimizer/plain_form.h"

namespace shadowpair::analysis {

/// A site's controller and its optimum in the plain form, in which a region is drawn, and the way back.
class SiteRegion {
public:
    /// The controller must outlive it.
    SiteRegion(const Controller& site, const Explanation& explanation);

    /// The plain controller, with the costs of its CVs folded into its MVs'.
    const Controller& controller() const { return m_plain; }
    /// The plain optimum. It has only the status, moves, CV targets, CV states and give-ups.
    const Explanation& explanation() const { return m_explanation; }
    /// Every MV's cost at the optimum, where a minimum-movement MV's own cost has the sign of its move.
    std::vector<double> costsInEffect() const;
    /// Restates a region of the plain controller in the site's variables and settings.
    Region lift(Region plain) const;

private:
    VariableRef ownerOf(int plainCv) const;
    void liftLine(RegionLine& line) const;
    Label liftLabel(Label label, int mv) const;

    const Controller& m_site;
    PlainForm m_form;
    Controller m_plain;
    Explanation m_explanation;
    std::vector<double> m_throughCvs;
};

} // namespace shadowpair::analysis
