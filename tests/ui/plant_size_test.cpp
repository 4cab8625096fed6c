#include "core/analysis/health.h"
#include "core/io/controller/controller_file.h"
#include "core/io/text/files.h"
#include "tests/support/sites.h"
#include "tests/ui/user.h"
#include "ui/frame/window/page_list.h"
#include "ui/plots/cone_plot.h"
#include "ui/plots/heatmap.h"
#include "ui/study/edits.h"

#include <QtWidgets>

namespace shadowpair::test {
namespace {

void openPlant(User& user, const Controller& plant) {
    writeController(plant, user.path("plant.json").toStdString());
    user.drop({user.path("plant.json")});
}

void pointAt(QWidget& widget, QPointF over) {
    QMouseEvent hover(QEvent::MouseMove, over, over, Qt::NoButton, Qt::NoButton, {});
    QApplication::sendEvent(&widget, &hover);
}

} // namespace

class PlantSizeTest : public QObject {
    Q_OBJECT

private slots:
    void allFourMatricesFitWithThePairsOnTheDiagonal() {
        User user;
        openPlant(user, sitePlant(1, 100, 250));
        user.showPage("matrices");
        const auto& inverse = user.find<Heatmap>("inverse");
        const int last = inverse.matrix().values.rows() - 1;
        QVERIFY(last > 20);
        for (const char* name : {"inverse", "contributions", "normalised", "penalty"}) {
            const auto& heatmap = user.find<Heatmap>(name);
            QVERIFY(!heatmap.verticalScrollBar()->isVisible() && !heatmap.horizontalScrollBar()->isVisible());
            QVERIFY(heatmap.viewport()->rect().contains(heatmap.cellRect({last, last})));
            QCOMPARE(heatmap.cellRect({last, last}).size(), inverse.cellRect({last, last}).size());
            QCOMPARE(heatmap.matrix().rows, inverse.matrix().rows);
            for (const MatrixCell pair : heatmap.matrix().outlined)
                QCOMPARE(pair.row, pair.column);
        }
        auto& penalty = user.find<Heatmap>("penalty");
        QTest::mouseClick(penalty.viewport(), Qt::LeftButton, {}, penalty.cellRect({7, 7}).center());
        VERIFY_HOLDS(user.read("formula"), "P for " + penalty.matrix().rows[7] + " and ");
        VERIFY_HOLDS(user.read("formula"), "Assigned");
        QVERIFY(inverse.concentration().value_or(HeatmapFocus()).own == (MatrixCell{7, 7}));
        user.choose("matrixOrder", "Model order");
        const Snapshot& now = user.study().timeCursor().snapshot();
        QCOMPARE(inverse.matrix().rows.front(), qt(now.controller.mvs[now.explanation.pairing.mvs.front()].name));
    }

    void anotherScalingChangesThePairsAndCanBeUndone() {
        User user;
        openPlant(user, sitePlant(2, 30, 63));
        user.showPage("matrices");
        const std::string usual = labelsOnShow(user.study());
        VERIFY_HOLDS(user.read("formula"), "The scaling decides");
        QVERIFY(!user.find<Heatmap>("penalty").matrix().dashed.empty());
        user.choose("scaling", "Scaling: price");
        QVERIFY(labelsOnShow(user.study()) != usual);
        user.press("Ctrl+Z");
        QCOMPARE(labelsOnShow(user.study()), usual);
    }

    void theCostMapTellsLabelsAndItsMarkIsAWhatIf() {
        User user;
        openPlant(user, sitePlant(2, 30, 63));
        user.showPage("geometry");
        VERIFY_HOLDS(user.read("regionSummary"), "following");
        QVERIFY(user.visible("regionCautions") == nullptr || !user.read("regionCautions").contains("held"));
        auto& plot = user.find<ConePlot>("conePlot");
        const CostMap map = plot.map();
        const Point there{map.window.low.x * 0.83, map.window.low.y * 0.71};
        pointAt(plot, plot.pixelOf(there));
        const QString told = user.read("regionSummary");
        VERIFY_HOLDS(told, "At those costs");
        user.drag(plot, plot.pixelOf(costsOf(user.study().document().model(), map.mvs)), plot.pixelOf(there));
        COMPARE_WITHIN(user.study().timeCursor().snapshot().controller.mvs[map.mvs[0]].cost, there.x,
                       std::abs(there.x) * 0.05);
        VERIFY_HOLDS(user.read("regionSummary"), told.section(", ", 1).section(". ", 0, 0));
        user.choose("otherMvs", "Others hold");
        VERIFY_HOLDS(user.read("regionCautions"), "held at their targets");
    }

    void theTableShowsIntentGroupsAndWhatNeedsAttention() {
        User user;
        Controller plant = paperController();
        plant.mvs[0].ideal = {"CV1-HI"};
        plant.mvs[1].ideal = {"CV3-HI"};
        plant.mvs[1].site.subcontrollers = {"Overhead"};
        openPlant(user, plant);
        VERIFY_HOLDS(user.readTable("pairingTable").section('\n', 2, 2), "CV3-HI");
        QCOMPARE(user.readTable("pairingTable").count("CV3-HI"), 1);
        user.click("bySubcontroller");
        QVERIFY2(user.readTable("pairingTable").section('\n', 1, 1).startsWith("Overhead"),
                 qPrintable(user.readTable("pairingTable")));
        user.clickCell("pairingTable", 0, 0);
        QVERIFY(!user.study().timeCursor().selection());
        user.clickCell("pairingTable", 1, 0);
        QCOMPARE(user.study().timeCursor().selected(Kind::Mv), 1);
        user.choose("mvFilter", "Needing attention");
        QVERIFY(!user.readTable("pairingTable").contains("MV1"));
        VERIFY_HOLDS(user.readTable("pairingTable"), "MV2");
    }

    void descriptionsStandInForTags() {
        User user;
        user.click("stripper");
        const Mv first = user.study().document().model().mvs.front();
        user.window().trigger("nameByDescriptions");
        user.showPage("pairings");
        VERIFY_HOLDS(user.readTable("pairingTable"), qt(first.description));
        QVERIFY(!user.readTable("pairingTable").contains(qt(first.name) + "|"));
        user.showPage("geometry");
        QCOMPARE(user.find<QComboBox>("firstMv").itemText(0), qt(first.description));
        for (const PageEntry& page : allPages())
            user.showPage(page.name);
        QCOMPARE(user.window().problem(), "");
        QVERIFY(user.study().document().model().mvs.front() == first);
    }

    void aRepairIsSeenBeforeItIsAccepted() {
        User user;
        user.click("stripper");
        const Matrix gains = user.study().document().model().gains;
        user.showPage("model");
        user.clickTab("modelTabs", 4);
        user.find<QDoubleSpinBox>("repairThreshold").setValue(1.5);
        User::settle();
        VERIFY_HOLDS(user.read("repairWords"), "of the history's intervals");
        QVERIFY(user.study().document().model().gains == gains);
        user.click("acceptRepair");
        QCOMPARE(blocksAbove(user.study().document().model().gains, 1.5), 0);
        VERIFY_HOLDS(user.read("repairWords"), "nothing to repair");
        QVERIFY(user.visible("repairPairings") == nullptr);
        user.press("Ctrl+Z");
        QVERIFY(user.study().document().model().gains == gains);
    }

    void backAndForwardRetraceJumps() {
        User user;
        user.click("stripper");
        QVERIFY(!user.find("backButton").isEnabled());
        const int start = user.study().timeCursor().interval();
        user.showPage("timeline");
        user.press("Left"); // a step is no jump
        user.press("Alt+Home");
        user.press("Alt+Left");
        QCOMPARE(user.study().timeCursor().interval(), start - 1);
        user.click("backButton");
        QCOMPARE(user.window().shownPage(), "overview");
        QCOMPARE(user.study().timeCursor().interval(), start);
        user.press("Alt+Right");
        user.press("Alt+Right");
        QCOMPARE(user.window().shownPage(), "timeline");
        QCOMPARE(user.study().timeCursor().interval(), 0);
        QVERIFY(!user.find("forwardButton").isEnabled());
    }

    void aWhatIfKeepsTheTrailAndAnotherStudyClearsTheFilters() {
        User user;
        user.click("stripper");
        user.showPage("pairings");
        user.type("findMv", "no such MV");
        VERIFY_HOLDS(user.read("episodeWords"), "passes the filter");
        suppose(user.study(), {{{Field::Cost, {Kind::Mv, 0}}, 1.0}});
        User::settle();
        QVERIFY(user.find("backButton").isEnabled());
        user.study().document().undoStack().undo();
        openPlant(user, paperController());
        VERIFY_HOLDS(user.readTable("pairingTable"), "MV2");
        QVERIFY(!user.find("backButton").isEnabled());
    }

    void aReportSaysHowItsModelDiffersFromTheFile() {
        User user;
        openPlant(user, paperController());
        user.study().document().editModel("edit", [](Controller& model) {
            model.mvs[0].site.engineeringHigh = 62;
            model.gains(0, 0) *= 2;
        });
        user.willAnswer({user.path("report.html")});
        user.press("Ctrl+R");
        const QString html = qt(readBytes(user.path("report.html").toStdString()));
        VERIFY_HOLDS(html.section("is not the one in these files", 1).left(120), "62");
        VERIFY_HOLDS(html, "1 gain changed");
    }

    void aLongNameKeepsItsSide() {
        const QFontMetrics metrics(QApplication::font());
        const QString name =
            elidedName("Pentanes in LPG (AI110_LPGC5)-HI", metrics, metrics.horizontalAdvance("Pentanes in LPG…-HI"));
        QVERIFY2(name.startsWith("Pentanes in") && name.endsWith("…-HI"), qPrintable(name));
    }

    void theManualOpensAtEachPage() {
        User user;
        user.click("paper");
        for (const PageEntry& page : allPages()) {
            user.showPage(page.name);
            QVERIFY(!user.find<QListWidget>("navigation").currentItem()->icon().isNull());
            user.window().activateWindow();
            QVERIFY(QTest::qWaitForWindowActive(&user.window()));
            user.press("F1");
            const auto* text = user.window().findChild<QTextBrowser*>("manualText");
            QCOMPARE(text->textCursor().block().text(), page.title);
            QVERIFY(text->viewport()->rect().contains(text->cursorRect().center()));
            text->window()->close();
        }
    }
};

SHADOWPAIR_SUITE(PlantSizeTest);

} // namespace shadowpair::test

#include "plant_size_test.moc"
