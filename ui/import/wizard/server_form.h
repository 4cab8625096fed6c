#pragma once

#include "core/io/historian/server_address.h"
#include "ui/common/layouts.h"

namespace shadowpair {

/// Where a historian is, and how to log in to it.
class ServerForm : public QWidget {
    Q_OBJECT

public:
    explicit ServerForm(const ServerAddress& start);

    ServerAddress address() const;
    bool usesPassword() const { return m_login->currentIndex() == 1; }
    std::string password() const { return m_password->text().toStdString(); }
    /// Lists the servers that the historian has. This is no edit.
    void offerServers(const std::vector<std::string>& names, const std::string& chosen);

signals:
    void edited();

private:
    void showWhatApplies();

    /// The items are in the order of ServerKind.
    QComboBox* m_kind = comboBox("historianKind", "Historian", {"PI Web API", "Aspen IP.21"});
    QLineEdit* m_url = named(new QLineEdit, "historianAddress", "Address");
    QComboBox* m_login =
        comboBox("historianLogin", "Log in", {"As I am logged in here (Kerberos)", "With a user and a password"});
    QLineEdit* m_user = named(new QLineEdit, "historianUser", "User");
    QLineEdit* m_password = named(new QLineEdit, "historianPassword", "Password");
    QLineEdit* m_caFile = named(new QLineEdit, "historianCertificates", "Certificates");
    QComboBox* m_server = comboBox("historianServer", "Server");
};

} // namespace shadowpair
