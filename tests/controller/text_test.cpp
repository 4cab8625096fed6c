#include "core/controller/text.h"
#include "tests/support/suite.h"

namespace shadowpair::test {

class TextTest : public QObject {
    Q_OBJECT

private slots:
    void countsAreGroupedInThrees() {
        QCOMPARE(counted(1, "limit"), "1 limit");
        QCOMPARE(counted(1234567, "limit"), "1,234,567 limits");
        QCOMPARE(counted(-123456, ""), "-123,456");
    }

    void numbersFillTheirText() {
        QVERIFY(parseNumber("+1,234.5") == 1234.5 && parseNumber("-1e-3") == -0.001);
        QVERIFY(parseNumber("1.234,5", DecimalMark::Comma) == 1234.5);
        for (const char* text : {"", "1,5", "12 kg", "nan", "inf", "1e999", "--1", "+-1"})
            QVERIFY2(!parseNumber(text), text);
        QVERIFY(decimalMarkOf("1,5") == DecimalMark::Comma && !decimalMarkOf("1,234"));
    }

    void onlyNoneAndAllRoundToTheEnds() {
        QCOMPARE(formatPercent(0), "0%");
        QCOMPARE(formatPercent(0.001), "0.001%");
        QCOMPARE(formatPercent(0.52), "0.52%");
        QCOMPARE(formatPercent(99.4), "99.4%");
        QCOMPARE(formatPercent(99.999), "99.999%");
        QCOMPARE(formatPercent(100), "100%");
    }
};

SHADOWPAIR_SUITE(TextTest);

} // namespace shadowpair::test

#include "text_test.moc"
