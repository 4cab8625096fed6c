#include "tests/io/historian_support.h"
#include "tests/support/checks.h"
#include "tests/support/workbooks.h"

#include <clocale>

namespace shadowpair::test {

class ArchiveTest : public QObject {
    Q_OBJECT

    static std::string fixture(const std::string& name) {
        return readBytes(sourcePath("tests/fixtures/historian/awkward/" + name));
    }

    static QString namesIn(const std::string& bytes) {
        QStringList names;
        for (const Tag& tag : tagsFrom(bytes).tags)
            names << QString::fromStdString(tag.name);
        return names.join(' ');
    }

private slots:
    void eachFileOfATarArchiveKeepsItsTags() {
        QCOMPARE(namesIn(fixture("two_days.tar.gz")), "Feed Steam");
        const std::string tar = archiveOf({{"./a.csv", "time,A\n2026-01-01 00:00,1\n2026-01-01 00:01,2\n"},
                                           {"./._a.csv", "\x05\x16\x07"},
                                           {"./b.csv", "time,B\n2026-01-01 00:00,3\n2026-01-01 00:01,4\n"}},
                                          "ustar");
        QCOMPARE(samplesText(tagsFrom(tar)), "A: 1 2; B: 3 4");
        QVERIFY(whyRefused([&] { tagsFrom(tar.substr(0, 530)); }).contains("cut off"));
    }

    void filesOfOneNameAreOneTagUnlessTheyContradictEachOther() {
        QCOMPARE(namesIn(fixture("same_stem.zip")), "FC101/data FC102/data");
        QCOMPARE(samplesText(tagsFrom(
                     archiveOf({{"first/FC1.csv", "2026-01-01 00:00,1\n2026-01-01 00:01,2\n2026-01-01 00:02,3\n"},
                                {"second/FC1.csv", "2026-01-01 00:01,2\n2026-01-01 00:02,3\n2026-01-01 00:03,4\n"}}))),
                 "FC1: 1 2 3 4");
    }

    void filesMayBeNamedInAnyScriptWhateverTheLocale() {
        const std::string before = std::setlocale(LC_CTYPE, nullptr);
        QVERIFY(std::setlocale(LC_CTYPE, "C") != nullptr);
        const QString names = namesIn(fixture("unicode_names.zip"));
        QVERIFY(std::setlocale(LC_CTYPE, before.c_str()) != nullptr);
        QCOMPARE(names, "Kühler 温度");
    }

    void gzipFilesMayBePaddedOrJoined() {
        QCOMPARE(namesIn(fixture("zero_padded.csv.gz")), "A");
        const std::string packed = fixture("gzipped_csv.csv.gz");
        QCOMPARE(tagsFrom(packed + packed).repeatedTimes, 8);
    }

    void aWorkbookSaysWhereItsSheetsAreListed() { QCOMPARE(namesIn(fixture("workbook_elsewhere.xlsx")), "A"); }

    void damageIsRefused() {
        std::string packed = fixture("gzipped_csv.csv.gz");
        QVERIFY(whyRefused([&] { tagsFrom(packed.substr(0, packed.size() - 1)); }).contains("cut off"));
        constexpr std::size_t checksumBeforeEnd = 8;
        ++packed[packed.size() - checksumBeforeEnd];
        QVERIFY(whyRefused([&] { tagsFrom(packed); }).contains("damaged"));

        std::string zip = fixture("unicode_names.zip");
        ++zip[zip.find(",1\n") + 1];
        QVERIFY(whyRefused([&] { tagsFrom(zip); }).contains("damaged"));

        // A part's checksum stands before its name, both in its own header and in the archive's directory.
        std::string book = fixture("note_drops_row.xlsx");
        ++book[book.find("xl/worksheets/sheet1.xml") - 16];
        ++book[book.rfind("xl/worksheets/sheet1.xml") - 30];
        QVERIFY(whyRefused([&] { tagsFrom(book); }).contains("checksum"));
    }

    void anArchiveThatUnpacksTooFarIsRefused() {
        const std::string zip = archiveOf({{"a.csv", std::string(65 << 20, '\n')}});
        QVERIFY(whyRefused([&] { tagsFrom(zip); }).contains("limit of 300 times"));
    }
};

SHADOWPAIR_SUITE(ArchiveTest);

} // namespace shadowpair::test

#include "archive_test.moc"
