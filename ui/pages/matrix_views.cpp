#include "ui/pages/matrix_views.h"

#include "core/analysis/health.h"
#include "core/pairing/runner_up.h"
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

HeatmapData gainsHeatmap(const Snapshot& snapshot, bool onlyActive) {
    const Controller& controller = snapshot.explanation.inOwnUnits(snapshot.controller);
    const Pairing& pairing = snapshot.explanation.pairing;
    const std::vector<int> cvs = onlyActive ? pairing.cvs : activeFirst(pairing.cvs, count(controller.cvs));
    const std::vector<int> mvs = onlyActive ? pairing.mvs : activeFirst(pairing.mvs, count(controller.mvs));
    HeatmapData data{.values = controller.gains.select(cvs, mvs), .decimals = 4};
    if (!onlyActive)
        data.split = MatrixCell{count(pairing.cvs), count(pairing.mvs)};
    shadeByShare(data, gainsPerTypicalMove(controller).select(cvs, mvs), Shading::ByRow);
    for (const int cv : cvs) {
        const CvState state = snapshot.explanation.active.cvs[cv];
        const std::string& name = snapshot.controller.cvs[cv].name;
        data.rows << qt(isConstrained(state) ? limitName(name, sideOf(state)) : name);
    }
    for (const int mv : mvs)
        data.columns << qt(snapshot.controller.mvs[mv].name);
    return data;
}

/// Returns X, which has a 1 for each pair.
Matrix chosenPairs(const Pairing& pairing) {
    Matrix chosen(count(pairing.mvs), count(pairing.cvs));
    for (int column = 0; column < chosen.columns(); ++column)
        chosen(pairing.assignment.rowOfColumn()[column], column) = 1;
    return chosen;
}

void markFirstChoices(const Pairing& pairing, int column, std::vector<MatrixCell>& marked) {
    double least = 0;
    for (int row = 0; row < count(pairing.mvs); ++row)
        least = std::min(least, pairing.normalised(row, column));
    // The exact test searches the whole column, so it is kept for the few entries that could pass it.
    for (int row = 0; row < count(pairing.mvs); ++row)
        if (pairing.normalised(row, column) < 0.9 * least && isFirstChoice(pairing, row, column))
            marked.push_back({row, column});
}

/// Returns the pairs that the runner-up has and the chosen assignment lacks.
std::vector<MatrixCell> otherPairsOfRunnerUp(const Pairing& pairing) {
    std::vector<MatrixCell> cells;
    if (const auto next = runnerUpOf(pairing))
        for (int column = 0; column < count(pairing.cvs); ++column)
            if (next->rowOfColumn()[column] != pairing.assignment.rowOfColumn()[column])
                cells.push_back({next->rowOfColumn()[column], column});
    return cells;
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
    if (!hasMvRows(kind))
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
    case MatrixKind::Assignment:
        return fmt::format("{}. {}{}", at(chosenPairs(pairing)), std::isinf(at(pairing.penalty)) ? "P = " : "",
                           penaltyWords(snapshot, mvIndex, cvIndex, at(pairing.penalty)));
    default: return penaltyWords(snapshot, mvIndex, cvIndex, at(pairing.penalty));
    }
}

} // namespace

MatrixTitle titleOf(MatrixKind kind) {
    static const std::array<MatrixTitle, matrixKindCount> titles{{
        {"gains", "G", "steady-state gains",
         "How far each CV moves for one unit of each MV. The CVs at a limit stand above the line, and the free MVs, "
         "which are at no limit of their own, to its left.",
         "Start from the gains", "ΔCV = G · ΔMV"},
        {"active_gains", "G_A", "active gains",
         "The gains from the free MVs to the CVs at a limit. It is square, since each free MV uses up one CV limit.",
         "Keep the active part", "G_A = G [CVs at a limit, free MVs]"},
        {"inverse", "G_A⁻¹", "inverse gains",
         "How far each MV moves if one CV's limit rises by one unit and the other CVs stay at theirs. The colour is "
         "that move in typical moves, as a share of its column's largest.",
         "Invert it", "ΔMV = G_A⁻¹ · ΔCV"},
        {"contributions", "W", "shadow price contributions",
         "Each MV's cost times its row of G_A⁻¹. A column sums to that CV's shadow price, λ. The colour is a "
         "share of the column's largest.",
         "Multiply by the costs", "W = diag(c) · G_A⁻¹"},
        {"corrected", "W_corr", "sign-corrected contributions",
         "A high limit is relieved by raising it, and a low limit by lowering it. Each column with a positive λ is "
         "therefore turned round, so that a negative entry always means an MV that gains from the relief.",
         "Correct the sign", "W_corr = W · diag(−sgn λ)"},
        {"normalised", "Π", "normalised contributions",
         "Each column of W_corr is scaled, so that the CVs' units drop out. In the paper's scaling, −1 marks the MV "
         "that gains most from that limit: the CV's first choice.",
         "Scale each column", "Π = W_corr ÷ the column's scale"},
        {"penalty", "P", "penalties",
         "Π, with ∞ where an MV doesn't move at all for a CV, so that the two can't be paired.",
         "Rule out the impossible", "P = Π, or ∞ where G_A⁻¹ = 0"},
        {"assignment", "X", "assignment",
         "Each CV gets one MV and each MV one CV, with the least total penalty. The pairs are outlined, and those that "
         "the runner-up would make instead are dotted.",
         "Choose the pairs", "X minimises Σ P · X"},
    }};
    return titles[static_cast<std::size_t>(kind)];
}

HeatmapData heatmapOf(MatrixKind kind, const Snapshot& snapshot) {
    if (!hasMvRows(kind))
        return gainsHeatmap(snapshot, kind == MatrixKind::ActiveGains);
    const Pairing& pairing = snapshot.explanation.pairing;
    const bool unitless = kind >= MatrixKind::Normalised;
    constexpr std::array matrixOfKind{&Pairing::inverse, &Pairing::contributions, &Pairing::corrected,
                                      &Pairing::normalised, &Pairing::penalty};
    HeatmapData data{.values =
                         kind == MatrixKind::Assignment
                             ? chosenPairs(pairing)
                             : pairing.*matrixOfKind[static_cast<int>(kind) - static_cast<int>(MatrixKind::Inverse)],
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
        if (kind >= MatrixKind::Corrected)
            markFirstChoices(pairing, column, data.marked);
        if (kind == MatrixKind::Contributions) {
            data.footerName = "λ";
            data.footer.push_back(pairing.cvPrices[cv]);
        }
    }
    return data;
}

HeatmapData heatmapOfStep(MatrixKind kind, const Snapshot& snapshot) {
    const Pairing& pairing = snapshot.explanation.pairing;
    HeatmapData data = heatmapOf(kind, snapshot);
    if (kind == MatrixKind::Assignment) {
        data.marked.clear();
        data.dashed = otherPairsOfRunnerUp(pairing);
        data.footerName = "P";
        for (const auto [row, column] : data.outlined)
            data.footer.push_back(pairing.penalty(row, column));
        data.shades = Matrix(data.values.rows(), data.values.columns(), 0.3);
        data.hasColourBar = false;
        return data;
    }
    data.outlined.clear();
    // With several cost ranks, each column has costs of its own.
    if ((kind == MatrixKind::Inverse || kind == MatrixKind::Contributions) && pairing.ranks.size() == 1)
        for (const int mv : pairing.mvs)
            data.rowNotes << "cost " + qt(formatNumber(pairing.costs[mv]));
    if (kind == MatrixKind::Corrected) {
        data.footerName = "λ";
        for (const int cv : pairing.cvs)
            data.footer.push_back(pairing.cvPrices[cv]);
    }
    if (kind == MatrixKind::Normalised) {
        data.footerName = "scale";
        for (int column = 0; column < count(pairing.cvs); ++column)
            data.footer.push_back(columnScale(pairing.corrected, column, snapshot.controller.normalisation));
    }
    return data;
}

std::pair<int, int> variablesAt(MatrixKind kind, const Snapshot& snapshot, MatrixCell cell) {
    const Pairing& pairing = snapshot.explanation.pairing;
    if (hasMvRows(kind))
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
    if (margin > 0 && formatNumber(total + margin, 3) == formatNumber(total, 3))
        return qt(fmt::format("Total penalty {}; the next best assignment has only {} more.", formatNumber(total, 3),
                              formatNumber(margin, 3)));
    return qt(fmt::format("Total penalty {}; {}.", formatNumber(total, 3),
                          std::isinf(margin)
                              ? "no other assignment exists"
                              : (margin == 0 ? "another assignment ties with it"
                                             : fmt::format("the next best assignment has {}, which is {} more",
                                                           formatNumber(total + margin, 3), formatNumber(margin, 3)))));
}

QString runnerUpWords(const Snapshot& snapshot) {
    const Pairing& pairing = snapshot.explanation.pairing;
    std::vector<std::string> pairs;
    for (const auto [row, column] : otherPairsOfRunnerUp(pairing))
        pairs.push_back(fmt::format("{} with {} ({})", snapshot.controller.mvs[pairing.mvs[row]].name,
                                    snapshot.controller.cvs[pairing.cvs[column]].name,
                                    formatNumber(pairing.penalty(row, column), 3)));
    return pairs.empty() ? QString() : qt("It would pair " + listed(pairs, 4) + ".");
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
