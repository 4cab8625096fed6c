#include "tests/support/histories.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include "core/history/compressed_record.h"

namespace shadowpair::test {

class BindingTest : public QObject {
    Q_OBJECT

    /// A tag with a sample at each of these minutes, whose value is the minute.
    static Tag tagAt(const char* name, const std::vector<int>& minutes, Time delay = 0) {
        std::vector<Time> times(minutes.size());
        std::ranges::transform(minutes, times.begin(), [&](int at) { return historyStart + at * oneMinute + delay; });
        return {name,
                {},
                {},
                std::make_shared<const std::vector<Time>>(times),
                Series(std::vector<double>(minutes.begin(), minutes.end()))};
    }

    /// Two stretches of two hours, with an outage between them.
    static std::vector<int> minutesAround(int outage, int step = 1) {
        std::vector<int> minutes;
        for (int minute = 0; minute < 240; minute += step)
            minutes.push_back(minute < 120 ? minute : minute + outage);
        return minutes;
    }

    static History bound(const TagSet& tags, const TagMap& map = {}) {
        Progress progress;
        return bindHistory(tags, makeController({-1}, {{1}}), map, progress);
    }
    static History bound(Layout layout, std::vector<Tag> tags, const TagMap& map = {}) {
        return bound({.tags = std::move(tags), .layouts = {layout}}, map);
    }

private slots:
    void theSameSamplesGiveTheSameIntervalsInEveryLayout() {
        for (const Layout layout : {Layout::Wide, Layout::Long, Layout::Paired})
            for (const auto& [outage, step] : {std::pair(360, 1), {1, 1}, {10, 5}}) {
                const std::vector<int> minutes = minutesAround(outage, step);
                const History history = bound(layout, {tagAt("MV1.value", minutes), tagAt("CV1.prediction", minutes)});
                QCOMPARE(*history.times, *tagAt("", minutes).times);
                QCOMPARE(history.step, step * oneMinute);
                QCOMPARE(history.channels[1].samples.samples(), std::vector<double>(minutes.begin(), minutes.end()));
            }
    }

    void tagsPolledOneAfterAnotherHaveGapsToo() {
        const std::vector<int> minutes = minutesAround(10);
        const History history =
            bound(Layout::Long, {tagAt("MV1.value", minutes), tagAt("CV1.prediction", minutes, -7 * oneSecond)});
        QCOMPARE(history.size(), 241); // The MV's last sample before the gap falls in one more interval.
        QCOMPARE(findGaps(*history.times, history.step), std::vector{121});
    }

    void aFlatTagLastsWhileOthersKeepComing() {
        const std::vector<Tag> tags{tagAt("MV1.value", {0}), tagAt("CV1.prediction", firstIndices(1500))};
        QCOMPARE(bound(Layout::Long, tags).channels[0].samples[1499], 0);
        QVERIFY(sameSample(bound(Layout::Long, tags, {.staleHours = 8}).channels[0].samples[481], staleSample));
        const History wide = bound(
            tagsOf({{"MV1.value", stretches({{1, 4}, {99, emptySample}})}, {"CV1.prediction", stretches({{100, 1}})}}));
        QCOMPARE(wide.channels[0].samples[99], 4);
    }

    void aRecordByExceptionMayBeQuietButNotForDays() {
        const auto sizeWith = [](int quiet) {
            return bound(Layout::Long, {tagAt("MV1.value", {0, 7, 9, 30, 30 + quiet}),
                                        tagAt("CV1.prediction", {0, 3, 11, 12, 25, 31 + quiet, 40 + quiet})})
                .size();
        };
        QCOMPARE(sizeWith(180), 221);
        QCOMPARE(sizeWith(4000), 42);
    }

    void noLineIsDrawnAcrossAGap() {
        const History history =
            bound(Layout::Long, {tagAt("MV1.value", {0, 100, 500}), tagAt("CV1.prediction", minutesAround(360))});
        QCOMPARE(history.size(), 240);
        TagReading reading(history.channels.data(), history, {.interpolates = true});
        QCOMPARE(reading.at(50), 50);
        QCOMPARE(reading.at(119), 100);
    }

    void flagsTakeUsualWordsAndTheMapsCodes() {
        const auto flags = [](const std::string& words, const TagMap& map = {}) {
            const auto texts = std::make_shared<SampleTexts>();
            Columns columns;
            for (const std::string& word : splitAtAny(words, ","))
                columns["MV1.in_service"].push_back(parseNumber(word).value_or(texts->sampleOf(word)));
            return bound(tagsOf(columns, texts), map).channels[0].samples.samples();
        };
        QCOMPARE(flags("CAS,MAN,In Service,out_of_service"), (std::vector<double>{1, 0, 1, 0}));
        QCOMPARE(flags("Auto,Manual"), (std::vector<double>{1, 0}));
        QCOMPARE(flags("2,1,Ein", {.flagCodes = {{"2", true}, {"1", false}, {"ein", true}}}),
                 (std::vector<double>{1, 0, 1}));
        QVERIFY(whyRefused([&] { flags("CAS,AUTO"); }).contains("flag_codes"));
        QCOMPARE(flags("CAS,AUTO", {.flagCodes = {{"AUTO", false}}}), (std::vector<double>{1, 0}));
    }

    void anExportThatIsCutShortIsRefused() {
        TagSet tags = tagsOf({{"MV1.value", {1, 2}}});
        tags.cutShort = true;
        QCOMPARE(bound(tags).size(), 2); // The tags of one table all end together.
        tags.layouts = {Layout::Paired};
        QVERIFY(whyRefused([&] { bound(tags); }).contains("Enlarge the range"));
        QCOMPARE(bound(tags, {.staleHours = 1}).size(), 2);
    }
};

SHADOWPAIR_SUITE(BindingTest);

} // namespace shadowpair::test

#include "binding_test.moc"
