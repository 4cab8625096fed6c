#include "ui/pages/matrix_views.h"

#include "core/analysis/health.h"
#include "core/present/common/words.h"
#include "core/present/review/cautions.h"
#include "ui/common/qt_text.h"

#include <fmt/format.h>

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
    shadeByShare(data, gainsPerTypicalMove(controller).select(cvs, mvs), Shading::ByRow);
    for (const int cv : cvs)
        data.rows << qt(controller.cvs[cv].name);
    for (const int mv : mvs)
        data.columns << qt(controller.mvs[mv].name);
    for (int row = 0; row < count(pairing.cvs); ++row)
        data.outlined.push_back({row, pairing.assignment.rowOfColumn()[row]});
    return data;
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
            "{}, in block {}.",
            withUnit(snapshot.explanation.inOwnUnits(controller).gains(cvIndex, mvIndex), unitRatio(cv, mv), 7),
            "ABCD"[(cell.row < count(pairing.cvs) ? 0 : 2) + (cell.column < count(pairing.mvs) ? 0 : 1)]);
    const auto at = [&](const Matrix& matrix) { return matrix(cell.row, cell.column); };
    const std::string perCv = priceUnit(controller, {Kind::Cv, cvIndex});
    const std::string inverse = withUnit(at(pairing.inverse), unitRatio(mv, cv), 7);
    switch (kind) {
    case MatrixKind::Inverse:
        return fmt::format("{}: how far {} moves if {} rises by one unit and the other constrained CVs stay put.",
                           inverse, mv.name, cv.name);
    case MatrixKind::Contributions:
        return fmt::format(
            "cost × G_A⁻¹ = {} × {} = {}. The column sums to the shadow price, λ = {}.",
            withUnit(pairing.rankOf({Kind::Cv, cvIndex}).costs[mvIndex], priceUnit(controller, {Kind::Mv, mvIndex})),
            inverse, withUnit(at(pairing.contributions), perCv), withUnit(pairing.cvPrices[cvIndex], perCv));
    case MatrixKind::Corrected:
        return fmt::format("W × −sgn λ, with W = {} and λ = {}, is {}.", formatNumber(at(pairing.contributions)),
                           formatNumber(pairing.cvPrices[cvIndex]), withUnit(at(pairing.corrected), perCv));
    case MatrixKind::Normalised:
        if (std::ranges::none_of(firstIndices(count(pairing.mvs)),
                                 [&](int row) { return isFirstChoice(pairing, row, cell.column); }))
            return formatNumber(at(pairing.normalised)) + ": no MV adds to the shadow price of this CV.";
        return fmt::format("W_corr, scaled by {} = {} ÷ {} = {}.", normalisationWords(controller.normalisation),
                           formatNumber(at(pairing.corrected)),
                           formatNumber(columnScale(pairing.corrected, cell.column, controller.normalisation)),
                           formatNumber(at(pairing.normalised), 3));
    default: return penaltyWords(snapshot, mvIndex, cvIndex, at(pairing.penalty));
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

HeatmapData heatmapOf(MatrixKind kind, const Snapshot& snapshot) {
    if (kind == MatrixKind::Partitioned)
        return partitionedGains(snapshot);
    const Pairing& pairing = snapshot.explanation.pairing;
    const bool unitless = kind == MatrixKind::Normalised || kind == MatrixKind::Penalty;
    constexpr std::array matrixOfKind{&Pairing::inverse, &Pairing::contributions, &Pairing::normalised,
                                      &Pairing::penalty, &Pairing::corrected};
    HeatmapData data{.values = pairing.*matrixOfKind[static_cast<std::size_t>(kind)],
                     .decimals = kind == MatrixKind::Inverse ? 4 : 2};
    data.shades = data.values;
    for (int row = 0; kind == MatrixKind::Inverse && row < data.values.rows(); ++row)
        for (int column = 0; column < data.values.columns(); ++column)
            data.shades(row, column) /= typicalMoveOf(snapshot.controller.mvs[pairing.mvs[row]]);
    if (!unitless)
        shadeByShare(data, data.shades, Shading::ByColumn);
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

QString scalingWords(std::span<const ScalingShift> shifts, const Controller& controller, int most) {
    if (shifts.empty())
        return "No pair changes with the scaling.";
    std::vector<std::string> phrases;
    for (const ScalingShift& shift : shifts.first(std::min(most, count(shifts))))
        phrases.push_back(shiftWords(shift, controller));
    return qt(fmt::format("The scaling decides {} (dotted in P): {}{}", counted(count(shifts), "pair"),
                          joined(phrases, "; "), count(shifts) > most ? "; …" : "."));
}

std::string unitRatio(const Variable& above, const Variable& below) {
    if (above.unit.empty() && below.unit.empty())
        return {};
    return fmt::format("{} per {}", above.unit.empty() ? "units" : above.unit,
                       below.unit.empty() ? "unit" : below.unit);
}

} // namespace shadowpair
