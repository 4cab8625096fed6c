#include "ui/pages/matrix_views.h"

#include "core/analysis/health.h"
#include "core/pairing/scaling.h"
#include "ui/common/qt_text.h"

namespace shadowpair {
namespace {

/// Returns the indices below `all`, with the active ones first.
std::vector<int> activeFirst(std::vector<int> active, int all) {
    for (int i = 0, given = count(active); i < all; ++i)
        if (!std::binary_search(active.begin(), active.begin() + given, i))
            active.push_back(i);
    return active;
}

HeatmapData partitionedGains(const Snapshot& snapshot) {
    const Controller& controller = snapshot.explanation.inOwnUnits(snapshot.controller);
    const Pairing& pairing = snapshot.explanation.pairing;
    const std::vector<int> cvs = activeFirst(pairing.cvs, count(controller.cvs));
    const std::vector<int> mvs = activeFirst(pairing.mvs, count(controller.mvs));
    HeatmapData data{.values = controller.gains.select(cvs, mvs),
                     .decimals = 4,
                     .split = MatrixCell{count(pairing.cvs), count(pairing.mvs)}};
    data.shades = shadesOf(gainsPerTypicalMove(controller).select(cvs, mvs), Shading::ByRow);
    data.scale = shareScale();
    for (const int cv : cvs)
        data.rows << qt(controller.cvs[cv].name);
    for (const int mv : mvs)
        data.columns << qt(controller.mvs[mv].name);
    for (int row = 0; row < count(pairing.cvs); ++row)
        data.outlined.push_back({row, pairing.assignment.rowOfColumn()[row]});
    return data;
}

const Matrix& valuesOf(MatrixKind kind, const Pairing& pairing) {
    switch (kind) {
    case MatrixKind::Inverse: return pairing.inverse;
    case MatrixKind::Contributions: return pairing.contributions;
    case MatrixKind::Corrected: return pairing.corrected;
    case MatrixKind::Normalised: return pairing.normalised;
    default: return pairing.penalty;
    }
}

} // namespace

MatrixTitle titleOf(MatrixKind kind) {
    switch (kind) {
    case MatrixKind::Inverse:
        return {"inverse", "G_A⁻¹", "inverse gains",
                "The inverse of the gains from the free MVs to the constrained CVs: how far each MV moves when one "
                "CV's limit does. The colour is that move in typical moves, as a share of its column's largest."};
    case MatrixKind::Contributions:
        return {"contributions", "W", "shadow price contributions",
                "Each MV's cost times its row of G_A⁻¹. A column sums to that CV's shadow price, λ. The colour is a "
                "share of the column's largest."};
    case MatrixKind::Normalised:
        return {"normalised", "Π", "normalised contributions",
                "W_corr with each column scaled; in the paper, so that its strongest contribution is −1."};
    case MatrixKind::Penalty:
        return {"penalty", "P", "penalties",
                "Π, with ∞ where an MV has no hold on a CV. The pairs are the one-to-one choice with the least total."};
    case MatrixKind::Corrected:
        return {"corrected", "W_corr", "sign-corrected contributions",
                "W with each column's sign set so that a contribution to the shadow price is negative."};
    case MatrixKind::Partitioned: break;
    }
    return {"partitioned", "G", "gains in blocks A to D",
            "Constrained CVs above the line and free MVs to its left. Block A, top left, is G_A; B is top right, C "
            "bottom left and D bottom right."};
}

HeatmapData heatmapOf(MatrixKind kind, const Snapshot& snapshot, Shading shading) {
    if (kind == MatrixKind::Partitioned)
        return partitionedGains(snapshot);
    const Pairing& pairing = snapshot.explanation.pairing;
    const bool unitless = kind == MatrixKind::Normalised || kind == MatrixKind::Penalty;
    HeatmapData data{.values = valuesOf(kind, pairing), .decimals = kind == MatrixKind::Inverse ? 4 : 2};
    data.shades = data.values;
    for (int row = 0; kind == MatrixKind::Inverse && row < data.values.rows(); ++row)
        for (int column = 0; column < data.values.columns(); ++column)
            data.shades(row, column) /= typicalMoveOf(snapshot.controller.mvs[pairing.mvs[row]]);
    if (!unitless) {
        data.shades = shadesOf(data.shades, shading);
        data.scale = shareScale();
    }
    for (const int mv : pairing.mvs)
        data.rows << qt(snapshot.controller.mvs[mv].name);
    for (int column = 0; column < count(pairing.cvs); ++column) {
        const int cv = pairing.cvs[column];
        data.columns << qt(limitName(snapshot.controller.cvs[cv].name, sideOf(snapshot.explanation.active.cvs[cv])));
        data.outlined.push_back({pairing.assignment.rowOfColumn()[column], column});
        for (int row = 0; (unitless || kind == MatrixKind::Corrected) && row < count(pairing.mvs); ++row)
            if (isFirstChoice(pairing, row, column))
                data.marked.push_back({row, column});
        if (kind == MatrixKind::Contributions) {
            data.footerName = "λ";
            data.footer.push_back(pairing.cvPrices[cv]);
        }
    }
    return data;
}

std::pair<int, int> variablesAt(MatrixKind kind, const Snapshot& snapshot, MatrixCell cell) {
    const Pairing& pairing = snapshot.explanation.pairing;
    if (kind != MatrixKind::Partitioned)
        return {pairing.mvs[cell.row], pairing.cvs[cell.column]};
    return {activeFirst(pairing.mvs, count(snapshot.controller.mvs))[cell.column],
            activeFirst(pairing.cvs, count(snapshot.controller.cvs))[cell.row]};
}

} // namespace shadowpair
