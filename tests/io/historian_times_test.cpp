#include "core/io/historian/time_text.h"
#include "tests/io/historian_support.h"

namespace shadowpair::test {

class HistorianTimesTest : public QObject {
    Q_OBJECT

    /// One tag whose samples count the rows.
    static std::string rowsAt(const std::vector<std::string>& times) {
        std::string text = "Time;A\n";
        for (int row = 0; row < count(times); ++row)
            text += fmt::format("{};{}\n", times[row], row + 1);
        return text;
    }

private slots:
    void everyFormOfTimeIsRead() {
        const auto read = [](const char* text) { return spanText(tagsFrom(rowsAt({text}))).section(' ', 1); };
        for (const char* text :
             {"2024-03-15 20:05", "2024-03-15T20:05:00", "2024/3/15 20:05:00.000", "15-MAR-24 20:05:00",
              "3/15/2024 8:05 PM", "3/15/24 8:05:00\u202Fp.m.", "15.03.2024 20:05", "15-03-24 20:05",
              "15 März 2024 20:05", "15-m\xE4r-24 20:05", "Friday, March 15, 2024 8:05:00 PM", "20:05:00 15/03/2024",
              "20240315 200500", "20240315200500", "45366.836805556", "45366,83681"})
            QCOMPARE(read(text) + text, QString("2024-03-15T20:05:00") + text);
        for (const char* text : {"2024-03-15T20:05:00Z", "2024-03-15 21:35:00+01:30", "2024-03-15T15:05-0500",
                                 "3/15/2024 20:05 UTC", "1710533100", "1710533100000"})
            QCOMPARE(read(text) + text, QString("2024-03-15T20:05:00Z") + text);
        QCOMPARE(read("2024-03-15 20:05:00,2145"), "2024-03-15T20:05:00.215");
        QCOMPARE(read("3/15/2024 12:00 AM"), "2024-03-15T00:00:00");
        QCOMPARE(read("14.03.2024 24:00"), "2024-03-15T00:00:00");
        QCOMPARE(read("01-juil.-24"), "2024-07-01T00:00:00");
        QCOMPARE(read("01-ao\uFFFDt-24"), "2024-08-01T00:00:00");
    }

    void impossibleTimesAreLeftOutByLine() {
        const TagSet set = tagsFrom(rowsAt({"2024-02-30 08:00", "2024-02-28 08:00", "2024-02-28 25:00", "",
                                            "2024-02-28 08:6", "2024-02-28 13:00 PM"}));
        QCOMPARE(set.leftOutCount, 4);
        QCOMPARE(set.leftOut[0].where.line, 2);
        QCOMPARE(set.leftOut[2].cause, "The time is missing.");
    }

    void aDayAboveTwelveSettlesTheOrder() {
        QCOMPARE(spanText(tagsFrom(rowsAt({"3/5/2024 8:00", "3/13/2024 8:00"}))),
                 "2024-03-05T08:00:00 2024-03-13T08:00:00");
        QCOMPARE(spanText(tagsFrom(rowsAt({"3/5/2024 8:00", "13/5/2024 8:00"}))),
                 "2024-05-03T08:00:00 2024-05-13T08:00:00");
        QVERIFY(
            historianRefusal([] { tagsFrom(rowsAt({"3/13/2024 8:00", "14/3/2024 8:00"})); }).contains("mixes dates"));
        QVERIFY(historianRefusal([] {
                    tagsFrom(rowsAt({"3/13/2024 8:00"}), {.dateOrder = DateOrder::DayFirst});
                }).contains("line 2"));
    }

    void evenStepsSettleTheOrder() {
        QCOMPARE(spanText(tagsFrom(rowsAt({"3/5/24 23:58", "3/5/24 23:59", "3/6/24 0:00"}))),
                 "2024-03-05T23:58:00 2024-03-06T00:00:00");
        QCOMPARE(spanText(tagsFrom(rowsAt({"3/5/24 23:58", "3/5/24 23:59", "4/5/24 0:00"}))),
                 "2024-05-03T23:58:00 2024-05-04T00:00:00");
    }

    void anotherFileSettlesTheOrder() {
        const HistorianFolder folder;
        const TagSet set = tagsFromFiles(
            {folder.write("a.csv", rowsAt({"3/5/24 8:00"})), folder.write("b.csv", rowsAt({"3/25/24 8:00"}))});
        QCOMPARE(spanText(set), "2024-03-05T08:00:00 2024-03-25T08:00:00");
    }

    void aFileThatWasSavedWithTheOtherOrderKeepsItsDay() {
        const HistorianFolder folder;
        const auto day = [&](const std::string& name, const std::string& date) {
            return folder.write(name, rowsAt({date + " 0:00", date + " 8:00", date + " 16:00"}));
        };
        const std::string proof = day("proof.csv", "5/25/2026");
        const auto spanWith = [&](const std::string& date, const std::string& next) {
            return spanText(tagsFromFiles({day("a.csv", "5/3/2026"), day("b.csv", date), day("c.csv", next), proof}));
        };
        for (const char* date : {"5/4/2026", "04.05.2026", "04/05/2026"})
            QCOMPARE(spanWith(date, "5/5/2026"), "2026-05-03T00:00:00 2026-05-25T16:00:00");
        // Without a gap that it fills, a date that is spelt as the others are is read as they are.
        QCOMPARE(spanWith("04/05/2026", "5/9/2026"), "2026-04-05T00:00:00 2026-05-25T16:00:00");
        QCOMPARE(spanWith("04.05.2026", "5/9/2026"), "2026-05-03T00:00:00 2026-05-25T16:00:00");
    }

    void otherwiseTheUserIsAsked() {
        const std::string text = rowsAt({"3/5/2024 8:00", "3/5/2024 8:01", "3/6/2024 8:00", "3/6/2024 8:01"});
        QVERIFY_THROWS_EXCEPTION(DateOrderQuestion, tagsFrom(text));
        QVERIFY(historianRefusal([&] { tagsFrom(text); }).contains("3 May 2024 08:00 or 5 Mar 2024 08:00"));
        QCOMPARE(spanText(tagsFrom(text, {.dateOrder = DateOrder::MonthFirst})),
                 "2024-03-05T08:00:00 2024-03-06T08:01:00");
        const TagSet dotted = tagsFrom(rowsAt({"05.03.2024 08:00"}));
        QVERIFY(spanText(dotted).startsWith("2024-03-05") && warnsOf(dotted, "day first"));
    }

    void aYearOfTwoDigitsMayComeFirst() {
        const std::string text = rowsAt({"24-03-01 08:00", "24-03-01 08:01"});
        QVERIFY(
            historianRefusal([&] { tagsFrom(text); }).contains("line 2: Nothing tells whether the year comes first"));
        QVERIFY(spanText(tagsFrom(text, {.dateOrder = DateOrder::YearFirst})).startsWith("2024-03-01T08:00"));
        QVERIFY(spanText(tagsFrom(text, {.dateOrder = DateOrder::DayFirst})).startsWith("2001-03-24T08:00"));
        QVERIFY(spanText(tagsFrom(rowsAt({"23-03-24 23:59", "24-03-24 00:00"}))).startsWith("2024-03-23T23:59"));
    }

    void aLoneChangeInTheRepeatedHourIsBadUntilItsLaterTime() {
        const TagSet set = tagsFrom("Tag,Time,Value\nA,2024-11-03 00:00,50\nA,2024-11-03 01:10,40\n"
                                    "B,2024-11-03 00:00,1\nB,2024-11-03 01:20,1\nB,2024-11-03 03:00,2\n",
                                    {.timeZone = "America/Chicago"});
        QCOMPARE(samplesText(set), "A: 50 <ambiguous hour at the clock change> 40; B: 1 1 2");
        QCOMPARE(spanText(set), "2024-11-03T05:00:00Z 2024-11-03T07:10:00Z");
        QVERIFY(warnsOf(set, "A at 2024-11-03T06:10:00Z"));
    }

    void theEndOfAPeriodCoversItsLastUnit() {
        const Clock clock{.utc = true};
        const auto end = [&](const char* text) {
            return clock.iso(parseUserEndTime(text, clock, {.timeZone = "Europe/Paris"}) + 1);
        };
        QCOMPARE(end("2024-03-31"), "2024-03-31T22:00:00Z"); // This day has 23 hours.
        QCOMPARE(end("15 Mar 2024"), "2024-03-15T23:00:00Z");
        QCOMPARE(end("2024-03-15 8 PM"), "2024-03-15T20:00:00Z");
        QCOMPARE(end("2024-03-15T08:00+01:00"), "2024-03-15T07:01:00Z");
        QCOMPARE(end("2024-03-15 08:00:00"), "2024-03-15T07:00:01Z");
    }

    void theLastRowOfARepeatedTimeWins() {
        const TagSet set = tagsFrom(rowsAt(
            {"2024-03-15 08:00", "2024-03-15 08:02", "2024-03-15 08:01", "2024-03-15 08:02", "2024-03-15 08:03"}));
        QCOMPARE(samplesText(set), "A: 1 3 4 5");
        QCOMPARE(set.repeatedTimes, 1);
    }

    void rowsOutOfOrderAtNightAreNoClockChange() {
        const TagSet set = tagsFrom(rowsAt(
            {"2024-11-03 01:10", "2024-11-03 01:11", "2024-11-03 01:13", "2024-11-03 01:12", "2024-11-03 01:14"}));
        QCOMPARE(samplesText(set), "A: 1 2 4 3 5");
        QVERIFY(set.clock.repeatedHours.empty());
    }

    void hourlyRowsKeepBothAutumnHours() {
        const std::string text =
            rowsAt({"2024-11-03 00:00", "2024-11-03 01:00", "2024-11-03 01:00", "2024-11-03 02:00"});
        QCOMPARE(samplesText(tagsFrom(text)), "A: 1 2 3 4");
        const TagSet zoned = tagsFrom(text, {.timeZone = "America/Chicago"});
        QCOMPARE(samplesText(zoned), "A: 1 2 3 4");
        QCOMPARE(spanText(zoned), "2024-11-03T05:00:00Z 2024-11-03T08:00:00Z");
    }

    void zonesAreNeverAssumed() {
        const std::string text = rowsAt({"2024-03-15 08:00Z", "2024-03-15 09:01"});
        QVERIFY(historianRefusal([&] { tagsFrom(text); }).contains("--timezone"));
        QCOMPARE(spanText(tagsFrom(text, {.timeZone = "europe/paris"})), "2024-03-15T08:00:00Z 2024-03-15T08:01:00Z");
        QVERIFY(historianRefusal([&] {
                    tagsFrom(text, {.timeZone = "Europe/Pariss"});
                }).contains("Did you mean \"Europe/Paris\""));
        QVERIFY(warnsOf(tagsFrom(rowsAt({"2024-03-31 02:30"}), {.timeZone = "Europe/Paris"}), "skips in spring"));
    }

    void typedTimesFindTheirInterval() {
        const TagSet set = tagsFrom(rowsAt({"2024-03-05 08:00Z", "2024-03-05 08:01Z", "2024-03-05 08:02Z"}));
        const History history{.times = set.tags[0].times, .clock = set.clock};
        QCOMPARE(intervalAtUserTime("2024-03-05 08:01:30", history, {}), 1);
        QCOMPARE(intervalAtUserTime("3/5/2024 9:02", history, {.timeZone = "Europe/Paris"}), 2);
        QVERIFY(historianRefusal([&] {
                    intervalAtUserTime("2024-03-06", history, {});
                }).contains("to 2024-03-05T08:02:00Z"));
        QVERIFY(historianRefusal([] { parseUserTime("noon", {}, {}); }).contains("not a time"));
    }
};

SHADOWPAIR_SUITE(HistorianTimesTest);

} // namespace shadowpair::test

#include "historian_times_test.moc"
