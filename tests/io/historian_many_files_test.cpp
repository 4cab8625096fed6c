#include "core/io/historian/times/written_time.h"
#include "tests/io/historian_support.h"

#include <random>

namespace shadowpair::test {

/// The shortcuts that make many files quick must change no sample.
class HistorianManyFilesTest : public QObject {
    Q_OBJECT

    static constexpr int tags = 12;
    static constexpr int rows = 360;

    static std::string timeOf(int row) { return fmt::format("2026-03-01 {:02}:{:02}:00", row / 60, row % 60); }
    static std::string cellOf(int row, int tag) {
        return (row + tag) % 37 == 20 ? "Bad Input" : fmt::format("{}.25", (row / (tag + 1)) % 9);
    }
    static std::string tableOf(Period period, Period columns) {
        std::string text = "Time";
        for (int tag = columns.first; tag < columns.end; ++tag)
            text += fmt::format(";T{}", tag);
        for (int row = period.first; row < period.end; ++row) {
            text += "\n" + timeOf(row);
            for (int tag = columns.first; tag < columns.end; ++tag)
                text += ";" + cellOf(row, tag);
        }
        return text + "\n";
    }
    static std::vector<std::string> periodFiles() {
        constexpr int length = 30;
        std::vector<std::string> texts;
        for (int first = 0; first < rows; first += length)
            texts.push_back(tableOf({first, first + length}, {0, tags}));
        return texts;
    }
    static TagSet readAll(const std::vector<std::string>& texts, int threads = 2) {
        const HistorianFolder folder;
        std::vector<std::string> paths;
        paths.reserve(texts.size());
        for (const std::string& text : texts)
            paths.push_back(folder.write(fmt::format("part{}.csv", paths.size()), text));
        Progress progress(threads);
        return readTags(paths, {}, progress);
    }
    static QString whole() { return samplesText(tagsFrom(tableOf({0, rows}, {0, tags}))); }

private slots:
    void aFileForEachPeriodGivesTheSameSamples() {
        for (const int threads : {1, 2, 3})
            QCOMPARE(samplesText(readAll(periodFiles(), threads)), whole());
    }

    void aFileForEachTagGivesTheSameSamplesOnOneListOfTimes() {
        std::vector<std::string> texts(tags);
        for (int tag = 0; tag < tags; ++tag)
            texts[tag] = tableOf({0, rows}, {tag, tag + 1});
        const TagSet set = readAll(texts);
        QCOMPARE(samplesText(set), whole());
        QCOMPARE(spanText(set, tags - 1), "2026-03-01T00:00:00 2026-03-01T05:59:00");
        QVERIFY(set.tags.front().times == set.tags.back().times);
    }

    void oneFileThatWasSavedInAnotherWayIsStillUnderstood() {
        const std::vector<std::pair<const char*, const char*>> changes{
            {".25", ",25"}, {";", "\t"}, {".25", ".25 t/h"}, {"Time", "Unit 4\n\nTime"}, {"2026-03-01", "1 Mar 2026"}};
        for (const auto& [from, to] : changes) {
            std::vector<std::string> texts = periodFiles();
            texts[5] = QByteArray::fromStdString(texts[5]).replace(from, to).toStdString();
            QCOMPARE(samplesText(readAll(texts)), whole());
        }
    }

    void theFirstOfSeveralBadFilesIsNamed() {
        std::vector<std::string> texts = periodFiles();
        texts[4] = texts[9] = "no;times\nin;here\n";
        for (const int threads : {1, 2})
            QVERIFY(historianRefusal([&] { readAll(texts, threads); }).contains("part4.csv"));
    }

    void aTimeIsReadAlikeWhateverCameBefore() {
        std::mt19937 random(28);
        int valid = 0;
        for (const std::string_view form :
             {"2026-03-01T23:59:59.9996Z", "2026-03-01 08:05:00+01:30", "3/5/2026 11:05:00 PM", "05.03.2026 23:00",
              "20:05:59 15/03/2026", "20260315200500", "15-MAR-26 8:05:59.5"})
            for (int trial = 0; trial < 3000; ++trial) {
                std::string text(form);
                for (int change = 0; change < 2; ++change)
                    if (char& letter = text[random() % text.size()]; letter >= '0' && letter <= '9')
                        letter = "0123456789 :"[random() % 12];
                QVERIFY(historian::parseWrittenTime(form));
                const auto afterItsLike = historian::parseWrittenTime(text);
                QVERIFY(historian::parseWrittenTime("1 May 1999"));
                QVERIFY2(historian::parseWrittenTime(text) == afterItsLike, text.c_str());
                valid += afterItsLike ? 1 : 0;
            }
        QVERIFY(valid > 5000 && valid < 20'000);
    }
};

SHADOWPAIR_SUITE(HistorianManyFilesTest);

} // namespace shadowpair::test

#include "historian_many_files_test.moc"
