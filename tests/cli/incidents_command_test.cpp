#include "tests/cli/invocation.h"
#include "tests/support/scratch.h"

namespace shadowpair::test {

class IncidentsCommandTest : public QObject {
    Q_OBJECT

private slots:
    void theBuiltInMonthHasThreeIncidentsAndAChangeOfStrategy() {
        const FolderOfTestFiles folder;
        const std::string model = sourcePath("resources/examples/fractionator.json");
        const std::string month = folder.path("month.csv");
        QCOMPARE(Invocation({"simulate", model, "-o", month, "--days", "30", "--start", "2026-03-01", "--script",
                             sourcePath("resources/examples/fractionator_script.json")})
                     .exitCode,
                 0);
        const Invocation whole({"incidents", model, month, "--json"});
        QStringList causes;
        for (const auto& incident : whole["incidents"].toArray())
            causes << QJsonValue(incident)["cause"]["input"].toString();
        QCOMPARE(causes.join(' '), "FC103_REFLX.high FC104_STEAM.high PDI212_DP.disturbance FC204_DRAW.cost");
        const QJsonValue clamp = whole["incidents"][0];
        QCOMPARE(clamp["from"].toString(), "2026-03-05T09:30:00Z");
        QCOMPARE(clamp["to"].toString(), "2026-03-08T09:29:00Z");
        QCOMPARE(clamp["mvs"][0].toString(), "FC101_FEED");
        COMPARE_WITHIN(clamp["cost"].toDouble(), 30'000, 300);
        QCOMPARE(whole["incidents"][1]["given_up"][0].toString(), "AI111_RVP-HI");

        const Invocation day({"incidents", model, month, "--from", "2026-03-06", "--to", "2026-03-06"});
        QVERIFY2(day.out.contains("1 incident cost $") &&
                     day.out.contains("Debutaniser reflux high limit cut from 80 to 52 m³/h for 24 h"),
                 qPrintable(day.out));
    }

    void whatHelpedIsCountedApartAsInTheWindow() {
        const FolderOfTestFiles folder;
        const std::string model = sourcePath("resources/examples/fractionator.json");
        const std::string script = folder.write("script.json", R"({"format": "shadowpair-script", "version": 1,
            "incidents": [{"at_hours": 4, "for_hours": 3, "set": "FC101_FEED.high=186"},
                          {"at_hours": 14, "for_hours": 3, "set": "FC101_FEED.high=180"}]})");
        QCOMPARE(
            Invocation({"simulate", model, "-o", folder.path("day.csv"), "--days", "1", "--script", script}).exitCode,
            0);
        const Invocation day({"incidents", model, folder.path("day.csv")});
        QVERIFY2(day.out.contains("1 incident cost $") && day.out.contains("1 change that helped is counted apart."),
                 qPrintable(day.out));
    }
};

SHADOWPAIR_SUITE(IncidentsCommandTest);

} // namespace shadowpair::test

#include "incidents_command_test.moc"
