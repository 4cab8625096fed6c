#pragma once

// Controllers for tests: the worked cases, and seeded synthetic ones.

#include "core/pairing/explanation.h"

#include <random>

namespace shadowpair::test {

/// The same numbers on every platform, which the standard distributions don't promise.
class Dice {
public:
    explicit Dice(unsigned seed) : m_engine(seed) {}

    double between(double low, double high) { return low + (high - low) * (static_cast<double>(m_engine()) / 0x1p32); }
    /// Both ends included.
    int whole(int low, int high) { return low + static_cast<int>(m_engine() % (high - low + 1)); }
    bool chance(double share) { return between(0, 1) < share; }

private:
    std::mt19937 m_engine;
};

/// MV1, MV2, ... with these costs and CV1, CV2, ... with these rows of gains, all at 0 and without limits.
Controller makeController(const std::vector<double>& costs, const std::vector<std::vector<double>>& gains);
/// The two-MV, three-CV example of Siang and O'Connor.
Controller paperController();

struct Recipe {
    int mvs = 5;
    int cvs = 8;
    bool wholeNumbers = false; ///< small whole numbers throughout, so that ties and surplus limits abound
    bool features = true;      ///< setpoints, ramps, clamps, steps, minimum movement and variables out of service
};

/// Every MV has limits and every limit an ECE, so there is an optimum and it doesn't depend on units.
Controller randomController(Dice& dice, const Recipe& recipe = {});

/// Gives each MV one of so many cost ranks, and some CVs a cost and a cost rank.
void addCostRanks(Dice& dice, Controller& controller, int ranks);
/// Gives some limits a penalty, and some variables an external target that has one.
void addPenalties(Dice& dice, Controller& controller);

/// Each variable's new unit, as a multiplier of its figures.
struct Units {
    std::vector<double> mvs;
    std::vector<double> cvs;
    double cost = 1;
};

/// From 1e-6 to 1e6.
Units randomUnits(Dice& dice, const Controller& controller);
Controller restated(Controller controller, const Units& units);

/// Such as "CV1-HI CV2-LO".
std::string labelsText(std::span<const Label> labels, const Controller& controller);

} // namespace shadowpair::test
