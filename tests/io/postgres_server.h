#pragma once

#include <QCoreApplication>
#include <QDir>
#include <QProcess>
#include <QRandomGenerator>
#include <QTemporaryDir>

#include <string>

namespace shadowpair::test {

/// A server of Debian's PostgreSQL on loopback, in a temporary folder. It ends with this process, however that ends.
class PostgresServer {
public:
    static constexpr const char* user = "reader";
    static constexpr const char* password = "a+b; c}=%41 {d";

    PostgresServer() = default;
    PostgresServer(const PostgresServer&) = delete;
    PostgresServer& operator=(const PostgresServer&) = delete;
    ~PostgresServer() {
        m_process.terminate();
        m_process.waitForFinished();
        // Debian's drivers keep a log, whatever the connection says.
        const QString ownLogs = QString("psqlodbc_*[!0-9]%1.log").arg(QCoreApplication::applicationPid());
        for (const QFileInfo& log : QDir("/tmp").entryInfoList({ownLogs}))
            QFile::remove(log.filePath());
    }

    /// Under Wine the host's programs can be seen, but not started in this way.
    static bool installed() { return QSysInfo::kernelType() == "linux" && !programs().isEmpty(); }

    /// Returns what went wrong, or an empty text. The database's encoding is Latin-1.
    QString start() {
        QFile secret(m_folder.filePath("password"));
        if (!secret.open(QIODevice::WriteOnly) || secret.write(password) < 0 || !secret.flush())
            return secret.errorString();
        if (asRoot())
            QProcess::execute("chown", {"-R", "nobody", m_folder.path()});
        launch("initdb", {"-U", user, "--pwfile=password", "-A", "md5", "-E", "LATIN1", "--no-locale", "--no-sync"});
        if (!m_process.waitForFinished(-1) || m_process.exitCode() != 0)
            return "initdb failed: " + m_process.readAll();
        QByteArray log;
        for (int attempt = 0; attempt < 20; ++attempt) { // The server ends at once if its port is taken.
            m_port = QRandomGenerator::global()->bounded(20'000, 32'000);
            launch("postgres", {"-h", "127.0.0.1", "-p", QString::number(m_port), "-k", "", "-F", "-c",
                                "log_min_messages=log", "-c", "jit=off"});
            for (log.clear(); m_process.waitForReadyRead(-1);)
                if (log.append(m_process.readAll()).contains("ready to accept connections"))
                    return {};
            m_process.waitForFinished();
        }
        return "postgres failed: " + log;
    }

    std::string connection(const std::string& driver) const {
        return "DRIVER=" + driver + ";Server=127.0.0.1;Port=" + std::to_string(m_port) + ";Database=postgres";
    }

private:
    static QString programs() {
        for (const QFileInfo& version : QDir("/usr/lib/postgresql").entryInfoList(QDir::Dirs | QDir::NoDotAndDotDot))
            if (QFileInfo::exists(version.filePath() + "/bin/initdb"))
                return version.filePath() + "/bin/";
        return {};
    }

    bool asRoot() const { return m_owner == 0; }

    /// PostgreSQL refuses to run as root.
    void launch(const QString& program, const QStringList& arguments) {
        QStringList command{"--pdeathsig=QUIT"};
        if (asRoot())
            command << "--reuid=nobody" << "--regid=nogroup" << "--clear-groups";
        m_process.setWorkingDirectory(m_folder.path());
        m_process.setProcessChannelMode(QProcess::MergedChannels);
        m_process.start("setpriv", command << programs() + program << "-D" << "data" << arguments);
    }

    QTemporaryDir m_folder{"/tmp/shadowpair-XXXXXX"}; // The user's own folder for these may be closed to the server.
    uint m_owner = QFileInfo(m_folder.path()).ownerId();
    QProcess m_process;
    int m_port = 0;
};

} // namespace shadowpair::test
