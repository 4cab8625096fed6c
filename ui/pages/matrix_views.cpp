#include "ui/pages/matrix_views.h"

#include "core/analysis/narrative.h"
#include "core/analysis/trust.h"
#include "core/optimizer/tolerances.h"
#include "ui/common/qt_text.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

/// The active ones, then the rest.
std::vector<int> activeFirst(std::vector<int> active, int all) {
    for (int i = 0, given = count(active); i < all; ++i)
        if (!std::binary_search(active.begin(), active.begin() + given, i))
            active.push_back(i);
    return active;
}

HeatmapData partitionedGains(const Snapshot& snapshot) {
    const Controller& controller = snapshot.controller;
    const Pairing& pairing = snapshot.explanation.pairing;
    const std::vector<int> cvs = activeFirst(pairing.cvs, count(controller.cvs));
    const std::vector<int> mvs = activeFirst(pairing.mvs, count(controller.mvs));
    HeatmapData data{.values = controller.gains.select(cvs, mvs),
                     .decimals = 4,
                     .split = MatrixCell{count(pairing.cvs), count(pairing.mvs)}};
    data.shades = shadesOf(data.values, Shading::ByRow);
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

std::string penaltyWords(const Snapshot& snapshot, int mv, int cv, double penalty) {
    const Controller& controller = snapshot.controller;
    if (std::isinf(penalty))
        return fmt::format("∞, because G_A⁻¹ is 0 here: {} can't take {}.", controller.mvs[mv].name,
                           controller.cvs[cv].name);
    const Pair& pair = *snapshot.explanation.pairOfCv(cv);
    std::string words = fmt::format("Π = {}. ", formatNumber(penalty));
    if (pair.mv != mv)
        return words + fmt::format("Not assigned: {} is paired with {}.", controller.cvs[cv].name,
                                   controller.mvs[pair.mv].name);
    words += fmt::format("Assigned, {}; ", preferenceWords(pair.preference));
    words += pair.margin ? fmt::format("without this pair the total rises by {}.", formatNumber(*pair.margin, 3))
                         : "no assignment exists without this pair.";
    for (const Doubt& doubt : doubtsAbout(pair, controller))
        words += " " + doubt.sentence;
    return words;
}

std::string arithmeticOf(MatrixKind kind, const Snapshot& snapshot, MatrixCell cell) {
    const Controller& controller = snapshot.controller;
    const Pairing& pairing = snapshot.explanation.pairing;
    const auto [mvIndex, cvIndex] = variablesAt(kind, snapshot, cell);
    const Mv& mv = controller.mvs[mvIndex];
    const Cv& cv = controller.cvs[cvIndex];
    if (kind == MatrixKind::Partitioned)
        return fmt::format(
            "{}, in block {}.", withUnit(controller.gains(cvIndex, mvIndex), unitRatio(cv, mv), 7),
            "ABCD"[(cell.row < count(pairing.cvs) ? 0 : 2) + (cell.column < count(pairing.mvs) ? 0 : 1)]);
    const auto at = [&](const Matrix& matrix) { return matrix(cell.row, cell.column); };
    const std::string perCv = priceUnit(controller, {Kind::Cv, cvIndex});
    const std::string inverse = withUnit(at(pairing.inverse), unitRatio(mv, cv), 7);
    switch (kind) {
    case MatrixKind::Inverse:
        return fmt::format("{}: how far {} moves if {} rises by one unit and the other constrained CVs stay put.",
                           inverse, mv.name, cv.name);
    case MatrixKind::Contributions:
        return fmt::format("cost × G_A⁻¹ = {} × {} = {}. The column sums to the shadow price, λ = {}.",
                           withUnit(pairing.costs[mvIndex], priceUnit(controller, {Kind::Mv, mvIndex})), inverse,
                           withUnit(at(pairing.contributions), perCv), withUnit(pairing.cvPrices[cvIndex], perCv));
    case MatrixKind::Corrected:
        return fmt::format("W × −sgn λ, with W = {} and λ = {}, is {}.", formatNumber(at(pairing.contributions)),
                           formatNumber(pairing.cvPrices[cvIndex]), withUnit(at(pairing.corrected), perCv));
    case MatrixKind::Normalised: {
        double least = 0;
        for (int row = 0; row < pairing.corrected.rows(); ++row)
            least = std::min(least, pairing.corrected(row, cell.column));
        if (least == 0)
            return formatNumber(at(pairing.normalised)) + ": no MV adds to the shadow price of this CV.";
        return fmt::format("W_corr ÷ |the least of its column| = {} ÷ {} = {}.", formatNumber(at(pairing.corrected)),
                           formatNumber(-least), formatNumber(at(pairing.normalised), 3));
    }
    default: return penaltyWords(snapshot, mvIndex, cvIndex, at(pairing.penalty));
    }
}

} // namespace

MatrixTitle titleOf(MatrixKind kind) {
    switch (kind) {
    case MatrixKind::Inverse:
        return {"inverse", "G_A⁻¹", "inverse gains",
                "The inverse of the gains from the free MVs to the constrained CVs: how far each MV moves when one "
                "CV's limit does."};
    case MatrixKind::Contributions:
        return {"contributions", "W", "shadow price contributions",
                "Each MV's cost times its row of G_A⁻¹. A column sums to that CV's shadow price, λ."};
    case MatrixKind::Normalised:
        return {"normalised", "Π", "normalised contributions",
                "W_corr with each column scaled so that its strongest contribution is −1."};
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
    data.shades = unitless ? data.values : shadesOf(data.values, shading);
    for (const int mv : pairing.mvs)
        data.rows << qt(snapshot.controller.mvs[mv].name);
    for (int column = 0; column < count(pairing.cvs); ++column) {
        const int cv = pairing.cvs[column];
        data.columns << qt(limitName(snapshot.controller.cvs[cv].name, sideOf(snapshot.explanation.active.cvs[cv])));
        data.outlined.push_back({pairing.assignment.rowOfColumn()[column], column});
        for (int row = 0; (unitless || kind == MatrixKind::Corrected) && row < count(pairing.mvs); ++row)
            if (pairing.normalised(row, column) <= -1 + tolerance::tiedPenalty)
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

QString formulaOf(MatrixKind kind, const Snapshot& snapshot, MatrixCell cell) {
    const auto [mv, cv] = variablesAt(kind, snapshot, cell);
    return titleOf(kind).symbol + qt(fmt::format(" for {} and {} = {}", snapshot.controller.mvs[mv].name,
                                                 snapshot.controller.cvs[cv].name, arithmeticOf(kind, snapshot, cell)));
}

QString assignmentWords(const Snapshot& snapshot) {
    const double total = snapshot.explanation.pairing.assignment.total();
    double margin = infinity;
    for (const Pair& pair : snapshot.explanation.pairs)
        margin = std::min(margin, pair.margin.value_or(infinity));
    return qt(fmt::format("Total penalty {}; {}.", formatNumber(total, 3),
                          std::isinf(margin)
                              ? "no other assignment exists"
                              : (margin == 0 ? "another assignment ties with it"
                                             : fmt::format("the next best assignment has {}, which is {} more",
                                                           formatNumber(total + margin, 3), formatNumber(margin, 3)))));
}

std::string unitRatio(const Variable& above, const Variable& below) {
    if (above.unit.empty() && below.unit.empty())
        return {};
    return fmt::format("{} per {}", above.unit.empty() ? "units" : above.unit,
                       below.unit.empty() ? "unit" : below.unit);
}

} // namespace shadowpair
