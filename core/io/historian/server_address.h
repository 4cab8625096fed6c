#pragma once

#include <cstdint>
#include <string>

namespace shadowpair {

enum class ServerKind : std::uint8_t { Pi, Ip21 };

/// Where a historian's web interface is, and how to log in to it. It holds no secret, so a study may keep it.
struct ServerAddress {
    ServerKind kind = ServerKind::Pi;
    std::string url;
    std::string server; ///< a PI data server, or an IP.21 data source
    std::string user;   ///< With a user the login is Basic, and without one it is Kerberos.
    std::string caFile; ///< These certificates are trusted in place of the system's, unless it is empty.

    /// Returns a text such as "PI server PLANT1".
    std::string words() const { return (kind == ServerKind::Pi ? "PI server " : "IP.21 data source ") + server; }
    bool operator==(const ServerAddress&) const = default;
};

} // namespace shadowpair
