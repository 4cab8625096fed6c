#pragma once

// The Overview's figures of how the controller did.

#include "core/analysis/kpis.h"
#include "ui/study/study_view.h"

namespace shadowpair::pages {

/// Makes a row of a few large figures, which are of the whole history.
QWidget* makeFigureRow(Study& study);
/// Makes a table of the KPIs of each day, week or month, newest first. A click on a row makes that the period.
QWidget* makeKpiTable(Study& study, Calendar calendar);

} // namespace shadowpair::pages
