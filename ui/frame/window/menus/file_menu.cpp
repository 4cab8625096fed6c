#include "ui/frame/window/menus.h"

#include "core/io/controller/controller_file.h"
#include "core/io/study/examples.h"
#include "core/io/text/files.h"
#include "core/present/common/setting_words.h"
#include "core/report/report.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/form_dialog.h"
#include "ui/common/qt_text.h"
#include "ui/frame/window/recent_files.h"
#include "ui/frame/window/study_keeper.h"
#include "ui/import/import_dialog.h"
#include "ui/lessons/exercise_dialog.h"
#include "ui/simulator/simulator.h"

#include <QDir>

namespace shadowpair::frame {
namespace {

void addOpening(MainWindow& window, CommandMenu& menu) {
    Opener& opener = window.opener();
    static constexpr auto histories =
        "Historian files (*.csv *.txt *.tsv *.xlsx *.clc *.zip *.gz *.shadowstore);;All files (*)";
    menu.add({"new", "&New controller", "Ctrl+N"}, [&] { opener.openEmpty(); });
    menu.add({"open", "&Open…", "Ctrl+O"}, [&] {
        opener.open(askOpenPaths(&window, "Open",
                                 "Studies, controllers and histories (*.shadowpair *.json *.mdl *.ccf *.csv *.txt "
                                 "*.tsv *.xlsx *.clc *.zip *.gz *.shadowstore);;All files (*)"));
    });
    menu.add({"openHistory", "Open &history…", "Ctrl+Shift+O", Needs::Study},
             [&] { opener.open(askOpenPaths(&window, "Open history", histories)); });
    menu.add({"addHistory", "A&dd to the history…", {}, Needs::Data},
             [&] { opener.addToHistory(askOpenPaths(&window, "Add to the history", histories)); });
    menu.add({"importHistory", "&Import history, step by step…", "Ctrl+I", Needs::Study},
             [&] { opener.open(askOpenPaths(&window, "Import history", histories), true); });
    menu.add({"reviseImport", "Tags and data &quality…", {}, Needs::Data}, [&] { opener.reviseImport(); });
    menu.add({"reviseColumns", "Columns of the &variables table…", {}, Needs::Study}, [&] { opener.reviseColumns(); });
    menu.add({"openSite", "Open a &folder of studies…"}, [&] { opener.open(askForFolder(&window, "Open a site")); });
    QAction* site = menu.add({"showSite", "Sho&w the site"}, [&] { window.showSite(true); });
    site->setEnabled(false);
    QObject::connect(&opener, &Opener::siteOpened, site, [site] { site->setEnabled(true); });
    QMenu* recent = menu.addMenu("Open &recent");
    QObject::connect(&menu, &QMenu::aboutToShow, recent, [recent, &opener] {
        recent->clear();
        for (const QStringList& paths : recentFiles())
            recent->addAction(plainCaption(captionOfFiles(paths)), &opener, [&opener, paths] { opener.open(paths); });
        recent->setEnabled(!recent->isEmpty());
    });
    QMenu* examples = menu.addMenu("Open e&xample");
    for (const Example& example : builtInExamples())
        examples->addAction(qt(example.title), &opener,
                            [&opener, name = qt(example.name)] { opener.openExample(name); });
}

std::vector<std::string> openedFiles(MainWindow& window) {
    std::vector<std::string> files = window.opener().controllerFiles();
    std::ranges::copy(window.study().document().data().paths, std::back_inserter(files));
    return files;
}

void exportReport(MainWindow& window) {
    Study& study = window.study();
    const StudyDocument& document = study.document();
    StudyResults& results = study.results();
    if (results.analysis().running())
        throw InputError("The analysis is still running. Export the report when it is done.");
    const QString path = askSavePath(&window, "Export report", document.title() + " review",
                                     "PDF (*.pdf);;Web page (*.html);;Workbook (*.xlsx)");
    if (path.isEmpty())
        return;
    ReportInput input{.content = document.content(),
                      .period = study.timeCursor().period(),
                      .cursor = study.timeCursor().interval(),
                      .shortestEvent = results.shortestEvent(),
                      .inputFiles = window.opener().hashes(),
                      .warnings = document.warnings(),
                      .naming = document.naming(),
                      .modelChanges = changesBetween(document.modelAsOpened(), document.model())};
    input.content.controller.name = document.title().toStdString();
    if (results.review() != nullptr) {
        input.review = *results.review();
        for (const std::string& file : document.data().paths)
            input.inputFiles[file] = document.data().hashOf(file);
    }
    window.exporting().start(
        [input, path](Progress& progress) {
            writeReport(input, path.toStdString(), progress);
            return true;
        },
        [&window, path](bool) { window.offerToOpen(path); });
}

/// Asks for the report's title, author and sections, which the study keeps, and then exports it.
void prepareReport(MainWindow& window) {
    const QStringList partTitles{"The first page, for a manager",
                                 "Incidents",
                                 "Constraints",
                                 "KPIs over time",
                                 "The engineer's findings",
                                 "Pairing table",
                                 "Timeline",
                                 "What-if",
                                 "Cases",
                                 "Bookmarks",
                                 "Data quality",
                                 "Input files"};
    StudyDocument& document = window.study().document();
    const ReportOptions& options = document.content().report;
    auto* dialog = new FormDialog("reportDialog", "Report",
                                  "It covers the chosen period. The study keeps these choices.", &window);
    auto* title = dialog->add("reportTitle", "&Title", new QLineEdit(qt(options.title)));
    title->setPlaceholderText(document.title());
    auto* author = dialog->add("reportAuthor", "&Author", new QLineEdit(qt(options.author)));
    std::vector<QCheckBox*> parts;
    for (int part = 0; part < count(partTitles); ++part) {
        parts.push_back(dialog->add(qt(reportPartNames()[part]) + "Section", part == 0 ? "Sections" : "",
                                    new QCheckBox(partTitles[part])));
        parts.back()->setAccessibleName(partTitles[part]);
        parts.back()->setChecked(options.includes(static_cast<ReportPart>(part)));
    }
    dialog->run("Export…", [&window, &document, title, author, parts] {
        ReportOptions chosen{title->text().trimmed().toStdString(), author->text().trimmed().toStdString()};
        for (int part = 0; part < count(parts); ++part)
            if (!parts[part]->isChecked())
                chosen.leftOut.insert(static_cast<ReportPart>(part));
        if (chosen.leftOut.size() == parts.size())
            throw InputError("Choose at least one section.");
        document.edit("the report's choices", [&](StudyContent& content) { content.report = chosen; });
        QMetaObject::invokeMethod(&window, [&window] { window.trigger("exportReport"); }, Qt::QueuedConnection);
    });
}

void exportIncident(MainWindow& window) {
    const Study& study = window.study();
    const QString title = "Export incident: " + qt(study.results().history()->periodWords(study.timeCursor().period()));
    const QString path = askSavePath(&window, title, study.document().title() + " incident", "Study (*.shadowpair)");
    if (!path.isEmpty() && study.results().history() != nullptr)
        window.keeper().exportIncident(path);
}

void makeExercise(MainWindow& window) {
    window.findChild<Simulator*>()->setRunning(false);
    askForExercise(window.study(), &window, [&window](const QString& path) {
        window.showLessonsAnew();
        window.tell("The exercise is now among the lessons. To hand it out, copy " + QDir::toNativeSeparators(path) +
                        " and the study beside it.",
                    Tone::Information);
    });
}

void exportController(MainWindow& window) {
    const StudyDocument& document = window.study().document();
    const QString filters = "Controller (*.json);;Workbook (*.xlsx)";
    const std::string path = askSavePath(&window, "Export controller", document.title(), filters).toStdString();
    if (path.empty())
        return;
    // A controller's own .json contains nothing else, and exporting over it is how edits get back into it.
    if (extensionOf(path) != "json")
        refuseInputAsOutput(path, openedFiles(window));
    writeController(document.model(), path);
}

} // namespace

void addFileMenu(MainWindow& window) {
    Study& study = window.study();
    auto& menu = *new CommandMenu(window, "&File");
    addOpening(window, menu);
    menu.addSeparator();
    menu.add({"save", "&Save study", "Ctrl+S", Needs::Study}, [&] { window.keeper().save(); });
    menu.add({"saveAs", "Save study &as…", "Ctrl+Shift+S", Needs::Study}, [&] { window.keeper().saveAs(); });
    menu.addSeparator();
    menu.add({"exportReport", "Export re&port…", "Ctrl+R", Needs::Study}, [&] { exportReport(window); });
    menu.add({"prepareReport", "Report's title and sections…", {}, Needs::Study}, [&] { prepareReport(window); });
    menu.add({"exportIncident", "&Export incident…", "Ctrl+E", Needs::History}, [&] { exportIncident(window); });
    menu.add({"makeExercise", "&Make an exercise…", {}, Needs::History}, [&] { makeExercise(window); });
    menu.add({"exportController", "Export &controller…", {}, Needs::Study}, [&] { exportController(window); });
    menu.add({"exportTagList", "Export the list of &tags…", {}, Needs::Study}, [&] {
        exportTagList(&window, study.document().model(), study.document().content().import.map, openedFiles(window));
    });
    menu.addSeparator();
    menu.add({"closeHistory", "Close histor&y", {}, Needs::Data}, [&] { study.closeHistory(); });
    menu.add({"close", "C&lose", "Ctrl+W", Needs::Study}, [&] {
        if (!window.keeper().mayLeave())
            return;
        Job::cancelAll();
        study.close();
    });
    menu.add({"quit", "Q&uit", "Ctrl+Q"}, [&] { window.close(); });
}

} // namespace shadowpair::frame
