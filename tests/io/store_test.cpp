#include "core/io/historian/packing/column.h"
#include "core/io/historian/store.h"
#include "core/io/historian/tag_periods.h"
#include "tests/io/historian_support.h"
#include "tests/support/checks.h"
#include "tests/support/controllers.h"

#include <QFile>

namespace shadowpair::test {

class StoreTest : public QObject {
    Q_OBJECT

    static std::string columnOf(const std::vector<double>& samples) {
        return historian::packColumn(Series(samples)) + std::string(historian::bytesAfterColumns, 0);
    }

    std::vector<double> m_texts{textSample(0), textSample(1), textSample(2)};
    HistorianFolder m_folder;
    Progress m_progress{2};

private slots:
    void aColumnComesBackBitForBit() {
        for (unsigned seed = 0; seed < 200; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const std::array odd{-0.0, infinity, -infinity, staleSample, 5e-324, -1e308, 0x1p53, -0x1p53, 1.0 / 3};
            const double size = std::pow(10.0, seed % 16);
            std::vector<double> samples;
            while (samples.size() < 3 * seed) {
                const double value = dice.between(-size, size);
                const std::array forms{std::round(value), std::round(value * 100) / 100,
                                       double{static_cast<float>(value)}, value};
                const double sample =
                    dice.between(0, 1) < 0.1 ? odd[samples.size() % odd.size()] : forms[seed / 16 % forms.size()];
                samples.insert(samples.end(), seed % 3 == 0 ? static_cast<std::size_t>(dice.between(1, 40)) : 1,
                               sample);
            }
            QVERIFY(
                std::ranges::equal(historian::unpackColumn(columnOf(samples), m_texts).samples(), samples, sameSample));
        }
    }

    void aDamagedColumnIsRefusedOrStillWhole() {
        const std::string column = columnOf({1.5, 1.5, 1.5, staleSample, staleSample, 2, 2, 2, 2, 2});
        for (std::size_t length = 0; length < column.size(); ++length)
            QVERIFY(
                whyRefused([&] { historian::unpackColumn(column.substr(0, length), m_texts); }).contains("damaged"));
        for (std::size_t bit = 0; bit < 8 * column.size(); ++bit) {
            std::string changed = column;
            changed[bit / 8] = static_cast<char>(changed[bit / 8] ^ (1 << (bit % 8)));
            const QString refusal = whyRefused([&] { historian::unpackColumn(changed, m_texts).samples(); });
            QVERIFY(refusal.contains("damaged") || refusal == "not refused");
        }
    }

    void aChangedByteNeverPassesForASample() {
        const TagSet tags = tagsFrom("time,A\n2026-01-01 00:00,41.25\n2026-01-01 00:01,7.5\n2026-01-01 00:02,19\n");
        const std::string path = m_folder.path("whole.shadowstore");
        Store(path).keep(tags, startOfTime, m_progress);
        std::string bytes = readBytes(path);
        const std::string column = historian::packColumn(tags.tags[0].samples);
        ++bytes.at(bytes.find(column) + column.size() - 2);
        QVERIFY(whyRefused([&] { tagsFromFiles({m_folder.write("damaged.shadowstore", bytes)}); }).contains("damaged"));
    }

    void aStoreOfTheFirstVersionCanBeAddedTo() {
        Store store(
            m_folder.write("old.shadowstore", readBytes(sourcePath("tests/fixtures/stores/version_1.shadowstore"))));
        TagSet tags = store.read(std::make_shared<SampleTexts>(), m_progress);
        const Time later = tags.tags[0].times->back() + oneMinute;
        tags.tags.push_back(
            {"New", {}, {}, std::make_shared<const std::vector<Time>>(1, later), Series(std::vector{2.5})});
        store.keep(tags, later, m_progress);
        QCOMPARE(samplesText(tagsFromFiles({store.path()})), samplesText(tags));
    }

    void aStoreOfTheSecondVersionOpens() {
        const TagSet tags = tagsFromFiles({sourcePath("tests/fixtures/stores/version_2.shadowstore")});
        QCOMPARE(samplesText(tags), "Feed.value: 41.25 <I/O Timeout> 0.3333333333333333 44.5; Feed.high: 105");
        QCOMPARE(spanText(tags), "2026-03-01T00:00:00Z 2026-03-01T00:03:00.250Z");
        QVERIFY(tags.tags.at(0).storage == (StatedStorage{0.75, false}));
        QVERIFY(tags.collected ==
                (Collected{"PI server PLANT1", tags.tags[0].times->front(), {"Feed.high", "Feed.value"}}));
    }
};

SHADOWPAIR_SUITE(StoreTest);

} // namespace shadowpair::test

#include "store_test.moc"
