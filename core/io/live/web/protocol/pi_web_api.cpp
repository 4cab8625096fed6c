#include "core/io/live/web/protocol.h"

#include "core/controller/matrix.h"
#include "core/controller/text.h"
#include "core/io/historian/time_text.h"

#include <fmt/format.h>

namespace shadowpair::live {
namespace {

/// The server's ceiling on `maxCount` is below what was asked for.
struct AboveCeiling : InputError {
    using InputError::InputError;
};

/// Returns the messages in an object's `Errors`. Those of a value are objects, and the others are texts.
std::string piErrorsOf(const Json& owner) {
    std::vector<std::string> messages;
    for (const Json& error : owner.itemsAt("Errors")) {
        const Json& said = error.type() == Json::Type::Object ? error.at("Message") : error;
        messages.push_back(said.type() == Json::Type::List ? joined(said.texts(), " ") : said.text());
    }
    return joined(messages, " ");
}

std::string piErrorsIn(const WebReply& reply) {
    try {
        return piErrorsOf(parseJson(reply.body));
    } catch (const InputError&) {
        return {}; // The web server in front of PI words its errors as pages.
    }
}

/// A reply that has begun with status 200 can tell of a later failure only in its body.
void refuseBrokenStream(const Json& owner) {
    if (const Json* exception = owner.find("WebException"))
        throw PassingFault("The server failed in the middle of its reply: " + piErrorsOf(*exception));
    if (!owner.itemsAt("Errors").empty())
        throw PassingFault("The server sent an error in place of a value: " + piErrorsOf(owner));
}

ServerTag tagOfPoint(const Json& point) {
    const std::string type = point.textOr("PointType");
    return {point.at("Name").text(), point.textOr("Descriptor"), point.textOr("EngineeringUnits"),
            point.at("WebId").text(),
            type == "Digital" || type == "String" ? std::optional(true) : point.ifGiven("Step", &Json::flag)};
}

double sampleOfTimedValue(const Json& item, SampleTexts& texts) {
    const Json* value = item.find("Value");
    const bool isState = value != nullptr && value->type() == Json::Type::Object;
    if (isState && value->ifGiven("IsSystem", &Json::flag).value_or(false))
        return badSample(value->at("Name").text(), texts);
    if (value == nullptr || !item.at("Good").flag())
        return badSample(isState ? value->at("Name").text() : "Bad", texts);
    if (item.ifGiven("Questionable", &Json::flag).value_or(false))
        return badSample("Questionable", texts);
    return goodSample(isState ? value->at("Name") : *value, texts);
}

class PiWebApi : public Protocol {
public:
    PiWebApi(ReplySource& client, int pageSize) : m_client(client), m_pageSize(pageSize) {}

    std::vector<DataServer> servers(Progress& progress) override {
        return listOf<DataServer>("dataservers", progress, [](const Json& item) {
            return DataServer{item.at("Name").text(), item.at("WebId").text()};
        });
    }

    void choose(const DataServer& server) override { m_server = server; }

    std::vector<ServerTag> search(const std::string& filter, int most, Progress& progress) override {
        constexpr int pointsInPage = 1000;
        std::vector<ServerTag> tags;
        for (bool more = true; more && count(tags) < most;)
            belowCeiling([&](int allowed) {
                const std::vector<ServerTag> found =
                    listOf<ServerTag>(fmt::format("dataservers/{}/points?nameFilter={}&startIndex={}&maxCount={}",
                                                  urlEscaped(m_server.id), urlEscaped(filter), tags.size(),
                                                  std::min({allowed, pointsInPage, most - count(tags)})),
                                      progress, tagOfPoint);
                more = !found.empty();
                tags.insert(tags.end(), found.begin(), found.end());
            });
        return tags;
    }

    int namesInOneRequest(std::span<const std::string> names) const override {
        constexpr std::size_t longestQuery = 1800; // Web servers commonly refuse more than 2,048 bytes.
        std::size_t length = 0;
        const auto overflows = [&](const std::string& name) {
            return (length += pathOf(name).size() + 1) > longestQuery;
        };
        return std::max(1, static_cast<int>(std::ranges::find_if(names, overflows) - names.begin()));
    }

    std::vector<ServerTag> find(std::span<const std::string> names, Progress& progress) override {
        std::vector<std::string> paths;
        for (const std::string& name : names)
            paths.push_back(pathOf(name));
        struct Finding {
            std::optional<ServerTag> tag;
            std::string path;
            std::string error;
        };
        const auto findings = listOf<Finding>("points/multiple?" + joined(paths, "&"), progress, [](const Json& item) {
            return Finding{item.ifGiven("Object", tagOfPoint), item.textOr("Identifier"),
                           item.ifGiven("Exception", piErrorsOf).value_or("")};
        });
        if (findings.size() != names.size())
            throw InputError(fmt::format("The server was asked for {} from {} on, and answered for {}.",
                                         counted(count(names), "tag"), names.front(), findings.size()));
        std::vector<ServerTag> tags;
        for (const Finding& finding : findings)
            if (finding.tag)
                tags.push_back(*finding.tag);
            else if (lowerCase(finding.error).find("not found") == std::string::npos)
                throw InputError(fmt::format("Can't look up {}. {}", finding.path, finding.error));
        return tags;
    }

    /// A value passes the interface's exception test and then the archive's compression, so their deviations add up.
    std::optional<StatedStorage> storageOf(const ServerTag& tag, Progress& progress) override {
        using Attribute = std::pair<std::string, std::optional<double>>;
        std::map<std::string, double> stated;
        SampleTexts unused;
        for (const auto& [name, number] : listOf<Attribute>(
                 fmt::format("points/{}/attributes?name=compdev&name=excdev&name=compressing", urlEscaped(tag.id)),
                 progress, [&](const Json& item) {
                     return Attribute(lowerCase(item.at("Name").text()), item.ifGiven("Value", [&](const Json& value) {
                         return goodSample(value, unused);
                     }));
                 }))
            if (number && *number >= 0)
                stated[name] = *number;
        if (!tag.stepped || !stated.contains("compdev") || !stated.contains("excdev"))
            return {};
        const bool compressing = !stated.contains("compressing") || stated["compressing"] != 0;
        return StatedStorage{stated["excdev"] + (compressing ? stated["compdev"] : 0), *tag.stepped};
    }

    SamplePage page(const ServerTag& tag, Time from, Time to, SampleTexts& texts, Progress& progress) override {
        return recorded(tag, from, to, "Inside", texts, progress);
    }

    std::optional<SamplePage> pageAround(const ServerTag& tag, Time time, SampleTexts& texts,
                                         Progress& progress) override {
        return recorded(tag, time - 1, time, "Outside", texts, progress);
    }

private:
    std::string pathOf(const std::string& name) const {
        return "path=" + urlEscaped(fmt::format(R"(\\{}\{})", m_server.name, name));
    }

    SamplePage recorded(const ServerTag& tag, Time from, Time to, const char* boundary, SampleTexts& texts,
                        Progress& progress) {
        const Clock utc{true};
        const ReadOptions asWritten;
        SamplePage page;
        belowCeiling([&](int allowed) {
            page.asked = allowed;
            page.samples = listOf<ServerSample>(
                fmt::format("streams/{}/recorded?startTime={}&endTime={}&boundaryType={}&maxCount={}",
                            urlEscaped(tag.id), urlEscaped(utc.iso(from)), urlEscaped(utc.iso(to)), boundary, allowed),
                progress, [&](const Json& item) {
                    return ServerSample{parseUserTime(item.at("Timestamp").text(), utc, asWritten),
                                        sampleOfTimedValue(item, texts)};
                });
        });
        return page;
    }

    /// Calls `ask` with the size of a page, which it halves until the server takes it.
    void belowCeiling(const std::function<void(int allowed)>& ask) {
        constexpr int smallestPage = 8;
        for (;;) {
            int allowed = m_pageSize;
            try {
                ask(allowed);
                return;
            } catch (const AboveCeiling&) {
                if (allowed <= smallestPage)
                    throw;
                m_pageSize.compare_exchange_strong(allowed, allowed / 2);
            }
        }
    }

    /// Returns what `read` makes of each of a reply's `Items`.
    template <typename Item, typename Read>
    std::vector<Item> listOf(const std::string& request, Progress& progress, Read read) {
        std::vector<Item> items;
        m_client.get(request, progress, [&](const WebReply& reply) {
            if (reply.status != 200 && reply.status != 207) {
                const std::string said = piErrorsIn(reply);
                if (reply.status == 400 && said.find("greater than the maximum allowed") != std::string::npos)
                    throw AboveCeiling(said);
                refuseStatus(reply.status, said);
            }
            const Json root = parseReply(reply.body);
            items.clear();
            readAsExpected([&] {
                refuseBrokenStream(root);
                for (const Json& item : root.at("Items").items()) {
                    refuseBrokenStream(item);
                    items.push_back(read(item));
                }
            });
        });
        return items;
    }

    ReplySource& m_client;
    std::atomic<int> m_pageSize;
    DataServer m_server;
};

} // namespace

std::unique_ptr<Protocol> piWebApi(ReplySource& client, int pageSize) {
    return std::make_unique<PiWebApi>(client, pageSize);
}

} // namespace shadowpair::live
