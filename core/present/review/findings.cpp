#include "core/present/review/findings.h"

#include "core/present/common/naming.h"
#include "core/present/common/words.h"
#include "core/present/explore/story.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

/// Returns such as "3.5 h from 12 Mar 2026 02:14".
std::string longestEpisodeWords(const Finding& finding, const History& history) {
    const Period period = finding.longest.period;
    const std::string doubt = formatPercent(100.0 * finding.doubtful / period.length());
    return fmt::format("{} from {}{}", durationWords(period.length() * history.step), history.timeWords(period.first),
                       finding.doubtful > 0 ? fmt::format(" ({} of it doubtful)", doubt) : "");
}

} // namespace

std::string findingsHeadline(const Findings& findings, const Tally& counts, const Controller& model) {
    if (counts.analysed == 0)
        return "No interval of this period could be analysed.";
    const auto intended = std::ranges::count_if(model.mvs, [](const Mv& mv) { return !mv.ideal.empty(); });
    std::string text = "No design intent is set, so the pairings are not judged.";
    if (intended > 0)
        text = findings.offIntent.empty() ? "No MV was seen to leave its design intent."
                                          : fmt::format("{} of the {} with a design intent left it at some time.",
                                                        findings.offIntent.size(), counted(intended, "MV"));
    const int clamps = count(findings.clamps);
    text += clamps == 0 ? " No MV was clamped."
                        : fmt::format(" {} {} clamped, out of service or at an unintended limit.",
                                      counted(clamps, "MV"), clamps == 1 ? "was" : "were");
    return text + (findings.giveUps.empty() ? " No limit was given up."
                                            : fmt::format(" The controller was giving up a limit {} of the time.",
                                                          formatPercent(counts.percent(counts.relaxed))));
}

WordedFindings offIntentWords(const Findings& findings, const Tally& counts, const Scenario& scenario) {
    const Controller& model = scenario.model;
    WordedFindings worded{
        "MVs off design intent",
        {{"MV", "Design intent", "Time off it", "Longest episode", "Constraint then", "Edits as it began"}}};
    for (const Finding& finding : findings.offIntent) {
        const Mv& mv = model.mvs[finding.mv];
        const double percent = counts.percent(finding.intervals);
        const std::string longest = longestEpisodeWords(finding, *scenario.history);
        std::vector<std::string> edits;
        for (const Event& edit : finding.edits)
            edits.push_back(eventWords(edit, model));
        worded.table.rows.push_back({mv.name, joined(mv.ideal, " or "), present::shareCell(percent), longest,
                                     labelText(finding.longest.label, model) + (finding.mixed ? " and others" : ""),
                                     listed(edits, 3)});
        worded.sentences.push_back(fmt::format(
            "{} was off design intent {} of the time. In its longest episode, {}, it {}{}.{}", describedName(mv),
            formatPercent(percent), longest, labelWords(finding.longest.label, model, Tense::Past),
            finding.mixed ? " more than anything else" : "",
            edits.empty() ? "" : " That began with an edit: " + listed(edits, 3) + "."));
    }
    return worded;
}

WordedFindings clampWords(const Findings& findings, const Tally& counts, const Scenario& scenario) {
    const Controller& model = scenario.model;
    WordedFindings worded{"MVs that were not free to move",
                          {{"MV", "Not free to move", "Longest episode", "Constraint then", "Last edit before it"}}};
    for (const Finding& finding : findings.clamps) {
        const Mv& mv = model.mvs[finding.mv];
        const double percent = counts.percent(finding.intervals);
        const std::string longest = longestEpisodeWords(finding, *scenario.history);
        const std::string edit = finding.edits.empty()
                                     ? ""
                                     : fmt::format("{} on {}", eventWords(finding.edits.front(), model),
                                                   scenario.history->timeWords(finding.edits.front().interval));
        worded.table.rows.push_back({mv.name, present::shareCell(percent), longest,
                                     labelText(finding.longest.label, model),
                                     edit.empty() ? "none to that limit or switch" : edit});
        worded.sentences.push_back(fmt::format("{} was not free to move {} of the time. It {} for {}.{}", mv.name,
                                               formatPercent(percent),
                                               labelWords(finding.longest.label, model, Tense::Past), longest,
                                               edit.empty() ? "" : " Last edit before that: " + edit + "."));
    }
    return worded;
}

WordedFindings givenUpWords(const Findings& findings, const Tally& counts, const Scenario& scenario,
                            Progress& progress) {
    WordedFindings worded{
        "Limits given up",
        {{"Limit", "Given up", "Longest episode", "Missed by, midway", "Unit", "In the way, midway through it"}}};
    Solver solver;
    for (const Finding& finding : findings.giveUps) {
        progress.check();
        const auto& [period, limit] = finding.longest;
        const Variable& variable = scenario.model.variable(limit.variable());
        const double percent = counts.percent(finding.intervals);
        const std::string longest = longestEpisodeWords(finding, *scenario.history);
        const Snapshot midway = takeSnapshot(scenario, period.first + period.length() / 2, solver);
        const auto lost = std::ranges::find(midway.explanation.givenUp, limit, &GiveUp::label);
        const bool known = lost != midway.explanation.givenUp.end();
        const std::string blockers = known ? inTheWayWords(midway, *lost) : "not known";
        worded.table.rows.push_back({labelText(limit, scenario.model), present::shareCell(percent), longest,
                                     present::numberCell(known ? lost->amount : unknown), variable.unit, blockers});
        worded.sentences.push_back(
            fmt::format("The {} of {} was given up {} of the time, longest for {}. In the way then: {}.",
                        sideWords(limit.side()), describedName(variable), formatPercent(percent), longest, blockers));
    }
    return worded;
}

} // namespace shadowpair
