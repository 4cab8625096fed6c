#pragma once

#include <QTextBrowser>

namespace shadowpair {

/// The terms and symbols that the pages use.
class Glossary : public QTextBrowser {
    Q_OBJECT

public:
    Glossary();
};

} // namespace shadowpair
