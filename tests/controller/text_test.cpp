#include "core/controller/text.h"
#include "tests/support/suite.h"

namespace shadowpair::test {

class TextTest : public QObject {
    Q_OBJECT

private slots:
    void countsAreGroupedInThrees() {
        QCOMPARE(counted(1, "limit"), "1 limit");
        QCOMPARE(counted(1234567, "limit"), "1,234,567 limits");
    }
};

SHADOWPAIR_SUITE(TextTest);

} // namespace shadowpair::test

#include "text_test.moc"
