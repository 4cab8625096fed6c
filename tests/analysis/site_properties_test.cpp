#include "core/analysis/causes.h"
#include "core/analysis/region.h"
#include "core/analysis/sweep.h"
#include "core/history/tally.h"
#include "tests/support/checks.h"
#include "tests/support/sites.h"

#include <utility>

namespace shadowpair::test {
namespace {

Controller settingsPlant(unsigned seed) {
    Dice dice(seed);
    Controller controller = sitePlant(seed, dice.whole(2, 10), dice.whole(3, 12));
    addSiteSettings(dice, controller);
    return controller;
}

/// Each kind of setting changes once, at some interval.
Script settingEdits(const Controller& controller, Dice& dice, int intervals) {
    Script script;
    const auto edit = [&](const SettingChange& change) {
        script.changes.push_back({change.key, change.value, lasting(dice.whole(1, intervals - 1) * oneMinute)});
    };
    for (const VariableRef ref : controller.mvsAndCvs())
        for (const Field field : {Field::ExternalTarget, Field::EngineeringHigh, Field::MaxStep, Field::TargetRange})
            if (const double now = sampleOfSetting(controller, {field, ref}); std::isfinite(now) && now != 0)
                edit({{field, ref}, now * 1.01});
    edit({{Field::Blocked, {Kind::Mv, 0}}, std::string("DOWN")});
    edit({{Field::RankHigh, {Kind::Cv, 0}}, 7.0});
    edit({{Field::EceLow, {Kind::Cv, 1}}, 0.3});
    edit({{Field::Cost, {Kind::Cv, 2}}, 0.01});
    if (!controller.subcontrollers().empty())
        edit({Signal::switchOf("Side"), !controller.switchedOff.empty()});
    return script;
}

TagSet editedRun(const Controller& controller, unsigned seed, int intervals) {
    Dice dice(seed);
    Simulation simulation(controller, settingEdits(controller, dice, intervals), seed);
    Progress progress(1);
    return simulateTags(simulation, controller, historyStart, intervals, progress);
}

} // namespace

class SitePropertiesTest : public QObject {
    Q_OBJECT

private slots:
    void eachSegmentOfASweepIsWhatASolveGivesThere() {
        int checked = 0;
        for (unsigned seed = 0; seed < 25; ++seed) {
            const SeedNote note(seed);
            const Controller controller = settingsPlant(seed);
            Progress progress(1);
            for (const VariableRef ref : controller.mvsAndCvs())
                for (const Field field : sweptFields(controller, ref))
                    for (const SweepSegment& segment :
                         sweep(controller, ref, field, suggestRange(controller, ref, field, progress), progress)
                             .segments) {
                        Controller there = controller;
                        setField(there, ref, field, std::lerp(segment.range.from, segment.range.to, 0.4));
                        const Explanation answer = explain(there);
                        if (answer.degenerate())
                            continue;
                        const std::string name = signalName({field, ref}, controller) + ": ";
                        QCOMPARE(name + labelsText(segment.labels, controller),
                                 name + labelsText(answer.pairing.labels, controller));
                        QCOMPARE(segment.givenUp.size(), answer.givenUp.size());
                        if (!controller.site(ref).transform)
                            QVERIFY2(std::abs(std::lerp(segment.objectiveFrom, segment.objectiveTo, 0.4) -
                                              answer.objective) < 1e-6,
                                     name.c_str());
                        ++checked;
                    }
        }
        QVERIFY(checked > 2000);
    }

    void theRegionsOptimumIsTheControllers() {
        for (unsigned seed = 0; seed < 100; ++seed) {
            const SeedNote note(seed);
            const Controller controller = settingsPlant(seed);
            const Explanation answer = explain(controller);
            const Region region = regionOf(controller, answer, {0, 1}, Others::Stay);
            QVERIFY(region.optimum);
            const Mv& mv = controller.mvs[0];
            COMPARE_WITHIN(mv.site.transform.fromStraight(mv.site.transform.straight(mv.value) + region.optimum->x),
                           answer.mvTargets[0], 1e-6 * *mv.typicalMove);
            for (const RegionLine& line : region.lines)
                if (const FieldValue value = getField(controller, line.variable, line.field);
                    !line.givenUp && controller.serves(line.variable) && std::holds_alternative<double>(value))
                    COMPARE_WITHIN(line.limitAt(line.offset), std::get<double>(value), 1e-6);
        }
    }

    void aRecordOfChangingSettingsGivesTheReplaysLabels() {
        constexpr int intervals = 60;
        int compared = 0;
        int agreed = 0;
        for (unsigned seed = 0; seed < 40; ++seed) {
            const SeedNote note(seed);
            const Controller controller = settingsPlant(seed);
            const TagSet tags = editedRun(controller, seed, intervals);
            const Scenario replay = scenarioOf(controller, tags);
            const Analysis replayed = analyseWhole(replay);
            for (int interval = 0; interval < intervals; ++interval) {
                Solver solver;
                const Explanation alone = takeSnapshot(replay, interval, solver).explanation;
                QCOMPARE(labelsText(replayed.outcomeAt(interval).labels, controller),
                         labelsText(alone.pairing.labels, controller));
                const Period one{interval, interval + 1};
                for (const Pair& pair : alone.pairs)
                    COMPARE_WITHIN(tally(replayed, one, controller).cvs[pair.cv].meanPrice,
                                   alone.pairing.cvPrices[pair.cv], 1e-5 * std::abs(alone.pairing.cvPrices[pair.cv]));
            }
            TagSet withoutStatuses = tags;
            std::erase_if(withoutStatuses.tags, [](const Tag& tag) { return tag.name.ends_with(".status"); });
            for (const TagSet* record : {&tags, &std::as_const(withoutStatuses)}) {
                compared += intervals;
                agreed += compare(replayed, analyseWhole(scenarioOf(controller, *record, Source::Recorded))).agreed;
            }
        }
        // A record can't tell which of several tight limits the LP counted.
        QVERIFY2(agreed > 0.95 * compared, qPrintable(QString::number(100.0 * agreed / compared)));
    }

    void changedSettingsAccountForEveryMove() {
        constexpr int intervals = 30;
        std::set<std::string> credited;
        for (unsigned seed = 0; seed < 60; ++seed) {
            const SeedNote note(seed);
            const Controller controller = settingsPlant(seed);
            const Scenario scenario = scenarioOf(controller, editedRun(controller, seed, intervals));
            Progress progress(1);
            const Causes causes = findCauses(scenario, findEdits(*scenario.history), 0, intervals - 1, progress);
            for (const MvChange& change : causes.mvs)
                for (const Effect& effect : change.effects) {
                    const Cause& cause = causes.causes[effect.cause];
                    QVERIFY2(cause.kind != CauseKind::Unexplained, qPrintable(QString::number(effect.amount)));
                    credited.insert(cause.input.substr(cause.input.rfind('.') + 1));
                }
        }
        for (const char* field :
             {"external_target", "engineering_high", "max_step", "target_range", "blocked", "on", "cost", "rank_high"})
            QVERIFY2(credited.contains(field), field);
    }
};

SHADOWPAIR_SUITE(SitePropertiesTest);

} // namespace shadowpair::test

#include "site_properties_test.moc"
