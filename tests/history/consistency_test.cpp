#include "core/history/snapshot.h"
#include "core/history/tally.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {
namespace {

/// Long enough for two threads to share.
constexpr int plantRows = 4500;

std::pair<Controller, Columns> plantOfSeed(unsigned seed, int rows, bool degenerate) {
    Dice dice(seed);
    Controller model = randomController(dice, {5, 7, degenerate});
    Columns columns = wanderingColumns(model, dice, rows, degenerate);
    addTargets(columns, model);
    return {std::move(model), std::move(columns)};
}

void compareWithSnapshots(const Scenario& scenario) {
    const Analysis one = analyseWhole(scenario, 1);
    const Analysis two = analyseWhole(scenario, 2);
    QVERIFY(one.outcomes == two.outcomes);
    for (int interval = 0; interval < scenario.history->size(); ++interval) {
        const Outcome& outcome = one.outcomeAt(interval);
        QVERIFY(outcome == two.outcomeAt(interval));
        QVERIFY(sameSample(one.objectives[interval], two.objectives[interval]));
        Solver fresh;
        const Snapshot alone = takeSnapshot(scenario, interval, fresh);
        const Explanation& explanation = alone.explanation;
        QCOMPARE(alone.answered(), outcome.analysed());
        QCOMPARE(labelsText(explanation.pairing.labels, scenario.model), labelsText(outcome.labels, scenario.model));
        QVERIFY(explanation.active.cvs == outcome.cvs);
        QVERIFY(explanation.unresolved == outcome.whyUnresolved);
        QCOMPARE(explanation.degenerate(), outcome.degenerate);
        auto price = two.runsIn({interval, interval + 1}).front().firstPrice;
        for (const int cv : explanation.pairing.cvs)
            QCOMPARE(two.prices[price++], static_cast<float>(explanation.pairing.cvPrices[cv]));
    }
}

} // namespace

class ConsistencyTest : public QObject {
    Q_OBJECT

private slots:
    void anIntervalDependsOnItselfAlone() {
        for (unsigned seed = 0; seed < 4; ++seed) {
            const SeedNote note(seed);
            const auto [model, columns] = plantOfSeed(seed, plantRows, seed > 0);
            for (const Source source : {Source::Replay, Source::Recorded})
                compareWithSnapshots(scenarioOf(model, tagsOf(columns), source));
        }
    }

    void aReaderGivesTheSameAfterAnyJump() {
        const auto [model, columns] = plantOfSeed(1, plantRows, false);
        const Scenario scenario = scenarioOf(model, tagsOf(columns));
        IntervalReader reader(scenario);
        Dice dice(1);
        Controller before;
        std::map<Changed, int> seen;
        for (int step = 0, interval = 0; step < 5000; ++step) {
            interval = (interval + plantRows + (dice.chance(0.9) ? 1 : dice.whole(-40, 40))) % plantRows;
            reader.seek(interval);
            IntervalReader fresh(scenario);
            fresh.seek(interval);
            Controller now = reader.controller();
            QVERIFY(now == fresh.controller());
            const Changed changed = reader.takeChange();
            ++seen[changed];
            for (Mv& mv : now.mvs)
                mv.value = 0;
            for (Cv& cv : now.cvs)
                cv.prediction = 0;
            QVERIFY(changed != Changed::Values || now == before);
            before = now;
        }
        QCOMPARE(count(seen), 3);
    }

    void theRecordOfAReplayAgreesWithIt() {
        int degenerate = 0;
        int disagreed = 0;
        for (unsigned seed = 0; seed < 80; ++seed) {
            const SeedNote note(seed);
            const auto [model, columns] = plantOfSeed(seed, 200, seed % 2 == 0);
            const Analysis replay = analyseWhole(scenarioOf(model, tagsOf(columns)));
            const Analysis recorded = analyseWhole(scenarioOf(model, tagsOf(columns), Source::Recorded));
            const Agreement agreement = compare(replay, recorded);
            QCOMPARE(agreement.compared, tally(replay, replay.period, model).analysed);
            for (const Period period : agreement.disagreements)
                for (int interval = period.first; interval < period.end; ++interval)
                    QVERIFY(replay.outcomeAt(interval).degenerate);
            degenerate += tally(replay, replay.period, model).degenerate;
            disagreed += agreement.compared - agreement.agreed;
            QCOMPARE(tally(recorded, recorded.period, model).wronglyPriced, 0);
        }
        // A record can't show that an MV with a cost rests because of a tie, but it does resolve surplus limits.
        QVERIFY(degenerate > 2000 && disagreed < degenerate / 50);
    }

    void cancellingStopsTheAnalysis() {
        const auto [model, columns] = plantOfSeed(1, 10, false);
        Progress progress(2);
        progress.cancel();
        QVERIFY_THROWS_EXCEPTION(Cancelled, analyse(scenarioOf(model, tagsOf(columns)), {0, 10}, progress));
    }
};

SHADOWPAIR_SUITE(ConsistencyTest);

} // namespace shadowpair::test

#include "consistency_test.moc"
