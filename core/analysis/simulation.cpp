#include "core/analysis/simulation.h"

#include "core/controller/limits.h"
#include "core/controller/validation.h"

#include <fmt/format.h>

#include <utility>

namespace shadowpair {
namespace {

constexpr Time approachTime = 10 * oneMinute;
constexpr Time wanderTime = 3 * oneHour;
constexpr double lastHair = 1e-6; // of a usual move

/// The share of the way that a first-order lag covers in a step. It avoids exp, whose last digits vary by platform.
double lagShare(Time step, Time lag) {
    return static_cast<double>(step) / static_cast<double>(step + lag);
}

double usualEngineeringMoveOf(const Mv& mv) {
    if (mv.typicalMove)
        return *mv.typicalMove;
    const double span = spanBetween(mv.low, mv.high, mv.value);
    return std::isfinite(span) && span > 0 ? span / 20 : std::max(std::abs(mv.value) / 20, 1.0);
}

double usualMoveOf(const Mv& mv) {
    const double slope = std::abs(mv.site.transform.slope(mv.value));
    return usualEngineeringMoveOf(mv) * (std::isfinite(slope) ? slope : 1);
}

/// A fraction of what a usual move does to it, and small beside the room between its limits.
double usualWanderOf(const Controller& model, int cv) {
    double effect = 0;
    for (int mv = 0; mv < count(model.mvs); ++mv)
        effect = std::max(effect, std::abs(model.gains(cv, mv)) * usualMoveOf(model.mvs[mv]));
    const Cv& own = model.cvs[cv];
    const double room = own.site.transform.straight(own.highInForce()) - own.site.transform.straight(own.lowInForce());
    return room > 0 ? std::min(effect / 3, room / 10) : effect / 3;
}

/// From 0 to 1.
double strengthOf(const ScriptedEvent& incident, Time ramp, Time time) {
    const auto built = [&](Time since) {
        return since < 0 ? 0 : (since >= ramp ? 1 : static_cast<double>(since) / static_cast<double>(ramp));
    };
    return built(time - incident.start) - (incident.duration ? built(time - incident.start - *incident.duration) : 0);
}

Status recordedStatus(MvState state) {
    switch (state) {
    case MvState::AtLow: return Status::Low;
    case MvState::AtHigh:
    case MvState::Fixed: return Status::High;
    case MvState::Step: return Status::Step;
    case MvState::OnTarget: return Status::OnTarget;
    case MvState::Wound: return Status::Wound;
    case MvState::AtRest: return Status::AtRest;
    case MvState::OutOfService: return Status::OutOfService;
    default: return Status::Free;
    }
}

Status recordedStatus(CvState state) {
    switch (state) {
    case CvState::AtLow: return Status::Low;
    case CvState::AtHigh:
    case CvState::AtSetpoint: return Status::High;
    case CvState::OnTarget: return Status::OnTarget;
    case CvState::AtStep: return Status::Step;
    case CvState::BelowLow: return Status::Below;
    case CvState::AboveHigh: return Status::Above;
    case CvState::OutOfService: return Status::OutOfService;
    default: return Status::Free;
    }
}

} // namespace

Simulation::Simulation(Controller model, Script script, unsigned seed)
    : m_model(std::move(model)),
      m_script(std::move(script)),
      m_now(m_model),
      m_step(intervalOf(m_model)),
      m_edits{0},
      m_random(seed) {
    validate(m_model);
    if (m_model.mvs.empty() || m_model.cvs.empty())
        throw InputError("A simulation needs a controller with at least one MV and one CV.");
    if (const auto fault = findFigureWithoutLogarithm(m_model))
        throw InputError(fault->cause);
    if (const SolveStatus status = m_solver.solve(m_model).status; !hasOptimum(status))
        throw InputError(
            fmt::format("The controller's LP is {}, so it has no targets to approach.", statusName(status)));
    for (const ScriptedEvent& incident : m_script.incidents)
        if (!std::holds_alternative<Upset>(incident.change))
            m_edits.insert({incident.start, incident.start + incident.duration.value_or(0)});
    for (const Time time : m_edits) {
        const Controller settings = settingsAt(time);
        for (const auto& fault : {findFault(settings), findFigureWithoutLogarithm(settings)})
            if (fault)
                throw InputError(fmt::format("{} into the script: {}", durationWords(time), fault->cause));
        m_atSite = m_atSite || usesSiteSettings(settings);
    }
    chooseSignals();
    chooseWanders();
}

/// Of two incidents that set the same field, the one that started later wins.
Controller Simulation::settingsAt(Time time) const {
    std::multimap<Time, const Override*> inForce;
    for (const ScriptedEvent& incident : m_script.incidents)
        if (const auto* change = std::get_if<Override>(&incident.change); change && strengthOf(incident, 0, time) > 0)
            inForce.emplace(incident.spell ? std::numeric_limits<Time>::max() : incident.start, change);
    Controller controller = m_model;
    for (const auto& [start, change] : inForce)
        applyOverride(controller, *change);
    for (const ScriptedEvent& incident : m_script.incidents)
        if (const auto* change = std::get_if<GainChange>(&incident.change); change && strengthOf(incident, 0, time) > 0)
            controller.gains(change->cv, change->mv) *= change->factor;
    return controller;
}

void Simulation::chooseWanders() {
    std::vector<double> ofCvs(m_model.cvs.size());
    for (int cv = 0; cv < count(ofCvs); ++cv) {
        ofCvs[cv] = usualWanderOf(m_model, cv);
        m_wanders.push_back({{Kind::Cv, cv}, ofCvs[cv]});
    }
    for (int ff = 0; ff < count(m_model.ffs); ++ff) {
        double size = infinity; // it moves no CV by more than that CV wanders
        for (int cv = 0; cv < count(ofCvs); ++cv)
            if (const double gain = std::abs(m_model.ffGains(cv, ff)); gain > 0 && ofCvs[cv] > 0)
                size = std::min(size, ofCvs[cv] / gain);
        m_wanders.push_back({{Kind::Ff, ff}, std::isfinite(size) ? size : 0});
    }
    for (Wander& wander : m_wanders)
        if (const auto given = m_script.wander.find(wander.variable); given != m_script.wander.end())
            wander.size = given->second;
}

void Simulation::applySettings() {
    Controller settings = settingsAt(m_time);
    for (int mv = 0; mv < count(settings.mvs); ++mv)
        settings.mvs[mv].value = m_now.mvs[mv].value;
    m_ffSettings.clear();
    for (const Ff& ff : settings.ffs)
        m_ffSettings.push_back(ff.value);
    m_now = std::move(settings);
    m_edits.erase(m_edits.begin(), m_edits.upper_bound(m_time));
}

/// Leaves the predictions in linear units, for `predict` to finish.
void Simulation::disturb() {
    const auto disturbed = [&](VariableRef ref) -> double& {
        return ref.kind == Kind::Ff ? m_now.ffs[ref.index].value : m_now.cvs[ref.index].prediction;
    };
    const double share = lagShare(m_step, wanderTime);
    const double toUnitLevel = std::sqrt(48 / share); // the draws' variance is 1/12, and the lags pass share/4 of it
    for (Wander& wander : m_wanders) {
        // The standard fixes the generator's numbers, but not those of its distributions.
        const double draw = static_cast<double>(m_random()) / 4294967296.0 - 0.5;
        wander.inner += share * (draw * toUnitLevel - wander.inner);
        wander.level += share * (wander.inner - wander.level);
        const int i = wander.variable.index;
        const double base = wander.variable.kind == Kind::Ff
                                ? m_ffSettings[i]
                                : m_model.cvs[i].site.transform.linear(m_model.cvs[i].prediction);
        disturbed(wander.variable) = base + wander.size * wander.level;
    }
    for (const ScriptedEvent& incident : m_script.incidents)
        if (const auto* upset = std::get_if<Upset>(&incident.change))
            disturbed(upset->variable) += upset->amount * strengthOf(incident, upset->ramp, m_time);
}

void Simulation::predict() {
    m_offsets.clear();
    for (int mv = 0; mv < count(m_now.mvs); ++mv) {
        const Transform& transform = m_model.mvs[mv].site.transform;
        const double value = m_now.mvs[mv].value;
        const double start = m_model.mvs[mv].value;
        m_offsets.push_back(value == start ? 0 : transform.linear(value) - transform.linear(start));
    }
    for (int cv = 0; cv < count(m_now.cvs); ++cv) {
        double& prediction = m_now.cvs[cv].prediction;
        for (int mv = 0; mv < count(m_now.mvs); ++mv)
            prediction += m_model.gains(cv, mv) * m_offsets[mv];
        for (int ff = 0; ff < count(m_now.ffs); ++ff)
            prediction += m_now.ffGains(cv, ff) * (m_now.ffs[ff].value - m_model.ffs[ff].value);
        prediction = m_now.cvs[cv].site.transform.engineering(prediction);
    }
}

/// Without a site's settings, targets are plain sums, down to the rounding that a seed has always given.
void Simulation::findTargets(const Solution& solution) {
    const bool on = hasOptimum(solution.status);
    if (on && m_atSite) {
        m_targets = targetsOf(m_now, solution);
        return;
    }
    m_targets.mvs.clear();
    m_targets.cvs.clear();
    for (int mv = 0; mv < count(m_now.mvs); ++mv)
        m_targets.mvs.push_back(m_now.mvs[mv].value + (on ? solution.moves[mv] : 0));
    for (int cv = 0; cv < count(m_now.cvs); ++cv) {
        double target = m_now.cvs[cv].prediction;
        for (int mv = 0; on && mv < count(m_now.mvs); ++mv)
            target += m_now.gains(cv, mv) * solution.moves[mv];
        m_targets.cvs.push_back(target);
    }
}

void Simulation::moveMvs(const Solution& solution) {
    for (int i = 0; i < count(m_now.mvs); ++i) {
        Mv& mv = m_now.mvs[i];
        const Transform& transform = mv.site.transform;
        // The last hair of the way is taken at once, or a value would shrink toward a limit of zero for ever.
        const double move = solution.moves[i];
        mv.value = std::abs(move) < lastHair * usualMoveOf(m_model.mvs[i])
                       ? m_targets.mvs[i]
                       : transform.engineering(transform.linear(mv.value) + lagShare(m_step, approachTime) * move);
    }
}

double Simulation::settingOf(const Signal& signal) const {
    if (signal.role == Role::SubcontrollerOn)
        return m_now.switchedOff.contains(m_now.subcontrollers()[signal.mv]) ? 0 : 1;
    if (signal.role != Role::GainMultiplier)
        return sampleOfSetting(m_now, signal.variable, signal.role);
    double factor = 1;
    for (const ScriptedEvent& incident : m_script.incidents)
        if (const auto* change = std::get_if<GainChange>(&incident.change);
            change && !incident.spell && change->cv == signal.variable.index && change->mv == signal.mv &&
            strengthOf(incident, 0, m_time) > 0)
            factor *= change->factor;
    return factor;
}

double Simulation::sampleOf(const Signal& signal, const Solution& solution) const {
    const bool on = hasOptimum(solution.status);
    const int i = signal.variable.index;
    const bool isMv = signal.variable.kind == Kind::Mv;
    switch (signal.role) {
    case Role::ControllerOn: return on ? 1 : 0;
    case Role::Value: return isMv ? m_now.mvs[i].value : m_now.ffs[i].value;
    case Role::Prediction: return m_now.cvs[i].prediction;
    case Role::Target: return (isMv ? m_targets.mvs : m_targets.cvs)[i];
    case Role::Status:
        if (!on)
            return static_cast<int>(isMv ? Status::AtRest : Status::Free);
        return static_cast<int>(isMv ? recordedStatus(solution.active.mvs[i]) : recordedStatus(solution.active.cvs[i]));
    default: return settingOf(signal);
    }
}

std::span<const double> Simulation::next() {
    const bool edited = !m_edits.empty() && *m_edits.begin() <= m_time;
    if (edited)
        applySettings();
    disturb();
    predict();
    const Solution& solution = m_solver.solve(m_now, edited ? Changed::Anything : Changed::Bounds);
    findTargets(solution);
    for (std::size_t i = 0; i < m_signals.size(); ++i)
        if (const Role role = m_signals[i].role; edited || role <= Role::Status || role == Role::ControllerOn)
            m_row[i] = sampleOf(m_signals[i], solution);
    if (hasOptimum(solution.status))
        moveMvs(solution);
    m_time += m_step;
    return m_row;
}

TagSet simulateTags(Simulation& simulation, const Controller& model, Time start, int intervals, Progress& progress) {
    TagSet set{.clock = {.utc = true}, .layouts = {Layout::Wide}};
    std::vector<double> statusSamples(statusCount);
    for (int status = 0; status < statusCount; ++status)
        statusSamples[status] = set.texts->sampleOf(std::string(statusWord(static_cast<Status>(status))));
    const std::vector<Signal>& signals = simulation.recorded();
    std::vector<SeriesBuilder> columns(signals.size());
    auto times = std::make_shared<std::vector<Time>>();
    progress.begin("Simulating");
    for (int interval = 0; interval < intervals; ++interval) {
        progress.advanceTo(static_cast<double>(interval) / intervals);
        times->push_back(start + interval * simulation.step());
        const std::span<const double> row = simulation.next();
        for (std::size_t i = 0; i < row.size(); ++i)
            columns[i].add(signals[i].role == Role::Status ? statusSamples[static_cast<int>(row[i])] : row[i]);
    }
    for (std::size_t i = 0; i < signals.size(); ++i)
        set.tags.push_back({signalName(signals[i], model), {}, {}, times, std::exchange(columns[i], {}).finish()});
    return set;
}

} // namespace shadowpair
