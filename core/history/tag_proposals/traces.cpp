#include "core/history/tag_proposals/traces.h"

#include "core/controller/limits.h"

#include <numeric>

namespace shadowpair::history {
namespace {

constexpr int mostMoments = 600;
constexpr int fewestMoments = 30; // with fewer, anything fits by chance
constexpr int leadSteps = 2;      // more than the one cycle by which a tag may be read late

struct Moments {
    std::vector<Time> now;
    std::vector<Time> soon;
};

/// Takes the moments from the rows of the tag that has most, which keeps them out of the gaps.
Moments chooseMoments(const TagSet& tags, const Controller& controller) {
    std::span<const Time> times;
    for (const Tag& tag : tags.tags)
        if (tag.times && tag.times->size() > times.size())
            times = *tag.times;
    Moments moments;
    const int rows = count(times) - leadSteps;
    const int wanted = std::min(rows, mostMoments);
    const auto lead = static_cast<Time>(leadSteps * controller.intervalSeconds / 60 * oneMinute);
    for (int i = 0; i < wanted; ++i) {
        const auto row = static_cast<std::size_t>(static_cast<std::int64_t>(i) * rows / wanted);
        moments.now.push_back(times[row]);
        moments.soon.push_back(std::max(times[row] + lead, times[row + 1]));
    }
    return moments;
}

/// Returns the latest sample at each of the ascending times. An empty cell is no sample.
std::vector<double> latestSamples(const Tag& tag, const std::vector<Time>& times) {
    constexpr int nearRows = 64;
    std::vector<double> samples;
    double latest = unknown;
    int done = 0;
    const auto takeLatest = [&](Period rows) {
        bool any = false;
        tag.samples.forEachRun(rows, [&](Period, double sample) {
            if (!sameSample(sample, emptySample)) {
                latest = std::isfinite(sample) ? sample : unknown;
                any = true;
            }
        });
        return any;
    };
    for (const Time time : times) {
        const auto end = static_cast<int>(std::ranges::upper_bound(*tag.times, time) - tag.times->begin());
        for (const int back : {1, nearRows, end})
            if (takeLatest({std::max(done, end - back), end}))
                break;
        done = end;
        samples.push_back(latest);
    }
    return samples;
}

Trace traceOf(const Tag& tag, const Moments& moments) {
    Trace trace{latestSamples(tag, moments.now), latestSamples(tag, moments.soon)};
    std::vector<double> good = trace.now;
    std::erase_if(good, [](double sample) { return std::isnan(sample); });
    if (count(good) < std::max(fewestMoments, count(trace.now) / 2))
        return {};
    std::ranges::sort(good);
    // An unflagged -9999 would outweigh all else.
    const double below = good[good.size() / 20];
    const double above = good[good.size() - 1 - good.size() / 20];
    const double reach = 10 * (above - below) + 5 * std::max(std::abs(below), std::abs(above));
    const auto isOutlier = [&](double sample) {
        return reach > 0 && (sample < below - reach || sample > above + reach);
    };
    std::erase_if(good, isOutlier);
    std::ranges::replace_if(trace.now, isOutlier, unknown);
    std::ranges::replace_if(trace.soon, isOutlier, unknown);
    trace.mean = std::accumulate(good.begin(), good.end(), 0.0) / count(good);
    trace.median = good[good.size() / 2];
    trace.least = good.front();
    trace.greatest = good.back();
    for (int i = 0; i < count(trace.now); ++i)
        trace.stillness += trace.now[i] == trace.soon[i] ? 1 : 0;
    trace.stillness /= count(good);
    return trace;
}

std::vector<TagFamily> familiesOf(const TagSet& tags, const Controller& controller) {
    std::unordered_map<std::string, int> indices;
    for (int i = 0; i < count(tags.tags); ++i)
        indices.emplace(lowerCase(tags.tags[i].name), i);
    std::vector<TagFamily> families;
    for (const FoundPattern& found : findPatterns(tags, controller)) {
        TagFamily& family = families.emplace_back(TagFamily{found.kind, found.pattern});
        const TagPattern pattern{.pattern = found.pattern};
        for (VariableRef ref{found.kind}; ref.index < controller.size(ref.kind); ++ref.index)
            if (const auto tag = indices.find(lowerCase(pattern.tagFor(controller.variable(ref).name)));
                tag != indices.end())
                family.tags.emplace(ref, tag->second);
    }
    return families;
}

} // namespace

Traces traceTags(const TagSet& tags, const Controller& controller, const Matches& matches, Progress& progress) {
    Traces traces{std::vector<Trace>(tags.tags.size()), familiesOf(tags, controller)};
    const Moments moments = chooseMoments(tags, controller);
    runInParallel(count(tags.tags), progress, [&](int, int tag) {
        if (tags.tags[tag].times)
            traces.tags[tag] = traceOf(tags.tags[tag], moments);
    });
    for (const TagFamily& family : traces.families)
        for (const auto& [ref, tag] : family.tags)
            traces.tags[tag].owner = traces.tags[tag].owner.value_or(ref);
    for (const auto& [signal, tag] : matches) {
        traces.tags[tag].owner = signal.variable;
        traces.tags[tag].field = signal.field;
    }
    return traces;
}

double lagOf(const Trace& follower, const Trace& leader) {
    double product = 0;
    double changes = 0;
    double distances = 0;
    for (int i = 0; i < count(follower.now); ++i) {
        const double change = follower.soon[i] - follower.now[i];
        const double distance = leader.now[i] - follower.now[i];
        if (!std::isnan(change + distance)) {
            product += change * distance;
            changes += change * change;
            distances += distance * distance;
        }
    }
    return changes * distances > 0 ? product / std::sqrt(changes * distances) : 0;
}

ModelLevel::ModelLevel(const Controller& controller, VariableRef ref) : variable(ref) {
    if (ref.kind == Kind::Mv) {
        const Mv& mv = controller.mvs[ref.index];
        std::tie(origin, low, high) = std::tie(mv.value, mv.low, mv.high);
    } else if (ref.kind == Kind::Cv) {
        const Cv& cv = controller.cvs[ref.index];
        std::tie(origin, low, high) = std::tie(cv.prediction, cv.low, cv.high);
    }
}

double ModelLevel::span() const {
    if (std::isfinite(spanBetween(low, high, origin)) && high > low)
        return high - low;
    const double limit = !standsForNone(low, origin) ? low : (!standsForNone(high, origin) ? high : origin);
    return std::max(2 * std::abs(limit - origin), std::abs(origin) / 2);
}

bool ModelLevel::admits(const Trace& trace) const {
    if (trace.owner)
        return trace.owner == variable;
    const double from = std::isfinite(low) ? low : std::min(origin, high) - span() / 2;
    const double to = std::isfinite(high) ? high : std::max(origin, low) + span() / 2;
    return span() > 0 && trace.median >= from - span() / 2 && trace.median <= to + span() / 2;
}

} // namespace shadowpair::history
