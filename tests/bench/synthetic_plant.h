#pragma once

#include "core/controller/controller.h"

#include <random>

namespace shadowpair::bench {

struct PlantShape {
    int mvs = 30;
    int cvs = 63;
    bool dense = false;  ///< whether every MV moves every CV
    double editRate = 1; ///< Operators' edits come this many times as often as usual, and are undone as much sooner.
};

/// A made-up unit and its days, minute by minute. Each CV answers to a few neighbouring MVs, in units far apart.
/// Values drift all the time; now and then a limit is pulled in, a variable is switched off, or a CV is upset.
class SyntheticPlant {
public:
    explicit SyntheticPlant(PlantShape shape);

    const Controller& controller() const { return m_controller; }
    /// Four for each variable: its value or prediction, its limits, and its service flag.
    std::vector<std::string> columnNames() const;
    /// A sample for each column.
    const std::vector<double>& nextMinute();

private:
    /// Noise with a variance of one, which takes about `minutes` to lose its memory.
    struct Drift {
        double minutes = 1;
        double level = 0;
    };
    /// Zero, but for spells at one level between 0.2 and 1.
    struct Spells {
        double daysBetween = 1;
        double daysLasting = 1;
        double level = 0;
        double minutesLeft = 0;
    };
    struct Habits {
        double span = 1; ///< the size of the variable's usual range
        Drift slow;
        Spells low;
        Spells high;
        Spells off;
    };
    struct CvHabits : Habits {
        Drift quick;
        Spells upset;
        double upsetSize = 0;
    };

    double between(double least, double most);
    double decades(double least, double most);
    double eitherSign();
    double advance(Drift& drift);
    double advance(Spells& spells);
    static Spells spells(double daysBetween, double daysLasting);
    Spells edits(double daysBetween, double daysLasting) const;
    void addMv();
    void addCv(double position);
    void addSamples(double value, double low, double high, double reach, Habits& habits);

    PlantShape m_shape;
    std::mt19937_64 m_random;
    std::normal_distribution<double> m_normal;
    Controller m_controller;
    std::vector<Habits> m_mvs;
    std::vector<CvHabits> m_cvs;
    std::vector<double> m_samples;
};

} // namespace shadowpair::bench
