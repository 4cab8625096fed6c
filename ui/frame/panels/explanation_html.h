#pragma once

#include <QString>

class QTextDocument;

namespace shadowpair {
class Study;
} // namespace shadowpair

namespace shadowpair::frame {

/// Returns what the explanation panel says, and adds its images to `document`. Its links are select:KIND/INDEX,
/// cursor:INTERVAL, undo:EDIT and action:NAME.
QString explanationHtml(const Study& study, QTextDocument& document);

} // namespace shadowpair::frame
