#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace shadowpair::historian {

/// Rewrites a time from a rarer spelling: East Asian marks, the year last, or an abbreviated zone.
std::optional<std::string> inUsualSpelling(std::string_view text);

} // namespace shadowpair::historian
