#include "core/io/historian/namesakes.h"

#include "core/controller/matrix.h"

namespace shadowpair {
namespace {

/// How the parts of a tag fit together. The tags of the same files share one.
struct JoinPlan {
    TimeAxis axis;
    std::vector<int> sequence;            ///< the parts, oldest first, if they don't overlap
    std::vector<std::vector<int>> places; ///< otherwise, for each row of each part, its place on the axis
    std::int64_t repeated = 0;
};

JoinPlan planJoin(const std::vector<TimeAxis>& parts, const Progress& progress) {
    JoinPlan plan{.sequence = firstIndices(count(parts))};
    std::ranges::sort(plan.sequence, {}, [&](int part) { return parts[part]->front(); });
    std::vector<Time> times;
    bool overlapping = false;
    for (const int part : plan.sequence) {
        progress.check();
        const auto before = std::ssize(times);
        const auto from = std::ranges::lower_bound(times, parts[part]->front()) - times.begin();
        overlapping = overlapping || from < before;
        times.insert(times.end(), parts[part]->begin(), parts[part]->end());
        std::inplace_merge(times.begin() + from, times.begin() + before, times.end());
    }
    plan.repeated = std::ssize(times);
    times.erase(std::ranges::unique(times).begin(), times.end());
    plan.repeated -= std::ssize(times);
    if (count(times) > mostIntervals)
        refuseRowCount({});
    for (int part = 0; overlapping && part < count(parts); ++part) {
        std::vector<int>& places = plan.places.emplace_back();
        auto place = std::ranges::lower_bound(times, parts[part]->front());
        for (const Time time : *parts[part]) {
            place = std::find(place, times.end(), time);
            places.push_back(static_cast<int>(place - times.begin()));
        }
    }
    plan.axis = std::make_shared<const std::vector<Time>>(std::move(times));
    return plan;
}

Series joinSamples(const std::vector<Tag*>& parts, const JoinPlan& plan) {
    if (plan.places.empty()) {
        Series samples;
        for (const int part : plan.sequence)
            samples.append(parts[part]->samples);
        return samples;
    }
    std::vector<double> samples(plan.axis->size(), emptySample);
    for (std::size_t part = 0; part < parts.size(); ++part)
        std::exchange(parts[part]->samples, {}).forEachRun([&](Period rows, double sample) {
            for (int row = rows.first; row < rows.end && !sameSample(sample, emptySample); ++row)
                samples[plan.places[part][row]] = sample;
        });
    return Series(samples);
}

} // namespace

void joinNamesakes(TagSet& set, Progress& progress) {
    std::unordered_map<std::string, int> indexByName;
    std::vector<std::vector<Tag*>> groups;
    for (Tag& tag : set.tags) {
        const int index = indexByName.try_emplace(tag.name, count(groups)).first->second;
        groups.resize(indexByName.size());
        groups[index].push_back(&tag);
    }
    if (groups.size() == set.tags.size())
        return;
    const bool rowForEachSample = set.layouts == std::vector{Layout::Long};
    std::map<std::vector<TimeAxis>, JoinPlan> plans;
    std::vector<const JoinPlan*> planOfGroup;
    for (const std::vector<Tag*>& parts : groups) {
        std::vector<TimeAxis> axes(parts.size());
        std::ranges::transform(parts, axes.begin(), &Tag::times);
        const auto [entry, isNew] = plans.try_emplace(axes);
        if (isNew)
            entry->second = planJoin(axes, progress);
        set.repeatedTimes += isNew || rowForEachSample ? entry->second.repeated : 0;
        planOfGroup.push_back(&entry->second);
    }
    std::vector<Tag> tags(groups.size());
    runInParallel(count(groups), progress, [&](int, int index) {
        const Tag& first = *groups[index].front();
        tags[index] = {first.name,
                       first.description,
                       first.unit,
                       planOfGroup[index]->axis,
                       joinSamples(groups[index], *planOfGroup[index]),
                       first.storage};
    });
    set.tags = std::move(tags);
}

} // namespace shadowpair
