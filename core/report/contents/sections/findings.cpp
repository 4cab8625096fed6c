// The engineer's summary, and the tables behind it.

#include "core/present/review/findings.h"

#include "core/present/common/words.h"
#include "core/present/review/cautions.h"
#include "core/report/contents/sections.h"

#include <fmt/format.h>

namespace shadowpair::report {
namespace {

void addFirstFew(Section& section, const std::string& heading, std::vector<std::string> sentences) {
    constexpr int most = 3;
    const int all = count(sentences);
    if (all == 0)
        return;
    section.say(all > most ? fmt::format("{}: the first {} of {}", heading, most, all) : heading, Style::Heading);
    sentences.resize(std::min(all, most));
    section.list(sentences);
}

std::vector<std::string> editSentences(const Scope& scope) {
    std::vector<std::string> sentences;
    for (const Event& edit : scope.review.edits)
        if (scope.period.contains(edit.interval))
            sentences.push_back(
                fmt::format("{}: {}.", scope.history.timeWords(edit.interval), eventWords(edit, scope.model)));
    return sentences;
}

} // namespace

std::vector<Section> findingsSections(const Scope& scope, Progress& progress) {
    const Scenario& scenario = scope.run.scenario;
    const Findings findings = findingsOf(scope.review, scope.period, scope.input.shortestEvent);
    Section summary{"Summary for the engineer", "Summary"};
    Section details{"Findings in full", "Findings"};
    const auto add = [&](WordedFindings worded, const char* definition = "") {
        addFirstFew(summary, worded.title, std::move(worded.sentences));
        details.tabulate(worded.title + definition, std::move(worded.table));
    };
    summary.say(findingsHeadline(findings, scope.counts, scope.model), Style::Lead);
    add(offIntentWords(findings, scope.counts, scenario));
    add(clampWords(findings, scope.counts, scenario),
        ": equal limits, wound up, out of service, or at an unintended limit");
    addFirstFew(summary, "Edits", editSentences(scope));
    add(givenUpWords(findings, scope.counts, scenario, progress));
    if (const auto cautions = periodCautions(scope.counts, scenario, Mention::Everything); !cautions.empty())
        summary.say(joined(cautions, " ") + " See Data quality.", Style::Note);
    summary.say("An MV is something that the controller moves, and a CV something that it keeps within limits. A limit "
                "is given up when no move can meet it along with the more important ones. Shares are of the analysed "
                "intervals.",
                Style::Note);
    return details.blocks.empty() ? std::vector{summary} : std::vector{summary, details};
}

} // namespace shadowpair::report
