#pragma once

// A sheet's rows as read, in the file's order and with their times as written.

#include "core/io/historian/layout/shape.h"
#include "core/io/historian/times/written_time.h"

#include <array>

namespace shadowpair::historian {

/// What was found in the rows besides their samples.
struct RowNotes {
    struct DateProof {
        std::int64_t line = 0;
        std::string text;
    };

    std::int64_t lines = 0;
    std::int64_t leftOutCount = 0;
    std::vector<LeftOutRow> leftOut;
    std::array<std::optional<DateProof>, 2> dateProofs;            ///< for each DateOrder, the first date that needs it
    std::unordered_map<std::uint64_t, std::int64_t> qualityCounts; ///< by the bits of the quality cell's sample
    std::optional<double> filler; ///< the first text, such as "#N/A", that may only stand for an empty cell
    std::string otherMarkExample; ///< a number that seems to have the other decimal mark
    bool cutShort = false;
    std::optional<std::int64_t> lineWithNote; ///< the first line with cells beside a workbook's table

    void leaveOut(Location where, std::string cause);
    /// Adds the notes of the lines that follow, which count theirs from 1.
    void append(const RowNotes& more);
};

using WrittenTimes = std::shared_ptr<const std::vector<WrittenTime>>;

/// Lets tags that were sampled together share their times, which are then ordered and stored once, whatever files they
/// came from. Any thread may use it.
class SharedTimes {
public:
    WrittenTimes share(std::vector<WrittenTime> times);

private:
    std::mutex m_mutex;
    std::deque<std::weak_ptr<const std::vector<WrittenTime>>> m_latest;
};

struct RawTag {
    std::string name;
    std::string description;
    std::string unit;
    int times = 0; ///< an index into the table's times
    Series samples;
    bool mayHaveSentinels = false;
};

struct RawTable {
    std::string file;
    Layout layout = Layout::Wide;
    std::vector<WrittenTimes> times;
    std::vector<RawTag> tags;
    std::optional<DateOrder> dateOrder;
    RowNotes notes;
    Warnings warnings;
    bool namedAfterFile = false;
    std::map<std::string, bool> qualityCodes; ///< as in TagSet
    std::set<std::string> unknownQualityCodes;
};

/// What the reading of all files shares.
struct ReadContext {
    const ReadOptions& options;
    SampleTexts& texts;
    Progress& progress;
    std::shared_ptr<SharedTimes> times = std::make_shared<SharedTimes>();
    const Shape* usual = nullptr; ///< the shape of the first of many files, which the others are likely to have
};

/// Reads the data rows on all cores. A decimal mark or quality scheme that was only a guess is put right in `shape`.
RawTable readRows(const Sheet& sheet, Shape& shape, const ReadContext& context);

/// Reads a sheet with a row for each sample.
RawTable readLongRows(const Sheet& sheet, const Shape& shape, const ReadContext& context);

/// Reads a sheet with a column for each tag.
RawTable readTableRows(const Sheet& sheet, const Shape& shape, const ReadContext& context);

/// Whether the options or the head show a .clc file of Aspen's data collector: seven lines, a rule and a tag's line.
bool isClc(const Head& head, const ReadOptions& options);
/// Reads a .clc file, as a table for each block of tags.
std::vector<RawTable> readClc(const Sheet& sheet, const Head& head, const ReadContext& context);

} // namespace shadowpair::historian
