#pragma once

#include "core/history/tag_map.h"

namespace shadowpair {

/// `YearFirst` concerns only dates whose year has two digits.
enum class DateOrder : std::uint8_t { DayFirst, MonthFirst, YearFirst };

/// A file can be read in two ways, and nothing tells which. Ask, and set the `ReadOptions` that decide it.
struct ReadingQuestion : InputError {
    using InputError::InputError;
};

struct DateOrderQuestion : ReadingQuestion {
    DateOrderQuestion(const Location& where, Time dayFirst, Time monthFirst)
        : ReadingQuestion(where, "Nothing tells whether the day or the month comes first: the same date may be " +
                                     Clock().words(dayFirst) + " or " + Clock().words(monthFirst) +
                                     ". Give the order with --date-order dmy or --date-order mdy.") {}
};

/// How to read historian files. Whatever is not given is worked out from each file.
struct ReadOptions {
    std::optional<Layout> layout;
    std::optional<char> separator;
    std::optional<DecimalMark> decimalMark;
    std::optional<int> headerRows; ///< the rows above the data
    std::optional<int> nameRow;    ///< the header row that contains the tags' names, from 1
    std::optional<DateOrder> dateOrder;
    std::string timeZone; ///< an IANA name, for times written without a zone
    std::string sheet;
    std::map<std::string, bool> qualityCodes; ///< true is good
    std::string encoding;                     ///< such as "windows-1251" or "utf-16le", for text that is not UTF-8

    bool operator==(const ReadOptions&) const = default;
};

/// All that it takes to turn a site's files into a controller's history: what a tag map file contains.
struct Import {
    ReadOptions reading;
    TagMap map;

    bool operator==(const Import&) const = default;
};

} // namespace shadowpair
