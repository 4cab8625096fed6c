#pragma once

#include "ui/study/study.h"

#include <QTextDocument>

namespace shadowpair::frame {

/// Returns what the explanation panel says, and adds its images to `page`. Its links are select:KIND/INDEX,
/// cursor:INTERVAL, undo:EDIT and action:NAME.
QString explanationHtml(const Study& study, QTextDocument& page);

} // namespace shadowpair::frame
