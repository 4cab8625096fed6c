#include "core/present/explore/sweep_words.h"

#include "core/optimizer/tolerances.h"
#include "core/present/review/comparison_words.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

constexpr std::size_t mostLabelsInFull = 3;

/// What happens at the breakpoint where a segment begins.
std::string_view breakpointWords(const Sweep& swept, int index) {
    const SweepSegment& segment = swept.segments[index];
    if (index == 0 || segment.labels.empty())
        return {};
    if (!segment.sameVertex)
        return "new vertex";
    return segment.labels != swept.segments[index - 1].labels ? "pairing flip" : "bend";
}

} // namespace

Warnings sweepWarnings(const Sweep& swept, const Controller& controller) {
    const Field field = swept.field;
    const std::string setting = signalName({field, swept.variable}, controller);
    const std::string& name = controller.variable(swept.variable).name;
    const SiteSettings& site = controller.site(swept.variable);
    Warnings warnings;
    if (swept.cutAt)
        warnings.push_back(
            fmt::format("The range is cut at {}, where {} {}.", formatNumber(*swept.cutAt, 6), setting,
                        field == Field::Low || field == Field::High ? "meets its opposite" : "can go no further"));
    if (site.transform && fieldEffect(field) != FieldEffect::Cost && field != Field::MaxStep)
        warnings.push_back(name + " has a transform, so the objective is curved between the ends of a segment.");
    if (swept.ignored)
        warnings.push_back(setting + " is out of service or ignored, so it changes nothing.");
    return warnings;
}

std::string settlingWords(const SettledSweep& both, std::string_view currency) {
    switch (both.outcome) {
    case SettledSweep::Outcome::Alike: return {};
    case SettledSweep::Outcome::Unbounded:
        return "These figures are one interval's: without step limits the LP is unbounded, so none settles.";
    case SettledSweep::Outcome::PartlyUnbounded:
        return "Over part of this range only step limits bound the LP, so there nothing settles.";
    case SettledSweep::Outcome::Apart: break;
    }
    if (both.gap.change.costsDiffer)
        return "Under step limits, one interval's objective differs from the settled one.";
    return fmt::format("From {} to {}: {}", formatNumber(both.gap.from, 6), formatNumber(both.gap.to, 6),
                       objectiveChangeWords(both.gap.change, currency));
}

std::vector<std::string> changedLabels(const Sweep& swept, int segment, const Controller& controller) {
    const std::vector<SweepSegment>& segments = swept.segments;
    const std::vector<Label>& labels = segments[segment].labels;
    if (labels.empty())
        return {std::string(statusName(segments[segment].status))};
    const bool first = segment == 0 || segments[segment - 1].labels.empty();
    std::vector<std::string> lines;
    for (int mv = 0; mv < count(labels); ++mv) {
        const auto differs = [&](const SweepSegment& other) {
            return !other.labels.empty() && other.labels[mv] != labels[mv];
        };
        if (labels.size() <= mostLabelsInFull ||
            (first ? std::ranges::any_of(segments, differs) : differs(segments[segment - 1])))
            lines.push_back(controller.mvs[mv].name + ": " + labelText(labels[mv], controller));
    }
    return lines;
}

present::Table segmentTable(const Sweep& swept, const Controller& controller) {
    using present::numberCell;
    present::Table table{
        {"From", "To", "LP objective at start", "At end",
         present::withTip("Slope", "The change in the LP objective for one unit more: for a limit, its shadow price."),
         "Starts with",
         controller.mvs.size() <= mostLabelsInFull
             ? "Constraints"
             : present::withTip("Constraints that differ from the row above",
                                "In the first row, those that change anywhere.")}};
    if (std::ranges::any_of(swept.segments, [](const SweepSegment& segment) { return !segment.givenUp.empty(); }))
        table.headings.emplace_back("Given up");
    for (int i = 0; i < count(swept.segments); ++i) {
        const SweepSegment& segment = swept.segments[i];
        const auto [from, to] = segment.range;
        const std::vector<std::string> labels = changedLabels(swept, i, controller);
        const double size = std::abs(segment.objectiveFrom) + std::abs(segment.objectiveTo);
        const auto objectiveCell = [&](double objective) { return numberCell(unlessCancelled(objective, size), 6); };
        table.rows.push_back({numberCell(from, 6), numberCell(to, 6), objectiveCell(segment.objectiveFrom),
                              objectiveCell(segment.objectiveTo),
                              numberCell((segment.objectiveTo - segment.objectiveFrom) / (to - from)),
                              breakpointWords(swept, i), labels.empty() ? "none changes" : joined(labels, ";  ")});
        if (!segment.givenUp.empty())
            table.rows.back().emplace_back(joined(givenUpNames(segment.givenUp, controller), ", "));
    }
    return table;
}

present::Table rangingTable(std::span<const Ranging> rangings, const Controller& controller) {
    using present::numberCell;
    const std::string meaning =
        "The same limits stay active. For a cost, no target moves. For a limit, its shadow price stays valid.";
    present::Table table{{"Setting", "Now", "Shadow price", present::withTip("Same vertex from", meaning),
                          present::withTip("to", meaning), "Same pairing from", "to"}};
    for (const Ranging& ranging : rangings)
        table.rows.push_back({fmt::format("{} {}", controller.variable(ranging.variable).name, fieldKey(ranging.field)),
                              numberCell(ranging.value, 6), numberCell(ranging.price, 6),
                              numberCell(ranging.optimum.from, 6), numberCell(ranging.optimum.to, 6),
                              numberCell(ranging.pairing.from, 6), numberCell(ranging.pairing.to, 6)});
    return table;
}

} // namespace shadowpair
