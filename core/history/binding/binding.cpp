#include "core/history/binding/binding.h"

#include "core/history/binding/digits.h"
#include "core/history/binding/intervals.h"
#include "core/history/binding/setting_decoder.h"
#include "core/history/grid.h"
#include "core/history/schedule.h"

#include <fmt/format.h>

namespace shadowpair::history {
namespace {

bool hasNoSample(const Series& samples) {
    for (int row = 0; row < samples.size();) {
        const Series::Stretch stretch = samples.stretchAt(row);
        if (!sameSample(*stretch.samples, emptySample))
            return false;
        row = stretch.constant ? stretch.end : row + 1;
    }
    return true;
}

void letMeasurementsStandIn(Matches& matches, const Controller& controller, History& history) {
    std::vector<std::string> standIns;
    std::vector<std::string> ramps;
    const std::vector<int> workedBack = workedBackOf(signalsOf(matches), controller).cvs;
    for (int cv = 0; cv < count(controller.cvs); ++cv) {
        const auto measurement = matches.find({Field::Measurement, {Kind::Cv, cv}});
        const Signal prediction{Field::Prediction, {Kind::Cv, cv}};
        if (measurement == matches.end() || matches.contains(prediction) || std::ranges::binary_search(workedBack, cv))
            continue;
        (controller.cvs[cv].ramp ? ramps : standIns).push_back(controller.cvs[cv].name);
        if (!controller.cvs[cv].ramp)
            matches[prediction] = measurement->second;
    }
    history.measurementsStandIn = !standIns.empty();
    if (!standIns.empty())
        history.warnings.push_back(fmt::format(
            "Measurements stand in for the predictions of {}, so a replay is approximate.", listed(standIns, 3)));
    if (!ramps.empty())
        history.warnings.push_back(fmt::format(
            "A ramp's prediction is a slope, so the measurement can't stand in for it: {}.", listed(ramps)));
}

/// Costs, service flags and absent limits seldom have a column, so a missing one is no news.
void reportUnmatched(const Matches& matches, const TagSet& tags, const Controller& controller, Warnings& warnings) {
    std::vector<std::string> kept;
    for (const VariableRef ref : controller.mvsAndCvs())
        for (const Field field : {Field::Value, Field::Prediction, Field::Low, Field::High})
            if (!matches.contains({field, ref}) && std::holds_alternative<double>(getField(controller, ref, field)) &&
                !(goesStale(field) && matches.contains({Field::Target, ref})))
                kept.push_back(signalName({field, ref}, controller));
    if (!kept.empty())
        warnings.push_back(fmt::format("With no column, {} the model's value throughout: {}. Export any that changed.",
                                       kept.size() > 1 ? counted(count(kept), "figure") + " keep" : "1 figure keeps",
                                       listed(kept, 3)));

    const std::vector<std::string> unused = unusedTags(tags, matches);
    if (!unused.empty())
        warnings.push_back(fmt::format("{} not used: {}.", counted(count(unused), "column"), listed(unused, 3)));
}

[[noreturn]] void refuseUnmatched(const TagSet& tags, const Controller& controller) {
    std::vector<std::string> names;
    for (const Tag& tag : tags.tags)
        names.push_back(inQuotes(tag.name));
    const std::string example = signalName(allSignals(controller).front(), controller);
    throw InputError(fmt::format("No column matches a variable of the controller. The history has {}. Name columns "
                                 "like {}, or map them with a tag map.",
                                 listed(names, 4), inQuotes(example)));
}

void refuseDoubtfulTags(const Matches& matches, const TagSet& tags, const TagMap& map, const History& history) {
    if (const Tag* flag = flagWithDoubtfulMode(tags, matches, map))
        throw InputError(fmt::format("{} is in AUTO at some times and in cascade at others, so AUTO may be on or off. "
                                     "Say which under Codes when importing, or as \"flag_codes\" in a tag map.",
                                     inQuotes(flag->name)));
    if (tags.cutShort && history.onGrid && !map.staleHours)
        throw InputError("The export says \"Resize to show all values\", so a tag's last sample would stand for all "
                         "that are missing. Enlarge the range in the spreadsheet and export again, or give "
                         "\"stale_hours\" in a tag map.");
}

/// Counts the first intervals that read as they did in `earlier`. The channels of `history` need no samples yet.
int unchangedIntervals(const History& history, const History& earlier, Time changedFrom) {
    const auto sameFeed = [](const Channel& a, const Channel& b) {
        return a.signal == b.signal && a.tag == b.tag && !a.storedTimes == !b.storedTimes;
    };
    if (history.onGrid != earlier.onGrid || !std::ranges::equal(history.channels, earlier.channels, sameFeed))
        return 0;
    const auto end = std::ranges::lower_bound(*earlier.times, changedFrom);
    const auto differs = std::mismatch(earlier.times->begin(), end, history.times->begin(), history.times->end());
    return static_cast<int>(differs.first - earlier.times->begin());
}

/// Returns a row from which reading finds the sample that is carried forward to `row`.
int rowOfCarriedSample(const Series& samples, int row) {
    for (int reach = 1; row > 0; reach *= 2) {
        const Period rows{std::max(row - reach, 0), row};
        row = rows.first;
        if (!hasNoSample(samples.slice(rows)))
            break;
    }
    return row;
}

/// Returns a channel's samples for the intervals from `first` on.
Series samplesFrom(int first, const Channel& channel, const Tag& tag, const TagMap& map, const History& history,
                   SampleTexts& texts) {
    const auto row = static_cast<int>(std::ranges::lower_bound(*tag.times, history.time(first)) - tag.times->begin());
    const int start = first == 0 ? 0 : rowOfCarriedSample(tag.samples, row);
    const bool ages = goesStale(channel.signal.field);
    Series samples = start == 0 ? tag.samples : tag.samples.slice({start, tag.samples.size()});
    if (!ages)
        samples = decodeSetting(samples, channel.signal, map, texts);
    if (!history.onGrid && !channel.storedTimes)
        return first == 0 ? samples : samples.slice({first - start, samples.size()});
    const Time oldest =
        ages && map.staleHours ? static_cast<Time>(*map.staleHours * oneHour) : std::numeric_limits<Time>::max();
    return carryForwardOnGrid(samples, std::span(*tag.times).subspan(start), std::span(*history.times).subspan(first),
                              oldest);
}

} // namespace

Rebound bindTags(const TagSet& tags, const Controller& controller, const TagMap& map, const History* earlier,
                 Time changedFrom, Progress& progress) {
    History history;
    history.clock = tags.clock;
    history.texts = tags.texts;
    history.warnings = tags.warnings;
    Matches matches = matchTags(tags, controller, map, history.warnings);
    // A blank limit or cost column says no more than an absent one.
    std::erase_if(matches, [&](const auto& match) {
        return !goesStale(match.first.field) && hasNoSample(tags.tags[match.second].samples);
    });
    if (matches.empty() || !matches.begin()->first.hasVariable())
        refuseUnmatched(tags, controller);
    letMeasurementsStandIn(matches, controller, history);
    reportUnmatched(matches, tags, controller, history.warnings);

    chooseIntervals(matches, tags, controller, map, history);
    refuseDoubtfulTags(matches, tags, map, history);
    for (const auto& [signal, index] : matches) {
        const Tag& tag = tags.tags[index];
        Channel& channel = history.channels.emplace_back(Channel{signal, tag.name, {}});
        if (tag.storage) {
            channel.precision = tag.storage->deviation;
            channel.stepped = tag.storage->stepped;
        }
        if (goesStale(signal.field) && (history.onGrid || isSparse(tag.samples, emptySample))) {
            channel.storedTimes = tag.times;
            channel.stored = tag.samples;
        }
    }
    const int kept =
        earlier != nullptr && controller.schedule.empty() ? unchangedIntervals(history, *earlier, changedFrom) : 0;
    progress.begin("Matching");
    runInParallel(count(history.channels), progress, [&](int, int task) {
        Channel& channel = history.channels[task];
        const Tag& tag = tags.tags[matches.at(channel.signal)];
        const Series tail =
            kept < history.size() ? samplesFrom(kept, channel, tag, map, history, *tags.texts) : Series();
        channel.samples = kept > 0 ? earlier->channels[task].samples : tail;
        if (kept > 0)
            channel.samples.replaceFrom(kept, tail);
    });
    chooseTolerances(history, map);
    markRevisions(history, controller);
    for (const Revision& revision : controller.revisions.all())
        if (history.clock.fromWritten(revision.from) > history.times->back())
            history.warnings.push_back(fmt::format(
                "The revision {} begins after the history has ended, so it explains no interval.", revision.name));
    applySchedule(history, controller, controller.schedule);
    if (const auto gaps = findGaps(*history.times, history.step); !gaps.empty())
        history.warnings.push_back(
            fmt::format("The history has {}, the first after {}. Missing rows are not intervals.",
                        counted(count(gaps), "gap"), history.timeWords(gaps.front() - 1)));
    const bool readAlike = kept > 0 && std::ranges::equal(history.channels, earlier->channels, {}, &Channel::tolerance,
                                                          &Channel::tolerance);
    return {std::move(history), readAlike ? kept : 0};
}

} // namespace shadowpair::history
