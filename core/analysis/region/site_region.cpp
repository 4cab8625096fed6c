#include "core/analysis/region/site_region.h"

#include "core/controller/limits.h"

namespace shadowpair::analysis {

SiteRegion::SiteRegion(const Controller& site, const Explanation& explanation) : m_site(site) {
    m_form.restate(site);
    m_plain = m_form.controller();
    m_throughCvs = costsThroughCvs(m_plain);
    m_throughCvs.resize(m_plain.mvs.size());
    for (int mv = 0; mv < count(m_plain.mvs); ++mv)
        m_plain.mvs[mv].cost += m_plain.mvs[mv].minMove ? 0 : m_throughCvs[mv];
    for (Cv& cv : m_plain.cvs)
        cv.cost = 0;
    m_explanation.status = explanation.status;
    if (!explanation.answered())
        return;
    for (int mv = 0; mv < count(site.mvs); ++mv) {
        const Transform& transform = site.mvs[mv].site.transform;
        const double move = explanation.moves[mv];
        m_explanation.moves.push_back(
            transform && move != 0 ? transform.straight(explanation.mvTargets[mv]) - m_plain.mvs[mv].value : move);
    }
    for (int row = 0; row < count(m_plain.cvs); ++row) {
        const VariableRef ref = ownerOf(row);
        const bool isMv = ref.kind == Kind::Mv;
        const bool ofTarget = row >= count(site.cvs);
        const double target =
            site.site(ref).transform.straight((isMv ? explanation.mvTargets : explanation.cvTargets)[ref.index]);
        const bool onTarget = isMv ? explanation.active.mvs[ref.index] == MvState::OnTarget
                                   : explanation.active.cvs[ref.index] == CvState::OnTarget;
        const bool rests = ofTarget ? onTarget : !onTarget && isConstrained(explanation.active.cvs[ref.index]);
        const bool nearerLow = std::abs(target - m_plain.cvs[row].low) < std::abs(target - m_plain.cvs[row].high);
        m_explanation.cvTargets.push_back(target);
        m_explanation.active.cvs.push_back(rests ? (nearerLow ? CvState::AtLow : CvState::AtHigh) : CvState::Slack);
        for (const GiveUp& lost : explanation.givenUp)
            if (lost.variable() == ref && (lost.side == Side::Target) == ofTarget)
                m_explanation.givenUp.push_back({row, lost.above() ? Side::High : Side::Low});
    }
}

std::vector<double> SiteRegion::costsInEffect() const {
    std::vector<double> costs(m_plain.mvs.size());
    for (int index = 0; index < count(costs); ++index) {
        const Mv& mv = m_plain.mvs[index];
        const double move = m_explanation.moves[index];
        costs[index] = mv.knownCost();
        if (mv.minMove)
            costs[index] = (move == 0 ? 0 : std::copysign(costs[index], move)) + m_throughCvs[index];
    }
    return costs;
}

VariableRef SiteRegion::ownerOf(int plainCv) const {
    return plainCv < count(m_site.cvs) ? VariableRef{Kind::Cv, plainCv}
                                       : m_form.targeted()[plainCv - m_site.cvs.size()];
}

void SiteRegion::liftLine(RegionLine& line) const {
    const auto [kind, index] = line.variable;
    const bool low = line.side == Side::Low;
    const bool ofTarget = kind == Kind::Cv && index >= count(m_site.cvs);
    line.variable = kind == Kind::Cv ? ownerOf(index) : line.variable;
    const SiteSettings& site = m_site.site(line.variable);
    const std::string& name = m_site.variable(line.variable).name;
    line.transform = site.transform;
    if (!m_site.serves(line.variable) || line.step)
        return;
    if (ofTarget) {
        line.name = limitName(name, Side::Target);
        line.field = Field::ExternalTarget;
        line.shift = low ? site.targetRange : -site.targetRange;
    } else if (kind == Kind::Mv && m_form.stateOf(index, low ? MvState::AtLow : MvState::AtHigh) == MvState::Wound) {
        line.name = name + "-WOUND";
        line.field = Field::Blocked;
    } else {
        line.field = limitInForce(m_site, line.variable, line.side).field;
        if (line.field == Field::MaxStep) {
            line.name = limitName(name, Side::Step);
            line.shift = m_plain.cvs[index].prediction;
        }
    }
}

Label SiteRegion::liftLabel(Label label, int mv) const {
    if (!label.paired())
        return Label(m_form.stateOf(mv, label.state()));
    if (label.cv() >= count(m_site.cvs))
        return ownerOf(label.cv()).kind == Kind::Mv ? Label(MvState::OnTarget)
                                                    : Label(ownerOf(label.cv()).index, Side::Target);
    const CvState state = label.side() == Side::Setpoint
                              ? CvState::AtSetpoint
                              : (label.side() == Side::Low ? CvState::AtLow : CvState::AtHigh);
    return {label.cv(), sideOf(m_form.stateOf(label.cv(), state))};
}

Region SiteRegion::lift(Region plain) const {
    for (RegionLine& line : plain.lines)
        liftLine(line);
    for (RegionVertex& vertex : plain.vertices)
        for (int mv = 0; mv < count(vertex.moves); ++mv)
            if (const Transform& transform = m_site.mvs[mv].site.transform; transform && vertex.moves[mv] != 0)
                vertex.moves[mv] =
                    transform.fromStraight(m_plain.mvs[mv].value + vertex.moves[mv]) - m_site.mvs[mv].value;
    for (int axis = 0; axis < 2; ++axis) {
        const int index = plain.mvs[axis];
        plain.labels[axis] = liftLabel(plain.labels[axis], index);
        for (Cone& cone : plain.cones)
            cone.labels[axis] = liftLabel(cone.labels[axis], index);
    }
    return plain;
}

} // namespace shadowpair::analysis
