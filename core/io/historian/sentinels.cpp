#include "core/io/historian/sentinels.h"

#include "core/controller/text.h"

namespace shadowpair {
namespace {

bool isSentinel(double sample) {
    const double size = std::abs(sample);
    return sample == -9999 || sample == -99999 || sample == -999999 || (size > 3.39e38 && size < 3.41e38) ||
           (size >= 9.9e37 && size <= 1e38);
}

} // namespace

Series withSentinelsMarked(const Series& samples, SampleTexts& texts) {
    double least = 0;
    samples.forEachRun([&](Period, double sample) { least = sample < least && !isSentinel(sample) ? sample : least; });
    SeriesBuilder builder;
    samples.forEachRun([&](Period rows, double sample) {
        // Among values of its own size, -9999 is one of them.
        const bool stands = isSentinel(sample) && std::abs(sample) > -2 * least;
        builder.add(stands ? texts.sampleOf(exactNumber(sample)) : sample, rows.length());
    });
    return builder.finish();
}

} // namespace shadowpair
