#pragma once

// Siang and O'Connor's method: split each constrained CV's shadow price among the free MVs, then pair them.

#include "core/pairing/assignment.h"
#include "core/pairing/label.h"

namespace shadowpair {

/// Matrix rows are `mvs` and columns are `cvs`, both in model order.
struct Pairing {
    std::vector<int> mvs; ///< free
    std::vector<int> cvs; ///< constrained
    Matrix inverse;       ///< G_A⁻¹, in MV units per CV unit
    Matrix contributions; ///< W = diag(c_u)·G_A⁻¹, in cost per CV unit
    Matrix corrected;     ///< W_corr = W·diag(-sgn λ); where λ is 0 the side gives the sign (high: negative)
    Matrix normalised;    ///< Π: each column of W_corr over its `columnScale`
    Matrix penalty;       ///< P: Π, and ∞ where G_A⁻¹ is 0. A costless MV keeps its 0s, the limit as cost goes to 0
    Assignment assignment;

    std::vector<double> costs;    ///< for every MV, with what it costs through CVs. A minimum-movement MV's own has the
                                  ///< sign of its move, and is 0 at rest
    std::vector<double> mvPrices; ///< μ = c - Gᵀλ for every MV; 0 if free
    std::vector<double> cvPrices; ///< λ, the column sums of W, for every CV; 0 unless constrained
    std::vector<Label> labels;    ///< for every MV
    bool unpriced = false;        ///< an active limit has no price
};

/// `inverse` is G_A⁻¹ of the active set. `moves` gives the direction of minimum-movement MVs that are not free.
/// The result's storage is reused, since a history pairs thousands of active sets.
void pair(const Controller& controller, const ActiveSet& active, const Matrix& inverse, std::span<const double> moves,
          Pairing& result);
/// The same, with the assignment started from the one in `result`. It is much quicker where little has changed, but
/// the margins may differ in their last bits.
void pairAgain(const Controller& controller, const ActiveSet& active, const Matrix& inverse,
               std::span<const double> moves, Pairing& result);

/// The free MVs that make up most of a constrained CV's shadow price: more than one where they tie.
std::vector<int> largestContributors(const Pairing& pairing, int cv);
/// How many free MVs make up more of a constrained CV's shadow price than this free one does.
int contributorsAhead(const Pairing& pairing, int mv, int cv);

/// The most important rank whose give-up each active limit adds to; nothing where only economics holds it.
struct BindingRanks {
    std::vector<std::optional<int>> mvs; ///< for every MV
    std::vector<std::optional<int>> cvs; ///< for every CV
};

/// For rank r, d = Σ ±G[j]/ECE over its given-up limits. A CV is held by the first rank at which λ_r = d_u·G_A⁻¹ is
/// not 0 in its column, and an MV limit by the first at which d - Gᵀλ_r is not 0.
BindingRanks findBindingRanks(const Controller& controller, const ActiveSet& active, const Pairing& pairing);

/// Whether leaving some active limit would lessen a give-up at no harm to any that matters more. No optimum is so.
bool givesUpNeedlessly(const Controller& controller, const ActiveSet& active, const Matrix& inverse);

/// Active limits whose price says that the LP would leave them, with no give-up to explain it. There are none in a
/// solved interval; in a recorded one they mean that the model, costs or ranks are not those that ran.
std::vector<VariableRef> wronglyPriced(const Controller& controller, const ActiveSet& active, const Pairing& pairing,
                                       const BindingRanks& bindingRanks);

} // namespace shadowpair
