#pragma once

// A record's values, predictions and targets, with how far each can be trusted.

#include "core/history/reconciliation.h"

#include <array>

namespace shadowpair {

/// One tag, read with its delay undone. Reading forward by one takes no search.
class TagReading {
public:
    TagReading() = default;
    /// `channel` may be null, and then every sample is unknown. It must outlive the reading, as must the history.
    TagReading(const Channel* channel, const History& history, const Reconciliation& found);

    const Channel* channel() const { return m_channel; }
    const Precision& precision() const { return m_precision; }
    double at(int interval) { return m_plain ? held(interval) : corrected(interval); }

private:
    double held(int interval) {
        if (interval < m_first || interval >= m_stretch.end)
            seek(interval);
        return m_stretch.samples[m_stretch.constant ? 0 : interval - m_first];
    }
    void seek(int interval);
    double corrected(int interval);
    double interpolated(int interval);

    const Channel* m_channel = nullptr;
    const History* m_history = nullptr;
    Precision m_precision;
    bool m_interpolates = false;
    bool m_plain = true;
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
    double nearOrigin = 0; ///< and within this of its origin, or of a step from there
};

/// For the MVs, then the CVs.
std::vector<VariableReading> readingsOf(const Scenario& scenario);

/// A record at some of its intervals. Matrices have a row for each of those, and a column for each MV and then each CV.
/// Figures are in engineering units, and NaN where they are bad, absent or out of service.
struct RecordSample {
    std::vector<int> intervals;
    std::vector<VariableRef> variables;
    Matrix targets;
    Matrix origins;
    Matrix lows; ///< clamped into the engineering limits
    Matrix highs;
    Matrix moves;   ///< in linear units
    Matrix carried; ///< for a CV, G·moves by the gains then on file
    std::vector<double> nearLimit;
    std::vector<double> nearOrigin;

    int size() const { return count(intervals); }
    int mvCount() const { return static_cast<int>(std::ranges::count(variables, Kind::Mv, &VariableRef::kind)); }
    int columnOf(VariableRef ref) const { return ref.index + (ref.kind == Kind::Cv ? mvCount() : 0); }
    double residual(int row, int column) const { return moves(row, column) - carried(row, column); }
};

/// With the scenario's precisions and delays, and none of its inferred constraints or corrections. The intervals
/// ascend.
RecordSample sampleRecord(const Scenario& scenario, std::vector<int> intervals, Progress& progress);

} // namespace shadowpair
