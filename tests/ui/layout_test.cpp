#include "core/io/text/files.h"
#include "tests/ui/user.h"
#include "ui/common/theme.h"
#include "ui/plots/export_plot.h"
#include "ui/plots/trends.h"

#include <QtWidgets>

namespace shadowpair::test {

class LayoutTest : public QObject {
    Q_OBJECT

    static bool showsColour(QWidget& widget, const QColor& colour) {
        widget.repaint(); // A trend asks for its replay when it is painted.
        User::settle();
        const QImage picture = widget.grab().toImage();
        for (int y = 0; y < picture.height(); ++y)
            for (int x = 0; x < picture.width(); ++x)
                if (picture.pixelColor(x, y) == colour)
                    return true;
        return false;
    }

private slots:
    void pagesThatNeedAHistoryAreDisabledAndSayWhy() {
        User user;
        user.click("paper");
        const auto& pages = user.find<QListWidget>("navigation");
        const QListWidgetItem* timeline = pages.findItems("Timeline", Qt::MatchExactly).front();
        VERIFY_HOLDS(timeline->toolTip(), "needs a history");
        user.clickCell("navigation", pages.row(timeline), 0);
        QCOMPARE(user.window().shownPage(), "pairings");
        user.tabTo("navigation");
        user.press("Down"); // It passes two disabled pages and a heading.
        QCOMPARE(user.window().shownPage(), "matrices");
        user.press("Ctrl+4");
        VERIFY_HOLDS(user.read("advice"), "needs a history");
    }

    void everyPageNameIsShownAndRetraced() {
        User user;
        user.click("stripper");
        for (const QString& name : MainWindow::pageNames()) {
            user.showPage(name);
            QCOMPARE(user.window().shownPage(), name);
        }
        user.showPage("timeline");
        user.clickTab("timelineTabs", 1);
        QCOMPARE(user.window().shownPage(), "causes");
        QVERIFY(user.visible("lanes") != nullptr && user.visible("waterfall") != nullptr);
        user.press("Alt+Left");
        QCOMPARE(user.window().shownPage(), "timeline");
    }

    void aPinnedTrendOutlastsTheSelection() {
        User user;
        user.click("stripper");
        user.showPage("timeline");
        auto& trends = user.find<Trends>("trends");
        user.choose("trended", "Bottoms RVP");
        const VariableRef pinned = trends.variables().front();
        user.click("pinTrend");
        user.choose("trended", "Reflux");
        QVERIFY(trends.variables().size() == 3 && trends.variables().front() == pinned);
        QTest::mouseClick(&trends, Qt::LeftButton, {}, {200, 6});
        QCOMPARE(user.read("pinTrend"), "Unpin trend");
        user.click("pinTrend");
        user.choose("trended", "Reflux");
        QCOMPARE(trends.variables().size(), 2);
    }

    void pinsAreSavedWithTheStudyAndNoOther() {
        User user;
        user.click("stripper");
        user.showPage("timeline");
        user.choose("trended", "Bottoms RVP");
        user.click("pinTrend");
        user.choose("trended", "Reflux");
        const std::vector<VariableRef> shown = user.find<Trends>("trends").variables();
        user.willAnswer({user.path("pinned.shadowpair")});
        user.press("Ctrl+S");
        user.press("Ctrl+W");
        user.click("stripper");
        QVERIFY(user.study().timeCursor().pinnedTrends().empty());
        user.drop({user.path("pinned.shadowpair")});
        QVERIFY(shown.size() == 3 && user.find<Trends>("trends").variables() == shown);
    }

    void thePagesAgreeOnTheColourOfAPairing() {
        User user;
        user.click("paper");
        const auto firstColour = [&](const QString& table, const QString& words) {
            const QAbstractItemModel& cells = *user.find<TableView>(table).model();
            const QStringList rows = user.readTable(table).split('\n').mid(1);
            const auto row = std::ranges::find_if(rows, [&](const QString& one) { return one.contains(words); });
            return cells.index(static_cast<int>(row - rows.begin()), 0).data(Qt::BackgroundRole).value<QColor>();
        };
        const auto colourOfPresentPairing = [&] {
            user.showPage("geometry");
            const QColor ofVertex = firstColour("vertices", "optimal");
            const bool inMap = showsColour(user.find("conePlot"), ofVertex);
            user.showPage("sweeps");
            return inMap && firstColour("segments", "MV1: CV1-HI;  MV2: CV2-LO") == ofVertex ? ofVertex : QColor();
        };
        QVERIFY(colourOfPresentPairing().isValid());
        user.study().document().editModel("intent", [](Controller& model) { model.mvs[0].ideal = {"CV1-HI"}; });
        QCOMPARE(colourOfPresentPairing(), laneKeyOf(LaneShade::Normal, theme::palette()).colour);
        VERIFY_HOLDS(user.read("sweepLegend"), "design&nbsp;intent");
    }

    void aWhatIfHasItsOwnTrace() {
        User user;
        user.click("stripper");
        user.showPage("variables");
        user.typeInCell("mvTable", 1, 5, "16");
        user.showPage("timeline");
        QVERIFY(showsColour(user.find("trends"), theme::whatIf()));
        user.choose("trended", "Steam");
        exportPlot(user.find("trends"), user.path("trends.svg"));
        VERIFY_HOLDS(qt(readBytes(user.path("trends.svg").toStdString())), "what-if high 16");
        user.press("Ctrl+K");
        QVERIFY(!showsColour(user.find("trends"), theme::whatIf()));
    }

    void aPeriodIsTypedOrPresetAndComparedWithTheOneBefore() {
        User user;
        user.click("fractionator");
        QVERIFY(user.visible("totalLossChange") == nullptr);
        user.choose("periodPresets", "Last week");
        QCOMPARE(user.read("periodFrom"), "24 Mar 2026 00:00");
        VERIFY_HOLDS(user.read("figureScope"), "against the 7 days before");
        QVERIFY(user.read("totalLossChange").startsWith("▲ $14,"));
        user.type("periodFrom", "5 Mar 2026 10:00");
        user.type("periodTo", "5 Mar 2026 10:59");
        QCOMPARE(user.study().timeCursor().period().length(), 60);
        QCOMPARE(user.find<QComboBox>("periodPresets").currentIndex(), -1);
        user.type("periodTo", "5 Mar 2031 10:59");
        VERIFY_HOLDS(user.window().problem(), "outside the history");
        QCOMPARE(user.study().timeCursor().period().length(), 60);
    }

    void theOverviewLeadsToALimitAndToAnExercise() {
        User user;
        user.click("stripper");
        VERIFY_HOLDS(user.readTable("costliestLimits").section('\n', 1, 1), "tighter than the 16");
        const QString second = user.find<TableView>("costliestLimits").model()->index(1, 1).data().toString();
        user.clickCell("costliestLimits", 1, 1);
        QCOMPARE(user.find<TableView>("constraintList").currentIndex().data().toString(), second);
        user.showPage("overview");
        user.clickCell("incidents", 0, 2);
        user.click("incidentExercise");
        QVERIFY(user.visible("exerciseDialog") != nullptr);
    }

    void tagsStayInViewWhileTheSettingsScroll() {
        User user;
        user.click("stripper");
        user.showPage("variables");
        user.click("siteSettings");
        auto& table = user.find<TableView>("mvTable");
        user.clickCell("mvTable", 1, table.model()->columnCount() - 1);
        const QRect tag = user.find<TableView>("mvTableNames").visualRect(table.model()->index(1, 0));
        QCOMPARE(tag.topLeft(), QPoint(0, table.rowViewportPosition(1)));
        while (table.currentIndex().column() > 1) {
            user.press("Left");
            QVERIFY(table.visualRect(table.currentIndex()).left() > tag.right());
        }
    }
};

SHADOWPAIR_SUITE(LayoutTest);

} // namespace shadowpair::test

#include "layout_test.moc"
