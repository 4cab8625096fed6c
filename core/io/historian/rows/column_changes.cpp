#include "core/io/historian/rows/column_changes.h"

#include "core/controller/matrix.h"
#include "core/history/prefetch.h"
#include "core/optimizer/wide_loops.h"

#include <array>

namespace shadowpair::historian {
namespace {

SHADOWPAIR_WIDE_LOOPS bool mayContainSentinels(std::span<const double> samples) {
    std::int64_t found = 0;
    for (const double sample : samples)
        found += mayBeSentinel(sample) ? 1 : 0;
    return found > 0;
}

} // namespace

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
    if (row < m_nextRow)
        m_samples.pop_back();
    else if (row > m_nextRow + mostFilled)
        m_skips.push_back({count(m_samples), row});
    else
        m_samples.insert(m_samples.end(), row - m_nextRow, double{m_samples.back()});
}

void ColumnChanges::set(Period rows, const double* samples, std::size_t stride) {
    set(rows.first, *samples);
    const auto more = static_cast<std::size_t>(rows.length() - 1);
    if (more == 0)
        return;
    m_samples.resize(m_samples.size() + more);
    for (double& sample : std::span(m_samples).last(more))
        sample = *(samples += stride);
    m_nextRow = rows.end;
    if (m_samples.size() + more < m_samples.capacity())
        prefetch({m_samples.data() + m_samples.size(), more + 1});
}

ColumnPart ColumnChanges::finish(int rows, std::vector<int>& changes) {
    const bool extreme = mayContainSentinels(m_samples);
    if (m_samples.size() <= 1)
        return {rows, extreme, m_samples.empty() ? emptySample : m_samples.front()};
    if (count(m_samples) == rows)
        return {rows, extreme, {}, Series(m_samples)};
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
    ColumnPart part{rows, extreme};
    part.samples.append(rows, std::span(changes).first(kept), std::span(m_samples).first(kept));
    return part;
}

} // namespace shadowpair::historian
