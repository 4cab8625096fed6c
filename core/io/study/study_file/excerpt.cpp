// excerptOf and incidentOf: a period of a history that stands alone.

#include "core/history/compressed_record.h"
#include "core/history/grid.h"
#include "core/history/schedule.h"
#include "core/io/study/study_file.h"

namespace shadowpair {
namespace {

/// The excerpt is a table, whose rows are taken as intervals only if they are even enough. A few rows around a gap
/// may not be, and then take neighbours along.
Period evenPeriodAround(const History& history, Period period) {
    const auto even = [&] {
        const auto times = std::span(*history.times).subspan(period.first, period.length());
        return times.size() < 2 || (evenlySampled(times) && medianStep(times) == history.step);
    };
    for (int margin = 1; period != history.whole() && !even(); margin *= 2)
        period = overlap({period.first - margin, period.end + margin}, history.whole());
    return period;
}

/// Returns the setting at these times. Its samples stay as written, since the tag map will decode them again.
Series settingAt(const Tag& tag, std::span<const Time> times) {
    SeriesBuilder builder;
    double carried = noSampleYet;
    tag.samples.forEachRun([&](Period rows, double sample) {
        if (sameSample(sample, emptySample) || sameSample(sample, carried))
            return;
        const auto from = std::ranges::lower_bound(times, (*tag.times)[rows.first]) - times.begin();
        builder.add(carried, static_cast<int>(from) - builder.size());
        carried = sample;
    });
    builder.add(carried, count(times) - builder.size());
    return builder.finish();
}

Series partOfSeries(const Series& samples, Period period) {
    SeriesBuilder builder;
    samples.forEachRun(period, [&](Period rows, double sample) { builder.add(sample, rows.length()); });
    return builder.finish();
}

/// The excerpt's rows are intervals, so it would lose the lines between stored samples that a reconciler draws.
void joinStoredSamples(TagSet& excerpt, const History& history, const Reconciliation& found) {
    for (Tag& tag : excerpt.tags) {
        const Channel& channel = *std::ranges::find(history.channels, tag.name, &Channel::tag);
        if (!goesStale(channel.signal.field) || !found.joinsSamplesOf(channel))
            continue;
        TagReading reading(&channel, history, found);
        std::vector<double> samples = tag.samples.samples();
        const int first = history.intervalAt(tag.times->front());
        for (int row = 0; row < count(samples); ++row)
            if (const double between = reading.at(first + row); !std::isnan(samples[row]) && !std::isnan(between))
                samples[row] = between;
        tag.samples = Series(samples);
    }
}

void keepFindings(StudyContent& content, const History& history, const Reconciliation* found) {
    TagMap& map = content.import.map;
    map.tolerance = history.tolerance;
    for (const Channel& channel : history.channels)
        if (channel.signal.field == Field::Target && channel.tolerance != history.tolerance)
            map.tolerances[channel.tag] = channel.tolerance;
    if (found == nullptr)
        return;
    content.source = content.source.value_or(Source::Reconciled);
    for (const auto& [signal, precision] : found->precisions)
        if (const Channel* channel = history.find(signal))
            map.precisions.emplace(channel->tag, precision.total());
}

} // namespace

TagSet excerptOf(const TagSet& tags, const History& history, Period period) {
    period = evenPeriodAround(history, period);
    const auto first = history.times->begin() + period.first;
    const auto times = std::make_shared<const std::vector<Time>>(first, first + period.length());
    TagSet excerpt{.texts = tags.texts, .clock = tags.clock, .layouts = {Layout::Wide}};
    const std::string origin = "In the original files: ";
    for (const std::string& warning : tags.warnings)
        excerpt.warnings.push_back(warning.starts_with(origin) ? warning : origin + warning);
    for (const Tag& tag : tags.tags)
        if (const auto channel = std::ranges::find(history.channels, tag.name, &Channel::tag);
            channel != history.channels.end())
            excerpt.tags.push_back(
                {tag.name, tag.description, tag.unit, times,
                 goesStale(channel->signal.field) ? partOfSeries(channel->samples, period) : settingAt(tag, *times)});
    return excerpt;
}

StudyFile incidentOf(StudyFile study, const TagSet& tags, const History& history, Period period,
                     const Reconciliation* found) {
    const Time first = history.time(period.first);
    const Time last = history.time(period.end - 1);
    std::erase_if(study.content.bookmarks,
                  [&](const Bookmark& mark) { return !period.contains(history.intervalAt(mark.time)); });
    std::erase_if(study.content.incidentNotes,
                  [&](const IncidentNote& note) { return note.onset < first || note.onset > last; });
    std::erase_if(study.content.whatIf().changes, [&](const SettingChange& change) {
        const auto placed = placeInHistory(std::span(&change, 1), history, study.content.controller);
        return placed.empty() || overlap(placed.front().period, period).length() == 0;
    });
    for (const SettingChange& change : study.content.whatIf().changes)
        if (change.undoesEdit)
            period.first = std::min(period.first, history.intervalAt(*change.period.from) - 1);
    for (const Bookmark& mark : study.content.bookmarks)
        if (mark.causesFrom)
            period.first = std::clamp(history.intervalAt(*mark.causesFrom), 0, period.first);
    if (study.view.causesFrom && !period.contains(history.intervalAt(*study.view.causesFrom)))
        study.view.causesFrom.reset();
    keepFindings(study.content, history, found);
    study.view.period = {first, last};
    study.view.cursor = std::clamp(study.view.cursor.value_or(last), first, last);
    study.files.clear();
    study.content.historian.reset();
    TagSet excerpt = excerptOf(tags, history, period);
    if (found != nullptr)
        joinStoredSamples(excerpt, history, *found);
    study.embedded = std::make_shared<const TagSet>(std::move(excerpt));
    return study;
}

} // namespace shadowpair
