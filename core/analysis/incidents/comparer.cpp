#include "core/analysis/incidents/comparer.h"

#include "core/analysis/settling.h"
#include "core/controller/costs.h"
#include "core/controller/limits.h"
#include "core/pairing/explanation.h"

#include <utility>

namespace shadowpair::analysis {
namespace {

/// Of a variable's size: below this, two targets are the same.
constexpr double sameTarget = 1e-7;
/// A give-up that stands in both runs is the input's doing if the input makes it this many times as large.
constexpr double muchWorse = 2;

double linearOrigin(const Controller& controller, VariableRef ref) {
    return controller.site(ref).transform.linear(ref.kind == Kind::Mv ? controller.mvs[ref.index].value
                                                                      : controller.cvs[ref.index].prediction);
}

double movedBy(const Mv& mv, double move) {
    return mv.site.transform.engineering(mv.site.transform.linear(mv.value) + move);
}

double targetAfter(const Controller& controller, VariableRef ref, std::span<const double> moves) {
    if (ref.kind == Kind::Mv)
        return movedBy(controller.mvs[ref.index], moves[ref.index]);
    double move = 0;
    for (int mv = 0; mv < count(moves); ++mv)
        move += controller.gains(ref.index, mv) * moves[mv];
    return controller.site(ref).transform.engineering(linearOrigin(controller, ref) + move);
}

double amountGivenUp(const Controller& controller, const GivenUpLimit& givenUpLimit, std::span<const double> moves) {
    const double beyond = std::abs(targetAfter(controller, givenUpLimit.variable, moves) -
                                   limitInForce(controller, givenUpLimit.variable, givenUpLimit.side).value);
    return beyond - (givenUpLimit.side == Side::Target ? controller.site(givenUpLimit.variable).targetRange : 0);
}

template <typename MvOrCv>
void copyLimits(const MvOrCv& source, MvOrCv& variable) {
    variable.low = source.low;
    variable.high = source.high;
    variable.inService = source.inService;
    variable.site.externalTarget = source.site.externalTarget;
}

/// A limit that is put back past the other one takes it along.
void uncross(double& low, double& high, bool lowLeads) {
    if (low > high)
        (lowLeads ? high : low) = lowLeads ? low : high;
}

bool isSolvable(const Controller& controller, VariableRef ref) {
    if (!controller.serves(ref) || (ref.kind == Kind::Cv && !isBounded(controller, ref.index)))
        return true;
    return std::isfinite(linearOrigin(controller, ref)) &&
           clampedLimit(controller, ref, Side::Low).value <= clampedLimit(controller, ref, Side::High).value;
}

} // namespace

const Solution& Comparer::Lane::solve(const Controller& controller, const Candidate* of, Versions now) {
    const bool otherCandidate = std::exchange(candidate, of) != of;
    const Versions seen = std::exchange(versions, now);
    const auto isLimit = [](const SettingChange& input) {
        return input.key.field == Field::Low || input.key.field == Field::High;
    };
    const bool wasOnlyLimits = std::exchange(onlyLimits, of != nullptr && std::ranges::all_of(of->inputs, isLimit));
    if (seen.settings == now.settings && (!otherCandidate || (wasOnlyLimits && onlyLimits)))
        return solver.solve(controller,
                            !otherCandidate && seen.limits == now.limits ? Changed::Values : Changed::Bounds);
    throughCvs = costsThroughCvs(controller);
    return solver.solve(controller, Changed::Anything);
}

Comparer::Comparer(const Scenario& replay, Steps steps)
    : m_levels(replay), m_steps(steps), m_valuation(valuationOf(replay)), m_reader(replay), m_was(replay.model) {
    for (const Mv& mv : replay.model.mvs) {
        const double span = spanBetween(mv.low, mv.high, mv.value);
        m_sizes.push_back(std::isfinite(span) ? span : 0);
    }
}

void Comparer::liftSteps() {
    for (Mv& mv : m_was.mvs)
        mv.maxStep = infinity;
    for (Cv& cv : m_was.cvs)
        cv.maxStep = infinity;
}

void Comparer::seek(int interval) {
    m_reader.seek(interval);
    m_actual = nullptr;
    m_off = m_reader.controllerOff();
    m_bad = !m_off && m_reader.obstacle() != nullptr;
    if (m_off || m_bad)
        return;
    if (const Changed changed = m_reader.takeChange(); changed != Changed::Anything) {
        copyWhatChanged(m_reader.controller(), changed, m_was);
        copyWhatChanged(m_reader.controller(), changed, m_otherwise);
        m_versions.limits += changed == Changed::Bounds ? 1 : 0;
        return;
    }
    ++m_versions.settings;
    m_was = m_reader.controller();
    if (m_steps == Steps::Lifted)
        liftSteps();
    m_otherwise = m_was;
}

const Solution& Comparer::actual() {
    if (m_actual == nullptr)
        m_actual = &m_actualLane.solve(m_was, nullptr, m_versions);
    return *m_actual;
}

/// Returns whether the LP then has all that it needs.
bool Comparer::putBack(std::span<const SettingChange> inputs) {
    bool widely = false;
    for (const SettingChange& input : inputs) {
        widely |= !input.key.hasVariable() || input.key.variable.kind == Kind::Ff;
        if (input.key.field != Field::Prediction) {
            applyChange(m_otherwise, input);
            continue;
        }
        Cv& cv = m_otherwise.cvs[input.key.variable.index];
        const double level = std::get<double>(input.value);
        cv.prediction = cv.site.transform.engineering(cv.site.transform.linear(cv.prediction) + level -
                                                      m_levels.of(input.key, m_otherwise));
    }
    for (const SettingChange& input : inputs) {
        const Signal& signal = input.key;
        if (!signal.hasVariable() || signal.variable.kind == Kind::Ff)
            continue;
        const int i = signal.variable.index;
        SiteSettings& site = m_otherwise.site(signal.variable);
        uncross(site.engineeringLow, site.engineeringHigh, signal.field == Field::EngineeringLow);
        if (signal.field != Field::Low && signal.field != Field::High)
            continue;
        if (signal.variable.kind == Kind::Mv)
            uncross(m_otherwise.mvs[i].low, m_otherwise.mvs[i].high, signal.field == Field::Low);
        else
            uncross(m_otherwise.cvs[i].low, m_otherwise.cvs[i].high, signal.field == Field::Low);
    }
    const auto solvable = [&](VariableRef ref) { return isSolvable(m_otherwise, ref); };
    return widely
               ? std::ranges::all_of(m_was.mvsAndCvs(), solvable)
               : std::ranges::all_of(inputs, solvable, [](const SettingChange& input) { return input.key.variable; });
}

void Comparer::restore(std::span<const SettingChange> inputs) {
    for (const SettingChange& input : inputs) {
        const Signal& signal = input.key;
        const auto [kind, i] = signal.variable;
        if (!signal.hasVariable())
            m_otherwise.switchedOff = m_was.switchedOff;
        else if (kind == Kind::Ff)
            copyWhatChanged(m_was, Changed::Values, m_otherwise);
        else if (signal.field == Field::Prediction)
            m_otherwise.cvs[i].prediction = m_was.cvs[i].prediction;
        else if (signal.field == Field::Low || signal.field == Field::High || signal.field == Field::InService)
            kind == Kind::Mv ? copyLimits(m_was.mvs[i], m_otherwise.mvs[i])
                             : copyLimits(m_was.cvs[i], m_otherwise.cvs[i]);
        else if (kind == Kind::Mv)
            m_otherwise.mvs[i] = m_was.mvs[i];
        else
            m_otherwise.cvs[i] = m_was.cvs[i];
    }
}

bool Comparer::resting(const Candidate& candidate) const {
    if (candidate.least == 0)
        return false;
    return std::abs(m_levels.of(candidate.signal(), m_was) - candidate.before()) < candidate.least;
}

/// This is the commonest case of `cannotMatter`, and can be told from the active set alone.
bool Comparer::easesSlackLimit(const Candidate& candidate) {
    if (candidate.inputs.size() != 1 || m_steps == Steps::Kept)
        return false;
    const auto [kind, i] = candidate.signal().variable;
    const Field field = candidate.signal().field;
    if ((field != Field::Low && field != Field::High) || !hasOptimum(actual().status) ||
        actual().active.primalDegenerate)
        return false;
    const auto eases = [&](const auto& own) {
        return field == Field::Low ? candidate.before() <= own.low : candidate.before() >= own.high;
    };
    return kind == Kind::Mv ? isFree(actual().active.mvs[i]) && eases(m_was.mvs[i])
                            : actual().active.cvs[i] == CvState::Slack && !m_was.cvs[i].ramp && eases(m_was.cvs[i]);
}

/// Most edits are of limits that the targets are clear of, before and after. Those need no solve.
bool Comparer::cannotMatter(std::span<const SettingChange> inputs) {
    return std::ranges::all_of(inputs, [&](const SettingChange& input) {
        const Field field = input.key.field;
        const VariableRef ref = input.key.variable;
        const bool onlyLimits = field == Field::InService ? ref.kind == Kind::Cv && m_was.cvs[ref.index].cost == 0 &&
                                                                !m_was.site(ref).externalTarget
                                                          : field == Field::Low || field == Field::High;
        if (!onlyLimits || m_steps == Steps::Kept)
            return false;
        const double target = targetAfter(m_was, ref, actual().moves);
        const double rounding = sameTarget * (std::abs(target) + std::abs(linearOrigin(m_was, ref)));
        const auto clear = [&](Side side, double sign) {
            const double was = clampedLimit(m_was, ref, side).value;
            const double otherwise = clampedLimit(m_otherwise, ref, side).value;
            return was == otherwise || std::min(sign * (was - target), sign * (otherwise - target)) > rounding;
        };
        return clear(Side::Low, -1) && clear(Side::High, 1);
    });
}

void Comparer::findForcedGiveUps(const Solution& other) {
    const Solution& was = actual();
    if (was.status != SolveStatus::Relaxed && was.active.missed.empty())
        return;
    const std::vector<GivenUpLimit> anyway = other.active.givenUpLimits();
    for (const GivenUpLimit& givenUpLimit : was.active.givenUpLimits()) {
        const double amount = amountGivenUp(m_was, givenUpLimit, was.moves);
        if (std::ranges::count(anyway, givenUpLimit) == 0 ||
            amount > muchWorse * amountGivenUp(m_otherwise, givenUpLimit, other.moves))
            m_result.givenUp.emplace_back(Label(givenUpLimit), amount);
    }
}

Difference Comparer::differenceTo(const Solution& other, std::span<const double> throughCvs) {
    const Solution& was = actual();
    m_result.shifts.assign(m_was.mvs.size(), 0);
    bool moved = false;
    double size = 0;
    for (int i = 0; i < count(m_was.mvs); ++i) {
        const Mv& mv = m_otherwise.mvs[i];
        const double a = was.moves[i];
        const double b = other.moves[i];
        if (a == b)
            continue;
        const double target = movedBy(mv, a);
        const double shift = target - movedBy(mv, b);
        if (std::abs(shift) <= sameTarget * (m_sizes[i] + std::abs(target)))
            continue;
        moved = true;
        m_result.shifts[i] = std::isnan(shift) ? a - b : shift; // an MV out of service may have no value
        const double term = (mv.minMove ? std::abs(mv.cost) * (std::abs(a) - std::abs(b)) : mv.cost * (a - b)) +
                            (throughCvs.empty() ? 0 : throughCvs[i] * (a - b));
        m_result.rise += term;
        size += std::abs(term);
    }
    if (was.status == SolveStatus::Relaxed || other.status == SolveStatus::Relaxed) {
        const double paid = penaltiesAfter(m_was, was.moves);
        const double paidOtherwise = penaltiesAfter(m_otherwise, other.moves);
        m_result.rise += paid - paidOtherwise;
        size += paid + paidOtherwise;
    }
    if (std::abs(m_result.rise) <= sameTarget * size)
        m_result.rise = 0;
    if (m_valuation == Valuation::Prices)
        m_result.rise =
            moved ? objectiveDifference(spendingAfter(m_otherwise, other.moves), spendingAfter(m_was, was.moves)) : 0;
    m_result.was = &was.active;
    m_result.otherwise = &other.active;
    findForcedGiveUps(other);
    if (!m_result.givenUp.empty())
        return Difference::GivesUp;
    if (!moved)
        return Difference::None;
    return was.active.mvs == other.active.mvs && was.active.cvs == other.active.cvs ? Difference::Moves
                                                                                    : Difference::Repairs;
}

const Comparer::Result& Comparer::compare(const Candidate& candidate, int lane) {
    m_result.rise = 0;
    m_result.givenUp.clear();
    m_result.difference = m_bad ? Difference::BadValue : Difference::None;
    if (m_off || m_bad || resting(candidate) || easesSlackLimit(candidate))
        return m_result;
    while (lane >= count(m_lanes))
        m_lanes.emplace_back().solver.shareFactorisations(m_actualLane.solver);
    if (!putBack(candidate.inputs)) {
        m_result.difference = Difference::BadValue;
    } else if (!hasOptimum(actual().status)) {
        m_result.difference = Difference::NoOptimum;
    } else if (!cannotMatter(candidate.inputs)) {
        const Solution& other = m_lanes[lane].solve(m_otherwise, &candidate, m_versions);
        m_result.difference =
            hasOptimum(other.status) ? differenceTo(other, m_lanes[lane].throughCvs) : Difference::NoOptimum;
    }
    restore(candidate.inputs);
    return m_result;
}

const Comparer::Result& Comparer::compareOnce(const Candidate& candidate) {
    if (!m_lanes.empty())
        m_lanes.front().candidate = nullptr;
    return compare(candidate, 0);
}

std::pair<std::vector<Label>, std::vector<Label>> Comparer::labels(const Candidate& candidate) {
    if (m_off || m_bad)
        return {};
    const auto labelsOf = [&](const Controller& controller) {
        const Solution& solution = m_actualLane.solver.solve(controller);
        Pairing pairing;
        if (hasOptimum(solution.status))
            pair(controller, solution.active, *solution.inverse, solution.moves, pairing);
        return pairing.labels;
    };
    const std::vector<Label> otherwise = putBack(candidate.inputs) ? labelsOf(m_otherwise) : std::vector<Label>();
    restore(candidate.inputs);
    const std::vector<Label> was = labelsOf(m_was);
    m_actual = nullptr;
    m_actualLane.versions = {};
    if (was.empty() || otherwise.empty())
        return {};
    return {was, otherwise};
}

} // namespace shadowpair::analysis
