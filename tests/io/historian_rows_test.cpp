#include "core/io/historian/tag_map_file.h"
#include "tests/io/historian_support.h"
#include "tests/support/controllers.h"

namespace shadowpair::test {

class HistorianRowsTest : public QObject {
    Q_OBJECT

    /// Each @ becomes the next minute, and each ^ the same minute again.
    static std::string timed(std::string_view pattern) {
        std::string text;
        Time time = 1'710'489'600'000 - oneMinute;
        for (const char letter : pattern) {
            time += letter == '@' ? oneMinute : 0;
            text += letter == '@' || letter == '^' ? Clock().iso(time) : std::string(1, letter);
        }
        return text;
    }
    static QString read(std::string_view pattern, const ReadOptions& options = {}) {
        return samplesText(tagsFrom(timed(pattern), options));
    }
    static QString refusal(const std::string& text) {
        return historianRefusal([&] { tagsFrom(timed(text)); });
    }

private slots:
    void wordsAreBadSamplesWithTheirReason() {
        QCOMPARE(read("Time,A,B\n@,I/O Timeout,ON\n@,2.,\n@, +3 ,1e99\n@,\"1,234.5\",Ung\xFCltig\n@,7\n"),
                 "A: <I/O Timeout> 2 3 1234.5 7; B: <ON> <empty cell> <1e99> <Ungültig> <empty cell>");
        QCOMPARE(read("Time,A\n@,Warming up\n@,1\n@,2\n"), "A: <Warming up> 1 2");
        QCOMPARE(read("Time,A\n@,Cold\n@,Warm\n@,1\n"), "A: <Cold> <Warm> 1");
        QCOMPARE(read("Time,A\n2024-03-15T07:00:00,Calc Failed\n@,1\n@,2\n"), "A: <Calc Failed> 1 2");
        QCOMPARE(read("Time,A.status\n@,HI\n@,LO\n"), "A.status: <HI> <LO>");
    }

    void formatsOfCellsDontMatter() {
        using namespace std::string_view_literals;
        QCOMPARE(read("Time;A\n@;(1,5)\n@;2,5-\n@;-\n"), "A: -1.5 -2.5 <->");
        QCOMPARE(read("Time,A\n@,1\n@,$40\n@,-$2.50\n@,3 €\n@,５．２５\n"), "A: 1 40 -2.5 3 5.25");
        QCOMPARE(read("Tag,Time,Value\nA1\0\0,@,1\nA1,@,2\0\n\0\0"sv), "A1: 1 2");
        QVERIFY(warnsOf(tagsFrom(timed("Time,\xD2\xE5\xEC\xEF\n@,1\n")), "save it as UTF-8"));
    }

    void theDecimalMarkComesFromTheNumbers() {
        QCOMPARE(read("Time;A\n@;1.234\n@;2,5\n"), "A: 1234 2.5");
        QCOMPARE(read("Time;A\n@;1.234\n@;2.5\n"), "A: 1.234 2.5");
        QCOMPARE(read("Time,A,B\n@,\"1,5\",2\n@,3,4\n"), "A: 1.5 3; B: 2 4");
        QVERIFY(warnsOf(tagsFrom(timed("Time;A\n@;1,234\n")), "read as 1.234"));
        QVERIFY(refusal("Time,A,B\n@,1,5,2,5\n@,1,6,2,6\n").contains("decimal commas"));
        std::string whole = "Time\tA\n";
        for (int row = 0; row < 3000; ++row)
            whole += "@\t1\n";
        QVERIFY(refusal(whole + "@\t1,234\n").contains("decimal_mark"));
        QVERIFY(read(whole + "@\t1,234\n", {.decimalMark = DecimalMark::Comma}).endsWith("1 1.234"));
        QVERIFY(read(whole + "@\t2,5\n").endsWith("1 2.5"));
    }

    void qualityWordsAndCodesApply() {
        QCOMPARE(read("Time,A,Quality,B,B Quality\n@,1,G,2,Good\n@,1,B,2,Bad\n@,1,G,2,Good\n"),
                 "A: 1 <quality B> 1; B: 2 <quality Bad> 2");
        const std::string coded = "Tag,Time,Value,Status\nA,@,1,0\nA,@,2,192\n";
        QVERIFY(tagsFrom(timed(coded)).unknownQualityCodes.empty());
        QCOMPARE(read(coded), "A: <quality 0> 2");
        QCOMPARE(read(coded, {.qualityCodes = {{"0", true}, {"192", false}}}), "A: 1 <quality 192>");
        QCOMPARE(read(coded, {.qualityCodes = {{"0", false}, {"192", true}}}), "A: <quality 0> 2");
        QCOMPARE(read("Time,A,A.status,Quality\n@,1,0,98.5\n"), "A: 1; A.status: 0; Quality: 98.5");
    }

    void familiesOfQualityCodesAreKnown() {
        const auto verdicts = [](const std::string& codes) {
            std::string pattern = "Tag,Time,Value,Quality\n";
            for (const std::string& code : splitAtAny(codes, " "))
                pattern += "A,@,1," + code + "\n";
            QString signs;
            for (const double sample : tagsFrom(timed(pattern)).tags.at(0).samples.samples())
                signs += std::isnan(sample) ? '-' : '+';
            return signs;
        };
        QCOMPARE(verdicts("0 0 0 192 216 64 24 262336"), "---++--+");
        QCOMPARE(verdicts("2147483648 2147483648 0 1083310080 -2147352576 3080192"), "--+--+");
        QCOMPARE(verdicts("0x80050000 0x80050000 0x00000000"), "--+");
        QCOMPARE(verdicts("0 0 100 -1"), "--+-");
        QCOMPARE(verdicts("1 1 0 16 133"), "--+-+");
        QCOMPARE(verdicts("StatusCode(BadTimeout) StatusCode(BadTimeout) StatusCode(Good)"), "--+");
        QCOMPARE(verdicts("Frozen Frozen Good"), "--+");
        QCOMPARE(verdicts("3 7 7 5"), "-++-");
    }

    void theCommonestCodeIsThatOfTheWholeFile() {
        std::string pattern = "Time,A,Quality\n";
        for (int row = 0; row < 9000; ++row)
            pattern += row < 4000 ? fmt::format("@,{},3\n", row) : "@,1,7\n";
        const TagSet set = tagsFrom(timed(pattern));
        QCOMPARE(summarise(set.tags.at(0), *set.texts).good, 5000);
        QVERIFY(warnsOf(set, "3 as bad and 7 as good"));
    }

    void aConfidenceAfterEachTagIsItsQuality() {
        for (const std::string second : {"Confidence", "Confidence.1"})
            QCOMPARE(read("Time,A,Confidence,B," + second + "\n@,1,100,2,-1\n@,3,0,4,100\n"),
                     "A: 1 <confidence 0>; B: <confidence -1> 4");
    }

    void notAvailableOnlyFillsTheRowsOfOtherTags() {
        std::string joinedTags = "Time,A,B\n";
        std::string failed = joinedTags;
        for (int row = 0; row < 12; ++row) {
            joinedTags += row % 2 == 0 ? "@,1,#N/A\n" : "@,#N/A,2\n";
            failed += row < 5 ? "@,1,2\n" : "@,#N/A,#N/A\n";
        }
        QVERIFY(read(joinedTags).startsWith("A: 1 <empty cell> 1 <empty cell>"));
        QVERIFY(read(failed).endsWith("<#N/A> <#N/A>"));
    }

    void headersAreToldApart() {
        const TagSet set = tagsFrom(timed(",°C,t/h\n,Top temperature,Feed flow\n,TI101.PV,FC102.SP\n@,1,2\n"));
        QCOMPARE(set.tags[1].name + "|" + set.tags[1].description + "|" + set.tags[1].unit, "FC102.SP|Feed flow|t/h");
        QCOMPARE(samplesText(tagsFrom(timed(",X1,X2\n,Feed flow,Reflux\n@,1,2\n"), {}, {"Feed flow"})),
                 "Feed flow: 1; Reflux: 2");
        QCOMPARE(read("Time,X1\n,Feed flow\n@,1\n", {.nameRow = 2}), "Feed flow: 1");
        QCOMPARE(read("Exported,^,Rows,2\n\nTime,A,B\n@,1,2\n@,3,4\n"), "A: 1 3; B: 2 4");
        QCOMPARE(read("Time,101,102\n@,1,2\n"), "101: 1; 102: 2");
        QCOMPARE(read("Time,A,A,\n@,1,2,\n"), "A: 1; A (2): 2");
        QCOMPARE(read("Time,Value\n@,1\n"), "FC101: 1");
        QCOMPARE(read("A,,B,\nTime,Value,Time,Value\n@,1,^,2\n@,3,,\n"), "A: 1 3; B: 2");
        QCOMPARE(read("Time,Mode,Flow\n@,AUTO,1\n@,CAS,2\n"), "Mode: <AUTO> <CAS>; Flow: 1 2");
        QCOMPARE(read("A1,@,1\nB1,^,2\nA1,@,3\n"), "A1: 1 3; B1: 2");
    }

    void tagsNamedLikeHeadingsStayTags() {
        const TagSet midnight = tagsFrom("Time,Ts,A\n2024-03-15 00:00,0.52,1\n2024-03-15 00:01,0.53,2\n");
        QCOMPARE(samplesText(midnight), "Ts: 0.52 0.53; A: 1 2");
        QCOMPARE(spanText(midnight), "2024-03-15T00:00:00 2024-03-15T00:01:00");
        QCOMPARE(samplesText(tagsFrom(timed("Time,F,Q\n@,1.5,100\n"), {}, {"F", "Q"})), "F: 1.5; Q: 100");
        QCOMPARE(samplesText(tagsFrom(timed("Time,F,Q\n@,1.5,Bad\n"), {}, {"F", "Q"})), "F: <quality Bad>");
    }

    void numbersThatALongFileLeavesUnreadAreNamed() {
        QVERIFY(warnsOf(tagsFrom(timed("Tag,Time,Value,Setpoint\nA,@,1,2\n")), "under \"Setpoint\" are not read"));
        QVERIFY(tagsFrom(timed("ID,Tag,Time,Value,Unit\n1,A,@,1,t/h\n")).warnings.empty());
    }

    void damagedRowsAreCounted() {
        const TagSet set = tagsFrom(timed("Time,A,B\n@,1,2\n@,9,9,9\n@,\"3,2\nTime,A,B\n@,1,2\n@,5"));
        QCOMPARE(samplesText(set), "A: 1 <\"3> 1; B: 2 2 2");
        QCOMPARE(set.leftOutCount, 3);
        QCOMPARE(set.leftOut[2].where.line, 7);
        QCOMPARE(set.leftOut[2].cause, "The last line is cut off.");
        QCOMPARE(read("Time,A,B\n@,1,2\n@,3,4"), "A: 1 3; B: 2 4");
        QVERIFY(refusal("Time,A,B\n@,1,2\nTime,B,A\n@,2,1\n").contains("line 3: A second header"));
    }

    void aSecondTableIsNeverReadUnderTheFirstsNames() {
        for (const char* text :
             {"Stamp,A,B\n@,1,2\n@,1,2\nStamp,B,A\n@,2,1\n", ",A,B\n@,1,2\n@,1,2\n,B,A\n@,2,1\n",
              "Time,A,B\n,t/h,%\n@,1,2\nTime,B,A\n,%,t/h\n@,2,1\n",
              "Time,A,B\n@,1,2\n@,1,2\nTime,A,C,B\n@,1,7\n@,1,7\n", "Time,A,B\n@,1,2\n@,1,2\n\uFEFFTime,B,A\n@,2,1\n"})
            QVERIFY2(refusal(text).contains("line 4: A second header"), text);
        QCOMPARE(read(",A,B\n,t/h,%\n@,1,2\n,A,B,\n,t/h,%\n,Bad,Shutdown\n,5,6\n@,3,4\n"), "A: 1 3; B: 2 4");
        QCOMPARE(read("Time,A,B\n@,1,2\n\uFEFFTime,A,B\n@,3,4\n"), "A: 1 3; B: 2 4");
    }

    void theBlocksOfAClcNeverMergeTwoTags() {
        QCOMPARE(read("U\nD\n4\n1\n3/15/2024 8:00\n60\n1\n===\nA~~~P1~~~~~~\nA~~~P2~~~~~~\n~~~P3~~~~~~\n~~~P4~~~~~~\n"
                      "===\n@,1,G\n===\n^,2,G\n===\n^,3,G\n===\n^,4,G\n"),
                 "A: 1; A (2): 2; P3: 3; P4: 4");
    }

    void whatIsNoHistoryIsRefused() {
        QVERIFY(refusal("").contains("empty"));
        QVERIFY(refusal("Time,A\n").contains("a header but no rows"));
        QVERIFY(refusal("A,B\n1,2\n").contains("No column holds times"));
        QVERIFY(refusal("\x7F\x02\x01\x01").contains("neither a text file"));
        QVERIFY(refusal("PK\x03\x04 and no more").contains("not a readable .xlsx"));
        QVERIFY(refusal("Time" + std::string(20'000, ',') + "\n@,1\n").contains("20,000 columns"));
        QVERIFY(historianRefusal([] { tagsFrom(std::string(17 << 20, 'x')); }).contains("16 MB"));
        QVERIFY(refusal("U\nD\n2\n1\n3/5/2024 8:00\n60\n1\n===\nA~~~~~~~~~\nB~~~~~~~~~\n===\n3/5/2024 8:00,1,G\n")
                    .contains("cut off"));
        Progress cancelled;
        cancelled.cancel();
        QVERIFY_THROWS_EXCEPTION(Cancelled, readTagsFromBytes("a.csv", timed("Time,A\n@,1\n"), {}, cancelled));
    }

    /// Cells repeat, share beginnings and hold line breaks, in a file of several slices.
    void skippingRepeatedCellsChangesNoSample() {
        const std::string note = "\"" + std::string(150, '\n') + "x\"";
        const std::vector<std::pair<std::string, std::string>> cells{
            {"1", "1"}, {"12", "12"}, {"1.25", "1.25"}, {"", "<empty cell>"}, {"\"1\"", "1"}, {note, "<x>"}};
        constexpr int rows = 70'000;
        Dice dice(3);
        std::array<std::size_t, 5> chosen{};
        std::array<std::string, 5> expected{"A:", "B:", "C:", "D:", "E:"};
        std::string pattern = "Time,A,B,C,D,E\n";
        for (int row = 0; row < rows; ++row) {
            pattern += "@";
            for (std::size_t i = 0; i < chosen.size(); ++i) {
                chosen[i] = row > 60 && dice.chance(0.3) ? dice.whole(0, 5) : chosen[i];
                pattern += "," + cells[chosen[i]].first;
                expected[i] += " " + cells[chosen[i]].second;
            }
            pattern += "\r\n";
        }
        const TagSet set = tagsFrom(timed(pattern + "Total,1,1,1,1,1\n"));
        QVERIFY(samplesText(set).toStdString() == joined({expected.begin(), expected.end()}, "; "));
        QCOMPARE(set.leftOutCount, 1);
        QCOMPARE(set.leftOut[0].where.line, std::ranges::count(pattern, '\n') + 1);
    }

    void stretchesOfChangeAndOfRestKeepEverySample() {
        Dice dice(5);
        std::array<int, 4> values{};
        std::array<bool, 4> changing{};
        std::array<std::string, 4> expected{"A:", "B:", "C:", "D:"};
        std::string pattern = "Time,A,B,C,D\n";
        for (int row = 0; row < 5000; ++row) {
            pattern += "@";
            for (std::size_t i = 0; i < values.size(); ++i) {
                changing[i] = changing[i] != dice.chance(row < 2500 ? 0.005 : 0.3);
                values[i] = changing[i] ? dice.whole(0, 9000) : values[i];
                pattern += "," + std::to_string(values[i]);
                expected[i] += " " + std::to_string(values[i]);
            }
            pattern += "\n";
        }
        QVERIFY(samplesText(tagsFrom(timed(pattern))).toStdString() ==
                joined({expected.begin(), expected.end()}, "; "));
    }

    void aPreviewSaysWhatWasUnderstood() {
        const HistorianFolder folder;
        const std::string path = folder.write("a.csv", "Pr\xFC"
                                                       "fung 1\nZeit;A1\n15.03.2024 08:00;1,5\n");
        const Preview preview = previewFile(path, {});
        QCOMPARE(preview.understood, (ReadOptions{Layout::Wide, ';', DecimalMark::Comma, 2, 2, DateOrder::DayFirst}));
        QCOMPARE(preview.encoding, "windows-1252");
        QCOMPARE(preview.rows[0][0], "Prüfung 1");
        QCOMPARE(preview.timeColumns, std::vector{0});
        QCOMPARE(samplesText(tagsFromFiles({path}, preview.understood)), "A1: 1.5");
        QVERIFY(!previewFile(path, {.separator = '|'}).problem.empty());
    }

    void aTagMapOfVersionOneKeepsEveryKey() {
        Warnings warnings;
        const Import import =
            parseTagMapJson(readBytes(sourcePath("tests/fixtures/historian/tags_version_1.json")), "a.json", warnings);
        const Import expected{
            {Layout::Paired,
             '\t',
             DecimalMark::Comma,
             3,
             2,
             DateOrder::DayFirst,
             "Europe/Paris",
             "Données",
             {{"0", false}, {"192", true}}},
            {{{"controller.on", "APC1.ONSTS"}, {"MV1.value", "FC101.SP"}, {"MV2.cost", ""}},
             {{Kind::Mv, Field::High, "{name}.ULINDM"}, {Kind::Cv, Field::Status, "APC1.{name}.STATE"}},
             {{"0", Status::Free}, {"1", Status::High}},
             {{"7", Status::Above}},
             30,
             2.5,
             0.0001}};
        QCOMPARE(import, expected);
        QCOMPARE(parseTagMapJson(tagMapJson(import), "a.json", warnings), import);
        QCOMPARE(parseTagMapJson(tagMapJson({}), "a.json", warnings), Import{});
        QVERIFY(warnings.empty());
    }

    void aWrongTagMapNamesThePlace() {
        Warnings warnings;
        const auto parse = [&](const std::string& member) {
            return historianRefusal([&] {
                parseTagMapJson("{\"format\": \"shadowpair-tags\", \"version\": 1,\n" + member + "}", "a.json",
                                warnings);
            });
        };
        for (const char* member : {R"("date_order": "ydm")", R"("interval_seconds": 0)", R"("timezone": "Mars")",
                                   R"("mv_status_codes": {"1": "UP"})",
                                   R"("patterns": [{"kind": "MV", "field": "prediction", "tag": "{name}"}])"})
            QVERIFY2(parse(member).startsWith("a.json, " + QString(member).section('"', 1, 1)), member);
        QCOMPARE(parse(R"("time_zone": "UTC")"), "not refused");
        QVERIFY(warnings.at(0).find("Did you mean \"timezone\"") != std::string::npos);
    }
};

SHADOWPAIR_SUITE(HistorianRowsTest);

} // namespace shadowpair::test

#include "historian_rows_test.moc"
