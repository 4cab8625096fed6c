#include "core/analysis/constraints.h"
#include "core/present/review/constraint_words.h"
#include "tests/money/two_feeds.h"
#include "tests/support/checks.h"

namespace shadowpair::test {

class ConstraintsTest : public QObject {
    Q_OBJECT

    Progress m_progress;

    /// The first feed is held to 8 for two hours, and then has its 10 for two more.
    static Columns clampThenRelease() { return {{"MV1.high", stretches({{120, 8}, {120, 10}})}}; }

    ConstraintLog logOf(const Review& review) {
        return findConstraints(*review.actual, review.actual->analysis.period, m_progress);
    }
    static std::string inputsOf(const ConstraintLog& log, const Controller& model) {
        std::vector<std::string> names;
        for (const Constraint& constraint : log.constraints)
            names.push_back(signalName(constraint.limit.signal(), model));
        return joined(names, " ");
    }

private slots:
    void reliefAndAClampAreWorthTheSameFromEverySource() {
        for (const Source source : {Source::Replay, Source::Recorded, Source::Reconciled}) {
            const ConstraintLog log = logOf(reviewOfFeeds(twoFeeds(), clampThenRelease(), source));
            QCOMPARE(inputsOf(log, twoFeeds()), "MV1.high CV1.high");
            // A unit of the first feed displaces one of the second, and so earns 2.
            const Constraint& feed = log.constraints[0];
            COMPARE_WITHIN(feed.activeHours, 4, 1e-9);
            COMPARE_WITHIN(feed.meanShadowPrice, -2, 1e-6);
            COMPARE_WITHIN(feed.worth.value_or(0), 2 * 4, 1e-4);
            QCOMPARE(feed.onFile, 10.0);
            COMPARE_WITHIN(feed.tighterHours, 2, 1e-9);
            COMPARE_WITHIN(feed.tighterCost.value_or(0), 2 * 2 * 2, 1e-4);
            COMPARE_WITHIN(log.tighterCost.value_or(0), 8, 1e-4);
            // During the clamp the second feed has only half a unit left to give.
            const Constraint& capacity = log.constraints[1];
            COMPARE_WITHIN(capacity.worth.value_or(0), 0.5 * 2 + 1 * 2, 1e-4);
            QCOMPARE(limitTitle(capacity.next.at(0).limit, twoFeeds()), "MV2 high limit");
            COMPARE_WITHIN(capacity.next[0].hours, 2, 1e-9);
            QCOMPARE(capacity.tighterCost, 0.0);
        }
    }

    void figuresAreSettledAndLeaveOutTimeOff() {
        Controller model = twoFeeds();
        model.mvs[1].maxStep = 6;
        Columns columns = clampThenRelease();
        columns["controller.on"] = stretches({{60, 0}, {180, 1}});
        const ConstraintLog log = logOf(reviewOfFeeds(model, columns));
        COMPARE_WITHIN(log.constraints.at(0).worth.value_or(0), 2 * 3, 1e-6);
        COMPARE_WITHIN(log.constraints[0].tighterHours, 1, 1e-9);
        COMPARE_WITHIN(log.tighterCost.value_or(0), 4, 1e-6);
        COMPARE_WITHIN(log.basis.offHours, 1, 1e-9);
    }

    void anEngineeringLimitIsEasedWithTheOperators() {
        Controller model = twoFeeds();
        model.mvs[0].site.engineeringHigh = 9;
        const Constraint feed = logOf(reviewOfFeeds(model, clampThenRelease())).constraints.at(0);
        COMPARE_WITHIN(feed.worth.value_or(0), 8, 1e-6);
        QCOMPARE(feed.onFile, 9.0);
        COMPARE_WITHIN(feed.tighterCost.value_or(0), 4, 1e-6);
    }

    void ofTwoEqualLimitsTheOneThatBindsIsListed() {
        const std::vector<double> pinned = stretches({{60, 3}});
        const ConstraintLog log = logOf(reviewOfFeeds(twoFeeds(), {{"MV2.low", pinned}, {"MV2.high", pinned}}));
        QCOMPARE(inputsOf(log, twoFeeds()), "MV1.high MV2.high");
        QCOMPARE(log.constraints[1].relief, 7.5 / 20);
        COMPARE_WITHIN(log.tighterCost.value_or(0), 2, 1e-6);
    }

    void aRampsBalanceIsNoConstraint() {
        Controller model = twoFeeds();
        model.gains(0, 1) = -2;
        model.cvs[0].high = infinity;
        model.cvs[0].ramp = true;
        QCOMPARE(inputsOf(logOf(reviewOfFeeds(model, clampThenRelease())), model), "MV1.high");
    }

    void reliefThatSparesAGiveUpSaysSo() {
        Controller model = twoFeeds();
        model.cvs[0].low = 14.5;
        const ConstraintLog log = logOf(reviewOfFeeds(model, {{"MV1.high", stretches({{60, 6.5}})}}));
        COMPARE_WITHIN(log.constraints.at(0).giveUpHours, 1, 1e-9);
    }

    void theReasonsAndTheCurveFollowFromTheNumbers() {
        const Review review = reviewOfFeeds(twoFeeds(), {{"MV1.high", stretches({{60, 5}, {180, 10}})}});
        const ConstraintLog log = logOf(review);
        QCOMPARE(inputsOf(log, twoFeeds()), "MV1.high CV1.high MV2.high");
        const ConstraintReasons feed = reasonsFor(log.constraints[0], log, *review.actual, m_progress);
        COMPARE_WITHIN(feed.terms.at(0).mean, -3, 1e-9);
        COMPARE_WITHIN(feed.terms.at(1).mean, 0.75, 0.01);
        QVERIFY(feed.companions.empty());
        const ConstraintReasons capacity = reasonsFor(log.constraints[1], log, *review.actual, m_progress);
        QVERIFY(capacity.terms.at(0).variable == (VariableRef{Kind::Mv, 1}));
        QCOMPARE(capacity.companions.at(0).percentWith, 0.0);
        QCOMPARE(capacity.companions[0].percentWithout, 100.0);
        for (const auto& [relief, saving] : benefitCurveOf(log.constraints[1], log, *review.actual, m_progress))
            COMPARE_WITHIN(saving, 3 * std::min(relief, 2.5), 1e-6);
    }

    void aLongHistorysSamplesGiveTheSumOnAnyThreads() {
        constexpr int rows = 70'000;
        Columns columns{{"MV1.high", std::vector(rows, 9.0)}};
        double worth = 0;
        for (int row = 0; row < rows; ++row) {
            const double prediction = 1.5 * std::sin(row / 229.0) - 0.5;
            columns["CV1.prediction"].push_back(prediction);
            worth += std::clamp(7.5 - (6 - prediction), 0.0, 1.0) / 60;
        }
        const Review review = reviewOfFeeds(twoFeeds(), columns);
        Progress one(1);
        Progress three(3);
        const auto worthOn = [&](Progress& progress) {
            return findConstraints(*review.actual, {0, rows}, progress).constraints.at(1).worth.value_or(0);
        };
        COMPARE_WITHIN(worthOn(one), worth, 0.002 * worth);
        QVERIFY(worthOn(one) == worthOn(three));
    }

    void easingALimitEqualsAWhatIf() {
        int checked = 0;
        for (unsigned seed = 1; seed <= 8; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            const Controller model = randomController(dice, {.features = false});
            Columns columns = wanderingColumns(model, dice, 90);
            std::erase_if(columns, [](const auto& column) {
                return !column.first.ends_with(".value") && !column.first.ends_with(".prediction");
            });
            const Scenario scenario = scenarioOf(model, tagsOf(columns));
            for (const Constraint& one :
                 findConstraints(*runWhole(scenario, m_progress), {0, 90}, m_progress).constraints) {
                const Signal limit = one.limit.signal();
                const Case eased{{{limit, sampleOfSetting(model, limit) + one.limit.outward() * one.relief}}};
                const double change =
                    compareOver(pairCase(scenario, eased), {0, 90}, m_progress).changeOver({0, 90}).mean.best();
                COMPARE_WITHIN(one.worth.value_or(unknown), -1.5 * change, 1e-5 * (1 + std::abs(change)));
                ++checked;
            }
        }
        QVERIFY(checked >= 40);
    }
};

SHADOWPAIR_SUITE(ConstraintsTest);

} // namespace shadowpair::test

#include "constraints_test.moc"
