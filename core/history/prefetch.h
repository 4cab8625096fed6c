#pragma once

#include <span>

namespace shadowpair {

/// A hint that these samples will soon be used. A processor foresees the next of a few columns, but not of a hundred.
inline void prefetch([[maybe_unused]] std::span<const double> samples) {
#ifdef __GNUC__
    constexpr std::size_t samplesInCacheLine = 8;
    for (std::size_t end = samples.size(); end >= samplesInCacheLine; end -= samplesInCacheLine)
        __builtin_prefetch(&samples[end - 1]);
#endif
}

} // namespace shadowpair
