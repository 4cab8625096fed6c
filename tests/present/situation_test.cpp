#include "core/present/situation.h"
#include "core/present/story.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {

class SituationTest : public QObject {
    Q_OBJECT

    /// The MV holds the CV for an hour, then rests on its own limit for 20 minutes, and then is clamped too low.
    static std::string toldAt(VariableRef variable, int interval, Period period = {0, 100}) {
        Controller model = makeController({-1}, {{1}});
        model.mvs[0].description = "Feed rate";
        model.mvs[0].unit = "t/h";
        model.mvs[0].low = 0;
        model.mvs[0].ideal = {"CV1-HI"};
        model.cvs[0].description = "Column dP";
        model.cvs[0].unit = "kPa";
        model.cvs[0].low = 2;
        model.cvs[0].high = 5;
        Progress progress;
        const auto run =
            makeRun(scenarioOf(model, tagsOf({{"MV1.high", stretches({{60, 9}, {20, 3}, {20, 0}})}})), progress);
        const Tally usual = tally(run->analysis, period, model);
        Solver solver;
        const Story story =
            situationOf(takeSnapshot(run->scenario, interval, solver), variable, {run.get(), interval, &usual}).story;
        return story.title + " | " + story.subtitle + " | " + joined(story.sentences, " ");
    }

private slots:
    void anMvSaysWhatItDoesWhatItShouldAndSinceWhen() {
        QCOMPARE(
            toldAt({Kind::Mv, 0}, 70),
            "Feed rate | MV1 | At its own high limit of 3 t/h. Meant to hold Column dP (CV1) at its high limit. "
            "Like this since 1 Jan 2026 01:00 (10 min). Seen 20.0% of the time; most often (60.0%) it does what it "
            "is meant to.");
    }

    void offIntentRunsOnThroughAnotherLabel() {
        QVERIFY(toldAt({Kind::Mv, 0}, 90)
                    .find("since 1 Jan 2026 01:20 (10 min), and off its intent since 1 Jan 2026 01:00 (30 min).") !=
                std::string::npos);
    }

    void aChosenPeriodDoesNotPassForTheUsual() {
        QVERIFY(toldAt({Kind::Mv, 0}, 70, {60, 80})
                    .ends_with("Seen 100% of the chosen period, and 20.0% of the whole history."));
    }

    void theStartOfTheHistoryIsNoOnset() {
        QCOMPARE(toldAt({Kind::Mv, 0}, 30),
                 "Feed rate | MV1 | Holds Column dP (CV1) at its high limit of 5 kPa. That is what it is meant to do. "
                 "Like this since at least 1 Jan 2026 00:00 (30 min). Seen 60.0% of the time.");
    }

    void aCvSaysWhatIsGivenUpAndWhoShouldHoldIt() {
        QCOMPARE(
            toldAt({Kind::Cv, 0}, 90),
            "Column dP | CV1 | Its low limit of 2 kPa is given up by 2 kPa (rank 500). Meant to be held at its high "
            "limit by Feed rate (MV1). Given up since 1 Jan 2026 01:20 (10 min). At a limit 60.0% of the time, and "
            "given up 20.0%.");
    }

    void theMathematicsStandsApart() {
        const Controller controller = paperController();
        const Situation situation = situationOf({controller, explain(controller)}, {Kind::Mv, 0}, {});
        QCOMPARE(situation.story.title, "MV1");
        QCOMPARE(count(situation.story.sentences), 1);
        QVERIFY(joined(situation.workings, " ").find("shadow price") != std::string::npos);
    }
};

SHADOWPAIR_SUITE(SituationTest);

} // namespace shadowpair::test

#include "situation_test.moc"
