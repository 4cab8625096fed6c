#include "core/history/snapshot.h"
#include "core/history/tally.h"
#include "core/present/review/cautions.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {
namespace {

/// One interval from the words of the status columns, MVs first.
Snapshot fromStatuses(const Controller& model, std::string_view words) {
    const auto texts = std::make_shared<SampleTexts>();
    const auto variables = model.variables();
    Columns columns;
    for (const std::string& word : splitAtAny(words, " ")) {
        const std::string name = model.variable(variables[columns.size()]).name;
        columns[name + ".status"] = {texts->sampleOf(word)};
    }
    Solver solver;
    return takeSnapshot(scenarioOf(model, tagsOf(columns, texts), Source::Recorded), 0, solver);
}

std::string labelsOf(const Snapshot& snapshot) {
    return labelsText(snapshot.explanation.pairing.labels, snapshot.controller);
}

} // namespace

class RecordedTest : public QObject {
    Q_OBJECT

private slots:
    void statusesAloneGiveThePairs() {
        const Snapshot snapshot = fromStatuses(paperController(), "FREE FREE HI LO ABOVE");
        QCOMPARE(labelsOf(snapshot), "CV1-HI CV2-LO");
        QVERIFY(snapshot.explanation.status == SolveStatus::Relaxed);
        COMPARE_WITHIN(snapshot.explanation.pairing.cvPrices[0], -56.22, 5e-3);
        QVERIFY(std::isnan(snapshot.explanation.moves[0]) && std::isnan(snapshot.explanation.givenUp.at(0).amount));
    }

    void theLpChoosesAmongSurplusLimits() {
        // Where several pairs of limits would hold the optimum, the earlier CVs are chosen.
        Controller model = makeController({-1, -1}, {{1, 0}, {0, 1}, {2, 1}});
        for (Cv& cv : model.cvs)
            cv.high = 0;
        const Snapshot snapshot = fromStatuses(model, "FREE FREE HI HI HI");
        QVERIFY(snapshot.explanation.active.primalDegenerate);
        QCOMPARE(labelsOf(snapshot), "CV1-HI CV2-HI");
        model.gains(0, 1) = 0.9; // now CV1 and CV3 alone would not hold it, but CV1 and CV2 still do
        QCOMPARE(labelsOf(fromStatuses(model, "FREE FREE HI HI HI")), "CV1-HI CV2-HI");
        model.gains(0, 1) = 2; // CV1 and CV2 lie on one side of the cost, so CV3 is needed
        QVERIFY(fromStatuses(model, "FREE FREE HI HI HI").explanation.pairOfCv(2) != nullptr);
    }

    void unresolvedSaysWhy() {
        Controller model = paperController();
        const auto why = [&](std::string_view words) {
            return QString::fromStdString(unresolvedWords(fromStatuses(model, words)));
        };
        QCOMPARE(labelsOf(fromStatuses(model, "FREE HI FREE FREE FREE")), "UNRESOLVED MV-HI");
        QVERIFY(why("FREE FREE HI FREE FREE").contains("2 MVs free and 1 CV at a limit"));
        QVERIFY(why("FREE FREE LO HI LO").contains("no choice among them is optimal"));
        model.gains(2, 0) = 3 * model.gains(0, 0);
        model.gains(2, 1) = 3 * model.gains(0, 1);
        QVERIFY(why("FREE FREE HI FREE HI").contains("singular"));
    }

    void targetsAgainstLimits() {
        Controller model = makeController({-1}, {{1}});
        model.mvs[0].high = 10.1;
        model.mvs[0].maxStep = 3;
        model.cvs[0].high = 5.1;
        const Scenario scenario = scenarioOf(model,
                                             tagsOf({{"MV1.value", {4, 9, 0, 20, 4}},
                                                     {"MV1.target", {5, 10.1F, 3, 17, 5}},
                                                     {"CV1.target", {5.1F, 0, 0, 6, 5.099}}}),
                                             Source::Recorded);
        const Analysis analysis = analyseWhole(scenario);
        const std::array expected{"CV1-HI", "MV-HI", "MV-STEP", "MV-STEP", "UNRESOLVED"};
        for (int interval = 0; interval < count(expected); ++interval)
            QCOMPARE(labelsText(analysis.outcomeAt(interval).labels, model), expected[interval]);
        QCOMPARE(tally(analysis, analysis.period, model).relaxed, 1);
        const Sources sources = sourcesOf(*scenario.history, model);
        QVERIFY(chooseSource(sources, {}, false) == Source::Recorded);
        QVERIFY(chooseSource(sources, {}, true) == Source::Replay && !sources.comparable());
    }

    void roundingBesideALimitOfZeroIsNoStep() {
        Controller model = makeController({1}, {});
        model.mvs[0].low = 0;
        model.mvs[0].high = 2;
        const TagSet tags = tagsOf({{"MV1.value", {0}}, {"MV1.target", {-1e-16}}});
        QCOMPARE(labelsText(analyseWhole(scenarioOf(model, tags, Source::Recorded)).outcomeAt(0).labels, model),
                 "MV-LO");
    }

    void aWrongCostShowsAsDisagreementAndWrongPrices() {
        const Controller model = paperController();
        Columns columns;
        for (const char* name : {"MV1.value", "MV2.value", "CV1.prediction", "CV2.prediction", "CV3.prediction"})
            columns[name] = stretches({{10, 0}});
        addTargets(columns, model);
        columns["MV2.cost"] = stretches({{4, 0.1}, {3, 1}, {3, 0.1}});
        const Analysis recorded = analyseWhole(scenarioOf(model, tagsOf(columns), Source::Recorded));
        const Agreement agreement = compare(analyseWhole(scenarioOf(model, tagsOf(columns))), recorded);
        QCOMPARE(agreement.agreed, 7);
        QVERIFY(agreement.disagreements == (std::vector<Period>{{4, 7}}));
        QCOMPARE(tally(recorded, recorded.period, model).wronglyPriced, 3);
    }

    void aStatusAloneTakesAVariableOutOfService() {
        const Controller shown = fromStatuses(paperController(), "FREE OOS HI OOS FREE").controller;
        QVERIFY(shown.mvs[0].inService && !shown.mvs[1].inService);
        QVERIFY(shown.cvs[0].limited() && !shown.cvs[1].limited());

        const auto texts = std::make_shared<SampleTexts>();
        const double out = texts->sampleOf("OOS");
        const Columns crossed{
            {"MV1.status", {out, texts->sampleOf("HI"), out}}, {"MV1.low", {2, 2, 2}}, {"MV1.high", {1, 1, 1}}};
        const Analysis analysis =
            analyseWhole(scenarioOf(makeController({-1}, {}), tagsOf(crossed, texts), Source::Recorded));
        for (int interval = 0; interval < 3; ++interval)
            QCOMPARE(analysis.outcomeAt(interval).analysed(), interval != 1);
    }

    void aDirectionIsInferredOnceTheMvHasACost() {
        Controller model = makeController({0}, {{1}});
        model.mvs[0].minMove = true;
        model.cvs[0].high = 0;
        const auto texts = std::make_shared<SampleTexts>();
        const Columns columns{{"MV1.status", stretches({{2, texts->sampleOf("FREE")}})},
                              {"CV1.status", stretches({{2, texts->sampleOf("HI")}})},
                              {"MV1.cost", {0, 2}}};
        const Tally second =
            tally(analyseWhole(scenarioOf(model, tagsOf(columns, texts), Source::Recorded)), {1, 2}, model);
        QCOMPARE(second.cvs[0].meanPrice, -2.0);
        QCOMPARE(second.wronglyPriced, 0);
    }
};

SHADOWPAIR_SUITE(RecordedTest);

} // namespace shadowpair::test

#include "recorded_test.moc"
