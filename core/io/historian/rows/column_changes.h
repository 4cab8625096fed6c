#pragma once

#include "core/history/series.h"

#include <optional>

namespace shadowpair::historian {

/// A quick test that is true of every number that systems write for "no value".
inline bool mayBeSentinel(double sample) {
    return sample <= -9999 || sample > 9e37;
}

/// One column of one slice.
struct ColumnPart {
    int rows = 0;
    bool mayHaveSentinels = false;
    std::optional<double> constant; ///< most columns are constant, and then take no storage
    Series samples;                 ///< empty if the column is constant

    void appendTo(Series& whole) const;
};

/// The samples of one column in a slice, at the rows where they may have changed. A worker keeps these from one slice
/// to the next, since growing them anew would cost as much as the parsing.
class ColumnChanges {
public:
    void clear() {
        m_samples.clear();
        m_skips.clear();
        m_nextRow = 0;
    }
    /// Rows must not fall, and of two samples in one the later counts. Until its first sample the column is empty.
    void set(int row, double sample) {
        if (row != m_nextRow) [[unlikely]]
            skipTo(row);
        m_samples.push_back(sample);
        m_nextRow = row + 1;
    }
    /// Sets rows that follow one another, whose samples lie `stride` apart.
    void set(Period rows, const double* samples, std::size_t stride);

    /// Turns the samples into a part, and uses them up. `changes` is scratch space that the caller may use again.
    ColumnPart finish(int rows, std::vector<int>& changes);

private:
    /// A place where the samples jump over rows. Elsewhere they are of one row after another.
    struct Skip {
        int sample = 0;
        int row = 0;
    };

    void skipTo(int row);

    int m_nextRow = 0;
    std::vector<double> m_samples;
    std::vector<Skip> m_skips;
};

} // namespace shadowpair::historian
