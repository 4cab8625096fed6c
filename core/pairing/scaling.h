#pragma once

// A user tests how firm a pairing is by comparing these scalings of Π.

#include "core/pairing/pairing.h"

#include <array>

namespace shadowpair {

inline constexpr std::array allNormalisations{Normalisation::Least, Normalisation::Largest, Normalisation::Sum,
                                              Normalisation::Price};

/// Returns "least", "largest", "sum" or "price".
std::string_view normalisationName(Normalisation normalisation);
std::optional<Normalisation> parseNormalisation(std::string_view name);
/// Says what a column is divided by, such as "its largest magnitude".
std::string_view normalisationWords(Normalisation normalisation);

/// Returns the divisor of a column of W_corr, which is never 0. Where the price is 0, `Price` acts as `Largest`.
double columnScale(const Matrix& corrected, int column, Normalisation normalisation);

/// Lets the later cost ranks choose among the assignments that tie, and returns whether a tie is left. `penalty` is P
/// under this scaling, and `assignment` solves it.
bool breakTiesByCostRank(const Pairing& pairing, const Matrix& penalty, Normalisation normalisation,
                         Assignment& assignment);

/// Returns whether this row's MV makes up some of the column's shadow price, and no other MV makes up more.
bool isFirstChoice(const Pairing& pairing, int row, int column);

/// A CV that does not have the same MV under every scaling.
struct ScalingShift {
    int cv = 0;
    std::array<int, allNormalisations.size()> mvs{}; ///< in the order of `allNormalisations`
};

std::vector<ScalingShift> shiftsWithScaling(const Pairing& pairing);
/// Returns a phrase such as "dP goes to Feed (least, sum) or Reflux (largest, price)".
std::string shiftWords(const ScalingShift& shift, const Controller& controller);

} // namespace shadowpair
