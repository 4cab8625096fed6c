#pragma once

#include "tests/support/suite.h"

#include <cmath>

namespace shadowpair::test {

/// Makes a seeded property's failure name its seed.
class SeedNote {
public:
    explicit SeedNote(unsigned seed) : m_seed(seed), m_failedBefore(QTest::currentTestFailed()) {}
    SeedNote(const SeedNote&) = delete;
    SeedNote& operator=(const SeedNote&) = delete;
    ~SeedNote() {
        if (!m_failedBefore && QTest::currentTestFailed())
            qInfo("The seed was %u.", m_seed);
    }

private:
    unsigned m_seed;
    bool m_failedBefore;
};

inline bool compareWithin(double actual, double expected, double margin, const char* expression, const char* file,
                          int line) {
    const QByteArray figures = QByteArray::number(actual, 'g', 12) + " is not " + QByteArray::number(expected, 'g', 12);
    return QTest::qVerify(std::abs(actual - expected) <= margin, expression, figures.constData(), file, line);
}

} // namespace shadowpair::test

#define COMPARE_WITHIN(actual, expected, margin)                                                                       \
    do {                                                                                                               \
        if (!shadowpair::test::compareWithin(actual, expected, margin, #actual, __FILE__, __LINE__))                   \
            return;                                                                                                    \
    } while (false)
