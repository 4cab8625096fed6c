#include "ui/pages/geometry/geometry_words.h"

#include "core/present/words.h"

#include <fmt/format.h>

namespace shadowpair::pages {
namespace {

std::string twoLabelsWords(std::array<int, 2> mvs, const std::array<Label, 2>& labels, const Controller& controller) {
    return fmt::format("{} {}, and {} {}.", controller.mvs[mvs[0]].name, labelWords(labels[0], controller),
                       controller.mvs[mvs[1]].name, labelWords(labels[1], controller));
}

} // namespace

std::string regionWords(const Region& region, const Controller& controller) {
    const Point cost = costsOf(controller, region.mvs);
    std::string words = fmt::format("With costs of {} and {}, {}", formatNumber(cost.x), formatNumber(cost.y),
                                    region.optimum ? twoLabelsWords(region.mvs, region.labels, controller)
                                                   : "the cost falls without end.");
    if (region.bounded && region.vertices.size() == 1)
        words += " The active limits leave these two no room, so the region is a point.";
    if (!region.followers.empty())
        words += fmt::format(" With {} following, the effective costs are {} and {}.",
                             counted(count(region.followers), "other MV"), formatNumber(region.cost.x, 3),
                             formatNumber(region.cost.y, 3));
    return words + "\nGrey arrows: the active limits' normals. " +
           (controller.mvs.size() == 2 ? "Each cone R holds the costs that make its vertex V optimal; the cost axes "
                                         "run backwards, so that it points the way of that vertex."
                                       : "The map has a colour for each pairing; point at it for the labels.") +
           " Drag a limit or the mark for a what-if.";
}

std::string patchWords(const CostPatch& patch, const CostMap& map, const Snapshot& now) {
    const Controller& controller = now.controller;
    std::string labels = "At those costs, " + twoLabelsWords(map.mvs, patch.labels, controller);
    if (!now.answered())
        return labels;
    const CostCell& cell = map.cells[patch.cell];
    int moved = 0;
    std::vector<std::string> changes;
    for (int mv = 0; mv < count(cell.moves); ++mv) {
        const double present = now.explanation.moves[mv];
        moved += std::abs(cell.moves[mv] - present) > 1e-6 * (std::abs(cell.moves[mv]) + std::abs(present)) ? 1 : 0;
        // Which CV another free MV holds can change within a cell, but whether it is free can't.
        if (const Label label = cell.labels[mv];
            label.state() != now.explanation.pairing.labels[mv].state() && std::ranges::count(map.mvs, mv) == 0)
            changes.push_back(controller.mvs[mv].name +
                              (label.paired() ? " is freed" : " goes to " + labelText(label, controller)));
    }
    if (moved == 0)
        return labels + " Every target is as it is now.";
    return fmt::format("{} {} would change{}.", labels, counted(moved, "MV target"),
                       changes.empty() ? "" : ": " + listed(changes, 4));
}

} // namespace shadowpair::pages
