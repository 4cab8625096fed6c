#include "core/io/text/files.h"
#include "tests/ui/user.h"
#include "ui/common/theme.h"
#include "ui/plots/export_plot.h"

#include <QtWidgets>

namespace shadowpair::test {
namespace {

/// Returns the texts of an SVG file, or none if it is not well formed.
QString wordsOfSvg(const QString& path) {
    QXmlStreamReader xml(QByteArray::fromStdString(readBytes(path.toStdString())));
    QString words;
    while (!xml.atEnd())
        if (xml.readNext() == QXmlStreamReader::Characters)
            words += xml.text().toString() + " ";
    return xml.hasError() ? QString() : words.simplified();
}

void triggerExport(User& user, const QString& caption, const QString& file = {}) {
    if (!file.isEmpty())
        user.willAnswer({user.path(file)});
    for (QAction* action : user.window().findChildren<QAction*>())
        if (action->text() == caption) {
            action->trigger();
            return;
        }
    QFAIL(qPrintable("There is no action " + caption));
}

QImage exportedImage(User& user, const QString& plot) {
    exportPlot(user.find(plot), user.path("plot.png"));
    return QImage(user.path("plot.png"));
}

} // namespace

class ExportTest : public QObject {
    Q_OBJECT

private slots:
    void cleanup() { theme::apply(false, false); }

    void everyPlotExportsWithItsTitleAndNames() {
        User user;
        user.click("stripper");
        for (const auto& [page, plot, title, name] : {std::array{"matrices", "penalty", "P:", "Overhead"},
                                                      {"geometry", "regionPlot", "Feasible region", "Reflux"},
                                                      {"geometry", "conePlot", "Cost map", "Reflux"},
                                                      {"timeline", "lanes", "over time", "Steam"},
                                                      {"timeline", "lanes", "over time", "off design intent"},
                                                      {"timeline", "trends", "Trends", "12 Mar 2026"},
                                                      {"causes", "waterfall", "Causes of the change", "Target at"},
                                                      {"sweeps", "sweepPlot", "Sweep", "LP objective"}}) {
            user.showPage(page);
            QVERIFY2(!exportedImage(user, plot).allGray(), plot);
            exportPlot(user.find(plot), user.path("plot.pdf"));
            QVERIFY(readBytes(user.path("plot.pdf").toStdString()).starts_with("%PDF"));
            exportPlot(user.find(plot), user.path("plot.svg"));
            VERIFY_HOLDS(wordsOfSvg(user.path("plot.svg")), title);
            VERIFY_HOLDS(wordsOfSvg(user.path("plot.svg")), name);
        }
        QVERIFY_THROWS_EXCEPTION(InputError, exportPlot(user.find("sweepPlot"), user.path("plot.bmp")));
        QVERIFY(!QFile::exists(user.path("plot.bmp")));
    }

    void neitherTheThemeNorTheSelectionShows() {
        for (const auto& [page, plot] :
             {std::pair("matrices", "penalty"), {"timeline", "lanes"}, {"simulator", "flowsheet"}}) {
            User user;
            user.click("fractionator");
            user.showPage(page);
            user.study().timeCursor().select({});
            const QImage plain = exportedImage(user, plot);
            QCOMPARE(plain.pixelColor(0, 0), QColor(Qt::white));
            user.study().timeCursor().select(VariableRef{Kind::Mv, 2});
            theme::apply(true, false);
            User::settle();
            QVERIFY2(exportedImage(user, plot) == plain, plot);
            QVERIFY(theme::isDark());
        }
    }

    void thePairingTableExportsAsItIsSortedOrGrouped() {
        User user;
        user.click("paper");
        const auto exported = [&] {
            triggerExport(user, "Export table as an image…", "table.svg");
            const QString words = wordsOfSvg(user.path("table.svg"));
            QFile::remove(user.path("table.svg"));
            return words;
        };
        QVERIFY(exported().contains(QRegularExpression("MV1.*MV2")));
        QHeaderView* header = user.find<TableView>("pairingTable").horizontalHeader();
        for (int clicks = 0; clicks < 2; ++clicks)
            QTest::mouseClick(header->viewport(), Qt::LeftButton, {}, {15, 8});
        QVERIFY(exported().contains(QRegularExpression("MV2.*MV1")));
        user.study().document().editModel("group",
                                          [](Controller& model) { model.mvs[0].site.subcontrollers = {"Overhead"}; });
        user.click("bySubcontroller");
        QVERIFY(exported().contains(QRegularExpression("Overhead.*MV1.*No subcontroller.*MV2")));
    }

    void matricesPanelsAndThePairingTableExportWhole() {
        User user;
        user.click("paper");
        user.showPage("matrices");
        triggerExport(user, "Export all four matrices…", "four.svg");
        QCOMPARE(wordsOfSvg(user.path("four.svg")).count("MV2"), 4);
        QCOMPARE(wordsOfSvg(user.path("four.svg")).count("CV1"), 4);
        user.showPage("geometry");
        triggerExport(user, "Export both plots…", "both.svg");
        VERIFY_HOLDS(wordsOfSvg(user.path("both.svg")), "Feasible region");
        VERIFY_HOLDS(wordsOfSvg(user.path("both.svg")), "Cost map");
        user.showPage("pairings");
        triggerExport(user, "Export table as an image…", "table.svg");
        for (const char* words : {"Pairing table", "Constraint", "MV2", "CV2-LO", "Infeasible"})
            VERIFY_HOLDS(wordsOfSvg(user.path("table.svg")), words);
        triggerExport(user, "Export table as an image…", "table.png");
        triggerExport(user, "Copy table as an image");
        QCOMPARE(QApplication::clipboard()->image().size(), QImage(user.path("table.png")).size());
    }
};

SHADOWPAIR_SUITE(ExportTest);

} // namespace shadowpair::test

#include "export_test.moc"
