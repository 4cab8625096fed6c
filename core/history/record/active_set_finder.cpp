#include "core/history/record/active_set_finder.h"

#include "core/history/reconciliation/estimator.h"
#include "core/history/record/site_resolver.h"
#include "core/optimizer/tolerances.h"

#include <utility>

namespace shadowpair::history {
namespace {

class SolvingFinder : public ActiveSetFinder {
public:
    FoundActiveSet find(const IntervalReader& reader, Changed changed, Solver& solver) override {
        return {solver.solve(reader.controller(), changed)};
    }
};

class RecordFinder : public ActiveSetFinder {
public:
    explicit RecordFinder(const Scenario& scenario) : m_resolver(tolerancesOf(*scenario.history, scenario.model)) {}

    FoundActiveSet find(const IntervalReader& reader, Changed changed, Solver&) override {
        const Solution& solution = m_resolver.resolve(reader.controller(), reader.record(), changed);
        return {solution, &reader.record(), m_resolver.whyUnresolved()};
    }

private:
    SiteResolver m_resolver;
};

class ReconcilingFinder : public ActiveSetFinder {
public:
    // The estimator puts each target that is near a limit exactly there, so only rounding must be tolerated.
    explicit ReconcilingFinder(const Scenario& scenario)
        : m_estimator(scenario),
          m_resolver({std::vector(scenario.model.mvs.size(), tolerance::cancelledSum),
                      std::vector(scenario.model.cvs.size(), tolerance::cancelledSum)}) {}

    FoundActiveSet find(const IntervalReader& reader, Changed changed, Solver& solver) override {
        const Controller& controller = reader.controller();
        const Estimate estimate = m_estimator.estimate(controller, reader.record(), changed, solver);
        const auto doubt = estimate.worst;
        m_unseenByResolver = std::max(m_unseenByResolver, changed);
        if (!doubt)
            return {estimate.solution, &reader.record()};
        // A record whose tight limits make a vertex is nearer to the truth than an optimum by costs that may be wrong.
        m_atLimits = m_estimator.snapToLimits(controller, reader.record());
        const Solution& vertex =
            m_resolver.resolve(controller, m_atLimits, std::exchange(m_unseenByResolver, Changed::Bounds));
        return vertex.inverse ? FoundActiveSet{vertex, &m_atLimits, {}, doubt}
                              : FoundActiveSet{estimate.solution, &reader.record(), {}, doubt};
    }

private:
    ActiveSetEstimator m_estimator;
    SiteResolver m_resolver;
    Changed m_unseenByResolver = Changed::Anything;
    Record m_atLimits;
};

} // namespace

std::unique_ptr<ActiveSetFinder> activeSetFinderFor(const Scenario& scenario) {
    if (scenario.source == Source::Recorded)
        return std::make_unique<RecordFinder>(scenario);
    if (scenario.source == Source::Reconciled && scenario.changes.empty())
        return std::make_unique<ReconcilingFinder>(scenario);
    return std::make_unique<SolvingFinder>();
}

} // namespace shadowpair::history
