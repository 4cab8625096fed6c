#include "core/history/schedule.h"
#include "core/history/tally.h"
#include "core/present/review/diagnosis_words.h"
#include "tests/support/checks.h"
#include "tests/support/sites.h"

namespace shadowpair::test {
namespace {

constexpr int siteIntervals = 480;

/// A controller that differs from its model on file in one way.
struct Planted {
    Controller real;
    Script script;
    std::vector<VariableRef> culprits;
};

/// Chooses variables that matter in a run of the model itself, so that the difference shows.
Planted plantFault(SuspectKind kind, bool onCv, const Controller& model, unsigned seed) {
    const Analysis base = runSite(model, {}, seed, siteIntervals).truth;
    const Tally counts = tally(base, base.period, model);
    const int cv =
        std::ranges::max(firstIndices(count(model.cvs)), {}, [&](int j) { return counts.cvs[j].constrained; });
    const auto freedom = [&](int i) {
        return model.mvs[i].minMove ? -1 : siteIntervals - sharesOf(counts, i, model).atOwnLimit;
    };
    const int mv = std::ranges::max(firstIndices(count(model.mvs)), {}, [&](int i) {
        if (kind == SuspectKind::Limit)
            return sharesOf(counts, i, model).atOwnLimit;
        return kind == SuspectKind::Gain && model.gains(cv, i) == 0 ? -2 : freedom(i);
    });
    const VariableRef ref = onCv ? VariableRef{Kind::Cv, cv} : VariableRef{Kind::Mv, mv};
    const double move = onCv ? *model.cvs[cv].eceLow : *model.mvs[mv].typicalMove;
    const double start = onCv ? model.cvs[cv].prediction : model.mvs[mv].value;
    const Time half = siteIntervals / 2 * oneMinute;
    Planted planted{model, {}, {ref}};
    SiteSettings& site = planted.real.site(ref);
    switch (kind) {
    case SuspectKind::Gain:
        planted.script.changes = {{{Field::GainMultiplier, {Kind::Cv, cv}, mv}, 1.6, lasting(half)}};
        for (Time when = half / 4; when < 2 * half; when += half / 2) // it shows only while the MV moves
            planted.script.upsets.push_back({ref, move, lasting(when, half / 4)});
        break;
    case SuspectKind::Transform:
        site.transform = Transform({{start - move, -0.5 * move}, {start, 0}, {start + move, 1.7 * move}});
        break;
    case SuspectKind::Limit:
        site.engineeringLow = sampleOfSetting(model, {Field::Low, ref}) + move;
        site.engineeringHigh = sampleOfSetting(model, {Field::High, ref}) - move;
        break;
    case SuspectKind::ExternalTarget: site.externalTarget = start; break;
    case SuspectKind::Step:
        planted.real.cvs[cv].maxStep = 0.3 * move;
        planted.script.upsets = {{ref, 6 * move, lasting(half)}, {ref, -6 * move, lasting(half / 2, half / 2)}};
        break;
    case SuspectKind::Blocked:
        planted.script.changes = {{{Field::Blocked, ref}, std::string("BOTH"), lasting(half / 2, half / 3)},
                                  {{Field::Blocked, ref}, std::string("BOTH"), lasting(half * 3 / 2, half / 3)}};
        break;
    case SuspectKind::Cost: planted.real.mvs[mv].cost *= -6; break;
    case SuspectKind::SwitchedOff:
        for (const VariableRef each : model.mvsAndCvs())
            if (each.index * 2 / model.size(each.kind) == mv * 2 / count(model.mvs)) {
                planted.real.site(each).subcontrollers = {"Half"};
                planted.culprits.push_back(each);
            }
        planted.script.changes = {{Signal::switchOf("Half"), false, lasting(half)}};
    }
    return planted;
}

Diagnosis diagnoseRun(const Controller& model, const Planted& planted, unsigned seed, const HistorianEffects& effects) {
    Progress progress(1);
    return diagnose(autoScenario(model, runSite(planted.real, planted.script, seed, siteIntervals, effects).record),
                    progress);
}

/// For a comparison that shows what else was accused.
QString kindsOf(const Diagnosis& diagnosis) {
    QStringList kinds;
    for (const Suspect& suspect : diagnosis.suspects)
        kinds << QString::fromStdString(std::string(suspectKindName(suspect.kind)));
    return kinds.join(", ");
}

void addSeeds(std::initializer_list<unsigned> seeds) {
    QTest::addColumn<unsigned>("seed");
    for (const unsigned seed : seeds)
        QTest::addRow("%u", seed) << seed;
}

} // namespace

class DiagnosisTest : public QObject {
    Q_OBJECT

private slots:
    void jumpsBetweenLimitsAreNotTakenForCompression() {
        // The cost changes sign a few times, with no column to say so, and the value follows the target with a lag.
        Controller model = makeController({-1}, {{1}});
        model.mvs[0].low = 80;
        model.mvs[0].high = 120;
        Columns record;
        double value = 120;
        for (int row = 0; row < 800; ++row) {
            const double target = row % 200 < 150 ? 120 : 80;
            record["MV1.target"].push_back(target);
            record["MV1.value"].push_back(value + 0.0013 * (row % 50));
            value = target;
        }
        record["CV1.target"] = record.at("MV1.target");
        record["CV1.prediction"] = record.at("MV1.value");
        Progress progress(1);
        COMPARE_WITHIN(fitOf(autoScenario(model, tagsOf(record)), progress).percent(), 75, 1);
    }

    void aCostThatChangedForAWhileIsNotTakenForALimitOfACv() {
        // For a while the cost has the other sign, with no column to say so, and the MV sits at its low limit.
        Controller model = makeController({-1}, {{2}});
        model.mvs[0].low = 80;
        model.mvs[0].high = 120;
        const std::vector<double> feed = stretches({{300, 120}, {120, 80}, {300, 120}});
        const std::vector<double> amps = stretches({{300, 240}, {120, 160}, {300, 240}});
        const Columns record{{"MV1.value", feed}, {"MV1.target", feed}, {"CV1.prediction", amps}, {"CV1.target", amps}};
        Progress progress(1);
        const Diagnosis diagnosis = diagnose(autoScenario(model, tagsOf(record)), progress);
        QCOMPARE(kindsOf(diagnosis), "cost");
        QCOMPARE(diagnosis.mended.percent(), 100);
        QVERIFY(diagnosis.suspects[0].period.contains(300) && diagnosis.suspects[0].period.length() < 125);
    }

    void namesWhatTheModelLacks_data() {
        QTest::addColumn<int>("kind");
        QTest::addColumn<bool>("onCv");
        using enum SuspectKind;
        for (const auto& [kind, onCv] : {std::pair{Gain, true},
                                         {Transform, true},
                                         {Limit, false},
                                         {Limit, true},
                                         {ExternalTarget, false},
                                         {ExternalTarget, true},
                                         {Step, true},
                                         {Blocked, false},
                                         {SwitchedOff, false},
                                         {Cost, false}})
            QTest::addRow("%s of %s", std::string(suspectKindName(kind)).c_str(), onCv ? "a CV" : "an MV")
                << static_cast<int>(kind) << onCv;
    }

    void namesWhatTheModelLacks() {
        QFETCH(int, kind);
        QFETCH(bool, onCv);
        const auto wanted = static_cast<SuspectKind>(kind);
        for (const double compression : {0.0, 0.1}) {
            int named = 0;
            int trials = 0;
            double right = 0;
            for (const auto& [mvs, cvs] : {std::pair{6, 10}, {12, 20}, {30, 63}})
                for (const unsigned seed : {1U, 2U}) {
                    const Controller model = sitePlant(seed, mvs, cvs);
                    const Planted planted = plantFault(wanted, onCv, model, seed);
                    const SiteRun run =
                        runSite(planted.real, planted.script, seed, siteIntervals, {.percent = compression});
                    const Scenario scenario = autoScenario(model, run.record);
                    Progress progress(1);
                    const Diagnosis diagnosis = diagnose(scenario, progress);
                    const Suspect first = diagnosis.suspects.empty() ? Suspect() : diagnosis.suspects.front();
                    // Many sets of costs give one record, and so can a transform and a gain.
                    const bool found =
                        !first.settings.empty() &&
                        (first.kind == wanted || (wanted == SuspectKind::Transform && first.figures.rival == wanted)) &&
                        (wanted == SuspectKind::Cost || std::ranges::count(planted.culprits, first.variable) > 0);
                    if (!found)
                        qInfo("Missed at %d x %d, seed %u, with a fit of %.0f%%: %s", mvs, cvs, seed,
                              diagnosis.fit.percent(),
                              diagnosis.suspects.empty() ? "none" : suspectWords(first, scenario).title.c_str());
                    QVERIFY(!found || (first.after.agreed > first.before.agreed && !first.evidence.empty()));
                    QVERIFY(!found ||
                            suspectWords(first, scenario).text.find(model.variable(first.variable).name) !=
                                std::string::npos ||
                            !first.figures.group.empty());
                    named += found ? 1 : 0;
                    ++trials;
                    right += percentRight(analyseWhole(scenario), run.truth);
                }
            qInfo("Compressed at %.1f%%: named first in %d of %d, and %.1f%% of labels right", compression, named,
                  trials, right / trials);
            // A limit and a target can give one record, and so can one stopped MV and a stopped group.
            // Compression can hide a gain's residual altogether.
            QVERIFY(named >= trials - 1);
            QVERIFY(wanted == SuspectKind::Cost || right / trials >= 90);
        }
    }

    void aStepOfAHundredthOfTheRangeIsNamed_data() { addSeeds({1, 2, 3, 4}); }
    void aStepOfAHundredthOfTheRangeIsNamed() {
        QFETCH(unsigned, seed);
        const Controller model = sitePlant(seed, 30, 63);
        const VariableRef cv = plantFault(SuspectKind::Step, true, model, seed).culprits.front();
        Planted planted{model};
        const double step = 0.01 * (model.cvs[cv.index].high - model.cvs[cv.index].low);
        planted.real.cvs[cv.index].maxStep = step;
        const Diagnosis diagnosis = diagnoseRun(model, planted, seed, {.percent = 0.1});
        QCOMPARE(kindsOf(diagnosis), "step");
        const Suspect& suspect = diagnosis.suspects.front();
        QVERIFY(suspect.variable == cv);
        QVERIFY(std::abs(std::get<double>(suspect.settings.at(0).value) / step - 1) < 0.15);
    }

    void aGainIsNamedThoughFewResidualsPassTheCompression_data() { addSeeds({1, 2, 3}); }
    void aGainIsNamedThoughFewResidualsPassTheCompression() {
        QFETCH(unsigned, seed);
        const Controller model = sitePlant(seed, 30, 63);
        Planted planted = plantFault(SuspectKind::Gain, true, model, seed);
        planted.script.changes.resize(1); // without the upsets that make it plain
        const Diagnosis diagnosis = diagnoseRun(model, planted, seed, {.percent = 0.1});
        QCOMPARE(kindsOf(diagnosis), "gain");
        const Suspect& suspect = diagnosis.suspects.front();
        QVERIFY(suspect.variable == planted.culprits.front());
        QVERIFY(std::abs(std::get<double>(suspect.settings.at(0).value) - 1.6) < 0.1);
    }

    void aStoppedGroupIsNamedThoughNoOneMemberMendsTheFit_data() { addSeeds({5, 6, 7, 8}); }
    void aStoppedGroupIsNamedThoughNoOneMemberMendsTheFit() {
        QFETCH(unsigned, seed);
        const Controller model = sitePlant(seed, 30, 63);
        const Planted planted = plantFault(SuspectKind::SwitchedOff, false, model, seed);
        const Diagnosis diagnosis = diagnoseRun(model, planted, seed, {.percent = 0.1});
        QVERIFY(diagnosis.fit.percent() < 60 && diagnosis.mended.percent() > 90);
        for (const Suspect& suspect : diagnosis.suspects)
            QVERIFY2(suspect.kind == SuspectKind::SwitchedOff &&
                         std::ranges::count(planted.culprits, suspect.variable) > 0,
                     model.variable(suspect.variable).name.c_str());
    }

    void whatNothingMendsIsSaid() {
        const Controller model = sitePlant(1, 30, 63);
        Planted planted = plantFault(SuspectKind::Gain, true, model, 1);
        QVERIFY(diagnosisNotes(diagnoseRun(model, planted, 1, {}), model).empty());
        for (Mv& mv : planted.real.mvs) // no one cost accounts for this
            mv.cost = -mv.cost;
        const Diagnosis diagnosis = diagnoseRun(model, planted, 1, {});
        QVERIFY(QString::fromStdString(diagnosisNotes(diagnosis, model).at(0)).contains("the worst fit is that of"));
    }

    void anAcceptedSuspectLeavesNone() {
        for (const SuspectKind kind :
             {SuspectKind::Limit, SuspectKind::Blocked, SuspectKind::SwitchedOff, SuspectKind::Gain}) {
            Controller model = sitePlant(1, 12, 20);
            const Planted planted = plantFault(kind, kind == SuspectKind::Gain, model, 1);
            const SiteRun run = runSite(planted.real, planted.script, 1, siteIntervals);
            Progress progress(1);
            for (const Suspect& suspect : diagnose(autoScenario(model, run.record), progress).suspects)
                amend(model, suspect.settings);
            const Scenario mended = autoScenario(model, run.record);
            const Diagnosis again = diagnose(mended, progress);
            QVERIFY2(again.suspects.empty() && again.fit.percent() > 98, std::string(suspectKindName(kind)).c_str());
            QVERIFY(percentRight(analyseWhole(mended), run.truth) > 97);
        }
    }

    void aCvThatIsSwitchedOffIsNotGivenUp() {
        const Controller model = sitePlant(1, 12, 20);
        const VariableRef cv = plantFault(SuspectKind::Limit, true, model, 1).culprits.front();
        const Script script{{{{Field::InService, cv}, false, lasting(100 * oneMinute)}}};
        const Scenario scenario = autoScenario(model, runSite(model, script, 1, siteIntervals).record);
        const Analysis analysis = analyseWhole(scenario);
        const CvTally counts = tally(analysis, analysis.period, model).cvs[cv.index];
        QCOMPARE(counts.aboveHigh + counts.belowLow, 0);
        Progress progress(1);
        const Suspect first = diagnose(scenario, progress).suspects.at(0);
        QVERIFY(first.kind == SuspectKind::SwitchedOff && first.variable == cv);
    }

    void canBeCancelled() {
        const Controller model = sitePlant(1, 3, 5);
        const Scenario scenario = autoScenario(model, runSite(model, {}, 1, 100).record);
        Progress progress(1);
        progress.cancel();
        QVERIFY_THROWS_EXCEPTION(Cancelled, diagnose(scenario, progress));
    }
};

SHADOWPAIR_SUITE(DiagnosisTest);

} // namespace shadowpair::test

#include "diagnosis_test.moc"
