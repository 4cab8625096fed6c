#include "core/controller/setting_names.h"
#include "core/controller/validation.h"
#include "tests/support/checks.h"
#include "tests/support/controllers.h"

namespace shadowpair::test {

class FieldTest : public QObject {
    Q_OBJECT

private slots:
    void everyFieldReadsBackExactly() {
        for (unsigned seed = 0; seed < 50; ++seed) {
            const SeedNote note(seed);
            Dice dice(seed);
            Controller source = randomController(dice);
            source.mvs[0].ideal = {"CV1-HI", "MV-LO"};
            Controller copy = randomController(dice);
            copy.gains = source.gains;
            for (const VariableRef ref : source.variables())
                for (const Field field : fieldsOf(ref.kind))
                    setField(copy, ref, field, parseField(field, fieldText(getField(source, ref, field))));
            QVERIFY(copy == source && !findFault(copy));
        }
    }

    void anFfOverrideShiftsThePredictions() {
        Controller controller = paperController();
        controller.gain(1, controller.add(Kind::Ff, "Feed.PV")) = 3;
        applyChange(controller, parseChange(controller, "feed.pv.value=2"));
        QCOMPARE(controller.cvs[0].prediction, 0.0);
        QCOMPARE(controller.cvs[1].prediction, 6.0);
    }

    void aGainIsASettingLikeAnyOther() {
        Controller controller = paperController();
        controller.gains(0, 1) = 0;
        for (const char* text : {"CV1:MV2.gain=1.5", "cv1:mv2.gain_multiplier=-2"})
            applyChange(controller, parseChange(controller, text));
        QCOMPARE(controller.gains(0, 1), -3.0);
        for (const char* text : {"MV1:CV1.gain=1", "CV1.gain=1", "CV1:MV1.gain=steep"})
            QVERIFY_THROWS_EXCEPTION(InputError, parseChange(controller, text));
    }

    void aScheduleFollowsItsVariables() {
        Controller controller = paperController();
        controller.schedule = {parseChange(controller, "CV1.high=1"), parseChange(controller, "CV2:MV1.gain=2"),
                               parseChange(controller, "CV2:MV2.gain=3")};
        controller.remove({Kind::Cv, 0});
        controller.remove({Kind::Mv, 0});
        QCOMPARE(count(controller.schedule), 1);
        QCOMPARE(signalName(controller.schedule[0].key, controller), "CV2:MV2.gain");
    }

    void badOverridesAreRefused() {
        for (const char* text : {"MV1", "MV1.cost", "MV9.cost=1", "CV1.min_move=1", "MV1.cost=abc", "MV1.cost=nan"})
            QVERIFY_THROWS_EXCEPTION(InputError, parseChange(paperController(), text));
    }

    void faultsNameTheirVariable() {
        Controller controller = paperController();
        controller.cvs[1].low = 28;
        QVERIFY((findFault(controller).value_or(Fault()).variable == VariableRef{Kind::Cv, 1}));
        controller = paperController();
        controller.cvs[2].name = "MV1";
        QVERIFY_THROWS_EXCEPTION(InputError, validate(controller));
        controller = paperController();
        controller.gains(0, 0) = unknown;
        QVERIFY_THROWS_EXCEPTION(InputError, validate(controller));
    }

    void editsKeepGainsAndIdealLabelsInStep() {
        Controller controller = paperController();
        controller.mvs[1].ideal = {"CV1-HI", "CV2-LO", "MV-HI"};
        controller.rename({Kind::Cv, 1}, "Level");
        controller.remove({Kind::Cv, 0});
        QCOMPARE(joined(controller.mvs[1].ideal, " "), "Level-LO MV-HI");
        const VariableRef ff = controller.switchInputKind({Kind::Mv, 0});
        QCOMPARE(controller.gain(0, ff), 3.09);
        QCOMPARE(controller.gains(1, 0), 0.002);
    }

    void idealLabelsFollowTheirCvInAnyCase() {
        Controller controller = paperController();
        controller.add(Kind::Cv, "cv3");
        controller.mvs[0].ideal = {"cv1-hi", "Cv2-Lo", "cv3-HI", "CV3-lo"};
        controller.rename({Kind::Cv, 2}, "Flow");
        controller.rename({Kind::Cv, 1}, "Level");
        controller.remove({Kind::Cv, 0});
        QCOMPARE(joined(controller.mvs[0].ideal, " "), "Level-LO cv3-HI Flow-LO");
    }

    void anOverrideMayHoldOtherEqualsSigns() {
        Controller controller = paperController();
        controller.rename({Kind::Mv, 0}, "=Vent");
        applyChange(controller, parseChange(controller, "=Vent.description=open = 1.0"));
        QCOMPARE(controller.mvs[0].description, "open = 1.0");
    }
};

SHADOWPAIR_SUITE(FieldTest);

} // namespace shadowpair::test

#include "field_test.moc"
