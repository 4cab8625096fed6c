#include "core/present/explore/region_words.h"

#include "core/controller/costs.h"
#include "core/controller/limits.h"
#include "core/present/common/words.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

std::string twoLabelsWords(std::array<int, 2> mvs, const std::array<Label, 2>& labels, const Controller& controller) {
    return fmt::format("{} {}, and {} {}.", controller.mvs[mvs[0]].name, labelWords(labels[0], controller),
                       controller.mvs[mvs[1]].name, labelWords(labels[1], controller));
}

std::string vertexName(int index) {
    return fmt::format("V{}", index + 1);
}

std::string_view followObstacleWords(FollowObstacle obstacle) {
    switch (obstacle) {
    case FollowObstacle::NoOptimum: return "there is no optimum";
    case FollowObstacle::UnknownPairs: return "the record does not say which CV each one holds";
    case FollowObstacle::UnknownMoves: return "the record lacks some of the moves";
    case FollowObstacle::SingularGains: break;
    }
    return "without these two, their gains on the CVs that they hold are singular";
}

void warnOfMovement(Warnings& warnings, const Controller& controller, int index) {
    const Mv& mv = controller.mvs[index];
    if (!controller.serves({Kind::Mv, index}))
        warnings.push_back(mv.name + " is out of service, so it can't move.");
    else if (std::isnan(mv.value))
        warnings.push_back(fmt::format("The value of {} is not known, so it is drawn as not moving.", mv.name));
    else if (mv.minMove)
        warnings.push_back(mv.name + " is a minimum-movement MV: only the size of its cost counts, cost contours bend "
                                     "where its move is 0, and the optimum may be no vertex.");
}

void warnOfSiteSettings(Warnings& warnings, const Region& region, const Controller& controller, int index) {
    const Mv& mv = controller.mvs[index];
    if (mv.site.transform)
        warnings.push_back(
            mv.name +
            " has a transform, so its moves are drawn in transformed units, in which the limits are straight.");
    const std::vector<double> throughCvs = costsThroughCvs(controller);
    if (throughCvs.empty() || throughCvs[index] == 0 || !region.followers.empty())
        return;
    warnings.push_back(
        mv.minMove ? fmt::format(
                         "What {} costs through the CVs is left out here, so this optimum may not be the controller's.",
                         mv.name)
                   : fmt::format("The cost of {} includes {} through the CVs.", mv.name,
                                 formatNumber(mv.site.transform.direction() * throughCvs[index])));
}

} // namespace

std::string pointWords(Point point) {
    return fmt::format("({}, {})", formatNumber(point.x), formatNumber(point.y));
}

std::vector<std::string> limitsAt(const RegionVertex& vertex, const Region& region) {
    std::vector<std::string> names(vertex.lines.size());
    std::ranges::transform(vertex.lines, names.begin(), [&](int line) { return region.lines[line].name; });
    return names;
}

std::string regionWords(const Region& region, const Controller& controller) {
    const Point cost = costsOf(controller, region.mvs);
    std::string words = fmt::format("With costs of {} and {}, {}", formatNumber(cost.x), formatNumber(cost.y),
                                    region.optimum ? twoLabelsWords(region.mvs, region.labels, controller)
                                                   : "the cost falls without end.");
    if (region.bounded && region.vertices.size() == 1)
        words += " The active limits leave these two no room, so the region is a point.";
    if (!hasSimpleCost(controller))
        words += fmt::format(
            " The arrow shows the first cost rank that moves these two, with any penalties being paid: {} and {}.",
            formatNumber(region.cost.x, 3), formatNumber(region.cost.y, 3));
    else if (!region.followers.empty())
        words += fmt::format(" With {} following, the effective costs are {} and {}.",
                             counted(count(region.followers), "other MV"), formatNumber(region.cost.x, 3),
                             formatNumber(region.cost.y, 3));
    return words;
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

Warnings regionWarnings(const Region& region, const Snapshot& now) {
    const bool othersStay = region.others == Others::Stay;
    Warnings warnings;
    if (region.obstacle)
        warnings.push_back(fmt::format("The other MVs can't follow: {}.", followObstacleWords(*region.obstacle)));
    if (othersStay && now.controller.mvs.size() > 2 && hasSimpleCost(now.controller))
        warnings.push_back(
            fmt::format("The other MVs are held {}. Pairings here are those of these two alone, and may differ from "
                        "the whole controller's. A new cost or limit can move the others too, and then the region and "
                        "cones change.",
                        now.explanation.answered() ? "at their targets" : "where they are"));
    std::vector<std::string> moved;
    for (const RegionLine& line : region.lines)
        if (line.givenUp)
            moved.push_back(line.name);
    if (!moved.empty())
        warnings.push_back(fmt::format("Given up, and so drawn at the target: {}. {} put the optimum there{}.",
                                       listed(moved), hasPenalties(now.controller) ? "Ranks and penalties" : "Ranks",
                                       othersStay ? ", so pairings here may differ from the controller's" : ""));
    for (const int mv : region.mvs)
        warnOfMovement(warnings, now.controller, mv);
    if (region.infeasible)
        warnings.emplace_back("No move of these two MVs meets all the limits.");
    if (region.costUnbounded)
        warnings.emplace_back("At these costs there is no optimum: the region is open where the cost falls.");
    if (region.dualDegenerate)
        warnings.emplace_back("At these costs other points are as good, so least movement chose the optimum.");
    if (region.conesUncertified)
        warnings.emplace_back("No cones are shown: at some costs no answer passed the optimality conditions. "
                              "Look for limits that are parallel in all but their last digits.");
    for (const int mv : region.mvs)
        warnOfSiteSettings(warnings, region, now.controller, mv);
    return warnings;
}

Warnings costMapWarnings(const CostMap& map) {
    if (map.status == CostMapStatus::MissingInputs)
        return {"There is no cost map: the record lacks values, predictions or costs."};
    if (map.status == CostMapStatus::Uncertified)
        return {"There is no cost map: at some costs no answer passed the optimality conditions. Look for gains that "
                "are collinear in all but their last digits."};
    return {};
}

present::Table vertexTable(const Region& region, const Controller& controller) {
    present::Table table{{"Vertex", controller.mvs[region.mvs[0]].name, controller.mvs[region.mvs[1]].name, "Limits"}};
    for (const RegionVertex& vertex : region.vertices) {
        present::Cell name = vertexName(count(table.rows)) + (vertex.optimal ? ", optimal" : "");
        name.strong = vertex.optimal;
        table.rows.push_back({name, present::numberCell(vertex.move.x, 5), present::numberCell(vertex.move.y, 5),
                              joined(limitsAt(vertex, region), ", ")});
    }
    return table;
}

present::Table coneTable(const Region& region, const Controller& controller) {
    present::Table table{
        {"From", "To", "Optimum", controller.mvs[region.mvs[0]].name, controller.mvs[region.mvs[1]].name}};
    for (const Cone& cone : region.cones)
        if (cone.unbounded)
            table.rows.push_back({pointWords(cone.from), pointWords(cone.to), "unbounded"});
        else
            table.rows.push_back({pointWords(cone.from), pointWords(cone.to),
                                  cone.vertex ? vertexName(*cone.vertex) : "no vertex",
                                  labelText(cone.labels[0], controller), labelText(cone.labels[1], controller)});
    return table;
}

} // namespace shadowpair
