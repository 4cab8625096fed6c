#pragma once

#include "core/history/reconciliation/reconciler.h"
#include "core/history/record/site_resolver.h"

namespace shadowpair::history {

/// Finds the active set of one interval after another, from whichever source the scenario has.
class ActiveSetFinder {
public:
    explicit ActiveSetFinder(const Scenario& scenario);

    /// The reader must be at an interval without an obstacle. The result lasts until the next call.
    const Solution& judge(const IntervalReader& reader, Changed changed, Solver& solver);
    /// Whether the last solution is the record's own, and so may have prices of the wrong sign.
    bool fromRecord() const { return m_fromRecord; }
    /// Its record, if so.
    const Record& record(const IntervalReader& reader) const { return m_doubt ? m_atLimits : reader.record(); }
    std::optional<VariableRef> doubt() const { return m_doubt; }
    const std::optional<Unresolved>& whyUnresolved() const { return m_resolver.whyUnresolved(); }

private:
    Source m_source;
    bool m_checksRecord;
    SiteResolver m_resolver;
    Changed m_unseenByResolver = Changed::Anything;
    Record m_atLimits;
    bool m_fromRecord = false;
    std::optional<VariableRef> m_doubt;
};

} // namespace shadowpair::history
