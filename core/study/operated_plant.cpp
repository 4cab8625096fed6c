#include "core/study/operated_plant.h"

namespace shadowpair {
namespace {

constexpr Time startOfShift = 1'772'431'200'000; // 2 March 2026, 06:00 UTC
constexpr int leadInsToLineOut = 3;

/// Returns the intervals of about an hour, within bounds that suit a very fast or very slow controller.
int leadInOf(const Controller& model) {
    return static_cast<int>(std::clamp<Time>(oneHour / intervalOf(model), 2, 720));
}

Script afterLeadIn(const Script& script, const Controller& model) {
    Script delayed{.wander = script.wander, .lags = script.lags};
    delayed.add(script, intervalOf(model) * leadInOf(model) * (leadInsToLineOut + 1));
    return delayed;
}

} // namespace

OperatedPlant::OperatedPlant(const Controller& model, const Script& script)
    : m_model(model),
      m_leadIn(leadInOf(model)),
      m_plant(model, afterLeadIn(script, model), 1),
      m_twin(model, afterLeadIn(script, model), 1),
      m_unitCosts(unitCostsOfMvs(model, valuationOf(model))),
      m_intervals(-m_leadIn) {
    for (Simulation* simulation : {&m_plant, &m_twin}) {
        simulation->recordForOperator();
        for (int interval = 0; interval < leadInsToLineOut * m_leadIn; ++interval)
            simulation->next();
    }
}

OperatedPlant::Report OperatedPlant::runUntil(int intervals, std::span<const Intervention> interventions,
                                              const StudyContent& content, Progress& progress) {
    constexpr int mostAtOnce = 120;
    while (m_intervals < intervals) {
        progress.check();
        for (; m_applied < interventions.size() && interventions[m_applied].interval <= m_intervals; ++m_applied)
            apply(interventions[m_applied]);
        const int next = m_applied < interventions.size() ? interventions[m_applied].interval : intervals;
        record(std::min({next, intervals, m_intervals + mostAtOnce}) - m_intervals);
    }
    m_evaluation =
        evaluate(content, {{}, m_tags.all()}, progress, m_evaluation ? &*m_evaluation : nullptr, m_changedFrom);
    m_changedFrom.reset();
    return {*m_evaluation, m_intervals, m_earnings, m_refusals};
}

void OperatedPlant::apply(const Intervention& intervention) {
    try {
        m_plant.interject(intervention.script);
        if (!intervention.byOperator)
            m_twin.interject(intervention.script);
    } catch (const InputError& error) {
        m_refusals.emplace_back(error.what());
    }
}

void OperatedPlant::record(int intervals) {
    const auto compareWithTwin = [this] {
        m_twin.next();
        m_earnings.rate = 0;
        for (int mv = 0; mv < count(m_unitCosts); ++mv)
            m_earnings.rate += m_unitCosts[mv] * (m_twin.now().mvs[mv].value - m_plant.now().mvs[mv].value);
        m_earnings.total += m_earnings.rate * static_cast<double>(m_plant.step()) / oneHour;
    };
    Progress uncancelled(1); // The plant moves on, so stopping halfway would lose rows.
    // The last row of the lead-in is stamped with the start of the shift.
    const Time first = startOfShift + (m_intervals + 1) * m_plant.step();
    m_tags.add(simulateTags(m_plant, m_model, first, intervals, uncancelled, compareWithTwin, m_tags.emptyBatch()));
    m_changedFrom = m_changedFrom.value_or(first);
    m_intervals += intervals;
}

Controller controllerToOperate(const Controller& model) {
    Controller latest = model.revisions.empty() ? model : model.revisions.all().back().controller;
    latest.name = model.name;
    latest.currency = model.currency;
    latest.schedule.clear();
    latest.revisions = {};
    latest.revision = 0;
    return latest;
}

} // namespace shadowpair
