#include "core/io/study/study_file.h"
#include "tests/cli/invocation.h"
#include "tests/money/two_feeds.h"
#include "tests/support/scratch.h"

namespace shadowpair::test {

class ReviewCommandsTest : public QObject {
    Q_OBJECT

    /// Saves two days in which the first feed has this limit, against the 10 on file.
    static std::string saveFeeds(const FolderOfTestFiles& folder, const std::string& name, double limit) {
        const std::vector<double> zeros(2880);
        const Columns columns{{"MV1.high", std::vector(2880, limit)}, {"MV1.value", zeros}, {"CV1.prediction", zeros}};
        writeStudy({.content = {twoFeeds()}, .embedded = std::make_shared<TagSet>(tagsOf(columns))}, folder.path(name));
        return folder.path(name);
    }

private slots:
    void constraintsAreListedByWorth() {
        const FolderOfTestFiles folder;
        const std::string study = saveFeeds(folder, "unit.shadowpair", 8);
        const Invocation day({"constraints", study, "--to", "2026-01-01", "--json"});
        QCOMPARE(eachOf(day["constraints"], "input"), "MV1.high CV1.high");
        COMPARE_WITHIN(day["constraints"][0]["worth"].toDouble(), 48, 1e-6);
        COMPARE_WITHIN(day["constraints"][0]["tighter_cost"].toDouble(), 96, 1e-6);
        QCOMPARE(day["constraints"][1]["next"][0]["input"].toString(), "MV2.high");
        const QString text = Invocation({"constraints", study, "--set", "MV1.price=-100"}).out;
        QVERIFY2(text.contains("tighter than on file cost $9,600") && text.contains("prices"), qPrintable(text));
    }

    void kpisHaveARowForEachControllerAndPeriod() {
        const FolderOfTestFiles folder;
        const std::string north = saveFeeds(folder, "north.shadowpair", 10);
        const std::string south = saveFeeds(folder, "süd.shadowpair", 9);
        const Invocation days({"kpi", north, south, "--by", "day", "--json"});
        QCOMPARE(eachOf(days["rows"], "controller"), "north north süd süd");
        COMPARE_WITHIN(days["rows"][3]["tighter_cost"].toDouble(), 48, 1e-6);
        QCOMPARE(days["rows"][3]["from"].toString().left(10), "2026-01-02");
        QCOMPARE(eachOf(Invocation({"kpi", folder.path(""), "--json"})["rows"], "service_factor"), "100 100");
        const Invocation broken({"kpi", north, folder.write("torn.shadowpair", "{")});
        QVERIFY2(broken.exitCode == 1 && broken.err.contains("torn.shadowpair"), qPrintable(broken.err));
    }

    void aScriptCanSwitchTheControllerOff() {
        const FolderOfTestFiles folder;
        const std::string script = folder.write("script.json", R"({"format": "shadowpair-script", "version": 2,
            "incidents": [{"at_hours": 2, "for_hours": 6, "set": "controller.on=0"}]})");
        const Invocation simulated({"simulate", paperModel(), "-o", folder.path("day.csv"), "--days", "1", "--start",
                                    "2026-03-01", "--script", script});
        QCOMPARE(simulated.exitCode, 0);
        QCOMPARE(eachOf(Invocation({"kpi", paperModel(), folder.path("day.csv"), "--json"})["rows"], "service_factor"),
                 "75");
    }
};

SHADOWPAIR_SUITE(ReviewCommandsTest);

} // namespace shadowpair::test

#include "review_commands_test.moc"
