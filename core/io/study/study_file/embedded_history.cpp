#include "core/io/study/study_file/embedded_history.h"

#include "core/controller/matrix.h"
#include "core/controller/text.h"
#include "core/history/progress.h"
#include "core/io/study/study_file/packed_series.h"

namespace shadowpair {
namespace {

/// The texts with a lower index are in every SampleTexts.
constexpr std::uint32_t firstOwnText = 4;

bool usableTime(double time) {
    return std::abs(time) < 3e14 && time == std::floor(time);
}

std::uint32_t lastTextIn(const Series& samples) {
    std::uint32_t last = 0;
    samples.forEachRun(
        [&](Period, double sample) { last = std::isnan(sample) ? std::max(last, textIndex(sample)) : last; });
    return last;
}

Series seriesFromJson(const Json& json) {
    return locatedAt(json.where(), [&] { return unpackSeries(json.text()); });
}

TimeAxis axisFromJson(const Json& json) {
    std::vector<Time> times;
    seriesFromJson(json).forEachRun([&](Period rows, double time) {
        if (rows.length() > 1 || !usableTime(time) || (!times.empty() && static_cast<Time>(time) <= times.back()))
            json.refuse("The embedded times must ascend.");
        times.push_back(static_cast<Time>(time));
    });
    if (times.empty())
        json.refuse("A list of embedded times is empty.");
    return std::make_shared<const std::vector<Time>>(std::move(times));
}

Layout layoutFromJson(const Json& json) {
    for (const Layout layout : {Layout::Wide, Layout::Paired, Layout::Long, Layout::Single, Layout::Clc})
        if (layoutName(layout) == json.text())
            return layout;
    json.refuse(inQuotes(json.text()) + " is not a layout.");
}

Tag tagFromJson(const Json& json, const std::vector<TimeAxis>& axes, std::uint32_t lastText) {
    const int axis = json.at("times").wholeNumber();
    if (axis < 0 || axis >= count(axes))
        json.at("times").refuse("The embedded history has no such list of times.");
    Tag tag{json.at("name").text(), json.at("description").text(), json.at("unit").text(), axes[axis],
            seriesFromJson(json.at("samples"))};
    if (tag.samples.size() != count(*tag.times) || lastTextIn(tag.samples) > lastText)
        json.refuse("The samples of " + inQuotes(tag.name) + " don't fit the embedded times and texts.");
    return tag;
}

} // namespace

Time timeFromJson(const Json& json) {
    if (!usableTime(json.number()))
        json.refuse("A time must be a whole number of milliseconds since 1970.");
    return static_cast<Time>(json.number());
}

Json tagsToJson(const TagSet& tags) {
    std::vector<std::string> packed(tags.tags.size());
    Progress progress;
    runInParallel(count(packed), progress, [&](int, int i) { packed[i] = packSeries(tags.tags[i].samples); });

    std::map<TimeAxis, int> axisNumbers;
    Json axes = Json::list();
    Json list = Json::list();
    std::uint32_t lastText = 0;
    for (int i = 0; i < count(packed); ++i) {
        const Tag& tag = tags.tags[i];
        const auto [axis, isNew] = axisNumbers.try_emplace(tag.times, count(axisNumbers));
        if (isNew)
            axes.add(packSeries(Series(std::vector<double>(tag.times->begin(), tag.times->end()))));
        Json entry = Json::object(
            {{"name", tag.name}, {"description", tag.description}, {"unit", tag.unit}, {"times", axis->second}});
        list.add(std::move(entry.add("samples", std::move(packed[i]))));
        lastText = std::max(lastText, lastTextIn(tag.samples));
    }
    Json texts = Json::list();
    for (std::uint32_t index = firstOwnText; index <= lastText; ++index)
        texts.add(tags.texts->textOf(textSample(index)));
    Json layouts = Json::list();
    for (const Layout layout : tags.layouts)
        layouts.add(layoutName(layout));

    Json json = Json::object({{"utc", tags.clock.utc},
                              {"repeated_hours", Json::list(tags.clock.repeatedHours)},
                              {"layouts", layouts},
                              {"warnings", Json::list(tags.warnings)},
                              {"repeated_times", tags.repeatedTimes},
                              {"rows_left_out", tags.leftOutCount},
                              {"texts", texts},
                              {"times", axes}});
    json.add("tags", std::move(list));
    return json;
}

TagSet tagsFromJson(const Json& json) {
    TagSet tags;
    tags.clock.utc = json.at("utc").flag();
    for (const Json& hour : json.at("repeated_hours").items())
        tags.clock.repeatedHours.push_back(timeFromJson(hour));
    if (!std::ranges::is_sorted(tags.clock.repeatedHours))
        json.at("repeated_hours").refuse("The repeated hours must ascend.");
    for (const Json& layout : json.at("layouts").items())
        tags.layouts.push_back(layoutFromJson(layout));
    tags.warnings = json.at("warnings").texts();
    tags.repeatedTimes = json.at("repeated_times").wholeNumber();
    tags.leftOutCount = json.at("rows_left_out").wholeNumber();

    std::uint32_t lastText = firstOwnText - 1;
    for (const Json& text : json.at("texts").items())
        if (textIndex(tags.texts->sampleOf(text.text())) != ++lastText)
            text.refuse("The embedded texts repeat, or are too many.");
    std::vector<TimeAxis> axes;
    for (const Json& axis : json.at("times").items())
        axes.push_back(axisFromJson(axis));
    const std::vector<Json>& entries = json.at("tags").items();
    tags.tags.resize(entries.size());
    Progress progress;
    runInParallel(count(entries), progress,
                  [&](int, int i) { tags.tags[i] = tagFromJson(entries[i], axes, lastText); });
    return tags;
}

} // namespace shadowpair
