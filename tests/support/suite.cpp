#include "tests/support/suite.h"

#include <vector>

namespace shadowpair::test {
namespace {

std::vector<SuiteFactory>& factories() {
    static std::vector<SuiteFactory> all;
    return all;
}

} // namespace

bool registerSuite(SuiteFactory factory) noexcept {
    factories().push_back(factory);
    return true;
}

int runSuites(QStringList arguments) {
    const QString wanted = arguments.size() > 1 && !arguments[1].startsWith('-') ? arguments.takeAt(1) : QString();
    int failures = 0;
    int suitesRun = 0;
    for (const SuiteFactory factory : factories()) {
        const std::unique_ptr<QObject> suite = factory();
        if (wanted.isEmpty() || QString(suite->metaObject()->className()).section("::", -1) == wanted) {
            failures += QTest::qExec(suite.get(), arguments);
            ++suitesRun;
        }
    }
    if (suitesRun == 0)
        qCritical("No such suite.");
    return failures > 0 || suitesRun == 0 ? 1 : 0;
}

std::string sourcePath(const std::string& relative) {
    return SHADOWPAIR_SOURCE_DIR "/" + relative;
}

} // namespace shadowpair::test
