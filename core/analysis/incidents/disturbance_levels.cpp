#include "core/analysis/incidents/disturbance_levels.h"

#include "core/controller/revisions.h"
#include "core/history/interval_reader.h"
#include "core/history/schedule.h"

namespace shadowpair::analysis {
namespace {

/// Seeks the first interval from `start` on, in this direction, that can be analysed. Returns whether a period has one.
bool seekAnalysable(IntervalReader& reader, int start, int direction, Period period) {
    for (int interval = start; period.contains(interval); interval += direction) {
        reader.seek(interval);
        if (!reader.controllerOff() && reader.obstacle() == nullptr)
            return true;
    }
    return false;
}

} // namespace

DisturbanceLevels::DisturbanceLevels(const Scenario& replay)
    : m_model(replay.model), m_offsets(count(m_model.cvs), revisionCount(m_model)) {
    if (m_model.revisions.empty())
        return;
    IntervalReader before(replay);
    IntervalReader after(replay);
    for (const Period period : periodsOfRevisions(*replay.history, m_model)) {
        if (!seekAnalysable(before, period.first - 1, -1, {0, period.first}) ||
            !seekAnalysable(after, period.first, 1, period))
            continue;
        for (int cv = 0; cv < count(m_model.cvs); ++cv) {
            const Signal signal{Field::Prediction, {Kind::Cv, cv}};
            const double jump = of(signal, after.controller()) - of(signal, before.controller());
            m_offsets(cv, after.controller().revision) = std::isnan(jump) ? 0 : -jump;
        }
    }
}

double DisturbanceLevels::of(const Signal& signal, const Controller& now) const {
    if (signal.variable.kind == Kind::Ff)
        return now.ffs[signal.variable.index].value;
    const Controller& onFile = onFileIn(m_model, now.revision);
    const int cv = signal.variable.index;
    if (onFile.cvs[cv].site.absent)
        return unknown;
    double level = now.cvs[cv].site.transform.linear(now.cvs[cv].prediction);
    for (int mv = 0; mv < count(now.mvs); ++mv)
        if (const double gain = onFile.gains(cv, mv); gain != 0)
            level -= gain * now.mvs[mv].site.transform.linear(now.mvs[mv].value);
    for (int ff = 0; ff < count(now.ffs); ++ff)
        if (const double gain = onFile.ffGains(cv, ff); gain != 0)
            level -= gain * now.ffs[ff].value;
    return level + m_offsets(cv, now.revision);
}

} // namespace shadowpair::analysis
