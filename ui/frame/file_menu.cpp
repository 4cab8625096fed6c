#include "core/io/controller/controller_file.h"
#include "core/io/study/examples.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/qt_text.h"
#include "ui/frame/commands.h"
#include "ui/frame/main_window.h"
#include "ui/frame/menus.h"
#include "ui/frame/recent_files.h"
#include "ui/import/import_dialog.h"

#include <QMenuBar>

namespace shadowpair {
namespace {

void addOpening(MainWindow& window, QMenu& menu) {
    Opener& opener = window.opener();
    const QString histories = "Historian files (*.csv *.txt *.tsv *.xlsx *.clc)";
    addCommand(window, menu, {"new", "&New controller", "Ctrl+N"}, [&] { opener.openEmpty(); });
    addCommand(window, menu, {"open", "&Open…", "Ctrl+O"}, [&] {
        opener.open(askOpenPaths(&window, "Open",
                                 "Studies, controllers and histories (*.shadowpair *.json *.mdl *.ccf *.csv *.txt "
                                 "*.tsv *.xlsx *.clc);;All files (*)"));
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

} // namespace

void addFileMenu(MainWindow& window) {
    Study& study = window.study();
    QMenu& menu = *window.menuBar()->addMenu("&File");
    addOpening(window, menu);
    menu.addSeparator();
    addCommand(window, menu, {"exportController", "Export &controller…", {}, Needs::Study}, [&] {
        if (const QString path = askSavePath(&window, "Export controller", qt(study.model().name),
                                             "Controller (*.json);;Workbook (*.xlsx)");
            !path.isEmpty())
            writeController(study.model(), path.toStdString());
    });
    addCommand(window, menu, {"exportTagList", "Export the list of &tags…", {}, Needs::Study},
               [&] { exportTagList(&window, study.model(), study.content().import.map); });
    menu.addSeparator();
    addCommand(window, menu, {"closeHistory", "Close histor&y", {}, Needs::Data}, [&] { study.closeHistory(); });
    addCommand(window, menu, {"close", "C&lose", "Ctrl+W", Needs::Study}, [&] {
        window.cancelWork();
        study.close();
    });
    addCommand(window, menu, {"quit", "Q&uit", "Ctrl+Q"}, [&] { window.close(); });
}

} // namespace shadowpair
