// Chooses which two MVs to draw.

#include "core/analysis/region.h"

#include <algorithm>
#include <tuple>

namespace shadowpair {
namespace {

bool hasArea(const Region& region) {
    return !region.bounded || region.vertices.size() > 2;
}

/// The share of its bounding box that a region fills: a sliver is hard to read, whatever the axes' scales.
double fullnessOf(const Region& region) {
    if (!region.bounded)
        return 1;
    if (!hasArea(region))
        return 0;
    std::vector<Point> corners(region.vertices.size());
    std::ranges::transform(region.vertices, corners.begin(), &RegionVertex::move);
    const Point box = extentOf(corners);
    return areaWithin(corners) / (box.x * box.y);
}

/// Returns the other free MVs, with the closest rival for this one's CV first. For an MV that is not free, those whose
/// CVs it moves come first.
std::vector<int> rivalsOf(int mv, const Controller& controller, const Explanation& explanation) {
    const Pairing& pairing = explanation.pairing;
    const Pair* own = explanation.pairOfMv(mv);
    std::vector<int> rows = firstIndices(count(pairing.mvs));
    std::erase_if(rows, [&](int row) { return pairing.mvs[row] == mv; });
    std::ranges::stable_sort(rows, {}, [&](int row) {
        const int rival = pairing.mvs[row];
        if (own == nullptr)
            return std::pair(controller.gains(explanation.pairOfMv(rival)->cv, mv) == 0, 0.0);
        const auto column = static_cast<int>(own - explanation.pairs.data());
        return std::pair(own->runnerUpMv != rival, pairing.penalty(row, column));
    });
    for (int& row : rows)
        row = pairing.mvs[row];
    return rows;
}

/// Two free MVs that move the same constrained CVs, and whose region has an area if any has.
std::array<int, 2> interactingMvs(const Controller& controller, const Explanation& explanation,
                                  std::optional<int> wanted) {
    const auto meritBeside = [&](int mv, int partner) {
        int constrained = 0;
        int limited = 0;
        for (int cv = 0; cv < count(controller.cvs); ++cv)
            if (controller.gains(cv, mv) != 0 && controller.gains(cv, partner) != 0 && controller.cvs[cv].limited()) {
                ++limited;
                constrained += explanation.answered() && isConstrained(explanation.active.cvs[cv]) ? 1 : 0;
            }
        const bool free = explanation.answered() && isFree(explanation.active.mvs[mv]);
        return std::tuple(controller.mvs[mv].inService, free, constrained, limited);
    };
    const auto bestFew = [&](const auto& meritOf) {
        constexpr std::size_t mostTried = 10;
        std::vector<int> mvs = firstIndices(count(controller.mvs));
        std::ranges::stable_sort(mvs, std::greater(), meritOf);
        mvs.resize(std::min(mvs.size(), mostTried));
        return mvs;
    };
    // The active limits of a large controller pin most pairs to a point, which shows nothing.
    std::optional<std::array<int, 2>> best;
    for (const int first : wanted ? std::vector{*wanted} : bestFew([&](int mv) { return meritBeside(mv, mv); }))
        for (const int second : bestFew([&](int mv) { return meritBeside(mv, first); })) {
            if (second == first)
                continue;
            const std::array pair{std::min(first, second), std::max(first, second)};
            best = best.value_or(pair);
            if (hasArea(regionOf(controller, explanation, pair, Others::Stay)))
                return pair;
        }
    return *best;
}

/// Returns a free MV and the closest rival with which the region is more than a sliver, or else the two with the
/// fullest region.
std::optional<std::array<int, 2>> rivalMvs(const Controller& controller, const Explanation& explanation,
                                           std::optional<int> wanted) {
    constexpr std::size_t mostTried = 4;
    std::vector<Pair> closest = explanation.pairs;
    std::ranges::stable_sort(closest, {}, [](const Pair& pair) { return pair.margin.value_or(infinity); });
    std::vector<int> firsts(std::min(closest.size(), mostTried));
    for (int i = 0; i < count(firsts); ++i)
        firsts[i] = closest[i].mv;
    const double fullEnough = wanted ? 0.03 : 0.15;
    double fullest = -1;
    std::optional<std::array<int, 2>> best;
    for (const int first : wanted ? std::vector{*wanted} : firsts) {
        std::vector<int> rivals = rivalsOf(first, controller, explanation);
        rivals.resize(std::min(rivals.size(), mostTried));
        for (const int second : rivals) {
            const std::array pair{std::min(first, second), std::max(first, second)};
            const double fullness = fullnessOf(regionOf(controller, explanation, pair, Others::Follow));
            if (fullness >= fullEnough)
                return pair;
            if (fullness > fullest) {
                fullest = fullness;
                best = pair;
            }
        }
    }
    return best;
}

} // namespace

std::array<int, 2> suggestMvs(const Controller& controller, const Explanation& explanation, Others others,
                              std::optional<int> wanted) {
    const auto rivals = others == Others::Follow ? rivalMvs(controller, explanation, wanted) : std::nullopt;
    return rivals ? *rivals : interactingMvs(controller, explanation, wanted);
}

} // namespace shadowpair
