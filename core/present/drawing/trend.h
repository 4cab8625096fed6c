#pragma once

// A variable's samples, reduced to what a plot can show.

#include "core/history/schedule.h"

namespace shadowpair {

/// The least and greatest of some values. Values that are not finite are ignored.
struct Extent {
    double least = infinity;
    double greatest = -infinity;

    void add(double value) {
        if (std::isfinite(value)) {
            least = std::min(least, value);
            greatest = std::max(greatest, value);
        }
    }
    bool empty() const { return least > greatest; }
    bool contains(double value) const { return value >= least && value <= greatest; }
};

/// A stretch of columns over which a limit keeps one value.
struct Level {
    int first = 0;
    int end = 0;
    double value = 0;
};

struct TrendCurve {
    Field field = Field::Value;
    std::vector<Extent> columns;
    bool onFile = false; ///< it is the controller file's value of a limit, and not the one in force
    bool whatIf = false; ///< it is the target or a changed limit under a what-if

    /// Returns whether the curve is a limit or an external target, and not a signal.
    bool isLimit() const;
    bool isLowLimit() const { return field == Field::Low || field == Field::EngineeringLow; }
    std::vector<Level> levels() const;
    /// Returns the figure of a level, such as "high 52", with an arrow if it lies off the scale.
    std::string levelWords(double value, Extent scale) const;
};

struct Trend {
    std::vector<TrendCurve> curves; ///< limits first and the target last, which is the order to draw them in
    /// The scale covers the signals and the limits near them. A limit far away is left out, since it would flatten the
    /// trend.
    Extent scale;
};

/// Returns the signals that a trend shows, if the history has them.
std::span<const Field> trendedFields();

/// Returns the extremes of a variable's signals in each column. A limit that the history lacks is taken from the model,
/// and a target from `replayed`, which is empty or what `replayedTargets` gives for the columns' first intervals.
Trend trendOf(const History& history, const Controller& model, VariableRef variable, std::span<const Period> columns,
              const Matrix& replayed);
/// Adds a limit's value on file, and widens the scale to show it, unless the limit was never anything else.
void addValueOnFile(Trend& trend, Field limit, double value);
/// Adds a variable's target under a what-if, from `replayedTargets` of that run, and widens the scale to show it.
void addWhatIfTarget(Trend& trend, const Controller& model, VariableRef variable, const Matrix& replayed);
/// Adds each limit of the variable that a what-if changes, over the columns in which the change is in force.
void addWhatIfLimits(Trend& trend, VariableRef variable, std::span<const TimedChange> changes,
                     std::span<const Period> columns);
/// Returns the first interval of each column, or -1 for an empty one.
std::vector<int> firstIntervals(std::span<const Period> columns);

struct Tick {
    double value = 0;
    std::string text;
};

/// Returns round values within the scale, 1, 2 or 5 times a power of ten apart: no more than `most`, but at least two.
std::vector<Tick> ticksOver(Extent scale, int most);

} // namespace shadowpair
