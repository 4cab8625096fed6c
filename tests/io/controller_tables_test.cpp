#include "core/io/controller/file_kind.h"
#include "tests/io/controller_support.h"
#include "tests/support/workbooks.h"

#include <QStringEncoder>

namespace shadowpair::test {

class ControllerTablesTest : public QObject {
    Q_OBJECT

    ControllerFolder m_folder;
    std::string m_gains = readBytes(controllerFixture("column_gains.csv"));
    std::string m_variables = readBytes(controllerFixture("column_variables.csv"));

    LoadedController read(const std::string& gains, const std::string& variables) const {
        return readController({m_folder.write("v.csv", variables), m_folder.write("g.csv", gains)});
    }
    Controller column() const { return read(m_gains, m_variables).controller; }
    static LoadedController readSheets(const std::vector<std::pair<std::string, std::string>>& sheets) {
        std::vector<std::pair<std::string, TextTable>> tables;
        for (const auto& [name, text] : sheets)
            tables.emplace_back(name, splitTable(text, ';'));
        return parseController(workbookOfTables(tables), "c.xlsx");
    }

private slots:
    void twoTablesMakeAController() {
        const LoadedController loaded = read(m_gains, m_variables);
        const Controller& controller = loaded.controller;
        QVERIFY(loaded.warnings.empty() && !loaded.lacksSettings);
        QCOMPARE(controller.mvs[1].description, "Reflux, cold");
        QCOMPARE(controller.mvs[1].value, 2500.5);
        QCOMPARE(controller.cvs[0].high, infinity);
        QCOMPARE(controller.gains(2, 1), 0.75);
        QCOMPARE(controller.gains(1, 1), 0.0);
        QCOMPARE(controller.ffGains(1, 0), 0.125);
    }

    void gainsMayLieEitherWayRound() {
        QVERIFY(read(",flooding,PURITY,Level\nFeed,3,,0.125\nSteam,2,-0.25,1.5\nReflux,0.75,0.5\n", m_variables)
                    .controller == column());
        QCOMPARE(parseController("MV,T,P\nA,1,2\n", "g.csv").controller.cvs[1].name, "P");
        const LoadedController guessed = parseController(",T,P\nA,1,2\n", "g.csv");
        QVERIFY(guessed.lacksSettings && anyWarningHas(guessed, "taken for CVs"));
    }

    void namesOfGainsMayFollowOtherColumns() {
        const Controller plain = parseController("CV,A,B\nT,1,2\nP,3,4\n", "g.csv").controller;
        for (const char* text : {",CV,A,B\n0,T,1,2\n1,P,3,4\n", "No.,Description,CV,A,B\n1,Top,T,1,2\n2,Drum,P,3,4\n",
                                 "Area,CV,A,B\nColumn,T,1,2\nColumn,P,3,4\n"}) {
            QCOMPARE(kindOfFile(m_folder.write("g.csv", text)), FileKind::Gains);
            QVERIFY(parseController(text, "g.csv").controller == plain);
        }
        for (const char* text :
             {"time,tag,value\n1710533100,T,1\n1710533100,P,2\n", ",time,tag,value\n0,8:00,T,1\n1,8:00,P,2\n"})
            QCOMPARE(kindOfFile(m_folder.write("h.csv", text)), FileKind::History);
    }

    void tablesSavedAgainReadTheSame() {
        using Change = std::function<std::string(const std::string&)>;
        const auto separated = [](const std::string& text, const char* mark) {
            return edited(edited(edited(text + ", ", ", ", "~"), ",", mark), "~", ", ").substr(0, text.size());
        };
        const auto encoded = [](QStringEncoder::Encoding encoding) -> Change {
            return [=](const std::string& text) {
                QStringEncoder encoder(encoding, QStringEncoder::Flag::WriteBom);
                return QByteArray(encoder(QString::fromStdString(text))).toStdString();
            };
        };
        const std::vector<Change> changes{
            encoded(QStringEncoder::Utf8),
            encoded(QStringEncoder::Utf16LE),
            encoded(QStringEncoder::Utf16BE),
            encoded(QStringEncoder::Latin1),
            [&](const std::string& text) { return separated(text, "\t"); },
            [&](const std::string& text) { return "sep=;\r\n" + separated(text, ";"); },
            [&](const std::string& text) { return "Column 2, March\n\n" + edited(separated(text, ";"), ".", ","); },
            [](const std::string& text) { return edited(text, "\n", "\r"); },
            [](const std::string& text) { return "Title,,\n," + edited(text, "\n", ",,\r\n,,,\r\n,"); },
        };
        for (const Change& change : changes)
            QVERIFY(read(change(m_gains), change(m_variables)).controller == column());
        QVERIFY(read(m_gains, edited(edited(m_variables, "name,kind", " NAME ,Kind"), ",MV,", ",mv,")).controller ==
                column());
    }

    void faultsAreLocated() {
        const auto check = [&](const std::string& gains, const std::string& variables, const char* message) {
            const QString refusal = whyRefused([&] { read(gains, variables); });
            QVERIFY2(refusal.contains(message), qPrintable(refusal));
        };
        check(edited(m_gains, "0.75", "x"), m_variables, "g.csv, line 4, column 3: A gain must");
        check(edited(m_gains, "0.75", "0,75"), m_variables, "g.csv, line 4, column 5: \"3\" stands beyond");
        check(edited(m_gains, "0.75", "\"0,75\""), m_variables, "line 4, column 3: \"0,75\" has another decimal mark");
        check(edited(m_gains, "Level", "Levl"), m_variables, "line 3, column 1: \"Levl\" has gains, but is not among");
        check(edited(m_gains, "Level", "Purity"), m_variables, "line 3, column 1: The name \"Purity\" is repeated");
        check(edited(m_gains, "Level", "purity"), m_variables, "line 3, column 1: \"purity\" has gains, but");
        check(m_gains, edited(m_variables, ",8,", ",80,"),
              "v.csv, line 2, column 1: The limits of \"Steam\" are crossed");
        check(m_gains, edited(m_variables, ",FF,", ",XV,"), "v.csv, line 4, column 2: kind must be");
        check(m_gains, edited(m_variables, ",cost,", ",LOW,"), "line 1, column 9: The column \"LOW\" is repeated");
        check("time,A\n2026-01-01 00:00,1\n", m_variables, "looks like a history");
    }

    void wordsForTheReaderAreNotGains() {
        QVERIFY(
            read("CV,Unit,Steam,Reflux,Feed,Notes\n,,t/h,m3/h,t/h,\nPurity,%,-0.25,0.5,-,checked\nLevel,%,1.5,,0.125,\n"
                 "Flooding,%,2,0.75,3,\n",
                 m_variables)
                .controller == column());
        const Controller numbered = parseController("CV,Unit,2\n101,3,4\n", "g.csv").controller;
        QVERIFY(numbered.cvs[0].name == "101" && numbered.mvs[0].name == "Unit" && numbered.gains(0, 1) == 4);
    }

    void aRowOfGainsIsNotTakenForNumberedNames() {
        const Controller controller = parseController("CV,101,102\nT,-,3\nP,1,2\n", "g.csv").controller;
        QCOMPARE(controller.names(), (std::vector<std::string>{"101", "102", "T", "P"}));
        QCOMPARE(controller.gains(0, 1), 3.0);
        QVERIFY(anyWarningHas(parseController("CV,101,102\nT,x,3\nP,1,2\n", "g.csv"), "line 2: This row is taken"));
    }

    void aStrayByteInUtf8IsAskedAbout() {
        const std::string mixed = edited(m_variables, "Top purity", "Top \xB0");
        QVERIFY(whyRefused([&] { read(m_gains, mixed); }).contains("--encoding"));
    }

    void aNumberThatReadsTwoWaysIsRefused() {
        for (const char* text : {"CV;A\nT;1,250\n", "CV;A\nT;1.250\n", "name\tkind\thigh\nT\tCV\t1,250\n"})
            QVERIFY2(whyRefused([&] { parseController(text, "t.csv"); }).contains("two ways"), text);
        QCOMPARE(parseController("CV;A;B\nT;1,250;0,5\n", "g.csv").controller.gains(0, 0), 1.25);
        QCOMPARE(parseController("CV\tA\tB\nT\t1,250\t0.5\n", "g.csv").controller.gains(0, 0), 1250.0);
        QCOMPARE(parseController("CV,A\nT,\"1,250\"\n", "g.csv").controller.gains(0, 0), 1250.0);
    }

    void aPasteChangesOnlyWhatItMentions() {
        Controller expected = column();
        expected.mvs[0].cost = -5;
        expected.mvs[1].high = infinity;
        const LoadedController pasted =
            amendFromPastedTable(column(), "Name\tCost\tHigh\nsteam\t-5\t\nReflux\t\tnone\n");
        QVERIFY(pasted.controller == expected);
        QVERIFY(anyWarningHas(pasted, "Steam.high"));
        expected.gains(1, 1) = 7;
        QVERIFY(amendFromPastedTable(pasted.controller, "\tLevel\nReflux\t7\n").controller == expected);
        QVERIFY(
            whyRefused([&] { amendFromPastedTable(expected, "name\tcost\nStem\t1\n"); }).contains("mean \"Steam\""));
    }

    void aPasteCanAddVariablesAndChangeKinds() {
        const Controller controller = amendFromPastedTable(column(), "name\tkind\nSteam\tFF\nDuty\tCV\n").controller;
        QCOMPARE(controller.ffs[1].name, "Steam");
        QCOMPARE(controller.ffGains(2, 1), 2.0);
        QCOMPARE(controller.gains(2, 0), 0.75);
        QCOMPARE(controller.gains.rows(), 4);
    }

    void sheetsThatDisagreeAreRefused() {
        QVERIFY(whyRefused([] {
                    readSheets({{"Now", "CV;A;B\nT;1;2"}, {"Scaled", "MV;T\nA;5"}});
                }).contains("sheet Scaled: Its gains differ from those of c.xlsx, sheet Now"));
        QCOMPARE(readSheets({{"Now", "CV;A;B\nT;1;2"}, {"Copy", "MV;T\nA;1"}}).controller.gains(0, 0), 1.0);
        QCOMPARE(readSheets({{"Gains", "CV;A;B\nT;1;2"}, {"Scaled", "MV;T\nA;5"}}).controller.gains(0, 0), 1.0);
        QVERIFY(whyRefused([] {
                    readSheets({{"Now", "name;kind;cost\nA;MV;1"}, {"Old", "name;cost\nA;2"}});
                }).contains("Its settings differ"));
        QVERIFY(readSheets({{"Top", "CV;A\nT;1"},
                            {"Drum", "CV;A\nP;2"},
                            {"Costs", "name;kind;cost\nA;MV;1\nT;CV\nP;CV"},
                            {"Limits", "name;low\nA;0"}})
                    .warnings.empty());
    }

    void theSheetCalledControllerLosesNothing() {
        QCOMPARE(readSheets({{"Controller", "CV;A;B\nT;1;2"}}).controller.names(),
                 (std::vector<std::string>{"A", "B", "T"}));
        QVERIFY(anyWarningHas(readSheets({{"gains", "CV;A\nT;1"}, {"controller", "name;X\ninterval seconds;30"}}),
                              "mean \"interval_seconds\""));
    }

    void aSheetsNameMaySayWhatItsPairIs() {
        const Cv cv = readSheets({{"Limits", "Tag;Kind;Lower;Upper\nT;CV;1;2"},
                                  {"Ranks", "Tag;Lower;Upper\nT;30;40"},
                                  {"Alarm limits", "Tag;Lower;Upper\nT;0;9"}})
                          .controller.cvs[0];
        QVERIFY(cv.low == 1 && cv.high == 2 && cv.rankLow == 30 && cv.rankHigh == 40);
    }

    void aWorkbooksTextThatReadsTwoWaysIsRefused() {
        QVERIFY(whyRefused([] { readSheets({{"gains", "CV;A;B\nT;1.125;1,250"}}); }).contains("as 1250 or as 1.25"));
        QVERIFY(!anyWarningHas(readSheets({{"gains", "CV;A\nT;1.125"}}), "two ways"));
    }

    void textThatLooksLikeAWorkbooksEscapeStaysText() {
        Controller controller = column();
        controller.mvs[0].name = "Steam_x0020_x000D_flow";
        controller.notes = "a\x01z";
        writeController(controller, m_folder.path("c.xlsx"));
        QVERIFY(readController({m_folder.path("c.xlsx")}).controller == controller);
    }

    void aWorkbookReadsBackEqual() {
        const std::string path = m_folder.path("größe.xlsx");
        for (const Controller& controller : {column(), readController({controllerFixture("version_1.json")}).controller,
                                             readController({controllerFixture("version_2.json")}).controller}) {
            writeController(controller, path);
            QCOMPARE(kindOfFile(path), FileKind::Controller);
            const LoadedController loaded = readController({path});
            QVERIFY(loaded.controller == controller);
            QVERIFY(loaded.warnings.empty());
        }
    }
};

SHADOWPAIR_SUITE(ControllerTablesTest);

} // namespace shadowpair::test

#include "controller_tables_test.moc"
