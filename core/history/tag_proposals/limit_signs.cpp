#include "core/history/tag_proposals/limit_signs.h"

#include "core/optimizer/tolerances.h"

namespace shadowpair::history {
namespace {

constexpr double compressionShare = 0.02; // compression may put a target past its limit by this share of its range
constexpr double nearModelShare = 0.02;   // a tag within this share of the span is near the model's limit
constexpr double currentModelShare = 0.8; // the model's limits are out of date unless this share appear in tags

/// Returns whether two figures are equal as far as single precision tells.
bool sameFigure(double a, double b) {
    return std::abs(a - b) <= tolerance::recordedTarget * std::abs(a);
}

bool hasFigure(const Trace& trace, double figure) {
    const double margin = tolerance::recordedTarget * std::abs(figure);
    return std::isfinite(figure) && figure >= trace.least - margin && figure <= trace.greatest + margin &&
           std::ranges::any_of(trace.now, [&](double sample) { return sameFigure(sample, figure); });
}

/// The flat tags that may be one limit.
struct LimitClaim {
    Signal signal;
    std::vector<int> rested;
    std::vector<int> asInModel;
};

} // namespace

Bounding boundingOf(const Trace& limit, const Trace& target, Field side) {
    int inside = 0;
    int outside = 0;
    int resting = 0;
    int touching = 0;
    const double uncertainty = compressionShare * (target.greatest - target.least);
    for (int i = 0; i < count(limit.now) && target.usable(); ++i) {
        const double slack = side == Field::Low ? target.now[i] - limit.now[i] : limit.now[i] - target.now[i];
        if (sameFigure(limit.now[i], target.now[i])) {
            ++touching;
            resting += target.now[i] == target.soon[i] ? 1 : 0;
        } else {
            inside += slack > 0 ? 1 : 0;
            outside += slack < -uncertainty ? 1 : 0;
        }
    }
    const int moments = count(limit.now);
    return {outside <= moments / 4,
            resting > moments / 30 && inside > moments / 50 && outside <= std::min(inside, touching) / 4};
}

LimitSigns limitSignsOf(const Traces& traces, const Controller& controller, const Matches& known, const Signal& limit,
                        int tag) {
    const Trace& trace = traces.tags[tag];
    const ModelLevel level(controller, limit.variable);
    LimitSigns signs;
    if (const auto target = known.find({Field::Target, limit.variable}); target != known.end())
        signs = {boundingOf(trace, traces.tags[target->second], limit.field)};
    else if (const auto value = known.find({Field::Value, limit.variable}); value != known.end())
        signs.bounds = boundingOf(trace, traces.tags[value->second], limit.field).bounds;
    const double figure = limit.field == Field::Low ? level.low : level.high;
    signs.asInModel = hasFigure(trace, figure);
    signs.nearModel =
        signs.asInModel || (trace.usable() && std::abs(trace.median - figure) < nearModelShare * level.span());
    return signs;
}

Matches findSingleLimits(const Traces& traces, const Controller& controller, const Matches& known) {
    std::vector<LimitClaim> claims;
    std::vector<int> rested(traces.tags.size());
    std::vector<int> asInModel(traces.tags.size());
    int figures = 0;
    int figuresMet = 0;
    for (const Signal& signal : allSignals(controller)) {
        if ((signal.field != Field::Low && signal.field != Field::High) || known.contains(signal))
            continue;
        const ModelLevel level(controller, signal.variable);
        LimitClaim& claim = claims.emplace_back(LimitClaim{signal});
        for (int tag = 0; tag < count(traces.tags); ++tag) {
            const Trace& trace = traces.tags[tag];
            if (trace.field || !trace.flat() || !level.admits(trace))
                continue;
            const LimitSigns signs = limitSignsOf(traces, controller, known, signal, tag);
            // A target that gives up its high limit rests on it from above, as if on a low one.
            const double nearerLow = std::abs(trace.median - level.high) - std::abs(trace.median - level.low);
            const bool wrongSide = level.low < level.high && std::isfinite(nearerLow) &&
                                   (signal.field == Field::Low ? nearerLow < 0 : nearerLow > 0);
            if (signs.bounds && signs.rests && !wrongSide) {
                claim.rested.push_back(tag);
                ++rested[tag];
            }
            if (signs.bounds && signs.asInModel) {
                claim.asInModel.push_back(tag);
                ++asInModel[tag];
            }
        }
        figures += std::isfinite(signal.field == Field::Low ? level.low : level.high) ? 1 : 0;
        figuresMet += claim.asInModel.empty() ? 0 : 1;
    }
    // Where the model's limits are out of date, or the file lacks limits, an equal figure is chance.
    const bool modelIsCurrent = figuresMet >= currentModelShare * figures;
    Matches found;
    for (const LimitClaim& claim : claims) {
        const int tag = claim.rested.size() == 1 ? claim.rested.front() : -1;
        // Round numbers recur, so a tag that never steps may be another variable's.
        if (tag >= 0 && rested[tag] == 1 && (asInModel[tag] == std::ranges::count(claim.asInModel, tag)))
            found[claim.signal] = tag;
        else if (modelIsCurrent && claim.rested.empty() && claim.asInModel.size() == 1 &&
                 asInModel[claim.asInModel.front()] == 1 && rested[claim.asInModel.front()] == 0)
            found[claim.signal] = claim.asInModel.front();
    }
    return found;
}

} // namespace shadowpair::history
