#include "ui/frame/window/menus.h"

#include "ui/common/file_dialogs.h"
#include "ui/common/form_dialog.h"
#include "ui/import/historian_dialog.h"
#include "ui/import/import_dialog.h"
#include "ui/import/zone_box.h"
#include "ui/live/live_bar.h"

#include <QFileDialog>
#include <QSettings>
#include <QSpinBox>
#include <fmt/format.h>

namespace shadowpair::frame {
namespace {

QSpinBox* wholeNumberBox(int least, int most, int value) {
    auto* box = new QSpinBox;
    box->setRange(least, most);
    box->setValue(value);
    return box;
}

void askForDatabase(LiveBar& live, const Import& import, QWidget* parent) {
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
    auto* zone = dialog->add("timeZone", "Time &zone", new ZoneBox("This computer's", import.reading.timeZone));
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
        Import zoned = import;
        zoned.reading.timeZone = zone->zone();
        live.stop();
        live.follow(followDatabase({query, password->text().toStdString()}),
                    polling->isChecked() ? LiveBar::Reading::Continually : LiveBar::Reading::Once,
                    zoned != import ? std::optional(zoned) : std::nullopt);
    });
}

/// The commands that read from a historian. They share its login, so that a password is asked for once.
class HistorianCommands {
public:
    explicit HistorianCommands(MainWindow& window) : m_window(window) {}

    void choose() {
        const StudyDocument& document = m_window.study().document();
        askForHistorian(document.content(), document.data(), &m_window, [this](const HistorianChoice& choice) {
            m_server = choice.collection.server;
            m_window.liveBar().collect(choice);
        });
    }

    /// Fetches what is newer than the open history. If that is not from the study's historian, the user chooses first.
    void update(bool follows) {
        const StudyDocument& document = m_window.study().document();
        const std::optional<ServerAddress>& address = document.content().historian;
        if (!address || !isStoreOf(*address, document.data()))
            choose();
        else if (m_server && m_server->address() == *address && !m_server->passwordRefused())
            addToHistory(m_server, follows);
        else if (address->user.empty() && *address == rememberedHistorian())
            addToHistory(std::make_shared<HistorianServer>(*address, ""), follows);
        else
            askToLogIn(*address, follows);
    }

private:
    /// A study may come from anyone, so the user sees its address before any login is sent there.
    void askToLogIn(const ServerAddress& address, bool follows) {
        auto* dialog = new FormDialog(
            "loginDialog", "Log in to the historian",
            qt(fmt::format("The study reads the {} at {}, {}.", address.words(), address.url,
                           address.user.empty() ? "with your Kerberos login" : "as " + address.user)) +
                (address.caFile.empty() ? "" : qt(" It trusts the certificates in " + address.caFile + ".")),
            &m_window);
        QLineEdit* password = address.user.empty() ? nullptr : dialog->add("password", "&Password", new QLineEdit);
        if (password != nullptr)
            password->setEchoMode(QLineEdit::Password);
        dialog->run("Log in", [this, address, password, follows] {
            auto server =
                std::make_shared<HistorianServer>(address, password != nullptr ? password->text().toStdString() : "");
            rememberHistorian(address);
            addToHistory(std::move(server), follows);
        });
    }

    void addToHistory(std::shared_ptr<HistorianServer> server, bool follows) {
        const StudyDocument& document = m_window.study().document();
        const StudyContent& content = document.content();
        m_server = std::move(server);
        Collection collection{m_server};
        Warnings shownElsewhere;
        for (const auto& match :
             matchTags(*document.data().tags, content.controller, content.import.map, shownElsewhere))
            collection.tags.push_back(document.data().tags->tags[match.second].name);
        m_window.liveBar().collect({collection, content.import, true, follows});
    }

    MainWindow& m_window;
    std::shared_ptr<HistorianServer> m_server;
};

} // namespace

void addLiveMenu(MainWindow& window) {
    auto& menu = *new CommandMenu(window, "&Live");
    const auto follow = [&window](const QString& path) {
        if (path.isEmpty())
            return;
        window.liveBar().stop();
        window.liveBar().follow(followFiles(path.toStdString()));
    };
    const auto historian = std::make_shared<HistorianCommands>(window);
    menu.add({"readHistorian", "Read from a &historian…", {}, Needs::Study}, [historian] { historian->choose(); });
    menu.add({"updateHistory", "&Update from the historian", "Shift+F5", Needs::Data},
             [historian] { historian->update(false); });
    menu.add({"followHistorian", "Follo&w the historian", {}, Needs::Data}, [historian] { historian->update(true); });
    menu.addSeparator();
    menu.add({"followFile", "Follow a growing &file…", {}, Needs::Study}, [&window, follow] {
        follow(askOpenPaths(&window, "Follow a file", "Text files (*.csv *.txt *.tsv);;All files (*)").value(0));
    });
    menu.add({"followFolder", "Follow a f&older…", {}, Needs::Study},
             [&window, follow] { follow(QFileDialog::getExistingDirectory(&window, "Follow a folder")); });
    menu.add({"readDatabase", "Read from a &database…", {}, Needs::Study},
             [&] { askForDatabase(window.liveBar(), importFor(window.study().document().content()), &window); });
}

} // namespace shadowpair::frame
