#include "core/present/cautions.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

using OutcomeTest = bool (*)(const Outcome&);
/// Such as " from 12 Mar 2026 02:14 to 13 Mar 2026 06:00", around the outcomes that pass.
using WhenWords = std::function<std::string(OutcomeTest)>;

template <typename Counts>
const auto& mostFrequent(const Counts& counts) {
    return *std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; });
}

Warnings warningsOf(const Tally& counts, const WhenWords& when, const Controller* model) {
    Warnings warnings;
    const auto share = [&](int intervals) {
        return fmt::format("{} ({})", counted(intervals, "interval"), formatPercent(counts.percent(intervals)));
    };
    if (!counts.obstacles.empty()) {
        std::vector<std::string> causes;
        for (const auto& [obstacle, intervals] : counts.obstacles)
            causes.push_back(
                fmt::format("{}{}{} ({})", obstacle.tag, obstacle.tag.empty() ? "" : ": ", obstacle.reason, intervals));
        const bool mendable = model != nullptr && counts.obstacles.front().first.variable;
        warnings.push_back(fmt::format("{} skipped{}. {}.{}", counted(counts.skipped, "interval"),
                                       when([](const Outcome& each) { return each.obstacle.has_value(); }),
                                       listed(causes, causes.size() > 4 ? 2 : 4),
                                       mendable ? " Mend the first, or take its variable out of service." : ""));
    }
    int unresolved = 0;
    for (const auto& [reason, intervals] : counts.unresolved)
        unresolved += intervals;
    if (unresolved > 0)
        warnings.push_back(
            fmt::format("Unresolved in {}{}. Most often {}. With targets, the reconciled source can explain them.",
                        share(unresolved), when([](const Outcome& each) { return !each.whyUnresolved.empty(); }),
                        mostFrequent(counts.unresolved).first));
    if (counts.doubtful > 0 && model != nullptr)
        warnings.push_back(
            fmt::format("Doubtful in {}{}: no optimum of the model lies within the record's precision, so the nearest "
                        "is shown. {} fits worst most often. A diagnosis says whether the model is at fault.",
                        share(counts.doubtful), when([](const Outcome& each) { return each.doubt.has_value(); }),
                        model->variable(mostFrequent(counts.doubts).first).name));
    if (counts.wronglyPriced > 0)
        warnings.push_back(fmt::format(
            "In {}{} a recorded limit has a shadow price of the wrong sign. If that lasts, the gains, costs "
            "or ranks on file are not the ones that ran, and a diagnosis looks for which.",
            share(counts.wronglyPriced), when([](const Outcome& each) { return each.wronglyPriced; })));
    if (counts.degenerate > 0)
        warnings.push_back(fmt::format("Degenerate in {}{}, where another explanation may be as valid.",
                                       share(counts.degenerate),
                                       when([](const Outcome& each) { return each.degenerate; })));
    return warnings;
}

} // namespace

std::string tieWords(const Tally& counts) {
    return counts.tied == 0 ? ""
                            : fmt::format("In {} ({}) some pairs rest on a tie, which model order decides.",
                                          counted(counts.tied, "interval"), formatPercent(counts.percent(counts.tied)));
}

Warnings tallyWarnings(const Tally& counts) {
    return warningsOf(counts, [](OutcomeTest) { return std::string(); }, nullptr);
}

Warnings tallyWarnings(const Tally& counts, const Scenario& scenario, const Analysis& analysis, Period period) {
    const auto when = [&](OutcomeTest passes) {
        Period span{period.end, period.first};
        for (const Analysis::Run& run : analysis.runsIn(period))
            if (passes(analysis.outcomes[run.outcome]))
                span = {std::min(span.first, run.period.first), run.period.end};
        span = overlap(span, period);
        if (span.length() <= 1)
            return span.length() == 1 ? " at " + scenario.history->timeWords(span.first) : std::string();
        return " from " + scenario.history->periodWords(span);
    };
    return warningsOf(counts, when, &scenario.model);
}

std::vector<Doubt> doubtsAbout(const Pair& pair, const Controller& controller) {
    const std::string& cv = controller.cvs[pair.cv].name;
    std::vector<Doubt> doubts;
    if (pair.margin && pair.runnerUpMv && *pair.margin < nearTieMargin) {
        const std::string& rival = controller.mvs[*pair.runnerUpMv].name;
        if (*pair.margin == 0)
            doubts.push_back(
                {"tie", fmt::format("A tie: {} could be paired with {} just as well.", cv, rival), DoubtKind::Tie});
        else
            doubts.push_back(
                {"near tie",
                 fmt::format(
                     "A near tie: pairing {} with {} is worse by only {}, summed over all the pairs that would change.",
                     cv, rival, formatNumber(*pair.margin, 2)),
                 DoubtKind::NearTie});
    }
    if (pair.preference == Preference::Opposing)
        doubts.push_back({"opposing",
                          fmt::format("An opposing pair: the cost of {} works against the shadow price of "
                                      "{}, and they are paired because the other MVs are taken.",
                                      controller.mvs[pair.mv].name, cv),
                          DoubtKind::Opposing});
    return doubts;
}

Warnings warningsAbout(const Snapshot& snapshot) {
    return snapshot.answered() ? snapshot.explanation.warnings : Warnings{snapshot.whyUnanswered()};
}

std::string unresolvedWords(const Snapshot& snapshot) {
    return snapshot.explanation.unresolved;
}

} // namespace shadowpair
