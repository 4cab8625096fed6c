#include "core/history/tag_set.h"

#include "core/controller/text.h"
#include "core/history/signal.h"

#include <array>
#include <fmt/format.h>
#include <numbers>

namespace shadowpair {

void refuseRowCount(const std::string& file) {
    throw InputError(
        {file}, fmt::format("The history has more than the limit of {}. Export a shorter period, or at a longer step.",
                            counted(mostIntervals, "interval")));
}

std::string_view layoutName(Layout layout) {
    constexpr std::array names{"wide", "paired", "long", "single", "clc"};
    return names[static_cast<std::size_t>(layout)];
}

std::string TagSet::layoutNames() const {
    std::vector<std::string> names;
    for (const Layout layout : layouts)
        names.emplace_back(layoutName(layout));
    return joined(names, ", ");
}

TagSummary summarise(const Tag& tag, const SampleTexts& texts) {
    TagSummary summary;
    const auto addGood = [&](double number, std::int64_t samples) {
        summary.good += samples;
        summary.least = summary.least < number ? summary.least : number;
        summary.greatest = summary.greatest > number ? summary.greatest : number;
    };
    std::map<std::uint32_t, std::int64_t> countByText;
    tag.samples.forEachRun([&](Period rows, double sample) {
        if (sameSample(sample, emptySample)) {
            summary.empty += rows.length();
            return;
        }
        summary.rows = {summary.rows.length() == 0 ? rows.first : summary.rows.first, rows.end};
        if (std::isnan(sample))
            countByText[textIndex(sample)] += rows.length();
        else
            addGood(sample, rows.length());
    });
    for (const auto& [index, samples] : countByText) {
        const std::string& text = texts.textOf(textSample(index));
        if (const auto flag = parseStatus(text) ? std::nullopt : parseFlagState(text)) {
            addGood(*flag ? 1 : 0, samples);
        } else if (parseStatus(text)) {
            summary.good += samples;
        } else {
            summary.bad += samples;
            summary.badByReason[text] += samples;
        }
    }
    return summary;
}

bool isSparse(const Series& samples, double filler) {
    constexpr int fewestRows = 8;
    constexpr int probes = 61;
    if (samples.size() < fewestRows)
        return false;
    // A few probes spare a full column the count. Their golden-ratio spacing can't fall in step with its rows.
    int fillersProbed = 0;
    for (int i = 0; i < probes; ++i)
        fillersProbed +=
            sameSample(samples[static_cast<int>(std::fmod(i * std::numbers::phi, 1) * samples.size())], filler) ? 1 : 0;
    if (8 * fillersProbed < probes)
        return false;
    int filled = 0;
    int stretches = 0;
    int lastEnd = -1;
    samples.forEachRun([&](Period rows, double sample) {
        if (sameSample(sample, filler))
            return;
        filled += rows.length();
        stretches += rows.first == lastEnd ? 0 : 1;
        lastEnd = rows.end;
    });
    return filled > 0 && 3 * filled <= 2 * samples.size() && 2 * stretches >= filled;
}

Time medianStep(std::span<const Time> times) {
    if (times.size() < 2)
        return 0;
    std::vector<Time> steps(times.size() - 1);
    for (std::size_t i = 0; i < steps.size(); ++i)
        steps[i] = times[i + 1] - times[i];
    const auto middle = steps.begin() + (std::ssize(steps) - 1) / 2;
    std::ranges::nth_element(steps, middle);
    return *middle;
}

std::vector<int> findGaps(std::span<const Time> times, Time step) {
    std::vector<int> gaps;
    for (int i = 1; i < count(times); ++i)
        if (2 * (times[i] - times[i - 1]) > 3 * step)
            gaps.push_back(i);
    return gaps;
}

} // namespace shadowpair
