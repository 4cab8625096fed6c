#include "core/io/controller/controller_file.h"
#include "core/io/study/study_file.h"
#include "tests/cli/invocation.h"
#include "tests/money/two_feeds.h"
#include "tests/support/scratch.h"

#include <fmt/format.h>

namespace shadowpair::test {

class CaseCommandsTest : public QObject {
    Q_OBJECT

    std::string saved(const std::string& name, const Controller& controller) const {
        writeController(controller, m_folder.path(name));
        return m_folder.path(name);
    }

    std::string fourHours() const {
        std::string rows = "Time,MV1.value,MV2.value,CV1.prediction\n";
        for (int hour = 0; hour < 4; ++hour)
            rows += fmt::format("2026-03-01 {:02}:00,0,0,0\n", hour);
        return m_folder.write("day.csv", rows);
    }

    std::string laterModel() const {
        Controller later = twoFeeds();
        later.gains(0, 1) = 0.5;
        return saved("later.json", later);
    }

    FolderOfTestFiles m_folder;

private slots:
    void eachSetBelongsToTheCaseBeforeIt() {
        const Invocation compared({"compare", saved("feeds.json", twoFeeds()), "--set", "MV2.high=9", "--case", "Süd",
                                   "--set", "CV1.high=17", "--set", "MV1.high=9", "--case", "Same", "--case", "Less",
                                   "--set", "CV1.high=14", "--json"});
        QCOMPARE(eachOf(compared["cases"], "name"), "Base Süd Same Less");
        QCOMPARE(eachOf(compared["cases"], "objective"), "-35 -35 -35 -34");
        QCOMPARE(compared["cases"][1]["mvs"][1]["target"].toDouble(), 8);
        QCOMPARE(Invocation({"compare", m_folder.path("feeds.json")}).exitCode, 2);
    }

    void aStudysCasesAndAFileAreComparedOverItsHistory() {
        StudyContent content{twoFeeds()};
        content.addCase("Less", {{parseChange(twoFeeds(), "CV1.high=14")}});
        writeStudy({.content = content, .files = {{fourHours()}}}, m_folder.path("unit.shadowpair"));
        const Invocation compared({"compare", m_folder.path("unit.shadowpair"), "--case-file", laterModel(), "--json"});
        QCOMPARE(eachOf(compared["cases"], "name"), "Base Less later.json");
        QCOMPARE(eachOf(compared["cases"], "settled_mean_objective_change"), "0 1 -2.5");
        const QString text = Invocation({"compare", m_folder.path("unit.shadowpair")}).out;
        QVERIFY2(text.contains("loses $4"), qPrintable(text));
    }

    void aRevisionExplainsTheIntervalsFromItsTime() {
        const std::string model = saved("feeds.json", twoFeeds());
        const auto labelAt = [&](const char* time, const std::string& file) {
            return Invocation({"explain", model, fourHours(), "--revision", "2026-03-01 02:00=" + file, "--at", time,
                               "--json"})["mvs"][1]["label"]
                .toString();
        };
        // A file of only gains keeps the limits and costs, and one of only settings keeps the gains.
        for (const std::string& file : {laterModel(), m_folder.write("gains.csv", ",MV1,MV2\nCV1,1,0.5\n"),
                                        m_folder.write("limits.csv", "name,kind,high\nMV2,MV,4\n")}) {
            QCOMPARE(labelAt("2026-03-01 01:59", file), "CV1-HI");
            QCOMPARE(labelAt("2026-03-01 02:00", file), "MV-HI");
        }
        QCOMPARE(Invocation({"history", model, fourHours(), "--revision", laterModel()}).exitCode, 2);
        QVERIFY(Invocation({"history", model, fourHours(), "--revision", "2027-01-01=" + laterModel()})
                    .err.contains("after the history has ended"));
    }

    void diffListsWhatDiffers() {
        const std::string model = saved("feeds.json", twoFeeds());
        const Invocation diff({"diff", model, laterModel(), "--json"});
        QCOMPARE(eachOf(diff["differences"], "name") + " " + eachOf(diff["differences"], "after"), "CV1:MV2.gain 0.5");
        QCOMPARE(Invocation({"diff", model, saved("same.xlsx", twoFeeds())}).out,
                 "No variable, setting or gain differs.\n");
    }

    void checkSaysWhetherTheIntentFollowsFromTheCosts() {
        const std::string model = saved("feeds.json", twoFeeds());
        QVERIFY(Invocation({"check", model, "--json"})["intent"].isNull());
        const QJsonValue intent =
            Invocation({"check", model, "--set", "MV1.ideal=CV1-HI", "--set", "MV2.ideal=MV-HI", "--json"})["intent"];
        QCOMPARE(intent["follows"], false);
        QCOMPARE(eachOf(intent["wrong_prices"], "variable"), "MV2");
        QCOMPARE(intent["costs"][0]["range"][0].toDouble(), -1);
    }

    void costRanksAndPenaltiesSurviveAWorkbookAndShowInTheAnswer() {
        Controller feeds = twoFeeds();
        feeds.mvs[0].site.costRank = 2;
        feeds.cvs[0].penaltyHigh = 0.5;
        const std::string workbook = saved("ranked.xlsx", feeds);
        QVERIFY(readController({workbook}).controller == feeds);
        const Invocation answer({"explain", workbook, "--json"});
        QCOMPARE(eachOf(answer["mvs"], "held_by_cost_rank"), " 1");
        const Invocation passed({"explain", workbook, "--set", "MV1.cost_rank=1", "--json"});
        QVERIFY(passed["given_up"][0]["rank"].isNull() && passed["given_up"][0]["penalty"] == 0.5);
    }
};

SHADOWPAIR_SUITE(CaseCommandsTest);

} // namespace shadowpair::test

#include "case_commands_test.moc"
