#include "core/io/historian/rows/column_changes.h"

#include "core/controller/matrix.h"
#include "core/history/prefetch.h"
#include "core/io/historian/rows/outliers.h"
#include <utility>

namespace shadowpair::historian {

void ColumnPart::appendTo(Series& whole) const {
    if (constant)
        whole.append(rows, std::array{0}, std::array{*constant});
    else
        whole.append(samples);
}

void ColumnChanges::skipTo(int row) {
    constexpr int mostFilled = 2; // a column that only pauses should still have a sample for each row
    if (m_nextRow == 0)
        set(0, emptySample);
    if (row < m_nextRow) {
        if (m_latestCount > 0)
            --m_latestCount;
        else
            m_samples.pop_back();
    } else if (row > m_nextRow + mostFilled) {
        m_skips.push_back({count(m_samples) + m_latestCount, row});
    } else {
        while (m_nextRow < row)
            set(m_nextRow, m_latestCount > 0 ? m_latest[m_latestCount - 1] : m_samples.back());
    }
}

void ColumnChanges::takeLatest() {
    const auto latest = std::span(m_latest).first(std::exchange(m_latestCount, 0));
    m_extreme = m_extreme || std::ranges::any_of(latest, [](double sample) { return mayBeSentinel(sample); });
    m_samples.insert(m_samples.end(), latest.begin(), latest.end());
    if (m_samples.size() + m_latest.size() <= m_samples.capacity())
        prefetch({m_samples.data() + m_samples.size(), m_latest.size()});
}

ColumnPart ColumnChanges::finish(int rows, std::vector<int>& changes) {
    takeLatest();
    if (m_samples.size() <= 1)
        return {rows, m_extreme, m_samples.empty() ? emptySample : m_samples.front()};
    if (count(m_samples) == rows)
        return {rows, m_extreme, {}, Series(m_samples)};
    changes.resize(m_samples.size());
    int kept = 0;
    int row = 0;
    double last = m_samples.front();
    m_skips.push_back({count(m_samples)});
    for (int i = 0; const Skip& skip : m_skips) {
        for (; i < skip.sample; ++i) { // without a branch, since none could be foreseen
            const double sample = m_samples[i];
            m_samples[kept] = sample;
            changes[kept] = row++;
            kept += i == 0 || !sameSample(sample, last) ? 1 : 0;
            last = sample;
        }
        row = skip.row;
    }
    ColumnPart part{rows, m_extreme};
    part.samples.append(rows, std::span(changes).first(kept), std::span(m_samples).first(kept));
    return part;
}

} // namespace shadowpair::historian
