#pragma once

// Siang and O'Connor's method: split each constrained CV's shadow price among the free MVs, then pair them.

#include "core/pairing/assignment.h"
#include "core/pairing/label.h"

namespace shadowpair {

/// The costs of one cost rank, and the shadow prices that they give.
struct RankPrices {
    int rank = defaultCostRank;
    /// Each MV's cost c includes what it costs through CVs, and through the penalties that are being paid. A
    /// minimum-movement MV's own cost has the sign of its move, and is 0 at rest.
    std::vector<double> costs;
    std::vector<double> cvPrices; ///< λ for every CV; 0 unless constrained
};

/// With several cost ranks, the matrices and pairs are those of costs scaled by 1, ε, ε², … as ε goes to 0. Each column
/// of W, and each price, is given in the units of the first rank that has any part in it.
///
/// Matrix rows are `mvs` and columns are `cvs`, both in model order.
struct Pairing {
    std::vector<int> mvs; ///< the free MVs
    std::vector<int> cvs; ///< the constrained CVs
    Matrix inverse;       ///< G_A⁻¹, in MV units per CV unit
    Matrix contributions; ///< W = diag(c_u)·G_A⁻¹, in cost per CV unit
    Matrix corrected;     ///< W_corr = W·diag(-sgn λ); where λ is 0 the side gives the sign (high: negative)
    Matrix normalised;    ///< Π: each column of W_corr over its `columnScale`
    Matrix penalty;       ///< P: Π, with ∞ where G_A⁻¹ is 0; an MV without a cost keeps its zeros
    Assignment assignment;

    std::vector<Matrix> laterTerms; ///< the terms of W_corr in ε, ε², …, which only break ties
    std::vector<RankPrices> ranks;  ///< ascending; there is none without an inverse, and otherwise at least one
    std::vector<int>
        mvRanks; ///< for every MV, the place in `ranks` of the one that gives its price, or its cost if free
    std::vector<int> cvRanks;
    std::vector<double> costs;    ///< for every MV, its cost in that rank
    std::vector<double> mvPrices; ///< μ = c - Gᵀλ for every MV; 0 if free
    std::vector<double> cvPrices; ///< λ, the column sums of W, for every CV; 0 unless constrained
    std::vector<Label> labels;    ///< a label for every MV
    bool unpriced = false;        ///< an active limit has no price
    bool tied = false;            ///< other pairs have the same total penalty, in every cost rank

    const RankPrices& rankOf(VariableRef ref) const {
        return ranks[(ref.kind == Kind::Mv ? mvRanks : cvRanks)[ref.index]];
    }
    /// Returns the cost rank that holds a constraint, if there are several and it has a price.
    std::optional<int> holdingRank(VariableRef ref) const;
};

/// Sets the costs of each rank, and leaves its prices at 0. `moves` is as for `pair`.
void findCostsInEffect(const Controller& controller, const ActiveSet& active, std::span<const double> moves,
                       std::vector<RankPrices>& ranks);

/// Computes the matrices, prices and labels of an active set, whose G_A⁻¹ is `inverse`. `moves` gives the direction of
/// minimum-movement MVs that are not free. The result's storage is reused, since a history pairs thousands of sets.
void pair(const Controller& controller, const ActiveSet& active, const Matrix& inverse, std::span<const double> moves,
          Pairing& result);
/// Works as `pair` does, but warm-starts the assignment from the one in `result`. It is much quicker where little has
/// changed, but the margins may differ in their last bits.
void pairAgain(const Controller& controller, const ActiveSet& active, const Matrix& inverse,
               std::span<const double> moves, Pairing& result);
/// Works out the matrices and prices again for new costs, at the active set that `result` was paired for. It solves no
/// assignment, so that and the free MVs' labels stay as they were.
void priceAgain(const Controller& controller, const ActiveSet& active, std::span<const double> moves, Pairing& result);

/// Returns the free MV that makes up most of a constrained CV's shadow price, or several if they tie.
std::vector<int> largestContributors(const Pairing& pairing, int cv);
/// Counts the free MVs that make up more of a constrained CV's shadow price than this free MV does.
int contributorsAhead(const Pairing& pairing, int mv, int cv);

/// An active limit's binding rank is the most important rank whose give-up it affects. It has none if only the cost
/// keeps it active.
struct BindingRanks {
    std::vector<std::optional<int>> mvs; ///< for every MV
    std::vector<std::optional<int>> cvs; ///< for every CV
};

/// For rank r, the give-up's gradient is d = Σ ±G[j]/ECE over its given-up limits. A CV's binding rank is the first at
/// which λ_r = d_u·G_A⁻¹ is not 0 in its column, and an MV limit's is the first at which d - Gᵀλ_r is not 0.
BindingRanks findBindingRanks(const Controller& controller, const ActiveSet& active, const Pairing& pairing);

/// Returns whether leaving some active limit would lessen a give-up without harming a more important one. That is never
/// true at an optimum.
bool givesUpNeedlessly(const Controller& controller, const ActiveSet& active, const Matrix& inverse);

/// Returns the active limits whose price has the wrong sign or is more than their penalty, with no binding rank to
/// explain it. A solved interval has none. In a recorded one they mean that the model, costs or ranks are not those
/// that ran.
std::vector<VariableRef> wronglyPriced(const Controller& controller, const ActiveSet& active, const Pairing& pairing,
                                       const BindingRanks& bindingRanks);

} // namespace shadowpair
