#include "core/history/binding/intervals.h"

#include "core/history/grid.h"

namespace shadowpair::history {
namespace {

/// The time between two samples, in which no tag has one.
struct Silence {
    Time from = 0;
    Time to = 0;
};

/// Returns each tag's times without those of its empty cells. Tags with the same rows still share them.
std::vector<TimeAxis> timesOfSamples(const TagSet& tags) {
    const bool mayHaveEmptyCells = tags.layouts != std::vector{Layout::Long};
    std::vector<TimeAxis> axes;
    for (const Tag& tag : tags.tags) {
        axes.push_back(tag.times);
        bool anyEmpty = false;
        if (mayHaveEmptyCells)
            tag.samples.forEachRun([&](Period, double sample) { anyEmpty |= sameSample(sample, emptySample); });
        if (!anyEmpty)
            continue;
        std::vector<Time> times;
        tag.samples.forEachRun([&](Period rows, double sample) {
            if (!sameSample(sample, emptySample))
                times.insert(times.end(), tag.times->begin() + rows.first, tag.times->begin() + rows.end);
        });
        axes.back() = std::make_shared<const std::vector<Time>>(std::move(times));
    }
    return axes;
}

/// Returns whether 95 in 100 of the steps are about one beat long.
bool keepsBeat(std::span<const Time> times, Time beat) {
    int missed = 0;
    for (int i = 1; i < count(times); ++i)
        missed += 2 * std::abs(times[i] - times[i - 1] - beat) > beat ? 1 : 0;
    return count(times) > 2 && 20 * missed < count(times);
}

/// How often a record's values, predictions and targets come.
struct Pace {
    TimeAxis busiest;    ///< the times of the tag that has the most samples
    Time beat = 0;       ///< that tag's usual step
    bool polled = false; ///< whether most of the tags are sampled at that step, changed or not
};

Pace paceOf(const std::vector<TimeAxis>& values) {
    Pace pace{*std::ranges::max_element(values, {}, [](const TimeAxis& axis) { return axis->size(); })};
    const std::vector<Time>& busiest = *pace.busiest;
    pace.beat = medianStep(busiest);
    std::map<TimeAxis, int> tagsByAxis;
    for (const TimeAxis& axis : values)
        ++tagsByAxis[axis];
    int steady = 0;
    int together = 0;
    for (const auto& [axis, tags] : tagsByAxis) {
        steady += keepsBeat(*axis, pace.beat) ? tags : 0;
        // A file that is still being written may end among the samples of one time.
        together += axis->size() + 1 >= busiest.size() && std::ranges::includes(busiest, *axis) ? tags : 0;
    }
    pace.polled = 2 * steady > count(values) ||
                  (together > 1 && 2 * together > count(values) && count(busiest) > 2 && evenlySampled(busiest));
    return pace;
}

/// Returns the longest silence that is no gap in a record that is stored by exception.
Time longestQuietSpell(const Pace& pace, const std::vector<TimeAxis>& values) {
    constexpr int beatsOfSteadyTag = 30;
    constexpr int longSteps = 10;
    constexpr int samplesMissed = 200;
    const std::vector<Time>& times = *pace.busiest;
    if (keepsBeat(times, pace.beat))
        return beatsOfSteadyTag * pace.beat;
    std::vector<Time> steps;
    for (int i = 1; i < count(times); ++i)
        steps.push_back(times[i] - times[i - 1]);
    if (steps.empty())
        return std::numeric_limits<Time>::max();
    const auto longStep = steps.begin() + (std::ssize(steps) - 1) * 95 / 100;
    std::ranges::nth_element(steps, longStep);
    Time samples = 0;
    for (const TimeAxis& axis : values)
        samples += std::ssize(*axis);
    const Time recordStep = pace.beat * std::ssize(times) / samples;
    return std::max({oneHour, longSteps * *longStep, samplesMissed * recordStep});
}

/// Returns the parts of these silences that are still longer than `longest` when the times have broken them up.
std::vector<Silence> brokenBy(std::span<const Silence> silences, std::span<const Time> times, Time longest) {
    std::vector<Silence> left;
    for (Silence silence : silences) {
        for (auto time = std::ranges::upper_bound(times, silence.from); time != times.end() && *time < silence.to;
             silence.from = *time++)
            if (*time - silence.from > longest)
                left.push_back({silence.from, *time});
        if (silence.to - silence.from > longest)
            left.push_back(silence);
    }
    return left;
}

/// Takes the gaps out of a grid. The last sample before each still stands for one step.
void removeGaps(std::vector<Time>& grid, std::span<const Silence> gaps, Time step) {
    std::vector<Time> kept;
    auto gap = gaps.begin();
    for (const Time time : grid) {
        while (gap != gaps.end() && gap->to <= time)
            ++gap;
        if (gap == gaps.end() || time < gap->from + step)
            kept.push_back(time);
    }
    grid = std::move(kept);
}

/// Makes intervals of even rows, unless the map asks for another step.
bool takeRows(const TimeAxis& rows, const TagMap& map, History& history) {
    if (!evenlySampled(*rows))
        return false;
    const Time rowStep = rows->size() > 1 ? medianStep(*rows) : history.step;
    if (map.intervalSeconds && rowStep != history.step)
        return false;
    history.times = rows;
    history.step = rowStep;
    return true;
}

/// Returns whether the matched tags are the columns of one table.
bool shareOneTable(const Matches& matches, const TagSet& tags) {
    const TimeAxis& axis = tags.tags[matches.begin()->second].times;
    return std::ranges::none_of(tags.layouts,
                                [](Layout layout) { return layout == Layout::Long || layout == Layout::Paired; }) &&
           std::ranges::all_of(matches, [&](const auto& match) {
               const TimeAxis& other = tags.tags[match.second].times;
               return other == axis || *other == *axis;
           });
}

} // namespace

void chooseIntervals(const Matches& matches, const TagSet& tags, const Controller& controller, const TagMap& map,
                     History& history) {
    history.step =
        std::max<Time>(std::llround(map.intervalSeconds.value_or(controller.intervalSeconds) * oneSecond), 1);
    history.onGrid = !shareOneTable(matches, tags) || !takeRows(tags.tags[matches.begin()->second].times, map, history);
    if (!history.onGrid)
        return;

    // An export opens with each limit's last edit, which may be months before the period that was asked for.
    const bool anyMoves = goesStale(matches.begin()->first.field);
    const std::vector<TimeAxis> sampled = timesOfSamples(tags);
    const std::vector<Time>* earliest = tags.tags[matches.begin()->second].times.get();
    Time last = earliest->back();
    std::vector<TimeAxis> values;
    std::set<TimeAxis> matched;
    for (const auto& [signal, index] : matches) {
        const std::vector<Time>& times = *tags.tags[index].times;
        if ((goesStale(signal.field) || !anyMoves) && times.front() < earliest->front())
            earliest = &times;
        last = std::max(last, times.back());
        matched.insert(sampled[index]);
        if (goesStale(signal.field))
            values.push_back(sampled[index]);
    }
    const Time first = earliest->front();
    const Pace pace = values.empty() ? Pace() : paceOf(values);
    const auto liesOnBeat = [&](const TimeAxis& axis) {
        return std::includes(pace.busiest->begin(), pace.busiest->end(), std::ranges::lower_bound(*axis, first),
                             axis->end());
    };
    if (pace.polled && std::ranges::all_of(matched, liesOnBeat) && takeRows(pace.busiest, map, history))
        return;

    std::vector<Time> grid = makeGrid(first, last, history.step, *earliest);
    if (!values.empty()) { // Settings alone may well be silent for months.
        const auto stated = static_cast<Time>(map.staleHours.value_or(0) * oneHour);
        const Time lasts = std::max(history.step, pace.polled ? pace.beat : 0);
        const Time longest =
            pace.polled ? lasts + lasts / 2 : std::max({longestQuietSpell(pace, values), stated, 2 * lasts});
        std::vector<Silence> gaps = brokenBy(std::vector<Silence>{{first, last}}, *pace.busiest, longest);
        for (const TimeAxis& axis : std::set(sampled.begin(), sampled.end()))
            gaps = brokenBy(gaps, *axis, longest);
        if (!gaps.empty())
            removeGaps(grid, gaps, lasts);
    }
    history.times = std::make_shared<const std::vector<Time>>(std::move(grid));
}

} // namespace shadowpair::history
