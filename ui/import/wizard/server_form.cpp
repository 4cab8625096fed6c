#include "ui/import/wizard/server_form.h"

#include "ui/common/file_dialogs.h"
#include "ui/common/theme.h"

#include <QFormLayout>

namespace shadowpair {

ServerForm::ServerForm(const ServerAddress& start) {
    m_kind->setCurrentIndex(static_cast<int>(start.kind));
    m_url->setText(qt(start.url));
    m_login->setCurrentIndex(start.user.empty() ? 0 : 1);
    m_user->setText(qt(start.user));
    m_password->setEchoMode(QLineEdit::Password);
    m_password->setPlaceholderText("It is not stored");
    m_caFile->setText(qt(start.caFile));
    m_caFile->setPlaceholderText("Those that this computer trusts");
    m_server->setEditable(true);
    m_server->setInsertPolicy(QComboBox::NoInsert);
    m_server->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    m_server->lineEdit()->setPlaceholderText("Connect, and the servers are listed");
    m_server->setEditText(qt(start.server));
    QPushButton* browse = button("chooseCertificates", "C&hoose…", [this] {
        const QStringList paths =
            askOpenPaths(this, "Your site's certificate authority", "Certificates (*.pem *.crt *.cer)");
        if (!paths.isEmpty())
            m_caFile->setText(paths.front());
    });

    auto* form = new QFormLayout;
    form->addRow("Histor&ian", m_kind);
    form->addRow("&Address", m_url);
    form->addRow("&Log in", m_login);
    form->addRow("&User", m_user);
    form->addRow("&Password", m_password);
    QWidget* certificates = widgetOf(across({{m_caFile, 1}, browse}));
    certificates->setFocusProxy(m_caFile);
    form->addRow("Cer&tificates", certificates);
    form->addRow("&Server", m_server);
    QWidget* fields = widgetOf(form);
    fields->setMaximumWidth(theme::line() * 42);
    setLayout(padded(down({plainLabel("ShadowPair only reads from the historian. It has been tested with synthetic "
                                      "servers, and with none of the vendors'.",
                                      LabelStyle::Muted),
                           fields,
                           {}})));
    setFocusProxy(start.user.empty() ? m_url : m_password);

    for (const QLineEdit* line : {m_url, m_user, m_password, m_caFile, m_server->lineEdit()})
        connect(line, &QLineEdit::textChanged, this, &ServerForm::edited);
    for (const QComboBox* box : {m_kind, m_login})
        connect(box, &QComboBox::currentIndexChanged, this, &ServerForm::edited);
    connect(this, &ServerForm::edited, this, &ServerForm::showWhatApplies);
    showWhatApplies();
}

ServerAddress ServerForm::address() const {
    const auto text = [](const QLineEdit* line) { return line->text().trimmed().toStdString(); };
    return {static_cast<ServerKind>(m_kind->currentIndex()), text(m_url), text(m_server->lineEdit()),
            usesPassword() ? text(m_user) : "", text(m_caFile)};
}

void ServerForm::offerServers(const std::vector<std::string>& names, const std::string& chosen) {
    const QSignalBlocker quiet(this);
    m_server->clear();
    for (const std::string& name : names)
        m_server->addItem(qt(name));
    m_server->setCurrentIndex(std::max(m_server->findText(qt(chosen)), 0));
    if (chosen.empty())
        m_server->setFocus();
}

void ServerForm::showWhatApplies() {
    m_url->setPlaceholderText(address().kind == ServerKind::Pi ? "https://host/piwebapi"
                                                               : "https://host/ProcessData/AtProcessDataREST.dll");
    m_user->setEnabled(usesPassword());
    m_password->setEnabled(usesPassword());
}

} // namespace shadowpair
