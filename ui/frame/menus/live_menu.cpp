#include "ui/frame/menus/live_menu.h"

#include "ui/common/file_dialogs.h"
#include "ui/frame/commands.h"
#include "ui/frame/main_window.h"
#include "ui/live/live_bar.h"
#include "ui/live/live_dialogs.h"

#include <QFileDialog>
#include <QMenuBar>

namespace shadowpair::frame {

void addLiveMenu(MainWindow& window) {
    QMenu& menu = *window.menuBar()->addMenu("&Live");
    const auto follow = [&window](const QString& path) {
        if (path.isEmpty())
            return;
        window.liveBar().stop();
        window.liveBar().follow(followFiles(path.toStdString()));
    };
    addCommand(window, menu, {"followFile", "Follow a growing &file…", {}, Needs::Study}, [&window, follow] {
        follow(askOpenPaths(&window, "Follow a file", "Text files (*.csv *.txt *.tsv);;All files (*)").value(0));
    });
    addCommand(window, menu, {"followFolder", "Follow a f&older…", {}, Needs::Study},
               [&window, follow] { follow(QFileDialog::getExistingDirectory(&window, "Follow a folder")); });
    addCommand(window, menu, {"readDatabase", "Read from a &database…", {}, Needs::Study},
               [&] { askForDatabase(window.liveBar(), &window); });
    menu.addSeparator();
    addCommand(window, menu, {"simulate", "&Simulate a plant…", {}, Needs::Study},
               [&] { askForSimulation(window.study(), window.opener(), window.liveBar(), &window); });
}

} // namespace shadowpair::frame
