#include "core/history/grid.h"

#include "core/controller/matrix.h"
#include "core/controller/text.h"

#include <fmt/format.h>

namespace shadowpair {

bool evenlySampled(std::span<const Time> times) {
    const Time step = medianStep(times);
    int usual = 0;
    int odd = 0;
    for (int i = 1; i < count(times); ++i) {
        const Time gap = times[i] - times[i - 1];
        const Time steps = (gap + step / 2) / step;
        const bool onStep = steps > 0 && 10 * std::abs(gap - steps * step) <= step;
        usual += onStep && steps == 1 ? 1 : 0;
        odd += onStep ? 0 : 1;
    }
    return 2 * usual >= count(times) - 1 && 20 * odd < std::max(count(times), 1);
}

std::vector<Time> makeGrid(Time first, Time last, Time step, std::span<const Time> samples) {
    const bool inPhase = std::ranges::all_of(samples, [&](Time time) { return (time - first) % step == 0; });
    const Time whole = floorTo(first + step - 1, step);
    const Time start = inPhase ? first : whole;
    const Time intervals = std::max<Time>(last - start, 0) / step + 1;
    if (intervals > mostIntervals)
        throw InputError(fmt::format(
            "{} at steps of {} make {}; the limit is {}. Check the first and last times, or use a longer interval.",
            durationWords(last - first), durationWords(step), counted(intervals, "interval"),
            counted(mostIntervals, "interval")));
    std::vector<Time> grid(intervals);
    for (Time i = 0; i < intervals; ++i)
        grid[i] = start + i * step;
    return grid;
}

Series carryForwardOnGrid(const Series& samples, std::span<const Time> times, std::span<const Time> grid, Time oldest) {
    SeriesBuilder builder;
    double latest = noSampleYet;
    std::optional<Time> latestTime;
    const auto fillBefore = [&](Time time, double sample) {
        int end = builder.size();
        end += end < count(grid) && grid[end] < time ? 1 : 0;
        if (end < count(grid) && grid[end] < time)
            end = static_cast<int>(std::lower_bound(grid.begin() + end, grid.end(), time) - grid.begin());
        builder.add(sample, end - builder.size());
    };
    const auto carryUntil = [&](Time time) {
        const bool expires = latestTime && !std::isnan(latest) && time - *latestTime > oldest;
        if (expires)
            fillBefore(*latestTime + oldest + 1, latest);
        fillBefore(time, expires ? staleSample : latest);
    };
    samples.forEachRun([&](Period rows, double sample) {
        if (sameSample(sample, emptySample))
            return;
        for (int row = rows.first; row < rows.end; ++row) {
            carryUntil(times[row]);
            latest = sample;
            latestTime = times[row];
        }
    });
    carryUntil(grid.back() + 1);
    return builder.finish();
}

} // namespace shadowpair
