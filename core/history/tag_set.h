#pragma once

// A tag set is what historian files contain, before it is matched with any controller.

#include "core/controller/diagnostic.h"
#include "core/history/series.h"

#include <map>
#include <optional>
#include <set>

namespace shadowpair {

inline constexpr int mostIntervals = 20'000'000;

/// Throws the InputError for a file with more than `mostIntervals` rows.
[[noreturn]] void refuseRowCount(const std::string& file);

/// Times in strictly ascending order. The tags of one table share an axis.
using TimeAxis = std::shared_ptr<const std::vector<Time>>;

/// How a historian says that it stores a tag.
struct StatedStorage {
    double deviation = 0; ///< The stored samples give the signal to within this, in its own units.
    bool stepped = false; ///< A sample stands until the next. Otherwise a line joins the two.

    bool operator==(const StatedStorage&) const = default;
};

struct Tag {
    std::string name;
    std::string description;
    std::string unit;
    TimeAxis times;
    Series samples;
    std::optional<StatedStorage> storage;
};

enum class Layout : std::uint8_t { Wide, Paired, Long, Single, Clc };

/// Returns "wide", "paired", "long", "single" or "clc".
std::string_view layoutName(Layout layout);

struct LeftOutRow {
    Location where;
    std::string cause;
};

/// What a historian's server has been asked for. Each of these tags is complete from `from` up to the set's newest row.
struct Collected {
    std::string server; ///< such as "PI server PLANT1"
    Time from = 0;
    std::set<std::string> tags; ///< This includes those that have no sample yet.

    bool operator==(const Collected&) const = default;
};

struct TagSet {
    std::vector<Tag> tags;
    std::shared_ptr<SampleTexts> texts = std::make_shared<SampleTexts>();
    Clock clock;
    std::vector<Layout> layouts; ///< the files' layouts, each listed once

    std::int64_t repeatedTimes = 0; ///< rows that a later one with the same time replaced
    std::int64_t leftOutCount = 0;
    std::vector<LeftOutRow> leftOut; ///< the first few rows that were left out
    std::set<std::string> unknownQualityCodes;
    Warnings warnings;
    std::map<std::string, bool> qualityCodes; ///< each code that is no plain word, and whether it was taken as good
    bool cutShort = false;                    ///< the export says that some of its tags lack their last samples
    std::optional<Collected> collected;

    /// Returns a text such as "wide", or "wide, long" for files of different layouts.
    std::string layoutNames() const;
};

/// Counts of a tag's samples as read. Flag and status words are good; an empty cell is not a sample.
struct TagSummary {
    std::int64_t good = 0;
    std::int64_t bad = 0;
    std::int64_t empty = 0;
    std::map<std::string, std::int64_t> badByReason;
    double least = std::nan("");
    double greatest = std::nan("");
    Period rows; ///< from the first sample to the last
};

TagSummary summarise(const Tag& tag, const SampleTexts& texts);

/// Returns whether a column is filled only now and then, as where tags with their own times share a table: a third of
/// its rows or more are `filler`, and most of its samples stand alone. A tag that failed for a while is not sparse.
bool isSparse(const Series& samples, double filler);

/// Returns the median step between times, or 0 if there are fewer than two.
Time medianStep(std::span<const Time> times);
/// Returns the indices of the times that come more than one and a half steps after the time before.
std::vector<int> findGaps(std::span<const Time> times, Time step);

} // namespace shadowpair
