#include "core/optimizer/plain_form.h"

#include "core/controller/limits.h"

#include <algorithm>
#include <cmath>

namespace shadowpair {

bool isPlain(const Controller& controller) {
    const auto plain = [](const SiteSettings& site) {
        return site.engineeringLow == -infinity && site.engineeringHigh == infinity && !site.externalTarget &&
               !site.transform;
    };
    return controller.switchedOff.empty() &&
           std::ranges::all_of(controller.mvs,
                               [&](const Mv& mv) { return mv.blocked == Blocked::None && plain(mv.site); }) &&
           std::ranges::all_of(controller.cvs, [&](const Cv& cv) { return cv.maxStep == infinity && plain(cv.site); });
}

void PlainForm::restateStructure(const Controller& site) {
    const int n = count(site.mvs);
    const int m = count(site.cvs);
    m_targeted = site.mvsAndCvs();
    std::erase_if(m_targeted, [&](VariableRef ref) { return !site.site(ref).externalTarget; });
    m_plain.mvs.assign(n, {});
    m_plain.cvs.assign(m + m_targeted.size(), {});
    m_mvs.resize(n);
    m_cvs.resize(m);
    for (int i = 0; i < n; ++i) {
        m_mvs[i].direction = site.mvs[i].site.transform.direction();
        m_plain.mvs[i].name = site.mvs[i].name;
        m_plain.mvs[i].cost = m_mvs[i].direction * site.mvs[i].cost;
        m_plain.mvs[i].minMove = site.mvs[i].minMove;
        m_plain.mvs[i].site.costRank = site.mvs[i].site.costRank;
    }
    m_plain.gains = Matrix(count(m_plain.cvs), n);
    m_plain.ffGains = Matrix(count(m_plain.cvs), 0);
    for (int j = 0; j < m; ++j) {
        m_cvs[j].direction = site.cvs[j].site.transform.direction();
        m_plain.cvs[j].name = site.cvs[j].name;
        m_plain.cvs[j].cost = m_cvs[j].direction * site.cvs[j].cost;
        m_plain.cvs[j].site.costRank = site.cvs[j].site.costRank;
        m_plain.cvs[j].penaltyLow = site.cvs[j].penaltyLow;
        m_plain.cvs[j].penaltyHigh = site.cvs[j].penaltyHigh;
        m_plain.cvs[j].eceLow = site.cvs[j].eceLow;
        m_plain.cvs[j].eceHigh = site.cvs[j].eceHigh;
        for (int i = 0; i < n; ++i)
            m_plain.gains(j, i) = m_cvs[j].direction * m_mvs[i].direction * site.gains(j, i);
    }
    for (int added = 0; added < count(m_targeted); ++added) {
        const VariableRef ref = m_targeted[added];
        Cv& row = m_plain.cvs[m + added];
        row.name = site.variable(ref).name;
        row.rankLow = row.rankHigh = site.site(ref).targetRank;
        row.eceLow = row.eceHigh = site.site(ref).targetEce;
        row.penaltyLow = row.penaltyHigh = site.site(ref).targetPenalty;
        for (int i = 0; i < n; ++i)
            m_plain.gains(m + added, i) = ref.kind == Kind::Cv ? m_plain.gains(ref.index, i) : (i == ref.index ? 1 : 0);
    }
    m_plainInverse = nullptr;
}

void PlainForm::restateMv(const Controller& site, int index) {
    const VariableRef ref{Kind::Mv, index};
    const Mv& given = site.mvs[index];
    const Transform& transform = given.site.transform;
    Mv& mv = m_plain.mvs[index];
    Restated& restated = m_mvs[index] = {m_mvs[index].direction};
    mv.inService = site.serves(ref);
    mv.value = transform.straight(given.value);
    mv.maxStep = given.maxStep;
    mv.low = transform.straight(clampedLimit(site, ref, Side::Low).value);
    mv.high = transform.straight(clampedLimit(site, ref, Side::High).value);
    if (given.blocked == Blocked::None)
        return;
    const double lowest = given.blocked == Blocked::Up ? -infinity : mv.value;
    const double highest = given.blocked == Blocked::Down ? infinity : mv.value;
    for (const auto& [limit, replaced] :
         {std::pair{&mv.low, &restated.lowReplaced}, {&mv.high, &restated.highReplaced}})
        if (*limit < lowest || *limit > highest) {
            *limit = mv.value;
            *replaced = true;
        }
}

/// Returns whether the CV's ranks have changed.
bool PlainForm::restateCv(const Controller& site, int index) {
    const VariableRef ref{Kind::Cv, index};
    const Cv& given = site.cvs[index];
    const Transform& transform = given.site.transform;
    Cv& cv = m_plain.cvs[index];
    Restated& restated = m_cvs[index] = {m_cvs[index].direction};
    cv.inService = site.serves(ref);
    cv.prediction = transform.straight(given.prediction);
    cv.low = transform.straight(clampedLimit(site, ref, Side::Low).value);
    cv.high = transform.straight(clampedLimit(site, ref, Side::High).value);
    if (given.maxStep < infinity)
        for (const auto& [limit, replaced] :
             {std::pair{&cv.low, &restated.lowReplaced}, {&cv.high, &restated.highReplaced}})
            if (const double distance = *limit - cv.prediction; std::abs(distance) > given.maxStep) {
                *limit = cv.prediction + std::copysign(given.maxStep, distance);
                *replaced = true;
            }
    const bool reranked = given.rankLow != cv.rankLow || given.rankHigh != cv.rankHigh;
    cv.rankLow = given.rankLow;
    cv.rankHigh = given.rankHigh;
    return reranked;
}

void PlainForm::restateTarget(const Controller& site, VariableRef ref, Cv& row) const {
    const SiteSettings& own = site.site(ref);
    row.inService = hasTarget(site, ref);
    row.prediction = ref.kind == Kind::Mv ? m_plain.mvs[ref.index].value : m_plain.cvs[ref.index].prediction;
    row.low = own.transform.straight(own.externalTarget.value_or(0) - own.targetRange);
    row.high = own.transform.straight(own.externalTarget.value_or(0) + own.targetRange);
}

Changed PlainForm::restate(const Controller& site, Changed changed) {
    if (m_plain.mvs.size() != site.mvs.size() || m_plain.cvs.size() != site.cvs.size() + m_targeted.size())
        changed = Changed::Anything;
    if (changed == Changed::Anything)
        restateStructure(site);
    for (int mv = 0; mv < count(site.mvs); ++mv)
        restateMv(site, mv);
    for (int cv = 0; cv < count(site.cvs); ++cv)
        changed = restateCv(site, cv) ? Changed::Anything : changed;
    for (int added = 0; added < count(m_targeted); ++added)
        restateTarget(site, m_targeted[added], m_plain.cvs[site.cvs.size() + added]);
    return changed;
}

MvState PlainForm::stateOf(int mv, MvState plain) const {
    const Restated& restated = m_mvs[mv];
    switch (plain) {
    case MvState::AtLow: return restated.lowReplaced ? MvState::Wound : plain;
    case MvState::AtHigh: return restated.highReplaced ? MvState::Wound : plain;
    case MvState::Fixed: return restated.lowReplaced || restated.highReplaced ? MvState::Wound : plain;
    case MvState::FreeRising: return m_mvs[mv].direction > 0 ? plain : MvState::FreeFalling;
    case MvState::FreeFalling: return m_mvs[mv].direction > 0 ? plain : MvState::FreeRising;
    default: return plain;
    }
}

CvState PlainForm::stateOf(int cv, CvState plain) const {
    const Restated& restated = m_cvs[cv];
    const bool stepped =
        (restated.lowReplaced && plain != CvState::AtHigh) || (restated.highReplaced && plain != CvState::AtLow);
    return isConstrained(plain) && stepped ? CvState::AtStep : plain;
}

void PlainForm::liftTarget(VariableRef ref, const Cv& row, CvState state) {
    ActiveSet& active = m_lifted.active;
    if (isGivenUp(state)) {
        active.missed.push_back({ref, Side::Target, state == CvState::AboveHigh});
    } else if (ref.kind == Kind::Mv) {
        MvState& own = active.mvs[ref.index];
        const bool restsThere =
            own == MvState::AtRest && row.limited() && row.low == row.prediction && row.high == row.prediction;
        own = isConstrained(state) || restsThere ? MvState::OnTarget : own;
    } else if (isConstrained(state)) {
        CvState& own = active.cvs[ref.index];
        if (isGivenUp(own))
            active.missed.push_back({ref, sideOf(own), own == CvState::AboveHigh});
        own = CvState::OnTarget;
    }
}

void PlainForm::liftInverse(const Solution& plain) {
    if (plain.inverse == m_plainInverse && plain.active.cvs == m_plainStates && plain.inverse)
        return;
    m_lifted.inverse = m_plainInverse = plain.inverse;
    m_plainStates = plain.active.cvs;
    const auto falls = [](const Restated& restated) { return restated.direction < 0; };
    if (!plain.inverse ||
        (m_targeted.empty() && std::ranges::none_of(m_mvs, falls) && std::ranges::none_of(m_cvs, falls)))
        return;
    const int m = count(m_cvs);
    std::vector<int> columnOfCv(m);
    const std::vector<int> plainCvs = plain.active.constrainedCvs();
    for (int column = 0; column < count(plainCvs); ++column)
        if (const VariableRef ref =
                plainCvs[column] < m ? VariableRef{Kind::Cv, plainCvs[column]} : m_targeted[plainCvs[column] - m];
            ref.kind == Kind::Cv)
            columnOfCv[ref.index] = column;
    const std::vector<int> plainMvs = plain.active.freeMvs();
    const std::vector<int> mvs = m_lifted.active.freeMvs();
    const std::vector<int> cvs = m_lifted.active.constrainedCvs();
    Matrix inverse(count(mvs), count(cvs));
    for (int row = 0; row < count(mvs); ++row) {
        const auto plainRow = static_cast<int>(std::ranges::lower_bound(plainMvs, mvs[row]) - plainMvs.begin());
        for (int column = 0; column < count(cvs); ++column)
            inverse(row, column) = m_mvs[mvs[row]].direction * m_cvs[cvs[column]].direction *
                                       (*plain.inverse)(plainRow, columnOfCv[cvs[column]]) +
                                   0.0;
    }
    m_lifted.inverse = std::make_shared<const Matrix>(std::move(inverse));
}

const Solution& PlainForm::lift(const Solution& plain) {
    m_lifted.status = plain.status;
    if (!hasOptimum(plain.status))
        return m_lifted;
    ActiveSet& active = m_lifted.active;
    const int n = count(m_mvs);
    const int m = count(m_cvs);
    active.mvs.resize(n);
    active.cvs.resize(m);
    active.missed.clear();
    m_lifted.moves.resize(n);
    for (int mv = 0; mv < n; ++mv) {
        active.mvs[mv] = stateOf(mv, plain.active.mvs[mv]);
        m_lifted.moves[mv] = m_mvs[mv].direction * plain.moves[mv] + 0.0; // adding 0 turns -0 into 0
    }
    for (int cv = 0; cv < m; ++cv)
        active.cvs[cv] = stateOf(cv, plain.active.cvs[cv]);
    for (int added = 0; added < count(m_targeted); ++added)
        liftTarget(m_targeted[added], m_plain.cvs[m + added], plain.active.cvs[m + added]);
    active.primalDegenerate = plain.active.primalDegenerate;
    active.dualDegenerate = plain.active.dualDegenerate;
    m_lifted.objective = plain.objective;
    m_lifted.status = active.anyGivenUp() ? SolveStatus::Relaxed : SolveStatus::Optimal;
    liftInverse(plain);
    return m_lifted;
}

} // namespace shadowpair
