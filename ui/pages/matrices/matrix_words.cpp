#include "ui/pages/matrices/matrix_words.h"

#include "core/present/common/words.h"
#include "core/present/review/cautions.h"
#include "ui/common/qt_text.h"

#include <fmt/format.h>

namespace shadowpair::pages {
namespace {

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
        return fmt::format("cost × G_A⁻¹ = {} × {} = {}. The column sums to the shadow price, λ = {}.",
                           withUnit(pairing.costs[mvIndex], priceUnit(controller, {Kind::Mv, mvIndex})), inverse,
                           withUnit(at(pairing.contributions), perCv), withUnit(pairing.cvPrices[cvIndex], perCv));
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

} // namespace shadowpair::pages
