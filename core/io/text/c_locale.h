#pragma once

#include <functional>

namespace shadowpair {

/// Runs `work` with this thread in the C locale, with UTF-8 text. Qt gives the C library the user's locale, which
/// libraries would then use for decimal marks and for the names of files in archives.
void inCLocale(const std::function<void()>& work);

} // namespace shadowpair
