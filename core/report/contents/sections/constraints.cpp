// What each limit is worth, and the stories of those that matter most.

#include "core/present/review/constraint_words.h"
#include "core/report/contents/sections.h"

namespace shadowpair::report {
namespace {

/// So many are told of for their worth, and up to as many more for having been tighter than on file.
constexpr int constraintsWithStories = 3;

std::vector<const Constraint*> constraintsToTellOf(const ConstraintLog& log) {
    constexpr double leastShareOfTighterCost = 0.05;
    std::vector<const Constraint*> told;
    for (const Constraint& constraint : log.constraints)
        if (constraint.tighterCost > leastShareOfTighterCost * log.tighterCost.value_or(0))
            told.push_back(&constraint);
    std::ranges::stable_sort(told, std::greater(), &Constraint::tighterCost);
    told.resize(std::min(count(told), constraintsWithStories));
    for (int k = 0; k < std::min(count(log.constraints), constraintsWithStories); ++k)
        if (log.constraints[k].worth > 0 && std::ranges::count(told, &log.constraints[k]) == 0)
            told.push_back(&log.constraints[k]);
    return told;
}

} // namespace

std::vector<Section> constraintSections(const Scope& scope, const ConstraintLog& log, Progress& progress) {
    Section list{"What each limit is worth", "Constraints", {}, Section::Start::KeptTogether};
    list.say(constraintsHeadline(log, scope.model));
    list.tabulate("", constraintsTable(log, scope.model));
    list.say(
        paragraphOf({"Worth is what easing a limit by its relief throughout would have saved. It recommends no limit.",
                     valuationWords(log.basis.valuation), notCostedWords(log.basis)}),
        Style::Note);
    std::vector<Section> sections{list};
    const std::vector<const Constraint*> told = constraintsToTellOf(log);
    std::vector<ConstraintReasons> allReasons(told.size());
    runInParallel(count(told), progress,
                  [&](int, int k) { allReasons[k] = reasonsFor(*told[k], log, scope.run, progress); });
    for (auto reasons = allReasons.begin(); const Constraint* constraint : told) {
        Section section{limitTitle(constraint->limit, scope.model),
                        "Constraint " + std::to_string(sections.size()),
                        {},
                        Section::Start::KeptTogether,
                        Section::Forms::Pages};
        section.list(storyOfConstraint(*constraint, &*reasons++, log, scope.model), Style::Body);
        if (Picture trend =
                trendsPicture(scope, {&constraint->limit.variable, 1}, scope.period, {}, progress, constraint);
            trend.height > 0)
            section.blocks.emplace_back(std::move(trend));
        sections.push_back(std::move(section));
    }
    return sections;
}

} // namespace shadowpair::report
