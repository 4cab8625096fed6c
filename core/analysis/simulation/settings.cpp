// Which settings a simulation can change, and which it records.

#include "core/analysis/simulation.h"
#include "core/history/spells.h"

namespace shadowpair {
namespace {

std::optional<Signal> scriptedSignal(const ScriptedEvent& incident, const Controller& model) {
    if (const auto* gain = std::get_if<GainChange>(&incident.change))
        return Signal{Role::GainMultiplier, {Kind::Cv, gain->cv}, gain->mv};
    const auto* change = std::get_if<Override>(&incident.change);
    if (change == nullptr)
        return std::nullopt;
    return change->field == Field::On ? parseSignal(settingName(model, *change), model)
                                      : Signal{scriptedRole(*change), change->variable};
}

/// Ranks, ECEs and an MV's step are left to the model unless they change.
bool recordedUnscripted(const Controller& model, VariableRef ref, Role role) {
    if (role == Role::Low || role == Role::High)
        return std::isfinite(sampleOfSetting(model, ref, role));
    if (std::ranges::count(rolesOf(ref.kind), role) > 0)
        return role != Role::Measurement && role != Role::InService;
    const Field field = fieldOf(role).value_or(Field::On);
    Controller blank;
    const VariableRef unset = blank.add(ref.kind, {});
    return isSiteField(ref.kind, field) && getField(model, ref, field) != getField(blank, unset, field);
}

} // namespace

Role scriptedRole(const Override& change) {
    if (change.field == Field::On)
        return Role::SubcontrollerOn;
    if (const auto role = roleOf(change.field); role && (!goesStale(*role) || change.variable.kind == Kind::Ff))
        return *role;
    throw InputError("A script can set limits, costs, targets, ranks, ECEs, steps, switches, gain multipliers and an "
                     "FF's value. To move a CV, disturb it.");
}

Time intervalOf(const Controller& model) {
    return std::max<Time>(std::llround(model.intervalSeconds * oneSecond), 1);
}

void addSpells(Script& script, const Controller& model, Time first, Time rowStep) {
    const auto runTimeOf = [&](Time stamp) {
        return std::clamp<Time>((stamp - first + rowStep - 1) / rowStep, 0, mostIntervals) * intervalOf(model);
    };
    for (const Spell& spell : model.spells) {
        // Laid over one interval, the spell is read just as a history will read it.
        History one{std::make_shared<const std::vector<Time>>(1)};
        const Spell always{spell.setting, spell.value};
        applySpells(one, model, std::span(&always, 1));
        if (one.channels.empty() || one.channels[0].signal.role == Role::ControllerOn)
            continue;
        const Signal& signal = one.channels[0].signal;
        const double sample = one.channels[0].samples[0];
        ScriptedEvent incident{.start = spell.from ? runTimeOf(*spell.from) : 0, .spell = true};
        if (spell.to)
            incident.duration = runTimeOf(*spell.to + 1) - incident.start;
        if (signal.role == Role::GainMultiplier)
            incident.change = GainChange{signal.variable.index, signal.mv, sample};
        else if (signal.role == Role::SubcontrollerOn)
            incident.change = Override{{}, Field::On, sample != 0, model.subcontrollers()[signal.mv]};
        else
            incident.change = Override{signal.variable, fieldOf(signal.role).value_or(Field::On),
                                       settingOfSample(signal.role, sample)};
        script.incidents.push_back(std::move(incident));
    }
}

void Simulation::chooseSignals() {
    std::set<Signal> scripted;
    for (const ScriptedEvent& incident : m_script.incidents)
        if (const auto signal = scriptedSignal(incident, m_model); signal && !incident.spell)
            scripted.insert(*signal);
    m_signals = {Signal{}};
    for (int index = 0; index < count(m_model.subcontrollers()); ++index)
        m_signals.push_back({Role::SubcontrollerOn, {}, index});
    for (const VariableRef ref : m_model.variables())
        for (const Role role : allRolesOf(ref.kind))
            if (scripted.contains({role, ref}) || recordedUnscripted(m_model, ref, role))
                m_signals.push_back({role, ref});
    for (const Signal& signal : scripted)
        if (signal.role == Role::GainMultiplier)
            m_signals.push_back(signal);
    m_row.resize(m_signals.size());
}

void Simulation::omit(const std::set<Signal>& columns) {
    std::erase_if(m_signals, [&](const Signal& signal) { return columns.contains(signal); });
    m_row.resize(m_signals.size());
}

} // namespace shadowpair
