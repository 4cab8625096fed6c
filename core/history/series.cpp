#include "core/history/series.h"

#include <mutex>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace shadowpair {
namespace {

/// Allocates samples from large blocks, since faulting in small pages cost as much as parsing the samples. A block is
/// freed with its last sample.
class SampleStore {
public:
    std::shared_ptr<double> take(std::size_t samples) {
        if (samples < fewestShared || samples > blockSamples / 8)
            return allocate(samples, alignof(std::max_align_t));
        const std::scoped_lock lock(m_mutex);
        std::shared_ptr<double> block = m_block.lock();
        if (!block || m_used + samples > blockSamples) {
            m_block = block = allocate(blockSamples, hugePage);
            m_used = 0;
#ifdef __linux__
            madvise(block.get(), blockSamples * sizeof(double), MADV_HUGEPAGE); // only a hint
#endif
        }
        double* const first = block.get() + m_used;
        m_used += samples;
        return {block, first};
    }

private:
    static constexpr std::size_t hugePage = 2 << 20;
    static constexpr std::size_t blockSamples = 4 * hugePage / sizeof(double);
    static constexpr std::size_t fewestShared = 256;

    static std::shared_ptr<double> allocate(std::size_t samples, std::size_t multiple) {
        const std::align_val_t alignment{multiple};
        return {static_cast<double*>(::operator new(samples * sizeof(double), alignment)),
                [alignment](double* storage) { ::operator delete(storage, alignment); }};
    }

    std::mutex m_mutex;
    std::weak_ptr<double> m_block;
    std::size_t m_used = 0;
};

std::shared_ptr<double> allocateSamples(std::size_t samples) {
    static SampleStore store;
    return store.take(samples);
}

/// Runs are slower to step through, so they must save most of the memory.
bool suitsRuns(std::ptrdiff_t changes, int rows) {
    return changes == 1 || changes * 8 < rows;
}

} // namespace

struct Series::Piece {
    std::shared_ptr<double> samples;
    std::vector<int> changes; ///< the first row of each sample; empty if every row has its own
};

Series::Series(std::span<const double> samples) {
    const int rows = static_cast<int>(samples.size());
    int changes = 1;
    for (int row = 1; row < rows && suitsRuns(changes, rows); ++row)
        changes += sameSample(samples[row], samples[row - 1]) ? 0 : 1;
    if (!suitsRuns(changes, rows)) {
        append(rows, {}, samples);
        return;
    }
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
        return {piece.samples.get() + (row - start), m_ends[index], false};
    const auto next = std::ranges::upper_bound(piece.changes, row - start);
    return {piece.samples.get() + (next - piece.changes.begin() - 1),
            next == piece.changes.end() ? m_ends[index] : start + *next, true};
}

void Series::append(int rows, std::span<const int> changes, std::span<const double> samples) {
    if (rows == 0)
        return;
    if (samples.size() == 1 && !m_pieces.empty() && !m_pieces.back()->changes.empty() &&
        sameSample(samples.front(), (*this)[size() - 1])) {
        m_ends.back() += rows;
        return;
    }
    auto piece = std::make_shared<Piece>();
    const bool asRuns = suitsRuns(std::ssize(samples), rows);
    piece->samples = allocateSamples(asRuns ? samples.size() : static_cast<std::size_t>(rows));
    double* const storage = piece->samples.get();
    if (asRuns)
        piece->changes.assign(changes.begin(), changes.end());
    if (asRuns || std::ssize(samples) == rows) {
        std::copy_n(samples.data(), samples.size(), storage);
    } else {
        for (std::size_t i = 0; i < samples.size(); ++i)
            for (int row = changes[i], end = i + 1 < changes.size() ? changes[i + 1] : rows; row < end; ++row)
                storage[row] = samples[i];
    }
    m_ends.push_back(size() + rows);
    m_pieces.push_back(std::move(piece));
}

void Series::append(const Series& more) {
    const int offset = size();
    for (std::size_t i = 0; i < more.m_pieces.size(); ++i) {
        const Piece& piece = *more.m_pieces[i];
        if (piece.changes.size() == 1) {
            append(offset + more.m_ends[i] - size(), piece.changes, {piece.samples.get(), 1});
        } else {
            m_pieces.push_back(more.m_pieces[i]);
            m_ends.push_back(offset + more.m_ends[i]);
        }
    }
}

void Series::truncate(int rows) {
    if (rows >= size())
        return;
    const auto whole = std::ranges::upper_bound(m_ends, rows) - m_ends.begin();
    const int start = whole == 0 ? 0 : m_ends[whole - 1];
    if (rows > start && m_pieces[whole]->changes.empty()) { // samples past its end are never looked at
        m_pieces.resize(whole + 1);
        m_ends.resize(whole + 1);
        m_ends.back() = rows;
        return;
    }
    const Series rest = slice({start, rows});
    m_pieces.resize(whole);
    m_ends.resize(whole);
    append(rest);
}

void Series::replaceFrom(int row, const Series& tail) {
    truncate(row);
    append(tail);
    // Rows that are appended a few at a time are merged now and then, or every copy would have more pieces to share.
    constexpr int smallPiece = 256; // larger ones lie in shared blocks, where gathering again would leave holes
    constexpr std::size_t mostSmallPieces = 16;
    std::size_t first = m_ends.size();
    const auto startOf = [&](std::size_t piece) { return piece == 0 ? 0 : m_ends[piece - 1]; };
    while (first > 0 && m_ends[first - 1] - startOf(first - 1) < smallPiece && size() - startOf(first) < 4 * smallPiece)
        --first;
    if (m_ends.size() - first <= mostSmallPieces)
        return;
    const Series gathered = slice({startOf(first), size()});
    truncate(startOf(first));
    append(gathered);
}

Series Series::slice(Period period) const {
    SeriesBuilder builder;
    forEachRun(period, [&](Period rows, double sample) { builder.add(sample, rows.length()); });
    return builder.finish();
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
