#pragma once

// What differs between the vendors' web interfaces.

#include "core/io/live/web/web_client.h"
#include "core/io/text/json.h"

namespace shadowpair::live {

struct DataServer {
    std::string name;
    std::string id;
};

/// One reply's samples, in the server's order.
struct SamplePage {
    std::vector<ServerSample> samples;
    int asked = 0; ///< the most that it could have had
};

/// Once a server has been chosen, any thread may use it. Every function throws InputError.
class Protocol {
public:
    virtual ~Protocol() = default;

    virtual std::vector<DataServer> servers(Progress& progress) = 0;
    virtual void choose(const DataServer& server) = 0;
    virtual std::vector<ServerTag> search(const std::string& filter, int most, Progress& progress) = 0;
    /// Returns how many of these names, from the first on, one call of `find` can take.
    virtual int namesInOneRequest(std::span<const std::string> names) const = 0;
    /// Returns the tags among these names that the server has.
    virtual std::vector<ServerTag> find(std::span<const std::string> names, Progress& progress) = 0;
    virtual std::optional<StatedStorage> storageOf(const ServerTag& tag, Progress& progress) = 0;
    /// Returns the first samples of a period. The server may leave out the rest without saying so.
    virtual SamplePage page(const ServerTag& tag, Time from, Time to, SampleTexts& texts, Progress& progress) = 0;
    /// Returns a few samples that include the last one before a time, or nothing if there is no such request.
    virtual std::optional<SamplePage> pageAround(const ServerTag& tag, Time time, SampleTexts& texts,
                                                 Progress& progress) = 0;
};

std::unique_ptr<Protocol> piWebApi(ReplySource& client, int pageSize);
std::unique_ptr<Protocol> ip21Rest(ReplySource& client, int pageSize);

/// Throws a PassingFault if a reply's body is not whole JSON.
Json parseReply(std::string_view body);
/// Throws the InputError for a reply whose status is a failure, with what the server said of it.
[[noreturn]] void refuseStatus(int status, const std::string& said);
/// Calls `read`, which takes a parsed reply apart, and words its complaints about the reply's form.
void readAsExpected(const std::function<void()>& read);

/// Returns the sample for a value that the server calls good: its number, or its word.
double goodSample(const Json& value, SampleTexts& texts);
/// Returns a bad sample with a reason. One that could be taken for a flag, a status or a number is reworded.
double badSample(const std::string& reason, SampleTexts& texts);

} // namespace shadowpair::live
