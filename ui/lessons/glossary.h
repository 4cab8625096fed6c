#pragma once

#include <QTextBrowser>

namespace shadowpair {

/// Makes a text of the terms and symbols that the pages use.
QTextBrowser* makeGlossary();

} // namespace shadowpair
