// Aspen publishes no description of this interface. It is known only from other people's clients.

#include "core/io/live/web/protocol.h"

#include "core/controller/matrix.h"
#include "core/controller/text.h"
#include "core/io/historian/packed_tags.h"

#include <QRegularExpression>
#include <fmt/format.h>

namespace shadowpair::live {
namespace {

std::string asCharacterData(const std::string& text) {
    return "<![CDATA[" + QString::fromStdString(text).replace("]]>", "]]]]><![CDATA[>").toStdString() + "]]>";
}

/// The server writes a value that is no number as C does, which JSON doesn't allow.
std::string withoutBareNans(const std::string& body) {
    static const QRegularExpression bare(R"((?<=[{,]"v":)\s*-?(nan(\(\w*\))?|inf))");
    const bool mayHaveAny = body.find("nan") != std::string::npos || body.find("inf") != std::string::npos;
    return mayHaveAny ? QString::fromStdString(body).replace(bare, "null").toStdString() : body;
}

/// The level `l` is 0 for good, 1 for suspect and 2 for bad, and 4 more if the sample was edited.
double sampleOfIp21(const Json& item, SampleTexts& texts) {
    const double level = goodSample(item.at("l"), texts);
    if (level != 0 && level != 4)
        return badSample(level == 1 || level == 5 ? "Suspect" : "Bad", texts);
    const Json* value = item.find("v");
    return value != nullptr ? goodSample(*value, texts) : badSample("NaN", texts);
}

/// Any object in a reply may have an error's number `er` and its words `es` in place of its data.
void refuseIp21Error(const Json& owner) {
    if (const Json* number = owner.find("er");
        number != nullptr &&
        (number->type() != Json::Type::Number || number->number() != 0 || !owner.textOr("es").empty()))
        throw PassingFault("The server sent an error in place of data: " + owner.textOr("es", "It gives no cause."));
}

class Ip21Rest : public Protocol {
public:
    Ip21Rest(ReplySource& client, int pageSize) : m_client(client), m_pageSize(pageSize) {}

    std::vector<DataServer> servers(Progress& progress) override {
        std::vector<DataServer> sources;
        ask("DataSources?service=ProcessData&allQuotes=1", false, progress, [&](const Json& data) {
            sources.clear();
            for (const Json& source : data.items())
                sources.push_back({source.at("n").text()});
        });
        return sources;
    }

    void choose(const DataServer& server) override { m_source = server.name; }

    std::vector<ServerTag> search(const std::string& filter, int most, Progress& progress) override {
        std::vector<ServerTag> tags;
        ask(fmt::format("Browse?datasource={}&tag={}&max={}&getTrendable=0", urlEscaped(m_source), urlEscaped(filter),
                        most),
            false, progress, [&](const Json& data) {
                refuseIp21Error(data);
                tags.clear();
                for (const Json& tag : data.itemsAt("tags"))
                    tags.push_back({.name = tag.at("t").text(), .id = tag.at("t").text()});
            });
        return tags;
    }

    int namesInOneRequest(std::span<const std::string> /*names*/) const override { return 1; }

    std::vector<ServerTag> find(std::span<const std::string> names, Progress& progress) override {
        constexpr int mostNamesakes = 100; // A character of the name may be a wildcard to the server.
        std::vector<ServerTag> tags = search(names.front(), mostNamesakes, progress);
        std::erase_if(tags, [&](const ServerTag& tag) { return !equalIgnoringCase(tag.name, names.front()); });
        return tags;
    }

    std::optional<StatedStorage> storageOf(const ServerTag& /*tag*/, Progress& /*progress*/) override { return {}; }

    SamplePage page(const ServerTag& tag, Time from, Time to, SampleTexts& texts, Progress& progress) override {
        const std::string query = fmt::format(
            R"(<Q f="d" allQuotes="1"><Tag><N>{}</N><D>{}</D><F><![CDATA[VAL]]></F><HF>0</HF><St>{}</St><Et>{}</Et>)"
            "<RT>0</RT><X>{}</X><O>0</O></Tag></Q>",
            asCharacterData(tag.id), asCharacterData(m_source), std::max<Time>(floorTo(from, oneSecond), 0),
            floorTo(to + oneSecond - 1, oneSecond), m_pageSize);
        SamplePage page{.asked = m_pageSize};
        const auto read = [&](const Json& data) {
            page.samples.clear();
            if (data.items().size() != 1)
                data.refuse("It must have the samples of one tag.");
            refuseIp21Error(data.items().front());
            for (const Json& item : data.items().front().at("samples").items()) {
                refuseIp21Error(item);
                page.samples.push_back({timeFromJson(goodSample(item.at("t"), texts)), sampleOfIp21(item, texts)});
            }
        };
        // An empty body is how the server says that a period has no samples, so it is believed when it comes twice.
        if (!ask("History?" + urlEscaped(query), true, progress, read) &&
            !ask("History?" + urlEscaped(query), true, progress, read))
            page.samples.clear();
        return page;
    }

    std::optional<SamplePage> pageAround(const ServerTag& /*tag*/, Time /*time*/, SampleTexts& /*texts*/,
                                         Progress& /*progress*/) override {
        return {};
    }

private:
    /// Calls `read` with the reply's `data`. Returns false if the body is empty, and may be.
    bool ask(const std::string& request, bool mayBeEmpty, Progress& progress,
             const std::function<void(const Json&)>& read) {
        bool empty = false;
        m_client.get(request, progress, [&](const WebReply& reply) {
            if (reply.status != 200)
                refuseStatus(reply.status, {});
            if (reply.body.starts_with("XML Error"))
                throw InputError("The server did not understand the request: " +
                                 inQuotes(QString::fromStdString(reply.body).toStdString()));
            empty = mayBeEmpty && reply.body.empty();
            if (empty)
                return;
            const Json root = parseReply(withoutBareNans(reply.body));
            readAsExpected([&] {
                refuseIp21Error(root);
                read(root.at("data"));
            });
        });
        return !empty;
    }

    ReplySource& m_client;
    int m_pageSize;
    std::string m_source;
};

} // namespace

std::unique_ptr<Protocol> ip21Rest(ReplySource& client, int pageSize) {
    return std::make_unique<Ip21Rest>(client, pageSize);
}

} // namespace shadowpair::live
