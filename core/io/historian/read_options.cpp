#include "core/io/historian/read_options.h"

#include <fmt/format.h>

namespace shadowpair {

DateOrderQuestion::DateOrderQuestion(const Location& where, Time dayFirst, Time monthFirst)
    : InputError(where,
                 fmt::format("Nothing tells whether the day or the month comes first: the same date may be {} or {}. "
                             "Give the order with --date-order dmy or --date-order mdy.",
                             Clock().words(dayFirst), Clock().words(monthFirst))),
      m_dayFirst(dayFirst),
      m_monthFirst(monthFirst) {}

} // namespace shadowpair
