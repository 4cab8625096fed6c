#pragma once

// A record's values, predictions and targets, with how far each can be trusted.

#include "core/history/reconciliation.h"

#include <array>

namespace shadowpair {

/// One tag, read between its stored samples if the record is to be. Reading forward by one takes no search.
class TagReading {
public:
    TagReading() = default;
    /// `channel` may be null, and then every sample is unknown. It must outlive the reading, as must the history.
    TagReading(const Channel* channel, const History& history, const Reconciliation& found);

    const Channel* channel() const { return m_channel; }
    const Precision& precision() const { return m_precision; }
    double at(int interval) { return m_interpolates ? interpolated(interval) : carried(interval); }
    /// The larger of its changes from the interval before and to the one after; 0 where those are unknown.
    double changeAround(int interval);

private:
    double carried(int interval) {
        if (interval < m_first || interval >= m_stretch.end) {
            m_stretch = m_channel->samples.stretchAt(interval);
            m_first = interval;
        }
        return m_stretch.samples[m_stretch.constant ? 0 : interval - m_first];
    }
    double interpolated(int interval);

    const Channel* m_channel = nullptr;
    const History* m_history = nullptr;
    Precision m_precision;
    bool m_interpolates = false;
    int m_first = 0;
    Series::Stretch m_stretch;
    /// The stored samples on either side of the last time that was asked for.
    std::array<Time, 2> m_times{};
    std::array<double, 2> m_samples{};
};

/// The tags of an MV or CV. Its origin is where it would stay without a move: its value, or its prediction.
struct VariableReading {
    TagReading target;
    TagReading origin;
    double nearLimit = 0;  ///< a target within this of a limit may be at it
    double nearOrigin = 0; ///< a move within this of none, or of a whole step, may be exactly that
};

/// For the MVs, and then the CVs.
std::vector<VariableReading> readingsOf(const Scenario& scenario);

/// Of a grown history's first `unchanged` intervals, how many are read as they were. A new stored sample changes the
/// line from the one before it.
int intervalsReadAsBefore(const Scenario& scenario, int unchanged);

/// A record at some of its intervals. Matrices have a row for each of those, and a column for each MV and then each CV.
/// Figures are NaN where they are bad, absent or out of service.
struct RecordSample {
    std::vector<int> intervals;
    /// A row that spans an edit takes the targets from before it as its origins, and those from after it as its
    /// targets. Its residual is then the change in the CV's disturbance, which needs no prediction.
    std::vector<bool> spansEdit;
    std::vector<VariableRef> variables;
    Matrix targets;
    Matrix origins;
    Matrix lows; ///< The limits are clamped into the engineering limits.
    Matrix highs;
    Matrix moves;   ///< These and all that follow are in linear units.
    Matrix carried; ///< For a CV, this is G·moves by the gains then in force.
    Matrix noise;   ///< This is the precision of an MV's move, or of a CV's residual.
    Matrix skew;    ///< This much of the noise would come from tags that are read a whole interval apart.
    std::vector<double> nearLimit;

    int size() const { return count(intervals); }
    int mvCount() const { return static_cast<int>(std::ranges::count(variables, Kind::Mv, &VariableRef::kind)); }
    int columnOf(VariableRef ref) const { return ref.index + (ref.kind == Kind::Cv ? mvCount() : 0); }
    double residual(int row, int column) const { return moves(row, column) - carried(row, column); }
    bool isAtLimit(int row, int column) const {
        const double target = targets(row, column);
        return std::min(std::abs(target - lows(row, column)), std::abs(target - highs(row, column))) <=
               nearLimit[column];
    }
};

/// The intervals must ascend.
RecordSample sampleRecord(const Scenario& scenario, std::span<const int> intervals, Progress& progress);

/// Samples the rows that test the gains: intervals from all over the history, those just after each edit, when the MVs
/// move most, and a row that spans each edit. A disturbance moves smoothly, so one that jumps at edits shows a wrong
/// gain, even in a record that has no predictions or whose tags are read at different moments.
RecordSample sampleForGains(const Scenario& scenario, Progress& progress);

} // namespace shadowpair
