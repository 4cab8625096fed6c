#include "core/history/schedule.h"

#include "core/controller/revisions.h"
#include "core/history/binding/setting_decoder.h"

#include <fmt/format.h>

namespace shadowpair {

using namespace history;

namespace {

/// Returns the last good sample before an interval, or NaN.
double sampleBefore(const Series& samples, int interval) {
    double before = unknown;
    samples.forEachRun({0, interval}, [&](Period, double sample) { before = std::isnan(sample) ? before : sample; });
    return before;
}

/// Returns the gain that the controller had just before an interval, its multiplier included.
double gainBefore(int interval, Signal key, const History& history, const Controller& model) {
    double gain = 1;
    const Channel* revisions = history.find({Field::Revision});
    const Controller& onFile =
        onFileIn(model, revisions != nullptr ? static_cast<int>(revisions->samples[interval]) : 0);
    for (const Field field : {Field::Gain, Field::GainMultiplier}) {
        key.field = field;
        const Channel* channel = history.find(key);
        const double recorded = channel != nullptr ? sampleBefore(channel->samples, interval) : unknown;
        gain *= std::isnan(recorded) ? sampleOfSetting(onFile, key) : recorded;
    }
    return gain;
}

std::optional<TimedChange> undoneEdit(const SettingChange& undoing, const History& history, const Controller& model) {
    const Signal& key = undoing.key;
    const Channel* channel = history.find(key);
    const int first = history.intervalAt(undoing.period.from.value_or(0));
    const double before = channel != nullptr && first > 0 ? sampleBefore(channel->samples, first) : unknown;
    if (std::isnan(before))
        return std::nullopt;
    Period period{first, first};
    const double edited = channel->samples[first];
    channel->samples.forEachRun({first, history.size()}, [&](Period rows, double sample) {
        if (rows.first == period.end && (std::isnan(sample) || sample == edited))
            period.end = rows.end;
    });
    if (key.isGain())
        return TimedChange{{{Field::Gain, key.variable, key.mv}, gainBefore(first, key, history, model)}, period};
    return TimedChange{changeToSample(key, before), period};
}

Period periodOf(TimeSpan span, const History& history) {
    const Clock& clock = history.clock;
    return {span.from ? history.intervalAt(clock.fromWritten(*span.from) - 1) + 1 : 0,
            span.to ? history.intervalAt(clock.fromWritten(*span.to, true)) + 1 : history.size()};
}

/// Returns a setting's value on file in each interval.
std::vector<double> samplesOnFile(const Signal& key, const History& history, const Controller& model) {
    std::vector<double> samples;
    for (int revision = 0; const Period period : periodsOfRevisions(history, model))
        samples.insert(samples.end(), period.length(), sampleOfSetting(onFileIn(model, revision++), key));
    return samples;
}

void setColumn(History& history, const Signal& signal, std::span<const double> cells, const Controller& model) {
    auto channel = std::ranges::lower_bound(history.channels, signal, {}, &Channel::signal);
    if (channel == history.channels.end() || channel->signal != signal)
        channel = history.channels.insert(channel, {signal, signalName(signal, model)});
    channel->samples = Series(cells);
}

} // namespace

std::vector<Period> periodsOfRevisions(const History& history, const Controller& model) {
    std::vector<Period> periods{history.whole()};
    for (const Revision& revision : model.revisions.all()) {
        periods.push_back(periodOf({.from = revision.from}, history));
        periods[periods.size() - 2].end = periods.back().first;
    }
    return periods;
}

int revisionAt(int interval, const History& history, const Controller& model) {
    const std::vector<Period> periods = periodsOfRevisions(history, model);
    const auto ended = std::ranges::count_if(periods, [&](Period period) { return period.end <= interval; });
    return std::min(static_cast<int>(ended), count(periods) - 1);
}

void markRevisions(History& history, const Controller& model) {
    std::vector<double> cells;
    for (int revision = 0; const Period period : periodsOfRevisions(history, model))
        cells.insert(cells.end(), period.length(), revision++);
    if (!model.revisions.empty())
        setColumn(history, {Field::Revision}, cells, model);
}

SettingChanges changesOfRevision(int from, int to, const History& history, const Controller& model) {
    const Controller was = revisionOf(model, from);
    const Controller is = revisionOf(model, to);
    SettingChanges changes = changesToReach(was, is);
    std::erase_if(changes, [&](const SettingChange& change) {
        const VariableRef ref = change.key.variable;
        const bool comesOrGoes = change.key.field == Field::InService && was.site(ref).absent != is.site(ref).absent;
        return history.find(change.key) != nullptr && !comesOrGoes;
    });
    return changes;
}

std::vector<TimedChange> placeInHistory(std::span<const SettingChange> changes, const History& history,
                                        const Controller& model) {
    std::vector<TimedChange> placed;
    for (const SettingChange& change : changes) {
        const std::optional<TimedChange> timed = change.undoesEdit
                                                     ? undoneEdit(change, history, model)
                                                     : TimedChange{change, periodOf(change.period, history)};
        if (!timed || timed->period.length() <= 0)
            continue;
        if (change.key.field == Field::Revision) {
            const int first = timed->period.first;
            for (SettingChange& back : changesOfRevision(revisionAt(first, history, model),
                                                         revisionAt(first - 1, history, model), history, model))
                placed.push_back({std::move(back), timed->period});
            continue;
        }
        // Of two edits in a row that are both undone, the second goes back to the value before the first.
        const auto earlier = std::ranges::find_if(placed, [&](const TimedChange& other) {
            return change.undoesEdit && other.change.key == timed->change.key &&
                   other.period.end == timed->period.first;
        });
        if (earlier != placed.end())
            earlier->period.end = timed->period.end;
        else
            placed.push_back(*timed);
    }
    return placed;
}

TimeSpan spanOf(Period period, const History& history) {
    const auto written = [&](bool bounded, int interval) {
        return bounded ? std::optional(history.clock.written(history.time(interval))) : std::nullopt;
    };
    return {written(period.first > 0, period.first), written(period.end < history.size(), period.end - 1)};
}

void applySchedule(History& history, const Controller& model, std::span<const SettingChange> schedule) {
    std::map<Signal, std::vector<double>> columns;
    for (const auto& [change, period] : placeInHistory(schedule, history, model)) {
        const auto [column, isNew] = columns.try_emplace(change.key);
        if (const Channel* recorded = history.find(change.key); isNew)
            column->second =
                recorded != nullptr ? recorded->samples.samples() : samplesOnFile(change.key, history, model);
        const double sample = sampleOfValue(change.key.field, change.value);
        for (double& cell : std::span(column->second).subspan(period.first, period.length()))
            if (change.key.field != Field::GainMultiplier)
                cell = sample;
            else if (!std::isnan(cell))
                cell *= sample;
    }
    for (const auto& [signal, cells] : columns)
        setColumn(history, signal, cells, model);
}

SettingChange parseScheduled(const Controller& model, std::string_view setting, std::string_view value,
                             TimeSpan period) {
    const auto key = parseSignal(setting, model);
    if (!key || !isSettingColumn(key->field)) {
        std::vector<std::string> names;
        for (const VariableRef ref : model.mvsAndCvs())
            for (const Field field : columnsOf(ref.kind))
                if (isSettingColumn(field))
                    names.push_back(signalName({field, ref}, model));
        throw InputError(fmt::format("{} is no setting of this controller that can change with time.{}",
                                     inQuotes(setting), suggestion(setting, names)));
    }
    if (period.from && period.to && *period.from > *period.to)
        throw InputError("The spell ends before it begins.");
    if (std::isinf(absentSample(key->field)) && equalIgnoringCase(value, "none"))
        return {*key, {}, period};
    SampleTexts texts;
    const double cell = parseNumber(value).value_or(texts.sampleOf(std::string(value)));
    const double sample = decodeSetting(Series(std::span(&cell, 1)), *key, {}, texts)[0];
    if (std::isnan(sample))
        throw InputError(fmt::format("{} is not a value that {} can have.", inQuotes(value), setting));
    return {*key, settingOfSample(key->field, sample), period};
}

} // namespace shadowpair
