// Finds the optimum of two MVs alone, and the cones of costs that make each vertex optimal.

#include "core/analysis/region/slice.h"
#include "core/optimizer/tolerances.h"

#include <algorithm>
#include <cmath>

namespace shadowpair::analysis {
namespace {

/// What the two-MV problem comes to at one cost vector.
struct CostAnswer {
    SolveStatus status = SolveStatus::Uncertified;
    std::optional<int> vertex;
    std::array<Label, 2> labels;
    Point move;
    bool dualDegenerate = false;

    bool sameAs(const CostAnswer& other) const {
        return hasOptimum(status) == hasOptimum(other.status) && vertex == other.vertex && labels == other.labels;
    }
};

/// Solves the two-MV problem for one cost after another, on only the CVs that touch the polygon.
class CostProbe {
public:
    explicit CostProbe(const Slice& slice) : m_region(slice.region), m_polygon(slice.polygon) {
        for (const RegionLine& line : m_region.lines)
            if (!line.redundant && line.variable.kind == Kind::Cv &&
                (m_cvs.empty() || m_cvs.back() != line.variable.index)) {
                m_cvs.push_back(line.variable.index);
                m_controller.cvs.push_back(slice.controller.cvs[line.variable.index]);
            }
        m_controller.mvs = slice.controller.mvs;
        m_controller.normalisation = slice.controller.normalisation;
        m_controller.gains = slice.controller.gains.select(m_cvs, firstIndices(2));
    }

    CostAnswer at(Point cost) {
        m_controller.mvs[0].cost = cost.x;
        m_controller.mvs[1].cost = cost.y;
        const Solution& solution = m_solver.solve(m_controller);
        CostAnswer answer{solution.status};
        if (!hasOptimum(solution.status))
            return answer;
        answer.dualDegenerate = solution.active.dualDegenerate;
        answer.move = {solution.moves[0], solution.moves[1]};
        pair(m_controller, solution.active, *solution.inverse, solution.moves, m_pairing);
        for (int mv = 0; mv < 2; ++mv) {
            const Label label = m_pairing.labels[mv];
            answer.labels[mv] = label.paired() ? Label(m_cvs[label.cv()], label.side()) : label;
        }
        for (int vertex = 0; vertex < count(m_polygon.vertices) && !answer.vertex; ++vertex)
            if (passesThrough(vertex, answer.labels[0], answer.move, &Point::x) &&
                passesThrough(vertex, answer.labels[1], answer.move, &Point::y))
                answer.vertex = vertex;
        return answer;
    }

private:
    /// Whether the limit in an MV's label passes through a vertex.
    bool passesThrough(int index, Label label, Point move, double Point::* axis) const {
        const RegionVertex& vertex = m_polygon.vertices[index];
        if (!label.paired())
            return std::abs(vertex.move.*axis - move.*axis) <= m_polygon.uncertainty[index].*axis;
        return std::ranges::any_of(vertex.lines, [&](int through) {
            const RegionLine& line = m_region.lines[through];
            return line.variable == VariableRef{Kind::Cv, label.cv()} &&
                   (label.side() == Side::Setpoint || label.side() == line.side);
        });
    }

    const Region& m_region;
    const Polygon& m_polygon;
    std::vector<int> m_cvs;
    Controller m_controller;
    Solver m_solver;
    Pairing m_pairing;
};

/// Cost vectors between two neighbouring rays.
struct Sector {
    Point from;
    Point inside;
};

/// The answer can change only where the cost is normal to a limit, or to its mirror image for a minimum-movement MV,
/// or on an axis. Nothing else flips a 2 x 2 pairing: each column of Π is a one-to-one function of
/// (c2·G_A⁻¹[2]) / (c1·G_A⁻¹[1]), so the two totals are equal only where a cost is zero.
std::vector<Sector> sectorsOf(const Region& region) {
    std::vector<double> slopes;
    for (const RegionLine& line : region.lines)
        if (!line.redundant && line.normal.x != 0 && line.normal.y != 0)
            slopes.push_back(std::abs(line.normal.y / line.normal.x));
    std::ranges::sort(slopes);
    const auto repeats =
        std::ranges::unique(slopes, [](double a, double b) { return b - a <= tolerance::samePoint * b; });
    slopes.erase(repeats.begin(), repeats.end());

    // The first quadrant's rays, each followed by a direction between it and the next.
    std::vector<Point> fan{{1, 0}, {1, slopes.empty() ? 1 : slopes.front() / 2}};
    for (std::size_t i = 0; i < slopes.size(); ++i) {
        fan.push_back({1, slopes[i]});
        fan.push_back({1, i + 1 < slopes.size() ? std::sqrt(slopes[i] * slopes[i + 1]) : 2 * slopes[i]});
    }
    fan.push_back({0, 1});

    std::vector<Sector> sectors;
    for (const Point signs : {Point{1, 1}, Point{-1, 1}, Point{-1, -1}, Point{1, -1}}) {
        const auto mirrored = [&](Point point) {
            const double length = std::hypot(point.x, point.y);
            return Point{signs.x * point.x / length + 0.0, signs.y * point.y / length + 0.0}; // never -0
        };
        for (std::size_t i = 0; i + 1 < fan.size(); i += 2)
            sectors.push_back({mirrored(fan[i]), mirrored(fan[i + 1])});
        std::ranges::reverse(fan);
    }
    return sectors;
}

void addCones(Region& region, CostProbe& probe) {
    const std::vector<Sector> sectors = sectorsOf(region);
    const int total = count(sectors);
    std::vector<CostAnswer> answers(total);
    for (int i = 0; i < total; ++i)
        answers[i] = probe.at(sectors[i].inside);
    if (std::ranges::count(answers, SolveStatus::Uncertified, &CostAnswer::status) > 0) {
        region.conesUncertified = true;
        return;
    }
    const auto beginsCone = [&](int i) { return !answers[i % total].sameAs(answers[(i + total - 1) % total]); };
    int start = 0;
    while (start < total && !beginsCone(start))
        ++start;
    for (int i = start, width = 0; i < start + total; ++i, ++width) {
        const CostAnswer& answer = answers[i % total];
        const Point to = sectors[(i + 1) % total].from;
        if (i == start || beginsCone(i) || width == total / 2) {
            region.cones.push_back(
                {sectors[i % total].from, to, answer.vertex, !hasOptimum(answer.status), answer.labels});
            width = 0;
        }
        region.cones.back().to = to;
    }
}

} // namespace

void solveSlice(Slice& slice) {
    Region& region = slice.region;
    CostProbe probe(slice);
    const CostAnswer answer = probe.at(region.cost);
    region.labels = answer.labels;
    region.costUnbounded = answer.status == SolveStatus::Unbounded;
    region.dualDegenerate = answer.dualDegenerate;
    if (hasOptimum(answer.status))
        region.optimum = answer.move;
    if (answer.vertex) {
        // Nearly parallel limits fix their crossing poorly, and the vertex has met all the others too.
        region.optimum = region.vertices[*answer.vertex].move;
        region.vertices[*answer.vertex].optimal = true;
    }
    addCones(region, probe);
}

} // namespace shadowpair::analysis
