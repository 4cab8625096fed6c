#include "core/analysis/review.h"
#include "core/history/scenario.h"
#include "core/history/snapshot.h"
#include "core/present/review/cautions.h"
#include "core/present/review/diagnosis_words.h"
#include "tests/support/checks.h"
#include "tests/support/sites.h"

namespace shadowpair::test {
namespace {

void editTag(TagSet& tags, const std::string& name, const std::function<void(std::vector<double>&)>& change) {
    Tag& tag = *std::ranges::find(tags.tags, name, &Tag::name);
    std::vector<double> samples = tag.samples.samples();
    change(samples);
    tag.samples = Series(samples);
}

} // namespace

class ReconcilingTest : public QObject {
    Q_OBJECT

private slots:
    void aRightModelExplainsACompressedRecordAndHasNoSuspects_data() {
        QTest::addColumn<double>("percent");
        QTest::addColumn<bool>("deadband");
        QTest::addColumn<int>("digits");
        QTest::addColumn<bool>("skew");
        QTest::addColumn<double>("bar");
        QTest::newRow("clean") << 0.0 << false << 0 << false << 99.8;
        QTest::newRow("4 digits") << 0.0 << false << 4 << false << 97.0;
        QTest::newRow("3 digits") << 0.0 << false << 3 << false << 86.0;
        QTest::newRow("door 0.1%") << 0.1 << false << 0 << false << 97.0;
        QTest::newRow("deadband 0.1%") << 0.1 << true << 0 << false << 97.0;
        QTest::newRow("door 1%") << 1.0 << false << 0 << false << 90.0;
        QTest::newRow("deadband 1%") << 1.0 << true << 0 << false << 89.0;
        QTest::newRow("skew") << 0.0 << false << 0 << true << 94.0;
        QTest::newRow("door 0.1%, 5 digits and skew") << 0.1 << false << 5 << true << 94.0;
    }

    void aRightModelExplainsACompressedRecordAndHasNoSuspects() {
        QFETCH(double, percent);
        QFETCH(bool, deadband);
        QFETCH(int, digits);
        QFETCH(bool, skew);
        QFETCH(double, bar);
        for (const auto& [mvs, cvs] : {std::pair{3, 5}, {12, 20}, {30, 63}}) {
            double right = 0;
            double asRecorded = 0;
            double leastFit = 100;
            for (const unsigned seed : {1U, 2U, 3U}) {
                const SeedNote note(seed);
                const Controller model = sitePlant(seed, mvs, cvs);
                const SiteRun run = runSite(
                    model, {}, seed, 480,
                    {percent, deadband ? Compression::Deadband : Compression::SwingingDoor, digits, skew, seed});
                const Scenario scenario = autoScenario(model, run.record);
                right += percentRight(analyseWhole(scenario), run.truth) / 3;
                asRecorded +=
                    percentRight(analyseWhole(scenarioOf(model, run.record, Source::Recorded)), run.truth) / 3;
                Progress progress(1);
                const Diagnosis diagnosis = diagnose(scenario, progress);
                leastFit = std::min(leastFit, diagnosis.fit.percent());
                for (const Suspect& suspect : diagnosis.suspects)
                    QFAIL(suspectWords(suspect, scenario).title.c_str());
            }
            qInfo("%d x %d: %.1f%% of labels right; recorded alone, %.1f%%; least fit, %.1f%%", mvs, cvs, right,
                  asRecorded, leastFit);
            QVERIFY(right >= bar && leastFit >= 90);
        }
    }

    void aSoundRecordStaysRecorded() {
        const Controller model = sitePlant(1, 12, 20);
        QVERIFY(autoScenario(model, runSite(model, {}, 1, 200).record).source == Source::Recorded);
        QVERIFY(autoScenario(model, runSite(model, {}, 1, 200, {.percent = 0.1}).record).source == Source::Reconciled);
    }

    void anIntervalsAnswerIsItsOwnOnAnyNumberOfThreads() {
        Controller real = sitePlant(2, 12, 20);
        const Controller model = real;
        real.mvs[0].site.externalTarget = real.mvs[0].value;
        const Scenario scenario = autoScenario(model, runSite(real, {}, 2, 5000, {.percent = 0.5, .digits = 4}).record);
        Progress many(3);
        QVERIFY(*chooseScenario(model, scenario.history, {}, {}, many).reconciliation == *scenario.reconciliation);
        const Analysis whole = analyseWhole(scenario);
        QVERIFY(whole.outcomes == analyseWhole(scenario, 3).outcomes);
        for (const int interval : spreadOver(whole.period, 200)) {
            Solver solver;
            const Snapshot alone = takeSnapshot(scenario, interval, solver);
            QVERIFY(alone.explanation.pairing.labels == whole.outcomeAt(interval).labels);
            QVERIFY(alone.doubt == whole.outcomeAt(interval).doubt);
        }
    }

    void aTagThatGoesAstrayIsDoubtedAndBlamesNoSetting() {
        const Controller model = sitePlant(3, 12, 20);
        SiteRun run = runSite(model, {}, 3, 480, {.percent = 0.1});
        const std::vector<Label>& labels = run.truth.outcomeAt(102).labels;
        const auto index = static_cast<int>(std::ranges::find_if(labels, &Label::atOwnLimit) - labels.begin());
        const Mv& mv = model.mvs[index];
        editTag(run.record, mv.name + ".target", [&](std::vector<double>& samples) {
            for (int row = 100; row < 120; ++row)
                samples[row] = mv.value + 0.07 * (row % 7) * *mv.typicalMove;
        });
        const Scenario scenario = autoScenario(model, run.record);
        for (const InferredSetting& inferred : scenario.reconciliation->inferred)
            QFAIL(suspectWords(inferred, scenario).title.c_str());
        const Analysis analysis = analyseWhole(scenario);
        QVERIFY(tally(analysis, {100, 120}, model).doubtful >=
                sharesOf(tally(run.truth, {100, 120}, model), index, model).atOwnLimit);
        const Tally all = tally(analysis, analysis.period, model);
        QVERIFY(all.doubtful < 30);
        QVERIFY(joined(tallyWarnings(all, scenario, analysis, analysis.period), " ")
                    .find("Doubtful in " + std::to_string(all.doubtful)) != std::string::npos);
        Solver solver;
        QVERIFY(warningsAbout(takeSnapshot(scenario, 102, solver)).at(0).starts_with("Doubtful"));
    }

    void aRestingMvInARoundedRecordRests() {
        Controller model = sitePlant(4, 12, 20);
        model.mvs[9].cost = 1e3;
        const SiteRun run = runSite(model, {}, 4, 300, {.digits = 4});
        QCOMPARE(tally(run.truth, run.truth.period, model).countOf(9, Label(MvState::AtRest)), 300);
        const Analysis found = analyseWhole(autoScenario(model, run.record));
        QCOMPARE(tally(found, found.period, model).countOf(9, Label(MvState::AtRest)), 300);
    }

    void eachTagHasItsOwnDigits() {
        const Controller model = sitePlant(5, 3, 5);
        TagSet record = runSite(model, {}, 5, 300).record;
        const Scenario exact = scenarioOf(model, record, Source::Recorded);
        const std::vector<CvState> states = analyseWhole(exact).outcomeAt(0).cvs;
        const auto slack = static_cast<int>(std::ranges::find(states, CvState::Slack) - states.begin());
        editTag(record, model.cvs[slack].name + ".target", [](std::vector<double>& samples) {
            for (double& sample : samples)
                sample = *parseNumber(formatNumber(sample, 5));
        });
        const Scenario rounded = scenarioOf(model, record, Source::Recorded);
        for (const Channel& channel : rounded.history->channels)
            if (channel.signal.field == Field::Target)
                COMPARE_WITHIN(channel.tolerance,
                               channel.signal.variable == (VariableRef{Kind::Cv, slack}) ? 5e-5 : 1e-6, 1e-12);
    }

    void storedSamplesAreJoinedByLines() {
        const Controller model = sitePlant(6, 12, 20);
        SiteRun run = runSite(model, {}, 6, 480, {.percent = 0.1});
        for (Tag& tag : run.record.tags) { // as a raw export has it: only the corners
            const std::vector<double> samples = tag.samples.samples();
            std::vector<int> rows = firstIndices(count(samples));
            std::erase_if(rows, [&](int row) {
                return row > 0 && row + 1 < count(samples) &&
                       std::abs(samples[row - 1] - 2 * samples[row] + samples[row + 1]) < 1e-9 * samples[row];
            });
            auto times = std::make_shared<std::vector<Time>>();
            for (const int row : rows)
                times->push_back((*tag.times)[row]);
            tag = {tag.name, {}, {}, times, tag.samples.select(rows)};
        }
        run.record.layouts = {Layout::Long};
        const Scenario scenario = autoScenario(model, run.record);
        QVERIFY(scenario.reconciliation->interpolates);
        QVERIFY(percentRight(analyseWhole(scenario), run.truth) > 97);
    }

    void aWhatIfStartsFromTheReconciledInputs() {
        const Controller model = sitePlant(7, 12, 20);
        const Scenario actual = autoScenario(model, runSite(model, {}, 7, 200, {.percent = 0.5}).record);
        const Analysis without = analyseWhole(replayOf(actual));
        const auto with = [&](const std::string& setting) {
            return analyseWhole(withCase(replayOf(actual), {{parseChange(model, setting)}}));
        };
        QCOMPARE(compare(without, with("MV1.typical_move=1")).agreed, 200);
        QCOMPARE(tally(with("MV1.in_service=0"), without.period, model).countOf(0, Label(MvState::OutOfService)), 200);
    }

    void aStatedPrecisionIsBelieved() {
        const Controller model = sitePlant(1, 12, 20);
        const Scenario scenario = autoScenario(model, runSite(model, {}, 1, 200, {.percent = 1}).record,
                                               {.precisions = {{"CV1.target", 0.25}}});
        QVERIFY(scenario.reconciliation);
        QCOMPARE(scenario.reconciliation->precisions.at({Field::Target, {Kind::Cv, 0}}).compression, 0.25);
    }
};

SHADOWPAIR_SUITE(ReconcilingTest);

} // namespace shadowpair::test

#include "reconciling_test.moc"
