#pragma once

#include "core/history/clock.h"
#include "core/history/sample.h"

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

namespace shadowpair {

/// A column of samples. Stretches that rarely change are kept as runs, and the rest as they are.
/// Copies share their storage.
class Series {
public:
    /// Consecutive rows, up to `end`, that can be read without another look-up.
    struct Stretch {
        const double* samples = nullptr;
        int end = 0;
        bool constant = true; ///< one sample for all the rows, or else one for each
    };

    Series() = default;
    explicit Series(std::span<const double> samples);

    int size() const { return m_ends.empty() ? 0 : m_ends.back(); }
    double operator[](int row) const { return *stretchAt(row).samples; }
    Stretch stretchAt(int row) const;

    /// Appends `rows` rows, given those at which the sample changes. The first change is at 0.
    void append(int rows, std::span<const int> changes, std::span<const double> samples);
    void append(const Series& more);

    /// Keeps the rows before `row` without copying them, and puts `tail` after them.
    void replaceFrom(int row, const Series& tail);

    /// Calls `use(rows, sample)` for the whole period, in order. Neighbouring calls may have the same sample.
    template <typename Use>
    void forEachRun(Period period, Use use) const {
        for (int row = period.first; row < period.end;) {
            const Stretch stretch = stretchAt(row);
            const int end = std::min(stretch.end, period.end);
            if (stretch.constant)
                use(Period{row, end}, *stretch.samples);
            else
                for (int i = row; i < end; ++i)
                    use(Period{i, i + 1}, stretch.samples[i - row]);
            row = end;
        }
    }
    template <typename Use>
    void forEachRun(Use use) const {
        forEachRun({0, size()}, use);
    }

    std::vector<double> samples() const;
    Series slice(Period period) const;
    /// Returns these rows, in the order given.
    Series select(std::span<const int> rows) const;

private:
    struct Piece;

    void truncate(int rows);

    std::vector<std::shared_ptr<const Piece>> m_pieces;
    std::vector<int> m_ends;
};

class SeriesBuilder {
public:
    void add(double sample, int rows = 1) {
        if (rows > 0 && (m_samples.empty() || !sameSample(sample, m_samples.back()))) {
            m_changes.push_back(m_rows);
            m_samples.push_back(sample);
        }
        m_rows += rows;
    }
    int size() const { return m_rows; }
    Series finish() const;

private:
    std::vector<int> m_changes;
    std::vector<double> m_samples;
    int m_rows = 0;
};

} // namespace shadowpair
