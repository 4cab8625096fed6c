#include "core/io/live/web/web_client.h"

#include "core/controller/text.h"

#include <QFileInfo>
#include <QUrl>
#include <curl/curl.h>
#include <fmt/format.h>

#include <array>
#include <thread>

namespace shadowpair::live {
namespace {

constexpr std::size_t largestReply = 256 << 20;
constexpr long secondsToConnect = 20;
constexpr long secondsOfSilence = 180;
constexpr Time longestRequestedPause = 5 * oneMinute;
constexpr const char* refusedPasswordWords = "The server refused the user name or the password (HTTP 401).";

/// Returns the address with one slash at its end.
std::string checkedUrl(const ServerAddress& address) {
    const QUrl url(QString::fromStdString(address.url).trimmed(), QUrl::StrictMode);
    // The messages don't repeat the address, which may have a password in it.
    if (!url.userInfo().isEmpty())
        throw InputError("The address must not contain a user or a password. Give those apart.");
    if (!url.isValid() || url.host().isEmpty() || (url.scheme() != "https" && url.scheme() != "http") ||
        url.hasQuery() || url.hasFragment())
        throw InputError(
            fmt::format("The address must look like https://host/{}.",
                        address.kind == ServerKind::Pi ? "piwebapi" : "ProcessData/AtProcessDataREST.dll"));
    if (!address.user.empty() && url.scheme() != "https")
        throw InputError("A password is never sent over plain HTTP. Use an https address, or log in with Kerberos.");
    if (!address.caFile.empty() && !QFileInfo(QString::fromStdString(address.caFile)).isFile())
        throw InputError({address.caFile}, "There is no such file of certificates.");
    return url.toEncoded(QUrl::StripTrailingSlash).toStdString() + "/";
}

bool brokeOff(CURLcode result) {
    return result == CURLE_PARTIAL_FILE || result == CURLE_RECV_ERROR || result == CURLE_SEND_ERROR ||
           result == CURLE_GOT_NOTHING || result == CURLE_BAD_CONTENT_ENCODING;
}

} // namespace

/// One of libcurl's handles, which keeps its connection and its login from one request to the next.
class WebClient::Connection {
public:
    Connection(const ServerAddress& address, const std::string& password) {
        static const CURLcode started = curl_global_init(CURL_GLOBAL_DEFAULT);
        m_handle.reset(started == CURLE_OK ? curl_easy_init() : nullptr);
        if (!m_handle)
            throw InputError("libcurl could not be started.");
        set(CURLOPT_PROTOCOLS_STR, "http,https");
        set(CURLOPT_PROXY, "");
        set(CURLOPT_NOSIGNAL, 1L);
        set(CURLOPT_HTTP_VERSION, static_cast<long>(CURL_HTTP_VERSION_1_1)); // Windows logins don't work over HTTP/2.
        set(CURLOPT_USERAGENT, "ShadowPair");
        set(CURLOPT_HTTPHEADER, m_headers.get());
        set(CURLOPT_ACCEPT_ENCODING, "");
        set(CURLOPT_CONNECTTIMEOUT, secondsToConnect);
        set(CURLOPT_LOW_SPEED_LIMIT, 1L);
        set(CURLOPT_LOW_SPEED_TIME, secondsOfSilence);
        // A plant's network often can't reach the lists of revoked certificates, which only Windows looks for.
        set(CURLOPT_SSL_OPTIONS, static_cast<long>(CURLSSLOPT_REVOKE_BEST_EFFORT));
        if (!address.caFile.empty()) {
            set(CURLOPT_CAINFO, address.caFile.c_str());
            curl_easy_setopt(m_handle.get(), CURLOPT_CAPATH, nullptr); // Not every TLS library has such a folder.
        }
        set(CURLOPT_HTTPAUTH, address.user.empty() ? CURLAUTH_NEGOTIATE : CURLAUTH_BASIC);
        set(CURLOPT_USERNAME, address.user.c_str());
        set(CURLOPT_PASSWORD, address.user.empty() ? "" : password.c_str());
        set(CURLOPT_ERRORBUFFER, m_error.data());
        set(CURLOPT_WRITEFUNCTION, &receive);
        set(CURLOPT_WRITEDATA, this);
        set(CURLOPT_XFERINFOFUNCTION, &watch);
        set(CURLOPT_XFERINFODATA, this);
        set(CURLOPT_NOPROGRESS, 0L);
    }

    CURLcode get(const std::string& url, const Progress& progress, WebReply& reply) {
        m_progress = &progress;
        m_body = &reply.body;
        set(CURLOPT_URL, url.c_str());
        const CURLcode result = curl_easy_perform(m_handle.get());
        reply.status = static_cast<int>(info<long>(CURLINFO_RESPONSE_CODE));
        return result;
    }

    std::string failure(CURLcode result) const { return m_error[0] != 0 ? m_error.data() : curl_easy_strerror(result); }

    template <typename Value>
    Value info(CURLINFO what) const {
        Value value{};
        curl_easy_getinfo(m_handle.get(), what, &value);
        return value;
    }

private:
    template <typename Value>
    void set(CURLoption option, Value value) {
        if (const CURLcode result = curl_easy_setopt(m_handle.get(), option, value); result != CURLE_OK)
            throw InputError(fmt::format("libcurl can't make this connection: {}.", curl_easy_strerror(result)));
    }

    static std::size_t receive(char* bytes, std::size_t /*unit*/, std::size_t length, void* self) {
        std::string& body = *static_cast<Connection*>(self)->m_body;
        if (body.size() + length > largestReply)
            return 0;
        body.append(bytes, length);
        return length;
    }

    static int watch(void* self, curl_off_t /*toReceive*/, curl_off_t /*received*/, curl_off_t /*toSend*/,
                     curl_off_t /*sent*/) {
        try {
            static_cast<Connection*>(self)->m_progress->check();
            return 0;
        } catch (const Cancelled&) {
            return 1;
        }
    }

    std::array<char, CURL_ERROR_SIZE> m_error{};
    std::unique_ptr<curl_slist, void (*)(curl_slist*)> m_headers{curl_slist_append(nullptr, "Accept: application/json"),
                                                                 curl_slist_free_all};
    std::unique_ptr<CURL, void (*)(CURL*)> m_handle{nullptr, curl_easy_cleanup};
    const Progress* m_progress = nullptr;
    std::string* m_body = nullptr;
};

WebClient::WebClient(const ServerAddress& address, std::string password, const ServerPace& pace)
    : m_address(address), m_password(std::move(password)), m_pace(pace) {
    m_address.url = checkedUrl(address);
}

WebClient::~WebClient() = default;

void WebClient::get(const std::string& request, const Progress& progress,
                    const std::function<void(const WebReply&)>& read) {
    for (int attempt = 1;; ++attempt) {
        awaitTurn(progress);
        try {
            read(send(request, progress));
            return;
        } catch (const PassingFault& fault) {
            if (attempt >= m_pace.attempts)
                throw InputError(fmt::format("{} It was asked {}.", fault.cause(), counted(attempt, "time")));
            pauseAll(m_pace.firstPause << (attempt - 1));
        }
    }
}

WebReply WebClient::send(const std::string& request, const Progress& progress) {
    if (m_passwordRefused) // Trying it again and again would lock the account.
        throw InputError(refusedPasswordWords);
    std::unique_ptr<Connection> connection;
    if (const std::scoped_lock lock(m_mutex); !m_idle.empty()) {
        connection = std::move(m_idle.back());
        m_idle.pop_back();
    }
    if (!connection)
        connection = std::make_unique<Connection>(m_address, m_password);
    WebReply reply;
    const CURLcode result = connection->get(m_address.url + request, progress, reply);
    progress.check();
    const std::string failure = connection->failure(result);
    if (result == CURLE_PEER_FAILED_VERIFICATION)
        throw InputError(fmt::format("The server's certificate is not trusted ({}). Check the address, or name the "
                                     "file of your site's certificate authority.",
                                     failure));
    if (result == CURLE_WRITE_ERROR)
        throw InputError(fmt::format("The server's reply is larger than {} MB.", largestReply >> 20U));
    if (brokeOff(result))
        throw PassingFault(fmt::format("The server's reply broke off ({}).", failure));
    if (result != CURLE_OK && reply.status != 401) {
        // An address that has never answered is more likely wrong than down.
        const std::string cause = fmt::format("The server can't be reached ({}).", failure);
        if (m_everAnswered)
            throw PassingFault(cause);
        throw InputError(cause);
    }
    m_everAnswered = true;
    judge(reply, *connection);
    const std::scoped_lock lock(m_mutex);
    m_idle.push_back(std::move(connection));
    return reply;
}

/// Throws for the statuses that mean the same from any server.
void WebClient::judge(const WebReply& reply, const Connection& connection) {
    if (reply.status == 401 && m_address.user.empty())
        throw InputError("The server refused the Kerberos login (HTTP 401). Check that you have a ticket and that the "
                         "address has the server's full name, or log in with a user and a password.");
    if (reply.status == 401) {
        m_passwordRefused = true;
        throw InputError(refusedPasswordWords);
    }
    if (reply.status / 100 == 3) {
        const char* target = connection.info<char*>(CURLINFO_REDIRECT_URL);
        throw InputError(fmt::format("The server redirects to {}. A login is sent only to the address that you give, "
                                     "so give that one if you trust it.",
                                     target != nullptr ? target : "another address"));
    }
    if (reply.status != 408 && reply.status != 429 && (reply.status < 502 || reply.status > 504))
        return;
    const Time seconds = connection.info<curl_off_t>(CURLINFO_RETRY_AFTER);
    if (seconds > longestRequestedPause / oneSecond)
        throw InputError(fmt::format("The server is busy (HTTP {}), and asks not to be tried for more than {}.",
                                     reply.status, durationWords(longestRequestedPause)));
    pauseAll(std::max<Time>(seconds, 0) * oneSecond);
    throw PassingFault(fmt::format("The server is busy or out of service (HTTP {}).", reply.status));
}

/// A server in trouble gets a rest from all the threads.
void WebClient::pauseAll(Time duration) {
    const std::scoped_lock lock(m_mutex);
    m_pausedUntil = std::max(m_pausedUntil, std::chrono::steady_clock::now() + std::chrono::milliseconds(duration));
}

void WebClient::awaitTurn(const Progress& progress) {
    const auto isPaused = [this] {
        const std::scoped_lock lock(m_mutex);
        return std::chrono::steady_clock::now() < m_pausedUntil;
    };
    for (progress.check(); isPaused(); progress.check())
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
}

std::string urlEscaped(std::string_view text) {
    return QByteArray(text.data(), std::ssize(text)).toPercentEncoding("*").toStdString();
}

} // namespace shadowpair::live
