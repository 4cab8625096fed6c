#include "tests/bench/synthetic_plant.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace shadowpair::bench {
namespace {

constexpr double minutesInDay = 1440;

} // namespace

SyntheticPlant::SyntheticPlant(PlantShape shape)
    : m_shape(shape), m_random(static_cast<unsigned>(shape.mvs + shape.cvs)) {
    m_controller.name = fmt::format("Synthetic plant, {} x {}", shape.mvs, shape.cvs);
    for (int mv = 0; mv < shape.mvs; ++mv)
        addMv();
    for (int cv = 0; cv < shape.cvs; ++cv)
        addCv((cv + 0.5) / shape.cvs);
}

double SyntheticPlant::between(double least, double most) {
    return std::uniform_real_distribution(least, most)(m_random);
}

double SyntheticPlant::decades(double least, double most) {
    return std::pow(10, between(least, most));
}

double SyntheticPlant::eitherSign() {
    return between(0, 1) < 0.5 ? -1 : 1;
}

double SyntheticPlant::advance(Drift& drift) {
    drift.level += std::sqrt(2 / drift.minutes) * m_normal(m_random) - drift.level / drift.minutes;
    return drift.level;
}

double SyntheticPlant::advance(Spells& spells) {
    if (--spells.minutesLeft <= 0) {
        const bool begins = spells.level == 0;
        spells.level = begins ? between(0.2, 1) : 0;
        spells.minutesLeft = std::exponential_distribution()(m_random) * minutesInDay *
                             (begins ? spells.daysLasting : spells.daysBetween);
    }
    return spells.level;
}

SyntheticPlant::Spells SyntheticPlant::spells(double daysBetween, double daysLasting) {
    return {daysBetween, daysLasting, 1}; // a spell that ends with the first minute
}

SyntheticPlant::Spells SyntheticPlant::edits(double daysBetween, double daysLasting) const {
    return spells(daysBetween / m_shape.editRate, daysLasting / m_shape.editRate);
}

void SyntheticPlant::addMv() {
    const double span = decades(-1, 2.5);
    m_mvs.push_back({span, {minutesInDay, m_normal(m_random)}, edits(40, 2), edits(40, 2), edits(60, 0.5)});
    Mv& mv = m_controller.mvs[m_controller.add(Kind::Mv, fmt::format("MV{}", m_mvs.size())).index];
    mv.value = span * between(2, 6);
    mv.low = mv.value - span;
    mv.high = mv.value + span;
    mv.cost = eitherSign() / span;
    mv.cost *= decades(0, 2.5);
}

/// `position`, from 0 to 1, is where it lies among the MVs.
void SyntheticPlant::addCv(double position) {
    const double span = decades(-1.5, 2.5);
    m_cvs.push_back({{span, {3 * minutesInDay, m_normal(m_random)}, edits(80, 3), edits(80, 3), edits(120, 0.5)},
                     {30},
                     spells(150, 0.25),
                     6 * eitherSign()});
    const int row = m_controller.add(Kind::Cv, fmt::format("CV{}", m_cvs.size())).index;
    Cv& cv = m_controller.cvs[row];
    cv.prediction = span * between(4, 9);
    cv.low = cv.prediction - span * between(0.5, 3);
    cv.high = cv.prediction + span * between(0.5, 3);
    constexpr std::array ranks{10, 20, 100, 300, 400};
    cv.rankLow = ranks[m_random() % ranks.size()];
    cv.rankHigh = ranks[m_random() % ranks.size()];
    cv.eceLow = span * between(0.05, 0.2);
    cv.eceHigh = span * between(0.05, 0.2);
    const int nearest = static_cast<int>(position * count(m_mvs));
    for (int mv = 0; mv < count(m_mvs); ++mv) {
        const bool isFeed = mv == 0;
        const bool neighbours = std::abs((mv + 0.5) / count(m_mvs) - position) < 0.12;
        if (m_shape.dense || mv == nearest || between(0, 1) < (isFeed || neighbours ? 0.6 : 0.03)) {
            const double sign = eitherSign();
            m_controller.gains(row, mv) = sign * decades(-0.9, 0.25) * span / m_mvs[mv].span;
        }
    }
}

std::vector<std::string> SyntheticPlant::columnNames() const {
    std::vector<std::string> names;
    for (const VariableRef ref : m_controller.variables())
        for (const char* field : {ref.kind == Kind::Mv ? "value" : "prediction", "low", "high", "in_service"})
            names.push_back(m_controller.variable(ref).name + "." + field);
    return names;
}

/// `reach` is how far, in spans, an operator may pull a limit in.
void SyntheticPlant::addSamples(double value, double low, double high, double reach, Habits& habits) {
    m_samples.insert(m_samples.end(),
                     {value, low + reach * habits.span * advance(habits.low),
                      high - reach * habits.span * advance(habits.high), advance(habits.off) == 0 ? 1.0 : 0.0});
}

const std::vector<double>& SyntheticPlant::nextMinute() {
    m_samples.clear();
    std::vector<double> shifts(m_cvs.size());
    for (int i = 0; i < count(m_mvs); ++i) {
        const Mv& mv = m_controller.mvs[i];
        const double offset = 0.2 * m_mvs[i].span * advance(m_mvs[i].slow);
        addSamples(mv.value + offset, mv.low, mv.high, 0.95, m_mvs[i]);
        for (int j = 0; j < count(m_cvs); ++j)
            shifts[j] += m_controller.gains(j, i) * offset;
    }
    for (int j = 0; j < count(m_cvs); ++j) {
        const Cv& cv = m_controller.cvs[j];
        CvHabits& habits = m_cvs[j];
        double disturbance = 0.1 * advance(habits.slow);
        disturbance += 0.01 * advance(habits.quick);
        disturbance += habits.upsetSize * advance(habits.upset);
        addSamples(cv.prediction + shifts[j] + habits.span * disturbance, cv.low, cv.high, 0.4, habits);
    }
    return m_samples;
}

} // namespace shadowpair::bench
