#include "core/present/review/cautions.h"

#include "core/pairing/conditioning.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

template <typename Counts>
const auto& mostFrequent(const Counts& counts) {
    return std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
}

std::string reasonWords(const Unresolved& why, const Controller& controller) {
    const std::string counts = fmt::format("the record has {} free and {} at a limit", counted(why.freeMvs, "MV"),
                                           counted(why.constrainedCvs, "CV"));
    switch (why.reason) {
    case Unresolved::Reason::TooFewLimits: return counts + ", so a limit that held them is not on file";
    case Unresolved::Reason::NoOptimalChoice:
        return counts + ", and no choice among them is optimal for the gains and costs on file";
    case Unresolved::Reason::SingularGains:
        return "with the gains on file, the free MVs can't hold the constrained CVs: G_A is singular";
    case Unresolved::Reason::UnknownDirection: break;
    }
    return fmt::format("the pairs depend on which way {} moved, which takes its value and target",
                       controller.mvs[why.mv].name);
}

std::string degeneracyWarning(const Explanation& explanation) {
    std::vector<std::string> reasons;
    if (explanation.active.primalDegenerate)
        reasons.emplace_back("more limits are tight than the optimum needs, so a fixed rule chose the active ones");
    if (explanation.active.dualDegenerate)
        reasons.emplace_back("ranks and costs leave a choice, so least movement decided");
    else if (explanation.pairing.unpriced)
        reasons.emplace_back("an active limit has no price");
    return fmt::format("Degenerate: {}. Another explanation may be as valid.", joined(reasons, "; "));
}

std::string defaultEceWarning(const DefaultEceChoice& choice, const Controller& controller) {
    std::vector<std::string> rivals;
    for (const Label rival : choice.rivals)
        rivals.push_back(labelText(rival, controller));
    return fmt::format(
        "A default ECE decides between {} and {} at rank {}. It has no units, so give these limits ECEs.",
        labelText(choice.givenUp, controller), listed(rivals), choice.rank);
}

std::string wrongSignWarning(std::span<const VariableRef> limits, const Controller& controller) {
    std::vector<std::string> names;
    for (const VariableRef ref : limits)
        names.push_back(controller.variable(ref).name);
    return fmt::format(
        "The shadow price has the wrong sign at {}: the gains, costs or ranks on file are not the ones that ran.",
        listed(names));
}

/// Returns such as " from 12 Mar 2026 02:14 to 13 Mar 2026 06:00": from the first outcome that passes to the last.
template <typename Test>
std::string spanWords(const History& history, const Analysis& analysis, Period period, Test passes) {
    Period span{period.end, period.first};
    for (const Analysis::Run& run : analysis.runsIn(period))
        if (std::invoke(passes, analysis.outcomes[run.outcome]))
            span = {std::min(span.first, run.period.first), run.period.end};
    span = overlap(span, period);
    if (span.length() <= 1)
        return span.length() == 1 ? " at " + history.timeWords(span.first) : std::string();
    return " from " + history.periodWords(span);
}

} // namespace

std::vector<Doubt> doubtsAbout(const Pair& pair, const Controller& controller) {
    const std::string& cv = controller.cvs[pair.cv].name;
    std::vector<Doubt> doubts;
    if (pair.margin && pair.runnerUpMv && *pair.margin < nearTieMargin && !pair.byCostRank) {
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
    if (!snapshot.answered())
        return {snapshot.whyUnanswered()};
    const Controller& controller = snapshot.controller;
    const Explanation& explanation = snapshot.explanation;
    Warnings warnings;
    if (snapshot.doubt)
        warnings.push_back(doubtfulIntervalWords(*snapshot.doubt, controller));
    if (!explanation.resolved())
        warnings.push_back(fmt::format("Unresolved: {}.", unresolvedWords(snapshot)));
    else if (explanation.degenerate())
        warnings.push_back(degeneracyWarning(explanation));
    if (explanation.condition > illConditioned)
        warnings.push_back(
            fmt::format("Ill-conditioned: the active gains have a scaled condition number of {}, so small errors in "
                        "them can change the moves, prices and pairs.",
                        formatNumber(explanation.condition, 3)));
    for (const DefaultEceChoice& choice : explanation.defaultEceChoices)
        warnings.push_back(defaultEceWarning(choice, controller));
    if (const auto mv = explanation.mvAtHugeLimit)
        warnings.push_back(fmt::format("{} runs to its limit of {}. If that stands for no limit, nothing stops it.",
                                       controller.mvs[*mv].name, formatNumber(explanation.mvTargets[*mv])));
    if (!explanation.wronglyPriced.empty())
        warnings.push_back(wrongSignWarning(explanation.wronglyPriced, controller));
    return warnings;
}

std::string doubtfulIntervalWords(VariableRef fitsWorst, const Controller& controller) {
    return fmt::format("Doubtful: no optimum of the model lies within the record's precision in this interval, so the "
                       "nearest is shown. {} fits worst.",
                       controller.variable(fitsWorst).name);
}

std::string unresolvedWords(const Snapshot& snapshot) {
    const std::optional<Unresolved>& why = snapshot.explanation.unresolved;
    return why ? reasonWords(*why, snapshot.controller) : "";
}

std::vector<std::string> periodCautions(const Tally& counts, const Scenario& scenario, Mention mention) {
    const bool all = mention == Mention::Everything;
    constexpr double frequentPercent = 5;
    constexpr double frequentWrongSignPercent = 1;
    std::vector<std::string> cautions;
    if (const double skipped = 100.0 * counts.skipped / counts.total; skipped > (all ? 0 : frequentPercent))
        cautions.push_back(formatPercent(skipped) + " of the intervals could not be analysed.");
    if (scenario.source == Source::Replay && scenario.history->measurementsStandIn)
        cautions.emplace_back("Measurements stand in for predictions, so the replay is approximate.");
    if (all && scenario.source == Source::Reconciled)
        cautions.emplace_back("The pairings are estimates from a reconciled record.");
    if (const double doubtful = counts.percent(counts.doubtful); doubtful > (all ? 0 : frequentPercent))
        cautions.push_back(formatPercent(doubtful) + " of the intervals are doubtful.");
    if (const double wrong = counts.percent(counts.wronglyPriced); wrong > (all ? 0 : frequentWrongSignPercent))
        cautions.push_back(
            fmt::format("In {} of the intervals a recorded limit has a price of the wrong sign. The Model "
                        "fit page, or a diagnosis, tells compressed data from a wrong model.",
                        formatPercent(wrong)));
    if (all && (counts.degenerate > 0 || !counts.unresolved.empty()))
        cautions.emplace_back("Some intervals have no single explanation.");
    return cautions;
}

Warnings tallyWarnings(const Tally& counts, const Scenario& scenario, const Analysis& analysis, Period period) {
    const auto when = [&](auto passes) { return spanWords(*scenario.history, analysis, period, passes); };
    const auto share = [&](int intervals) {
        return fmt::format("{} ({})", counted(intervals, "interval"), formatPercent(counts.percent(intervals)));
    };
    Warnings warnings;
    if (!counts.obstacles.empty()) {
        std::vector<std::string> causes;
        for (const auto& [obstacle, intervals] : counts.obstacles)
            causes.push_back(
                fmt::format("{}{}{} ({})", obstacle.tag, obstacle.tag.empty() ? "" : ": ", obstacle.reason, intervals));
        const bool mendable = counts.obstacles.front().first.variable.has_value();
        warnings.push_back(fmt::format(
            "{} skipped{}. {}.{}", counted(counts.skipped, "interval"), when(&Outcome::obstacle),
            listed(causes, causes.size() > 4 ? 2 : 4),
            mendable ? " To have them analysed, correct the first tag or take its variable out of service." : ""));
    }
    int unresolved = 0;
    for (const auto& [reason, intervals] : counts.unresolved)
        unresolved += intervals;
    if (unresolved > 0)
        warnings.push_back(
            fmt::format("Unresolved in {}{}. Most often {}. With targets, the reconciled source can explain them.",
                        share(unresolved), when(&Outcome::whyUnresolved),
                        reasonWords(mostFrequent(counts.unresolved), scenario.model)));
    if (counts.doubtful > 0)
        warnings.push_back(fmt::format(
            "Doubtful in {}{}: no optimum of the model lies within the record's precision, so the nearest "
            "is shown. {} fits worst most often. A diagnosis says whether the model is at fault.",
            share(counts.doubtful), when(&Outcome::doubt), scenario.model.variable(mostFrequent(counts.doubts)).name));
    if (counts.wronglyPriced > 0)
        warnings.push_back(fmt::format(
            "In {}{} a recorded limit has a shadow price of the wrong sign. If that lasts, the gains, costs "
            "or ranks on file are not the ones that ran, and a diagnosis looks for which.",
            share(counts.wronglyPriced), when(&Outcome::wronglyPriced)));
    if (counts.degenerate > 0)
        warnings.push_back(fmt::format("Degenerate in {}{}, where another explanation may be as valid.",
                                       share(counts.degenerate), when(&Outcome::degenerate)));
    return warnings;
}

std::string tieWords(const Tally& counts) {
    return counts.tied == 0 ? ""
                            : fmt::format("In {} ({}) some pairs rest on a tie, which model order decides.",
                                          counted(counts.tied, "interval"), formatPercent(counts.percent(counts.tied)));
}

} // namespace shadowpair
