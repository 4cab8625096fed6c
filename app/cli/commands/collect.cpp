#include "app/cli/commands/commands.h"

#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "app/cli/support/standard_streams.h"
#include "core/io/historian/time_text.h"
#include "core/study/live_history.h"

#include <QFileInfo>
#include <fmt/format.h>

namespace shadowpair::cli {
namespace {

constexpr const char* passwordVariable = "SHADOWPAIR_PASSWORD";

Answer describeStore(const std::string& path, const TagSet& tags, const std::string& server) {
    std::int64_t samples = 0;
    Time first = tags.tags.front().times->front();
    Time last = first;
    for (const Tag& tag : tags.tags) {
        samples += tag.samples.size();
        first = std::min(first, tag.times->front());
        last = std::max(last, tag.times->back());
    }
    return {Json::object({{"store", path},
                          {"server", server},
                          {"tags", count(tags.tags)},
                          {"samples", samples},
                          {"first_time", tags.clock.iso(first)},
                          {"last_time", tags.clock.iso(last)}}),
            fmt::format("{} has {} of {}, from {} to {}.\n", path, counted(samples, "sample"),
                        counted(count(tags.tags), "tag"), tags.clock.iso(first), tags.clock.iso(last))};
}

void warnOfTagsWithoutSamples(const std::vector<std::string>& asked, const TagSet& tags, Warnings& warnings) {
    std::vector<std::string> silent;
    for (const std::string& name : asked)
        if (std::ranges::none_of(tags.tags, [&](const Tag& tag) { return equalIgnoringCase(tag.name, name); }))
            silent.push_back(name);
    if (!silent.empty())
        warnings.push_back(
            fmt::format("The server has no sample of {}, in the period or before it.", listed(silent, 20)));
}

class CollectCommand : public Command {
public:
    CommandHelp help() const override {
        return {
            "collect", "Fetch a history from PI Web API or Aspen IP.21 into a store",
            "unit.json --tags map.json --pi https://pi.plant.example/piwebapi --from 2026-03-01 -o unit.shadowstore"};
    }

    void declare(Arguments& arguments) override {
        arguments.text("MODEL", "FILE", m_model, "A controller, its gains, or a study", Need::Required);
        arguments.text("--variables", "FILE", m_variables, "Limits and costs for MODEL: a variables table or a .ccf");
        arguments.text("--tags", "MAP.json", m_reading.tagMap, "A tag map, which names the tags to fetch");
        arguments.text("--pi", "URL", m_pi, "The address of PI Web API, which ends in /piwebapi");
        arguments.text("--ip21", "URL", m_ip21, "The address of IP.21, which ends in /AtProcessDataREST.dll");
        arguments.text("--server", "NAME", m_address.server,
                       "The PI server or IP.21 data source, if there are several");
        arguments.text("--user", "NAME", m_address.user,
                       "Log in with a password, from SHADOWPAIR_PASSWORD or a prompt, in place of Kerberos");
        arguments.text("--ca-file", "FILE", m_address.caFile,
                       "Trust these certificates (PEM) in place of the system's");
        arguments.text("--from", "TIME", m_from, "The start of the period; by default that of the store");
        arguments.text("--to", "TIME", m_to, "The end of the period; by default now");
        arguments.text("--timezone", "ZONE", m_reading.timeZone, "The zone of --from and --to; by default UTC");
        arguments.wholeNumber("--requests", m_pace.requests, 1, 16, "Requests under way at once; by default 4");
        arguments.wholeNumber("--page-size", m_pace.pageSize, 10, 100'000, "Samples in one request; by default 20000");
        arguments.text("-o,--output", "STORE", m_output, "The store to begin or add to", Need::Required);
    }

    Answer run(const Console& console, Warnings& warnings) override {
        if (m_pi.empty() == m_ip21.empty())
            throw UsageError("Give either --pi URL or --ip21 URL.");
        refuseToOverwrite(m_output, {m_model, m_variables, m_reading.tagMap, m_address.caFile});
        checkOutput();
        LoadedStudy study = readModel(m_model, m_variables, {});
        append(warnings, study.warnings);
        const Controller& controller = study.content.controller;
        const Import import = m_reading.load(warnings, study.hashes, study.content.import);
        Collection collection = period(import.reading);
        collection.server = makeServer();

        ProgressLine line(console, 0);
        std::vector<std::string> connections;
        for (const auto& connection : study.connections.tags)
            connections.push_back(connection.second);
        collection.tags =
            findMappedTags(*collection.server, controller, import.map, connections, warnings, line.progress());
        LiveHistory history(collectFrom(collection), {.store = m_output});
        const LiveHistory::Update update = history.poll(import.reading, controller, line.progress());
        if (!update.trouble.empty())
            throw InputError(update.trouble + " The same command goes on from what the store has.");
        append(warnings, update.data.tags->warnings);
        warnOfTagsWithoutSamples(collection.tags, *update.data.tags, warnings);
        return describeStore(m_output, *update.data.tags, collection.server->connect(line.progress()).server);
    }

private:
    void checkOutput() const {
        const QFileInfo file(QString::fromStdString(m_output));
        if (isPipeOrDevice(m_output) || file.isDir() || (file.size() > 0 && !isStore(m_output)))
            throw InputError({m_output},
                             "This is no store, and is left as it is. Name a new file, or a store to add to.");
        if (!QFileInfo(file.absolutePath()).isDir())
            throw InputError({m_output}, "There is no such folder.");
        if (m_from.empty() && file.size() == 0)
            throw UsageError("A new store needs --from.");
    }

    Collection period(const ReadOptions& reading) const {
        const Clock utc{true};
        Collection collection;
        if (!m_from.empty())
            collection.from = locatedAt({"--from"}, [&] { return parseUserTime(m_from, utc, reading); });
        if (!m_to.empty())
            collection.to = locatedAt({"--to"}, [&] { return parseUserEndTime(m_to, utc, reading); });
        if (collection.from && collection.to && *collection.from > *collection.to)
            throw UsageError("--from is later than --to.");
        return collection;
    }

    std::shared_ptr<HistorianServer> makeServer() {
        m_address.kind = m_pi.empty() ? ServerKind::Ip21 : ServerKind::Pi;
        m_address.url = m_pi + m_ip21;
        auto server =
            std::make_shared<HistorianServer>(m_address, "", m_pace); // It checks the address before any prompt.
        if (m_address.user.empty())
            return server;
        const std::optional<std::string> password = qEnvironmentVariableIsSet(passwordVariable)
                                                        ? qEnvironmentVariable(passwordVariable).toStdString()
                                                        : askForSecret(fmt::format("Password of {}: ", m_address.user));
        if (!password)
            throw UsageError(fmt::format("There is no terminal to ask for the password on. Set {}.", passwordVariable));
        return std::make_shared<HistorianServer>(m_address, *password, m_pace);
    }

    std::string m_model;
    std::string m_variables;
    ReadingInputs m_reading;
    std::string m_pi;
    std::string m_ip21;
    ServerAddress m_address;
    ServerPace m_pace;
    std::string m_from;
    std::string m_to;
    std::string m_output;
};

} // namespace

std::unique_ptr<Command> collectCommand() {
    return std::make_unique<CollectCommand>();
}

} // namespace shadowpair::cli
