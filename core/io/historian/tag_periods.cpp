#include "core/io/historian/tag_periods.h"

namespace shadowpair {

std::vector<Time> timesOfRows(const TagSet& set, Time from) {
    std::vector<Time> times;
    std::set<TimeAxis> seen;
    for (const Tag& tag : set.tags)
        if (seen.insert(tag.times).second)
            times.insert(times.end(), std::ranges::lower_bound(*tag.times, from), tag.times->end());
    if (seen.size() > 1) {
        std::ranges::sort(times);
        times.erase(std::ranges::unique(times).begin(), times.end());
    }
    return times;
}

TagSet rowsBetween(const TagSet& set, Time from, Time end) {
    TagSet part = set;
    part.tags.clear();
    std::map<TimeAxis, TimeAxis> cutAxes;
    for (const Tag& tag : set.tags) {
        const auto rowAt = [&](Time time) {
            return static_cast<int>(std::ranges::lower_bound(*tag.times, time) - tag.times->begin());
        };
        const Period rows{rowAt(from), rowAt(end)};
        if (rows.length() <= 0)
            continue;
        TimeAxis& axis = cutAxes[tag.times];
        if (!axis)
            axis = std::make_shared<const std::vector<Time>>(tag.times->begin() + rows.first,
                                                             tag.times->begin() + rows.end);
        part.tags.push_back({tag.name, tag.description, tag.unit, axis, tag.samples.slice(rows), tag.storage});
    }
    return part;
}

} // namespace shadowpair
