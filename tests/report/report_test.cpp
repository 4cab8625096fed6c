#include "core/io/study/study_file.h"
#include "core/io/text/archive_reader.h"
#include "core/io/text/workbook.h"
#include "core/report/contents/document/painting.h"
#include "core/report/contents/document/sheet_layout.h"
#include "core/report/contents/sections.h"
#include "tests/cli/invocation.h"
#include "tests/io/controller_support.h"
#include "tests/report/pictures.h"
#include "tests/support/histories.h"

#include <QCryptographicHash>
#include <QPainter>
#include <QProcess>
#include <QStandardPaths>
#include <QXmlStreamReader>

namespace shadowpair::test {
namespace {

/// The first MV holds the CV for 10,000 minutes, but for an hour's clamp that costs the CV its low limit, and one
/// minute at its own limit.
StudyFile clampedStudy() {
    Controller model = makeController({-1}, {{1}});
    model.name = "<i>unit</i>";
    model.mvs[0].name = "<b>x</b>";
    model.mvs[0].low = 0;
    model.mvs[0].ideal = {"=A1+1-HI"};
    model.cvs[0].name = "=A1+1";
    model.cvs[0].low = 2;
    model.cvs[0].high = 5;
    StudyFile study;
    study.content.controller = model;
    study.content.bookmarks = {
        {historyStart + 90 * oneMinute, "A & B", "<script>note</script>", VariableRef{Kind::Mv, 0}}};
    study.content.whatIf().set({{Field::High, {Kind::Mv, 0}}, 9.0});
    study.embedded = std::make_shared<TagSet>(
        tagsOf({{"<b>x</b>.high", stretches({{60, 9}, {60, 0}, {5000, 9}, {1, 3}, {4879, 9}})}}));
    return study;
}

report::Document documentOfStudy(const StudyFile& study, Period period = {}) {
    Progress progress;
    const Controller& model = study.content.controller;
    const Review review = reviewHistory(model, scenarioOf(model, *study.embedded).history, {}, progress);
    return report::documentOf({study.content, review, period, 90}, progress);
}

report::Picture lanesOf(const report::Document& document) {
    const auto timeline = std::ranges::find(document.sections, "Timeline", &report::Section::sheet);
    return std::get<report::Picture>(timeline->blocks.front());
}

QString textOfHtml(const std::string& html) {
    QXmlStreamReader reader(QByteArray::fromStdString(html).replace("&nbsp;", " "));
    while (!reader.atEnd() && reader.name() != u"body")
        reader.readNext();
    const QString text = reader.readElementText(QXmlStreamReader::IncludeChildElements);
    return reader.hasError() ? reader.errorString() : text;
}

} // namespace

#define VERIFY_HAS(text, words) QVERIFY2((text).contains(words), qPrintable(text))

class ReportTest : public QObject {
    Q_OBJECT

private slots:
    void tellsWhatWasPlanted() {
        const QString text = textOfHtml(report::htmlOf(documentOfStudy(clampedStudy())));
        VERIFY_HAS(text, "<b>x</b> was off design intent 0.61% of the time. In its longest episode, 60 min from 1 Jan "
                         "2026 01:00, it was clamped");
        VERIFY_HAS(text, "Last edit before that: <b>x</b> high limit lowered from 9 to 0 on 1 Jan 2026 01:00");
        VERIFY_HAS(text, "The low limit of =A1+1 was given up 0.60% of the time");
        VERIFY_HAS(text, "That began with an edit: <b>x</b> high limit lowered from 9 to 0.");
        VERIFY_HAS(text, "In the way then: <b>x</b>");
        VERIFY_HAS(text, "▲ MV-FIXED");
        VERIFY_HAS(text, "Infeasible■ =A1+1-LO");
        VERIFY_HAS(text, "would differ in 61 of 10,000 intervals");
        VERIFY_HAS(text, "Why the targets moved since 1 Jan 2026 00:59");
        VERIFY_HAS(text, "<script>note</script>");
    }

    void anEpisodeOffIntentRunsOnThroughAnotherWrongLabel() {
        StudyFile study = clampedStudy();
        study.embedded = std::make_shared<TagSet>(
            tagsOf({{"<b>x</b>.high", stretches({{60, 9}, {20, 3}, {30, 0}, {20, 3}, {60, 9}, {50, 0}, {9, 9}})}}));
        VERIFY_HAS(textOfHtml(report::htmlOf(documentOfStudy(study))),
                   "In its longest episode, 70 min from 1 Jan 2026 01:00, it was at its own high limit more than "
                   "anything else. That began with an edit: <b>x</b> high limit lowered from 9 to 3.");
    }

    void aBookmarksCausesStartWhereTheUserChose() {
        StudyFile study = clampedStudy();
        study.content.bookmarks.front().causesFrom = historyStart + 10 * oneMinute;
        VERIFY_HAS(textOfHtml(report::htmlOf(documentOfStudy(study))), "Why the targets moved since 1 Jan 2026 00:10");
    }

    void anMvsMissedTargetIsAGiveUp() {
        StudyFile study;
        Controller& model = study.content.controller = makeController({-1, 0}, {{1, 0}});
        model.cvs[0].high = 5;
        model.mvs[1].site.externalTarget = 5;
        study.content.bookmarks = {{historyStart + 90 * oneMinute, "Short", "", VariableRef{Kind::Mv, 1}}};
        study.content.whatIf().set({{Field::High, {Kind::Mv, 1}}, 9.0});
        study.embedded = std::make_shared<TagSet>(tagsOf({{"MV2.high", stretches({{60, 9}, {40, 2}})}}));
        const report::Document document = documentOfStudy(study);
        const QString text = textOfHtml(report::htmlOf(document));
        for (const char* words : {"The external target of MV2 was given up 40.0% of the time", "Infeasible■ MV2-ET",
                                  "In the way of MV2-ET: MV2", "MV2-ET given up", "ET is an external target."})
            VERIFY_HAS(text, words);
        for (const char* meaning : {"given up", "MV-ET"})
            QVERIFY(textsOf(lanesOf(document)).contains(meaning));
    }

    void doubtIsHatchedCountedAndStated() {
        Controller model = makeController({-1}, {{1}});
        model.cvs[0].high = 5;
        // For one interval the record stops short of the limit, which no optimum would.
        const std::vector<double> targets = stretches({{90, 5}, {1, 2}, {109, 5}});
        const auto tags = std::make_shared<TagSet>(tagsOf({{"MV1.value", stretches({{200, 0}})},
                                                           {"MV1.target", targets},
                                                           {"CV1.prediction", stretches({{200, 0}})},
                                                           {"CV1.target", targets}}));
        Progress progress;
        const Review review = reviewHistory(model, scenarioOf(model, *tags).history, Source::Reconciled, progress);
        const report::Document document = report::documentOf({{model}, review, {}, 90}, progress);
        const QString text = textOfHtml(report::htmlOf(document));
        for (const char* words :
             {"precision in this interval", "Doubtful in 1 interval", "estimates from a reconciled record"})
            VERIFY_HAS(text, words);
        QVERIFY(!text.contains("a replay") && !text.contains("that ran"));
        QCOMPARE(textsOf(lanesOf(document)).count("doubtful"), 1);
    }

    void countsWithinThePeriodButTellsWhereAnEpisodeBegan() {
        VERIFY_HAS(textOfHtml(report::htmlOf(documentOfStudy(clampedStudy(), {100, 200}))),
                   "20.0% of the time. In its longest episode, 60 min from 1 Jan 2026 01:00");
    }

    void leavesOutEmptyColumns() {
        report::Section section;
        section.tabulate("", {{"MV", "Unit", "Share", "Doubts"}, {{"Feed", "", report::shareCell(0), ""}, {"Steam"}}});
        const auto& table = std::get<report::Table>(section.blocks.at(0));
        QVERIFY(table.headings.size() == 2 && table.headings[1].text == "Share");
        QVERIFY(table.rows[0].size() == 2 && table.rows[0][1].percent == 0);
    }

    void theLegendExplainsOnlyWhatThePeriodShows() {
        const QStringList quiet = textsOf(lanesOf(documentOfStudy(clampedStudy(), {0, 60})));
        const QStringList clamped = textsOf(lanesOf(documentOfStudy(clampedStudy(), {0, 200})));
        for (const char* meaning : {"off design intent", "given up"})
            QVERIFY2(!quiet.contains(meaning) && clamped.contains(meaning), meaning);
        QVERIFY(!clamped.contains("not analysed"));

        StudyFile study = clampedStudy();
        study.embedded = std::make_shared<TagSet>(
            tagsOf({{"<b>x</b>.high", stretches({{200, 9}})}, {"controller.on", stretches({{100, 1}, {100, 0}})}}));
        QCOMPARE(textsOf(lanesOf(documentOfStudy(study))).count("not analysed"), 1);
    }

    void aPictureFillsItsWidthAtAnyScaleAndStaysVectorsInHtml() {
        const report::Picture picture = report::recordPicture("A bar", [](QPainter& painter) {
            painter.fillRect(0, 0, report::Picture::width - 10, 20, Qt::red);
            return 20;
        });
        const QImage image = report::imageOf(picture, 3);
        QCOMPARE(image.pixelColor(image.width() - 31, 59), QColor(Qt::red));
        QCOMPARE(image.pixelColor(image.width() - 30, 59), QColor(Qt::white));
        const QString html = QString::fromStdString(report::htmlOf({"", "", {{"", "", {picture}}}}));
        VERIFY_HAS(html, "fill=\"#ff0000\" shape-rendering=\"crispEdges\" d=\"M0 0 840 0 840 20 0 20 0 0 Z\"");
    }

    void keepsTextAndNumbersApartInAWorkbook() {
        Workbook workbook("report.xlsx", report::workbookOf(documentOfStudy(clampedStudy())));
        const std::vector<std::string> names = workbook.sheetNames();
        const auto findings = static_cast<int>(std::ranges::find(names, "Findings") - names.begin());
        QVERIFY(findings < count(names));
        const QString text = QString::fromStdString(workbook.sheetText(findings));
        VERIFY_HAS(text, "<b>x</b>\t=A1+1-HI\t0.0061");
        VERIFY_HAS(text, "=A1+1-LO\t0.006");
    }

    void showsAWorkbooksFiguresRoundedAndKeepsTheirDigits() {
        report::Section section{"Title", "Sheet"};
        section.tabulate("", {{"MV", "Figure"},
                              {{"a", report::numberCell(-100.0 / 3)},
                               {"b", report::numberCell(1.25e-7)},
                               {"c", report::countCell(5000)},
                               {"d", report::shareCell(0.123)}}});
        const std::string bytes = report::workbookOf({"Report", "", {section}});
        VERIFY_HAS(QString::fromStdString(Workbook("r.xlsx", bytes).sheetText(0)), "a\t-33.33333333333");
        QStringList codes;
        std::string styles(1 << 16, ' ');
        for (ArchiveReader archive(bytes); archive.next();)
            if (archive.name() == "xl/styles.xml")
                QVERIFY(archive.read(styles));
        for (const auto& code : QRegularExpression("formatCode=\"([^\"]*)").globalMatch(QString::fromStdString(styles)))
            codes << code.captured(1);
        QCOMPARE(codes, (QStringList{"0.00", "0.00E+00", "#,##0", "0.00%"}));
    }

    void longWordsDontWidenTheMiddleOfAnotherTable() {
        const std::string words(60, 'w');
        const report::Table wide{{"MV", "Unit", "Price"}, {{"Feed", "t/h", report::numberCell(1)}}};
        const report::Table narrow{{"MV", "Causes"}, {{"Feed", words}}};
        const report::SheetColumns columns({wide, narrow});
        QCOMPARE(columns.widths().at(1), columns.widths().at(0));
        QCOMPARE(columns.lastOf(wide, 2), 2);
        QCOMPARE(columns.linesOf(words + "\n" + words, 1, columns.lastOf(narrow, 1)), 2);
        QVERIFY(columns.linesOf(words, 1, 1) > 5);
    }

    void breaksNoLineWithinAUnitOrALabel() {
        const QStringList words{"12.5", "t/h", "at", "MV-HI", "or", "m³/h", "FC-101"};
        const QString text = (words.join(' ') + ' ').repeated(5).trimmed();
        for (int points = 40; points < 80; ++points)
            QCOMPARE(report::wrapped(text.toStdString(), report::fontOf(7), points * report::point).join(' '), text);
    }

    void losesNothingBetweenThePagesOfAPdf() {
        report::Document document = documentOfStudy(clampedStudy());
        report::Table table{{"Heading", "Words"}};
        table.rows.assign(120, {"Row", QString("word ").repeated(30).toStdString()});
        table.rows.push_back({"Tall", QString("word ").repeated(3000).toStdString()});
        document.sections.back().tabulate("", table);
        const ControllerFolder folder;
        const std::string path = folder.write("r.pdf", report::pdfOf(document));
        QVERIFY(readBytes(path).starts_with("%PDF"));
        if (QStandardPaths::findExecutable("pdftotext").isEmpty())
            QSKIP("Reading the PDF back needs pdftotext.");
        QProcess reader;
        reader.start("pdftotext", {"-layout", QString::fromStdString(path), "-"});
        QVERIFY(reader.waitForFinished());
        const QString text = QString::fromUtf8(reader.readAllStandardOutput());
        VERIFY_HAS(text, "<b>x</b> was off");
        VERIFY_HAS(text, "=A1+1-LO");
        VERIFY_HAS(text, "normal"); // the text of a picture
        VERIFY_HAS(text, QString("Page %1 of %1").arg(text.count('\f')));
        QCOMPARE(text.count("word"), 6600);
        QVERIFY(text.count("Heading") >= 5);
    }

    void reportsOnAControllerAlone() {
        const ControllerFolder folder;
        const std::string out = folder.path("r.html");
        QCOMPARE(Invocation({"report", paperModel(), "-o", out}).exitCode, 0);
        const QString text = textOfHtml(readBytes(out));
        VERIFY_HAS(text, "MV1 holds CV1 at its high limit");
        VERIFY_HAS(text, "paper.json" + QCryptographicHash::hash(QByteArray::fromStdString(readBytes(paperModel())),
                                                                 QCryptographicHash::Sha256)
                                            .toHex());
        QCOMPARE(Invocation({"report", paperModel(), "-o", out, "--threads", "1"}).exitCode, 0);
        VERIFY_HAS(textOfHtml(readBytes(out)), text.mid(text.lastIndexOf("paper.json"), 74));
        QCOMPARE(Invocation({"report", paperModel(), "-o", folder.path("r.doc")}).exitCode, 2);
        QCOMPARE(Invocation({"report", paperModel(), "-o", out, "--at", "2026-01-01"}).exitCode, 2);
        QCOMPARE(Invocation({"report", paperModel(), "-o", folder.path("absent/r.pdf")}).exitCode, 1);
    }

    void everySettingReachesTheWhatIfSection() {
        const ControllerFolder folder;
        const auto reportWith = [&](const char* setting) {
            const std::string out = folder.path("r.html");
            return Invocation({"report", paperModel(), "--set", setting, "-o", out}).exitCode == 0
                       ? textOfHtml(readBytes(out))
                       : QString();
        };
        const Invocation explained({"explain", paperModel(), "--set", "CV1:MV1.gain_multiplier=3", "--json"});
        const QString target = QString::fromStdString(formatNumber(explained["mvs"][0]["target"].toDouble()));
        const QString multiplied = reportWith("CV1:MV1.gain_multiplier=3");
        VERIFY_HAS(multiplied, "CV1:MV1 gain_multiplier = 3");
        QVERIFY2(multiplied.contains(QRegularExpression("MV1 target: \\S+ → " + target)), qPrintable(multiplied));
        VERIFY_HAS(reportWith("MV1.cost=125"), "neither a saving nor a loss");
    }

    void commandsTakeAStudy() {
        const ControllerFolder folder;
        const std::string path = folder.path("s.shadowpair");
        const std::string out = folder.path("r.html");
        StudyFile study = clampedStudy();
        study.view.period = {historyStart, historyStart + 199 * oneMinute};
        writeStudy(study, path);
        QCOMPARE(Invocation({"report", path, "-o", out, "--bookmark", "2026-01-01 02:30"}).exitCode, 0);
        VERIFY_HAS(textOfHtml(readBytes(out)), "200 intervals");
        VERIFY_HAS(textOfHtml(readBytes(out)), "Matrices at bookmark 2");
        QCOMPARE(eachOf(Invocation({"explain", path, "--at", "2026-01-01 01:30", "--json"})["mvs"], "label"),
                 "MV-FIXED");
        QCOMPARE(Invocation({"explain", path}).exitCode, 2);
        QCOMPARE(Invocation({"history", path}).exitCode, 0);
        QCOMPARE(Invocation({"history", paperModel()}).exitCode, 2);

        writeStudy({.content = {paperController()}, .files = {{folder.path("gone.csv")}}}, path);
        VERIFY_HAS(Invocation({"report", path, "-o", out}).err, "gone.csv is not there");
        QCOMPARE(Invocation({"report", path, paperHistory(), "-o", out}).exitCode, 0);
    }
};

SHADOWPAIR_SUITE(ReportTest);

} // namespace shadowpair::test

#include "report_test.moc"
