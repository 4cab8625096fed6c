#include "core/analysis/diagnosis/suspects.h"

#include "core/history/schedule.h"

namespace shadowpair::analysis {
namespace {

using Meaning = EvidenceCurve::Meaning;

Suspect gainSuspect(const RowFault& fault, const Scenario& scenario, const RecordSample& sample) {
    Suspect suspect{SuspectKind::Gain, {Kind::Cv, fault.cv}, fault.period, {.amount = fault.factor, .mv = *fault.mv}};
    suspect.settings = {
        {{Field::GainMultiplier, suspect.variable, *fault.mv}, fault.factor, spanOf(fault.period, *scenario.history)}};

    EvidenceCurve inside{Meaning::Recorded};
    EvidenceCurve outside{Meaning::OtherTimes};
    std::vector<double> ends{0, 0};
    for (int row = 0; row < sample.size(); ++row)
        if (const double move = sample.moves(row, *fault.mv),
            residual = sample.residual(row, sample.columnOf(suspect.variable));
            std::isfinite(move + residual)) {
            EvidenceCurve& curve = fault.period.contains(sample.intervals[row]) ? inside : outside;
            curve.x.push_back(move);
            curve.y.push_back(residual);
            if (&curve == &inside)
                ends = {std::min(ends[0], move), std::max(ends[1], move)};
        }
    const double slope = scenario.model.gains(fault.cv, *fault.mv) * (fault.factor - 1);
    suspect.evidence = {
        inside, {Meaning::OnFile, ends, {0, 0}}, {Meaning::Proposed, ends, {slope * ends[0], slope * ends[1]}}};
    // Only where both are seen side by side do the other times tell anything.
    for (int i = 0; i < count(outside.x); ++i)
        if (outside.x[i] < ends[0] || outside.x[i] > ends[1])
            outside.x[i] = outside.y[i] = unknown;
    if (!outside.x.empty())
        suspect.evidence.push_back(std::move(outside));
    return suspect;
}

/// The controller's units for each engineering unit, by level: the MVs' effect over the CV's own move.
std::vector<EvidenceCurve> slopeEvidence(const RowFault& fault, const RecordSample& sample) {
    const int column = sample.columnOf({Kind::Cv, fault.cv});
    EvidenceCurve recorded{Meaning::Recorded};
    for (int row = 0; row < sample.size(); ++row)
        if (const double move = sample.moves(row, column);
            std::abs(move) > 10 * sample.nearOrigin[column] && std::isfinite(sample.carried(row, column))) {
            recorded.x.push_back(sample.targets(row, column) - move / 2);
            recorded.y.push_back(move / sample.carried(row, column));
        }
    EvidenceCurve proposed{Meaning::Proposed};
    constexpr int steps = 100;
    for (int step = 0; !recorded.x.empty() && step <= steps; ++step) {
        proposed.x.push_back(
            std::lerp(std::ranges::min(recorded.x), std::ranges::max(recorded.x), static_cast<double>(step) / steps));
        proposed.y.push_back(fault.factor / fault.transform.slope(proposed.x.back()));
    }
    return {recorded, {Meaning::OnFile, proposed.x, std::vector(proposed.x.size(), 1.0)}, proposed};
}

Suspect transformSuspect(const RowFault& fault, const Scenario& scenario, const RecordSample& sample) {
    const Controller& model = scenario.model;
    const Cv& cv = model.cvs[fault.cv];
    Suspect suspect{SuspectKind::Transform,
                    {Kind::Cv, fault.cv},
                    fault.period,
                    {.amount = fault.factor, .transform = fault.transform}};
    const auto set = [&](Field field, const std::string& value) {
        suspect.settings.push_back({{field, suspect.variable}, parseField(field, value)});
    };
    set(Field::Transform, fault.transform.text());
    if (fault.transform.isLogarithm()) {
        for (int mv = 0; mv < count(model.mvs); ++mv)
            if (model.gains(fault.cv, mv) != 0)
                suspect.settings.push_back({{Field::GainMultiplier, suspect.variable, mv}, fault.factor});
        for (const auto& [field, amount] : {std::pair{Field::EceLow, cv.eceLow.value_or(1)},
                                            {Field::EceHigh, cv.eceHigh.value_or(1)},
                                            {Field::MaxStep, cv.maxStep}})
            if (std::isfinite(amount))
                set(field, formatNumber(amount * fault.factor, 7));
        if (cv.cost != 0)
            set(Field::Cost, formatNumber(cv.cost / fault.factor, 7));
    }
    suspect.evidence = slopeEvidence(fault, sample);
    return suspect;
}

} // namespace

Suspect suspectOfRow(const RowFault& fault, const Scenario& scenario, const RecordSample& sample) {
    return fault.mv ? gainSuspect(fault, scenario, sample) : transformSuspect(fault, scenario, sample);
}

} // namespace shadowpair::analysis
