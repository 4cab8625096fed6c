#pragma once

// What the start of a file tells of how to read the rest.

#include "core/io/historian/layout/quality_codes.h"
#include "core/io/historian/layout/vocabulary.h"
#include "core/io/historian/text/head.h"

namespace shadowpair::historian {

/// Columns count from 0, and this stands for none.
inline constexpr int noColumn = -1;

struct TimeColumn {
    int column = 0;
    int timeOfDay = noColumn;       ///< the column of the time of day, if it has its own
    std::optional<int> zoneMinutes; ///< the minutes east of UTC, if the heading gives the zone

    bool operator==(const TimeColumn&) const = default;
};

struct QualityColumn {
    int column = 0;
    Verdict verdict = Verdict::Code;
};

struct ValueColumn {
    int column = 0;
    int quality = noColumn;
    int times = 0;    ///< an index into the time columns
    std::string name; ///< empty if the header has none
    std::string description;
    std::string unit;
    std::vector<QualityColumn> otherQualities; ///< any one of these can make a sample bad
    std::vector<int> spares;                   ///< in a long file, where a value of another type stands
};

/// The columns that say whose sample a row of a long file is.
struct TagColumns {
    int name = noColumn;
    int description = noColumn;
    int unit = noColumn;
    int field = noColumn; ///< the part of the name after a dot

    bool operator==(const TagColumns&) const = default;
};

struct Shape {
    Layout layout = Layout::Wide;
    Delimiters delimiters;
    DecimalMark decimalMark = DecimalMark::Point;
    bool decimalMarkCertain = false; ///< false if the mark is only the likelier one
    std::string doubtfulNumber;      ///< a number, such as 1,234, that the other mark would read differently

    int headerRows = 0;
    std::optional<int> nameRow;  ///< from 0
    bool namedAfterFile = false; ///< whether its one tag has the name of the file, for want of a header
    TextRow names;               ///< the cells of the name row
    Head::Start dataStart;
    std::int64_t dataEnd = 0;

    int width = 0;
    std::vector<TimeColumn> times;
    std::vector<ValueColumn> values;
    TagColumns tags;
    std::optional<std::pair<Time, Time>> plausible; ///< rows outside these times are set aside
    DateOrder plausibleOrder = DateOrder::DayFirst;
    Warnings warnings;
    TextTable header;            ///< the rows above the data
    QualityCounts qualityCounts; ///< counted over all the rows that have been read in this shape
    QualityScheme qualityScheme;
};

/// Returns the first guess that passes the layout check. Throws InputError if the rows are not a history.
Shape findShape(const Sheet& sheet, const Head& head, const ReadOptions& options, const KnownNames& known);
/// Returns whether two files are read in the same way, whatever their tags are called.
bool sameForm(const Shape& a, const Shape& b);
/// Renames the later columns of a repeated name to "name (2)" and so on, with a warning.
void numberRepeatedNames(std::vector<ValueColumn>& values, Warnings& warnings);

} // namespace shadowpair::historian
