#pragma once

#include "core/io/live/historian_server.h"

#include <chrono>

namespace shadowpair::live {

struct WebReply {
    int status = 0;
    std::string body;
};

/// A failure that may not come again, so that the request is worth repeating.
struct PassingFault : InputError {
    using InputError::InputError;
};

/// What a protocol's requests are put to.
class ReplySource {
public:
    virtual ~ReplySource() = default;
    /// Asks for what follows the address, and calls `read` with the reply. Throws InputError.
    virtual void get(const std::string& request, const Progress& progress,
                     const std::function<void(const WebReply&)>& read) = 0;
};

/// Sends GET requests to one address and nowhere else: it follows no redirect, and uses no proxy. Any thread may use
/// it.
class WebClient : public ReplySource {
public:
    /// Throws InputError for an address that is no plain web address, or that would expose the password.
    WebClient(const ServerAddress& address, std::string password, const ServerPace& pace);
    ~WebClient() override;

    /// While the server is busy, the connection breaks or `read` throws a PassingFault, it asks again after longer and
    /// longer waits.
    void get(const std::string& request, const Progress& progress,
             const std::function<void(const WebReply&)>& read) override;
    bool passwordRefused() const { return m_passwordRefused; }

private:
    class Connection;

    WebReply send(const std::string& request, const Progress& progress);
    void judge(const WebReply& reply, const Connection& connection);
    void pauseAll(Time duration);
    void awaitTurn(const Progress& progress);

    ServerAddress m_address;
    std::string m_password;
    ServerPace m_pace;
    std::atomic<bool> m_everAnswered = false;
    std::atomic<bool> m_passwordRefused = false;
    std::mutex m_mutex;
    std::vector<std::unique_ptr<Connection>> m_idle;
    std::chrono::steady_clock::time_point m_pausedUntil;
};

/// Escapes a text for a URL's path or query. An asterisk stays as it is, since IP.21 knows it as a wildcard only so.
std::string urlEscaped(std::string_view text);

} // namespace shadowpair::live
