#include "core/optimizer/search/certificate.h"

#include <algorithm>

namespace shadowpair::optimizer {
namespace {

/// On which side of a breakpoint a floating variable lies once the CV limits are widened, when it is exactly at it.
int sideWhenWidened(const RankedLp& lp, const Tableau& tableau, std::span<const Place> places, int own,
                    const Rates& rates, Place at) {
    const int floor = std::max(own, lp.mvCount() - 1);
    std::int64_t latest = -1; // a variable and its column, as one number, so that the loop needs no branch
    for (int column = 0; column < tableau.mvCount(); ++column)
        latest = std::max(latest, rates[column] != 0 ? std::int64_t{tableau.pinned[column]} << 32 | column : -1);
    const auto variable = static_cast<int>(latest >> 32);
    if (variable <= floor)
        return -widening(lp, own, at);
    return (rates[static_cast<int>(latest & 0xFFFF'FFFF)] > 0 ? 1 : -1) * widening(lp, variable, places[variable]);
}

/// From the CV's own rates, in which whatever cancels is gone.
void measureExactly(const Rates& rates, int cv, Position& position) {
    double value = 0;
    double size = 0;
    for (int column = 0; column < position.ofPinned.columns(); ++column) {
        value += rates[column] * position.ofPinned[0][column];
        size += std::abs(rates[column]) * position.ofPinned[1][column];
    }
    position.values[cv] = value;
    position.sizes[cv] = size;
}

/// `sideOfTie(at)` says where a variable counts as lying that is exactly at a breakpoint.
template <typename SideOfTie>
Place placeOf(const RankedLp& lp, int variable, Position& position, SideOfTie sideOfTie) {
    const auto isPast = [&](Place at) {
        const double bound = lp.breakpoint(variable, at);
        if (std::isinf(bound))
            return bound < 0;
        const int side = signOfSum(position.values[variable] - bound,
                                   position.sizes[variable] + lp.sizeOf(variable, bound), position.borderline);
        if (side != 0)
            return side > 0;
        position.surplus |= at != Place::AtRest || lp.hasCostKink(variable);
        return sideOfTie(at) > 0;
    };
    if (!isPast(Place::AtLow))
        return Place::Below;
    if (isPast(Place::AtHigh))
        return Place::Above;
    return !lp.isMv(variable) || isPast(Place::AtRest) ? Place::Rising : Place::Falling;
}

} // namespace

void computeValues(const RankedLp& lp, const Tableau& tableau, std::span<const Place> places, Position& position) {
    const int n = tableau.mvCount();
    const DenseRows& gains = tableau.gains->ofMv;
    if (position.ofPinned.columns() != n || position.values.size() != n + gains.stride()) {
        position.ofPinned.reset(2, n);
        position.values.resize(n + gains.stride());
    }
    double* const values = position.values.data();
    const std::span<double> pinned = position.ofPinned[0];
    for (int column = 0; column < n; ++column) {
        const int variable = tableau.pinned[column];
        values[variable] = pinned[column] = lp.breakpoint(variable, places[variable]);
    }
    multiplyRows(tableau.mvRates, tableau.freeMvs(), pinned, values);
    sumRows(gains, values, values + n);
    for (int column = 0; column < n; ++column)
        values[tableau.pinned[column]] = pinned[column];
}

void spreadSizes(const Tableau& tableau, std::span<const double> ofPinned, std::vector<double>& sizes) {
    const int n = tableau.mvCount();
    sizes.resize(n + tableau.gains->ofMv.stride());
    const auto setPinned = [&] {
        for (int column = 0; column < n; ++column)
            sizes[tableau.pinned[column]] = ofPinned[column];
    };
    setPinned();
    multiplyRowSizes(tableau.mvRates, tableau.freeMvs(), ofPinned, sizes.data());
    sumRowSizes(tableau.gains->ofMv, sizes.data(), sizes.data() + n);
    setPinned();
}

void locate(const RankedLp& lp, const Tableau& tableau, std::span<Place> places, Position& position, CvSizes cvSizes) {
    computeValues(lp, tableau, places, position);
    position.surplus = position.borderline = false;
    for (int column = 0; column < tableau.mvCount(); ++column)
        position.ofPinned[1][column] = lp.sizeOf(tableau.pinned[column], position.ofPinned[0][column]);
    spreadSizes(tableau, position.ofPinned[1], position.sizes);
    for (const int mv : tableau.freeMvs())
        places[mv] = placeOf(lp, mv, position,
                             [&](Place at) { return sideWhenWidened(lp, tableau, places, mv, {tableau, mv}, at); });
    for (const int cv : tableau.floatingCvs()) {
        const double value = position.values[cv];
        const double room = std::min(value - lp.low[cv], lp.high[cv] - value);
        if (cvSizes == CvSizes::Bounded && room > clearShare * (position.sizes[cv] + lp.sizeOf(cv, value))) {
            places[cv] = Place::Rising;
            continue;
        }
        const Rates rates(tableau, cv);
        measureExactly(rates, cv, position);
        places[cv] =
            placeOf(lp, cv, position, [&](Place at) { return sideWhenWidened(lp, tableau, places, cv, rates, at); });
    }
}

} // namespace shadowpair::optimizer
