#include "core/analysis/region/slice.h"

#include "core/analysis/parametric/parametric.h"
#include "core/optimizer/ranked_lp.h"
#include "core/optimizer/tolerances.h"

#include <fmt/format.h>

#include <set>

namespace shadowpair::analysis {
namespace {

double figureAt(const std::vector<double>& figures, int index) {
    return index < count(figures) ? figures[index] : unknown;
}

/// A CV's steady state if the two MVs stay and the others move.
double originOfCv(const Controller& controller, const Explanation& explanation, std::array<int, 2> mvs, int index) {
    const Cv& cv = controller.cvs[index];
    double forward = cv.prediction;
    double own = 0;
    double ownSize = 0;
    double size = std::isnan(forward) ? 0 : std::abs(forward);
    for (int mv = 0; mv < count(controller.mvs); ++mv) {
        if (controller.gains(index, mv) == 0)
            continue;
        const double effect = controller.gains(index, mv) * figureAt(explanation.moves, mv);
        if (mv == mvs[0] || mv == mvs[1]) {
            own += effect;
            ownSize += std::abs(effect);
        } else if (!std::isnan(effect)) {
            forward += effect;
        }
        for (const double term :
             {effect, tolerance::originShare * controller.gains(index, mv) * controller.mvs[mv].value})
            size += std::isnan(term) ? 0 : std::abs(term);
    }
    // Working back from the target keeps active limits exactly on the optimum, and suits a record without predictions.
    const bool constrained = explanation.answered() && isConstrained(explanation.active.cvs[index]);
    const double target =
        constrained ? cv.limit(sideOf(explanation.active.cvs[index])) : figureAt(explanation.cvTargets, index);
    const double backward = target - own;
    const bool differs = std::abs(backward - forward) > tolerance::cancelledInverse * ownSize || std::isnan(forward);
    const double origin = std::isfinite(backward) && differs ? backward : forward;
    // The slice no longer knows the size of these terms, so it could not tell their rounding from slack.
    for (const double level : {cv.lowInForce(), cv.highInForce(), target})
        if (std::abs(origin - level) <= tolerance::cancelledSum * size)
            return level;
    return origin;
}

/// The controller with only two MVs, and every CV's index unchanged.
Controller sliceOf(const Controller& controller, const Explanation& explanation, std::array<int, 2> mvs) {
    Controller slice{.cvs = controller.cvs,
                     .gains = controller.gains.select(firstIndices(count(controller.cvs)), mvs),
                     .normalisation = controller.normalisation};
    for (const int index : mvs) {
        Mv& mv = slice.mvs.emplace_back(controller.mvs[index]);
        mv.inService = mv.inService && !std::isnan(mv.value);
        dropStandIns(mv, mv.value, mv.value + figureAt(explanation.moves, index));
    }
    for (int j = 0; j < count(slice.cvs); ++j) {
        Cv& cv = slice.cvs[j];
        cv.prediction = originOfCv(controller, explanation, mvs, j);
        if (!cv.ramp)
            dropStandIns(cv, cv.prediction, figureAt(explanation.cvTargets, j));
        if (std::isnan(cv.prediction) || (slice.gains(j, 0) == 0 && slice.gains(j, 1) == 0))
            cv.inService = false;
    }
    return slice;
}

void moveGivenUpLimits(Controller& slice, const Explanation& explanation, std::set<std::pair<int, Side>>& moved) {
    for (const GiveUp& lost : explanation.givenUp) {
        Cv& cv = slice.cvs[lost.cv];
        const double target = explanation.cvTargets[lost.cv];
        if (cv.inService && std::isfinite(target)) {
            (lost.side == Side::Low ? cv.low : cv.high) = target;
            moved.emplace(lost.cv, lost.side);
        }
    }
}

/// Completes the line of a variable's high side, or mirrors it for the low.
void addLimitLine(std::vector<RegionLine>& lines, RegionLine line, Side side, double bound) {
    if (std::isinf(bound))
        return;
    line.side = side;
    line.field = line.step ? Field::MaxStep : (side == Side::Low ? Field::Low : Field::High);
    line.offset = side == Side::Low ? 0 - bound : bound;
    if (side == Side::Low)
        line.normal = {0 - line.normal.x, 0 - line.normal.y};
    lines.push_back(std::move(line));
}

std::vector<RegionLine> linesOf(const Controller& slice, std::array<int, 2> mvs,
                                const std::set<std::pair<int, Side>>& moved) {
    const RankedLp lp = rankedLpOf(slice);
    const auto boundOf = [&](int variable, Side side) { return (side == Side::Low ? lp.low : lp.high)[variable]; };
    std::vector<RegionLine> lines;
    for (int j = 0; j < count(slice.cvs); ++j)
        for (const Side side : {Side::Low, Side::High})
            addLimitLine(lines,
                         {.variable = {Kind::Cv, j},
                          .name = limitName(slice.cvs[j].name, side),
                          .normal = {slice.gains(j, 0), slice.gains(j, 1)},
                          .origin = slice.cvs[j].prediction,
                          .givenUp = moved.contains({j, side})},
                         side, boundOf(2 + j, side));
    for (int i = 0; i < 2; ++i)
        for (const Side side : {Side::Low, Side::High}) {
            const Mv& mv = slice.mvs[i];
            const bool step = mv.inService && !withinOneStep(mv, side == Side::Low ? mv.low : mv.high);
            const std::string_view suffix = step ? "STEP" : sideName(side);
            addLimitLine(lines,
                         {.variable = {Kind::Mv, mvs[i]},
                          .name = fmt::format("{}-{}", mv.name, mv.inService ? suffix : "OOS"),
                          .normal = i == 0 ? Point{1, 0} : Point{0, 1},
                          .origin = std::isnan(mv.value) ? 0 : mv.value,
                          .step = step},
                         side, boundOf(i, side));
        }
    return lines;
}

} // namespace

Slice sliceThrough(const Controller& controller, const Explanation& explanation, std::array<int, 2> mvs) {
    Slice result{.controller = sliceOf(controller, explanation, mvs)};
    auto& [slice, polygon, region] = result;
    region.mvs = mvs;
    region.cost = {slice.mvs[0].knownCost(), slice.mvs[1].knownCost()};

    std::set<std::pair<int, Side>> moved;
    moveGivenUpLimits(slice, explanation, moved);
    region.lines = linesOf(slice, mvs, moved);
    polygon = polygonOf(region.lines);
    if (polygon.empty) {
        // There were no targets, or recorded ones that break a limit. The ranks say what these two MVs would give up.
        slice.mvs[0].cost = slice.mvs[1].cost = 0;
        moveGivenUpLimits(slice, explain(slice), moved);
        region.lines = linesOf(slice, mvs, moved);
        polygon = polygonOf(region.lines);
    }
    region.vertices = polygon.vertices;
    region.bounded = polygon.bounded;
    region.infeasible = polygon.empty;
    for (int i = 0; i < count(region.lines); ++i)
        region.lines[i].redundant = !polygon.touching[i];
    for (RegionVertex& vertex : region.vertices) {
        vertex.moves = explanation.moves;
        vertex.moves.resize(controller.mvs.size());
        vertex.moves[mvs[0]] = vertex.move.x;
        vertex.moves[mvs[1]] = vertex.move.y;
    }
    return result;
}

Point movesOf(const Explanation& explanation, std::array<int, 2> mvs) {
    return {figureAt(explanation.moves, mvs[0]), figureAt(explanation.moves, mvs[1])};
}

} // namespace shadowpair::analysis
