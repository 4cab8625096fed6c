#include "core/present/common/table.h"
#include "tests/support/checks.h"

namespace shadowpair::test {

class TableTest : public QObject {
    Q_OBJECT

private slots:
    void aNumberIsShownRoundedAndKeptWhole() {
        QCOMPARE(present::numberCell(100.0 / 3).text, "33.33");
        QCOMPARE(present::numberCell(100.0 / 3).number, 100.0 / 3);
        QCOMPARE(present::countCell(12'345).text, "12,345");
    }

    void aNumberThatIsNotFiniteNeverReachesAWorkbook() {
        const present::Cell blank = present::numberCell(unknown);
        QVERIFY(blank.text.empty() && !blank.isFigure());
        const present::Cell endless = present::numberCell(-infinity);
        QCOMPARE(endless.text, "-∞");
        QVERIFY(!endless.number && endless.isFigure());
    }

    void aColumnHasFiguresByItsCellsAndNotByItsText() {
        const present::Table table{
            {"No.", "Tag", "Label", "Share"},
            {{present::countCell(1), "101", present::shareCell(5, "MV-HI"), present::shareCell(5)}}};
        QVERIFY(!table.figures(0) && !table.figures(1) && !table.figures(2) && table.figures(3));
    }
};

SHADOWPAIR_SUITE(TableTest);

} // namespace shadowpair::test

#include "table_test.moc"
