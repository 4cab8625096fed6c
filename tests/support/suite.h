#pragma once

// Each folder of tests is one program. A test class joins it with SHADOWPAIR_SUITE.

#include <QTest>

#include <memory>
#include <string>

namespace shadowpair::test {

using SuiteFactory = std::unique_ptr<QObject> (*)();

bool registerSuite(SuiteFactory factory) noexcept;
/// Runs every suite, or only the one whose class is named by the first argument. Other arguments are Qt Test's.
int runSuites(QStringList arguments);

/// A path below the project's root, such as "tests/fixtures/cases/min_move.json".
std::string sourcePath(const std::string& relative);

} // namespace shadowpair::test

#define SHADOWPAIR_SUITE(Class)                                                                                        \
    [[maybe_unused]] const bool registered##Class =                                                                    \
        shadowpair::test::registerSuite([]() -> std::unique_ptr<QObject> { return std::make_unique<Class>(); })
