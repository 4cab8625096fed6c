#include "core/analysis/cost_map.h"

#include "core/analysis/cost_map/cost_explorer.h"
#include "core/analysis/health.h"
#include "core/controller/limits.h"

#include <algorithm>

namespace shadowpair {

using namespace analysis;

namespace {

/// The cost at which an MV's typical move would cost as much as the others' do. It stands in where the MV has none.
double comparableCost(const Controller& controller, int index) {
    std::vector<double> moveCosts;
    for (const Mv& mv : controller.mvs)
        if (std::abs(mv.cost) > 0)
            moveCosts.push_back(std::abs(mv.cost) * typicalMoveOf(mv));
    if (moveCosts.empty())
        return 1;
    std::ranges::sort(moveCosts);
    return moveCosts[moveCosts.size() / 2] / typicalMoveOf(controller.mvs[index]);
}

/// How far a free MV's cost is from the nearest at which a shadow price vanishes, and so the optimum moves.
double gapToBreakpoint(const Pairing& pairing, int mv) {
    const auto row = static_cast<int>(std::ranges::find(pairing.mvs, mv) - pairing.mvs.begin());
    double gap = infinity;
    for (int column = 0; row < count(pairing.mvs) && column < count(pairing.cvs); ++column)
        if (pairing.inverse(row, column) != 0)
            gap = std::min(gap, std::abs(pairing.cvPrices[pairing.cvs[column]] / pairing.inverse(row, column)));
    return std::isinf(gap) ? 0 : gap;
}

double upToTwoDigits(double size) {
    const double unit = std::pow(10.0, std::floor(std::log10(size)) - 1);
    return parseNumber(formatNumber(std::ceil(size / unit) * unit, 2)).value_or(size);
}

bool missesInputs(const Controller& controller) {
    const auto lacksCost = [&](int mv) {
        return controller.serves({Kind::Mv, mv}) && std::isnan(controller.mvs[mv].cost);
    };
    return lacksOrigins(controller) || std::ranges::any_of(firstIndices(count(controller.mvs)), lacksCost);
}

/// Narrows a window toward the present costs, along the axis or axes on which the cells are thin.
CostWindow narrowed(CostWindow window, Point now, const std::vector<Outline>& cells) {
    Point total;
    for (const Outline& cell : cells) {
        const Point share = window.shareOf(extentOf(cell.points()));
        total = {total.x + share.x, total.y + share.y};
    }
    for (const auto axis : {&Point::x, &Point::y})
        if (total.*axis <= 2 * std::min(total.x, total.y)) {
            const double centre = std::clamp(now.*axis, window.low.*axis, window.high.*axis);
            const double reach = 0.2 * (window.high.*axis - window.low.*axis);
            window.low.*axis = std::max(window.low.*axis, centre - reach);
            window.high.*axis = std::min(window.high.*axis, centre + reach);
        }
    return window;
}

CostCell cellOf(const Outline& outline, CostExplorer& explorer) {
    CostCell cell{.costs = outline.points(), .labels = explorer.labelsAt(outline.centre())};
    if (cell.labels.empty())
        return cell;
    const Solution& solution = explorer.solve(outline.centre());
    const Controller& controller = explorer.controller();
    const Targets targets = targetsOf(controller, solution);
    cell.moves = solution.moves;
    for (int mv = 0; mv < count(cell.moves); ++mv)
        if (controller.mvs[mv].site.transform && cell.moves[mv] != 0)
            cell.moves[mv] = targets.mvs[mv] - controller.mvs[mv].value;
    return cell;
}

} // namespace

Point costsOf(const Controller& controller, std::array<int, 2> mvs) {
    return {controller.mvs[mvs[0]].knownCost(), controller.mvs[mvs[1]].knownCost()};
}

CostWindow costWindowOf(const Controller& controller, const Explanation& explanation, std::array<int, 2> mvs) {
    constexpr double margin = 2.5;
    CostWindow window;
    for (const auto& [index, axis] : {std::pair(mvs[0], &Point::x), std::pair(mvs[1], &Point::y)}) {
        const Mv& mv = controller.mvs[index];
        const double cost = costsOf(controller, mvs).*axis;
        double size = std::abs(cost);
        if (explanation.answered() && !mv.site.transform) { // a transform's price is in other units than its cost
            const Pairing& pairing = explanation.pairing;
            // Not so far that the present costs are lost beside the origin.
            const double toBreakpoint = std::min(0.6 * (size + gapToBreakpoint(pairing, index)), 5 * size);
            size = std::fmax(std::max(size, toBreakpoint), std::abs(pairing.costs[index] - pairing.mvPrices[index]));
        }
        const double reach = upToTwoDigits(margin * (size > 0 ? size : comparableCost(controller, index)));
        window.low.*axis = mv.minMove && cost >= 0 ? 0 : -reach;
        window.high.*axis = mv.minMove && cost < 0 ? 0 : reach;
    }
    return window;
}

CostMap costMapOf(const Controller& controller, std::array<int, 2> mvs, CostWindow window, CostDetail detail,
                  Progress& progress) {
    progress.begin("Mapping costs");
    CostMap map{.mvs = mvs, .window = window};
    if (missesInputs(controller)) {
        map.status = CostMapStatus::MissingInputs;
        return map;
    }
    CostExplorer explorer(controller, mvs);
    const int mostCells = detail == CostDetail::Patches ? 150 : 500;
    Envelope envelope = envelopeOver(window, mostCells, explorer, progress);
    constexpr int mostNarrowings = 16;
    for (int tries = 0; envelope.status == Envelope::Status::TooMany && tries < mostNarrowings; ++tries) {
        map.window = narrowed(map.window, costsOf(controller, mvs), envelope.cells);
        envelope = envelopeOver(map.window, mostCells, explorer, progress);
    }
    if (envelope.status != Envelope::Status::Complete) {
        map.status = CostMapStatus::Uncertified;
        return map;
    }
    std::vector<std::unique_ptr<CostExplorer>> explorers(progress.threads());
    std::vector<std::vector<CostPatch>> patches(envelope.cells.size());
    map.cells.resize(envelope.cells.size());
    runInParallel(count(map.cells), progress, [&](int worker, int cell) {
        if (!explorers[worker])
            explorers[worker] = std::make_unique<CostExplorer>(controller, mvs);
        map.cells[cell] = cellOf(envelope.cells[cell], *explorers[worker]);
        if (detail == CostDetail::Patches && !map.cells[cell].moves.empty())
            patches[cell] = patchesOf(envelope.cells[cell], map.window, *explorers[worker], progress);
    });
    for (int cell = 0; cell < count(patches); ++cell)
        for (CostPatch& patch : patches[cell]) {
            patch.cell = cell;
            map.patches.push_back(std::move(patch));
        }
    return map;
}

} // namespace shadowpair
