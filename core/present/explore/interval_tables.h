#pragma once

// The tables of one interval, which must be answered. Figures have so many significant `digits`.

#include "core/history/snapshot.h"
#include "core/present/common/table.h"

#include <array>

namespace shadowpair::present {

/// The column of `mvTable` that has the labels.
inline constexpr int mvLabelColumn = 1;

/// Its shadow price is that of the limit in the MV's label, which is a CV's limit if the MV holds one.
Table mvTable(const Snapshot& snapshot, int digits);
Table cvTable(const Snapshot& snapshot, int digits);
Table pairsTable(const Snapshot& snapshot);
Table giveUpsTable(const Snapshot& snapshot, int digits);

struct PairingMatrix {
    const char* key; ///< its name in JSON
    const char* title;
    Matrix Pairing::* cells;
};

inline constexpr auto pairingMatrices = std::to_array<PairingMatrix>({
    {"inverse_gain", "Inverse gain: each MV's move for one unit of a CV", &Pairing::inverse},
    {"W", "W: each MV's part of a CV's shadow price", &Pairing::contributions},
    {"W_corr", "W_corr: W with the signs corrected", &Pairing::corrected},
    {"Pi", "Pi: W_corr scaled by column", &Pairing::normalised},
    {"P", "P: the pairing penalties, of which the pairs have the least sum", &Pairing::penalty},
});

/// Its rows are the free MVs, and its columns the CVs at a limit. The pairs are strong.
Table matrixTable(const Snapshot& snapshot, const PairingMatrix& which, int digits);

} // namespace shadowpair::present
