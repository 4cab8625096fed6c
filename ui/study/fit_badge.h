#pragma once

#include "ui/study/study.h"

namespace shadowpair {

/// Makes a button that says how well the model fits the record, and leads to the diagnosis. Without a record it hides.
QWidget* makeFitBadge(Study& study, const QString& name);

} // namespace shadowpair
