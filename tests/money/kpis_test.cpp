#include "core/present/review/kpi_tables.h"
#include "core/study/site.h"
#include "tests/money/two_feeds.h"
#include "tests/support/checks.h"

namespace shadowpair::test {

class KpisTest : public QObject {
    Q_OBJECT

    Progress m_progress;

private slots:
    void eachKpiOfAPlantedDay() {
        // The first day is quiet. On the second the controller is off for 4 hours. For 5 hours the first feed is cut
        // to 5, which puts the second at its limit, and for 2 hours the capacity can't be met even with both at 0.
        Controller model = twoFeeds();
        model.mvs[0].ideal = {"MV-HI"};
        model.mvs[1].ideal = {"CV1-HI"};
        const Review review = reviewOfFeeds(model, {{"controller.on", stretches({{1500, 1}, {240, 0}, {1140, 1}})},
                                                    {"MV1.high", stretches({{1800, 10}, {300, 5}, {780, 10}})},
                                                    {"CV1.high", stretches({{2400, 15}, {120, -1}, {360, 15}})}});
        const History& history = *review.actual->scenario.history;
        const std::vector<Kpis> days = kpisOf(review, model, findIncidents(review, history.whole(), m_progress),
                                              calendarPeriods(history, history.whole(), Calendar::Day), m_progress);
        QCOMPARE(count(days), 2);
        QCOMPARE(present::kpiValues(days[0]), (std::vector<double>{0, 0, 100, 100, 50, 100, 0, 0}));
        const Kpis& day = days[1];
        QCOMPARE(day.serviceFactor, 100.0 * 20 / 24);
        QCOMPARE(day.utilisation, 100.0 * (18 + 13) / 48);
        QCOMPARE(day.atLimit, 100.0 * (20 + 7) / 40);
        QCOMPARE(day.onIntent, 100.0 * (18 + 13) / 40);
        QCOMPARE(day.givenUp, 100.0 * 2 / 20);
        QCOMPARE(day.editsPerDay, 4.0);
        COMPARE_WITHIN(day.loss.value_or(0), 5 * (15 - 2.5) + 2 * 35, 1e-3);
        COMPARE_WITHIN(day.tighterCost.value_or(0), 132.5, 1e-3);
        const present::Table table = present::kpiTable(days, history.clock, Calendar::Day, "$/h");
        QCOMPARE(table.rows.at(1).at(0).line(), "2 Jan 2026");
        QCOMPARE(table.rows[1].at(3).line(), "83.3%: ▼ 16.7");
    }

    void aStandingClampIsNoLossButHasItsCost() {
        const Review review = reviewOfFeeds(twoFeeds(), {{"MV1.high", stretches({{600, 9}})}});
        const std::vector<Period> whole{{0, 600}};
        const Kpis kpis =
            kpisOf(review, twoFeeds(), findIncidents(review, whole[0], m_progress), whole, m_progress).at(0);
        QCOMPARE(kpis.loss, 0.0);
        COMPARE_WITHIN(kpis.tighterCost.value_or(0), 20, 1e-6);
        QVERIFY(std::isnan(kpis.onIntent));
    }

    void weeksBeginOnMondayAndMonthsOnTheFirst() {
        auto times = std::make_shared<std::vector<Time>>();
        for (int day = 0; day < 60; ++day) // The history starts on Thursday, 1 January.
            times->push_back(historyStart + day * oneDay);
        const History history{.times = times, .step = oneDay};
        QVERIFY(calendarPeriods(history, {0, 12}, Calendar::Week) == (std::vector<Period>{{0, 4}, {4, 11}, {11, 12}}));
        QVERIFY(calendarPeriods(history, {5, 60}, Calendar::Month) ==
                (std::vector<Period>{{5, 31}, {31, 59}, {59, 60}}));
        QCOMPARE(present::calendarWords({.from = historyStart}, {}, Calendar::Week), "Week of 29 Dec 2025");
    }

    void aSiteIsRankedByMoneyOnlyWhereThatIsAlike() {
        const auto summary = [](const char* name, double serviceFactor, double utilisation, double loss) {
            const Kpis kpis{.serviceFactor = serviceFactor, .utilisation = utilisation, .loss = loss};
            return ControllerSummary{.name = name, .currency = "$/h", .recent = kpis, .days = {kpis}};
        };
        std::vector site{summary("idle", 100, 60, 5), summary("costly", 99, 90, 900), summary("off", 40, 35, 0)};
        const auto order = [&] {
            sortWorstFirst(site);
            return site[0].name + " " + site[1].name + " " + site[2].name;
        };
        QCOMPARE(order(), "off costly idle");
        site[1].currency = "JPY/h";
        QCOMPARE(order(), "off idle costly");
    }
};

SHADOWPAIR_SUITE(KpisTest);

} // namespace shadowpair::test

#include "kpis_test.moc"
