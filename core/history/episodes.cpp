#include "core/history/episodes.h"

namespace shadowpair {
namespace {

void extend(std::vector<Episode>& episodes, Period period, Label label) {
    if (!episodes.empty() && episodes.back().label == label && episodes.back().period.end == period.first)
        episodes.back().period.end = period.end;
    else
        episodes.push_back({period, label});
}

} // namespace

Episodes findEpisodes(const Analysis& analysis, const Controller& controller) {
    Episodes episodes;
    episodes.mvs.resize(controller.mvs.size());
    episodes.giveUps.resize(controller.cvs.size());
    std::map<VariableRef, std::vector<Episode>> targets;
    for (const Analysis::Run& run : analysis.runs) {
        const Outcome& outcome = analysis.outcomes[run.outcome];
        if (!outcome.analysed())
            appendPeriod(episodes.notAnalysed, run.period);
        for (int mv = 0; mv < count(outcome.labels); ++mv)
            extend(episodes.mvs[mv], run.period, outcome.labels[mv]);
        if (outcome.doubt)
            appendPeriod(episodes.doubtful, run.period);
        for (const GivenUpLimit& givenUpLimit : outcome.givenUpLimits()) {
            extend(givenUpLimit.side == Side::Target ? targets[givenUpLimit.variable]
                                                     : episodes.giveUps[givenUpLimit.variable.index],
                   run.period, Label(givenUpLimit));
            appendPeriod(episodes.relaxed, run.period);
        }
    }
    for (auto& [variable, missed] : targets)
        episodes.giveUps.push_back(std::move(missed));
    return episodes;
}

std::vector<Period> periodsOf(std::span<const Episode> episodes, Label label) {
    std::vector<Period> periods;
    for (const Episode& episode : episodes)
        if (episode.label == label)
            periods.push_back(episode.period);
    return periods;
}

std::optional<int> nextStart(std::span<const Period> periods, int interval, int direction) {
    if (periods.empty())
        return std::nullopt;
    if (direction > 0) {
        const auto after = std::ranges::upper_bound(periods, interval, {}, &Period::first);
        return (after == periods.end() ? periods.front() : *after).first;
    }
    const auto notBefore = std::ranges::lower_bound(periods, interval, {}, &Period::first);
    return (notBefore == periods.begin() ? periods.back() : *std::prev(notBefore)).first;
}

} // namespace shadowpair
