#include "core/analysis/constraints.h"
#include "core/io/controller/controller_file.h"
#include "core/present/review/incidents.h"
#include "tests/money/two_feeds.h"
#include "tests/support/checks.h"
#include "tests/support/scratch.h"

namespace shadowpair::test {

class PricesTest : public QObject {
    Q_OBJECT

    Progress m_progress;

    /// The first feed really earns 10, the second has no price, and the capacity costs 2 for each unit used.
    static Controller pricedFeeds() {
        Controller model = twoFeeds();
        model.mvs[0].site.price = -10;
        model.cvs[0].site.price = 2;
        return model;
    }
    static std::vector<double> changedForAnHour(double usual, double changed) {
        return stretches({{120, usual}, {60, changed}, {120, usual}});
    }
    IncidentLog incidentsOf(const Review& review) { return findIncidents(review, {0, 300}, m_progress); }

private slots:
    void allMoneyIsInPricesAndTheLpIgnoresThem() {
        // The feed falls by 4, the second takes up 2.5 of that, and so 1.5 of the capacity is spared.
        const Columns clamp{{"MV1.high", changedForAnHour(10, 6)}};
        const Review review = reviewOfFeeds(pricedFeeds(), clamp, Source::Recorded);
        const IncidentLog log = incidentsOf(review);
        COMPARE_WITHIN(log.total.value_or(0), 4 * 10 - 1.5 * 2, 1e-4);
        QCOMPARE(log.incidents.at(0).confirmed, true);
        QVERIFY(costingWords(log).ends_with("in the variables' prices."));
        COMPARE_WITHIN(costOfTighterLimits(*review.actual, {0, 300}, m_progress).value_or(0), 37, 1e-4);
        const Review plain = reviewOfFeeds(twoFeeds(), clamp, Source::Recorded);
        QVERIFY(plain.actual->analysis.outcomes == review.actual->analysis.outcomes);
        QVERIFY(costingWords(incidentsOf(plain)).ends_with("at the LP's costs."));
    }

    void aChangeOfCostIsCostedOnlyInPrices() {
        // The second feed then takes its 7.5, which leaves 7.5 for the first.
        const Columns swap{{"MV2.cost", changedForAnHour(-1, -4)}};
        QVERIFY(incidentsOf(reviewOfFeeds(twoFeeds(), swap)).incidents.at(0).isStrategy());
        const Review review = reviewOfFeeds(pricedFeeds(), swap);
        QVERIFY(!incidentsOf(review).incidents.at(0).isApart());
        COMPARE_WITHIN(incidentsOf(review).total.value_or(0), 25, 1e-4);

        const CasePair pair = pairCase(review.actual->scenario, {{{{Field::Cost, {Kind::Mv, 1}}, -4.0}}});
        Solver solver;
        COMPARE_WITHIN(compareAt(pair, 0, solver).change.best(), 25, 1e-9);
        COMPARE_WITHIN(compareOver(pair, {0, 300}, m_progress).changeOver({0, 300}).mean.best(), 25 * 0.8, 1e-9);
    }

    void aPriceThatACaseSetsValuesBothRuns() {
        const Review review = reviewOfFeeds(twoFeeds(), {{"MV1.high", changedForAnHour(10, 10)}});
        const Case whatIf{{{{Field::Price, {Kind::Mv, 0}}, -7.0}, {{Field::High, {Kind::Mv, 0}}, 12.0}}};
        const PeriodComparison both =
            compareOver(pairCase(review.actual->scenario, whatIf), {0, 300}, m_progress, {review.actual});
        COMPARE_WITHIN(both.changeOver({0, 300}).mean.best(), -14, 1e-9);
    }

    void aColumnOfPricesIsNoIncidentAndCarriesOverBadSamples() {
        const Review review =
            reviewOfFeeds(twoFeeds(), {{"MV1.high", changedForAnHour(10, 9)},
                                       {"MV1.price", stretches({{140, -10}, {10, unknown}, {150, -20}})}});
        QCOMPARE(review.actual->whole.analysed, 300);
        const IncidentLog log = incidentsOf(review);
        QCOMPARE(count(log.incidents), 1);
        COMPARE_WITHIN(log.total.value_or(0), 15, 1e-4);
    }

    void aPriceIsInEngineeringUnitsUnderATransform() {
        Controller model = twoFeeds();
        model.cvs[0].prediction = 2;
        model.cvs[0].site.transform = Transform(Transform::Shape::Log10);
        model.cvs[0].site.price = 3;
        COMPARE_WITHIN(spendingAfter(model, std::vector{1.0, 0.0}) - spendingAfter(model, std::vector{0.0, 0.0}),
                       3 * 18, 1e-9);
        COMPARE_WITHIN(unitCostsOfMvs(model, Valuation::Prices)[0], 3 * 2 * std::log(10), 1e-9);
    }

    void everyFormOfControllerKeepsThem() {
        const FolderOfTestFiles folder;
        for (const char* name : {"unit.json", "unit.xlsx"}) {
            writeController(pricedFeeds(), folder.path(name));
            QVERIFY(readController({folder.path(name)}).controller.mvs == pricedFeeds().mvs);
            QVERIFY(readController({folder.path(name)}).controller.cvs == pricedFeeds().cvs);
        }
        const std::string table = folder.write("prices.csv", "Name,Price ($/t)\nMV1,-10\nMV2,\nCV1,2\n");
        QVERIFY(amendController(twoFeeds(), {table}).controller == pricedFeeds());
    }

    void lossesAreTotalledByClass() {
        const IncidentLog log = incidentsOf(
            reviewOfFeeds(twoFeeds(), {{"MV1.high", stretches({{30, 10}, {60, 9}, {120, 10}, {60, 8}, {30, 10}})}}));
        std::vector<IncidentNote> notes;
        QCOMPARE(classTotalsWords(log, notes, twoFeeds()), "");
        setNote(notes, log.incidents.at(1), "", "", IncidentClass::Necessary);
        QCOMPARE(classTotalsWords(log, notes, twoFeeds()), "By class: $2 necessary and $4 not yet classed.");
        setNote(notes, log.incidents[1], "", "", IncidentClass::Unclassed);
        QVERIFY(notes.empty());
        QCOMPARE(classOf({.kind = IncidentKind::Disturbance}, nullptr), IncidentClass::External);
    }
};

SHADOWPAIR_SUITE(PricesTest);

} // namespace shadowpair::test

#include "prices_test.moc"
