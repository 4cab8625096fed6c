#include "core/pairing/ordering.h"

#include <algorithm>
#include <bitset>
#include <cmath>

namespace shadowpair {
namespace {

using PairSet = std::bitset<mostMvs>;

/// Returns, for each pair, the pairs whose CVs its MV responds to, directly or through others.
std::vector<PairSet> sourcesOfPairs(const Pairing& pairing) {
    const int size = count(pairing.cvs);
    std::vector<PairSet> sources(size);
    for (int pair = 0; pair < size; ++pair)
        for (int other = 0; other < size; ++other)
            sources[pair][other] = pairing.inverse(pairing.assignment.rowOfColumn()[pair], other) != 0;
    for (int via = 0; via < size; ++via)
        for (PairSet& set : sources)
            if (set[via])
                set |= sources[via];
    return sources;
}

/// Returns how strongly each two pairs act on each other, as a symmetric matrix without units.
Matrix couplingOfPairs(const Pairing& pairing) {
    constexpr double costless = 1e-6; // an MV with no cost has no share, and is coupled all the same
    const int size = count(pairing.cvs);
    Matrix coupling(size, size);
    for (int pair = 0; pair < size; ++pair)
        for (int other = 0; other < size; ++other)
            if (const int row = pairing.assignment.rowOfColumn()[pair]; pairing.inverse(row, other) != 0) {
                const double share = std::clamp(std::abs(pairing.normalised(row, other)), costless, 1.0);
                coupling(pair, other) += share;
                coupling(other, pair) += share;
            }
    return coupling;
}

/// Joins two chains at the ends that are coupled most.
void joinChains(std::vector<int>& chain, std::vector<int> other, const Matrix& coupling) {
    const auto bestFrom = [&](int end) { return std::max(coupling(end, other.front()), coupling(end, other.back())); };
    if (bestFrom(chain.front()) > bestFrom(chain.back()))
        std::ranges::reverse(chain);
    if (coupling(chain.back(), other.back()) > coupling(chain.back(), other.front()))
        std::ranges::reverse(other);
    chain.insert(chain.end(), other.begin(), other.end());
}

/// Returns the pairs in the leaf order of an average-linkage clustering.
std::vector<int> chainByCoupling(const Matrix& coupling) {
    const int size = coupling.rows();
    std::vector<std::vector<int>> chains(size);
    for (int pair = 0; pair < size; ++pair)
        chains[pair] = {pair};
    Matrix between = coupling;
    for (std::vector<int> open = firstIndices(size); open.size() > 1;) {
        std::pair closest(open[0], open[1]);
        for (int a = 0; a < count(open); ++a)
            for (int b = a + 1; b < count(open); ++b)
                if (between(open[b], open[a]) > between(closest.second, closest.first))
                    closest = {open[a], open[b]};
        const auto [kept, gone] = closest;
        const double weight = static_cast<double>(count(chains[gone])) / (count(chains[kept]) + count(chains[gone]));
        for (const int other : open)
            between(kept, other) = between(other, kept) = std::lerp(between(kept, other), between(gone, other), weight);
        joinChains(chains[kept], std::move(chains[gone]), coupling);
        std::erase(open, gone);
    }
    return chains.empty() ? std::vector<int>() : chains.front();
}

} // namespace

PairOrder blockOrder(const Pairing& pairing) {
    const std::vector<PairSet> sources = sourcesOfPairs(pairing);
    const std::vector<int> chain = chainByCoupling(couplingOfPairs(pairing));
    // Pairs of one block have the same sources, and a block has more than any that it responds to.
    PairOrder order;
    PairSet placed;
    for (const int wanted : chain) {
        std::vector<int> due = chain;
        std::erase_if(due, [&](int pair) { return placed[pair] || !sources[wanted][pair]; });
        std::ranges::stable_sort(due, {}, [&](int pair) { return sources[pair].count(); });
        for (const int first : due) {
            if (placed[first])
                continue;
            for (const int pair : due)
                if (sources[pair] == sources[first]) {
                    placed[pair] = true;
                    order.columns.push_back(pair);
                    order.rows.push_back(pairing.assignment.rowOfColumn()[pair]);
                }
            order.blockEnds.push_back(count(order.columns));
        }
    }
    return order;
}

} // namespace shadowpair
