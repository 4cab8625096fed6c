#pragma once

#include "core/history/tag_map.h"

namespace shadowpair {

enum class DateOrder : std::uint8_t { DayFirst, MonthFirst };

/// The dates can be read with the day or the month first, and nothing tells which. Ask, and set `dateOrder`.
class DateOrderQuestion : public InputError {
public:
    DateOrderQuestion(const Location& where, Time dayFirst, Time monthFirst)
        : InputError(where, "Nothing tells whether the day or the month comes first: the same date may be " +
                                Clock().words(dayFirst) + " or " + Clock().words(monthFirst) +
                                ". Give the order with --date-order dmy or --date-order mdy."),
          m_dayFirst(dayFirst),
          m_monthFirst(monthFirst) {}

    /// One of the dates in words, such as "5 Mar 2024 08:00", as it would be read in that order.
    std::string example(DateOrder order) const {
        return Clock().words(order == DateOrder::DayFirst ? m_dayFirst : m_monthFirst);
    }

private:
    Time m_dayFirst;
    Time m_monthFirst;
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
