#include "ui/import/historian_dialog.h"

#include "core/io/historian/store.h"
#include "core/io/historian/time_text.h"
#include "ui/common/file_dialogs.h"
#include "ui/common/notice.h"
#include "ui/common/sorted_table.h"
#include "ui/import/import_dialog.h"
#include "ui/import/wizard/server_form.h"
#include "ui/import/wizard/steps.h"
#include "ui/import/zone_box.h"

#include <QDateTime>
#include <QDialog>
#include <QSettings>
#include <QTabWidget>

namespace shadowpair {
namespace {

/// Connects to a historian, maps its tags to the controller's fields, and chooses a period.
class HistorianDialog : public QDialog {
public:
    HistorianDialog(const StudyContent& content, HistoryData openHistory, QWidget* parent)
        : QDialog(parent),
          m_openHistory(std::move(openHistory)),
          m_draft(new ImportDraft({content})),
          m_form(new ServerForm(content.historian.value_or(rememberedHistorian()))) {
        setObjectName("historianDialog");
        setWindowTitle("Read from a historian");
        m_steps->addTab(m_form, "&1  Server");
        m_steps->addTab(makeSearchStep(), "&2  Search");
        m_steps->addTab(makeTagStep(*m_draft), "&3  Tags");
        m_saveMap->setToolTip("For a colleague, or for the collect command.");
        QPushButton* cancel = button("cancelHistorian", "Cancel", [this] { reject(); });
        setLayout(
            padded(down({{m_steps, 1}, m_state, makePeriodRow(), across({m_saveMap, {}, cancel, m_connect, m_read})})));
        m_draft->setParent(this); // As the last child, it outlives the steps.
        connect(m_form, &ServerForm::edited, this, &HistorianDialog::forgetServer);
        connect(m_draft, &ImportDraft::mapChanged, this, [this] { showState(); });
        connect(m_steps, &QTabWidget::currentChanged, this, &HistorianDialog::chooseDefaultButton);
        connect(&m_job, &Job::failed, this, [this](const QString& message) { showState(message, Tone::Problem); });
        connect(this, &QDialog::finished, &m_job, &Job::cancel);
        resize(parent->size() * 0.92);
        showState();
        m_form->setFocus();
    }

    const HistorianChoice& choice() const { return m_choice; }

private:
    enum Step : std::uint8_t { ServerStep, SearchStep, TagsStep };

    struct Connection {
        std::vector<std::string> servers;
        std::shared_ptr<HistorianServer> server; ///< This is null if the user has yet to choose among the servers.
        std::vector<ServerTag> tags;
    };

    QWidget* makeSearchStep() {
        m_filter->setPlaceholderText("A part of a tag's name, or a filter such as APC1:*.ULINDM");
        return widgetOf(padded(down({plainLabel("The tags that are named after the variables have been found already. "
                                                "Search for any others, and they can be mapped under Tags too.",
                                                LabelStyle::Muted),
                                     across({{m_filter, 1}, m_search}),
                                     {m_results, 1}})));
    }

    QLayout* makePeriodRow() {
        const QSettings saved;
        m_zone->setZone(m_draft->import().reading.timeZone);
        m_zone->setToolTip("The zone of these two times. The history itself is kept and shown in UTC.");
        m_from->setText(
            saved.value("historian/from", QDate::currentDate().addDays(-7).toString(Qt::ISODate)).toString());
        m_to->setText(saved.value("historian/to").toString());
        m_to->setPlaceholderText("now");
        m_adds->setChecked(true);
        m_adds->setToolTip(
            "Only what the open history lacks is fetched, including any time between it and this period.");
        connect(m_follows, &QCheckBox::toggled, m_to, &QWidget::setDisabled);
        const auto caption = [](const QString& text, QWidget* buddy) {
            QLabel* label = captionLabel(text);
            label->setBuddy(buddy);
            return label;
        };
        return across({caption("&From", m_from), m_from, caption("t&o", m_to), m_to, m_zone, {}, m_adds, m_follows});
    }

    void forgetServer() {
        m_job.cancel();
        m_server = nullptr;
        showState();
    }

    void logIn() {
        forgetServer();
        if (m_form->usesPassword() && m_form->address().user.empty()) {
            showState("Give the user that the password belongs to.", Tone::Problem);
            return;
        }
        m_job.start(
            [address = m_form->address(), password = m_form->password(), controller = m_draft->controller(),
             map = m_draft->import().map](Progress& progress) {
                progress.begin("Logging in");
                Connection made{HistorianServer(address, password).serverNames(progress)};
                const auto isChosen = [&](const std::string& name) {
                    return made.servers.size() == 1 || equalIgnoringCase(name, address.server);
                };
                if (const auto chosen = std::ranges::find_if(made.servers, isChosen); chosen != made.servers.end()) {
                    ServerAddress named = address;
                    named.server = *chosen;
                    made.server = std::make_shared<HistorianServer>(named, password);
                    made.tags = searchForController(*made.server, controller, map, progress);
                }
                return made;
            },
            [this](const Connection& made) { take(made); });
        showState("Logging in, and looking for the variables' tags…");
    }

    void take(const Connection& made) {
        m_form->offerServers(made.servers, made.server ? made.server->address().server : "");
        m_server = made.server;
        if (!m_server) {
            showState(made.servers.empty() ? "The historian offers no server."
                                           : "Choose the server, and connect again.",
                      Tone::Caution);
            return;
        }
        rememberHistorian(m_server->address());
        m_tags.clear();
        takeTags(made.tags);
        m_steps->setCurrentIndex(m_draft->matches().empty() ? SearchStep : TagsStep);
    }

    void search() {
        constexpr int mostListed = 5000;
        const std::string typed = m_filter->text().trimmed().toStdString();
        m_job.start(
            [server = m_server,
             filter = typed.find('*') == std::string::npos ? "*" + typed + "*" : typed](Progress& progress) {
                progress.begin("Searching");
                return server->search(filter, mostListed, progress);
            },
            [this](const std::vector<ServerTag>& found) {
                takeTags(found);
                const std::string words = counted(count(found), "tag");
                if (count(found) < mostListed)
                    showState(qt("The search found " + words + "."));
                else
                    showState(qt("Only the first " + words + " are listed. Narrow the search."), Tone::Caution);
            });
        showState("Searching…");
    }

    /// Lists these tags, and adds them to those that can be mapped.
    void takeTags(const std::vector<ServerTag>& found) {
        std::vector<CellRow> rows;
        for (const ServerTag& tag : found) {
            rows.push_back({textCell(tag.name), textCell(tag.description), textCell(tag.unit)});
            m_tags[tag.name] = tag;
        }
        m_results->setCells({{"Tag"}, {"Description"}, {"Unit"}}, std::move(rows));
        m_results->fitColumns({1});
        std::vector<ServerTag> all;
        all.reserve(m_tags.size());
        for (const auto& entry : m_tags)
            all.push_back(entry.second);
        m_draft->setNames(all);
    }

    /// Without a message, it says what the mapped tags allow.
    void showState(const QString& message = {}, Tone tone = Tone::Information) {
        const Sources sources = m_draft->sources();
        const bool usable = m_server && !m_draft->matches().empty() && (sources.replay || sources.recorded);
        m_steps->setTabEnabled(SearchStep, m_server != nullptr);
        m_steps->setTabEnabled(TagsStep, m_server != nullptr);
        m_saveMap->setEnabled(m_server != nullptr);
        m_read->setEnabled(usable);
        m_adds->setVisible(m_server && isStoreOf(m_server->address(), m_openHistory));
        chooseDefaultButton();
        if (!message.isEmpty() || !m_server)
            m_state->say(message, tone);
        else if (m_draft->matches().empty())
            m_state->say("No tag is mapped yet. Search for the controller's tags, and map them under Tags.",
                         Tone::Caution);
        else
            m_state->say(m_draft->sourceWords(), usable ? Tone::Information : Tone::Problem);
    }

    void chooseDefaultButton() {
        const int step = m_steps->currentIndex();
        (step == ServerStep ? m_connect : (step == SearchStep ? m_search : m_read))->setDefault(true);
    }

    Import chosenImport() const {
        Import import = m_draft->import();
        import.reading.timeZone = m_zone->zone();
        return import;
    }

    /// Throws InputError for a period that can't be used.
    Collection chosenCollection() const {
        const Clock utc{true};
        const ReadOptions reading = chosenImport().reading;
        Collection collection{m_server, {}, parseUserTime(m_from->text().toStdString(), utc, reading)};
        if (m_to->isEnabled() && !m_to->text().trimmed().isEmpty())
            collection.to = parseUserEndTime(m_to->text().toStdString(), utc, reading);
        if (collection.from > collection.to.value_or(QDateTime::currentMSecsSinceEpoch()))
            throw InputError("The period must start before it ends, and not in the future.");
        for (const auto& match : m_draft->matches())
            collection.tags.push_back(m_draft->tags()->tags[match.second].name);
        return collection;
    }

    void confirm() {
        try {
            m_choice = {chosenCollection(), chosenImport(), m_adds->isVisible() && m_adds->isChecked(),
                        m_follows->isChecked()};
        } catch (const InputError& error) {
            showState(qt(error.what()), Tone::Problem);
            return;
        }
        rememberImport(m_draft->controller(), m_choice.import);
        QSettings settings;
        settings.setValue("historian/from", m_from->text());
        settings.setValue("historian/to", m_to->text());
        accept();
    }

    HistoryData m_openHistory;
    ImportDraft* m_draft;
    ServerForm* m_form;
    std::shared_ptr<HistorianServer> m_server; ///< This is null until the login has succeeded.
    std::map<std::string, ServerTag> m_tags;   ///< These are all that have been found, by name.
    HistorianChoice m_choice;
    QTabWidget* m_steps = named(new QTabWidget, "historianSteps", "Steps");
    QLineEdit* m_filter = named(new QLineEdit, "tagFilter", "Tags to search for");
    QPushButton* m_search = button("searchTags", "S&earch", [this] { search(); });
    SortedTable* m_results = new SortedTable("serverTags", "The tags that were found");
    Notice* m_state = new Notice("historianState", Tone::Information);
    QLineEdit* m_from = named(new QLineEdit, "collectFrom", "From");
    QLineEdit* m_to = named(new QLineEdit, "collectTo", "To");
    ZoneBox* m_zone = new ZoneBox("UTC");
    QCheckBox* m_adds = named(new QCheckBox("A&dd to the open history"), "addToHistory", "Add to the open history");
    QCheckBox* m_follows = named(new QCheckBox("Keep follo&wing"), "keepFollowing", "Keep following");
    QPushButton* m_saveMap = button("saveTagMap", "Save tag &map…",
                                    [this] { reportingProblems(this, [this] { saveTagMap(this, *m_draft); }); });
    QPushButton* m_connect = button("connectHistorian", "&Connect", [this] { logIn(); });
    QPushButton* m_read = button("collect", "&Read", [this] { confirm(); });
    Job m_job;
};

} // namespace

void askForHistorian(const StudyContent& content, const HistoryData& open, QWidget* parent,
                     const std::function<void(const HistorianChoice&)>& confirmed) {
    StudyContent start = content;
    start.import = importFor(content);
    auto* dialog = new HistorianDialog(start, open, parent);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(dialog, &QDialog::accepted, parent, [dialog, confirmed] { confirmed(dialog->choice()); });
    dialog->open();
}

ServerAddress rememberedHistorian() {
    const QSettings saved;
    const auto text = [&](const char* key) { return saved.value(key).toString().toStdString(); };
    return {text("historian/kind") == "ip21" ? ServerKind::Ip21 : ServerKind::Pi, text("historian/url"),
            text("historian/server"), text("historian/user"), text("historian/caFile")};
}

void rememberHistorian(const ServerAddress& address) {
    QSettings settings;
    settings.setValue("historian/kind", address.kind == ServerKind::Ip21 ? "ip21" : "pi");
    settings.setValue("historian/url", qt(address.url));
    settings.setValue("historian/server", qt(address.server));
    settings.setValue("historian/user", qt(address.user));
    settings.setValue("historian/caFile", qt(address.caFile));
}

bool isStoreOf(const ServerAddress& address, const HistoryData& data) {
    if (!data.tags || data.paths.size() != 1)
        return false;
    const std::optional<Collected>& collected = data.tags->collected;
    return collected && equalIgnoringCase(collected->server, address.words()) && isStore(data.paths.front());
}

} // namespace shadowpair
