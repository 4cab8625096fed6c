#pragma once

// Weak spots of a model.

#include "core/history/analysis.h"
#include "core/pairing/explanation.h"

namespace shadowpair {

/// The relative gain from which a block counts as nearly collinear.
inline constexpr double nearlyCollinear = 10;
inline constexpr int mostBlocksListed = 200;

/// Two MVs that move two CVs in nearly the same proportion. A proportion that is the same to six digits is taken as
/// deliberate.
struct CollinearBlock {
    std::array<int, 2> mvs{};
    std::array<int, 2> cvs{};
    double relativeGain = 0; ///< the larger of the block's two in size
    int activeIntervals = 0; ///< in which both MVs were free and both CVs constrained
};

/// Something in a model that is probably a slip.
struct ModelFinding {
    enum class Problem : std::uint8_t {
        NoCost,       ///< an MV that has no cost
        NoEffect,     ///< an MV that moves no CV
        UnknownIdeal, ///< an MV's ideal label that names nothing
        Unreachable,  ///< a CV that no MV moves
        NoiseGain,    ///< an MV's gain that looks like rounding noise
    };

    Problem problem = Problem::NoCost;
    VariableRef variable;
    int item = 0; ///< the index of the ideal label, or of the gain's CV
};

struct Health {
    std::vector<CollinearBlock> blocks; ///< the worst: those that were active first, then by relative gain
    std::int64_t blockCount = 0;        ///< how many blocks are nearly collinear, listed or not
    std::vector<ModelFinding> findings;
};

/// With no analysis, `now` (which may be null too) stands for a history of one interval.
Health checkHealth(const Controller& controller, const Analysis* analysis, const Explanation* now, Progress& progress);

/// How many blocks of two MVs and two CVs have a larger relative gain than this, and are not exactly collinear.
std::int64_t blocksAbove(const Matrix& gains, double relativeGain);

/// The relative gain array of G_A, with the rows and columns of the pairing's matrices.
Matrix relativeGains(const Controller& controller, const Explanation& explanation);

/// The row whose relative gain in this column is nearest to 1, by ratio. One that is not positive is never near.
int rowNearestToOne(const Matrix& relativeGains, int column);

/// An MV's typical move. Without one on file, a tenth of the MV's range stands in, or else 1.
double typicalMoveOf(const Mv& mv);
/// What a typical move of each MV does to each CV.
Matrix gainsPerTypicalMove(const Controller& controller);

} // namespace shadowpair
