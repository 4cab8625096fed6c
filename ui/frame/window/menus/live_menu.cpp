#include "ui/frame/window/menus.h"

#include "core/io/study/simulation_file.h"
#include "core/io/text/files.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/form_dialog.h"
#include "ui/live/live_bar.h"

#include <QFileDialog>
#include <QFileInfo>
#include <QSettings>
#include <QSpinBox>

namespace shadowpair::frame {
namespace {

QSpinBox* wholeNumberBox(int least, int most, int value) {
    auto* box = new QSpinBox;
    box->setRange(least, most);
    box->setValue(value);
    return box;
}

void startSimulation(MainWindow& window, SimulationRequest request, const QString& path) {
    Opener& opener = window.opener();
    LiveBar& live = window.liveBar();
    // An earlier file stays whole until the new one is, and its rows must not be followed.
    request.whenWritten = [&live, path] {
        QMetaObject::invokeMethod(&live, [&live, path] {
            if (live.writer().running())
                live.follow(followFiles(path.toStdString()));
        });
    };
    const auto write = [controller = window.study().document().model(), request, path](Progress& progress) {
        writeSimulation(controller, request, path.toStdString(), progress);
        return true;
    };
    refuseInputAsOutput(path.toStdString(), opener.controllerFiles());
    refuseInputAsOutput(path.toStdString(), {request.script});
    live.stop();
    if (request.secondsPerInterval == 0) {
        opener.job().start(write, [&opener, path](bool) { opener.open({path}); });
        return;
    }
    if (isPipeOrDevice(path.toStdString()))
        throw InputError({path.toStdString()}, "A pipe or device can't be followed. Choose a file.");
    live.writer().start(write, [](bool) {});
}

void askForDatabase(LiveBar& live, QWidget* parent) {
    const QSettings saved;
    auto* dialog = new FormDialog("databaseDialog", "Read from a database",
                                  "Reads a historian over ODBC, and never writes to it. The query gives a time column "
                                  "with a column for each tag, or tag, time and value columns. "
                                  "The password is not stored.",
                                  parent);
    auto* connection =
        dialog->add("connection", "&Data source", new QLineEdit(saved.value("database/connection").toString()));
    auto* user = dialog->add("user", "&User", new QLineEdit(saved.value("database/user").toString()));
    auto* password = dialog->add("password", "&Password", new QLineEdit);
    auto* sql = dialog->add(
        "sql", "&Query",
        new QPlainTextEdit(
            saved.value("database/sql", "SELECT tag, time, value FROM history\nWHERE time >= :from AND time <= :to")
                .toString()));
    auto* times = dialog->add("times", "Send &times", new QComboBox);
    // The items are in the order of TimesAs.
    times->addItems(
        {"As parameters", "As '2026-01-31 08:00:00'", "As {ts '2026-01-31 08:00:00'}", "As '31-Jan-2026 08:00:00'"});
    times->setCurrentIndex(std::clamp(saved.value("database/times").toInt(), 0, times->count() - 1));
    auto* hours =
        dialog->add("hours", "&Hours back", wholeNumberBox(1, 100'000, saved.value("database/hours", 24).toInt()));
    auto* polling = dialog->add("polling", "&Keep following", new QCheckBox);
    polling->setChecked(saved.value("database/polling").toBool());
    connection->setPlaceholderText("A data source name, or a connection string");
    password->setEchoMode(QLineEdit::Password);
    dialog->run("Read", [=, &live] {
        const DatabaseQuery query{connection->text().toStdString(), user->text().toStdString(),
                                  sql->toPlainText().toStdString(), static_cast<double>(hours->value()),
                                  static_cast<TimesAs>(times->currentIndex())};
        checkQuery(query); // This refuses a password in the text that is saved below.
        QSettings settings;
        settings.setValue("database/connection", connection->text());
        settings.setValue("database/user", user->text());
        settings.setValue("database/sql", sql->toPlainText());
        settings.setValue("database/times", times->currentIndex());
        settings.setValue("database/hours", hours->value());
        settings.setValue("database/polling", polling->isChecked());
        live.stop();
        live.follow(followDatabase({query, password->text().toStdString()}),
                    polling->isChecked() ? LiveBar::Reading::Continually : LiveBar::Reading::Once);
    });
}

void askForSimulation(MainWindow& window) {
    auto* dialog = new FormDialog(
        "simulationDialog", "Simulate a plant",
        "Runs this controller in closed loop against seeded disturbances, writes a synthetic history, and opens it.",
        &window);
    auto* days = dialog->add("days", "&Days", wholeNumberBox(1, 400, 2));
    auto* seed = dialog->add("seed", "&Seed", wholeNumberBox(0, 999'999, 1));
    auto* script = dialog->add("script", "&Incidents", new QPushButton("None: choose a script…"));
    auto* pace = dialog->add("pace", "Then add a &row every", wholeNumberBox(0, 3600, 0));
    script->setAutoDefault(false);
    pace->setSuffix(" s, and follow it live");
    pace->setSpecialValueText("never");
    const auto scriptPath = std::make_shared<QString>();
    QObject::connect(script, &QPushButton::clicked, dialog, [=] {
        *scriptPath = askOpenPaths(dialog, "Script of incidents", "Scripts (*.json)").value(0);
        script->setText(scriptPath->isEmpty() ? "None: choose a script…"
                                              : plainCaption(QFileInfo(*scriptPath).fileName()));
    });
    dialog->run("Write to…", [=, &window] {
        if (const QString path = askSavePath(dialog, "Write the history",
                                             window.study().document().title() + " synthetic", "CSV (*.csv)");
            !path.isEmpty())
            startSimulation(window,
                            {.days = static_cast<double>(days->value()),
                             .seed = static_cast<unsigned>(seed->value()),
                             .script = scriptPath->toStdString(),
                             .secondsPerInterval = static_cast<double>(pace->value())},
                            path);
    });
}

} // namespace

void addLiveMenu(MainWindow& window) {
    auto& menu = *new CommandMenu(window, "&Live");
    const auto follow = [&window](const QString& path) {
        if (path.isEmpty())
            return;
        window.liveBar().stop();
        window.liveBar().follow(followFiles(path.toStdString()));
    };
    menu.add({"followFile", "Follow a growing &file…", {}, Needs::Study}, [&window, follow] {
        follow(askOpenPaths(&window, "Follow a file", "Text files (*.csv *.txt *.tsv);;All files (*)").value(0));
    });
    menu.add({"followFolder", "Follow a f&older…", {}, Needs::Study},
             [&window, follow] { follow(QFileDialog::getExistingDirectory(&window, "Follow a folder")); });
    menu.add({"readDatabase", "Read from a &database…", {}, Needs::Study},
             [&] { askForDatabase(window.liveBar(), &window); });
    menu.addSeparator();
    menu.add({"simulate", "&Simulate a plant…", {}, Needs::Study}, [&] { askForSimulation(window); });
}

} // namespace shadowpair::frame
