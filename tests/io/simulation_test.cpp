#include "core/analysis/causes.h"
#include "core/analysis/review.h"
#include "core/history/scenario.h"
#include "core/io/historian/historian_file.h"
#include "core/io/study/examples.h"
#include "core/io/study/script_file.h"
#include "core/io/study/simulation_file.h"
#include "core/io/text/files.h"
#include "core/present/review/cautions.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

#include <QDateTime>
#include <QFileInfo>
#include <QTemporaryDir>

#include <future>

namespace shadowpair::test {

class SimulationTest : public QObject {
    Q_OBJECT

    QTemporaryDir m_folder;
    Progress m_progress;
    Controller m_plant;
    Review m_month;

    std::string path(const char* name) const { return m_folder.filePath(name).toStdString(); }
    std::string script(const std::string& body) const {
        writeAtomically(path("script.json"), "{\"format\": \"shadowpair-script\", \"version\": 1,\n" + body + "}");
        return path("script.json");
    }
    Review reviewOf(const Controller& model, const TagSet& tags) {
        return reviewHistory(model, std::make_shared<History>(bindHistory(tags, model, {}, m_progress)), {},
                             m_progress);
    }
    static int at(int day, int hour, int minute = 0) { return ((day - 1) * 24 + hour) * 60 + minute; }

private slots:
    void initTestCase() {
        const LoadedExample example = loadExample(builtInExamples().front().name, m_progress);
        m_plant = example.controller;
        m_month = reviewOf(m_plant, *example.tags);
    }

    void theMonthMostlyFollowsItsIntent() {
        const Tally& whole = m_month.actual->whole;
        QCOMPARE(m_month.actual->scenario.history->periodWords({0, whole.total}),
                 "1 Mar 2026 00:00 to 30 Mar 2026 23:59");
        QCOMPARE(whole.analysed, 43'200);
        QCOMPARE(whole.degenerate, 0);
        QCOMPARE(m_month.agreement.value_or(Agreement()).agreed, 43'200);
        QVERIFY(tallyWarnings(whole, m_month.actual->scenario, m_month.actual->analysis, {0, whole.total}).empty());
        for (int mv = 0; mv < count(m_plant.mvs); ++mv)
            QVERIFY2(whole.percent(sharesOf(whole, mv, m_plant).onIntent.value_or(0)) > 70,
                     m_plant.mvs[mv].name.c_str());
    }

    void eachPlantedCauseComesFirst_data() {
        QTest::addColumn<int>("from");
        QTest::addColumn<int>("to");
        QTest::addColumn<QString>("mv");
        QTest::addColumn<QString>("cause");
        QTest::addColumn<QString>("label");
        QTest::newRow("clamp") << at(5, 9) << at(5, 12) << "FC101_FEED" << "FC103_REFLX.high" << "AI110_LPGC5-HI";
        QTest::newRow("flood") << at(12, 1) << at(12, 6) << "FC202_STEAM" << "PDI212_DP.disturbance" << "PDI212_DP-HI";
        QTest::newRow("sign") << at(19, 14) << at(19, 16) << "FC204_DRAW" << "FC204_DRAW.cost" << "MV-LO";
        QTest::newRow("give-up") << at(29, 16) << at(29, 18) << "FC101_FEED" << "FC104_STEAM.high" << "MV-LO";
    }
    void eachPlantedCauseComesFirst() {
        QFETCH(int, from);
        QFETCH(int, to);
        QFETCH(QString, mv);
        const Causes causes = findCauses(m_month.actual->scenario, m_month.edits, from, to, m_progress);
        const MvChange& change = causes.mvs[requireVariable(m_plant, mv.toStdString()).index];
        QVERIFY(change.after < change.before - 1);
        QTEST(QString::fromStdString(causes.causes[change.effects.front().cause].input), "cause");
        QTEST(QString::fromStdString(labelText(change.label, m_plant)), "label");
    }

    void undoingTheLastEditEndsTheGiveUp() {
        const Run& actual = *m_month.actual;
        QCOMPARE(actual.episodes.relaxed, (std::vector<Period>{{at(29, 16, 30), 43'200}}));
        const Event& edit = m_month.edits.back();
        const Case undo{{SettingChange::undoing(edit.signal, actual.scenario.history->time(edit.interval))}};
        QCOMPARE(runWhole(withCase(replayOf(actual.scenario), undo), m_progress)->whole.relaxed, 0);
    }

    void valuesApproachTargetsAsAFirstOrderLag() {
        Controller model;
        model.add(Kind::Mv, "u");
        model.add(Kind::Cv, "y");
        model.mvs[0].cost = -1;
        model.cvs[0].high = 22;
        model.gains(0, 0) = 2;
        const std::string file = script(R"("wander": {"y": 0}, "incidents": [
            {"at_hours": 5, "for_hours": 2, "disturb": "y", "by": 8, "ramp_hours": 1},
            {"at_hours": 9, "for_hours": 1, "set": "y.high=none"}])");
        Simulation simulation(model, readScript(file, model), 1);
        const History history = bindHistory(simulateTags(simulation, model, 0, 700, m_progress), model, {}, m_progress);
        const auto sample = [&](const char* name, int row) {
            return history.find(parseSignal(name, model).value_or(Signal()))->samples[row];
        };
        COMPARE_WITHIN(sample("u.value", 2), 21.0 / 11, 1e-9);
        COMPARE_WITHIN(sample("y.prediction", 2), 42.0 / 11, 1e-9);
        for (const auto& [row, target] : std::map<int, double>{{300, 11}, {330, 9}, {400, 7}, {465, 10}, {500, 11}})
            COMPARE_WITHIN(sample("u.target", row), target, 1e-9);
        QCOMPARE(sample("controller.on", 599), 0.0);
        QCOMPARE(sample("controller.on", 600), 1.0);
    }

    void everyExampleWritesAFileThatItsReplayAgreesWith() {
        for (const Example& example : builtInExamples()) {
            const Controller model = loadExample(example.name, m_progress).controller;
            const auto written = [&](unsigned seed) {
                writeSimulation(model, {.days = 0.5, .seed = seed, .start = 20'000 * oneDay}, path("a.csv"),
                                m_progress);
                return readBytes(path("a.csv"));
            };
            const std::string first = written(1);
            QVERIFY(first != written(2) && first == written(1));
            const Agreement agreement =
                reviewOf(model, readTags({path("a.csv")}, {}, m_progress)).agreement.value_or(Agreement());
            QCOMPARE(agreement.compared, static_cast<int>(43'200 / model.intervalSeconds));
            QVERIFY2(agreement.agreed == agreement.compared, example.name.c_str());
        }
    }

    void aBadScriptIsRefusedBeforeAnythingIsWritten() {
        const std::map<std::string, std::string> causes{
            {R"("set": "FC101_FED.high=3")", "incidents[0].set"},
            {R"("set": "FC101_FEED.high=3")", "into the script"},
            {R"("set": "AI111_RVP.transform=ln")", "A script can set"},
            {R"("set": "FC101_FEED.cost=3", "for_hour": 1)", "for_hours"},
            {R"("disturb": "FC101_FEED", "by": 1)", "is an MV"},
            {R"("note": "")", "either"},
        };
        for (const auto& [incident, cause] : causes)
            try {
                const std::string file = script(R"("incidents": [{"at_hours": 1, )" + incident + "}]");
                writeSimulation(m_plant, {.script = file}, path("bad.csv"), m_progress);
                QFAIL(incident.c_str());
            } catch (const InputError& error) {
                QVERIFY2(QString(error.what()).contains(cause.c_str()), error.what());
            }
        QVERIFY(!QFileInfo::exists(m_folder.filePath("bad.csv")));
    }

    void realTimeAddsRowsThatAreNeverInTheFuture() {
        Progress running;
        const Time begun = QDateTime::currentMSecsSinceEpoch();
        auto writer = std::async(std::launch::async, [&] {
            writeSimulation(m_plant, {.days = 0, .secondsPerInterval = 0.02}, path("live.csv"), running);
        });
        const bool grew =
            QTest::qWaitFor([&] { return QFileInfo(m_folder.filePath("live.csv")).size() > 20'000; }, 30'000);
        running.cancel();
        QVERIFY_THROWS_EXCEPTION(Cancelled, writer.get());
        QVERIFY(grew);
        const TagSet tags = readTags({path("live.csv")}, {}, m_progress);
        QCOMPARE(tags.leftOutCount, 0);
        const Time last = tags.tags.front().times->back();
        QVERIFY(last > begun && last <= QDateTime::currentMSecsSinceEpoch());
    }
};

SHADOWPAIR_SUITE(SimulationTest);

} // namespace shadowpair::test

#include "simulation_test.moc"
