#include "core/io/text/table.h"
#include "tests/support/suite.h"

namespace shadowpair::test {

class TextTableTest : public QObject {
    Q_OBJECT

private slots:
    void quotesHoldSeparatorsAndLineBreaks() {
        QCOMPARE(splitTable("a,\"b,\"\"c\"\"\nd\",\r\n\r2\" pipe,\"open", ','),
                 (TextTable{{"a", "b,\"c\"\nd", ""}, {""}, {"2\" pipe", "\"open"}}));
    }

    void formulasStayTextAndNumbersStayNumbers() {
        QCOMPARE(spreadsheetText({{"=1+1", "-2.5", "@x", "-A,B", "CV1-HI"}}, ','), "'=1+1,-2.5,'@x,\"'-A,B\",CV1-HI\n");
    }

    void cellsReadBackUnchanged() {
        for (const std::string text : {"=A1", "'=A1", "'tis", "a\tb", "\"", " +x", "-1", "a;b"})
            for (const char separator : {',', ';', '\t'})
                QCOMPARE(
                    std::string(withoutFormulaGuard(splitTable(spreadsheetCell(text, separator), separator)[0][0])),
                    text);
    }
};

SHADOWPAIR_SUITE(TextTableTest);

} // namespace shadowpair::test

#include "text_table_test.moc"
