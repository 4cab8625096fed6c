#include "core/history/record/active_set_finder.h"

#include "core/optimizer/tolerances.h"

#include <utility>

namespace shadowpair::history {
namespace {

Tolerances tolerancesFor(const Scenario& scenario) {
    if (scenario.source == Source::Recorded)
        return tolerancesOf(*scenario.history, scenario.model);
    // The reconciler has put each target that is near a limit exactly there.
    return {std::vector(scenario.model.mvs.size(), tolerance::cancelledSum),
            std::vector(scenario.model.cvs.size(), tolerance::cancelledSum)};
}

} // namespace

ActiveSetFinder::ActiveSetFinder(const Scenario& scenario)
    : m_source(scenario.source),
      m_checksRecord(scenario.source == Source::Reconciled && scenario.overrides.empty() && !scenario.asRecorded),
      m_resolver(tolerancesFor(scenario)) {}

const Solution& ActiveSetFinder::judge(const IntervalReader& reader, Changed changed, Solver& solver) {
    const Controller& controller = reader.controller();
    m_fromRecord = m_source == Source::Recorded;
    if (m_fromRecord)
        return m_resolver.resolve(controller, reader.record(), changed);
    const Solution& optimum = solver.solve(controller, changed);
    if (!m_checksRecord)
        return optimum;
    m_unseenByResolver = std::max(m_unseenByResolver, changed);
    m_doubt = hasOptimum(optimum.status) ? reader.reconciler().misfit(controller, optimum).worst : std::nullopt;
    if (!m_doubt)
        return optimum;
    // A record whose tight limits make a vertex is nearer to the truth than an optimum by costs that may be wrong.
    m_atLimits = reader.reconciler().atItsLimits(controller);
    const Solution& vertex =
        m_resolver.resolve(controller, m_atLimits, std::exchange(m_unseenByResolver, Changed::Bounds));
    m_fromRecord = vertex.inverse != nullptr;
    return m_fromRecord ? vertex : optimum;
}

} // namespace shadowpair::history
