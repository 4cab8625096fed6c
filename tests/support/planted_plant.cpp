#include "tests/support/planted_plant.h"

#include <Eigen/LU>

#include <numbers>

namespace shadowpair::test {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr int plantedMvs = 7;
constexpr int plantedCvs = 11;
constexpr int plantedHeld = 4;
constexpr int plantedRows = 900;
constexpr Period plantedEdit{400, 580};
constexpr double plantedCut = 2;

MatrixXd plantedGains(Dice& dice, Structure structure) {
    MatrixXd gains(plantedCvs, plantedMvs);
    for (int cv = 0; cv < plantedCvs; ++cv)
        for (int mv = 0; mv < plantedMvs; ++mv) {
            const int apart = std::abs(cv % plantedMvs - mv);
            const double gain = apart == 0 ? dice.between(1.5, 2.5) : dice.between(-0.4, 0.4);
            gains(cv, mv) = structure == Structure::Train && apart > 1 ? 0 : gain;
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

Controller plantedModel(const MatrixXd& gains, const VectorXd& costs, Structure structure) {
    std::vector<std::vector<double>> rows;
    for (const auto& row : gains.rowwise())
        rows.emplace_back(row.begin(), row.end());
    Controller model = makeController({costs.begin(), costs.end()}, rows);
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
    const MatrixXd gains = plantedGains(dice, structure);
    const VectorXd prices = VectorXd::NullaryExpr(plantedMvs, [&] { return dice.between(1, 5); });
    VectorXd costs = -gains.topRows(plantedHeld).transpose() * prices.head(plantedHeld);
    costs.tail(plantedMvs - plantedHeld) -= prices.tail(plantedMvs - plantedHeld);
    PlantedPlant plant{
        plantedModel(gains, costs, structure), {}, prices[0] * plantedCut * plantedEdit.length() / 60, plantedHeld};

    std::vector<std::vector<double>> disturbances(plantedCvs);
    std::ranges::generate(disturbances, [&] { return smoothDisturbance(dice); });
    const auto active = gains.topLeftCorner(plantedHeld, plantedHeld).partialPivLu();
    VectorXd values = VectorXd::Zero(plantedMvs); // All figures are measured from the model's.
    for (int row = 0; row < plantedRows; ++row) {
        const VectorXd upsets =
            VectorXd::NullaryExpr(plantedCvs, [&](Eigen::Index cv) { return disturbances[cv][row]; });
        const double cut = plantedEdit.contains(row) ? plantedCut : 0;
        VectorXd targets = VectorXd::Zero(plantedMvs);
        targets.head(plantedHeld) = active.solve(-cut * VectorXd::Unit(plantedHeld, 0) - upsets.head(plantedHeld));
        for (int mv = 0; mv < plantedMvs; ++mv) {
            plant.record[plant.model.mvs[mv].name + ".value"].push_back(50 + values[mv]);
            plant.record[plant.model.mvs[mv].name + ".target"].push_back(50 + targets[mv]);
        }
        for (int index = 0; const Cv& cv : plant.model.cvs) {
            plant.record[cv.name + ".prediction"].push_back(cv.prediction + upsets[index] +
                                                            gains.row(index).dot(values));
            plant.record[cv.name + ".target"].push_back(
                cv.ramp ? 50 : cv.prediction + upsets[index] + gains.row(index).dot(targets));
            ++index;
        }
        plant.record["CV1.high"].push_back(100 - cut);
        values += 0.3 * (targets - values);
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
