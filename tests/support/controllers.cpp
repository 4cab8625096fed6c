#include "tests/support/controllers.h"

#include "core/controller/text.h"

#include <algorithm>
#include <cmath>

namespace shadowpair::test {
namespace {

double drawFigure(Dice& dice, const Recipe& recipe, int low, int high) {
    return recipe.wholeNumbers ? dice.whole(low, high) : dice.between(low, high);
}

void drawMv(Mv& mv, Dice& dice, const Recipe& recipe) {
    mv.cost = drawFigure(dice, recipe, -2, 2);
    mv.value = drawFigure(dice, recipe, -5, 5);
    mv.low = mv.value - drawFigure(dice, recipe, -1, 5);
    mv.high = mv.low + drawFigure(dice, recipe, 2, 9);
    if (!recipe.features)
        return;
    mv.minMove = dice.chance(0.15);
    mv.inService = !dice.chance(0.06);
    if (dice.chance(0.15))
        mv.maxStep = drawFigure(dice, recipe, 1, 3);
    if (dice.chance(0.05))
        mv.high = mv.low;
}

void drawCv(Cv& cv, Dice& dice, const Recipe& recipe) {
    cv.prediction = drawFigure(dice, recipe, -5, 5);
    cv.low = cv.prediction - drawFigure(dice, recipe, -1, 5);
    cv.high = cv.low + drawFigure(dice, recipe, 2, 9);
    cv.rankLow = 10 * dice.whole(1, 3);
    cv.rankHigh = 10 * dice.whole(1, 3);
    cv.eceLow = drawFigure(dice, recipe, 1, 2);
    cv.eceHigh = drawFigure(dice, recipe, 1, 2);
    if (!recipe.features)
        return;
    cv.inService = !dice.chance(0.06);
    switch (dice.whole(0, 15)) {
    case 0: cv.high = cv.low; break;
    case 1: cv.low = -infinity; break;
    case 2: cv.high = infinity; break;
    case 3: cv.rankLow = ignoredRank; break;
    case 4:
        cv.ramp = true;
        cv.low = -infinity;
        cv.high = infinity;
        break;
    default: break;
    }
}

} // namespace

Controller makeController(const std::vector<double>& costs, const std::vector<std::vector<double>>& gains) {
    Controller controller;
    for (int mv = 0; mv < count(costs); ++mv) {
        controller.add(Kind::Mv, "MV" + std::to_string(mv + 1));
        controller.mvs[mv].cost = costs[mv];
    }
    for (int cv = 0; cv < count(gains); ++cv) {
        controller.add(Kind::Cv, "CV" + std::to_string(cv + 1));
        for (int mv = 0; mv < count(gains[cv]); ++mv)
            controller.gains(cv, mv) = gains[cv][mv];
    }
    return controller;
}

Controller paperController() {
    Controller controller = makeController({12.5, 0.1}, {{-0.115, 0.001}, {3.09, 0.08}, {-0.56, 0.002}});
    const std::vector<double> limits{0.7, 27, 4};
    for (int cv = 0; cv < count(limits); ++cv) {
        controller.cvs[cv].low = -limits[cv];
        controller.cvs[cv].high = limits[cv];
    }
    return controller;
}

Controller randomController(Dice& dice, const Recipe& recipe) {
    Controller controller =
        makeController(std::vector<double>(recipe.mvs), std::vector<std::vector<double>>(recipe.cvs));
    for (Mv& mv : controller.mvs)
        drawMv(mv, dice, recipe);
    for (Cv& cv : controller.cvs)
        drawCv(cv, dice, recipe);
    const double density = std::min(0.8, 4.0 / recipe.mvs);
    for (double& gain : controller.gains.cells())
        gain = dice.chance(density) ? drawFigure(dice, recipe, -2, 2) : 0;
    return controller;
}

Units randomUnits(Dice& dice, const Controller& controller) {
    const auto draw = [&] { return std::pow(10, dice.between(-6, 6)); };
    Units units{std::vector<double>(controller.mvs.size()), std::vector<double>(controller.cvs.size()), draw()};
    std::ranges::generate(units.mvs, draw);
    std::ranges::generate(units.cvs, draw);
    return units;
}

Controller restated(Controller controller, const Units& units) {
    for (int i = 0; i < count(controller.mvs); ++i) {
        Mv& mv = controller.mvs[i];
        for (double* figure : {&mv.value, &mv.low, &mv.high, &mv.maxStep})
            *figure *= units.mvs[i];
        mv.cost *= units.cost / units.mvs[i];
    }
    for (int j = 0; j < count(controller.cvs); ++j) {
        Cv& cv = controller.cvs[j];
        for (double* figure : {&cv.prediction, &cv.low, &cv.high})
            *figure *= units.cvs[j];
        cv.eceLow = cv.eceLow.value_or(1) * units.cvs[j];
        cv.eceHigh = cv.eceHigh.value_or(1) * units.cvs[j];
        for (int i = 0; i < count(controller.mvs); ++i)
            controller.gains(j, i) *= units.cvs[j] / units.mvs[i];
    }
    return controller;
}

void addCostRanks(Dice& dice, Controller& controller, int ranks) {
    for (Mv& mv : controller.mvs)
        mv.site.costRank = dice.whole(1, ranks);
    for (Cv& cv : controller.cvs)
        if (dice.chance(0.15)) {
            cv.cost = dice.between(-2, 2);
            cv.site.costRank = dice.whole(1, ranks);
        }
}

void addPenalties(Dice& dice, Controller& controller) {
    const auto addTarget = [&](SiteSettings& site, double origin) {
        if (!dice.chance(0.25))
            return;
        site.externalTarget = origin + dice.between(-2, 2);
        site.targetRange = dice.chance(0.5) ? 0 : dice.between(0, 1);
        site.targetPenalty = dice.between(0.1, 6);
    };
    for (Mv& mv : controller.mvs)
        addTarget(mv.site, mv.value);
    for (Cv& cv : controller.cvs) {
        for (double* penalty : {&cv.penaltyLow, &cv.penaltyHigh})
            *penalty = dice.chance(0.6) ? dice.between(0.1, 6) : infinity;
        addTarget(cv.site, cv.prediction);
    }
}

std::string labelsText(std::span<const Label> labels, const Controller& controller) {
    std::vector<std::string> texts;
    for (const Label label : labels)
        texts.push_back(labelText(label, controller));
    return joined(texts, " ");
}

} // namespace shadowpair::test
