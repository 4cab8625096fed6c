#pragma once

#include "core/analysis/constraints.h"
#include "core/present/review/basis_words.h"

namespace shadowpair {

/// Returns such as "Stripping steam high limit".
std::string limitTitle(LimitRef limit, const Controller& model);

/// Says which relief is worth the most, and what the limits that were tighter than on file cost.
std::string constraintsHeadline(const ConstraintLog& log, const Controller& model);
/// Says what the limits that were tighter than on file cost, and names the costliest. It is empty if none cost
/// anything.
std::string tighterLimitsWords(const ConstraintLog& log, const Controller& model);

/// Returns a row for each constraint, in the log's order.
present::Table constraintsTable(const ConstraintLog& log, const Controller& model);

/// Returns paragraphs on one constraint: how it stood against its value on file, what relief is worth, and why it was
/// active. `reasons` may be null, and the last is then left out.
std::vector<std::string> storyOfConstraint(const Constraint& constraint, const ConstraintReasons* reasons,
                                           const ConstraintLog& log, const Controller& model);

} // namespace shadowpair
