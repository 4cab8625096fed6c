#include "ui/frame/menus/file_menu.h"

#include "core/history/scenario.h"
#include "core/io/controller/controller_file.h"
#include "core/io/study/examples.h"
#include "core/io/text/files.h"
#include "core/present/setting_words.h"
#include "core/report/report.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/qt_text.h"
#include "ui/frame/commands.h"
#include "ui/frame/main_window.h"
#include "ui/frame/recent_files.h"
#include "ui/frame/study_keeper.h"
#include "ui/import/import_dialog.h"

#include <QMenuBar>

namespace shadowpair::frame {
namespace {

void addOpening(MainWindow& window, QMenu& menu) {
    Opener& opener = window.opener();
    const QString histories = "Historian files (*.csv *.txt *.tsv *.xlsx *.clc *.zip *.gz)";
    addCommand(window, menu, {"new", "&New controller", "Ctrl+N"}, [&] { opener.openEmpty(); });
    addCommand(window, menu, {"open", "&Open…", "Ctrl+O"}, [&] {
        opener.open(askOpenPaths(&window, "Open",
                                 "Studies, controllers and histories (*.shadowpair *.json *.mdl *.ccf *.csv *.txt "
                                 "*.tsv *.xlsx *.clc *.zip *.gz);;All files (*)"));
    });
    addCommand(window, menu, {"openHistory", "Open &history…", "Ctrl+Shift+O", Needs::Study},
               [&, histories] { opener.open(askOpenPaths(&window, "Open history", histories + ";;All files (*)")); });
    addCommand(
        window, menu, {"importHistory", "&Import history, step by step…", "Ctrl+I", Needs::Study},
        [&, histories] { opener.open(askOpenPaths(&window, "Import history", histories + ";;All files (*)"), true); });
    addCommand(window, menu, {"reviseImport", "Tags and data &quality…", {}, Needs::Data},
               [&] { opener.reviseImport(); });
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
    if (study.results().analysis().running())
        throw InputError("The analysis is still running. Export the report when it is done.");
    const QString path = askSavePath(&window, "Export report", study.document().title() + " review",
                                     "PDF (*.pdf);;Web page (*.html);;Workbook (*.xlsx)");
    if (path.isEmpty())
        return;
    ReportInput input{study.document().content(),
                      {},
                      {},
                      study.timeCursor().period(),
                      study.timeCursor().interval(),
                      study.results().shortestEvent(),
                      window.opener().controllerFiles(),
                      study.document().warnings(),
                      study.document().naming(),
                      changesBetween(study.document().modelAsOpened(), study.document().model())};
    input.content.controller.name = study.document().title().toStdString();
    if (study.results().review() != nullptr) {
        input.tags = study.document().data().tags;
        input.review = *study.results().review();
        std::ranges::copy(study.document().data().paths, std::back_inserter(input.inputFiles));
    }
    window.exporting().start(
        [input, path](Progress& progress) {
            writeReport(input, path.toStdString(), progress);
            return true;
        },
        [&window, path](bool) { window.offerToOpen(path); });
}

void addSaving(MainWindow& window, QMenu& menu) {
    addCommand(window, menu, {"save", "&Save study", "Ctrl+S", Needs::Study}, [&] { window.keeper().save(); });
    addCommand(window, menu, {"saveAs", "Save study &as…", "Ctrl+Shift+S", Needs::Study},
               [&] { window.keeper().saveAs(); });
    menu.addSeparator();
    addCommand(window, menu, {"exportReport", "Export re&port…", "Ctrl+R", Needs::Study},
               [&] { exportReport(window); });
    addCommand(window, menu, {"exportIncident", "&Export incident…", "Ctrl+E", Needs::History}, [&] {
        const Study& study = window.study();
        const QString title =
            "Export incident: " + qt(study.results().history()->periodWords(study.timeCursor().period()));
        if (const QString path =
                askSavePath(&window, title, study.document().title() + " incident", "Study (*.shadowpair)");
            !path.isEmpty() && study.results().history() != nullptr)
            window.keeper().exportIncident(path);
    });
}

} // namespace

void addFileMenu(MainWindow& window) {
    Study& study = window.study();
    QMenu& menu = *window.menuBar()->addMenu("&File");
    addOpening(window, menu);
    menu.addSeparator();
    addSaving(window, menu);
    addCommand(window, menu, {"exportController", "Export &controller…", {}, Needs::Study}, [&] {
        if (const QString path = askSavePath(&window, "Export controller", study.document().title(),
                                             "Controller (*.json);;Workbook (*.xlsx)");
            !path.isEmpty()) {
            // A controller's own .json holds nothing else, and exporting over it is how edits get back into it.
            if (extensionOf(path.toStdString()) != "json")
                refuseInputAsOutput(path.toStdString(), openedFiles(window));
            writeController(study.document().model(), path.toStdString());
        }
    });
    addCommand(window, menu, {"exportTagList", "Export the list of &tags…", {}, Needs::Study}, [&] {
        exportTagList(&window, study.document().model(), study.document().content().import.map, openedFiles(window));
    });
    menu.addSeparator();
    addCommand(window, menu, {"closeHistory", "Close histor&y", {}, Needs::Data}, [&] { study.closeHistory(); });
    addCommand(window, menu, {"close", "C&lose", "Ctrl+W", Needs::Study}, [&] {
        if (!window.keeper().mayLeave())
            return;
        Job::cancelAll();
        study.close();
    });
    addCommand(window, menu, {"quit", "Q&uit", "Ctrl+Q"}, [&] { window.close(); });
}

} // namespace shadowpair::frame
