#include "core/io/text/workbook.h"
#include "tests/io/historian_support.h"
#include "tests/support/workbooks.h"

#include <QtEndian>
#include <random>

namespace shadowpair::test {

class HistorianWorkbookTest : public QObject {
    Q_OBJECT

    HistorianFolder m_folder;

    std::string workbook(const std::vector<std::string>& sheets, bool from1904 = false) const {
        return m_folder.write("book.xlsx", workbookOf(sheets, from1904));
    }

    static std::string sheetOf(const std::string& tag, int firstDay, int days, int style = 1) {
        std::string xml = "<row><c r='B1' t='inlineStr'><is><t>" + tag + "</t></is></c></row>";
        for (int day = firstDay; day < firstDay + days; ++day)
            xml += fmt::format("<row><c s='{}'><v>{}.5</v></c><c><v>{}</v></c></row>", style, 45000 + day, day);
        return xml;
    }

    /// The layout, the number of tags, and the good and bad samples and the span of one of them.
    static QString summaryOf(const std::string& name, int tag) {
        const TagSet set =
            tagsFromFiles({qEnvironmentVariable("SHADOWPAIR_EXTERNAL_FILES").toStdString() + "/historian/" + name});
        const TagSummary counts = summarise(set.tags.at(tag), *set.texts);
        return QString::fromStdString(
                   fmt::format("{} {} {}+{} ", set.layoutNames(), set.tags.size(), counts.good, counts.bad)) +
               spanText(set, tag);
    }

private slots:
    /// After a comment, every row goes through the XML reader, so that is the reference for the rows read directly.
    void plainRowsReadAsTheXmlReaderReadsThem() {
        const std::vector<std::string> cells{"<c><v>1.5</v></c>",
                                             "<c s='1'><v>45000.25</v></c>",
                                             "<c t='s'><v>0</v></c>",
                                             "<c t='b'><v>1</v></c>",
                                             "<c t='e'><f>1/0</f><v>#DIV/0!</v></c>",
                                             "<c><f t='shared' si='0'/><v>7</v></c>",
                                             "<c><f>A1&amp;'x'</f></c>",
                                             "<c s='1'/>",
                                             "<c r='T1'><v>-2E-3</v></c>",
                                             "<c t='inlineStr'><is><t>Bad Input</t></is></c>",
                                             "<c t='str'><v>a&lt;b</v></c>",
                                             "<c t='str'><v>a_x0041_'</v></c>",
                                             "<c t='str'><v>é</v></c>",
                                             "\n  <c><v>3</v></c>\n"};
        std::mt19937 dice(1); // NOLINT(cert-msc32-c,cert-msc51-cpp): the same rows in every run
        std::string rows;
        for (int row = 1; row < 30'000; row += 1 + static_cast<int>(dice() % 2)) {
            rows += fmt::format("<row r='{}' x14ac:dyDescent='0.25'>", row);
            for (auto left = dice() % 4; left > 0; --left)
                rows += cells[dice() % cells.size()];
            rows += "</row>";
        }
        std::ranges::replace(rows, '\'', '"');
        const std::string expected = Workbook("slow", workbookOf({"<!-- </row> -->" + rows})).sheetText(0);
        QVERIFY(expected.size() > 200'000);
        Workbook quick("quick", workbookOf({rows + "<!-- </row><row><c><v>9</v></c></row> -->"}));
        QVERIFY(quick.sheetText(0) == expected);
        QVERIFY(expected.starts_with(quick.sheetText(0, 50)));
    }

    void cellsOfEveryKindBecomeText() {
        Workbook book(
            "book.xlsx",
            workbookOf(
                {"<row r='2'><c r='B2' t='s'><v>0</v></c><c t='b'><v>1</v></c><c t='e'><f>NA()</f><v>#N/A</v></c></row>"
                 "<row r='3'><c s='1'><v>45000.25</v></c><c s='1'><v>0.5</v></c><c "
                 "t='str'><v>&quot;a&#9;b&quot;</v></c></row>"}));
        const TextTable table = book.sheetTable(0);
        QCOMPARE(table.size(), 3U);
        QCOMPARE(table[1], (TextRow{"", "A&B", "TRUE", "#N/A"}));
        QCOMPARE(table[2], (TextRow{"2023-03-15 06:00:00", "12:00:00", "\"a\tb\""}));
    }

    void truthValuesMayBeWords() {
        QCOMPARE(Workbook("b.xlsx", workbookOf({"<row><c t='b'><v>false</v></c><c t='b'><v>true</v></c></row>"}))
                     .sheetText(0),
                 "FALSE\tTRUE\n");
    }

    void escapedCharactersAreDecoded() {
        Workbook book("book.xlsx",
                      workbookOf({"<row><c t='str'><v>A_x005F_x0020_B_x00b0__x000D_&#10;C_x1</v></c></row>"}));
        QCOMPARE(book.sheetText(0), "A_x0020_B° C_x1\n");
    }

    void serialsMayCountFrom1904() {
        for (const int style : {0, 1}) {
            QCOMPARE(spanText(tagsFromFiles({workbook({sheetOf("A1", 0, 2, style)})})),
                     "2023-03-15T12:00:00 2023-03-16T12:00:00");
            QCOMPARE(spanText(tagsFromFiles({workbook({sheetOf("A1", 0, 2, style)}, true)})),
                     "2027-03-16T12:00:00 2027-03-17T12:00:00");
        }
    }

    void sheetsWithTheSameTagsAreJoined() {
        const std::string path = workbook({"", sheetOf("B1", 0, 2), sheetOf("A1", 3, 1), sheetOf("A1", 0, 3)});
        const TagSet set = tagsFromFiles({path});
        QCOMPARE(samplesText(set), "A1: 0 1 2 3");
        QVERIFY(warnsOf(set, "not read: \"Sheet2\""));
        QCOMPARE(samplesText(tagsFromFiles({path}, {.sheet = "Sheet2"})), "B1: 0 1");
        QVERIFY(historianRefusal([&] { tagsFromFiles({path}, {.sheet = "Data"}); }).contains("no sheet \"Data\""));
        QCOMPARE(previewFile(path, {}).sheets.size(), 4U);
    }

    void aDamagedSheetIsNamedHoweverSmall() {
        const TagSet set = tagsFromFiles(
            {workbook({sheetOf("A1", 0, 9), "<row><c t='str'><v>Time</v></c><c t='str'><v>A1</v></c></row>"
                                            "<row><c s='1'><v>45020</v></c><c><v>1</v></c></row>"
                                            "<row><c t='str'><v>Time</v></c><c t='str'><v>B1</v></c></row>"})});
        QVERIFY(warnsOf(set, "sheet \"Sheet2\", line 3: A second header"));
    }

    void aWorkbookThatUnpacksTooFarIsRefused() {
        std::string bytes = readBytes(workbook({sheetOf("A1", 0, 2)}));
        // Each entry now claims 2 GB, in the archive's directory and in its own header.
        for (const auto& [magic, sizeAt] : {std::pair{"PK\x01\x02", 24}, {"PK\x03\x04", 22}})
            for (auto at = bytes.find(magic); at != std::string::npos; at = bytes.find(magic, at + 1))
                qToLittleEndian<quint32>(1U << 31U, &bytes[at + sizeAt]);
        QVERIFY(historianRefusal([&] { tagsFrom(bytes); }).contains("limit of 4 GB"));
    }

    void aWorkbookWithTooManyTextsIsRefused() {
        const std::string bytes = workbookOf({sheetOf("A1", 0, 2)}, false, 10'000'000);
        QVERIFY(historianRefusal([&] { tagsFrom(bytes); }).contains("limit of 10 million"));
    }

    void realExportsAreRead() {
        if (qEnvironmentVariableIsEmpty("SHADOWPAIR_EXTERNAL_FILES"))
            QSKIP("SHADOWPAIR_EXTERNAL_FILES is not set.");
        QCOMPARE(summaryOf("aspen_plus3.clc", 4), "clc 5 5+0 1997-12-16T12:19:00 1997-12-16T12:23:00");
        QCOMPARE(summaryOf("aspen_plus3_value_quality.csv", 4), "wide 5 5+0 1997-12-16T12:19:00 1997-12-16T12:23:00");
        QCOMPARE(summaryOf("long_tagname_timestamp_value.csv", 0),
                 "long 1 2727+0 2019-09-01T10:03:50 2019-09-04T10:54:17");
        QCOMPARE(summaryOf("long_with_quality.csv", 2), "long 3 8+0 2017-10-25T22:44:42.214 2017-10-25T22:44:45.714");
        QCOMPARE(summaryOf("paired_utf16_trend.csv", 1),
                 "paired 4 7+0 2017-10-25T07:20:51.413 2017-10-25T07:20:57.413");
        QCOMPARE(summaryOf("pi_datalink_compressed_paired_dstfall.xlsx", 0),
                 "paired 2 684+60 2018-06-09T00:07:59.045 2018-11-30T23:59:44.447");
        QCOMPARE(summaryOf("pi_datalink_french_months.csv", 0),
                 "single 1 898+0 2013-06-06T00:04:00 2013-11-30T09:21:00");
        QCOMPARE(summaryOf("pi_datalink_sampled_wide_dstspring.xlsx", 0),
                 "wide 4 571+0 2019-03-07T02:30:00 2019-03-13T02:00:00");
        for (const char* name : {"seeq_export.xlsx", "seeq_export_tabs.csv"})
            QCOMPARE(summaryOf(name, 1), "wide 6 720+0 2017-11-05T16:38:00 2017-11-06T16:36:00");
        QCOMPARE(summaryOf("wide_3row_header_1min.csv", 11), "wide 12 1440+0 2016-06-24T15:30:00 2016-06-25T15:29:00");
    }
};

SHADOWPAIR_SUITE(HistorianWorkbookTest);

} // namespace shadowpair::test

#include "historian_workbook_test.moc"
