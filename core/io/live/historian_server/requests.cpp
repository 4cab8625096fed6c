#include "core/io/live/historian_server.h"

#include "core/controller/matrix.h"
#include "core/controller/text.h"
#include "core/io/live/web/protocol.h"

#include <fmt/format.h>

#include <utility>

namespace shadowpair {
namespace {

/// Calls `work`, and puts the tag's name before any failure.
template <typename Work>
auto readingTag(const ServerTag& tag, Work work) {
    try {
        return work();
    } catch (const InputError& error) {
        throw InputError(fmt::format("Can't read the tag {}. {}", tag.name, error.what()));
    }
}

/// Appends a page's samples from `from` to `to`. Of those with the same time, the last is kept.
void appendPage(const live::SamplePage& page, Time from, Time to, std::vector<ServerSample>& all) {
    if (!std::ranges::is_sorted(page.samples, {}, &ServerSample::time))
        throw InputError("The server's samples are not in the order of their times, so a cut could not be noticed.");
    for (const ServerSample& next : page.samples) {
        if (next.time < from || next.time > to)
            continue;
        if (!all.empty() && all.back().time == next.time)
            all.pop_back();
        all.push_back(next);
    }
}

} // namespace

HistorianServer::HistorianServer(ServerAddress address, std::string password, const ServerPace& pace)
    : m_address(std::move(address)),
      m_pace(pace),
      m_client(std::make_unique<live::WebClient>(m_address, std::move(password), pace)),
      m_protocol((m_address.kind == ServerKind::Pi ? live::piWebApi : live::ip21Rest)(*m_client, pace.pageSize)) {}

HistorianServer::~HistorianServer() = default;

bool HistorianServer::passwordRefused() const {
    return m_client->passwordRefused();
}

std::vector<std::string> HistorianServer::serverNames(Progress& progress) {
    std::vector<std::string> names;
    for (const live::DataServer& server : m_protocol->servers(progress))
        names.push_back(server.name);
    return names;
}

ServerAddress HistorianServer::connect(Progress& progress) {
    const std::scoped_lock lock(m_connecting);
    if (m_connected)
        return *m_connected;
    const std::vector<live::DataServer> servers = m_protocol->servers(progress);
    std::vector<std::string> names;
    for (const live::DataServer& server : servers) {
        if (equalIgnoringCase(server.name, m_address.server) || (m_address.server.empty() && servers.size() == 1)) {
            m_protocol->choose(server);
            ServerAddress named = m_address;
            named.server = server.name;
            return m_connected.emplace(named);
        }
        names.push_back(server.name);
    }
    throw InputError(
        fmt::format("{} The historian has {}.",
                    m_address.server.empty() ? "Name the server." : "There is no " + m_address.words() + ".",
                    names.empty() ? "none" : listed(names, 20)));
}

std::vector<ServerTag> HistorianServer::search(const std::string& filter, int most, Progress& progress) {
    connect(progress);
    std::vector<ServerTag> tags = m_protocol->search(filter, most, progress);
    const std::scoped_lock lock(m_remembering);
    for (const ServerTag& tag : tags)
        m_known[lowerCase(tag.name)] = tag;
    return tags;
}

std::vector<std::optional<ServerTag>> HistorianServer::find(const std::vector<std::string>& names, Progress& progress) {
    const auto known = [this](const std::string& name) {
        const std::scoped_lock lock(m_remembering);
        const auto found = m_known.find(lowerCase(name));
        return found == m_known.end() ? std::nullopt : std::optional(found->second);
    };
    connect(progress);
    std::vector<std::string> unknownNames;
    std::ranges::copy_if(names, std::back_inserter(unknownNames),
                         [&](const std::string& name) { return !known(name); });
    std::vector<std::span<const std::string>> requests;
    for (std::span<const std::string> rest = unknownNames; !rest.empty(); rest = rest.subspan(requests.back().size()))
        requests.push_back(rest.first(m_protocol->namesInOneRequest(rest)));
    forEach(count(requests), [&](int request) {
        const std::span<const std::string> asked = requests[request];
        const auto lookUp = [&] { return m_protocol->find(asked, progress); };
        const std::vector<ServerTag> found = asked.size() == 1 ? readingTag({asked.front()}, lookUp) : lookUp();
        const std::scoped_lock lock(m_remembering);
        for (const ServerTag& tag : found)
            m_known[lowerCase(tag.name)] = tag;
    });
    std::vector<std::optional<ServerTag>> tags(names.size());
    std::ranges::transform(names, tags.begin(), known);
    return tags;
}

std::optional<StatedStorage> HistorianServer::storageOf(const ServerTag& tag, Progress& progress) {
    return readingTag(tag, [&] { return m_protocol->storageOf(tag, progress); });
}

std::vector<ServerSample> HistorianServer::samples(const ServerTag& tag, Time from, Time to, SampleTexts& texts,
                                                   Progress& progress) {
    return readingTag(tag, [&] { return readPages(tag, from, to, texts, progress); });
}

/// A server cuts a page in silence, at the size that was asked for or at a cap of its own. So a page counts as the last
/// only if it reaches the period's end, is smaller than another that the server has sent, or brings nothing new.
std::vector<ServerSample> HistorianServer::readPages(const ServerTag& tag, Time from, Time to, SampleTexts& texts,
                                                     Progress& progress) {
    std::vector<ServerSample> all;
    for (bool lastWasFull = false;;) {
        const bool continues = !all.empty();
        // The margin makes it no matter whether the server counts the ends of a period in.
        const live::SamplePage page = m_protocol->page(tag, from - 1, to + 1, texts, progress);
        appendPage(page, from, to, all);
        const int size = count(page.samples);
        const bool full = size >= page.asked;
        const bool advanced = size > 0 && page.samples.back().time > (continues ? from : from - 1);
        if (size == 0 && lastWasFull)
            throw InputError(fmt::format("The server's samples break off at {}.", Clock{true}.iso(from)));
        if (full && !advanced)
            throw InputError(fmt::format("More samples are stamped {} than fit in one reply.", Clock{true}.iso(from)));
        const int largest = m_largestPage;
        m_largestPage = std::max(largest, size);
        if (!advanced || page.samples.back().time > to || (!full && (size < largest || page.samples.back().time == to)))
            return all;
        from = page.samples.back().time;
        lastWasFull = full;
    }
}

std::optional<double> HistorianServer::sampleBefore(const ServerTag& tag, Time time, SampleTexts& texts,
                                                    Progress& progress) {
    constexpr Time furthestBack = 7305 * oneDay; // 20 years
    constexpr int growth = 4;
    return readingTag(tag, [&] {
        std::vector<ServerSample> earlier;
        if (const auto page = m_protocol->pageAround(tag, time, texts, progress))
            appendPage(*page, std::numeric_limits<Time>::min(), time - 1, earlier);
        else
            for (Time searched = 0, reach = oneHour; earlier.empty() && searched < std::min(furthestBack, time);
                 searched = std::exchange(reach, reach * growth))
                earlier = readPages(tag, time - std::min(reach, furthestBack), time - searched - 1, texts, progress);
        return earlier.empty() ? std::nullopt : std::optional(earlier.back().sample);
    });
}

void HistorianServer::forEach(int tasks, const std::function<void(int task)>& work) const {
    Progress threads(m_pace.requests);
    runInParallel(tasks, threads, [&](int, int task) { work(task); });
}

} // namespace shadowpair
