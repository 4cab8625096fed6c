#include "core/analysis/health.h"

#include "core/controller/costs.h"
#include "core/controller/eigen_view.h"
#include "core/controller/limits.h"
#include "core/optimizer/tolerances.h"

#include <bit>

namespace shadowpair {
namespace {

/// For each variable, a bit for each of a history's outcomes in which it is free or constrained.
class Activity {
public:
    Activity(const Controller& controller, const Analysis* analysis, const Explanation* now)
        : m_mvs(controller.mvs.size()), m_cvs(controller.cvs.size()) {
        if (analysis != nullptr) {
            std::vector<int> intervals(analysis->outcomes.size());
            for (const Analysis::Run& run : analysis->runs)
                intervals[run.outcome] += run.period.length();
            for (int outcome = 0; outcome < count(intervals); ++outcome)
                add(analysis->outcomes[outcome].labels, intervals[outcome]);
        } else if (now != nullptr) {
            add(now->pairing.labels, 1);
        }
    }

    /// Chooses the CVs that `intervalsWith` asks about.
    void chooseCvs(int a, int b) {
        m_both.clear();
        for (int word = 0; word < count(m_cvs[a]); ++word)
            if (const std::uint64_t bits = m_cvs[a][word] & m_cvs[b][word]; bits != 0)
                m_both.emplace_back(word, bits);
    }

    int intervalsWith(int mvA, int mvB) const {
        int intervals = 0;
        for (const auto& [word, both] : m_both)
            for (std::uint64_t bits = both & m_mvs[mvA][word] & m_mvs[mvB][word]; bits != 0; bits &= bits - 1)
                intervals += m_intervals[word * wordBits + std::countr_zero(bits)];
        return intervals;
    }

private:
    static constexpr int wordBits = 64;

    void add(const std::vector<Label>& labels, int intervals) {
        const int bit = count(m_intervals) % wordBits;
        for (auto* variables : {&m_mvs, &m_cvs})
            for (int i = 0; bit == 0 && i < count(*variables); ++i)
                (*variables)[i].push_back(0);
        m_intervals.push_back(intervals);
        for (int mv = 0; mv < count(labels); ++mv)
            if (labels[mv].paired()) {
                m_mvs[mv].back() |= std::uint64_t{1} << bit;
                m_cvs[labels[mv].cv()].back() |= std::uint64_t{1} << bit;
            }
    }

    std::vector<std::vector<std::uint64_t>> m_mvs;
    std::vector<std::vector<std::uint64_t>> m_cvs;
    std::vector<int> m_intervals;
    std::vector<std::pair<int, std::uint64_t>> m_both;
};

void keepWorst(std::vector<CollinearBlock>& blocks) {
    const auto kept = blocks.begin() + std::min(mostBlocksListed, count(blocks));
    std::ranges::partial_sort(blocks, kept, {}, [](const CollinearBlock& block) {
        // In single precision, so that rounding doesn't decide the order of equal blocks.
        return std::tuple(block.activeIntervals == 0, -static_cast<float>(block.relativeGain), block.cvs, block.mvs);
    });
    blocks.erase(kept, blocks.end());
}

/// A block's relative gains depend only on its two MVs' ratios of gains, so only neighbours in their order are near.
/// `visit(mvA, mvB, relativeGain)` gets those from `least` up that are not exactly collinear.
template <typename Visit>
void visitBlocks(const Matrix& gains, int cvA, int cvB, double least, const Visit& visit) {
    std::vector<std::pair<double, int>> ratios;
    for (int mv = 0; mv < gains.columns(); ++mv)
        if (gains(cvA, mv) != 0 && gains(cvB, mv) != 0)
            ratios.emplace_back(gains(cvA, mv) / gains(cvB, mv), mv);
    std::ranges::sort(ratios);
    for (int first = 0; first < count(ratios); ++first)
        for (int second = first + 1; second < count(ratios); ++second) {
            const auto [a, mvA] = ratios[first];
            const auto [b, mvB] = ratios[second];
            const double larger = std::max(std::abs(a), std::abs(b));
            if (larger < least * (b - a) * (1 - tolerance::cancelledSum))
                break;
            if (b - a > tolerance::recordedTarget * larger) // model files store single precision too
                visit(std::min(mvA, mvB), std::max(mvA, mvB), larger / (b - a));
        }
}

/// Whether a gain is no more than what a subtraction in double precision leaves of the others in its row or column.
bool isRoundingNoise(const Matrix& gains, int cv, int mv) {
    const double size = std::abs(gains(cv, mv));
    constexpr double neverNoise = 1e-9;
    if (size == 0 || size > neverNoise)
        return false;
    const double largest =
        std::max(view(gains).row(cv).cwiseAbs().maxCoeff(), view(gains).col(mv).cwiseAbs().maxCoeff());
    return size < 1e-13 * largest || (size < 1e-15 && size < neverNoise * largest);
}

/// `recordedCosts` come from one interval of a history, which may have costs that the model lacks. They may be empty.
std::vector<ModelFinding> findingsOf(const Controller& controller, std::span<const double> recordedCosts) {
    using enum ModelFinding::Problem;
    std::vector<ModelFinding> findings;
    const std::vector<int> mvs = firstIndices(count(controller.mvs));
    const std::vector<int> cvs = firstIndices(count(controller.cvs));
    const std::vector<double> throughCvs = costsThroughCvs(controller);
    for (const int mv : mvs) {
        const bool costInHistory = mv < count(recordedCosts) && std::abs(recordedCosts[mv]) > 0;
        if (controller.mvs[mv].cost == 0 && !costInHistory && (throughCvs.empty() || throughCvs[mv] == 0))
            findings.push_back({NoCost, {Kind::Mv, mv}});
        if (std::ranges::all_of(cvs, [&](int cv) { return controller.gains(cv, mv) == 0; }))
            findings.push_back({NoEffect, {Kind::Mv, mv}});
        for (int ideal = 0; ideal < count(controller.mvs[mv].ideal); ++ideal)
            if (!parseLabel(controller.mvs[mv].ideal[ideal], controller))
                findings.push_back({UnknownIdeal, {Kind::Mv, mv}, ideal});
    }
    for (const int cv : cvs)
        if (std::ranges::all_of(mvs, [&](int mv) { return controller.gains(cv, mv) == 0; }))
            findings.push_back({Unreachable, {Kind::Cv, cv}});
    for (const int cv : cvs)
        for (const int mv : mvs)
            if (isRoundingNoise(controller.gains, cv, mv))
                findings.push_back({NoiseGain, {Kind::Mv, mv}, cv});
    std::erase_if(findings, [&](const ModelFinding& finding) { return controller.site(finding.variable).absent; });
    return findings;
}

} // namespace

Health checkHealth(const Controller& controller, const Analysis* analysis, const Explanation* now, Progress& progress) {
    progress.begin("Checking");
    std::span<const double> recordedCosts;
    if (analysis != nullptr && now != nullptr)
        recordedCosts = now->pairing.costs;
    Health health{.findings = findingsOf(controller, recordedCosts)};
    Activity activity(controller, analysis, now);
    const int cvs = count(controller.cvs);
    for (int a = 0; a < cvs; ++a) {
        progress.advanceTo(static_cast<double>(a) / cvs);
        for (int b = a + 1; b < cvs; ++b) {
            progress.check();
            activity.chooseCvs(a, b);
            visitBlocks(controller.gains, a, b, nearlyCollinear, [&](int mvA, int mvB, double relativeGain) {
                ++health.blockCount;
                health.blocks.push_back({{mvA, mvB}, {a, b}, relativeGain, activity.intervalsWith(mvA, mvB)});
            });
            if (count(health.blocks) > 20 * mostBlocksListed)
                keepWorst(health.blocks);
        }
    }
    keepWorst(health.blocks);
    return health;
}

std::int64_t blocksAbove(const Matrix& gains, double relativeGain) {
    constexpr double clearlyAbove = 1 + 1e-6;
    std::int64_t blocks = 0;
    for (int a = 0; a < gains.rows(); ++a)
        for (int b = a + 1; b < gains.rows(); ++b)
            visitBlocks(gains, a, b, relativeGain * clearlyAbove, [&](int, int, double) { ++blocks; });
    return blocks;
}

Matrix relativeGains(const Controller& controller, const Explanation& explanation) {
    const Pairing& pairing = explanation.pairing;
    const Matrix& ownGains = explanation.inOwnUnits(controller).gains;
    Matrix gains = pairing.inverse;
    for (int column = 0; column < gains.columns(); ++column)
        for (int row = 0; row < gains.rows(); ++row)
            gains(row, column) *= ownGains(pairing.cvs[column], pairing.mvs[row]);
    return gains;
}

int rowNearestToOne(const Matrix& relativeGains, int column) {
    return std::ranges::min(firstIndices(relativeGains.rows()), {}, [&](int row) {
        const double gain = relativeGains(row, column);
        return gain > 0 ? std::abs(std::log(gain)) : infinity;
    });
}

double typicalMoveOf(const Mv& mv) {
    const double range = spanBetween(mv.low, mv.high, mv.value);
    return mv.typicalMove.value_or(std::isfinite(range) && range > 0 ? range / 10 : 1);
}

Matrix gainsPerTypicalMove(const Controller& controller) {
    Matrix gains = controller.gains;
    for (int mv = 0; mv < gains.columns(); ++mv)
        view(gains).col(mv) *= typicalMoveOf(controller.mvs[mv]);
    return gains;
}

} // namespace shadowpair
