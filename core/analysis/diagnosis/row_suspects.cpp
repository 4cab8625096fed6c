#include "core/analysis/diagnosis/row_suspects.h"

#include "core/history/schedule.h"

#include <fmt/format.h>

namespace shadowpair::analysis {
namespace {

using Style = Evidence::Style;

std::string withOwnUnit(std::string title, const Variable& variable) {
    return variable.unit.empty() ? title : fmt::format("{}, {}", title, variable.unit);
}

Suspect gainSuspect(const RowFault& fault, const Scenario& scenario, const RecordSample& sample) {
    const Controller& model = scenario.model;
    const Mv& mv = model.mvs[*fault.mv];
    const Cv& cv = model.cvs[fault.cv];
    const double gain = model.gains(fault.cv, *fault.mv);
    Suspect suspect{SuspectKind::Gain, {Kind::Cv, fault.cv}, fault.period};
    suspect.title = fmt::format("{}: the gain from {}, times {}", cv.name, mv.name, formatNumber(fault.factor, 3));
    suspect.text =
        fmt::format("The controller takes {} to move {} by {} for each unit{}, where the model on file has {}. "
                    "The target of {} is off by just that much whenever {} moves, which spoils what-ifs even where the "
                    "labels agree.",
                    mv.name, cv.name, formatNumber(gain * fault.factor), whenWords(fault.period, *scenario.history),
                    formatNumber(gain), cv.name, mv.name);
    suspect.settings = {
        {{Field::GainMultiplier, suspect.variable, *fault.mv}, fault.factor, spanOf(fault.period, *scenario.history)}};

    Evidence::Curve inside{"Recorded", Style::Dots};
    Evidence::Curve outside{"At other times", Style::Dots};
    std::vector<double> ends{0, 0};
    for (int row = 0; row < sample.size(); ++row)
        if (const double move = sample.moves(row, *fault.mv),
            residual = sample.residual(row, sample.columnOf(suspect.variable));
            std::isfinite(move + residual)) {
            Evidence::Curve& curve = fault.period.contains(sample.intervals[row]) ? inside : outside;
            curve.x.push_back(move);
            curve.y.push_back(residual);
            if (&curve == &inside)
                ends = {std::min(ends[0], move), std::max(ends[1], move)};
        }
    const double slope = gain * (fault.factor - 1);
    suspect.evidence = {false,
                        mv.site.transform ? "Move of " + mv.name : withOwnUnit("Move of " + mv.name, mv),
                        cv.site.transform ? "Residual of " + cv.name : withOwnUnit("Residual of " + cv.name, cv),
                        {inside,
                         {"On file", Style::OnFile, ends, {0, 0}},
                         {"Proposed", Style::Proposed, ends, {slope * ends[0], slope * ends[1]}}}};
    // Only where both are seen side by side do the other times tell anything.
    for (int i = 0; i < count(outside.x); ++i)
        if (outside.x[i] < ends[0] || outside.x[i] > ends[1])
            outside.x[i] = outside.y[i] = unknown;
    if (!outside.x.empty())
        suspect.evidence.curves.push_back(std::move(outside));
    return suspect;
}

/// The controller's units for each engineering unit, by level: the MVs' effect over the CV's own move.
Evidence slopeEvidence(const RowFault& fault, const Cv& cv, const RecordSample& sample) {
    const int column = sample.columnOf({Kind::Cv, fault.cv});
    Evidence::Curve recorded{"Recorded", Style::Dots};
    for (int row = 0; row < sample.size(); ++row)
        if (const double move = sample.moves(row, column);
            std::abs(move) > 10 * sample.nearOrigin[column] && std::isfinite(sample.carried(row, column))) {
            recorded.x.push_back(sample.targets(row, column) - move / 2);
            recorded.y.push_back(move / sample.carried(row, column));
        }
    Evidence::Curve proposed{"Proposed", Style::Proposed};
    constexpr int steps = 100;
    for (int step = 0; !recorded.x.empty() && step <= steps; ++step) {
        proposed.x.push_back(
            std::lerp(std::ranges::min(recorded.x), std::ranges::max(recorded.x), static_cast<double>(step) / steps));
        proposed.y.push_back(fault.factor / fault.transform.slope(proposed.x.back()));
    }
    Evidence::Curve onFile{"On file", Style::OnFile, proposed.x, std::vector(proposed.x.size(), 1.0)};
    return {false, withOwnUnit(cv.name, cv), "Its move over the model's", {recorded, onFile, proposed}};
}

Suspect transformSuspect(const RowFault& fault, const Scenario& scenario, const RecordSample& sample) {
    const Controller& model = scenario.model;
    const Cv& cv = model.cvs[fault.cv];
    Suspect suspect{SuspectKind::Transform, {Kind::Cv, fault.cv}, fault.period};
    const auto set = [&](Field field, const std::string& value) {
        suspect.settings.push_back({{field, suspect.variable}, parseField(field, value)});
    };
    set(Field::Transform, fault.transform.text());
    const auto& knots = fault.transform.knots();
    if (fault.transform.isLogarithm()) {
        suspect.title = cv.name + ": a logarithm";
        suspect.text = fmt::format("{} moves in proportion to its own level, so the controller works on its logarithm. "
                                   "The gains on file hold only "
                                   "where it is {}, and the proposal restates them and its ECEs for the logarithm.",
                                   cv.name, withUnit(1 / fault.factor, cv.unit));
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
    } else if (knots.size() == 2) {
        suspect.title = cv.name + ": a transform, or other units";
        suspect.text = fmt::format(
            "{} moves {} times as far as the model on file says, whichever MV moves it. The controller has it under a "
            "transform that is straight over this record's range, or in other units.",
            cv.name, formatNumber(1 / fault.transform.slope(knots[0][0]), 3));
    } else {
        suspect.title = cv.name + ": a transform";
        suspect.text = fmt::format(
            "How far {} moves depends on its level: {} times the model's figure near {}, and {} times near {}. The "
            "controller "
            "works on a transform of it, such as a valve's curve. The points are known only over this record's range.",
            cv.name, formatNumber(1 / fault.transform.slope(knots.front()[0]), 3), withUnit(knots.front()[0], cv.unit),
            formatNumber(1 / fault.transform.slope(knots.back()[0]), 3), withUnit(knots.back()[0], cv.unit));
    }
    suspect.evidence = slopeEvidence(fault, cv, sample);
    return suspect;
}

} // namespace

Suspect suspectOfRow(const RowFault& fault, const Scenario& scenario, const RecordSample& sample) {
    return fault.mv ? gainSuspect(fault, scenario, sample) : transformSuspect(fault, scenario, sample);
}

} // namespace shadowpair::analysis
