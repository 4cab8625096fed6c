#include "tests/ui/user.h"

namespace shadowpair::test {

class WorthViewTest : public QObject {
    Q_OBJECT

    static constexpr int highColumn = 5;

    /// A rests at its high limit, earns 3 $/h a unit, and may step by 2.
    static QString steppingModel(const User& user) {
        return user.write("step.json", R"({"format": "shadowpair-controller", "version": 1, "currency": "$/h",
            "mvs": [{"name": "A", "cost": -3, "value": 0, "low": -9, "high": 0, "max_step": 2}],
            "cvs": [{"name": "X", "prediction": 0, "high": 20}], "gains": {"X": {"A": 1}}})");
    }

private slots:
    void aWhatIfOverAHistoryIsGivenSettled() {
        User user;
        user.drop({steppingModel(user), user.write("step.csv", "time,A.value,X.prediction\n2026-01-01 00:00,0,0\n"
                                                               "2026-01-01 00:01,0,17\n2026-01-01 00:02,0,0\n")});
        user.showPage("variables");
        user.typeInCell("mvTable", 0, highColumn, "5");
        VERIFY_HOLDS(user.read("whatIf"), "13 $/h on average.");
        VERIFY_HOLDS(user.read("explanation"), "The cost falls by 15 $/h once settled");
        user.press("Ctrl+[");
        VERIFY_HOLDS(user.read("whatIf"), "15 $/h on average.");
        user.typeInCell("mvTable", 0, highColumn, "1");
        VERIFY_HOLDS(user.read("whatIf"), "3 $/h on average.");
        QVERIFY(!user.read("whatIf").contains("settled") && !user.read("explanation").contains("settled"));
        user.typeInCell("mvTable", 0, highColumn + 1, "-4");
        QVERIFY(!user.read("whatIf").contains("on average")); // other prices make no saving
    }

    void aSweepIsSettledUnlessUnticked() {
        User user;
        user.drop({steppingModel(user)});
        user.showPage("sweeps");
        user.choose("sweptField", "high");
        user.type("sweepFrom", "0");
        user.type("sweepTo", "5");
        VERIFY_HOLDS(user.read("sweepCautions"), "From 0 to 5: The cost falls by 15 $/h once settled");
        QVERIFY(!user.readTable("segments").contains("MV-STEP"));
        user.click("sweepSettled");
        VERIFY_HOLDS(user.readTable("segments"), "MV-STEP");
    }

    void withoutStepLimitsNothingIsSaidOfThem() {
        User user;
        user.click("paper");
        user.showPage("sweeps");
        QVERIFY(user.visible("sweepSettled") == nullptr);
    }

    void thePanelLeadsInPlantWords() {
        User user;
        user.click("stripper");
        user.showPage("pairings");
        user.clickCell("pairingTable", 1, 0);
        const QString text = user.read("explanation");
        VERIFY_HOLDS(text.section('\n', 0, 0), "Reboiler steam");
        qsizetype place = 0;
        for (const char* words :
             {"is at its own high limit of 12.5 t/h.", "Its design intent is to hold Vapour pressure of the product",
              "on this constraint since 12 Mar 2026", "of the time", "shadow price"}) {
            QVERIFY2(text.indexOf(words) > place, qPrintable(text));
            place = text.indexOf(words);
        }
    }
};

SHADOWPAIR_SUITE(WorthViewTest);

} // namespace shadowpair::test

#include "worth_test.moc"
