#include "core/analysis/review.h"
#include "core/history/reconciliation.h"
#include "core/history/snapshot.h"
#include "core/io/historian/historian_file.h"
#include "core/io/historian/time_text.h"
#include "core/io/study/examples.h"
#include "core/io/study/lesson_file.h"
#include "core/io/study/simulation_file.h"
#include "core/present/review/diagnosis_words.h"
#include "tests/io/controller_support.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {

class SiteSimulationTest : public QObject {
    Q_OBJECT

    ControllerFolder m_folder;
    Progress m_progress;
    Controller m_model = readController({controllerFixture("version_2.json")}).controller;

    std::shared_ptr<const History> simulated(const HistorianEffects& effects = {},
                                             const std::set<Signal>& omitted = {}) {
        writeSimulation(
            m_model,
            {0.5, 1, sourcePath("tests/fixtures/studies/script_version_2.json"), historyStart, 0, effects, omitted},
            m_folder.path("h.csv"), m_progress);
        return std::make_shared<History>(
            bindHistory(readTags({m_folder.path("h.csv")}, {}, m_progress), m_model, {}, m_progress));
    }
    const Channel* column(const History& history, const char* name) const {
        return history.find(parseSignal(name, m_model).value_or(Signal()));
    }

private slots:
    void everySettingActsInClosedLoop() {
        const auto history = simulated();
        const auto sample = [&](const char* name, int row) { return column(*history, name)->samples[row]; };
        const auto status = [&](const char* name, int row) {
            return statusWord(static_cast<Status>(static_cast<int>(sample(name, row))));
        };
        QCOMPARE(sample("Feed.target", 50), 45.0);
        QCOMPARE(sample("Impurity.target", 50), 2.5);
        // ln(2.5 / 2) = 0.05 · 5 - 0.04 · move, and above 20 the reflux's linear units are its own.
        COMPARE_WITHIN(sample("Reflux.target", 0), 20 + (0.25 - std::log(1.25)) / 0.04, 0.01);
        QVERIFY(status("Steam.status", 50) == "ET" && sample("Steam.target", 50) == 5.5);
        QCOMPARE(sample("Steam.target", 450), 2.0);
        QVERIFY(status("Fans.status", 50) == "WOUND" && sample("Fans.target", 50) == 80);
        QCOMPARE(sample("Fans.target", 250), 100.0);
        QVERIFY(status("Draw.status", 50) == "OOS" && sample("Draw.target", 70) == 8);
        QVERIFY(status("Feed.status", 120) == "WOUND" && status("Feed.status", 119) == "HI" &&
                status("Feed.status", 180) == "HI");
        QCOMPARE(status("Drum.status", 541), "STEP");
        QVERIFY(sample("Impurity.rank_high", 600) == 20 && sample("Impurity:Feed.gain_multiplier", 660) == 2);
        const Agreement agreement =
            reviewHistory(m_model, history, Source::Recorded, m_progress).agreement.value_or(Agreement());
        QCOMPARE(agreement.compared, 720);
        QCOMPARE(agreement.agreed, 720);
    }

    void compressionKeepsTheEndsOfStraightStretches() {
        const auto rough = [&](const std::vector<double>& samples, const HistorianEffects& effects) {
            const TagSet tags = withHistorianEffects(tagsOf({{"Feed.high", samples}, {"Feed.value", samples}}), m_model,
                                                     effects, m_progress);
            return std::ranges::equal(tags.tags[0].samples.samples(), samples, sameSample)
                       ? tags.tags[1].samples.samples()
                       : std::vector<double>();
        };
        // The feed's limits are 20 apart.
        QCOMPARE(rough({0, 1.5, 2, 2.5, 4, 20, 20.5, 20}, {5}), (std::vector<double>{0, 1, 2, 3, 4, 20, 20, 20}));
        QCOMPARE(rough({0, 0.5, 0.9, 1.5, 2, 0}, {5, Compression::Deadband}),
                 (std::vector<double>{0, 0, 0, 1.5, 1.5, 0}));
        QCOMPARE(rough({12'345, -0.012'371, 0}, {.digits = 3}), (std::vector<double>{12'300, -0.0124, 0}));
        QCOMPARE(rough({0, 0.5, 0, unknown, 9, 9.5, 9}, {5})[5], 9.0);
        const std::vector<double> skewed = rough({0, 1, 2}, {.skew = true});
        QVERIFY(skewed[1] > 0 && skewed[1] < 1 && skewed != rough({0, 1, 2}, {.skew = true, .seed = 2}));
        COMPARE_WITHIN(skewed[2] - skewed[1], 1, 1e-12);
    }

    void aRoughFileStaysNearTheTruthAndRepeats() {
        const auto truth = simulated();
        const auto rough = simulated({.percent = 1});
        const std::string bytes = readBytes(m_folder.path("h.csv"));
        double furthest = 0;
        for (int row = 0; row < truth->size(); ++row)
            furthest = std::max(furthest, std::abs(column(*truth, "Reflux.value")->samples[row] -
                                                   column(*rough, "Reflux.value")->samples[row]));
        QVERIFY(furthest > 0.1 && furthest <= 0.3 + 1e-9);
        for (const char* exact : {"Fans.status", "Fans.blocked", "Steam.external_target"})
            QCOMPARE(column(*rough, exact)->samples.samples(), column(*truth, exact)->samples.samples());
        simulated({.percent = 1});
        QVERIFY(readBytes(m_folder.path("h.csv")) == bytes);
    }

    void aHiddenSettingActsButLeavesNoTrace() {
        const Concealment hidden = conceal(m_model, {"Feed.engineering_high", "Steam.external_target", "Back.on",
                                                     "Impurity.transform", "Impurity:Reflux.gain_multiplier"});
        const auto history = simulated({}, hidden.columns);
        QCOMPARE(column(*history, "Feed.target")->samples[50], 45.0);
        for (const char* name : {"Feed.engineering_high", "Feed.status", "Steam.target_rank", "Back.on", "Draw.status"})
            QVERIFY2(column(*history, name) == nullptr, name);
        const Controller& onFile = hidden.modelOnFile;
        QVERIFY(onFile.mvs[0].site.engineeringHigh == infinity && onFile.mvs[2].site == SiteSettings());
        QVERIFY(onFile.switchedOff.empty() && onFile.schedule.size() == 1 && onFile.mvs[1].site.transform);
        QCOMPARE(onFile.gains(0, 0), 0.1);
        QVERIFY(whyRefused([&] { conceal(m_model, {"Feed.hihg"}); }).contains("Did you mean"));
    }

    void theLessonOnModelFitHasItsAnswers() {
        Warnings warnings;
        const Lesson lesson = readLesson(":/lessons/12_model_fit.json", warnings);
        const LoadedExample example = loadExample(lesson.example, m_progress);
        const Controller& model = example.controller;
        const auto history = std::make_shared<const History>(bindHistory(*example.tags, model, {}, m_progress));
        const Scenario scenario = chooseScenario(model, history, {}, {}, m_progress);
        QCOMPARE(scenario.source, Source::Reconciled);
        std::vector<std::string> labels;
        for (const LessonStep& step : lesson.steps) {
            Case whatIf;
            for (const std::string& text : step.reveal.set)
                whatIf.set(parseChange(model, text));
            Solver solver;
            const Snapshot now = takeSnapshot(whatIf.empty() ? scenario : withCase(replayOf(scenario), whatIf),
                                              intervalAtUserTime(step.reveal.at, *history, {}), solver);
            QVERIFY(now.answered());
            labels.push_back(
                labelText(now.explanation.pairing.labels[requireVariable(model, step.reveal.select).index], model));
        }
        QCOMPARE(joined(labels, " "), "MV-HI AI215_SC95-HI");
        const InferredSetting& gain = scenario.reconciliation->inferred.at(0);
        QCOMPARE(gain.kind, SuspectKind::Gain);
        COMPARE_WITHIN(std::get<double>(gain.settings.at(0).value), 1.5, 0.05);
        const Suspect limit = diagnose(scenario, m_progress).suspects.at(1);
        QVERIFY(suspectWords(limit, scenario).title.starts_with("FC103_REFLX: a high limit"));
        COMPARE_WITHIN(limit.figures.high, 62, 0.05);
    }
};

SHADOWPAIR_SUITE(SiteSimulationTest);

} // namespace shadowpair::test

#include "site_simulation_test.moc"
