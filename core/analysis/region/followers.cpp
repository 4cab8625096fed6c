#include "core/analysis/region/followers.h"

#include "core/optimizer/exact_inverse.h"
#include "core/optimizer/ranked_lp.h"
#include "core/optimizer/tolerances.h"

#include <algorithm>

namespace shadowpair::analysis {
namespace {

/// Sums, with the size of each one's terms, by which a cancellation is told from a small effect.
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

} // namespace

std::optional<Followers> Followers::eliminate(const Controller& plain, const Explanation& explanation,
                                              std::span<const Pair> pairs, std::array<int, 2> mvs) {
    Followers result;
    result.m_mvs = mvs;
    std::vector<int> heldCvs;
    for (const Pair& pair : pairs)
        if (pair.mv != mvs[0] && pair.mv != mvs[1]) {
            result.m_followers.push_back(pair.mv);
            heldCvs.push_back(pair.cv);
        }
    const auto inverse = exactInverse(plain.gains.select(heldCvs, result.m_followers));
    if (!inverse)
        return std::nullopt;
    SizedSums rates(Matrix(count(heldCvs), 2));
    rates.addProduct(*inverse, SizedSums(plain.gains.select(heldCvs, mvs)), -1);
    result.m_rates = rates.sums;

    const std::vector<int> cvs = firstIndices(count(plain.cvs));
    SizedSums gains(plain.gains.select(cvs, mvs));
    gains.addProduct(plain.gains.select(cvs, result.m_followers), rates, 1);
    for (const int cv : heldCvs)
        gains.sums(cv, 0) = gains.sums(cv, 1) = 0;
    result.reduce(plain, explanation, gains.sums);
    return result;
}

void Followers::reduce(const Controller& plain, const Explanation& explanation, const Matrix& gains) {
    m_reduced.mvs = plain.mvs;
    m_reduced.cvs = plain.cvs;
    m_reduced.normalisation = plain.normalisation;
    m_explanation = {.status = explanation.status,
                     .active = explanation.active,
                     .moves = explanation.moves,
                     .cvTargets = explanation.cvTargets,
                     .givenUp = explanation.givenUp};
    const RankedLp lp = rankedLpOf(plain);
    for (const int mv : m_followers) {
        Cv& bounds = m_reduced.cvs.emplace_back();
        bounds.name = plain.mvs[mv].name;
        bounds.low = plain.mvs[mv].value + lp.low[mv];
        bounds.high = plain.mvs[mv].value + lp.high[mv];
        m_explanation.cvTargets.push_back(plain.mvs[mv].value + explanation.moves[mv]);
        m_explanation.active.cvs.push_back(CvState::Slack);
    }
    m_reduced.gains = Matrix(count(m_reduced.cvs), count(plain.mvs));
    for (int row = 0; row < count(m_reduced.cvs); ++row) {
        double& prediction = m_reduced.cvs[row].prediction = m_explanation.cvTargets[row];
        for (const int axis : {0, 1}) {
            const double gain = row < gains.rows() ? gains(row, axis) : m_rates(row - gains.rows(), axis);
            m_reduced.gains(row, m_mvs[axis]) = gain;
            prediction -= gain * explanation.moves[m_mvs[axis]];
        }
    }
}

Point Followers::costThrough(std::span<const double> costs) const {
    Point sum;
    for (int i = 0; i < count(m_followers); ++i) {
        sum.x += costs[m_followers[i]] * m_rates(i, 0);
        sum.y += costs[m_followers[i]] * m_rates(i, 1);
    }
    return sum;
}

void Followers::lift(Region& region) const {
    const int firstAdded = count(m_reduced.cvs) - count(m_followers);
    for (RegionLine& line : region.lines) {
        if (line.variable.kind != Kind::Cv || line.variable.index < firstAdded)
            continue;
        line.variable = {Kind::Mv, m_followers[line.variable.index - firstAdded]};
        line.follower = true;
        const Mv& mv = m_reduced.mvs[line.variable.index];
        line.step = !withinOneStep(mv, line.side == Side::Low ? mv.low : mv.high);
        if (line.step) {
            line.name = limitName(mv.name, Side::Step);
            line.field = Field::MaxStep;
            line.shift = mv.value;
        }
    }
    const std::vector<double>& optimum = m_explanation.moves;
    for (RegionVertex& vertex : region.vertices)
        for (int i = 0; i < count(m_followers); ++i)
            vertex.moves[m_followers[i]] += m_rates(i, 0) * (vertex.move.x - optimum[m_mvs[0]]) +
                                            m_rates(i, 1) * (vertex.move.y - optimum[m_mvs[1]]);
    region.followers = m_followers;
}

} // namespace shadowpair::analysis
