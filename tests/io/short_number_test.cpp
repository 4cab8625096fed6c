#include "core/controller/text.h"
#include "core/io/historian/short_number.h"
#include "tests/io/historian_support.h"

#include <random>

namespace shadowpair::test {

class ShortNumberTest : public QObject {
    Q_OBJECT

private slots:
    void agreesWithTheGeneralReaderToTheLastBit() {
        std::mt19937 random(1);
        for (int trial = 0; trial < 50'000; ++trial) {
            const auto length = 1 + random() % 8;
            std::string text = fmt::format("{:08}", random() % 100'000'000).substr(0, length);
            if (const auto whole = 1 + random() % 8; whole < length)
                text.insert(whole, ".");
            text.insert(0, trial % 2, '-');
            const std::string line = text + ";1.234567890";
            double value = 0;
            QCOMPARE(readShortNumber(line.data(), '.', value) - line.data(), std::ssize(text));
            QVERIFY2(sameSample(value, parseNumber(text).value_or(unknown)), text.c_str());
        }
    }

    void otherCellsAreLeftToTheGeneralReader() {
        QCOMPARE(samplesText(tagsFrom(
                     "Time,A,B,C,D,E,F,G\n2024-03-15 08:00,123456789,1.23456789,12345678.5,1.5e3,-.5,1.2.3,7°\n")),
                 "A: 123456789; B: 1.23456789; C: 12345678.5; D: 1500; E: -0.5; F: <1.2.3>; G: <7°>");
    }
};

SHADOWPAIR_SUITE(ShortNumberTest);

} // namespace shadowpair::test

#include "short_number_test.moc"
