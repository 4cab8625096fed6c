#include "tests/ui/user.h"
#include "ui/common/theme.h"
#include "ui/plots/heatmap.h"

#include <QtWidgets>

namespace shadowpair::test {

class MatrixStepsTest : public QObject {
    Q_OBJECT

private slots:
    /// Each step's figures are worked out here from those of the step before.
    void thePapersExampleIsWalkedFromTheGainsToThePairs() {
        User user;
        user.click("paper");
        user.showPage("matrices");
        user.click("gainsStep");
        QCOMPARE(user.find<Heatmap>("gains").matrix().values.rows(), 3);
        const auto next = [&](const QString& name) {
            user.press("PgDown");
            return user.find<Heatmap>(name).matrix();
        };
        const Matrix active = next("active_gains").values;
        const Matrix inverse = next("inverse").values;
        const Matrix parts = next("contributions").values;
        const Matrix corrected = next("corrected").values;
        const HeatmapData scaled = next("normalised");
        QVERIFY(scaled.outlined.empty() && next("penalty").values == scaled.values);
        for (const int column : {0, 1})
            for (const int row : {0, 1}) {
                COMPARE_WITHIN(active(row, 0) * inverse(0, column) + active(row, 1) * inverse(1, column),
                               row == column ? 1 : 0, 1e-12);
                COMPARE_WITHIN(parts(row, column), (row == 0 ? 12.5 : 0.1) * inverse(row, column), 1e-12);
                QCOMPARE(corrected(row, column), (column == 0 ? 1 : -1) * parts(row, column));
                COMPARE_WITHIN(scaled.values(row, column), corrected(row, column) / scaled.footer[column], 1e-12);
            }
        const HeatmapData chosen = next("assignment");
        QVERIFY((chosen.outlined == std::vector<MatrixCell>{{0, 0}, {1, 1}}));
        QVERIFY((chosen.dashed == std::vector<MatrixCell>{{1, 0}, {0, 1}}));
        VERIFY_HOLDS(user.read("formula"), "MV2 with CV1 (0.309)");
        QVERIFY(!user.find("nextStep").isEnabled());
        user.click("previousStep");
        QVERIFY(user.visible("penalty") != nullptr && user.visible("inverse") == nullptr);
        user.click("allMatrices");
        QVERIFY(user.visible("penalty") != nullptr && user.visible("inverse") != nullptr);
    }

    void aProjectorShowsOnlyThePageAndTheNumbersOfSixBySix() {
        User user;
        user.click("paper");
        user.study().document().editModel("six pairs", [](Controller& model) {
            model = {};
            for (int i = 0; i < 6; ++i) {
                model.add(Kind::Mv, "11FC10" + std::to_string(i) + "_REFLUX");
                model.add(Kind::Cv, "11AI20" + std::to_string(i) + "_PENTANES");
                model.mvs[i].cost = -1 - i;
                model.cvs[i].high = 1;
            }
            for (int cv = 0; cv < 6; ++cv)
                for (int mv = 0; mv < 6; ++mv)
                    model.gains(cv, mv) = cv == mv ? 1 : 0.013;
        });
        user.showPage("matrices");
        user.press("F11");
        QVERIFY(user.window().isFullScreen() && theme::stroke(1) > 1);
        QVERIFY(user.visible("navigation") == nullptr && user.visible("explanation") == nullptr);
        user.window().resize(1366, 768);
        User::settle();
        for (const QString name : {"inverse", "contributions", "normalised", "penalty"}) {
            const auto& heatmap = user.find<Heatmap>(name);
            QVERIFY(heatmap.matrix().values.rows() == 6 && heatmap.showsNumbers());
        }
        user.press("F11");
        QVERIFY(!user.window().isFullScreen() && theme::stroke(1) == 1);
        QVERIFY(user.visible("navigation") != nullptr && user.visible("explanation") != nullptr);
    }
};

SHADOWPAIR_SUITE(MatrixStepsTest);

} // namespace shadowpair::test

#include "matrix_steps_test.moc"
