#include "core/analysis/region.h"

#include "core/analysis/region/slice.h"
#include "core/controller/costs.h"
#include "core/controller/diagnostic.h"
#include "core/controller/limits.h"
#include "core/optimizer/exact_inverse.h"
#include "core/optimizer/plain_form.h"
#include "core/optimizer/ranked_lp.h"
#include "core/optimizer/tolerances.h"

#include <algorithm>

namespace shadowpair {

using namespace analysis;

namespace {

/// A site's controller and its optimum in the plain form, in which a region is drawn, and the way back.
class SiteRegion {
public:
    /// The controller must outlive it.
    SiteRegion(const Controller& site, const Explanation& explanation) : m_site(site) {
        m_form.restate(site);
        m_plain = m_form.controller();
        m_ranked = m_plain;
        m_throughCvs = costsThroughCvs(m_plain);
        m_throughCvs.resize(m_plain.mvs.size());
        for (int mv = 0; mv < count(m_plain.mvs); ++mv)
            m_plain.mvs[mv].cost += m_plain.mvs[mv].minMove ? 0 : m_throughCvs[mv];
        for (Cv& cv : m_plain.cvs) {
            cv.cost = 0;
            cv.penaltyLow = cv.penaltyHigh = infinity;
        }
        m_explanation.status = explanation.status;
        if (!explanation.answered())
            return;
        for (int mv = 0; mv < count(site.mvs); ++mv) {
            const Transform& transform = site.mvs[mv].site.transform;
            const double move = explanation.moves[mv];
            m_explanation.moves.push_back(
                transform && move != 0 ? transform.straight(explanation.mvTargets[mv]) - m_plain.mvs[mv].value : move);
        }
        for (int row = 0; row < count(m_plain.cvs); ++row) {
            const VariableRef ref = ownerOf(row);
            const bool isMv = ref.kind == Kind::Mv;
            const bool ofTarget = row >= count(site.cvs);
            const double target =
                site.site(ref).transform.straight((isMv ? explanation.mvTargets : explanation.cvTargets)[ref.index]);
            const bool onTarget = isMv ? explanation.active.mvs[ref.index] == MvState::OnTarget
                                       : explanation.active.cvs[ref.index] == CvState::OnTarget;
            const bool rests = ofTarget ? onTarget : !onTarget && isConstrained(explanation.active.cvs[ref.index]);
            const bool nearerLow = std::abs(target - m_plain.cvs[row].low) < std::abs(target - m_plain.cvs[row].high);
            m_explanation.cvTargets.push_back(target);
            m_explanation.active.cvs.push_back(rests ? (nearerLow ? CvState::AtLow : CvState::AtHigh) : CvState::Slack);
            for (const GiveUp& lost : explanation.givenUp)
                if (lost.variable() == ref && (lost.side == Side::Target) == ofTarget)
                    m_explanation.givenUp.push_back({row, lost.above() ? Side::High : Side::Low});
        }
    }

    /// The plain controller, with the costs of its CVs folded into its MVs', and with no penalties.
    const Controller& controller() const { return m_plain; }
    /// The plain optimum. It has only the status, moves, CV targets, CV states and give-ups.
    const Explanation& explanation() const { return m_explanation; }

    /// Returns every MV's cost at the optimum, in each cost rank.
    std::vector<RankPrices> costsInEffect() const {
        ActiveSet active{.mvs = std::vector(m_plain.mvs.size(), MvState::Step)};
        for (const GiveUp& lost : m_explanation.givenUp)
            active.missed.push_back({lost.variable(), lost.side, lost.above()});
        std::vector<RankPrices> ranks;
        findCostsInEffect(m_ranked, active, m_explanation.moves, ranks);
        return ranks;
    }

    /// Restates a region of the plain controller in the site's variables and settings.
    Region lift(Region plain) const {
        for (RegionLine& line : plain.lines)
            liftLine(line);
        for (RegionVertex& vertex : plain.vertices)
            for (int mv = 0; mv < count(vertex.moves); ++mv)
                if (const Transform& transform = m_site.mvs[mv].site.transform; transform && vertex.moves[mv] != 0)
                    vertex.moves[mv] =
                        transform.fromStraight(m_plain.mvs[mv].value + vertex.moves[mv]) - m_site.mvs[mv].value;
        for (int axis = 0; axis < 2; ++axis) {
            const int index = plain.mvs[axis];
            plain.labels[axis] = liftLabel(plain.labels[axis], index);
            for (Cone& cone : plain.cones)
                cone.labels[axis] = liftLabel(cone.labels[axis], index);
        }
        return plain;
    }

private:
    VariableRef ownerOf(int plainCv) const {
        return plainCv < count(m_site.cvs) ? VariableRef{Kind::Cv, plainCv}
                                           : m_form.targeted()[plainCv - m_site.cvs.size()];
    }

    void liftLine(RegionLine& line) const {
        const auto [kind, index] = line.variable;
        const bool low = line.side == Side::Low;
        const bool ofTarget = kind == Kind::Cv && index >= count(m_site.cvs);
        line.variable = kind == Kind::Cv ? ownerOf(index) : line.variable;
        const SiteSettings& site = m_site.site(line.variable);
        const std::string& name = m_site.variable(line.variable).name;
        line.transform = site.transform;
        if (!m_site.serves(line.variable) || line.step)
            return;
        if (ofTarget) {
            line.name = limitName(name, Side::Target);
            line.field = Field::ExternalTarget;
            line.shift = low ? site.targetRange : -site.targetRange;
        } else if (kind == Kind::Mv &&
                   m_form.stateOf(index, low ? MvState::AtLow : MvState::AtHigh) == MvState::Wound) {
            line.name = name + "-WOUND";
            line.field = Field::Blocked;
        } else {
            line.field = limitInForce(m_site, line.variable, line.side).field;
            if (line.field == Field::MaxStep) {
                line.name = limitName(name, Side::Step);
                line.shift = m_plain.cvs[index].prediction;
            }
        }
    }

    Label liftLabel(Label label, int mv) const {
        if (!label.paired())
            return Label(m_form.stateOf(mv, label.state()));
        if (label.cv() >= count(m_site.cvs))
            return ownerOf(label.cv()).kind == Kind::Mv ? Label(MvState::OnTarget)
                                                        : Label(ownerOf(label.cv()).index, Side::Target);
        const CvState state = label.side() == Side::Setpoint
                                  ? CvState::AtSetpoint
                                  : (label.side() == Side::Low ? CvState::AtLow : CvState::AtHigh);
        return {label.cv(), sideOf(m_form.stateOf(label.cv(), state))};
    }

    const Controller& m_site;
    PlainForm m_form;
    Controller m_plain;
    Controller m_ranked; ///< the plain controller with its costs and penalties as they are
    Explanation m_explanation;
    std::vector<double> m_throughCvs;
};

/// A matrix of sums. The size of each sum's terms tells a cancellation from a small effect.
struct SizedSums {
    Matrix sums;
    Matrix sizes;

    explicit SizedSums(const Matrix& start) : sums(start), sizes(start) {
        for (double& size : sizes.cells())
            size = std::abs(size);
    }

    void addProduct(const Matrix& left, const SizedSums& right, double sign) {
        for (int column = 0; column < sums.columns(); ++column)
            for (int row = 0; row < sums.rows(); ++row) {
                for (int inner = 0; inner < left.columns(); ++inner) {
                    sums(row, column) += sign * left(row, inner) * right.sums(inner, column);
                    sizes(row, column) += std::abs(left(row, inner)) * right.sizes(inner, column);
                }
                sums(row, column) = unlessCancelled(sums(row, column), sizes(row, column));
            }
    }
};

/// A plain controller from which the other free MVs are eliminated, since each keeps holding its CV. Only the two MVs
/// have gains, which take in the followers' moves, and each follower is one more CV, with its bounds for limits.
struct Followers {
    std::array<int, 2> drawn{};
    std::vector<int> mvs;
    Matrix rates; ///< each follower's move for one unit of each drawn MV
    Controller reduced;
    Explanation optimum;
};

void addReducedProblem(Followers& followers, const Controller& plain, const Explanation& explanation,
                       const Matrix& gains) {
    auto& [drawn, mvs, rates, reduced, optimum] = followers;
    reduced.mvs = plain.mvs;
    reduced.cvs = plain.cvs;
    reduced.normalisation = plain.normalisation;
    optimum = {.status = explanation.status,
               .active = explanation.active,
               .moves = explanation.moves,
               .cvTargets = explanation.cvTargets,
               .givenUp = explanation.givenUp};
    const RankedLp lp = rankedLpOf(plain);
    for (const int mv : mvs) {
        Cv& bounds = reduced.cvs.emplace_back();
        bounds.name = plain.mvs[mv].name;
        bounds.low = plain.mvs[mv].value + lp.low[mv];
        bounds.high = plain.mvs[mv].value + lp.high[mv];
        optimum.cvTargets.push_back(plain.mvs[mv].value + explanation.moves[mv]);
        optimum.active.cvs.push_back(CvState::Slack);
    }
    reduced.gains = Matrix(count(reduced.cvs), count(plain.mvs));
    for (int row = 0; row < count(reduced.cvs); ++row) {
        double& prediction = reduced.cvs[row].prediction = optimum.cvTargets[row];
        for (const int axis : {0, 1}) {
            const double gain = row < gains.rows() ? gains(row, axis) : rates(row - gains.rows(), axis);
            reduced.gains(row, drawn[axis]) = gain;
            prediction -= gain * explanation.moves[drawn[axis]];
        }
    }
}

/// `pairs` are the whole controller's. Returns nothing if the followers can't hold their CVs by themselves.
std::optional<Followers> eliminateFollowers(const Controller& plain, const Explanation& explanation,
                                            std::span<const Pair> pairs, std::array<int, 2> mvs) {
    Followers result{mvs};
    std::vector<int> heldCvs;
    for (const Pair& pair : pairs)
        if (pair.mv != mvs[0] && pair.mv != mvs[1]) {
            result.mvs.push_back(pair.mv);
            heldCvs.push_back(pair.cv);
        }
    const auto inverse = exactInverse(plain.gains.select(heldCvs, result.mvs));
    if (!inverse)
        return std::nullopt;
    SizedSums rates(Matrix(count(heldCvs), 2));
    rates.addProduct(*inverse, SizedSums(plain.gains.select(heldCvs, mvs)), -1);
    result.rates = rates.sums;

    const std::vector<int> cvs = firstIndices(count(plain.cvs));
    SizedSums gains(plain.gains.select(cvs, mvs));
    gains.addProduct(plain.gains.select(cvs, result.mvs), rates, 1);
    for (const int cv : heldCvs)
        gains.sums(cv, 0) = gains.sums(cv, 1) = 0;
    addReducedProblem(result, plain, explanation, gains.sums);
    return result;
}

/// Makes the lines of the added CVs the followers' own, and gives each vertex the followers' moves.
void liftFollowers(const Followers& followers, Region& region) {
    const auto& [drawn, mvs, rates, reduced, optimum] = followers;
    const int firstAdded = count(reduced.cvs) - count(mvs);
    for (RegionLine& line : region.lines) {
        if (line.variable.kind != Kind::Cv || line.variable.index < firstAdded)
            continue;
        line.variable = {Kind::Mv, mvs[line.variable.index - firstAdded]};
        line.follower = true;
        const Mv& mv = reduced.mvs[line.variable.index];
        line.step = !withinOneStep(mv, line.side == Side::Low ? mv.low : mv.high);
        if (line.step) {
            line.name = limitName(mv.name, Side::Step);
            line.field = Field::MaxStep;
            line.shift = mv.value;
        }
    }
    for (RegionVertex& vertex : region.vertices)
        for (int i = 0; i < count(mvs); ++i)
            vertex.moves[mvs[i]] += rates(i, 0) * (vertex.move.x - optimum.moves[drawn[0]]) +
                                    rates(i, 1) * (vertex.move.y - optimum.moves[drawn[1]]);
    region.followers = mvs;
}

Region regionOfTwoAlone(const Controller& controller, const Explanation& explanation, std::array<int, 2> mvs) {
    Slice slice = sliceThrough(controller, explanation, mvs);
    Region& region = slice.region;
    if (region.infeasible)
        return region;
    solveSlice(slice);
    // Where the slice is too ill-conditioned to solve, the whole controller's optimum is still its optimum.
    const Point moves = movesOf(explanation, mvs);
    if (!region.optimum && region.cones.empty() && std::isfinite(moves.x + moves.y))
        region.optimum = moves;
    return region;
}

void markOptimum(Slice& slice, Point optimum) {
    constexpr double share = 1e-6; // of the polygon's extent: elimination adds rounding that its lines don't know of
    Point extent;
    std::vector<RegionVertex>& vertices = slice.region.vertices;
    for (RegionVertex& vertex : vertices) {
        extent = {std::max(extent.x, std::abs(vertex.move.x - optimum.x)),
                  std::max(extent.y, std::abs(vertex.move.y - optimum.y))};
        vertex.optimal = false;
    }
    const auto distance = [&](int i) {
        const auto along = [&](double Point::* axis) {
            const double gap = std::abs(vertices[i].move.*axis - optimum.*axis);
            return gap == 0 ? 0 : gap / (slice.polygon.uncertainty[i].*axis + share * extent.*axis);
        };
        return std::max(along(&Point::x), along(&Point::y));
    };
    slice.region.optimum = optimum;
    if (vertices.empty())
        return;
    const int nearest = std::ranges::min(firstIndices(count(vertices)), {}, distance);
    vertices[nearest].optimal = distance(nearest) <= 1;
}

/// Returns the two MVs' costs with their followers', in the first cost rank that has any.
Point effectiveCosts(const Followers& followers, std::span<const RankPrices> ranks) {
    for (const RankPrices& rank : ranks) {
        const auto along = [&](int axis) {
            double sum = rank.costs[followers.drawn[axis]];
            double size = std::abs(sum);
            for (int i = 0; i < count(followers.mvs); ++i) {
                sum += rank.costs[followers.mvs[i]] * followers.rates(i, axis);
                size += std::abs(rank.costs[followers.mvs[i]] * followers.rates(i, axis));
            }
            return unlessCancelled(sum, size);
        };
        if (const Point cost{along(0), along(1)}; cost.x != 0 || cost.y != 0)
            return cost;
    }
    return {};
}

/// Draws the region around the whole controller's optimum. Only two MVs alone, with a simple cost, have cones.
Region followedRegion(const Followers& followers, std::span<const RankPrices> costs, bool simpleCost) {
    Slice slice = sliceThrough(followers.reduced, followers.optimum, followers.drawn);
    Region& region = slice.region;
    if (!followers.mvs.empty() || !simpleCost)
        region.cost = effectiveCosts(followers, costs);
    else if (!region.infeasible)
        solveSlice(slice);
    markOptimum(slice, movesOf(followers.optimum, followers.drawn));
    liftFollowers(followers, region);
    return region;
}

/// There is no obstacle if the explanation says which MV holds which CV, and how far each moves.
std::optional<FollowObstacle> obstacleToFollowing(const Explanation& explanation, std::array<int, 2> mvs) {
    if (!explanation.answered())
        return FollowObstacle::NoOptimum;
    if (!explanation.resolved())
        return FollowObstacle::UnknownPairs;
    const auto unknownMove = [&](int mv) { return std::isnan(explanation.moves[mv]); };
    if (std::ranges::any_of(mvs, unknownMove) || std::ranges::any_of(explanation.pairing.mvs, unknownMove))
        return FollowObstacle::UnknownMoves;
    return {};
}

} // namespace

double RegionLine::limitAt(double newOffset) const {
    const double level = side == Side::Low ? origin - newOffset : origin + newOffset;
    if (field == Field::MaxStep)
        return variable.kind == Kind::Mv && !follower ? std::abs(newOffset) : std::abs(level - shift);
    return transform.fromStraight(level) + shift;
}

Region regionOf(const Controller& controller, const Explanation& explanation, std::array<int, 2> mvs, Others others) {
    if (mvs[0] == mvs[1] || std::ranges::min(mvs) < 0 || std::ranges::max(mvs) >= count(controller.mvs))
        throw InputError("A region needs two different MVs.");
    const bool simpleCost = hasSimpleCost(controller);
    std::optional<SiteRegion> site;
    if (!isPlain(controller) || !simpleCost || !costsThroughCvs(controller).empty())
        site.emplace(controller, explanation);
    const Controller& plain = site ? site->controller() : controller;
    const Explanation& optimum = site ? site->explanation() : explanation;

    std::optional<Followers> followers;
    const std::optional<FollowObstacle> obstacle = obstacleToFollowing(explanation, mvs);
    if (others == Others::Follow && !obstacle)
        followers = eliminateFollowers(plain, optimum, explanation.pairs, mvs);
    const bool follow = followers.has_value();
    if (!follow && !obstacle && !simpleCost)
        followers = eliminateFollowers(plain, optimum, {}, mvs);
    Region region =
        followers ? followedRegion(*followers, site ? site->costsInEffect() : explanation.pairing.ranks, simpleCost)
                  : regionOfTwoAlone(plain, optimum, mvs);
    region.others = follow ? Others::Follow : Others::Stay;
    if (site)
        region = site->lift(std::move(region));
    if (followers)
        region.labels = {explanation.pairing.labels[mvs[0]], explanation.pairing.labels[mvs[1]]};
    if (!follow && others == Others::Follow && count(controller.mvs) > 2)
        region.obstacle = obstacle.value_or(FollowObstacle::SingularGains);
    return region;
}

} // namespace shadowpair
