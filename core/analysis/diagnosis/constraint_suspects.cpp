#include "core/analysis/diagnosis/suspects.h"

#include "core/controller/limits.h"
#include "core/history/schedule.h"

#include <array>
#include <utility>

namespace shadowpair::analysis {
namespace {

using Meaning = EvidenceCurve::Meaning;

int lengthOf(const InferredConstraint& constraint) {
    int length = 0;
    for (const Period period : constraint.periods)
        length += period.length();
    return length;
}

struct Theory {
    Suspect suspect;
    double handicap = 0; ///< the share of the record by which it must beat a plainer theory
};

/// The settings that might account for the constraints inferred on one variable.
class Theories {
public:
    /// The longest-lasting constraint is first.
    Theories(const Scenario& scenario, const Trials& trials, std::vector<InferredConstraint> constraints)
        : m_scenario(scenario),
          m_history(*scenario.history),
          m_trials(trials),
          m_sample(trials.sample()),
          m_constraints(std::move(constraints)),
          m_ref(m_constraints.front().variable),
          m_column(m_sample.columnOf(m_ref)) {
        for (const InferredConstraint& constraint : m_constraints)
            m_periods.insert(m_periods.end(), constraint.periods.begin(), constraint.periods.end());
        std::ranges::sort(m_periods, {}, &Period::first);
        for (const Period period : std::exchange(m_periods, {}))
            appendPeriod(m_periods, period);
        m_span = {m_periods.front().first, m_periods.back().end};
    }

    Suspect best() {
        const InferredConstraint& main = m_constraints.front();
        if (main.shape == ConstraintShape::Released)
            addSwitchedOff();
        else if (main.shape == ConstraintShape::Step)
            addStep(main.amount);
        else
            addLevels();
        if (m_ref.kind == Kind::Mv && main.shape != ConstraintShape::Step && shareAtRest() > 0.8)
            addBlocked();
        const auto merit = [](const Theory& theory) {
            return theory.suspect.after.agreed - theory.handicap * theory.suspect.after.compared;
        };
        std::ranges::stable_sort(m_theories, std::greater(), merit);
        Suspect suspect = m_theories.front().suspect;
        for (const Theory& other : m_theories)
            if (const bool rivals =
                    other.suspect.kind == SuspectKind::Limit || other.suspect.kind == SuspectKind::ExternalTarget;
                rivals && other.suspect.kind != suspect.kind && other.suspect.after.agreed >= suspect.after.agreed) {
                suspect.figures.rival = other.suspect.kind;
                break;
            }
        return suspect;
    }

private:
    std::vector<int> rowsIn(Period period) const {
        const auto first = std::ranges::lower_bound(m_sample.intervals, period.first);
        std::vector<int> rows(std::ranges::lower_bound(m_sample.intervals, period.end) - first);
        for (int i = 0; i < count(rows); ++i)
            rows[i] = static_cast<int>(first - m_sample.intervals.begin()) + i;
        return rows;
    }

    /// The share of the constrained intervals in which the MV has no move.
    double shareAtRest() const {
        VariableReading reading = readingsOf(m_scenario)[m_column];
        int looked = 0;
        int resting = 0;
        for (const Period period : m_periods)
            for (const int interval : spreadOver(period, 1 + period.length() / 10)) {
                ++looked;
                resting +=
                    std::abs(reading.target.at(interval) - reading.origin.at(interval)) > reading.nearOrigin ? 0 : 1;
            }
        return static_cast<double>(resting) / looked;
    }

    /// A value comes up to a limit or a target with a lag. When a loop winds up, the target drops back to the value.
    bool startsSuddenly() const {
        VariableReading reading = readingsOf(m_scenario)[m_column];
        const auto moveAt = [&](int interval) {
            return std::abs(reading.target.at(interval) - reading.origin.at(interval));
        };
        int sudden = 0;
        for (const Period period : m_periods)
            sudden += period.first > 0 && moveAt(period.first) <= reading.nearOrigin &&
                              moveAt(period.first - 1) > 3 * reading.nearOrigin
                          ? 1
                          : 0;
        return 2 * sudden > count(m_periods);
    }

    std::vector<EvidenceCurve> trend(std::span<const double> levels) const {
        EvidenceCurve proposed{levels.empty() ? Meaning::Inferred : Meaning::Proposed};
        const auto draw = [&](double x, double y) {
            proposed.x.push_back(x);
            proposed.y.push_back(y);
        };
        for (const double level : levels) {
            draw(0, level);
            draw(m_history.size() - 1, level);
            draw(m_history.size() - 1, unknown);
        }
        for (const Period period : levels.empty() ? m_periods : std::vector<Period>()) {
            for (const int row : rowsIn(period))
                draw(m_sample.intervals[row], m_sample.targets(row, m_column));
            draw(period.end - 1, unknown);
        }
        return {curveOverTime(m_sample, m_sample.targets, m_ref, Meaning::Target),
                curveOverTime(m_sample, m_sample.lows, m_ref, Meaning::LowLimit),
                curveOverTime(m_sample, m_sample.highs, m_ref, Meaning::HighLimit), proposed};
    }

    void add(SuspectKind kind, SuspectFigures figures, std::vector<SettingChange> settings,
             std::vector<EvidenceCurve> evidence, double handicap) {
        if (m_periods.size() > 1)
            for (const Period period : m_periods)
                figures.intervalsInAll = figures.intervalsInAll.value_or(0) + period.length();
        Suspect suspect{kind, m_ref, m_span, std::move(figures), std::move(settings)};
        try {
            suspect.after = m_trials.fit(amended(m_scenario, suspect.settings));
        } catch (const InputError&) { // it would cross a limit on file
            handicap = 1;
        }
        suspect.evidence = std::move(evidence);
        m_theories.push_back({std::move(suspect), handicap});
    }

    void addSwitchedOff() {
        std::vector<SettingChange> settings;
        for (const Period period : m_periods)
            settings.push_back(SettingChange{{Field::InService, m_ref}, false, spanOf(period, m_history)});
        add(SuspectKind::SwitchedOff, {}, settings, trend({}), 0);
    }

    void addStep(double amount) {
        const Transform& transform = m_scenario.model.site(m_ref).transform;
        const double near = m_sample.nearOrigin[m_column] * std::abs(transform.slope(levelIn(m_span)));
        const double step = plainestNear(amount, std::min(near, amount / 2) / 4);
        const double last = m_history.size() - 1;
        add(SuspectKind::Step, {.amount = step}, {{{Field::MaxStep, m_ref}, step}},
            {curveOverTime(m_sample, m_sample.moves, m_ref, Meaning::Move),
             {Meaning::Proposed, {0, last, last, 0, last}, {step, step, unknown, -step, -step}}},
            0);
    }

    double levelIn(Period period) const {
        VariableReading reading = readingsOf(m_scenario)[m_column];
        return reading.target.at((period.first + period.end) / 2);
    }

    /// A limit that the history records is the operator's, so one that it doesn't show is an engineer's.
    SettingChange limitAt(Side side, double level) const {
        const bool low = side == Side::Low;
        const bool recorded = m_history.find({low ? Field::Low : Field::High, m_ref}) != nullptr;
        const double onFile = sampleOfSetting(m_scenario.model, {low ? Field::Low : Field::High, m_ref});
        const bool inside = std::isfinite(onFile) && (low ? level > onFile : level < onFile);
        const Field field = recorded || inside ? (low ? Field::EngineeringLow : Field::EngineeringHigh)
                                               : (low ? Field::Low : Field::High);
        return {{field, m_ref}, level};
    }

    /// Where nothing else tells a limit from a target: a limit is typed as roundly as the operator's, and lies in that
    /// half of the range.
    bool looksLikeLimit(Side side, double level) const {
        const int row = rowsIn(m_span).empty() ? 0 : rowsIn(m_span).front();
        const double low = m_sample.lows(row, m_column);
        const double high = m_sample.highs(row, m_column);
        if (!std::isfinite(spanBetween(low, high, level)) || low == high)
            return true;
        const auto fits = [](double figure, double grain, double near) {
            return std::abs(std::remainder(figure, grain)) <= near;
        };
        double grain = std::pow(10.0, std::floor(std::log10((high - low) / 4)));
        for (int finer = 0; finer < 6 && !(fits(low, grain, grain / 100) && fits(high, grain, grain / 100)); ++finer)
            grain /= 10;
        const bool round = fits(level, grain, m_sample.nearLimit[m_column]);
        return round && (side == Side::Low ? level - low : high - level) < 0.45 * (high - low);
    }

    void addLimits(std::span<const double> levels) {
        constexpr double slightly = 0.004;
        for (const Side side : {Side::High, Side::Low})
            add(SuspectKind::Limit,
                side == Side::High ? SuspectFigures{.high = levels[0]} : SuspectFigures{.low = levels[0]},
                {limitAt(side, levels[0])}, trend(levels.first(1)), looksLikeLimit(side, levels[0]) ? 0 : 2 * slightly);
        if (levels.size() < 2)
            return;
        const auto [low, high] = std::minmax(levels[0], levels[1]);
        add(SuspectKind::Limit, {.low = low, .high = high}, {limitAt(Side::Low, low), limitAt(Side::High, high)},
            trend(levels.first(2)), 0);
    }

    /// The record shows a target's rank only where it is given up, so a few are tried.
    void addTargets(const std::vector<SettingChange>& values, std::span<const double> levels, double handicap) {
        std::vector<std::vector<SettingChange>> ranks{{}, {{{Field::TargetRank, m_ref}, 1.0}}};
        if (m_ref.kind == Kind::Cv) {
            const Cv& cv = m_scenario.model.cvs[m_ref.index];
            ranks.push_back({{{Field::TargetRank, m_ref},
                              static_cast<double>(std::min({cv.rankLow, cv.rankHigh, defaultTargetRank}))}});
            if (cv.eceHigh)
                ranks.back().push_back({{Field::TargetEce, m_ref}, *cv.eceHigh});
        }
        for (std::vector<SettingChange>& settings : ranks) {
            settings.insert(settings.begin(), values.begin(), values.end());
            add(SuspectKind::ExternalTarget, {.amount = levels.empty() ? unknown : levels[0]}, settings, trend(levels),
                handicap);
        }
    }

    void addLevels() {
        constexpr double slightly = 0.004;
        constexpr double clearly = 0.04;
        std::vector<double> levels;
        for (const InferredConstraint& constraint : m_constraints)
            if (constraint.shape == ConstraintShape::Level)
                levels.push_back(plainestNear(constraint.amount, m_sample.nearLimit[m_column] / 2));
        if (levels.empty())
            levels.push_back(plainestNear(levelIn(std::ranges::max(m_periods, {}, &Period::length)),
                                          m_sample.nearLimit[m_column] / 2));
        addLimits(levels);
        addTargets({{{Field::ExternalTarget, m_ref}, levels[0]}}, std::span(levels).first(1), slightly);
        if (m_periods.size() == 1 && m_span == m_history.whole() &&
            m_constraints.front().shape == ConstraintShape::Level && m_constraints.size() == 1)
            return;
        addTargets(scheduledTargets(), {}, clearly);
    }

    /// An external target for each flat stretch.
    std::vector<SettingChange> scheduledTargets() const {
        constexpr std::size_t mostLevels = 2000;
        VariableReading reading = readingsOf(m_scenario)[m_column];
        std::vector<SettingChange> levels;
        for (const Period period : m_periods)
            for (int first = period.first, end = first; first < period.end && levels.size() < mostLevels; first = end) {
                const double level = reading.target.at(first);
                end = first + 1;
                while (end < period.end && std::abs(reading.target.at(end) - level) <= reading.nearLimit)
                    ++end;
                levels.push_back(SettingChange{{Field::ExternalTarget, m_ref},
                                               plainestNear(level, reading.nearLimit / 4),
                                               spanOf({first, end}, m_history)});
            }
        return levels;
    }

    void addBlocked() {
        constexpr std::array ways{Blocked::Up, Blocked::Down, Blocked::Both};
        std::vector<std::vector<IntervalFit>> fits;
        for (const Blocked way : ways)
            fits.push_back(m_trials.fits(amended(
                m_scenario, std::vector<SettingChange>{{{Field::Blocked, m_ref}, std::string(blockedName(way))}})));
        std::vector<SettingChange> settings;
        for (const Period period : m_periods) {
            const std::vector<int> rows = rowsIn(period);
            const auto agreed = [&](int way) {
                return std::ranges::count_if(rows, [&](int row) { return fits[way][row].agrees(); });
            };
            const int way = rows.empty() ? 2 : std::ranges::max({0, 1, 2}, {}, agreed);
            settings.push_back(
                SettingChange{{Field::Blocked, m_ref}, std::string(blockedName(ways[way])), spanOf(period, m_history)});
        }
        add(SuspectKind::Blocked, {}, settings, trend({}), startsSuddenly() ? -0.002 : 0.02);
    }

    const Scenario& m_scenario;
    const History& m_history;
    const Trials& m_trials;
    const RecordSample& m_sample;
    std::vector<InferredConstraint> m_constraints;
    VariableRef m_ref;
    int m_column;
    std::vector<Period> m_periods; ///< of all its constraints
    Period m_span;
    std::vector<Theory> m_theories;
};

} // namespace

std::vector<Suspect> suspectsOfConstraints(const Scenario& scenario, const Trials& trials) {
    const auto keyOf = [](const InferredConstraint& constraint) {
        return std::pair(constraint.group, constraint.group < 0 ? constraint.variable : VariableRef());
    };
    std::map<std::pair<int, VariableRef>, std::vector<InferredConstraint>> byCulprit;
    for (const InferredConstraint& constraint : scenario.reconciliation->constraints)
        if (!constraint.periods.empty())
            byCulprit[keyOf(constraint)].push_back(constraint);
    std::vector<Suspect> suspects;
    for (auto& [key, constraints] : byCulprit) {
        if (key.first < 0)
            std::ranges::stable_sort(constraints, std::greater(), lengthOf);
        Suspect& suspect = suspects.emplace_back(key.first < 0 ? Theories(scenario, trials, constraints).best()
                                                               : groupSuspect(scenario, trials, constraints));
        suspect.before = trials.fit(supposing(scenario, [&, own = key](Reconciliation& found) {
            std::erase_if(found.constraints,
                          [&](const InferredConstraint& constraint) { return keyOf(constraint) == own; });
        }));
        trials.progress().advanceTo(static_cast<double>(suspects.size()) / static_cast<double>(byCulprit.size() + 1));
    }
    return suspects;
}

} // namespace shadowpair::analysis
