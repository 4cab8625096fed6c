#include "core/io/controller/controller_json.h"
#include "core/io/text/files.h"
#include "tests/support/controllers.h"
#include "tests/ui/user.h"
#include "ui/plots/cone_plot.h"
#include "ui/plots/heatmap.h"
#include "ui/plots/region_plot.h"

#include <QtWidgets>

namespace shadowpair::test {

class PagesTest : public QObject {
    Q_OBJECT

private slots:
    void showsThePapersNumbers() {
        User user;
        user.click("paper");
        VERIFY_HOLDS(user.readTable("pairingTable"), "MV1|CV1-HI (now)|holds CV1 at its high limit|-6.7534");
        user.showPage("matrices");
        auto& inverse = user.find<Heatmap>("inverse");
        auto& contributions = user.find<Heatmap>("contributions");
        COMPARE_WITHIN(inverse.matrix().values(1, 0), 251.4239, 5e-5);
        COMPARE_WITHIN(contributions.matrix().footer[0], -56.22, 5e-3);
        COMPARE_WITHIN(user.find<Heatmap>("normalised").matrix().values(1, 0), 0.309, 5e-4);
        VERIFY_HOLDS(user.read("formula"), "Total penalty -1.92; the next best assignment has -0.691");

        const QPointF over = inverse.cellRect({1, 0}).center();
        QMouseEvent hover(QEvent::MouseMove, over, over, Qt::NoButton, Qt::NoButton, {});
        QApplication::sendEvent(inverse.viewport(), &hover);
        QVERIFY(user.find<Heatmap>("penalty").lit() == (MatrixCell{1, 0}));
        QTest::mouseClick(contributions.viewport(), Qt::LeftButton, {}, contributions.cellRect({0, 0}).center());
        VERIFY_HOLDS(user.read("formula"), "12.5 per unit × -6.509");
        VERIFY_HOLDS(user.read("explanation"), "MV1 holds CV1 at its high limit");
        user.click("gainsStep");
        QCOMPARE(user.find<Heatmap>("gains").matrix().rows, QStringList({"CV1-HI", "CV2-LO", "CV3"}));
    }

    void aDragMovesTheSettingBehindTheLine() {
        User user;
        user.click("paper");
        user.study().document().editModel("clamp", [](Controller& model) { model.cvs[1].site.engineeringLow = -20; });
        user.showPage("geometry");
        auto& plot = user.find<RegionPlot>("regionPlot");
        user.drag(plot, plot.pixelOf({0, -20 / 0.08}), plot.pixelOf({0, -10 / 0.08}));
        COMPARE_WITHIN(user.study().timeCursor().snapshot().controller.cvs[1].site.engineeringLow, -10, 0.5);
        QCOMPARE(user.study().timeCursor().snapshot().controller.cvs[1].low, -27);
    }

    void aTransformedMvsLimitIsDraggedInItsOwnUnits() {
        for (const double sign : {1, -1}) {
            User user;
            user.click("paper");
            user.study().document().editModel("transform", [&](Controller& model) {
                model.mvs[0].site.transform = Transform({{0, 0}, {1, 2 * sign}});
                model.mvs[0].high = 2;
            });
            user.showPage("geometry");
            auto& plot = user.find<RegionPlot>("regionPlot");
            user.drag(plot, plot.pixelOf({4, 0}), plot.pixelOf({2, 0}));
            COMPARE_WITHIN(user.study().timeCursor().snapshot().controller.mvs[0].high, 1, 0.1);
            const auto& cones = user.find<ConePlot>("conePlot");
            const double move = user.study().timeCursor().snapshot().explanation.moves[0];
            QVERIFY((cones.pixelOf({12.5, 0}).x() - cones.pixelOf({}).x()) * move > 0);
        }
    }

    void draggingALimitIsOneWhatIf() {
        User user;
        user.click("paper");
        user.showPage("geometry");
        VERIFY_HOLDS(user.readTable("vertices"), "V2, optimal|-6.7534");
        auto& plot = user.find<RegionPlot>("regionPlot");
        user.drag(plot, plot.pixelOf({0, -27 / 0.08}), plot.pixelOf({0, -10 / 0.08}));
        COMPARE_WITHIN(user.study().timeCursor().snapshot().controller.cvs[1].low, -10, 0.5);
        QCOMPARE(user.study().document().model().cvs[1].low, -27);
        QTRY_VERIFY(user.visible("whatIf") != nullptr);
        VERIFY_HOLDS(user.read("whatIf"), "CV2 low =");
        user.press("Ctrl+Z");
        QVERIFY(user.visible("whatIf") == nullptr);
    }

    void aPageThatLacksSomethingSaysWhat_data() {
        QTest::addColumn<QString>("file");
        QTest::addColumn<QString>("page");
        QTest::addColumn<QString>("advice");
        QTest::newRow("no active CV") << "no_active_cv" << "matrices" << "No CV is at a limit";
        QTest::newRow("unbounded") << "unbounded" << "pairings" << "nothing stops B";
        QTest::newRow("no history") << "given_up" << "timeline" << "needs a history";
    }
    void aPageThatLacksSomethingSaysWhat() {
        const QFETCH(QString, file);
        const QFETCH(QString, page);
        const QFETCH(QString, advice);
        User user;
        user.drop({qt(sourcePath("tests/fixtures/cases/")) + file + ".json"});
        user.showPage(page);
        VERIFY_HOLDS(user.read("advice"), advice);
    }

    void aBadEditChangesNothing() {
        User user;
        user.click("rectifier");
        user.showPage("variables");
        const Controller before = user.study().document().model();
        for (const char* text : {"99", "much"}) {
            user.typeInCell("mvTable", 0, 2, text);
            VERIFY_HOLDS(user.window().problem(), "STM");
            QVERIFY(user.study().document().model() == before);
        }
        user.typeInCell("mvTable", 0, 2, "9,6");
        QCOMPARE(user.study().document().model().mvs[0].low, 9.6);
        QCOMPARE(user.find<TableView>("mvTable").currentIndex().row(), 1);
        QVERIFY(user.window().problem().isEmpty());
    }

    void tablesGoToASpreadsheetAndBack() {
        User user;
        user.click("paper");
        user.showPage("model");
        user.clickCell("gainsTable", 1, 0);
        QApplication::clipboard()->setText("1\t2\r\n3\t\r\n");
        user.press("Ctrl+V");
        QCOMPARE(user.readTable("gainsTable"), "|MV1|MV2\nCV1|-0.115|0.001\nCV2|1|2\nCV3|3|0");
        user.press("Ctrl+A");
        user.press("Ctrl+C");
        const Controller copied = user.study().document().model();
        user.press("Del");
        QCOMPARE(user.study().document().model().gains(0, 0), 0);
        user.press("Ctrl+V");
        QVERIFY(user.study().document().model() == copied);

        user.showPage("variables");
        user.clickCell("mvTable", 0, 0);
        QApplication::clipboard()->setText("Name\tKind\tCost\nMV2\tMV\t7\n");
        user.press("Ctrl+V");
        QCOMPARE(user.study().document().model().mvs[1].cost, 7);
    }

    void namesStayText() {
        Controller controller = paperController();
        controller.name = controller.mvs[0].name = "<b>x</b>";
        controller.mvs[1].name = "=A1+1";
        User user;
        user.drop({user.write("names.json", controllerJson(controller))});
        VERIFY_HOLDS(user.read("explanation"), "<b>x</b> holds CV1");
        VERIFY_HOLDS(QTextDocumentFragment::fromHtml(
                         user.find<TableView>("pairingTable").model()->index(0, 1).data(Qt::ToolTipRole).toString())
                         .toPlainText(),
                     "<b>x</b> holds");
        user.clickCell("pairingTable", 1, 0);
        user.press("Ctrl+C");
        QCOMPARE(QApplication::clipboard()->text().trimmed(), "'=A1+1");
        for (const QLabel* label : user.window().findChildren<QLabel*>())
            QVERIFY(!label->text().contains("<b>x") || label->textFormat() == Qt::PlainText);
    }

    void sweepsFindThePapersBreakpoints() {
        User user;
        user.click("paper");
        user.showPage("sweeps");
        user.choose("sweptVariable", "MV2");
        user.type("sweepFrom", "-1");
        user.type("sweepTo", "1");
        const QString segments = user.readTable("segments");
        for (const char* breakpoint : {"\n-0.108695", "\n0|", "\n0.323624"})
            VERIFY_HOLDS(segments, breakpoint);
        user.clickTab("sweepTabs", 1);
        VERIFY_HOLDS(user.readTable("ranges"), "MV2 cost|0.1||-0.108695");
    }

    void sweepsOpenOnASettingThatMatters() {
        User user;
        user.click("stripper");
        user.showPage("sweeps");
        QCOMPARE(user.find<QComboBox>("sweptVariable").currentText(), "Bottoms RVP");
        QCOMPARE(user.find<QComboBox>("sweptField").currentText(), "high limit");
        QVERIFY(user.find<TableView>("segments").model()->rowCount() > 1);
        user.choose("sweptVariable", "Steam");
        QCOMPARE(user.find<QComboBox>("sweptField").currentText(), "high limit");
    }

    void healthListsCollinearGains() {
        Controller controller = makeController({-1, -1, 0}, {{1, 1.01, 0}, {1, 1, 0}});
        controller.cvs[0].high = controller.cvs[1].high = 1;
        controller.mvs[0].low = controller.mvs[1].low = -500;
        User user;
        user.drop({user.write("collinear.json", controllerJson(controller))});
        user.showPage("model");
        user.clickTab("modelTabs", 2);
        VERIFY_HOLDS(user.readTable("collinearBlocks"), "MV1, MV2|CV1, CV2|");
        VERIFY_HOLDS(user.readTable("findings"), "MV3");
    }

    void controlsHaveAccessibleNames() {
        User user;
        for (const QWidget* widget : user.window().findChildren<QWidget*>()) {
            const bool part = widget->parentWidget()->inherits("QComboBox") ||
                              widget->parentWidget()->inherits("QAbstractSpinBox") ||
                              widget->parentWidget()->inherits("QTabWidget") || widget->window() != &user.window();
            if ((widget->focusPolicy() & Qt::TabFocus) != 0 && !part)
                QVERIFY2(!widget->accessibleName().isEmpty() || qobject_cast<const QAbstractButton*>(widget) != nullptr,
                         widget->metaObject()->className());
        }
    }
};

SHADOWPAIR_SUITE(PagesTest);

} // namespace shadowpair::test

#include "pages_test.moc"
