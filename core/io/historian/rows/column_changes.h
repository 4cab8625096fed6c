#pragma once

#include "core/history/series.h"
#include <array>
#include <optional>

namespace shadowpair::historian {

/// One column of one slice.
struct ColumnPart {
    int rows = 0;
    bool mayHaveSentinels = false;
    std::optional<double> constant; ///< most columns are, and then take no storage
    Series samples;                 ///< only without that

    void appendTo(Series& whole) const;
};

/// The samples of one column in a slice, at the rows where they may have changed. A worker keeps these from one slice
/// to the next, since growing them anew would cost as much as the parsing.
class ColumnChanges {
public:
    void clear() {
        m_samples.clear();
        m_skips.clear();
        m_nextRow = m_latestCount = 0;
        m_extreme = false;
    }
    /// Rows must not fall, and of two samples in one the later counts. Until its first sample the column is empty.
    void set(int row, double sample) {
        if (row != m_nextRow) [[unlikely]]
            skipTo(row);
        m_latest[m_latestCount++] = sample;
        m_nextRow = row + 1;
        if (m_latestCount == std::ssize(m_latest)) [[unlikely]]
            takeLatest();
    }

    /// Uses up the samples. `changes` is only storage.
    ColumnPart finish(int rows, std::vector<int>& changes);

private:
    /// Samples are of one row after another, but for these.
    struct Skip {
        int sample = 0;
        int row = 0;
    };

    void skipTo(int row);
    void takeLatest();

    int m_nextRow = 0;
    int m_latestCount = 0;
    std::array<double, 16> m_latest{}; ///< gathered here, since writing to a hundred far places by turns is slow
    std::vector<double> m_samples;
    bool m_extreme = false;
    std::vector<Skip> m_skips;
};

} // namespace shadowpair::historian
