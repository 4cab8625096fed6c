#include "core/analysis/simulation.h"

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

double usualMoveOf(const Mv& mv) {
    if (mv.typicalMove)
        return *mv.typicalMove;
    const double span = mv.high - mv.low;
    return std::isfinite(span) && span > 0 ? span / 20 : std::max(std::abs(mv.value) / 20, 1.0);
}

/// A fraction of what a usual move does to it, and small beside the room between its limits.
double usualWanderOf(const Controller& model, int cv) {
    double effect = 0;
    for (int mv = 0; mv < count(model.mvs); ++mv)
        effect = std::max(effect, std::abs(model.gains(cv, mv)) * usualMoveOf(model.mvs[mv]));
    const double room = model.cvs[cv].highInForce() - model.cvs[cv].lowInForce();
    return room > 0 ? std::min(effect / 3, room / 10) : effect / 3;
}

/// From 0 to 1.
double strengthOf(const Incident& incident, Time ramp, Time time) {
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
    case MvState::Hold: return Status::Hold;
    case MvState::OutOfService: return Status::OutOfService;
    default: return Status::Free;
    }
}

Status recordedStatus(CvState state) {
    switch (state) {
    case CvState::AtLow: return Status::Low;
    case CvState::AtHigh:
    case CvState::AtSetpoint: return Status::High;
    case CvState::BelowLow: return Status::Below;
    case CvState::AboveHigh: return Status::Above;
    case CvState::OutOfService: return Status::OutOfService;
    default: return Status::Free;
    }
}

} // namespace

Role scriptedRole(const Override& change) {
    const Kind kind = change.variable.kind;
    for (const Role role : rolesOf(kind))
        if (fieldOf(role) == change.field && (!goesStale(role) || kind == Kind::Ff))
            return role;
    throw InputError("A script can set low, high, cost, in_service and an FF's value. To move a CV, disturb it.");
}

Simulation::Simulation(Controller model, Script script, unsigned seed)
    : m_model(std::move(model)),
      m_script(std::move(script)),
      m_now(m_model),
      m_step(std::max<Time>(std::llround(m_model.intervalSeconds * oneSecond), 1)),
      m_edits{0},
      m_random(seed) {
    validate(m_model);
    if (m_model.mvs.empty() || m_model.cvs.empty())
        throw InputError("A simulation needs a controller with at least one MV and one CV.");
    if (const SolveStatus status = m_solver.solve(m_model).status; !hasOptimum(status))
        throw InputError(
            fmt::format("The controller's LP is {}, so it has no targets to approach.", statusName(status)));
    for (const Incident& incident : m_script.incidents)
        if (std::holds_alternative<Override>(incident.change))
            m_edits.insert({incident.start, incident.start + incident.duration.value_or(0)});
    for (const Time time : m_edits)
        if (const auto fault = findFault(settingsAt(time)))
            throw InputError(fmt::format("{} into the script: {}", durationWords(time), fault->cause));
    chooseSignals();
    chooseWanders();
}

/// Of two incidents that set the same field, the one that started later wins.
Controller Simulation::settingsAt(Time time) const {
    std::multimap<Time, const Override*> inForce;
    for (const Incident& incident : m_script.incidents)
        if (const auto* change = std::get_if<Override>(&incident.change); change && strengthOf(incident, 0, time) > 0)
            inForce.emplace(incident.start, change);
    Controller controller = m_model;
    for (const auto& [start, change] : inForce)
        setField(controller, change->variable, change->field, change->value);
    return controller;
}

void Simulation::chooseSignals() {
    std::set<Signal> scripted;
    for (const Incident& incident : m_script.incidents)
        if (const auto* change = std::get_if<Override>(&incident.change))
            scripted.insert({scriptedRole(*change), change->variable});
    m_signals = {Signal{}};
    for (const VariableRef ref : m_model.variables())
        for (const Role role : rolesOf(ref.kind)) {
            const bool absentLimit = (role == Role::Low || role == Role::High) &&
                                     std::holds_alternative<std::monostate>(
                                         getField(m_model, ref, role == Role::Low ? Field::Low : Field::High));
            if (scripted.contains({role, ref}) ||
                (role != Role::Measurement && role != Role::InService && !absentLimit))
                m_signals.push_back({role, ref});
        }
    m_row.resize(m_signals.size());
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
        const double base = wander.variable.kind == Kind::Ff ? m_ffSettings[i] : m_model.cvs[i].prediction;
        disturbed(wander.variable) = base + wander.size * wander.level;
    }
    for (const Incident& incident : m_script.incidents)
        if (const auto* upset = std::get_if<Upset>(&incident.change))
            disturbed(upset->variable) += upset->amount * strengthOf(incident, upset->ramp, m_time);
}

void Simulation::predict() {
    for (int cv = 0; cv < count(m_now.cvs); ++cv) {
        double& prediction = m_now.cvs[cv].prediction;
        for (int mv = 0; mv < count(m_now.mvs); ++mv)
            prediction += m_now.gains(cv, mv) * (m_now.mvs[mv].value - m_model.mvs[mv].value);
        for (int ff = 0; ff < count(m_now.ffs); ++ff)
            prediction += m_now.ffGains(cv, ff) * (m_now.ffs[ff].value - m_model.ffs[ff].value);
    }
}

double Simulation::sampleOf(const Signal& signal, const Solution& solution) const {
    const bool on = hasOptimum(solution.status);
    const int i = signal.variable.index;
    if (signal.role == Role::ControllerOn)
        return on ? 1 : 0;
    if (signal.variable.kind == Kind::Ff)
        return m_now.ffs[i].value;
    if (signal.variable.kind == Kind::Mv) {
        const Mv& mv = m_now.mvs[i];
        const double move = on ? solution.moves[i] : 0;
        switch (signal.role) {
        case Role::Value: return mv.value;
        case Role::Target: return mv.value + move;
        case Role::Status: return static_cast<int>(on ? recordedStatus(solution.active.mvs[i]) : Status::Hold);
        case Role::Low: return mv.low;
        case Role::High: return mv.high;
        case Role::Cost: return mv.cost;
        default: return mv.inService ? 1 : 0;
        }
    }
    const Cv& cv = m_now.cvs[i];
    switch (signal.role) {
    case Role::Prediction: return cv.prediction;
    case Role::Target: {
        double target = cv.prediction;
        for (int mv = 0; on && mv < count(m_now.mvs); ++mv)
            target += m_now.gains(i, mv) * solution.moves[mv];
        return target;
    }
    case Role::Status: return static_cast<int>(on ? recordedStatus(solution.active.cvs[i]) : Status::Free);
    case Role::Low: return cv.low;
    case Role::High: return cv.high;
    default: return cv.inService ? 1 : 0;
    }
}

std::span<const double> Simulation::next() {
    const bool edited = !m_edits.empty() && *m_edits.begin() <= m_time;
    if (edited)
        applySettings();
    disturb();
    predict();
    const Solution& solution = m_solver.solve(m_now, edited ? Changed::Anything : Changed::Bounds);
    for (std::size_t i = 0; i < m_signals.size(); ++i)
        m_row[i] = sampleOf(m_signals[i], solution);
    for (int mv = 0; hasOptimum(solution.status) && mv < count(m_now.mvs); ++mv) {
        // The last hair of the way is taken at once, or a value would shrink toward a limit of zero for ever.
        const double move = solution.moves[mv];
        const bool arrives = std::abs(move) < lastHair * usualMoveOf(m_model.mvs[mv]);
        m_now.mvs[mv].value += arrives ? move : lagShare(m_step, approachTime) * move;
    }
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
