#include "core/io/historian/times/assembly.h"

#include "core/io/historian/local_time.h"
#include "core/io/historian/namesakes.h"
#include "core/io/historian/times/date_order.h"

#include <QDir>
#include <fmt/format.h>

namespace shadowpair::historian {
namespace {

/// One column of times on its way from the file's order to an axis.
struct TimeLine {
    std::vector<Time> times; ///< in the file's order, or its reverse if most steps go back
    std::vector<bool> zoned;
    bool reversed = false;
    std::int64_t zonedRows = 0;
    std::vector<Time> repeatedHours; ///< found only if no time has a zone

    TimeAxis axis;
    std::vector<int> rows; ///< the file's row for each time of the axis; empty if they are the same
    std::int64_t repeated = 0;
    bool skippedInSpring = false;
    /// The two times that a sample in a repeated hour may have, where nothing tells. It is put at the second.
    std::vector<std::pair<Time, Time>> doubts;
};

TimeLine timeLineOf(const std::vector<WrittenTime>& written, DateOrder order) {
    TimeLine line;
    line.times.reserve(written.size());
    std::int64_t forward = 0;
    for (const WrittenTime time : written) {
        const Time next = time.read(order);
        if (!line.times.empty() && next != line.times.back())
            forward += next > line.times.back() ? 1 : -1;
        line.times.push_back(next);
        line.zoned.push_back(time.zoned());
        line.zonedRows += time.zoned() ? 1 : 0;
    }
    line.reversed = forward < 0;
    if (line.reversed) {
        std::ranges::reverse(line.times);
        line.zoned = {line.zoned.rbegin(), line.zoned.rend()};
    }
    return line;
}

/// Returns the rows of a tag with its own sparse times that lie in a fold and don't step back in it, so that they may
/// belong to either pass. Only folds that end by `recordEnd` count.
std::vector<Period> rowsOfEitherPass(const TimeLine& line, std::span<const Fold> folds, std::span<const Period> passes,
                                     Time recordEnd) {
    constexpr int mostSparseRows = 3;
    const std::vector<Time>& times = line.times;
    std::vector<Period> found;
    for (const Fold& fold : folds) {
        if (times.empty() || fold.start <= times.front() || fold.start + fold.length > recordEnd)
            continue;
        const auto rowFrom = [&](Time time) {
            return static_cast<int>(std::ranges::find_if(times, [&](Time one) { return one >= time; }) - times.begin());
        };
        const Period rows{rowFrom(fold.start), rowFrom(fold.start + fold.length)};
        const bool stepsBack =
            std::ranges::any_of(passes, [&](Period pass) { return overlap(pass, rows).length() > 0; });
        if (rows.length() > 0 && rows.length() <= mostSparseRows && !stepsBack && !line.zoned[rows.first])
            found.push_back(rows);
    }
    return found;
}

void putOnClock(TimeLine& line, const Clock& clock, const std::optional<Zone>& zone, std::span<const Fold> folds,
                std::span<const Time> earlier, std::optional<Time> recordEnd) {
    if (folds.empty() && !zone)
        return;
    const auto onClock = [&](Time time, bool secondPass) {
        return zone ? zone->toUtc(time, secondPass) : clock.fromWritten(time, secondPass);
    };
    std::vector<Period> passes = findSecondPasses(line.times, folds);
    for (const Period rows : recordEnd ? rowsOfEitherPass(line, folds, passes, *recordEnd) : std::vector<Period>()) {
        line.doubts.emplace_back(onClock(line.times[rows.first], false), onClock(line.times[rows.end - 1], true));
        passes.insert(std::ranges::lower_bound(passes, rows.first, {}, &Period::first), rows);
    }
    auto pass = passes.begin();
    for (int row = 0; row < count(line.times); ++row) {
        pass += pass != passes.end() && pass->end <= row ? 1 : 0;
        const bool second = pass != passes.end() && pass->contains(row);
        Time& time = line.times[row];
        if (line.zoned[row])
            continue;
        line.skippedInSpring |= zone && !zone->exists(time);
        time = onClock(time, second || (!earlier.empty() && onClock(time, false) < earlier.back()));
    }
}

void putInOrder(TimeLine& line, const Progress& progress) {
    std::vector<Time>& times = line.times;
    if (line.reversed)
        std::ranges::reverse(times);
    if (std::ranges::adjacent_find(times, std::greater_equal()) == times.end()) {
        line.axis = std::make_shared<const std::vector<Time>>(std::move(times));
        return;
    }
    std::vector<int> order = firstIndices(count(times));
    std::ranges::stable_sort(order, [&, comparisons = 0U](int a, int b) mutable {
        if (++comparisons % 256 == 0)
            progress.check();
        return times[a] < times[b];
    });
    std::vector<Time> axis;
    for (std::size_t i = 0; i < order.size(); ++i)
        if (i + 1 == order.size() || times[order[i + 1]] != times[order[i]]) {
            axis.push_back(times[order[i]]);
            line.rows.push_back(order[i]);
        }
    line.repeated = std::ssize(times) - std::ssize(axis);
    line.axis = std::make_shared<const std::vector<Time>>(std::move(axis));
    times = {};
}

std::vector<Time> repeatedHoursOf(const TimeLine& line, const Clock& clock, std::span<const Time> earlier) {
    if (earlier.empty())
        return findRepeatedHours(line.times);
    std::vector<Time> times;
    for (const Time time : earlier)
        times.push_back(clock.written(time));
    times.insert(times.end(), line.times.begin(), line.times.end());
    return findRepeatedHours(times);
}

/// The tables' columns of times. Columns that are the same are one line.
struct TimeLines {
    std::vector<TimeLine> all;
    std::vector<std::vector<int>> ofTable; ///< for each table and each of its columns of times, an index into `all`

    const TimeLine& of(std::size_t table, int column) const { return all[ofTable[table][column]]; }
};

/// Takes the times out of the tables.
TimeLines timeLinesOf(std::vector<RawTable>& tables, const Clock& clock, std::span<const Time> earlier,
                      Progress& progress) {
    TimeLines lines;
    std::vector<std::pair<WrittenTimes, DateOrder>> columns;
    std::map<std::pair<const void*, DateOrder>, int> indices;
    for (RawTable& table : tables) {
        const DateOrder order = table.dateOrder.value_or(DateOrder::DayFirst);
        std::vector<int>& own = lines.ofTable.emplace_back();
        for (const WrittenTimes& times : std::exchange(table.times, {})) {
            const auto [entry, isNew] = indices.try_emplace({times.get(), order}, count(columns));
            if (isNew)
                columns.emplace_back(times, order);
            own.push_back(entry->second);
        }
    }
    lines.all.resize(columns.size());
    runInParallel(count(columns), progress, [&](int, int i) {
        TimeLine& line = lines.all[i] = timeLineOf(*std::exchange(columns[i].first, {}), columns[i].second);
        if (line.zonedRows == 0)
            line.repeatedHours = repeatedHoursOf(line, clock, earlier);
    });
    return lines;
}

/// Whether the rows that come again in this hour are copies, as where two exports overlap, though the values move.
bool repeatsItsRows(const RawTable& table, int column, const TimeLine& line, Time hour) {
    const int last = count(line.times) - 1;
    const auto fileRow = [&](int row) { return std::clamp(line.reversed ? last - row : row, 0, last); };
    const auto same = [&](int a, int b) {
        return std::ranges::all_of(table.tags, [&](const RawTag& tag) {
            return tag.times != column || sameSample(tag.samples[fileRow(a)], tag.samples[fileRow(b)]);
        });
    };
    std::map<Time, int> firstRows;
    bool moving = false;
    for (int row = 0; row <= last; ++row) {
        if (!Fold{hour}.contains(line.times[row]))
            continue;
        const int first = firstRows.try_emplace(line.times[row], row).first->second;
        if (first != row && !same(first, row))
            return false;
        moving = moving || (first != row && !same(first - 1, first));
    }
    return moving;
}

/// Decides between UTC and the times as written, and returns the folds that local times pass.
std::vector<Fold> chooseClock(const std::vector<RawTable>& tables, const TimeLines& lines,
                              const std::optional<Zone>& zone, TagSet& set) {
    if (zone) {
        set.clock.utc = true;
        return zone->folds();
    }
    const RawTable* local = nullptr;
    const RawTable* zoned = nullptr;
    std::set<Time> hours(set.clock.repeatedHours.begin(), set.clock.repeatedHours.end());
    for (std::size_t i = 0; i < tables.size(); ++i)
        for (int column = 0; column < count(lines.ofTable[i]); ++column) {
            const TimeLine& line = lines.of(i, column);
            zoned = line.zonedRows > 0 ? &tables[i] : zoned;
            local = line.zonedRows < std::ssize(line.zoned) ? &tables[i] : local;
            for (const Time hour : line.repeatedHours)
                if (!hours.contains(hour) && !repeatsItsRows(tables[i], column, line, hour)) {
                    hours.insert(hour);
                    set.warnings.push_back(
                        fmt::format("The hour from {} comes twice, as it does when the clocks go back. Both are kept.",
                                    Clock().words(hour)));
                }
        }
    if (local != nullptr && zoned != nullptr)
        throw InputError(
            {local->file},
            fmt::format("Some times have no zone, and others{} have one. Name the zone of the first with --timezone.",
                        local->file == zoned->file ? "" : ", in " + zoned->file + ","));
    set.clock = {zoned != nullptr || set.clock.utc, {hours.begin(), hours.end()}};
    std::vector<Fold> folds;
    for (const Time hour : hours)
        folds.push_back({hour});
    return folds;
}

/// Makes a tag bad from the first time that a change in a repeated hour may have, until the second. Returns false if
/// the tag doesn't change there.
bool markDoubtfulHour(Tag& tag, std::pair<Time, Time> doubt, SampleTexts& texts) {
    std::vector<Time> times = *tag.times;
    std::vector<double> samples = tag.samples.samples();
    const auto first = std::ranges::lower_bound(times, doubt.first) - times.begin();
    const auto end = std::ranges::upper_bound(times, doubt.second) - times.begin();
    if (first == 0 || first == end || times[first] == doubt.first ||
        std::all_of(samples.begin() + first, samples.begin() + end,
                    [&](double sample) { return sameSample(sample, samples[first - 1]); }))
        return false;
    times.insert(times.begin() + first, doubt.first);
    samples.insert(samples.begin() + first, texts.sampleOf("ambiguous hour at the clock change"));
    tag.times = std::make_shared<const std::vector<Time>>(std::move(times));
    tag.samples = Series(samples);
    return true;
}

/// Returns the last time as written, if the tags have times of their own.
std::optional<Time> endOfSeparateTimes(const TimeLines& lines) {
    std::vector<Time> ends;
    for (const std::vector<int>& ofTable : lines.ofTable)
        for (const int index : ofTable)
            if (const TimeLine& line = lines.all[index]; !line.times.empty())
                ends.push_back(line.times.back());
    return ends.size() > 1 ? std::optional(std::ranges::max(ends)) : std::nullopt;
}

void addTable(RawTable& table, std::span<const TimeLine* const> lines, Progress& progress, TagSet& set) {
    if (std::ranges::any_of(lines, [](const TimeLine* line) { return !line->rows.empty(); }))
        runInParallel(count(table.tags), progress, [&](int, int index) {
            RawTag& tag = table.tags[index];
            if (!lines[tag.times]->rows.empty())
                tag.samples = tag.samples.select(lines[tag.times]->rows);
        });
    std::vector<std::string> empty;
    std::vector<std::string> doubtful;
    std::set<int> countedLines;
    for (RawTag& tag : table.tags) {
        const TimeLine& line = *lines[tag.times];
        if (countedLines.insert(tag.times).second || table.layout == Layout::Long)
            set.repeatedTimes += line.repeated;
        if (line.axis->empty())
            empty.push_back(tag.name);
        else
            set.tags.push_back({tag.name, tag.description, tag.unit, line.axis, std::move(tag.samples)});
        for (const auto& doubt : line.doubts)
            if (markDoubtfulHour(set.tags.back(), doubt, *set.texts))
                doubtful.push_back(fmt::format("{} at {}", tag.name, set.clock.iso(doubt.first)));
    }
    if (!doubtful.empty())
        table.warnings.push_back(fmt::format(
            "The hour of these changes is ambiguous, since it comes twice when the clocks go back: {}. Each "
            "tag is bad until the later time. Export in UTC to keep that hour.",
            listed(doubtful)));
    if (!empty.empty())
        table.warnings.push_back(fmt::format("These tags have no samples: {}.", listed(empty)));
    table.tags = std::vector<RawTag>();
    if (std::ranges::any_of(lines, &TimeLine::skippedInSpring))
        table.warnings.emplace_back(
            "Some times lie in the hour that the time zone skips in spring. Check that the file is in that zone.");
    if (std::ranges::count(set.layouts, table.layout) == 0)
        set.layouts.push_back(table.layout);
}

/// Whether two files of one tag each tell different stories of the same period, as two exports of one tag would not.
bool contradicts(const RawTable& first, const RawTable& second) {
    const auto timeOf = [](const RawTable& table, int row) {
        return (*table.times.front())[row].read(table.dateOrder.value_or(DateOrder::DayFirst));
    };
    std::vector<std::pair<Time, int>> rows(first.times.front()->size());
    for (int row = 0; row < count(rows); ++row)
        rows[row] = {timeOf(first, row), row};
    std::ranges::sort(rows);
    int shared = 0;
    int different = 0;
    for (int row = 0; row < count(*second.times.front()); ++row) {
        const Time time = timeOf(second, row);
        const auto found = std::ranges::lower_bound(rows, std::pair(time, 0));
        if (found == rows.end() || time < rows.front().first)
            continue;
        ++shared;
        different += sameSample(first.tags.front().samples[found->second], second.tags.front().samples[row]) ? 0 : 1;
    }
    return different > 1 && 10 * different > shared;
}

/// Files of one name in several folders are parts of one tag, as in 2026-01/FC101.csv. If they contradict each other,
/// they are different tags, as in FC101/data.csv, and each gets its folder's name.
void nameTagsAfterFolders(std::vector<RawTable>& tables) {
    const auto folderOf = [](const RawTable* table) {
        return QFileInfo(QString::fromStdString(table->file)).absoluteDir().dirName().toStdString();
    };
    std::map<std::string, std::vector<RawTable*>> namesakes;
    for (RawTable& table : tables)
        if (table.namedAfterFile && table.tags.size() == 1)
            namesakes[table.tags.front().name].push_back(&table);
    const auto areTwoTags = [&](const RawTable* first, const RawTable* second) {
        return folderOf(first) != folderOf(second) && contradicts(*first, *second);
    };
    for (const auto& [name, group] : namesakes)
        if (std::ranges::adjacent_find(group, areTwoTags) != group.end())
            for (RawTable* table : group)
                table->tags.front().name = folderOf(table) + "/" + name;
}

void reportNotes(const std::vector<RawTable>& tables, TagSet& set) {
    RowNotes all;
    for (const RawTable& table : tables) {
        all.append(table.notes);
        all.lines = 0;
        set.qualityCodes.insert(table.qualityCodes.begin(), table.qualityCodes.end());
        set.unknownQualityCodes.insert(table.unknownQualityCodes.begin(), table.unknownQualityCodes.end());
        for (const std::string& warning : table.warnings)
            set.warnings.push_back(describe({table.file}, warning));
    }
    set.leftOut = all.leftOut;
    set.leftOutCount = all.leftOutCount;
    set.cutShort = all.cutShort;
    if (!set.leftOut.empty())
        set.warnings.push_back(fmt::format("{} left out{} {}", counted(set.leftOutCount, "row"),
                                           set.leftOutCount > 1 ? ". The first:" : ":",
                                           describe(set.leftOut.front().where, set.leftOut.front().cause)));
    if (set.repeatedTimes > 0)
        set.warnings.push_back(
            fmt::format("{} replaced by a later row with the same time.", counted(set.repeatedTimes, "row")));
    std::vector<std::string> meanings;
    for (const std::string& code : set.unknownQualityCodes)
        meanings.push_back(fmt::format("{} as {}", code, set.qualityCodes[code] ? "good" : "bad"));
    if (!meanings.empty())
        set.warnings.push_back(
            fmt::format("Of quality codes that are not known, only the commonest is good, so these are taken: {}. "
                        "Settle them under Codes when importing, with --quality, or as \"quality_codes\" in a tag map.",
                        listed(meanings)));
}

} // namespace

std::optional<DateOrder> assembleTables(std::vector<RawTable> tables, const ReadOptions& options, Progress& progress,
                                        TagSet& set, std::span<const Time> earlier) {
    const std::optional<Zone> zone = options.timeZone.empty() ? std::nullopt : std::optional(Zone(options.timeZone));
    decideDateOrders(tables, options.dateOrder, set.warnings);
    nameTagsAfterFolders(tables);
    TimeLines lines = timeLinesOf(tables, set.clock, earlier, progress);
    const std::vector<Fold> folds = chooseClock(tables, lines, zone, set);
    const std::optional<Time> recordEnd = earlier.empty() ? endOfSeparateTimes(lines) : std::nullopt;
    runInParallel(count(lines.all), progress, [&](int, int i) {
        putOnClock(lines.all[i], set.clock, zone, folds, earlier, recordEnd);
        putInOrder(lines.all[i], progress);
    });
    for (std::size_t i = 0; i < tables.size(); ++i) {
        std::vector<const TimeLine*> own;
        for (const int index : lines.ofTable[i])
            own.push_back(&lines.all[index]);
        addTable(tables[i], own, progress, set);
    }
    joinNamesakes(set, progress);
    reportNotes(tables, set);
    return tables.empty() ? std::nullopt : tables.front().dateOrder;
}

} // namespace shadowpair::historian
