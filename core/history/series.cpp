#include "core/history/series.h"

namespace shadowpair {

Series::Series(std::span<const double> samples) {
    SeriesBuilder builder;
    for (const double sample : samples)
        builder.add(sample);
    *this = builder.finish();
}

Series::Stretch Series::stretchAt(int row) const {
    const auto index = std::ranges::upper_bound(m_ends, row) - m_ends.begin();
    const Piece& piece = *m_pieces[index];
    const int start = index == 0 ? 0 : m_ends[index - 1];
    if (piece.changes.empty())
        return {&piece.samples[row - start], m_ends[index], false};
    const auto next = std::ranges::upper_bound(piece.changes, row - start);
    return {&piece.samples[next - piece.changes.begin() - 1],
            next == piece.changes.end() ? m_ends[index] : start + *next, true};
}

void Series::append(int rows, std::span<const int> changes, std::span<const double> samples) {
    if (rows == 0)
        return;
    if (samples.size() == 1 && !m_pieces.empty() && !m_pieces.back()->changes.empty() &&
        sameSample(samples.front(), m_pieces.back()->samples.back())) {
        m_ends.back() += rows;
        return;
    }
    auto piece = std::make_shared<Piece>();
    // Runs are slower to step through, so they must save most of the room.
    if (samples.size() == 1 || std::ssize(samples) * 8 < rows) {
        piece->changes.assign(changes.begin(), changes.end());
        piece->samples.assign(samples.begin(), samples.end());
    } else if (std::ssize(samples) == rows) {
        piece->samples.assign(samples.begin(), samples.end());
    } else {
        piece->samples.resize(rows);
        for (std::size_t i = 0; i < samples.size(); ++i)
            for (int row = changes[i], end = i + 1 < changes.size() ? changes[i + 1] : rows; row < end; ++row)
                piece->samples[row] = samples[i];
    }
    m_ends.push_back(size() + rows);
    m_pieces.push_back(std::move(piece));
}

void Series::append(const Series& more) {
    const int offset = size();
    for (std::size_t i = 0; i < more.m_pieces.size(); ++i) {
        const Piece& piece = *more.m_pieces[i];
        if (piece.changes.size() == 1) {
            append(offset + more.m_ends[i] - size(), piece.changes, piece.samples);
        } else {
            m_pieces.push_back(more.m_pieces[i]);
            m_ends.push_back(offset + more.m_ends[i]);
        }
    }
}

std::vector<double> Series::samples() const {
    std::vector<double> all(size());
    forEachRun([&](Period rows, double sample) { std::fill_n(all.begin() + rows.first, rows.length(), sample); });
    return all;
}

Series Series::select(std::span<const int> rows) const {
    const std::vector<double> all = samples();
    SeriesBuilder builder;
    for (const int row : rows)
        builder.add(all[row]);
    return builder.finish();
}

Series SeriesBuilder::finish() const {
    Series series;
    series.append(m_rows, m_changes, m_samples);
    return series;
}

} // namespace shadowpair
