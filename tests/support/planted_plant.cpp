#include "tests/support/planted_plant.h"

#include <numbers>
#include <numeric>

namespace shadowpair::test {
namespace {

using Figures = std::vector<double>;

constexpr int plantedMvs = 7;
constexpr int plantedCvs = 11;
constexpr int plantedHeld = 4;
constexpr int plantedRows = 900;
constexpr Period plantedEdit{400, 580};
constexpr double plantedCut = 2;

std::vector<Figures> plantedGains(Dice& dice, Structure structure) {
    std::vector gains(plantedCvs, Figures(plantedMvs));
    for (int cv = 0; cv < plantedCvs; ++cv)
        for (int mv = 0; mv < plantedMvs; ++mv) {
            const int apart = std::abs(cv % plantedMvs - mv);
            const double gain = apart == 0 ? dice.between(1.5, 2.5) : dice.between(-0.4, 0.4);
            gains[cv][mv] = structure == Structure::Train && apart > 1 ? 0 : gain;
        }
    return gains;
}

/// Two slow waves, so that no stretch of it is straight.
std::vector<double> smoothDisturbance(Dice& dice) {
    std::vector<double> levels(plantedRows);
    for (const double period : {dice.between(70, 130), dice.between(200, 400)}) {
        const double phase = dice.between(0, period);
        for (int row = 0; row < plantedRows; ++row)
            levels[row] += 0.3 * std::sin(2 * std::numbers::pi * (row + phase) / period);
    }
    return levels;
}

double changeThrough(const Figures& gains, const Figures& moves) {
    return std::inner_product(gains.begin(), gains.end(), moves.begin(), 0.0);
}

/// The moves that change each held CV by so much. Each MV's gain on its own CV dominates, so Gauss-Seidel converges.
Figures movesFor(const std::vector<Figures>& gains, const Figures& changes) {
    Figures moves(plantedMvs);
    for (int sweep = 0; sweep < 40; ++sweep)
        for (int held = 0; held < plantedHeld; ++held)
            moves[held] += (changes[held] - changeThrough(gains[held], moves)) / gains[held][held];
    return moves;
}

Controller plantedModel(const std::vector<Figures>& gains, const Figures& prices, Structure structure) {
    Figures costs(plantedMvs);
    for (int mv = 0; mv < plantedMvs; ++mv) {
        costs[mv] = mv < plantedHeld ? 0 : -prices[mv];
        for (int held = 0; held < plantedHeld; ++held)
            costs[mv] -= gains[held][mv] * prices[held];
    }
    Controller model = makeController(costs, gains);
    for (int mv = 0; mv < plantedMvs; ++mv) {
        model.mvs[mv].value = 50;
        model.mvs[mv].low = 30;
        model.mvs[mv].high = mv < plantedHeld ? 70 : 50;
    }
    for (int cv = 0; cv < plantedCvs; ++cv) {
        model.cvs[cv].prediction = 100;
        model.cvs[cv].high = cv < plantedHeld ? 100 : 130;
    }
    if (structure == Structure::WithRamp) {
        Cv& level = model.cvs[plantedHeld - 1];
        level.ramp = true;
        level.prediction = 0;
        level.low = 30;
        level.high = 70;
    }
    return model;
}

} // namespace

PlantedPlant plantVertex(unsigned seed, Structure structure) {
    Dice dice(seed);
    const std::vector<Figures> gains = plantedGains(dice, structure);
    Figures prices(plantedMvs);
    std::ranges::generate(prices, [&] { return dice.between(1, 5); });
    PlantedPlant plant{
        plantedModel(gains, prices, structure), {}, prices[0] * plantedCut * plantedEdit.length() / 60, plantedHeld};

    std::vector<Figures> disturbances(plantedCvs);
    std::ranges::generate(disturbances, [&] { return smoothDisturbance(dice); });
    Figures values(plantedMvs); // All figures are measured from the model's.
    for (int row = 0; row < plantedRows; ++row) {
        const double cut = plantedEdit.contains(row) ? plantedCut : 0;
        Figures changes(plantedHeld);
        for (int held = 0; held < plantedHeld; ++held)
            changes[held] = -disturbances[held][row] - (held == 0 ? cut : 0);
        const Figures targets = movesFor(gains, changes);
        for (int index = 0; index < plantedCvs; ++index) {
            const Cv& cv = plant.model.cvs[index];
            const double origin = cv.prediction + disturbances[index][row];
            plant.record[cv.name + ".prediction"].push_back(origin + changeThrough(gains[index], values));
            plant.record[cv.name + ".target"].push_back(cv.ramp ? 50 : origin + changeThrough(gains[index], targets));
        }
        plant.record["CV1.high"].push_back(100 - cut);
        for (int mv = 0; mv < plantedMvs; ++mv) {
            plant.record[plant.model.mvs[mv].name + ".value"].push_back(50 + values[mv]);
            plant.record[plant.model.mvs[mv].name + ".target"].push_back(50 + targets[mv]);
            values[mv] += 0.3 * (targets[mv] - values[mv]);
        }
    }
    return plant;
}

Columns compressed(Columns record, unsigned seed) {
    Dice dice(seed);
    for (auto& [name, samples] : record) {
        const double width = name.ends_with(".high") ? 0 : dice.between(0.002, 0.02);
        const std::vector<double> exact = samples;
        const auto lineAt = [&](int first, int last, int row) {
            return std::lerp(exact[first], exact[last], static_cast<double>(row - first) / (last - first));
        };
        const auto serves = [&](int first, int last) {
            for (int row = first + 1; row < last; ++row)
                if (std::abs(lineAt(first, last, row) - exact[row]) > width)
                    return false;
            return true;
        };
        for (int first = 0, last = 1; last < count(exact); first = last++) {
            while (last + 1 < count(exact) && serves(first, last + 1))
                ++last;
            for (int row = first; row < last; ++row)
                samples[row] = lineAt(first, last, row);
        }
    }
    return record;
}

} // namespace shadowpair::test
