#include "core/io/historian/packed_tags.h"

#include "core/controller/matrix.h"
#include "core/controller/text.h"
#include "core/history/progress.h"
#include "core/io/historian/packing/codings.h"
#include "core/io/historian/packing/column.h"

#include <QByteArray>
#include <QRegularExpression>

#include <array>

namespace shadowpair {

using namespace historian;

namespace {

// A series is packed as follows, before zlib and base64. A byte gives the coding. Then each run of equal samples has a
// varint of twice its length, and the zigzag varint of its code less the last code. For a sample with no code, the
// first varint is one more, and the sample's eight bytes follow, lowest first.

struct SampleRun {
    double sample = 0;
    int rows = 0;
};

void putVarint(std::string& bytes, std::uint64_t number) {
    for (; number >= 0x80; number >>= 7U)
        bytes += static_cast<char>(number | 0x80U);
    bytes += static_cast<char>(number);
}

std::string encodeRuns(std::span<const SampleRun> runs, int coding, std::size_t stride) {
    std::string bytes(1, static_cast<char>(coding));
    std::uint64_t last = 0;
    for (std::size_t i = 0; i < runs.size(); i += stride) {
        const auto code = codeOfSample(runs[i].sample, coding);
        putVarint(bytes, 2 * static_cast<std::uint64_t>(runs[i].rows) + (code ? 0 : 1));
        if (code) {
            const std::uint64_t step = *code - last;
            putVarint(bytes, (step << 1U) ^ (0 - (step >> 63U)));
            last = *code;
        } else {
            for (unsigned shift = 0; shift < 64; shift += 8)
                bytes += static_cast<char>(std::bit_cast<std::uint64_t>(runs[i].sample) >> shift);
        }
    }
    return bytes;
}

[[noreturn]] void refuseDamagedSeries() {
    throw InputError("The embedded history is damaged.");
}

struct PackedBytes {
    std::string_view rest;

    std::uint64_t byte() {
        if (rest.empty())
            refuseDamagedSeries();
        const auto first = static_cast<unsigned char>(rest.front());
        rest.remove_prefix(1);
        return first;
    }
    std::uint64_t varint() {
        std::uint64_t number = 0;
        for (unsigned shift = 0; shift < 64; shift += 7) {
            const std::uint64_t next = byte();
            number |= (next & 0x7FU) << shift;
            if (next < 0x80)
                return number;
        }
        refuseDamagedSeries();
    }
    double rawSample() {
        std::uint64_t bits = 0;
        for (unsigned shift = 0; shift < 64; shift += 8)
            bits |= byte() << shift;
        return std::bit_cast<double>(bits);
    }
};

/// The texts with a lower index are in every SampleTexts.
constexpr std::uint32_t firstOwnText = 4;

bool usableTime(double time) {
    return std::abs(time) < 3e14 && time == std::floor(time);
}

std::uint32_t lastTextIn(const Series& samples) {
    std::uint32_t last = 0;
    samples.forEachRun(
        [&](Period, double sample) { last = std::isnan(sample) ? std::max(last, textIndex(sample)) : last; });
    return last;
}

/// Returns a series that is a text of its own, or the place of a column. `texts` has the sample that now stands for
/// each index of a text.
Series seriesFromJson(const Json& json, std::string_view columns, std::span<const double> texts) {
    if (json.type() == Json::Type::Number && json.number() >= 0 && json.number() < static_cast<double>(columns.size()))
        return unpackColumn(columns.substr(static_cast<std::size_t>(json.number())), texts);
    Series series = locatedAt(json.where(), [&] { return unpackSeries(json.text()); });
    const std::uint32_t lastText = lastTextIn(series);
    if (lastText >= texts.size())
        json.refuse("The samples don't fit the embedded times and texts.");
    if (lastText < firstOwnText)
        return series;
    SeriesBuilder renumbered;
    series.forEachRun([&](Period rows, double sample) {
        renumbered.add(std::isnan(sample) ? texts[textIndex(sample)] : sample, rows.length());
    });
    return renumbered.finish();
}

TimeAxis axisFromJson(const Json& json, std::string_view columns) {
    std::vector<Time> times;
    seriesFromJson(json, columns, std::array{emptySample}).forEachRun([&](Period rows, double time) {
        if (rows.length() > 1 || !usableTime(time) || (!times.empty() && static_cast<Time>(time) <= times.back()))
            json.refuse("The embedded times must ascend.");
        times.push_back(static_cast<Time>(time));
    });
    if (times.empty())
        json.refuse("A list of embedded times is empty.");
    return std::make_shared<const std::vector<Time>>(std::move(times));
}

Layout layoutFromJson(const Json& json) {
    for (const Layout layout : {Layout::Wide, Layout::Paired, Layout::Long, Layout::Single, Layout::Clc})
        if (layoutName(layout) == json.text())
            return layout;
    json.refuse(inQuotes(json.text()) + " is not a layout.");
}

/// Earlier versions left the folders of files in their warnings.
std::string withoutFolders(const std::string& warning) {
    static const QRegularExpression folder(R"((?<=^| )([A-Za-z]:)?[\\/]+([^\\/:"]+[\\/])+)");
    return QString::fromStdString(warning).remove(folder).toStdString();
}

StatedStorage storageFromJson(const Json& json) {
    if (json.at("deviation").number() < 0)
        json.refuse("A deviation can't be negative.");
    return {json.at("deviation").number(), json.at("stepped").flag()};
}

Collected collectedFromJson(const Json& json) {
    const std::vector<std::string> tags = json.at("tags").texts();
    return {json.at("server").text(), timeFromJson(json.at("from")), {tags.begin(), tags.end()}};
}

Tag tagFromJson(const Json& json, const std::vector<TimeAxis>& axes, std::string_view columns,
                std::span<const double> texts) {
    const int axis = json.at("times").wholeNumber();
    if (axis < 0 || axis >= count(axes))
        json.at("times").refuse("The embedded history has no such list of times.");
    Tag tag{json.at("name").text(), json.at("description").text(), json.at("unit").text(), axes[axis],
            seriesFromJson(json.at("samples"), columns, texts)};
    tag.storage = json.ifGiven("storage", storageFromJson);
    if (tag.samples.size() != count(*tag.times))
        json.refuse("The samples of " + inQuotes(tag.name) + " don't fit the embedded times and texts.");
    return tag;
}

} // namespace

std::string packSeries(const Series& series) {
    std::vector<SampleRun> runs;
    series.forEachRun([&](Period rows, double sample) {
        if (runs.empty() || !sameSample(runs.back().sample, sample))
            runs.push_back({sample});
        runs.back().rows += rows.length();
    });
    constexpr std::size_t probes = 200;
    std::array<std::size_t, floatCoding + 1> sizes{};
    for (int coding = 0; coding <= floatCoding; ++coding)
        sizes[coding] = encodeRuns(runs, coding, runs.size() / probes + 1).size();
    const auto best = static_cast<int>(std::ranges::min_element(sizes) - sizes.begin());
    return qCompress(QByteArray::fromStdString(encodeRuns(runs, best, 1)), 1).toBase64().toStdString();
}

Series unpackSeries(std::string_view text) {
    const QByteArray bytes =
        qUncompress(QByteArray::fromBase64(QByteArray::fromRawData(text.data(), std::ssize(text))));
    PackedBytes reader{{bytes.constData(), static_cast<std::size_t>(bytes.size())}};
    const auto coding = static_cast<int>(reader.byte());
    if (coding > floatCoding)
        refuseDamagedSeries();
    SeriesBuilder builder;
    std::uint64_t code = 0;
    while (!reader.rest.empty()) {
        const std::uint64_t head = reader.varint();
        if (head / 2 > static_cast<std::uint64_t>(std::numeric_limits<int>::max() - builder.size()))
            refuseDamagedSeries();
        const bool coded = head % 2 == 0;
        const std::uint64_t step = coded ? reader.varint() : 0;
        code += (step >> 1U) ^ (0 - (step & 1U));
        builder.add(coded ? sampleOfCode(code, coding) : reader.rawSample(), static_cast<int>(head / 2));
    }
    return builder.finish();
}

Time timeFromJson(const Json& json) {
    if (!usableTime(json.number()))
        json.refuse("A time must be a whole number of milliseconds since 1970.");
    return static_cast<Time>(json.number());
}

Json tagsToJson(const TagSet& tags, std::string* columns) {
    const auto pack = columns != nullptr ? packColumn : packSeries;
    const auto place = [&](std::string packed) {
        if (columns == nullptr)
            return Json(std::move(packed));
        columns->append(packed);
        return Json(columns->size() - packed.size());
    };
    std::vector<std::string> packed(tags.tags.size());
    Progress progress;
    runInParallel(count(packed), progress, [&](int, int i) { packed[i] = pack(tags.tags[i].samples); });

    std::map<TimeAxis, int> axisNumbers;
    Json axes = Json::list();
    Json list = Json::list();
    std::uint32_t lastText = 0;
    for (int i = 0; i < count(packed); ++i) {
        const Tag& tag = tags.tags[i];
        const auto [axis, isNew] = axisNumbers.try_emplace(tag.times, count(axisNumbers));
        if (isNew)
            axes.add(place(pack(Series(std::vector<double>(tag.times->begin(), tag.times->end())))));
        Json entry = Json::object(
            {{"name", tag.name}, {"description", tag.description}, {"unit", tag.unit}, {"times", axis->second}});
        if (tag.storage)
            entry.add("storage",
                      Json::object({{"deviation", tag.storage->deviation}, {"stepped", tag.storage->stepped}}));
        list.add(std::move(entry.add("samples", place(std::move(packed[i])))));
        lastText = std::max(lastText, lastTextIn(tag.samples));
    }
    Json texts = Json::list();
    for (std::uint32_t index = firstOwnText; index <= lastText; ++index)
        texts.add(tags.texts->textOf(textSample(index)));
    Json layouts = Json::list();
    for (const Layout layout : tags.layouts)
        layouts.add(layoutName(layout));

    Json json = Json::object({{"utc", tags.clock.utc},
                              {"repeated_hours", Json::list(tags.clock.repeatedHours)},
                              {"layouts", layouts},
                              {"warnings", Json::list(tags.warnings)},
                              {"repeated_times", tags.repeatedTimes},
                              {"rows_left_out", tags.leftOutCount},
                              {"texts", texts},
                              {"times", axes}});
    if (const std::optional<Collected>& collected = tags.collected)
        json.add("collected", Json::object({{"server", collected->server},
                                            {"from", collected->from},
                                            {"tags", Json::list(collected->tags)}}));
    json.add("tags", std::move(list));
    return json;
}

TagSet tagsFromJson(const Json& json, std::shared_ptr<SampleTexts> texts, std::string_view columns) {
    TagSet tags{.texts = std::move(texts)};
    tags.clock.utc = json.at("utc").flag();
    for (const Json& hour : json.at("repeated_hours").items())
        tags.clock.repeatedHours.push_back(timeFromJson(hour));
    if (!std::ranges::is_sorted(tags.clock.repeatedHours))
        json.at("repeated_hours").refuse("The repeated hours must ascend.");
    for (const Json& layout : json.at("layouts").items())
        tags.layouts.push_back(layoutFromJson(layout));
    std::ranges::transform(json.at("warnings").texts(), std::back_inserter(tags.warnings), withoutFolders);
    tags.repeatedTimes = json.at("repeated_times").wholeNumber();
    tags.leftOutCount = json.at("rows_left_out").wholeNumber();
    tags.collected = json.ifGiven("collected", collectedFromJson);

    std::vector<double> textSamples;
    for (std::uint32_t index = 0; index < firstOwnText; ++index)
        textSamples.push_back(textSample(index));
    for (const Json& text : json.at("texts").items())
        textSamples.push_back(tags.texts->sampleOf(text.text()));
    std::vector<TimeAxis> axes;
    for (const Json& axis : json.at("times").items())
        axes.push_back(axisFromJson(axis, columns));
    const std::vector<Json>& entries = json.at("tags").items();
    tags.tags.resize(entries.size());
    Progress progress(columns.empty() ? 0 : 1); // A store's parts are read side by side.
    runInParallel(count(entries), progress,
                  [&](int, int i) { tags.tags[i] = tagFromJson(entries[i], axes, columns, textSamples); });
    return tags;
}

} // namespace shadowpair
