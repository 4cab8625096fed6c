#pragma once

// The Overview's figures of how the controller did.

#include "core/analysis/kpis.h"
#include "ui/study/study_view.h"

namespace shadowpair::pages {

/// Makes a row of a few large figures of the chosen period, with their changes from the equal period before it.
QWidget* makeFigureRow(Study& study);
/// Makes a list of the limits that cost most in the chosen period. A click on one shows it on the Constraints page.
QWidget* makeCostliestLimits(Study& study);
/// Makes a table of the KPIs of each day, week or month, newest first. A click on a row makes that the period.
QWidget* makeKpiTable(Study& study);

} // namespace shadowpair::pages
