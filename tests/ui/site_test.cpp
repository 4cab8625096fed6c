#include "core/analysis/simulation.h"
#include "core/history/schedule.h"
#include "core/io/controller/controller_file.h"
#include "tests/support/histories.h"
#include "tests/ui/user.h"
#include "ui/plots/export_plot.h"
#include "ui/plots/plot.h"
#include "ui/plots/time_view.h"
#include "ui/plots/trends.h"
#include "ui/study/edits.h"
#include "ui/study/record_watch.h"

#include <QtWidgets>

namespace shadowpair::test {
namespace {

constexpr VariableRef siteMv{Kind::Mv, 0};
constexpr int siteRows = 1500;

/// MV1 holds CV2 at about 60 and MV2 holds CV1, so that a limit of 60 on MV1 binds about half of the time.
Controller siteModel() {
    Controller model = makeController({-2, -1}, {{1, 1}, {1, 0.2}});
    for (Mv& mv : model.mvs) {
        mv.low = 0;
        mv.high = 80;
    }
    model.mvs[0].value = 50;
    model.mvs[1].value = 40;
    model.cvs[0].prediction = 90;
    model.cvs[0].high = 100;
    model.cvs[1].prediction = 58;
    model.cvs[1].high = 68;
    return model;
}

/// Values, predictions and targets, and nothing that would give the settings away.
Columns recordOfPlant(const Controller& ran) {
    Simulation simulation(ran, {.wander = {{{Kind::Cv, 0}, 3}, {{Kind::Cv, 1}, 3}}}, 1);
    Columns columns;
    for (int row = 0; row < siteRows; ++row) {
        const std::span<const double> samples = simulation.next();
        for (int i = 0; i < count(samples); ++i)
            if (const Signal& signal = simulation.recorded()[i]; goesStale(signal.field))
                columns[signalName(signal, ran)].push_back(samples[i]);
    }
    return columns;
}

void openSite(User& user, const Controller& model, const Columns& columns = {}) {
    QStringList paths{user.path("site.json")};
    writeController(model, paths.front().toStdString());
    if (!columns.empty()) {
        std::string text = "time";
        for (const auto& [name, samples] : columns)
            text += "," + name;
        for (int row = 0; row < count(columns.begin()->second); ++row) {
            text += "\n" + Clock().iso(historyStart + row * oneMinute);
            for (const auto& [name, samples] : columns)
                text += "," + exactNumber(samples[row]);
        }
        paths << user.write("site.csv", text + "\n");
    }
    user.drop(paths);
}

int columnHeaded(const User& user, const QString& table, const std::string& heading) {
    const TextRow headings = user.find<TableView>(table).wholeTable().front();
    const auto found = std::ranges::find(headings, heading);
    return found == headings.end() ? -1 : static_cast<int>(found - headings.begin());
}

void hoverOver(QWidget& widget, QPoint point) {
    QHelpEvent hover(QEvent::ToolTip, point, widget.mapToGlobal(point));
    QApplication::sendEvent(&widget, &hover);
}

} // namespace

class SiteViewTest : public QObject {
    Q_OBJECT

private slots:
    void aLimitThatIsNotOnFileIsFoundTriedAcceptedAndUndone() {
        Controller ran = siteModel();
        ran.mvs[0].site.engineeringHigh = 60;
        User user;
        openSite(user, siteModel(), recordOfPlant(ran));
        const Controller onFile = user.study().document().model();
        QTRY_VERIFY(user.read("modelFit").endsWith('%'));
        const QString before = user.read("modelFit");
        QVERIFY(!before.endsWith("100%"));
        user.click("modelFit");
        QCOMPARE(user.window().shownPage(), "fit");
        VERIFY_HOLDS(user.read("suspectText"), "MV1");
        VERIFY_HOLDS(user.read("proposal"), "MV1.engineering_high = 60");
        auto& plot = user.find<Plot>("evidence");
        QVERIFY(plot.plottableCount() > 1 && plot.yAxis->range().contains(60));
        exportPlot(plot, user.path("evidence.pdf"));
        user.clickCell("suspects", 0, 0);
        QVERIFY(user.study().timeCursor().selection() == siteMv);

        user.click("trySuspect");
        QVERIFY(user.study().document().model() == onFile);
        VERIFY_HOLDS(user.read("whatIf"), "MV1.engineering_high = 60");
        QVERIFY(user.study().results().whatIfRun()->whole.countOf(0, Label(MvState::AtHigh)) > siteRows / 10);
        user.click("trySuspect");
        QVERIFY(user.study().document().content().whatIf().empty());
        user.click("trySuspect");

        user.click("acceptSuspect");
        COMPARE_WITHIN(user.study().document().model().mvs[0].site.engineeringHigh, 60, 1e-3);
        QVERIFY(user.study().document().content().whatIf().empty());
        VERIFY_HOLDS(user.read("fitVerdict"), "No likely mismatch");
        QTRY_COMPARE(user.read("modelFit"), "model fits the record: 100%");

        user.press("Ctrl+Z");
        QVERIFY(user.study().document().model() == onFile);
        VERIFY_HOLDS(user.read("suspectText"), "MV1");
        QTRY_COMPARE(user.read("modelFit"), before);
    }

    void allSuspectsAreAcceptedAsOneStep() {
        Controller ran = siteModel();
        ran.mvs[0].site.engineeringHigh = 60;
        ran.gains(0, 1) = 1.5;
        User user;
        openSite(user, siteModel(), recordOfPlant(ran));
        const Controller onFile = user.study().document().model();
        user.press("Ctrl+D");
        user.click("acceptSuspects");
        COMPARE_WITHIN(user.study().timeCursor().snapshot().controller.mvs[0].site.engineeringHigh, 60, 1e-3);
        COMPARE_WITHIN(user.study().timeCursor().snapshot().controller.gains(0, 1), 1.5, 1e-2);
        VERIFY_HOLDS(user.read("fitVerdict"), "No likely mismatch");
        user.press("Ctrl+Z");
        QVERIFY(user.study().document().model() == onFile);
    }

    void theFitPageSaysWhatItLacksAndCanBeCancelled() {
        User user;
        openSite(user, siteModel());
        user.press("Ctrl+D");
        VERIFY_HOLDS(user.read("advice"), "needs a history");
        QVERIFY(user.visible("modelFit") == nullptr);
        user.window().opener().openExample("stripper");
        User::settle();
        user.press("Ctrl+D");
        VERIFY_HOLDS(user.read("advice"), "Export the steady-state targets");
        user.showPage("pairings");
        openSite(user, siteModel(), recordOfPlant(siteModel()));
        user.window().trigger("fit");
        user.window().trigger("pairings");
        QVERIFY(Job::anyRunning() == nullptr);
        user.window().trigger("fit");
        user.window().trigger("cancel");
        VERIFY_HOLDS(user.read("fitVerdict"), "cancelled");
        user.click("diagnoseAgain");
        VERIFY_HOLDS(user.read("fitVerdict"), "No likely mismatch");
    }

    void aFewMoreRowsAreNoReasonToMeasureAgain() {
        const Columns whole = recordOfPlant(siteModel());
        Study study;
        study.open({.content = {siteModel()}});
        RecordWatch watch;
        const auto changesAt = [&](int rows) {
            Columns columns = whole;
            for (auto& [name, samples] : columns)
                samples.resize(rows);
            const auto tags = std::make_shared<const TagSet>(tagsOf(columns));
            Progress progress;
            study.setHistory(evaluate(study.document().content(), {{}, tags}, progress), true);
            return watch.takeChange(study);
        };
        QVERIFY(changesAt(1000));
        QVERIFY(!watch.takeChange(study));
        QVERIFY(!changesAt(1001) && !changesAt(1040));
        QVERIFY(changesAt(1060));
    }

    void aSpellIsLaidOverTheHistoryAndTakenOffAgain() {
        User user;
        openSite(user, siteModel(), {{"MV1.high", stretches({{100, 80}})}});
        const auto wound = [&] { return user.study().timeCursor().tally()->countOf(0, Label(MvState::Wound)); };
        acceptAmendments(user.study().document(), {{{Field::Blocked, {Kind::Mv, 0}},
                                                    std::string("UP"),
                                                    spanOf({10, 30}, *user.study().results().history())}});
        User::settle();
        QCOMPARE(wound(), 20);
        user.press("Ctrl+Z");
        QCOMPARE(wound(), 0);
    }

    void doubtIsCountedAndStatedBesideTheLabels() {
        Columns columns = recordOfPlant(siteModel());
        // For one interval the targets leave both CVs far from their limits, which no optimum would.
        constexpr int odd = 700;
        for (const auto& [name, shift] : {std::pair("MV1.target", -10), std::pair("MV2.target", -10),
                                          std::pair("CV1.target", -20), std::pair("CV2.target", -12)})
            columns.at(name)[odd] += shift;
        User user;
        openSite(user, siteModel(), columns);
        user.choose("source", "Reconciled");
        QCOMPARE(user.study().timeCursor().tally()->doubtful, 1);
        user.showPage("pairings");
        QVERIFY(user.visible("tableCautions") == nullptr && !user.read("explanation").contains("oubtful"));
        user.clickTab("pairingTabs", 2);
        QCOMPARE(user.read("historyWarnings").count("Doubtful in 1 interval"), 1);
        QCOMPARE(user.read("historyWarnings").count("The record is reconciled"), 1);
        user.click("nextDisagreement");
        QCOMPARE(user.study().timeCursor().interval(), odd);
        VERIFY_HOLDS(user.read("status"), "doubtful");
        QCOMPARE(user.read("explanation").count("fits worst"), 1);
        user.clickTab("pairingTabs", 0);
        VERIFY_HOLDS(user.readTable("pairingTable"), " ? ");
        user.clickCell("pairingTable", 0, 0);
        QCOMPARE(user.read("explanation").count("fits worst"), 1);
        user.study().timeCursor().setPeriod({odd - 5, odd + 5});
        user.showPage("timeline");
        auto& lanes = user.find<TimeView>("lanes");
        hoverOver(lanes, {qRound(lanes.scale().xOf(odd)) + 5, lanes.minimumHeight() / 2});
        VERIFY_HOLDS(QToolTip::text(), "Doubtful");
    }

    void siteSettingsHaveColumnsOnlyWhenUsedOrAskedFor() {
        User user;
        openSite(user, siteModel());
        user.showPage("variables");
        QCOMPARE(columnHeaded(user, "mvTable", "Eng. high"), -1);
        QVERIFY(user.visible("subcontrollers") == nullptr);
        user.click("siteSettings");
        user.typeInCell("mvTable", 0, columnHeaded(user, "mvTable", "Eng. high"), "55");
        user.typeInCell("cvTable", 0, columnHeaded(user, "cvTable", "Cost"), "0.5");
        user.typeInCell("mvTable", 1, columnHeaded(user, "mvTable", "Subcontroller"), "Preheat");
        user.click("siteSettings");
        QCOMPARE(columnHeaded(user, "mvTable", "Eng. low"), -1);
        QCOMPARE(user.study().document().model().cvs[0].cost, 0.5);
        QCOMPARE(labelsOnShow(user.study()), "MV-HI CV1-HI");
        const QModelIndex high =
            user.find<TableView>("mvTable").model()->index(0, columnHeaded(user, "mvTable", "High"));
        VERIFY_HOLDS(high.data(Qt::ToolTipRole).toString(), "The engineering high limit binds");
        user.showPage("sweeps");
        user.choose("sweptVariable", "MV1");
        user.choose("sweptField", "engineering high");
        VERIFY_HOLDS(user.readTable("segments"), "MV1: CV2-HI");
        user.showPage("variables");
        user.typeInCell("mvTable", 0, columnHeaded(user, "mvTable", "Eng. high"), "none");
        QCOMPARE(columnHeaded(user, "mvTable", "Eng. high"), -1);
    }

    void overAHistoryASiteSettingIsAWhatIf() {
        Controller model = siteModel();
        model.mvs[0].site.subcontrollers = {"Feed"};
        model.mvs[1].site.subcontrollers = {"Preheat"};
        User user;
        openSite(user, model, {{"MV2.engineering_high", stretches({{50, 70}})}, {"Feed.on", stretches({{50, 1}})}});
        model = user.study().document().model();
        user.showPage("variables");
        user.typeInCell("mvTable", 1, columnHeaded(user, "mvTable", "Eng. high"), "75");
        const auto flip = [&](int subcontroller) {
            user.find<QListWidget>("subcontrollers").setCurrentRow(subcontroller);
            QTest::keyClick(&user.find("subcontrollers"), Qt::Key_Space);
            User::settle();
        };
        flip(0);
        QVERIFY(user.visible("keepWhatIf") == nullptr); // the history records both
        flip(1);
        QCOMPARE(labelsOnShow(user.study()), "OOS OOS");
        flip(1);
        QCOMPARE(user.study().document().content().whatIf().changes.size(), 2);
        user.click("clearWhatIf");

        user.click("siteSettings");
        user.clickCell("mvTable", 0, columnHeaded(user, "mvTable", "Blocked"));
        auto& table = user.find<TableView>("mvTable");
        QTest::keyClick(&table, Qt::Key_F2);
        auto* choice = qobject_cast<QComboBox*>(table.indexWidget(table.currentIndex()));
        QVERIFY(choice != nullptr);
        QTest::keyClick(choice, Qt::Key_Down);
        User::settle();
        QCOMPARE(labelsOnShow(user.study()), "MV-WOUND CV1-HI");
        QVERIFY(user.study().document().model() == model);
        user.click("keepWhatIf");
        QCOMPARE(user.study().document().model().mvs[0].blocked, Blocked::Up);
    }

    void anMvsMissedTargetShowsOnEveryPage() {
        // The last MV, whose index is no CV's.
        Controller model = siteModel();
        const VariableRef third = model.add(Kind::Mv, "MV3");
        model.mvs[2].site.externalTarget = 5;
        User user;
        openSite(user, model, {{"MV3.high", stretches({{30, 9}, {20, 2}, {30, 9}, {20, 2}})}});
        user.showPage("pairings");
        VERIFY_HOLDS(user.readTable("pairingTable"), "MV3|MV-ET 60.0%");
        VERIFY_HOLDS(user.readTable("pairingTable"), "Infeasible|MV3-ET 40.0% (given up now)");
        user.clickCell("giveUps", 0, 0);
        QVERIFY(user.study().timeCursor().selection() == third);
        VERIFY_HOLDS(user.read("explanation"), "What stands in the way");
        user.clickCell("giveUps", 0, 0);
        QCOMPARE(user.study().timeCursor().interval(), 30);
        for (const QString& page : MainWindow::pageNames()) {
            user.showPage(page);
            user.window().repaint();
            QCOMPARE(user.window().problem(), "");
        }
        user.showPage("variables");
        const QModelIndex target =
            user.find<TableView>("mvTable").model()->index(2, columnHeaded(user, "mvTable", "Ext. target"));
        VERIFY_HOLDS(target.data(Qt::ToolTipRole).toString(), "Missed by 3");
        user.showPage("timeline");
        VERIFY_HOLDS(user.readTable("events"), "external target");
        user.study().timeCursor().select({});
        auto& lanes = user.find<TimeView>("lanes");
        const QPoint missed(qRound(lanes.scale().xOf(40)), 5);
        QTest::mouseClick(&lanes, Qt::LeftButton, {}, missed);
        QVERIFY(user.find<Trends>("trends").variables().front() == third);
        hoverOver(lanes, missed);
        VERIFY_HOLDS(QToolTip::text(), "MV3-ET");
    }
};

SHADOWPAIR_SUITE(SiteViewTest);

} // namespace shadowpair::test

#include "site_test.moc"
