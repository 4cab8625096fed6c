#include "tests/fuzz/harnesses/harnesses.h"

#include "core/io/controller/controller_json.h"
#include "core/io/historian/historian_file.h"
#include "core/io/historian/packed_tags.h"
#include "core/io/historian/packing/column.h"
#include "core/io/historian/tag_map_file.h"
#include "core/io/historian/time_text.h"
#include "core/io/live/web/protocol.h"
#include "core/io/study/lesson_file.h"
#include "core/io/study/script_file.h"
#include "core/io/study/study_file.h"
#include "core/io/text/encoding.h"
#include "tests/support/controllers.h"
#include "tests/support/scratch.h"
#include "tests/support/workbooks.h"

#include <QByteArrayView>

#include <array>

namespace shadowpair::fuzz {
namespace {

void require(bool holds, const std::string& promise) {
    if (!holds)
        throw std::logic_error("Broken: " + promise);
}

void requireUtf8(const std::string& text) {
    require(QByteArrayView(text.data(), std::ssize(text)).isValidUtf8(), "all text is UTF-8, but not " + text);
}

/// Nothing if the input is refused.
template <typename Read>
auto unlessRefused(Read read) -> std::optional<decltype(read())> {
    try {
        return read();
    } catch (const InputError& error) {
        require(!error.cause().empty(), "a refusal has a cause");
        requireUtf8(error.what());
        return std::nullopt;
    }
}

std::string fileOf(std::string_view input) {
    return input.starts_with('<') ? test::workbookOf({std::string(input)}) : std::string(input);
}

ReadOptions takeOptions(std::string_view& input) {
    static const std::array<ReadOptions, 9> choices{
        {{.dateOrder = DateOrder::MonthFirst},
         {.dateOrder = DateOrder::DayFirst, .timeZone = "Europe/Paris"},
         {.layout = Layout::Wide, .headerRows = 2, .nameRow = 1},
         {.layout = Layout::Paired},
         {.layout = Layout::Long, .qualityCodes = {{"0", false}, {"192", true}}},
         {.layout = Layout::Single, .headerRows = 0},
         {.layout = Layout::Clc},
         {.separator = ',', .decimalMark = DecimalMark::Comma},
         {.encoding = "shift_jis"}}};
    if (input.empty() || static_cast<unsigned char>(input.front()) >= choices.size())
        return {};
    const auto choice = static_cast<unsigned char>(input.front());
    input.remove_prefix(1);
    return choices[choice];
}

void checkTag(const Tag& tag, const TagSet& set) {
    const std::vector<Time>& times = *tag.times;
    require(!tag.name.empty(), "a tag has a name");
    require(!times.empty() && count(times) == tag.samples.size(), "a tag has a sample for each of its times");
    require(std::ranges::adjacent_find(times, std::greater_equal()) == times.end(), "times ascend");
    requireUtf8(tag.name + " " + tag.description + " " + tag.unit);
    requireUtf8(set.clock.iso(times.front()) + set.clock.words(times.back()));
    const TagSummary summary = summarise(tag, *set.texts);
    require(!std::isinf(summary.least) && !std::isinf(summary.greatest), "samples are finite");
    for (const auto& [reason, samples] : summary.badByReason)
        requireUtf8(reason);
}

void checkPackedSamples(std::string_view bytes) {
    const std::array texts{emptySample};
    if (const auto column = unlessRefused([&] { return historian::unpackColumn(bytes, texts); })) {
        const std::string again = historian::packColumn(*column) + std::string(historian::bytesAfterColumns, 0);
        require(historian::unpackColumn(again, texts).size() == column->size(), "as many stored samples read back");
    }
    const std::string packed = qCompress(QByteArray(bytes.data(), std::ssize(bytes))).toBase64().toStdString();
    if (const auto series = unlessRefused([&] { return unpackSeries(packed); })) {
        const Series copy = unpackSeries(packSeries(*series));
        require(copy.size() == series->size(), "as many samples read back");
        series->forEachRun([&](Period rows, double sample) {
            require(sameSample(copy[rows.first], sample) && sameSample(copy[rows.end - 1], sample),
                    "samples read back");
        });
    }
}

/// Gives one reply to every request.
struct RepeatedReply : live::ReplySource {
    live::WebReply reply{200};

    void get(const std::string& /*request*/, const Progress& /*progress*/,
             const std::function<void(const live::WebReply&)>& read) override {
        read(reply);
    }
};

void checkServerTags(const std::optional<std::vector<ServerTag>>& tags) {
    for (const ServerTag& tag : tags.value_or(std::vector<ServerTag>()))
        requireUtf8(tag.name + " " + tag.description + " " + tag.unit + " " + tag.id);
}

void checkProtocol(live::Protocol& protocol) {
    Progress progress(1);
    SampleTexts texts;
    const ServerTag tag{.name = "FC101", .id = "P1", .stepped = false};
    if (const auto servers = unlessRefused([&] { return protocol.servers(progress); }); servers && !servers->empty())
        requireUtf8(servers->front().name);
    checkServerTags(unlessRefused([&] { return protocol.search("FC*", 3, progress); }));
    checkServerTags(unlessRefused([&] { return protocol.find(std::array{tag.name}, progress); }));
    if (const auto storage = unlessRefused([&] { return protocol.storageOf(tag, progress); }).value_or(std::nullopt))
        require(std::isfinite(storage->deviation) && storage->deviation >= 0, "a stated compression is a size");
    if (const auto page = unlessRefused([&] { return protocol.page(tag, 0, oneDay, texts, progress); }))
        for (const auto& [time, sample] : page->samples) {
            require(!std::isinf(sample), "samples are finite");
            requireUtf8(Clock{.utc = true}.iso(time) + (std::isnan(sample) ? texts.textOf(sample) : ""));
        }
}

} // namespace

void historian(std::string_view input) {
    const ReadOptions options = takeOptions(input);
    Progress progress(1);
    const auto set =
        unlessRefused([&] { return readTagsFromBytes("FC101.csv", fileOf(input), options, progress, {"MV1", "CV1"}); });
    if (!set)
        return;
    for (const Tag& tag : set->tags)
        checkTag(tag, *set);
    requireUtf8(joined(set->warnings, " "));
    for (const LeftOutRow& row : set->leftOut)
        requireUtf8(row.cause);
}

void controller(std::string_view input) {
    const auto loaded = unlessRefused([&] { return parseController(fileOf(input), "controller"); });
    if (!loaded)
        return;
    const std::string written = controllerJson(loaded->controller);
    requireUtf8(written + joined(loaded->warnings, " "));
    require(parseController(written, "copy.json").controller == loaded->controller,
            "a controller reads back: " + written);
}

void json(std::string_view input) {
    const std::string text = unlessRefused([&] { return decodeText(input).text; }).value_or("");
    requireUtf8(text);
    if (const auto document = unlessRefused([&] { return parseJson(text); })) {
        const std::string written = document->written();
        requireUtf8(written);
        require(parseJson(written).written() == written, "JSON reads back: " + written);
    }
    Warnings warnings;
    if (const auto import = unlessRefused([&] { return parseTagMapJson(text, "tags.json", warnings); })) {
        const std::string written = tagMapJson(*import);
        require(parseTagMapJson(written, "copy.json", warnings) == *import, "a tag map reads back: " + written);
    }
    for (const Clock& clock : {Clock{.utc = true}, Clock{.repeatedHours = {20'000 * oneDay}}}) {
        const ReadOptions options{.dateOrder = DateOrder::DayFirst, .timeZone = "Europe/Paris"};
        if (const auto time = unlessRefused([&] { return parseUserTime(text, clock, options); }))
            require(parseUserTime(clock.iso(*time), clock, options) == *time, "a time reads back: " + clock.iso(*time));
    }
}

void replies(std::string_view input) {
    constexpr std::array statuses{207, 400, 404, 500};
    RepeatedReply server;
    if (!input.empty() && static_cast<unsigned char>(input.front()) < statuses.size()) {
        server.reply.status = statuses[static_cast<unsigned char>(input.front())];
        input.remove_prefix(1);
    }
    server.reply.body = input;
    for (const auto make : {live::piWebApi, live::ip21Rest})
        checkProtocol(*make(server, 100));
}

void study(std::string_view input) {
    constexpr unsigned char lastCoding = 16;
    if (!input.empty() && static_cast<unsigned char>(input.front()) <= lastCoding)
        checkPackedSamples(input);
    static const test::FolderOfTestFiles folder;
    const std::string path = folder.write("input.shadowpair", input);
    Warnings warnings;
    unlessRefused([&] { return readLesson(path, warnings); });
    unlessRefused([&] { return readScript(path, test::paperController()); });
    const auto read = unlessRefused([&] { return readStudy(path, warnings); });
    requireUtf8(joined(warnings, " "));
    if (!read)
        return;
    for (int tag = 0; read->embedded && tag < count(read->embedded->tags); ++tag)
        checkTag(read->embedded->tags[tag], *read->embedded);
    const std::string copyPath = folder.path("copy.shadowpair");
    writeStudy({read->content, read->view, {}, read->embedded}, copyPath);
    const StudyFile copy = readStudy(copyPath, warnings);
    require(copy.content == read->content && copy.view == read->view, "a study reads back: " + readBytes(copyPath));
}

} // namespace shadowpair::fuzz
