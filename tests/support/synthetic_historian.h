#pragma once

#include "core/history/tag_map.h"
#include "core/io/historian/server_address.h"
#include "tests/support/scratch.h"

#include <QJsonArray>
#include <QJsonObject>
#include <QProcess>

namespace shadowpair::test {

/// The server of synthetic_historian.py, on loopback. It ends with this object, or with this process.
class SyntheticHistorian {
public:
    /// It needs Debian's Python, and so doesn't run on Windows.
    static bool available();
    static bool hasKerberos();

    /// The options are "tls" and "kerberos". Until it ends, this process has no Kerberos realm but the server's own.
    explicit SyntheticHistorian(const QStringList& options = {});
    SyntheticHistorian(const SyntheticHistorian&) = delete;
    SyntheticHistorian& operator=(const SyntheticHistorian&) = delete;
    ~SyntheticHistorian();

    /// Takes the text of a long CSV file.
    void serve(const std::string& samples);
    /// Changes any of the script's `settings`.
    QJsonObject set(const QJsonObject& settings);
    /// Takes the place of any earlier fault. With -1 `times`, it strikes for good.
    void fail(const QString& kind, const std::string& tag, int times = -1, Time from = 0);
    /// Returns the requests since the last call, each with its `method`, `path`, `authorization` and time `at`.
    QJsonArray takeRequests() { return set({{"take_log", true}}).value("log").toArray(); }

    int port() const { return m_port; }
    /// With TLS, the address names the server's own certificate authority.
    ServerAddress address(ServerKind kind) const;
    std::string path(const std::string& name) const { return m_folder.path(name); }

private:
    QJsonObject nextReply();

    FolderOfTestFiles m_folder;
    QProcess m_process;
    bool m_secure;
    int m_port = 0;
};

/// Returns a synthetic closed-loop record as a long CSV file, under names such as "APC1:Feed.ULINDM". A setting has a
/// row only where it changes, and the first of those is stamped 100 days before the start.
std::string dmcNamedRecord(const Controller& controller, Time start, int minutes);
TagMap dmcNamedMap();

} // namespace shadowpair::test
