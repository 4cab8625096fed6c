#include "core/io/controller/file_kind.h"
#include "core/io/historian/growing_file.h"
#include "core/io/text/encoding.h"
#include "tests/io/controller_support.h"
#include "tests/io/historian_support.h"

#include <QLibrary>
#include <QStringEncoder>

namespace shadowpair::test {

class EncodingTest : public QObject {
    Q_OBJECT

    FolderOfTestFiles m_folder;

    static std::string historyOf(const std::string& name, const std::string& lastCell = "2") {
        return "Time," + name + "\n2026-01-01 00:00,1\n2026-01-01 00:01," + lastCell + "\n";
    }

    /// Its last cell lies beyond the first slice, and beyond the sample that a name in the header gives.
    static std::string longHistoryOf(const std::string& name, const std::string& lastCell) {
        std::string text = "Time," + name + "\n";
        for (int row = 0; row < 5000; ++row)
            text += fmt::format("{},1{:1000}\n", 1'767'225'600 + 60 * row, "");
        return text + "1767525600," + lastCell + "\n";
    }

    static std::string encoded(const std::string& text, QStringEncoder::Encoding encoding, bool mark) {
        QStringEncoder encoder(encoding, mark ? QStringEncoder::Flag::WriteBom : QStringEncoder::Flag::Default);
        return QByteArray(encoder(QString::fromStdString(text))).toStdString();
    }

    /// The message of the EncodingQuestion that the work throws.
    static QString questionOf(const std::function<void()>& work) {
        try {
            work();
        } catch (const EncodingQuestion& question) {
            return question.what();
        }
        return "not asked";
    }

private slots:
    void unicodeNeedsNoName() {
        const std::string text = historyOf("流量 °C");
        for (const std::string& bytes :
             {text, encoded(text, QStringEncoder::Utf8, true), encoded(text, QStringEncoder::Utf16LE, true),
              encoded(text, QStringEncoder::Utf16BE, true)}) {
            QCOMPARE(decodeText(bytes).text, text);
            QCOMPARE(samplesText(tagsFrom(bytes)), "流量 °C: 1 2");
            QCOMPARE(tagsFrom(bytes).warnings, Warnings());
        }
    }

    void scatteredAccentsAreWindows1252() {
        for (const char* name : {"T °C", "Kühler", "m²", "µS/cm", "Año", "Größe m³/h", "Vazão"})
            QCOMPARE(tagsFrom(encoded(historyOf(name), QStringEncoder::Latin1, false)).tags.at(0).name, name);
        QCOMPARE(decodeText("1;\xE9\x80").text, "1;é€");
        QCOMPARE(decodeText("caf\xE9").text, "café");
        for (const char* name : {"T \xB0", "K\xFChler", "m\xB2", "\xB5S/cm"})
            QCOMPARE(tagsFrom(historyOf(name)).warnings, Warnings());
    }

    void otherScriptsAreGuessedWithAWarning() {
        for (const auto& [file, name] :
             {std::pair{"cjk_encoding.csv", "进料流量"}, {"european_code_page.csv", "Расход сырья"}}) {
            const TagSet set = tagsFromFiles({sourcePath("tests/fixtures/historian/awkward/") + file});
            QCOMPARE(set.tags.at(0).name, name);
            QVERIFY(warnsOf(set, "--encoding"));
        }
    }

    void aGuessFromTooLittleIsNeverSilent() {
        for (const auto& [bytes, encoding, name] : {std::array{"\xCE\xC2\xB6\xC8", "gbk", "温度"},
                                                    {"\xBF\xC2\xB5\xB5", "euc-kr", "온도"},
                                                    {"Ci\x9Cnienie Przep\xB3yw", "cp1250", "Ciśnienie Przepływ"}}) {
            QVERIFY2(warnsOf(tagsFrom(historyOf(bytes)), "--encoding"), name);
            const TagSet set = tagsFrom(historyOf(bytes), {.encoding = encoding});
            QCOMPARE(set.tags.at(0).name, name);
            QCOMPARE(set.warnings, Warnings());
        }
    }

    void theFirstAccentMayComeLate() {
        for (const char* word : {"St\xF6rung", "Störung"})
            QVERIFY(samplesText(tagsFrom(longHistoryOf("A", word))).endsWith(" 1 <Störung>"));
    }

    void utf16WithoutAMarkNeedsItsName() {
        for (const auto& [encoding, name] :
             {std::pair{QStringEncoder::Utf16LE, "utf-16le"}, {QStringEncoder::Utf16BE, "UTF16BE"}}) {
            const std::string path = m_folder.write("a.csv", encoded(historyOf("Расход"), encoding, false));
            QVERIFY(questionOf([&] { tagsFromFiles({path}); }).contains("--encoding"));
            QVERIFY(previewFile(path, {}).problem.find("--encoding") != std::string::npos);
            const std::string plain = m_folder.write("b.csv", historyOf("B"));
            QCOMPARE(samplesText(tagsFromFiles({path, plain}, {.encoding = name})), "Расход: 1 2; B: 1 2");
        }
    }

    void mixedEncodingsAreAskedAbout() {
        for (const std::string& bytes :
             {historyOf("Débit", "St\xF6rung"), historyOf("T \xB0", "Störung"), "\xEF\xBB\xBF" + historyOf("T \xB0")})
            QVERIFY(questionOf([&] { tagsFrom(bytes); }).contains("--encoding"));
        QVERIFY(questionOf([&] { tagsFrom(longHistoryOf("Débit", "St\xF6rung")); }).contains("line 5002"));
        QVERIFY(questionOf([&] { tagsFrom(longHistoryOf("T \xB0", "Störung")); }).contains("line 1:"));
        QCOMPARE(samplesText(tagsFrom(historyOf("Débit", "St\xF6rung"), {.encoding = "windows-1252"})),
                 QString("DÃ©bit: 1 <Störung>"));
    }

    void everySpellingOfAReleasedNameIsKnown() {
        const bool underWine = QLibrary::resolve("ntdll", "wine_get_version") != nullptr; // It lacks GB18030.
        for (const std::string& name : encodingNames())
            if (!underWine || name != "gb18030")
                QCOMPARE(encodingNamed(name), name);
        QVERIFY(underWine || decodeText("\x81\x30\x84\x36\n", {}, "54936").text == "¥\n");
        for (const std::string& name :
             splitAtAny("UTF8 utf_8 65001 cp65001 1251 CP1251 windows1251 latin1 iso-8859-1 874 tis620 936 "
                        "windows-936 GB2312 950 932 sjis ShiftJIS 949 uhc KOI8R 20866 28592 latin2 "
                        "cp28605 latin9 437 ibm850",
                        " "))
            QCOMPARE(decodeText(historyOf("A"), {}, encodingNamed(name)).text, historyOf("A"));
        QCOMPARE(decodeText("\x80\n", {}, "latin1").text, "€\n");
        QCOMPARE(decodeText("\\\x87\x40", {}, "shift_jis").text, "\\①");
    }

    void aWrongNameIsRefusedAtItsLine() {
        QVERIFY(questionOf([] { tagsFrom(historyOf("A", "\xB0 x"), {.encoding = "gbk"}); }).contains("line 3"));
        QVERIFY(whyRefused([] { tagsFrom(historyOf("A"), {.encoding = "klingon"}); }).contains("not a known encoding"));
    }

    void controllerTablesFollowTheSameRules() {
        const std::string table = "name,kind,low,high\nKühler,MV,1,2\n";
        const std::string path = m_folder.write("v.csv", encoded(table, QStringEncoder::Utf16LE, false));
        QCOMPARE(kindOfFile(path), FileKind::Settings);
        QVERIFY(questionOf([&] { readController({path}); }).contains("v.csv"));
        QCOMPARE(readController({path}, "utf-16le").controller.mvs.at(0).name, "Kühler");
        QCOMPARE(readController({m_folder.write("v.csv", table)}, "gbk").controller.mvs.at(0).name, "Kühler");
        m_folder.write("v.csv", edited(table, "Kühler", "\xCE\xC2\xB6\xC8"));
        QVERIFY(anyWarningHas(readController({path}), "--encoding"));
        QCOMPARE(readController({path}, "gbk").controller.mvs.at(0).name, "温度");
    }

    void aFileInACodePageIsFollowedAsItGrows() {
        const std::string start = historyOf("\xCE\xC2\xB6\xC8") + "2026-01-01 00:02,\xCE";
        GrowingFile file(m_folder.write("log.csv", start), {.encoding = "gbk"});
        Progress progress(1);
        QCOMPARE(samplesText(file.readNewRows(progress)), "温度: 1 2");
        m_folder.write("log.csv", start + "\xC2\n");
        QCOMPARE(samplesText(file.readNewRows(progress)), "温度: <温>");

        const std::string western = historyOf("T \xB0") + "2026-01-01 00:02,St\xF6";
        GrowingFile unnamed(m_folder.write("log.csv", western), {});
        QCOMPARE(samplesText(unnamed.readNewRows(progress)), "T °: 1 2");
        m_folder.write("log.csv", western + "rung\n");
        QCOMPARE(samplesText(unnamed.readNewRows(progress)), "T °: <Störung>");
    }
};

SHADOWPAIR_SUITE(EncodingTest);

} // namespace shadowpair::test

#include "encoding_test.moc"
