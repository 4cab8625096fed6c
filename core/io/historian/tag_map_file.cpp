#include "core/io/historian/tag_map_file.h"

#include "core/io/controller/file_kind.h"
#include "core/io/historian/local_time.h"
#include "core/io/text/encoding.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

constexpr int newestTagMapVersion = 2;

/// The words that a setting may have in the file, each with its meaning.
template <typename Value>
using Choices = std::vector<std::pair<std::string, Value>>;

template <typename Value, typename Name>
Choices<Value> choicesOf(const std::vector<Value>& values, Name name) {
    Choices<Value> choices;
    for (const Value value : values)
        choices.emplace_back(name(value), value);
    return choices;
}

Choices<Layout> layoutChoices() {
    return choicesOf<Layout>({Layout::Wide, Layout::Paired, Layout::Long, Layout::Single, Layout::Clc}, layoutName);
}

Choices<Status> statusChoices() {
    Choices<Status> choices;
    for (int i = 0; i < statusCount; ++i)
        choices.emplace_back(statusWord(static_cast<Status>(i)), static_cast<Status>(i));
    return choices;
}

Choices<DateOrder> dateOrderChoices() {
    return {{"dmy", DateOrder::DayFirst}, {"mdy", DateOrder::MonthFirst}};
}

Choices<DecimalMark> decimalMarkChoices() {
    return {{".", DecimalMark::Point}, {",", DecimalMark::Comma}};
}

Choices<bool> qualityChoices() {
    return {{"good", true}, {"bad", false}};
}

template <typename Value>
Value chosenBy(const Json& json, const Choices<Value>& choices) {
    std::vector<std::string> words;
    for (const auto& [word, value] : choices) {
        if (equalIgnoringCase(word, json.text()))
            return value;
        words.push_back(inQuotes(word));
    }
    json.refuse(fmt::format("{} is not one of {}.", inQuotes(json.text()), joined(words, ", ")));
}

template <typename Value>
std::optional<Value> optionalChoice(const Json& root, std::string_view key, const Choices<Value>& choices) {
    const Json* json = root.find(key);
    return json != nullptr ? std::optional(chosenBy(*json, choices)) : std::nullopt;
}

template <typename Value>
std::map<std::string, Value> codesIn(const Json& root, std::string_view key, const Choices<Value>& choices) {
    std::map<std::string, Value> codes;
    if (const Json* json = root.find(key))
        for (const Json& code : json->members())
            codes[code.key()] = chosenBy(code, choices);
    return codes;
}

template <typename Value>
Json wordJson(std::optional<Value> value, const Choices<Value>& choices) {
    const auto found = std::ranges::find_if(choices, [&](const auto& choice) { return choice.second == value; });
    return found == choices.end() ? Json() : Json(found->first);
}

template <typename Value>
Json codesJson(const std::map<std::string, Value>& codes, const Choices<Value>& choices) {
    Json json = Json::object();
    for (const auto& [code, value] : codes)
        json.add(code, wordJson<Value>(value, choices));
    return codes.empty() ? Json() : json;
}

std::optional<double> numberWithin(const Json& root, std::string_view key, double least, double most) {
    const Json* json = root.find(key);
    if (json != nullptr && (json->number() < least || json->number() > most))
        json->refuse(fmt::format("{} must be from {} to {}.", inQuotes(key), formatNumber(least), formatNumber(most)));
    return json != nullptr ? std::optional(json->number()) : std::nullopt;
}

std::optional<int> rowNumber(const Json& root, std::string_view key, int least) {
    return numberWithin(root, key, least, 2000) ? std::optional(root.at(key).wholeNumber()) : std::nullopt;
}

ReadOptions readOptionsIn(const Json& root) {
    ReadOptions options{.layout = optionalChoice(root, "layout", layoutChoices()),
                        .decimalMark = optionalChoice(root, "decimal_mark", decimalMarkChoices()),
                        .headerRows = rowNumber(root, "header_rows", 0),
                        .nameRow = rowNumber(root, "name_row", 1),
                        .dateOrder = optionalChoice(root, "date_order", dateOrderChoices()),
                        .qualityCodes = codesIn(root, "quality_codes", qualityChoices())};
    if (const Json* separator = root.find("separator")) {
        if (separator->text().size() != 1 ||
            separator->text().find_first_of("\"\r\n.+-0123456789") != std::string::npos)
            separator->refuse(R"(The separator must be one character, such as ",", ";" or "\t".)");
        options.separator = separator->text().front();
    }
    if (const Json* zone = root.find("timezone"); zone != nullptr && !zone->text().empty()) {
        options.timeZone = zone->text();
        locatedAt(zone->where(), [&] { return Zone(options.timeZone); });
    }
    if (const Json* encoding = root.find("encoding"); encoding != nullptr && !encoding->text().empty())
        options.encoding = locatedAt(encoding->where(), [&] { return encodingNamed(encoding->text()); });
    if (const Json* sheet = root.find("sheet"))
        options.sheet = sheet->text();
    return options;
}

TagPattern patternIn(const Json& json) {
    const Kind kind = chosenBy(json.at("kind"), choicesOf<Kind>({Kind::Mv, Kind::Cv, Kind::Ff}, kindName));
    const auto field = findColumn(kind, json.at("field").text());
    const TagPattern pattern{kind, field ? *field : chosenBy(json.at("field"), choicesOf(columnsOf(kind), fieldKey)),
                             json.at("tag").text()};
    if (pattern.pattern.find("{name}") == std::string::npos)
        json.at("tag").refuse(
            "A pattern needs {name} where the variable's name goes. Map a single tag under \"fields\".");
    return pattern;
}

std::map<std::string, double> numbersByTag(const Json& root, std::string_view key, double most) {
    std::map<std::string, double> numbers;
    if (const Json* json = root.find(key))
        for (const Json& tag : json->members())
            if (const auto number = numberWithin(*json, tag.key(), 0, most))
                numbers[tag.key()] = *number;
    return numbers;
}

Json numbersByTagJson(const std::map<std::string, double>& numbers) {
    Json json = Json::object();
    for (const auto& [tag, number] : numbers)
        json.add(tag, number);
    return numbers.empty() ? Json() : json;
}

TagMap tagMapIn(const Json& root, const std::string& file, Warnings& warnings) {
    TagMap map{.mvStatusCodes = codesIn(root, "mv_status_codes", statusChoices()),
               .cvStatusCodes = codesIn(root, "cv_status_codes", statusChoices()),
               .intervalSeconds = numberWithin(root, "interval_seconds", 0.001, 1e8),
               .tolerance = numberWithin(root, "tolerance", 0, 1),
               .tolerances = numbersByTag(root, "tolerances", 1),
               .precisions = numbersByTag(root, "precisions", 1e60)};
    map.staleHours = numberWithin(root, "stale_hours", 0, 1e6).value_or(map.staleHours);
    if (const Json* fields = root.find("fields"))
        for (const Json& field : fields->members())
            map.tags[field.key()] = field.isNull() ? "" : field.text();
    if (const Json* patterns = root.find("patterns"))
        for (const Json& pattern : patterns->items()) {
            pattern.warnOfUnknownKeys({"kind", "field", "tag"}, file, warnings);
            map.patterns.push_back(patternIn(pattern));
        }
    return map;
}

} // namespace

Import tagMapFromJson(const Json& root, const std::string& file, Warnings& warnings) {
    return locatedAt({file}, [&] {
        checkJsonFormat(root, tagMapFormat, newestTagMapVersion);
        root.warnOfUnknownKeys({"format",           "version",       "fields",      "patterns",   "mv_status_codes",
                                "cv_status_codes",  "quality_codes", "timezone",    "date_order", "layout",
                                "separator",        "decimal_mark",  "header_rows", "name_row",   "sheet",
                                "interval_seconds", "stale_hours",   "tolerance",   "tolerances", "precisions",
                                "encoding"},
                               file, warnings);
        return Import{readOptionsIn(root), tagMapIn(root, file, warnings)};
    });
}

Import parseTagMapJson(std::string_view text, const std::string& file, Warnings& warnings) {
    return tagMapFromJson(locatedAt({file}, [&] { return parseJson(decodeText(text).text); }), file, warnings);
}

Json tagMapToJson(const Import& import) {
    const auto& [reading, map] = import;
    Json fields = Json::object();
    for (const auto& [signal, tag] : map.tags)
        fields.add(signal, tag);
    Json patterns = Json::list();
    for (const TagPattern& pattern : map.patterns)
        patterns.add(Json::object(
            {{"kind", kindName(pattern.kind)}, {"field", fieldKey(pattern.field)}, {"tag", pattern.pattern}}));

    Json root = jsonDocument(tagMapFormat, newestTagMapVersion);
    const auto addIfSet = [&](std::string_view key, const Json& value) {
        if (!value.isNull() && (value.type() != Json::Type::Text || !value.text().empty()))
            root.add(key, value);
    };
    root.add("fields", fields);
    root.add("patterns", patterns);
    addIfSet("mv_status_codes", codesJson(map.mvStatusCodes, statusChoices()));
    addIfSet("cv_status_codes", codesJson(map.cvStatusCodes, statusChoices()));
    addIfSet("quality_codes", codesJson(reading.qualityCodes, qualityChoices()));
    addIfSet("timezone", reading.timeZone);
    addIfSet("date_order", wordJson(reading.dateOrder, dateOrderChoices()));
    addIfSet("layout", wordJson(reading.layout, layoutChoices()));
    addIfSet("separator", reading.separator ? std::string(1, *reading.separator) : "");
    addIfSet("decimal_mark", wordJson(reading.decimalMark, decimalMarkChoices()));
    addIfSet("header_rows", reading.headerRows);
    addIfSet("name_row", reading.nameRow);
    addIfSet("sheet", reading.sheet);
    addIfSet("encoding", reading.encoding);
    addIfSet("interval_seconds", map.intervalSeconds);
    addIfSet("stale_hours", map.staleHours);
    addIfSet("tolerance", map.tolerance);
    addIfSet("tolerances", numbersByTagJson(map.tolerances));
    addIfSet("precisions", numbersByTagJson(map.precisions));
    return root;
}

std::string tagMapJson(const Import& import) {
    return tagMapToJson(import).written();
}

} // namespace shadowpair
