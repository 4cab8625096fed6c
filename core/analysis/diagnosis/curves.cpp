#include "core/analysis/diagnosis/curves.h"

namespace shadowpair::analysis {
namespace {

using Meaning = EvidenceCurve::Meaning;
using Curves = std::vector<EvidenceCurve>;

EvidenceCurve overTime(const RecordSample& sample, const Matrix& figures, VariableRef variable, Meaning meaning) {
    EvidenceCurve curve{meaning, {sample.intervals.begin(), sample.intervals.end()}};
    for (int row = 0, column = sample.columnOf(variable); row < sample.size(); ++row)
        curve.y.push_back(std::isfinite(figures(row, column)) ? figures(row, column) : unknown);
    return curve;
}

/// A line at each of the levels, over a period.
EvidenceCurve proposedLevels(Period period, std::initializer_list<double> levels) {
    EvidenceCurve curve{Meaning::Proposed};
    for (const double level : levels)
        if (std::isfinite(level)) {
            curve.x.insert(curve.x.end(), {1.0 * period.first, period.end - 1.0, period.end - 1.0});
            curve.y.insert(curve.y.end(), {level, level, unknown});
        }
    return curve;
}

/// The residual against the move of the first MV whose gain is wrong.
Curves gainCurves(const InferredSetting& suspect, const RecordSample& sample, const Controller& model) {
    const auto [mv, gain] = suspect.figures.gains.front();
    EvidenceCurve inside{Meaning::Recorded};
    EvidenceCurve outside{Meaning::OtherTimes};
    std::vector<double> ends{0, 0};
    for (int row = 0, column = sample.columnOf(suspect.variable); row < sample.size(); ++row)
        if (const double move = sample.moves(row, mv); std::isfinite(move + sample.residual(row, column))) {
            EvidenceCurve& curve = suspect.period.contains(sample.intervals[row]) ? inside : outside;
            curve.x.push_back(move);
            curve.y.push_back(sample.residual(row, column));
            ends = {std::min(ends[0], move), std::max(ends[1], move)};
        }
    const double slope = gain - model.gains(suspect.variable.index, mv);
    Curves curves{
        inside, {Meaning::OnFile, ends, {0, 0}}, {Meaning::Proposed, ends, {slope * ends[0], slope * ends[1]}}};
    if (!outside.x.empty())
        curves.insert(curves.begin(), outside);
    return curves;
}

/// How far the CV moves for each unit that the model has it move, against its level.
Curves transformCurves(const InferredSetting& suspect, const RecordSample& sample) {
    constexpr double clearOfNoise = 5;
    constexpr int steps = 100;
    EvidenceCurve recorded{Meaning::Recorded};
    for (int row = 0, column = sample.columnOf(suspect.variable); row < sample.size(); ++row)
        if (const double move = sample.moves(row, column); std::abs(move) > clearOfNoise * sample.noise(row, column)) {
            recorded.x.push_back((sample.targets(row, column) + sample.origins(row, column)) / 2);
            recorded.y.push_back(move / sample.carried(row, column));
        }
    EvidenceCurve proposed{Meaning::Proposed};
    for (int step = 0; !recorded.x.empty() && step <= steps; ++step) {
        proposed.x.push_back(std::lerp(std::ranges::min(recorded.x), std::ranges::max(recorded.x), 1.0 * step / steps));
        proposed.y.push_back(suspect.figures.amount / suspect.figures.transform.slope(proposed.x.back()));
    }
    return {recorded, {Meaning::OnFile, proposed.x, std::vector(proposed.x.size(), 1.0)}, proposed};
}

Curves groupCurves(const InferredSetting& suspect, const RecordSample& sample) {
    constexpr std::size_t mostShown = 6;
    Curves curves;
    for (const VariableRef member : suspect.figures.group) {
        if (member.kind != Kind::Mv || curves.size() == mostShown)
            break;
        EvidenceCurve& curve = curves.emplace_back(overTime(sample, sample.targets, member, Meaning::MemberTarget));
        curve.mv = member.index;
        double least = infinity;
        double most = -infinity;
        for (const double target : curve.y) {
            least = std::fmin(least, target);
            most = std::fmax(most, target);
        }
        for (double& target : curve.y)
            target = most > least ? 100 * (target - least) / (most - least) : 50;
    }
    return curves;
}

Curves costCurves(const InferredSetting& suspect, const Controller& model) {
    const double onFile = sampleOfSetting(model, {Field::Cost, suspect.variable});
    const double cost = suspect.figures.amount;
    const double reach = std::abs(cost - onFile);
    EvidenceCurve share{Meaning::OptimalShare};
    for (const auto& [from, optimal] : suspect.figures.optimalShares)
        for (const double percent : {share.y.empty() ? 0 : share.y.back(), optimal}) {
            share.x.push_back(std::clamp(from, std::min(cost, onFile) - reach, std::max(cost, onFile) + reach));
            share.y.push_back(percent);
        }
    return {share, {Meaning::OnFile, {onFile, onFile}, {0, 100}}, {Meaning::Proposed, {cost, cost}, {0, 100}}};
}

} // namespace

Curves evidenceFor(const InferredSetting& suspect, const RecordSample& sample, const Controller& model) {
    const SuspectFigures& figures = suspect.figures;
    const VariableRef ref = suspect.variable;
    switch (suspect.kind) {
    case SuspectKind::Gain: return gainCurves(suspect, sample, model);
    case SuspectKind::Transform: return transformCurves(suspect, sample);
    case SuspectKind::Cost: return costCurves(suspect, model);
    case SuspectKind::Step:
        return {overTime(sample, ref.kind == Kind::Mv ? sample.moves : sample.carried, ref, Meaning::Move),
                proposedLevels(suspect.period, {figures.amount, -figures.amount})};
    default: break;
    }
    if (!figures.group.empty())
        return groupCurves(suspect, sample);
    Curves curves{overTime(sample, sample.lows, ref, Meaning::LowLimit),
                  overTime(sample, sample.highs, ref, Meaning::HighLimit),
                  overTime(sample, sample.targets, ref, Meaning::Target),
                  proposedLevels(suspect.period, {figures.low, figures.high, figures.amount})};
    std::erase_if(curves, [](const EvidenceCurve& curve) {
        return std::ranges::all_of(curve.y, [](double figure) { return std::isnan(figure); });
    });
    return curves;
}

} // namespace shadowpair::analysis
