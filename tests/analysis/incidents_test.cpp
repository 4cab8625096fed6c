#include "core/analysis/event_groups.h"
#include "core/analysis/findings.h"
#include "core/present/common/words.h"
#include "core/present/review/incidents.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"
#include "tests/support/sites.h"

#include <numbers>

namespace shadowpair::test {
namespace {

/// Feed earns 10 a unit, up to its own limit of 50. dP is the feed plus a disturbance, and is limited to 60.
Controller feedColumn() {
    Controller model = makeController({-10}, {{1}});
    model.currency = "$/h";
    model.rename({Kind::Mv, 0}, "Feed");
    model.rename({Kind::Cv, 0}, "dP");
    model.mvs[0].unit = "t/h";
    model.mvs[0].value = model.cvs[0].prediction = 40;
    model.mvs[0].low = 20;
    model.mvs[0].high = 50;
    model.cvs[0].high = 60;
    return model;
}

/// From stretches of {hours, sample}.
std::vector<double> byHours(const std::vector<std::pair<double, double>>& parts) {
    std::vector<std::pair<int, double>> minutes;
    minutes.reserve(parts.size());
    for (const auto& [hours, sample] : parts)
        minutes.emplace_back(static_cast<int>(hours * 60), sample);
    return stretches(minutes);
}

struct Reviewed {
    Review review;
    IncidentLog log;

    explicit Reviewed(Columns columns, const Controller& model = feedColumn(), std::optional<Period> period = {}) {
        const std::size_t rows = columns.begin()->second.size();
        columns.try_emplace("Feed.value", rows, 40);
        columns.try_emplace("dP.prediction", rows, 40);
        Progress progress(1);
        review = reviewScenario(scenarioOf(model, tagsOf(columns)), progress);
        log = findIncidents(review, period.value_or(review.actual->analysis.period), progress);
    }

    /// Such as "Feed.high 2-5 $300", in hours.
    QString text() const {
        QStringList lines;
        for (const Incident& incident : log.incidents)
            lines << QString("%1 %2-%3 %4")
                         .arg(incident.input.c_str())
                         .arg(incident.period.first / 60.0)
                         .arg(incident.period.end / 60.0)
                         .arg(incident.cost ? moneyWords(*incident.cost, "$/h").c_str() : "none");
        return lines.join("; ");
    }
};

QString incidentsOfHighLimit(const std::vector<std::pair<double, double>>& hours) {
    return Reviewed({{"Feed.high", byHours(hours)}}).text();
}

} // namespace

class IncidentsTest : public QObject {
    Q_OBJECT

private slots:
    void anEditLastsUntilItIsUndone() {
        QCOMPARE(incidentsOfHighLimit({{2, 50}, {3, 40}, {5, 50}}), "Feed.high 2-5 $300");
        QCOMPARE(incidentsOfHighLimit({{2, 50}, {8, 40}}), "Feed.high 2-10 $800");
        QCOMPARE(incidentsOfHighLimit({{2, 50}, {3, 40}, {5, 52}}), "Feed.high 2-5 $300; Feed.high 5-10 -$100");
    }

    void editsInQuickSuccessionAreOne() {
        QCOMPARE(incidentsOfHighLimit({{2, 50}, {0.5, 45}, {2, 40}, {5, 50}}), "Feed.high 2-4.5 $225");
        QCOMPARE(incidentsOfHighLimit({{2, 50}, {2, 40}, {0.5, 50}, {2, 40}, {2, 50}}), "Feed.high 2-6.5 $400");
    }

    void aPartOfTheWayBackIsNoGain() {
        QCOMPARE(incidentsOfHighLimit({{2, 50}, {2, 40}, {4, 45}, {2, 50}}), "Feed.high 2-8 $400");
        QCOMPARE(Reviewed({{"dP.high", byHours({{2, 60}, {2, 45}, {6, 58}})}}).text(), "dP.high 2-4 $100");
    }

    void aHarmlessEditIsNotBlamedForALaterOne() {
        QCOMPARE(Reviewed({{"dP.high", byHours({{2, 60}, {3, 58}, {2, 45}, {3, 58}})}}).text(), "dP.high 5-7 $100");
    }

    void aHistoryMayBeginAmidAClamp() {
        QCOMPARE(incidentsOfHighLimit({{2, 40}, {3, 50}, {2, 40}, {3, 50}}), "Feed.high 5-7 $200; Feed.high 2-5 -$300");
    }

    void aMovedSetpointIsOneIncident() {
        const std::vector<double> setpoint = byHours({{2, 48}, {3, 42}, {5, 48}});
        QCOMPARE(Reviewed({{"dP.low", setpoint}, {"dP.high", setpoint}}).text(), "dP.high 2-5 $180");
    }

    void anEditDrawnAsASlopeIsOneEdit() {
        std::vector<double> limit = byHours({{2, 50}, {6, 44}, {2, 50}});
        for (int minute = 0; minute < 120; ++minute) {
            limit[120 + minute] = 50 - 0.05 * (minute + 1);
            limit[360 + minute] = 44 + 0.05 * (minute + 1);
        }
        const Reviewed sloped({{"Feed.high", limit}});
        QCOMPARE(count(sloped.review.edits), 2);
        QCOMPARE(count(sloped.log.incidents), 1);
        COMPARE_WITHIN(sloped.log.total.value_or(0), 10 * 6 * 4, 1e-3);
    }

    void smallIncidentsFoldIntoOneLine() {
        const Reviewed many(
            {{"Feed.high", byHours({{2, 50}, {2, 49.9}, {2, 50}, {10, 30}, {2, 50}, {2, 49.8}, {2, 50}})}});
        QCOMPARE(countIncidents(many.log, many.log.period).minor, 2);
        QVERIFY(!many.log.incidents[0].minor);
        QCOMPARE(minorIncidentsRow(many.log, feedColumn()).cost.text, "$6");
    }

    void aSmallGainFoldsWithTheSmallLossesButIsNoIncident() {
        const Reviewed mixed(
            {{"Feed.high", byHours({{2, 50}, {2, 49.8}, {2, 50}, {10, 30}, {2, 50}, {2, 50.1}, {2, 50}})}});
        const IncidentCount counts = countIncidents(mixed.log, mixed.log.period);
        QCOMPARE(incidentCountWords(counts), "2 incidents");
        QCOMPARE(counts.aboveHeading(), 3);
        QCOMPARE(minorIncidentsRow(mixed.log, feedColumn()).what.text, "1 smaller incident and 1 small gain");
    }

    void aTitleNamesTheMvThatCarriesTheLoss() {
        // Steam follows the feed. Cutting the feed loses 10 a unit, and saves 2 of that in steam.
        Controller model = makeController({-10, 2}, {{1, -1}});
        model.rename({Kind::Mv, 0}, "Feed");
        model.rename({Kind::Mv, 1}, "Steam");
        model.rename({Kind::Cv, 0}, "dP");
        model.mvs[0].high = 50;
        model.cvs[0].high = 40;
        const Reviewed cut({{"Feed.high", byHours({{2, 50}, {3, 45}, {2, 50}})}}, model);
        QCOMPARE(incidentEffect(cut.log.incidents.at(0), model), "Feed down 5");
    }

    void gapsAndTimeOffAreStatedBesideTheTotal() {
        TagSet tags = tagsOf({{"Feed.value", byHours({{10, 40}})},
                              {"dP.prediction", byHours({{10, 40}})},
                              {"Feed.high", byHours({{1, 50}, {2, 40}, {7, 50}})},
                              {"controller.on", byHours({{4, 1}, {2, 0}, {4, 1}})}});
        std::vector<Time> times = *tags.tags[0].times;
        for (Time& time : std::span(times).subspan(480))
            time += 6 * oneHour;
        for (const auto axis = std::make_shared<const std::vector<Time>>(times); Tag & tag : tags.tags)
            tag.times = axis;
        Progress progress(1);
        const Review review = reviewScenario(scenarioOf(feedColumn(), tags), progress);
        const IncidentLog log = findIncidents(review, review.actual->analysis.period, progress);
        QCOMPARE(log.basis.gapHours, 6.0);
        QCOMPARE(log.basis.offHours, 2.0);
        QCOMPARE(incidentsHeadline(log, feedColumn()),
                 "Of 2 incidents, 1 cost $200. Not costed: 6 h that the record lacks and 2 h with the controller off.");
    }

    void aGiveUpThatLowersTheObjectiveAddsNothingToTheTotal() {
        const Reviewed forced({{"Feed.low", byHours({{2, 20}, {3, 49}, {5, 20}})}, {"dP.high", byHours({{10, 45}})}});
        QCOMPARE(forced.text(), "Feed.low 2-5 -$120");
        QCOMPARE(forced.log.total, 0.0);
    }

    void anEpisodeBeginsWhereItBeganWhateverThePeriod() {
        Controller model = feedColumn();
        model.mvs[0].ideal = {"dP-HI"};
        const Reviewed later({{"Feed.high", byHours({{5, 50}, {3, 40}, {2, 50}})}}, model);
        const Finding finding = findingsOf(later.review, {300, 480}, 1).offIntent.at(0);
        QCOMPARE(finding.longest.period.first, 0);
        QVERIFY(finding.edits.empty());
    }

    void anEditIsBlamedForAnEpisodeOnlyByTest() {
        Controller model = feedColumn();
        model.mvs[0].ideal = {"MV-HI"};
        const Reviewed both({{"dP.high", byHours({{5, 60}, {5, 45}})}, {"Feed.low", byHours({{5, 20}, {5, 21}})}},
                            model);
        const Finding finding = findingsOf(both.review, both.log.period, 1).offIntent.at(0);
        QCOMPARE(count(finding.edits), 1);
        QCOMPARE(finding.edits[0].after, 45.0);
    }

    void aChangeOfCostIsNoLoss() {
        const Reviewed strategy({{"Feed.cost", byHours({{2, -10}, {2, 10}, {6, -10}})}});
        QCOMPARE(strategy.text(), "Feed.cost 2-4 none");
        QCOMPARE(strategy.log.total, 0.0);
        QCOMPARE(incidentCountWords(countIncidents(strategy.log, strategy.log.period)),
                 "No incidents, and 1 change of strategy");
        QCOMPARE(Reviewed({{"Feed.cost", byHours({{2, -10}, {8, -30}})}}).text(), "");
    }

    void overlappingCostsNeedNotAddUp() {
        const Reviewed both(
            {{"Feed.high", byHours({{2, 50}, {4, 42}, {4, 50}})}, {"dP.high", byHours({{4, 60}, {4, 45}, {2, 60}})}});
        QCOMPARE(both.text(), "Feed.high 2-6 $220; dP.high 4-8 $100");
        COMPARE_WITHIN(both.log.total.value_or(0), 4 * 80 + 2 * 50, 1e-3);
        QVERIFY(both.log.incidents[0].overlaps && costingWords(both.log).find("overlap") != std::string::npos);
    }

    void stepLimitsAreLifted() {
        Controller model = feedColumn();
        model.mvs[0].maxStep = 1;
        const Reviewed stepped({{"Feed.high", byHours({{2, 50}, {3, 40}, {5, 50}})}}, model);
        QCOMPARE(stepped.text(), "Feed.high 2-5 $300");
        COMPARE_WITHIN(stepped.log.incidents[0].steppedCost.value_or(0), 30, 1e-3);
    }

    void aDisturbanceIsAnIncidentOnlyWhereItForcesSomething() {
        QCOMPARE(Reviewed({{"dP.prediction", byHours({{12, 40}, {3, 45}, {9, 40}})}}).text(), "");
        const Reviewed flood({{"dP.prediction", byHours({{12, 40}, {3, 85}, {9, 40}})}});
        QCOMPARE(flood.text(), "dP.disturbance 12-15 $900");
        const ForcedGiveUp giveUp = flood.log.incidents[0].givenUp.at(0);
        COMPARE_WITHIN(giveUp.hours, 3, 1e-9);
        COMPARE_WITHIN(giveUp.worst, 5, 1e-9);
        QCOMPARE(incidentTitle(flood.log.incidents[0], feedColumn()),
                 "dP pushed up 45 by a disturbance for 3 h: Feed down 30 t/h; dP given up for 3 h");
    }

    void aFeedforwardTakesTheBlameForWhatItExplains() {
        Controller model = feedColumn();
        model.gain(0, model.add(Kind::Ff, "Ambient")) = 2;
        QCOMPARE(Reviewed({{"Ambient.value", byHours({{12, 0}, {3, 10}, {9, 0}})},
                           {"dP.prediction", byHours({{12, 40}, {3, 60}, {9, 40}})}},
                          model)
                     .text(),
                 "Ambient.value 12-15 $300");
    }

    void anUpsetThatMovesTwoCvsIsOneIncident() {
        // Alone, dP's upset cuts the feed to 35 and the temperature's to 45. Either one hides a part of the other's
        // cost.
        Controller model = feedColumn();
        const int temperature = model.add(Kind::Cv, "Temperature").index;
        model.gains(temperature, 0) = 1;
        model.cvs[temperature].high = 60;
        const Reviewed upset({{"dP.prediction", byHours({{12, 40}, {3, 65}, {9, 40}})},
                              {"Temperature.prediction", byHours({{12, 40}, {3, 55}, {9, 40}})}},
                             model);
        QCOMPARE(upset.text(), "dP.disturbance 12-15 $450");
        const Incident& incident = upset.log.incidents.front();
        QCOMPARE(incident.alsoDisturbed.at(temperature), "Temperature.disturbance");
        QVERIFY(noteOf(incident, std::array{IncidentNote{"Temperature.disturbance", incident.onset}}) != nullptr);
    }

    void anOutageThatNoColumnRecordsIsCosted() {
        // The feed follows dP, but sticks at 38 for three hours, in which dP would have allowed 45 on average.
        Columns record;
        for (int minute = 0; minute < 1440; ++minute) {
            const double allowed = 45 + 2 * std::sin(minute * 2 * std::numbers::pi / 90);
            const double feed = minute >= 600 && minute < 780 ? 38 : allowed;
            record["Feed.value"].push_back(feed);
            record["Feed.target"].push_back(feed);
            record["dP.prediction"].push_back(feed + 60 - allowed);
            record["dP.target"].push_back(feed + 60 - allowed);
        }
        Progress progress(1);
        const Scenario scenario = autoScenario(feedColumn(), tagsOf(record));
        const IncidentLog log = findIncidents(reviewScenario(scenario, progress), scenario.history->whole(), progress);
        QCOMPARE(count(log.incidents), 1);
        QVERIFY(log.incidents.front().inferred);
        COMPARE_WITHIN(log.total.value_or(0), 10 * 7 * 3, 5);
        QVERIFY(totalLossWords(log, feedColumn()).starts_with("about"));
    }

    void aSlowDriftThatForcesAGiveUpIsFound() {
        std::vector<double> predictions(20 * 1440);
        for (int minute = 0; minute < count(predictions); ++minute)
            predictions[minute] =
                40 + 20 * std::sin(minute / 300.0) + 22 * std::exp(-std::pow((minute - 13'666) / 600.0, 2));
        const Reviewed drift({{"dP.prediction", predictions}});
        QCOMPARE(drift.log.incidents.size(), 1);
        QVERIFY(drift.log.incidents[0].period.contains(13'666) && !drift.log.incidents[0].givenUp.empty());
    }

    void whatCannotBeCostedSaysWhy() {
        QCOMPARE(Reviewed({{"controller.on", byHours({{2, 1}, {1, 0}, {7, 1}})}}).text(), "controller.on 2-3 none");
        const Reviewed dead({{"Feed.in_service", byHours({{2, 1}, {2, 0}, {6, 1}})},
                             {"Feed.value", byHours({{2, 40}, {2, unknown}, {6, 40}})}});
        QCOMPARE(dead.text(), "Feed.in_service 2-4 none");
        const Reviewed blind({{"dP.prediction", byHours({{6, 40}, {4, unknown}})}});
        QVERIFY(warningsAbout(blind.log.basis).at(0).find("40.0% of the time could not be analysed") !=
                std::string::npos);
        QVERIFY(uncostedWords(dead.log.incidents[0]).find("lacks a value") != std::string::npos);
    }

    void statusesAloneGiveIncidentsWithoutCosts() {
        const auto texts = std::make_shared<SampleTexts>();
        const double high = texts->sampleOf("HI");
        const double free = texts->sampleOf("FREE");
        const Columns columns{{"Feed.status", byHours({{2, high}, {2, free}, {2, high}})},
                              {"dP.status", byHours({{2, free}, {2, high}, {2, free}})},
                              {"Feed.low", byHours({{2, 20}, {4, 25}})},
                              {"dP.high", byHours({{2, 60}, {2, 45}, {2, 60}})}};
        Progress progress(1);
        const Review review =
            reviewScenario(scenarioOf(feedColumn(), tagsOf(columns, texts), Source::Recorded), progress);
        const IncidentLog log = findIncidents(review, {0, 360}, progress);
        QCOMPARE(log.incidents.size(), 1);
        QCOMPARE(log.incidents[0].input, "dP.high");
        QVERIFY(!log.incidents[0].cost && !log.total && !log.basis.replayed);
        QVERIFY(warningsAbout(log.basis).at(0).find("Replay lacks ") != std::string::npos);
    }

    void aPeriodCutsAnIncidentAndKeepsItsNote() {
        const Columns columns{{"Feed.high", byHours({{2, 50}, {6, 40}, {2, 50}})}};
        std::vector<IncidentNote> notes;
        setNote(notes, Reviewed(columns).log.incidents.at(0), "Pump", "");
        const Reviewed part(columns, feedColumn(), Period{300, 420});
        QCOMPARE(part.text(), "Feed.high 5-7 $200");
        QCOMPARE(noteOf(part.log.incidents[0], notes), notes.data());
        setNote(notes, part.log.incidents[0], "", "");
        QVERIFY(notes.empty());
    }

    void eachEventIsInOneGroup() {
        std::vector<double> flicker(600, 40);
        for (int minute = 400; minute < 600; ++minute)
            flicker[minute] = minute / 20 % 2 == 0 ? 49.99 : 50.01;
        Reviewed found({{"dP.high", byHours({{2, 60}, {2, 45}, {6, 60}})}, {"dP.prediction", flicker}});
        std::erase_if(found.log.incidents, [](const Incident& one) { return one.kind != IncidentKind::Limit; });
        const std::vector<Event> events = findEvents(found.review.edits, found.review.actual->episodes, {0, 600}, 1);
        const std::vector<EventGroup> groups = groupEvents(events, found.log.incidents, {0, 600});
        QCOMPARE(groups.size(), 2);
        QCOMPARE(groups[0].events, (std::vector{0, 1, 2, 3}));
        QCOMPARE(groups[1].kind, EventGroup::Kind::Routine);
        QCOMPARE(groups[1].events.size(), events.size() - 4);
    }
};

SHADOWPAIR_SUITE(IncidentsTest);

} // namespace shadowpair::test

#include "incidents_test.moc"
