#include "core/present/common/words.h"
#include "tests/support/checks.h"
#include "tests/support/controllers.h"

namespace shadowpair::test {

class WordsTest : public QObject {
    Q_OBJECT

private slots:
    void moneyIsNeverInvented() {
        QCOMPARE(moneyWords(30'049, "$/h"), "$30,000");
        QCOMPARE(moneyWords(-2'400'000, "$/d"), "-$100,000");
        QCOMPARE(moneyWords(1234, "EUR per hour"), "1,230 EUR");
        QCOMPARE(moneyWords(12.34, "$"), "12.3");
        QCOMPARE(moneyUnit("$"), "$ × h");
        QCOMPARE(moneyUnit(""), "objective × h");
    }

    void aLabelIsWordedInEachTense() {
        const Controller controller = paperController();
        QCOMPARE(labelWords({0, Side::High}, controller), "holds CV1 at its high limit");
        QCOMPARE(labelWords({0, Side::High}, controller, Tense::Past), "held CV1 at its high limit");
        QCOMPARE(labelWords(Label(MvState::OutOfService), controller, Tense::Infinitive), "be out of service");
    }
};

SHADOWPAIR_SUITE(WordsTest);

} // namespace shadowpair::test

#include "words_test.moc"
