#include "app/cli/commands/commands.h"

#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"
#include "core/present/explore/region_words.h"

#include <fmt/format.h>

namespace shadowpair::cli {
namespace {

std::array<int, 2> namedMvs(const Controller& controller, std::string_view text) {
    // A name may contain a comma, so take the comma that has a variable before it.
    std::size_t comma = text.find(',');
    for (std::size_t at = comma; at != std::string_view::npos; at = text.find(',', at + 1))
        if (controller.find(trimmed(text.substr(0, at))) && controller.find(trimmed(text.substr(at + 1))))
            comma = at;
    if (comma == std::string_view::npos)
        throw UsageError("--mvs takes two names with a comma between them.");
    return {namedMv("--mvs", trimmed(text.substr(0, comma)), controller),
            namedMv("--mvs", trimmed(text.substr(comma + 1)), controller)};
}

Json pointJson(Point point) {
    return Json::list(std::array{point.x, point.y});
}

Json twoLabelsJson(std::array<Label, 2> labels, const Controller& controller) {
    return Json::list(std::array{labelText(labels[0], controller), labelText(labels[1], controller)});
}

std::vector<std::string> redundantLimits(const Region& region) {
    std::vector<std::string> names;
    for (const RegionLine& line : region.lines)
        if (line.redundant)
            names.push_back(line.name);
    return names;
}

Json cellsJson(const CostMap& map, const Controller& controller) {
    Json cells = Json::list();
    for (const CostCell& cell : map.cells) {
        Json corners = Json::list();
        for (const Point corner : cell.costs)
            corners.add(pointJson(corner));
        const bool unbounded = cell.moves.empty();
        cells.add(Json::object(
            {{"costs", corners},
             {"moves", unbounded ? Json() : Json::list(cell.moves)},
             {"unbounded", unbounded},
             {"labels", unbounded ? Json::list()
                                  : twoLabelsJson({cell.labels[map.mvs[0]], cell.labels[map.mvs[1]]}, controller)}}));
    }
    return cells;
}

Json intentConeJson(const CostMap& map) {
    Json corners = Json::list();
    for (const Point corner : map.intent.value_or(std::vector<Point>()))
        corners.add(pointJson(corner));
    return map.intent ? corners : Json();
}

Json regionJson(const Region& region, const CostMap& map, const Controller& controller) {
    Json vertices = Json::list();
    for (const RegionVertex& vertex : region.vertices)
        vertices.add(Json::object({{"move", pointJson(vertex.move)},
                                   {"constraints", Json::list(limitsAt(vertex, region))},
                                   {"optimal", vertex.optimal},
                                   {"moves", Json::list(vertex.moves)}}));
    Json cones = Json::list();
    for (const Cone& cone : region.cones)
        cones.add(Json::object({{"from", pointJson(cone.from)},
                                {"to", pointJson(cone.to)},
                                {"vertex", cone.vertex},
                                {"unbounded", cone.unbounded},
                                {"labels", cone.unbounded ? Json::list() : twoLabelsJson(cone.labels, controller)}}));
    const auto [low, high] = map.window;
    return Json::object(
        {{"mvs", Json::list(std::array{controller.mvs[region.mvs[0]].name, controller.mvs[region.mvs[1]].name})},
         {"bounded", region.bounded},
         {"cost", pointJson(region.cost)},
         {"intent_cone", intentConeJson(map)},
         {"optimum", region.optimum ? pointJson(*region.optimum) : Json()},
         {"labels", region.optimum ? twoLabelsJson(region.labels, controller) : Json::list()},
         {"vertices", vertices},
         {"cones", cones},
         {"redundant", Json::list(redundantLimits(region))},
         {"others", region.others == Others::Follow ? "follow" : "hold"},
         {"cost_window", Json::list().add(pointJson({low.x, high.x})).add(pointJson({low.y, high.y}))},
         {"cells", cellsJson(map, controller)}});
}

std::string regionText(const Region& region, const CostMap& map, const Controller& controller) {
    std::string text =
        fmt::format("The moves of {} and {} have {} region. Their costs are {}.\n",
                    printable(controller.mvs[region.mvs[0]].name), printable(controller.mvs[region.mvs[1]].name),
                    region.bounded ? "a bounded" : "an unbounded", pointWords(region.cost));
    text += alignedTable("", vertexTable(region, controller));
    text += alignedTable("Cones of cost vectors, counter-clockwise", coneTable(region, controller));
    if (!map.cells.empty() && controller.mvs.size() > 2) // with two MVs, the cones have said it
        text +=
            fmt::format("\nFor own costs from {} to {}, the whole controller's cost map has {}; --json lists them.\n",
                        pointWords(map.window.low), pointWords(map.window.high), counted(count(map.cells), "cell"));
    if (const auto redundant = redundantLimits(region); !redundant.empty())
        text += fmt::format("\nRedundant: {}\n", printable(joined(redundant, ", ")));
    return text;
}

class RegionCommand : public Command {
public:
    CommandHelp help() const override {
        return {"region", "Give the feasible polygon of two MVs, and the map of their costs",
                "plant.json --mvs Feed,Reflux --others follow"};
    }

    void declare(Arguments& arguments) override {
        m_inputs.declare(arguments);
        arguments.text("--mvs", "A,B", m_mvs, "The two MVs; by default free ones that interact");
        arguments.choice("--others", {"follow", "hold"}, m_others,
                         "Other free MVs keep holding their CVs, or stay at their targets; by default hold");
    }

    Answer run(const Console& console, Warnings& warnings) override {
        const LoadedInterval interval = m_inputs.load(console, warnings);
        const Controller& controller = interval.snapshot.controller;
        const Explanation& explanation = interval.snapshot.explanation;
        if (controller.mvs.size() < 2)
            throw InputError({m_inputs.scenario.model}, "A region needs two MVs, and the controller has one.");
        const Others others = m_others == "follow" ? Others::Follow : Others::Stay;
        const auto mvs = m_mvs.empty() ? suggestMvs(controller, explanation, others) : namedMvs(controller, m_mvs);
        const Region region = regionOf(controller, explanation, mvs, others);
        append(warnings, regionWarnings(region, interval.snapshot));
        ProgressLine line(console, m_inputs.scenario.reading.threads);
        const CostMap map =
            costMapOf(controller, mvs, costWindowOf(controller, explanation, mvs), CostDetail::Cells, line.progress());
        append(warnings, costMapWarnings(map));
        return {regionJson(region, map, controller), interval.title() + "\n" + regionText(region, map, controller)};
    }

private:
    IntervalInputs m_inputs;
    std::string m_mvs;
    std::string m_others;
};

} // namespace

std::unique_ptr<Command> regionCommand() {
    return std::make_unique<RegionCommand>();
}

} // namespace shadowpair::cli
