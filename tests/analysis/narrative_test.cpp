#include "core/analysis/narrative.h"
#include "core/analysis/quiz.h"
#include "tests/support/checks.h"
#include "tests/support/histories.h"

namespace shadowpair::test {

class NarrativeTest : public QObject {
    Q_OBJECT

    static std::string lastSaidOf(const Controller& controller, int mv) {
        return storyOfVariable({controller, explain(controller)}, {Kind::Mv, mv}, nullptr).sentences.back();
    }

private slots:
    void roomForAnMvAtRestIsWorthItsPriceLessItsCost() {
        // Each unit of MV2 lets MV1 earn 3 more.
        Controller controller = makeController({-3, 1}, {{1, -1}});
        controller.cvs[0].high = 1;
        controller.mvs[1].minMove = true;
        controller.mvs[1].high = 0;
        QCOMPARE(lastSaidOf(controller, 1), "If it could go higher, the cost would fall by 2 per unit.");
        controller.mvs[1].high = 1;
        QCOMPARE(lastSaidOf(controller, 1), "If it could go higher, the cost would fall by 2 per unit.");
        controller.mvs[1].low = 0;
        controller.mvs[1].cost = 5;
        QCOMPARE(lastSaidOf(controller, 1), "MV2 is at its own low limit.");
    }

    void equalPartsOfAPriceAreCalledEqual() {
        Controller controller = makeController({-1, -1}, {{1, 1}, {1, -1}});
        controller.cvs[0].high = 1;
        controller.cvs[1].low = controller.cvs[1].high = 0;
        const auto toldOfCv1 = [&] {
            return storyOfVariable({controller, explain(controller)}, {Kind::Cv, 0}, nullptr).sentences.back();
        };
        const auto options = [&] {
            return count(makeQuiz(Topic::Contributor, {Kind::Cv, 0}, {controller}, {}, {}, {}).options);
        };
        QCOMPARE(toldOfCv1(), "MV2 makes up as much of the shadow price of CV1 as any other MV.");
        QCOMPARE(options(), 1);
        controller.gains(1, 0) = 2;
        QCOMPARE(toldOfCv1(), "MV2 makes up more of the shadow price of CV1 than any other MV.");
        QCOMPARE(options(), 2);
    }

    void anFfWithABadSampleHasNoHeadline() {
        Controller controller = paperController();
        const VariableRef ff = controller.add(Kind::Ff, "Ambient");
        controller.ffs[0].value = unknown;
        QCOMPARE(storyOfVariable({controller, explain(controller)}, ff, nullptr).headline, "");
    }
};

SHADOWPAIR_SUITE(NarrativeTest);

} // namespace shadowpair::test

#include "narrative_test.moc"
