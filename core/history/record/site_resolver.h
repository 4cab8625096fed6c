#pragma once

#include "core/history/record/record_resolver.h"
#include "core/optimizer/plain_form.h"

namespace shadowpair::history {

/// Finds the active set of any controller's record, by restating both in the plain form where it must.
class SiteResolver {
public:
    explicit SiteResolver(const Tolerances& tolerances) : m_tolerances(tolerances), m_plain(tolerances) {}

    /// As `RecordResolver::resolve`.
    const Solution& resolve(const Controller& controller, const Record& record, Changed changed);
    const std::optional<Unresolved>& whyUnresolved() const { return m_plain.whyUnresolved(); }

private:
    void restateRecord(const Controller& controller, const Record& record);
    double straightTarget(const Controller& controller, VariableRef ref, double target) const;

    Tolerances m_tolerances;
    RecordResolver m_plain;
    PlainForm m_form;
    Record m_record;
    bool m_restates = false;
};

} // namespace shadowpair::history
