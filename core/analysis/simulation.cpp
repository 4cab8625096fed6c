#include "core/analysis/simulation.h"

#include "core/controller/limits.h"
#include "core/controller/validation.h"

#include <fmt/format.h>

#include <utility>

namespace shadowpair {
namespace {

constexpr Time usualMvLag = 10 * oneMinute;
constexpr Time usualCvLag = 15 * oneMinute;
constexpr Time wanderTime = 3 * oneHour;
constexpr double arrivalShare = 1e-6; // A move below this share of a usual one is made whole.

/// The share of the way that a first-order lag covers in a step. It avoids exp, whose last digits vary by platform.
double lagShare(Time step, Time lag) {
    return static_cast<double>(step) / static_cast<double>(step + lag);
}

/// Returns the size of an MV's usual move, in linear units.
double usualMoveOf(const Mv& mv) {
    const double span = spanBetween(mv.low, mv.high, mv.value);
    const double guess = std::isfinite(span) && span > 0 ? span / 20 : std::max(std::abs(mv.value) / 20, 1.0);
    const double slope = std::abs(mv.site.transform.slope(mv.value));
    return mv.typicalMove.value_or(guess) * (std::isfinite(slope) ? slope : 1);
}

/// A CV wanders by a fraction of what a usual move does to it, and by little beside the distance between its limits.
double usualWanderOf(const Controller& model, int cv) {
    double effect = 0;
    for (int mv = 0; mv < count(model.mvs); ++mv)
        effect = std::max(effect, std::abs(model.gains(cv, mv)) * usualMoveOf(model.mvs[mv]));
    const Cv& own = model.cvs[cv];
    const double span = own.site.transform.straight(own.highInForce()) - own.site.transform.straight(own.lowInForce());
    return span > 0 ? std::min(effect / 3, span / 10) : effect / 3;
}

/// The share of an upset's amount that acts at this time.
double strengthOf(const Upset& upset, Time time) {
    const auto built = [&](Time since) {
        return since < 0 ? 0 : (since >= upset.ramp ? 1 : static_cast<double>(since) / static_cast<double>(upset.ramp));
    };
    return built(time - upset.period.from.value_or(0)) - (upset.period.to ? built(time - *upset.period.to - 1) : 0);
}

bool recordedUnscripted(const Controller& model, VariableRef ref, Field field) {
    if (field == Field::Low || field == Field::High)
        return std::isfinite(sampleOfSetting(model, {field, ref}));
    if (std::ranges::count(usualColumnsOf(ref.kind), field) > 0)
        return field != Field::Measurement && field != Field::InService;
    return isUnusualSetting(model, {field, ref});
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

TimeSpan lasting(Time start, std::optional<Time> duration) {
    return {start, duration ? std::optional(start + *duration - 1) : std::nullopt};
}

void Script::add(const Script& more, Time delay) {
    const auto later = [delay](auto item) {
        item.period = {item.period.from.value_or(0) + delay,
                       item.period.to ? std::optional(*item.period.to + delay) : std::nullopt};
        return item;
    };
    std::ranges::transform(more.changes, std::back_inserter(changes), later);
    std::ranges::transform(more.upsets, std::back_inserter(upsets), later);
}

void checkScriptable(const Signal& key) {
    if (!isSettingColumn(key.field) && (key.field != Field::Value || key.variable.kind != Kind::Ff))
        throw InputError("A script can set limits, costs, targets, ranks, ECEs, steps, switches, gains, their "
                         "multipliers and an FF's value. To move a CV, disturb it.");
}

Time intervalOf(const Controller& model) {
    return std::max<Time>(std::llround(model.intervalSeconds * oneSecond), 1);
}

SettingChanges scheduleInScript(const Controller& model, Time first, Time rowStep) {
    const auto runTimeOf = [&](Time stamp) {
        return std::clamp<Time>((stamp - first + rowStep - 1) / rowStep, 0, mostIntervals) * intervalOf(model);
    };
    SettingChanges changes = model.schedule;
    std::erase_if(changes, [](const SettingChange& change) { return change.key.field == Field::ControllerOn; });
    for (SettingChange& change : changes) {
        const auto [from, to] = change.period;
        change.period = {from ? runTimeOf(*from) : 0, to ? std::optional(runTimeOf(*to + 1) - 1) : std::nullopt};
    }
    return changes;
}

Simulation::Simulation(Controller model, Script script, unsigned seed)
    : m_model(std::move(model)), m_now(m_model), m_step(intervalOf(m_model)), m_random(seed) {
    validate(m_model);
    if (m_model.mvs.empty() || m_model.cvs.empty())
        throw InputError("A simulation needs a controller with at least one MV and one CV.");
    if (const auto fault = findFigureWithoutLogarithm(m_model))
        throw InputError(fault->cause);
    if (const SolveStatus status = m_solver.solve(m_model).status; !hasOptimum(status))
        throw InputError(
            fmt::format("The controller's LP is {}, so it has no targets to approach.", statusName(status)));
    adopt(std::move(script));
    chooseSignals();
    chooseWanders();
}

void Simulation::adopt(Script script) {
    std::ranges::stable_sort(script.changes, {}, [](const SettingChange& change) { return change.period.from; });
    std::set<Time> edits{m_time};
    for (const SettingChanges* changes : {&script.changes, &script.scheduled})
        for (const SettingChange& change : *changes)
            edits.insert({change.period.from.value_or(0), change.period.to.value_or(-1) + 1});
    edits.erase(edits.begin(), edits.find(m_time));
    for (const Time time : edits) {
        const Controller settings = settingsAt(script, time);
        for (const auto& fault : {findFault(settings), findFigureWithoutLogarithm(settings)}) {
            if (fault && m_time == 0)
                throw InputError(fmt::format("{} into the script: {}", durationWords(time), fault->cause));
            if (fault && time > m_time)
                throw InputError(fmt::format("That would clash with the script in {}: {}", durationWords(time - m_time),
                                             fault->cause));
            if (fault)
                throw InputError(fault->cause);
        }
    }
    m_script = std::move(script);
    m_edits = std::move(edits);
}

Time Simulation::lagOf(VariableRef variable) const {
    const auto given = m_script.lags.find(variable);
    return given != m_script.lags.end() ? given->second : (variable.kind == Kind::Mv ? usualMvLag : usualCvLag);
}

Controller Simulation::settingsAt(const Script& script, Time time) const {
    Controller controller = m_model;
    for (const bool multipliers : {false, true}) // They multiply whatever the gains have become.
        for (const SettingChanges* changes : {&script.changes, &script.scheduled})
            for (const SettingChange& change : *changes)
                if (change.period.contains(time) && (change.key.field == Field::GainMultiplier) == multipliers)
                    applyChange(controller, change);
    return controller;
}

void Simulation::chooseSignals() {
    std::set<Signal> scripted;
    for (const SettingChange& change : m_script.changes) {
        checkScriptable(change.key);
        scripted.insert(change.key);
    }
    m_signals = {{Field::ControllerOn}};
    std::ranges::transform(m_model.subcontrollers(), std::back_inserter(m_signals), Signal::switchOf);
    for (const VariableRef ref : m_model.variables())
        for (const Field field : columnsOf(ref.kind))
            if (scripted.contains({field, ref}) || recordedUnscripted(m_model, ref, field))
                m_signals.push_back({field, ref});
    std::ranges::copy_if(scripted, std::back_inserter(m_signals), &Signal::isGain);
    m_row.resize(m_signals.size());
}

void Simulation::omit(const std::set<Signal>& columns) {
    std::erase_if(m_signals, [&](const Signal& signal) { return columns.contains(signal); });
    m_row.resize(m_signals.size());
}

void Simulation::recordForOperator() {
    for (const VariableRef ref : m_model.mvsAndCvs())
        for (const Field field :
             {Field::Low, Field::High, Field::InService, ref.kind == Kind::Mv ? Field::Cost : Field::Measurement})
            if (std::ranges::count(m_signals, Signal{field, ref}) == 0)
                m_signals.push_back({field, ref});
    m_row.resize(m_signals.size());
}

void Simulation::interject(const Script& more) {
    for (const SettingChange& change : more.changes)
        if (std::ranges::count(m_signals, change.key) == 0)
            throw InputError(signalName(change.key, m_model) + " can't be changed while the plant runs.");
    Script script = m_script;
    script.add(more, m_time);
    adopt(std::move(script));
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
    Controller settings = settingsAt(m_script, m_time);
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
    for (const Upset& upset : m_script.upsets)
        disturbed(upset.variable) += upset.amount * strengthOf(upset, m_time);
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

void Simulation::measure() {
    for (int cv = 0; cv < count(m_now.cvs); ++cv) {
        const double prediction = m_now.cvs[cv].prediction;
        if (cv == count(m_measurements))
            m_measurements.push_back(prediction);
        m_measurements[cv] += lagShare(m_step, lagOf({Kind::Cv, cv})) * (prediction - m_measurements[cv]);
    }
}

void Simulation::moveMvs(const Solution& solution) {
    for (int i = 0; i < count(m_now.mvs); ++i) {
        Mv& mv = m_now.mvs[i];
        const Transform& transform = mv.site.transform;
        // The last of the way is taken at once, or a value would shrink toward a limit of zero for ever.
        const double move = solution.moves[i];
        mv.value =
            std::abs(move) < arrivalShare * usualMoveOf(m_model.mvs[i])
                ? m_targets.mvs[i]
                : transform.engineering(transform.linear(mv.value) + lagShare(m_step, lagOf({Kind::Mv, i})) * move);
    }
}

/// A gain and its multiplier have a column each, and neither shows the model's schedule.
double Simulation::recordedGain(const Signal& signal) const {
    double sample = sampleOfSetting(m_model, signal);
    for (const SettingChange& change : m_script.changes)
        if (change.key == signal && change.period.contains(m_time))
            sample = (signal.field == Field::Gain ? 1 : sample) * sampleOfValue(signal.field, change.value);
    return sample;
}

double Simulation::sampleOf(const Signal& signal, const Solution& solution) const {
    const bool on = hasOptimum(solution.status);
    const int i = signal.variable.index;
    const bool isMv = signal.variable.kind == Kind::Mv;
    switch (signal.field) {
    case Field::ControllerOn: return on ? 1 : 0;
    case Field::Value: return isMv ? m_now.mvs[i].value : m_now.ffs[i].value;
    case Field::Prediction: return m_now.cvs[i].prediction;
    case Field::Measurement: return m_measurements[i];
    case Field::Target: // with the controller off, a variable's target is where it would stay
        return on ? (isMv ? m_targets.mvs : m_targets.cvs)[i] : (isMv ? m_now.mvs[i].value : m_now.cvs[i].prediction);
    case Field::Status:
        if (!on)
            return static_cast<int>(isMv ? Status::AtRest : Status::Free);
        return static_cast<int>(isMv ? recordedStatus(solution.active.mvs[i]) : recordedStatus(solution.active.cvs[i]));
    default: return signal.isGain() ? recordedGain(signal) : sampleOfSetting(m_now, signal);
    }
}

std::span<const double> Simulation::next() {
    const bool edited = !m_edits.empty() && *m_edits.begin() <= m_time;
    if (edited)
        applySettings();
    disturb();
    predict();
    measure();
    static const Solution noAnswer;
    const Solution& solution =
        m_now.on ? m_solver.solve(m_now, edited ? Changed::Anything : Changed::Bounds) : noAnswer;
    if (hasOptimum(solution.status))
        m_targets = targetsOf(m_now, solution);
    for (std::size_t i = 0; i < m_signals.size(); ++i)
        if (const Field field = m_signals[i].field; edited || field <= Field::Status || field == Field::ControllerOn)
            m_row[i] = sampleOf(m_signals[i], solution);
    if (hasOptimum(solution.status))
        moveMvs(solution);
    m_time += m_step;
    return m_row;
}

TagSet simulateTags(Simulation& simulation, const Controller& model, Time start, int intervals, Progress& progress,
                    const std::function<void()>& afterEach, TagSet set) {
    set.clock = {.utc = true};
    set.layouts = {Layout::Wide};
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
            columns[i].add(signals[i].field == Field::Status ? statusSamples[static_cast<int>(row[i])] : row[i]);
        if (afterEach)
            afterEach();
    }
    for (std::size_t i = 0; i < signals.size(); ++i)
        set.tags.push_back({signalName(signals[i], model), {}, {}, times, std::exchange(columns[i], {}).finish()});
    return set;
}

} // namespace shadowpair
