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
    std::vector<VariableRef> variables;
    Matrix targets;
    Matrix origins;
    Matrix lows; ///< clamped into the engineering limits
    Matrix highs;
    Matrix moves;   ///< in linear units, as the next two are
    Matrix carried; ///< for a CV, G·moves by the gains then in force
    Matrix noise;   ///< the precision of an MV's move, or of a CV's residual
    std::vector<double> nearLimit;

    int size() const { return count(intervals); }
    int mvCount() const { return static_cast<int>(std::ranges::count(variables, Kind::Mv, &VariableRef::kind)); }
    int columnOf(VariableRef ref) const { return ref.index + (ref.kind == Kind::Cv ? mvCount() : 0); }
    double residual(int row, int column) const { return moves(row, column) - carried(row, column); }
    bool hasResiduals(int cv) const;
    bool isAtLimit(int row, int column) const {
        const double target = targets(row, column);
        return std::min(std::abs(target - lows(row, column)), std::abs(target - highs(row, column))) <=
               nearLimit[column];
    }
};

/// What a sample's moves start from.
enum class Origins : std::uint8_t {
    Recorded, ///< the values and predictions
    /// The targets of two intervals before, with those of the interval after as the targets. A residual is then the
    /// change in a CV's disturbance around the interval, which needs no prediction.
    EarlierTargets,
};

/// The intervals must ascend.
RecordSample sampleRecord(const Scenario& scenario, std::vector<int> intervals, Progress& progress,
                          Origins origins = Origins::Recorded);

/// A sample that shows how the record moves at each edit of a setting, with each residual's noise widened to the usual
/// change in that disturbance. A disturbance moves smoothly, so one that jumps at edits shows a wrong gain.
RecordSample sampleEdits(const Scenario& scenario, Progress& progress);

} // namespace shadowpair
