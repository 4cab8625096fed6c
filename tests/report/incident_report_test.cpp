#include "core/io/text/files.h"
#include "core/io/text/workbook.h"
#include "core/report/contents/sections.h"
#include "tests/cli/invocation.h"
#include "tests/io/controller_support.h"
#include "tests/report/pictures.h"
#include "tests/support/histories.h"

#include <QProcess>
#include <QStandardPaths>
#include <fmt/format.h>

namespace shadowpair::test {

class IncidentReportTest : public QObject {
    Q_OBJECT

    /// Feed earns 100 $/h a unit at its limit of 10. Every five hours that is cut for one: to 9, then 8.9, and so on.
    static ReportInput inputWithClamps(int clamps) {
        Controller model = makeController({-100}, {{1}});
        model.currency = "$/h";
        model.mvs[0].description = "<b>Feed</b>";
        model.mvs[0].unit = "t/h";
        std::vector<std::pair<int, double>> limits{{240, 10}};
        for (int clamp = 0; clamp < clamps; ++clamp)
            limits.insert(limits.end(), {{60, 9 - 0.1 * clamp}, {240, 10}});
        const auto tags = std::make_shared<TagSet>(tagsOf({{"MV1.high", stretches(limits)}}));
        Progress progress;
        return {{model}, reviewHistory(model, scenarioOf(model, *tags).history, {}, progress)};
    }
    static report::Document reportOn(const ReportInput& input) {
        Progress progress;
        return report::documentOf(input, progress);
    }
    template <typename Block>
    static const Block& firstBlock(const report::Section& section, int skipped = 0) {
        return std::get<Block>(*std::ranges::find_if(
            section.blocks, [&](const auto& block) { return std::holds_alternative<Block>(block) && skipped-- == 0; }));
    }

private slots:
    void theFirstPageHasTheTotalThePlotAndTheCostliest() {
        const report::Section first = reportOn(inputWithClamps(2)).sections.front();
        QCOMPARE(firstBlock<report::Paragraph>(first).text, "2 incidents cost $210 in all.");
        QCOMPARE(firstBlock<report::Table>(first).rows.at(0).at(1).text, "$210");
        const auto& rows = firstBlock<report::Table>(first, 1).rows;
        QCOMPARE(rows.at(0).at(1).text, "$110");
        QCOMPARE(rows.at(1).at(1).text, "$100");
        for (const char* caption : {"Loss, $/h", "100", "1", "2"})
            QVERIFY2(textsOf(firstBlock<report::Picture>(first)).contains(caption), caption);
    }

    void anIncidentsTrendHasTicksUnitsAndLimits() {
        const report::Picture trends = firstBlock<report::Picture>(reportOn(inputWithClamps(1)).sections.at(1));
        for (const char* caption : {"<b>Feed</b> (MV1), t/h", "high 10", "high 9", "9", "10", "target"})
            QVERIFY2(textsOf(trends).contains(caption), qPrintable(textsOf(trends).join('|')));
    }

    void aDoubtfulCostReadsAboutInTheReportAndOnTheCommandLine() {
        const ControllerFolder folder;
        const std::string model = folder.write("unit.json", R"({"format": "shadowpair-controller", "version": 1,
            "currency": "$/h", "interval_seconds": 3600, "gains": {"Y": {"A": 1}},
            "mvs": [{"name": "A", "value": 1, "low": 0, "high": 10, "cost": -100}],
            "cvs": [{"name": "Y", "prediction": 1, "high": 99}]})");
        const auto historyWithTarget = [&](int targetInCut) {
            std::string rows = "Time,A.value,A.high,A.target,Y.prediction,Y.target\n";
            for (int hour = 0; hour < 24; ++hour) {
                const bool cut = hour >= 10 && hour < 14;
                rows +=
                    fmt::format("2026-03-01 {0:02}:00,1,{1},{2},1,{2}\n", hour, cut ? 8 : 10, cut ? targetInCut : 10);
            }
            return folder.write("day.csv", rows);
        };
        // A record that runs to the low limit during the cut is not what the model would do.
        for (const auto& [target, cost] : {std::pair(8, "$800"), std::pair(0, "about $800")}) {
            const std::string history = historyWithTarget(target);
            const QString text = Invocation({"incidents", model, history, "--source", "replay"}).out;
            QVERIFY2(text.contains(QString("1 incident cost %1.").arg(cost)) &&
                         text.contains(QString("  %1  A high limit cut").arg(cost)),
                     qPrintable(text));
            const std::string path = folder.write("review.html", "");
            QCOMPARE(Invocation({"report", model, history, "--source", "replay", "-o", path}).exitCode, 0);
            const QString html = QString::fromStdString(readBytes(path));
            for (const char* place : {"1 incident cost %1.", "<strong>%1</strong>", "It cost %1"})
                QVERIFY2(html.contains(QString(place).arg(cost)), place);
        }
    }

    void theFirstPageTellsOfClassesAStandingClampAndThePeriodBefore() {
        ReportInput input = inputWithClamps(2);
        Scenario scenario = input.review.value_or(Review()).actual->scenario;
        scenario.model.mvs[0].high = input.content.controller.mvs[0].high = 12;
        Progress progress;
        input.review = reviewScenario(scenario, progress);
        input.period = {420, 840};
        input.content.incidentNotes = {{"MV1.high", historyStart + 540 * oneMinute, "", "", IncidentClass::Avoidable}};
        const report::Section first = reportOn(input).sections.front();
        const std::string words = firstBlock<report::Paragraph>(first, 1).text;
        QVERIFY2(words.starts_with("By class: $110 avoidable. Limits that were tighter than on file cost $1,510."),
                 words.c_str());
        const std::vector<present::Row>& kpis = firstBlock<report::Table>(first).rows;
        QCOMPARE(kpis.at(1).at(0).text + ": " + kpis[1].at(1).text, "The 7 h before: $100");
    }

    void aReportHasItsTitleAuthorAndSections() {
        const ControllerFolder folder;
        const std::string path = folder.write("review.html", "");
        const auto reportWith = [&](const char* sections) {
            return Invocation({"report", paperModel(), paperHistory(), "-o", path, "--title", "<March>", "--author",
                               "R&D", "--sections", sections});
        };
        QCOMPARE(reportWith("constraints, timeline").exitCode, 0);
        const QString html = QString::fromStdString(readBytes(path));
        QVERIFY(html.contains("<h1>&lt;March&gt;") && html.contains("By R&amp;D."));
        QVERIFY(html.contains("What each limit is worth") && html.contains("Timeline") &&
                !html.contains("Data quality"));
        QVERIFY(reportWith("summary").err.contains("A report has no section"));
        QVERIFY(reportWith("bookmarks").err.contains("have nothing in them"));
    }

    void aQuietPeriodSaysSo() {
        const report::Section first = reportOn(inputWithClamps(0)).sections.front();
        QCOMPARE(firstBlock<report::Paragraph>(first).text, "No incident held the controller back in this period.");
    }

    void manyIncidentsGetADozenSectionsAndATable() {
        ReportInput input = inputWithClamps(40);
        input.content.incidentNotes = {{"MV1.high", historyStart + 240 * oneMinute, "=Pump", "<script>seal</script>"}};
        const report::Document document = reportOn(input);
        QCOMPARE(document.sections.at(12).sheet, "Incident 12");
        QCOMPARE(document.sections.at(13).title, "40. =Pump"); // the cheapest, but it has a note
        QCOMPARE(count(firstBlock<report::Table>(document.sections.at(14)).rows), 27);
        const QString html = QString::fromStdString(report::htmlOf(document));
        QVERIFY(html.contains("&lt;script&gt;seal") && !html.contains("<script>") && !html.contains("<b>Feed"));

        Workbook workbook("report.xlsx", report::workbookOf(document));
        QCOMPARE(workbook.sheetNames().at(1), "Incidents");
        const QString sheet = QString::fromStdString(workbook.sheetText(1));
        QCOMPARE(sheet.count("MV1.high"), 40);
        const QStringList last = sheet.trimmed().section('\n', -1).split('\t');
        QCOMPARE(last.at(1), "=Pump");
        QCOMPARE(last.at(7).toFloat(), 100.0F);
        QCOMPARE(last.back(), "<script>seal</script>");
    }

    void aLongTailIsCountedAndNotListed() {
        const report::Section rest = reportOn(inputWithClamps(55)).sections.at(13);
        const std::vector<present::Row>& rows = firstBlock<report::Table>(rest).rows;
        QCOMPARE(count(rows), 33);
        QVERIFY(rows.back().at(2).text.starts_with("11 smaller incidents"));
    }

    void theManagersPageStandsAlone() {
        if (QStandardPaths::findExecutable("pdftotext").isEmpty())
            QSKIP("Reading the PDF back needs pdftotext.");
        const ControllerFolder folder;
        QProcess reader;
        reader.start(
            "pdftotext",
            {QString::fromStdString(folder.write("r.pdf", report::pdfOf(reportOn(inputWithClamps(20))))), "-"});
        QVERIFY(reader.waitForFinished());
        const QStringList pages = QString::fromUtf8(reader.readAllStandardOutput()).split('\f');
        QVERIFY2(pages.at(0).contains("The costliest 4 of 20") && pages.at(0).contains("figures rest on"),
                 qPrintable(pages.at(0)));
        QVERIFY2(pages.at(1).startsWith("1. "), qPrintable(pages.at(1)));
    }

    void aWhatIfIsGivenSettled() {
        ReportInput input{{makeController({-3}, {{1}})}};
        input.content.controller.mvs[0].high = 0;
        input.content.controller.mvs[0].maxStep = 2;
        input.content.whatIf().set({{Field::High, {Kind::Mv, 0}}, 5.0});
        QVERIFY(report::htmlOf(reportOn(input)).find("falls by 15 once settled") != std::string::npos);
    }
};

SHADOWPAIR_SUITE(IncidentReportTest);

} // namespace shadowpair::test

#include "incident_report_test.moc"
