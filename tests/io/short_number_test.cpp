#include "core/controller/text.h"
#include "tests/io/historian_support.h"

#include <random>

namespace shadowpair::test {

class ShortNumberTest : public QObject {
    Q_OBJECT

private slots:
    void aTableReadsEveryCellAsTheGeneralReaderDoes() {
        constexpr int columns = 21;
        constexpr int rows = 1440;
        for (const auto& [separator, mark] : {std::pair{',', '.'}, {';', ','}}) {
            std::mt19937 random(2);
            std::string table = "Time";
            for (int column = 0; column < columns; ++column)
                table += fmt::format("{}T{}", separator, column);
            std::vector<std::string> cells(columns, "0.25");
            std::vector<std::vector<double>> wanted(columns);
            for (int row = 0; row < rows; ++row) {
                table += fmt::format("\n2024-03-15 {:02}:{:02}", row / 60, row % 60);
                for (int column = 0; column < columns; ++column) {
                    // From columns that change in every row, through those that pause, to those that seldom change.
                    if (std::string& cell = cells[column]; row > 0 && random() % (1 + column * column / 8) == 0) {
                        cell = fmt::format("{:010}", random() % 4'000'000'000).substr(random() % 10);
                        cell.insert(random() % (cell.size() + 1), random() % 4 == 0 ? "" : ".");
                        cell.insert(0, cell.find("99") == std::string::npos && random() % 2 == 0 ? "-" : "");
                    }
                    wanted[column].push_back(parseNumber(cells[column]).value_or(unknown));
                    std::string written = cells[column];
                    std::ranges::replace(written, '.', mark);
                    table += separator + written;
                }
            }
            const TagSet tags = tagsFrom(table + "\n");
            for (int column = 0; column < columns; ++column)
                QVERIFY(std::ranges::equal(tags.tags.at(column).samples.samples(), wanted[column], sameSample));
        }
    }

    void nearlyNumbersAreText() {
        QCOMPARE(samplesText(tagsFrom("Time,A,B,C,D,E,F,G\n2024-03-15 08:00,1,-,-.,1..2,1-2,12:4,1/2\n")),
                 "A: 1; B: <->; C: <-.>; D: <1..2>; E: <1-2>; F: <12:4>; G: <1/2>");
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
