#include "core/io/historian/local_time.h"
#include "core/io/historian/tag_map_file.h"
#include "core/io/text/json.h"
#include "tests/io/historian_support.h"
#include "tests/support/checks.h"

namespace shadowpair::test {
namespace {

std::string awkwardFile(const std::string& name) {
    return sourcePath("tests/fixtures/historian/awkward/" + name);
}

void compareWithExpected(const TagSet& set, const Json& expected) {
    const auto tag = std::ranges::find(set.tags, expected.key(), &Tag::name);
    QVERIFY2(tag != set.tags.end(), expected.key().c_str());
    const TagSummary summary = summarise(*tag, *set.texts);
    for (const auto& [key, number] : {std::pair("good", static_cast<double>(summary.good)),
                                      std::pair("min", summary.least), std::pair("max", summary.greatest)})
        if (const Json* right = expected.find(key))
            QCOMPARE(number, right->number());
    for (const auto& [key, time] :
         {std::pair("first_time", tag->times->front()), std::pair("last_time", tag->times->back())})
        if (const Json* right = expected.find(key))
            QCOMPARE(set.clock.iso(time), right->text());
}

} // namespace

class HistorianAwkwardTest : public QObject {
    Q_OBJECT

private slots:
    void awkwardFilesReadRightly_data() {
        QTest::addColumn<int>("index");
        const Json cases = parseJson(readBytes(awkwardFile("expected.json")));
        for (int i = 0; i < count(cases.items()); ++i)
            QTest::newRow(cases.items()[i].at("file").text().c_str()) << i;
    }

    void awkwardFilesReadRightly() {
        QFETCH(const int, index);
        const Json cases = parseJson(readBytes(awkwardFile("expected.json")));
        const Json& expected = cases.items()[index];
        const auto textOf = [&](const char* key) {
            return expected.find(key) != nullptr ? expected.at(key).text() : std::string();
        };
        TagSet set;
        const QString refusal = historianRefusal([&] {
            set = tagsFromFiles({awkwardFile(textOf("file"))},
                                {.timeZone = textOf("timezone"), .encoding = textOf("encoding")});
        });
        if (const std::string words = textOf("message"); !words.empty()) {
            QVERIFY(warnsOf(set, words) || refusal.contains(words.c_str()));
            return;
        }
        QCOMPARE(refusal, "not refused");
        for (const Json& tag : expected.at("tags").members())
            compareWithExpected(set, tag);
    }

    void strayYearsAreSetAsideWithTheirLines() {
        const TagSet set = tagsFrom("Time,A\n1970-01-01 00:00,0\n2025-03-18 08:00,1\n2052-03-18 08:01,2\n"
                                    "2025-03-18 08:02,3\n2025-03-18 08:03,4\n");
        QCOMPARE(samplesText(set), "A: 1 3 4");
        QCOMPARE(set.leftOut.at(0).where.line, 2);
        QCOMPARE(set.leftOut.at(1).where.line, 4);
    }

    void anEmptyValueInALongFileIsBad() {
        QCOMPARE(samplesText(
                     tagsFrom("Tag,Time,Value\nA,2025-03-18 08:00,1\nA,2025-03-18 08:01,\nA,2025-03-18 08:02,NULL\n")),
                 "A: 1 <no value> <NULL>");
    }

    void aDateGivenOnceMovesOnAtMidnight() {
        QCOMPARE(spanText(tagsFrom("Date,Time,A\n2025-03-18,23:58,1\n,23:59,2\n,00:00,3\n")),
                 "2025-03-18T23:58:00 2025-03-19T00:00:00");
    }

    void theOrderOfColumnsDoesNotMatter() {
        QCOMPARE(
            samplesText(tagsFrom("Value,Time,Parameter,Tag\n1,2025-03-18 08:00,SP,FC1\n2,2025-03-18 08:01,OP,FC1\n")),
            "FC1.SP: 1; FC1.OP: 2");
        QCOMPARE(spanText(tagsFrom("A,AM/PM,Time\n1,PM,2025-03-18 12:59\n2,PM,2025-03-18 1:00\n")),
                 "2025-03-18T12:59:00 2025-03-18T13:00:00");
    }

    void anotherUnitIsABadSample() {
        QCOMPARE(
            samplesText(tagsFrom("Time,A\n2025-03-18 08:00,950 W\n2025-03-18 08:01,1.2 kW\n2025-03-18 08:02,990 W\n")),
            "A: 950 <1.2 kW> 990");
    }

    void zonesGoByOldAndNewNames() {
        for (const auto& [name, minutes] : {std::pair("GMT", 0),
                                            {"Etc/UTC", 0},
                                            {"Etc/GMT+6", -360},
                                            {"UTC-6", -360},
                                            {"UTC+05:30", 330},
                                            {"EST", -300},
                                            {"MST", -420},
                                            {"US/Eastern", -300},
                                            {"Asia/Calcutta", 330},
                                            {"Asia/Kolkata", 330},
                                            {"Europe/Kiev", 120},
                                            {"Europe/Kyiv", 120}})
            QCOMPARE(Zone(name).toUtc(20'100 * oneDay, false), 20'100 * oneDay - minutes * oneMinute);
    }

    void aVariablesTablePointsToItsFlag() {
        const HistorianFolder folder;
        const std::string path = folder.write("variables.csv", "name,kind,low,high,cost\nFeed,MV,1,2,3\n");
        QVERIFY(historianRefusal([&] { tagsFromFiles({path}); }).contains("--variables"));
    }

    void aTagMapKeepsItsOptionalKeys() {
        const Import import{.reading = {.dateOrder = DateOrder::YearFirst, .encoding = "gbk"},
                            .map = {.flagCodes = {{"AUTO", false}}}};
        Warnings warnings;
        QVERIFY(parseTagMapJson(tagMapJson(import), "a.json", warnings) == import);
    }
};

SHADOWPAIR_SUITE(HistorianAwkwardTest);

} // namespace shadowpair::test

#include "historian_awkward_test.moc"
