#pragma once

// A historian's web interface: PI Web API, or the ProcessData REST interface of Aspen IP.21. It is only ever read.

#include "core/history/progress.h"
#include "core/history/tag_map.h"
#include "core/io/historian/server_address.h"

#include <mutex>

namespace shadowpair {

namespace live {
class Protocol;
class WebClient;
} // namespace live

/// How hard a server is worked.
struct ServerPace {
    int requests = 4;            ///< This many are under way at once.
    int pageSize = 20'000;       ///< One request asks for this many samples at most.
    int attempts = 6;            ///< A request is sent this often before its failure is reported.
    Time firstPause = oneSecond; ///< The pause after a failure doubles with each attempt.
};

struct ServerTag {
    std::string name;
    std::string description;
    std::string unit;
    std::string id;              ///< what requests call it: PI's WebId, or the name
    std::optional<bool> stepped; ///< PI's Step attribute
};

struct ServerSample {
    Time time = 0;
    double sample = 0;
};

/// Any thread may use it. Each function that has a `Progress` asks the server, and throws InputError with the cause.
class HistorianServer {
public:
    /// Sends nothing yet. The password stays in memory. Throws InputError for an address that can't be used.
    HistorianServer(ServerAddress address, std::string password, const ServerPace& pace = {});
    ~HistorianServer();

    const ServerAddress& address() const { return m_address; }
    const ServerPace& pace() const { return m_pace; }
    /// Once the server has refused the password, nothing more is sent to it.
    bool passwordRefused() const;

    /// Returns the PI data servers or IP.21 data sources behind the address.
    std::vector<std::string> serverNames(Progress& progress);
    /// Logs in, and returns the address with its server spelt as the historian does. An only server need not be named.
    ServerAddress connect(Progress& progress);

    /// Returns up to `most` tags whose names match a filter, in which * stands for any text.
    std::vector<ServerTag> search(const std::string& filter, int most, Progress& progress);
    /// Returns the tag of each name, or nothing where the server has none. Letter case doesn't count.
    std::vector<std::optional<ServerTag>> find(const std::vector<std::string>& names, Progress& progress);
    std::optional<StatedStorage> storageOf(const ServerTag& tag, Progress& progress);
    /// Returns every stored sample from `from` to `to`, both included, in strictly ascending time.
    std::vector<ServerSample> samples(const ServerTag& tag, Time from, Time to, SampleTexts& texts, Progress& progress);
    /// Returns the last sample before a time, however long before.
    std::optional<double> sampleBefore(const ServerTag& tag, Time time, SampleTexts& texts, Progress& progress);

    /// Calls `work(task)` for each task, as many at once as the pace allows, and passes on the first exception.
    void forEach(int tasks, const std::function<void(int task)>& work) const;

private:
    std::vector<ServerSample> readPages(const ServerTag& tag, Time from, Time to, SampleTexts& texts,
                                        Progress& progress);

    ServerAddress m_address;
    ServerPace m_pace;
    std::unique_ptr<live::WebClient> m_client;
    std::unique_ptr<live::Protocol> m_protocol;
    std::atomic<int> m_largestPage = 0; ///< The server cuts no page that is smaller than this.
    std::mutex m_connecting;
    std::optional<ServerAddress> m_connected;
    std::mutex m_remembering;
    std::map<std::string, ServerTag> m_known; ///< by name, in lower case
};

/// Returns the names of the server's tags that the map names, and of those among `others` that it has. A map that names
/// no tag stands for the native column names. A tag that is missing is an InputError if an entry names it, and a
/// warning if a pattern does.
std::vector<std::string> findMappedTags(HistorianServer& server, const Controller& controller, const TagMap& map,
                                        std::vector<std::string> others, Warnings& warnings, Progress& progress);

/// Returns the tags that the map names, and those that are named after the controller's variables, for proposals.
std::vector<ServerTag> searchForController(HistorianServer& server, const Controller& controller, const TagMap& map,
                                           Progress& progress);

} // namespace shadowpair
