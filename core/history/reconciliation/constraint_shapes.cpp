#include "core/history/reconciliation/constraint_shapes.h"

#include "core/controller/limits.h"

namespace shadowpair::history {
namespace {

constexpr int fewestRows = 5;
constexpr int mostLevels = 3;
/// Most MVs move little, so a step must be this many precisions long to be told from that.
constexpr double clearOfRest = 2;
/// A target that drifts by less than its precision in this many intervals is flat.
constexpr int flatFor = 40;

/// The middle of the most numbers that lie within `near` of it, which are then taken out.
std::optional<double> takeCommonest(std::vector<double>& sorted, double near) {
    Period best;
    for (int first = 0, end = 0; first < count(sorted); ++first) {
        while (end < count(sorted) && sorted[end] - sorted[first] <= near)
            ++end;
        best = end - first > best.length() ? Period{first, end} : best;
    }
    if (best.length() < fewestRows)
        return std::nullopt;
    const double middle = sorted[best.first + best.length() / 2];
    std::erase_if(sorted, [&](double number) { return std::abs(number - middle) <= 2 * near; });
    return middle;
}

/// The commonest length among the moves that are clear of rest. Only a give-up takes a move past a largest step, so few
/// may be longer.
std::optional<double> longStepAmong(std::span<const double> sortedMoves, double near) {
    const std::span moves(std::ranges::upper_bound(sortedMoves, clearOfRest * near), sortedMoves.end());
    std::vector<double> others(moves.begin(), moves.end());
    const auto step = takeCommonest(others, near);
    if (step && 20 * (moves.end() - std::ranges::upper_bound(moves, *step + 2 * near)) >
                    std::ssize(moves) + 10 * (std::ssize(moves) - std::ssize(others)))
        return std::nullopt;
    return step;
}

/// The length at which moves pile up, and that hardly any exceeds. Noise thins out towards its largest, so this tells a
/// step that is no longer than the precisions. Rounding piles moves up too, but at no more than `nearTarget`.
std::optional<double> shortStepAmong(std::span<const double> sortedMoves, double nearTarget) {
    constexpr double leastShareAtIt = 0.4;
    constexpr double spread = 0.1; // of its length
    if (count(sortedMoves) < 4 * fewestRows)
        return std::nullopt;
    const double step = sortedMoves[sortedMoves.size() * 4 / 5];
    const std::span atIt(std::ranges::lower_bound(sortedMoves, (1 - spread) * step),
                         std::ranges::upper_bound(sortedMoves, (1 + spread) * step));
    const auto longer = sortedMoves.end() - std::ranges::upper_bound(sortedMoves, (1 + 3 * spread) * step);
    if (step <= (1 + 2 * spread) * nearTarget || count(atIt) < leastShareAtIt * count(sortedMoves) ||
        20 * longer > count(sortedMoves))
        return std::nullopt;
    return atIt[atIt.size() / 2];
}

double linearMove(const Transform& transform, VariableReading& reading, int interval) {
    return transform.linear(reading.target.at(interval)) - transform.linear(reading.origin.at(interval));
}

/// One of a variable's limits, interval by interval.
class LimitReading {
public:
    LimitReading(const Scenario& scenario, VariableRef ref, Field field)
        : m_tag(scenario.history->find({field, ref}), *scenario.history, *scenario.reconciliation),
          m_onFile(sampleOfSetting(scenario.model, {field, ref})) {}

    double at(int interval) { return m_tag.channel() != nullptr ? m_tag.at(interval) : m_onFile; }

private:
    TagReading m_tag;
    double m_onFile;
};

} // namespace

ConstraintShapes::ConstraintShapes(const Scenario& scenario, const RecordSample& sample)
    : m_scenario(scenario), m_sample(sample), m_readings(readingsOf(scenario)) {}

bool ConstraintShapes::matches(const InferredConstraint& constraint, VariableReading& reading, int interval, double low,
                               double high) const {
    const double target = reading.target.at(interval);
    const double near = reading.nearLimit;
    if (constraint.shape == ConstraintShape::Released)
        return target < low - near || target > high + near;
    if (!(std::abs(target - low) > near && std::abs(target - high) > near))
        return false;
    const Transform& transform = m_scenario.model.site(constraint.variable).transform;
    const auto isFlat = [&] {
        const auto keeps = [&](int other) {
            return other >= 0 && other < m_scenario.history->size() &&
                   std::abs(reading.target.at(other) - target) <= near / flatFor;
        };
        return keeps(interval - 1) || keeps(interval + 1);
    };
    const double nearMove = reading.nearOrigin * std::abs(transform.slope(target));
    switch (constraint.shape) {
    case ConstraintShape::Level: return std::abs(target - constraint.amount) <= near;
    case ConstraintShape::Step:
        return std::abs(std::abs(linearMove(transform, reading, interval)) - constraint.amount) <=
               std::min(nearMove, constraint.amount / clearOfRest);
    case ConstraintShape::Flat: return isFlat();
    default: {
        const double move = linearMove(transform, reading, interval);
        const bool exact =
            reading.target.precision().total() < 1e-5 * std::abs(target) && std::abs(move) <= nearMove / 2;
        return exact || (!(std::abs(move) > nearMove) && isFlat());
    }
    }
}

std::vector<Candidate> ConstraintShapes::fixings(int column, std::span<const int> rows) {
    const VariableRef ref = m_sample.variables[column];
    const double near = m_sample.nearLimit[column];
    std::vector<double> levels;
    std::vector<double> moves;
    for (const int row : rows) {
        const double target = m_sample.targets(row, column);
        if (!(std::abs(target - m_sample.lows(row, column)) > near &&
              std::abs(target - m_sample.highs(row, column)) > near))
            continue;
        levels.push_back(target);
        if (const double move = m_sample.moves(row, column); std::isfinite(move))
            moves.push_back(std::abs(move));
    }
    std::ranges::sort(levels);
    std::ranges::sort(moves);
    const double slope =
        levels.empty() ? 1 : std::abs(m_scenario.model.site(ref).transform.slope(levels[levels.size() / 2]));
    std::vector<InferredConstraint> constraints{{ref, ConstraintShape::Flat}};
    if (ref.kind == Kind::Mv)
        constraints.push_back({ref, ConstraintShape::Still});
    for (int i = 0; i < mostLevels; ++i)
        if (const auto level = takeCommonest(levels, near))
            constraints.push_back({ref, ConstraintShape::Level, *level});
    if (const auto step = longStepAmong(moves, m_sample.nearOrigin[column] * slope))
        constraints.push_back({ref, ConstraintShape::Step, *step});
    else if (const auto shortStep = shortStepAmong(moves, near * slope))
        constraints.push_back({ref, ConstraintShape::Step, *shortStep});

    std::vector<Candidate> candidates;
    for (const InferredConstraint& constraint : constraints) {
        Candidate candidate{constraint};
        for (int row = 0; row < m_sample.size(); ++row)
            if (!std::isnan(m_sample.targets(row, column)) &&
                matches(constraint, m_readings[column], m_sample.intervals[row], m_sample.lows(row, column),
                        m_sample.highs(row, column)))
                candidate.rows.push_back(row);
        if (count(candidate.rows) >= fewestRows)
            candidates.push_back(std::move(candidate));
    }
    return candidates;
}

std::vector<Candidate> ConstraintShapes::releases(int column) const {
    std::vector<Candidate> candidates;
    const double near = m_sample.nearLimit[column];
    for (int row = 0; row < m_sample.size(); ++row)
        if (const double target = m_sample.targets(row, column);
            target < m_sample.lows(row, column) - near || target > m_sample.highs(row, column) + near) {
            if (candidates.empty() || candidates.back().rows.back() != row - 1)
                candidates.push_back({{m_sample.variables[column], ConstraintShape::Released}});
            candidates.back().rows.push_back(row);
        }
    return candidates;
}

std::vector<Period> ConstraintShapes::periodsOf(const Candidate& candidate) const {
    const InferredConstraint& constraint = candidate.constraint;
    VariableReading reading = m_readings[m_sample.columnOf(constraint.variable)];
    LimitReading lows(m_scenario, constraint.variable, Field::Low);
    LimitReading highs(m_scenario, constraint.variable, Field::High);
    const SiteSettings& site = m_scenario.model.site(constraint.variable);
    const auto clamped = [&](double limit) {
        return std::min(std::max(limit, site.engineeringLow), site.engineeringHigh);
    };
    std::vector<Period> periods;
    for (int interval = 0; interval < m_scenario.history->size(); ++interval)
        if (matches(constraint, reading, interval, clamped(lows.at(interval)), clamped(highs.at(interval))))
            appendPeriod(periods, {interval, interval + 1});
    if (constraint.shape == ConstraintShape::Released)
        std::erase_if(periods, [&](Period period) {
            return std::ranges::none_of(candidate.rows,
                                        [&](int row) { return period.contains(m_sample.intervals[row]); });
        });
    return periods;
}

} // namespace shadowpair::history
