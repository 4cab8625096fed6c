#include "core/io/historian/tag_map_file.h"

#include "core/io/controller/file_kind.h"
#include "core/io/historian/local_time.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

constexpr int newestTagMapVersion = 2;

/// The words for the values of an enumeration, in its order.
using EnumWords = std::vector<std::string>;

template <typename Value>
EnumWords enumWords(Value last, std::string_view (*name)(Value)) {
    EnumWords words;
    for (int i = 0; i <= static_cast<int>(last); ++i)
        words.emplace_back(name(static_cast<Value>(i)));
    return words;
}

auto numberWithin(double least, double most) {
    return [=](const Json& json) {
        if (json.number() < least || json.number() > most)
            json.refuse(fmt::format("{} must be from {} to {}.", inQuotes(json.key()), formatNumber(least),
                                    formatNumber(most)));
        return json.number();
    };
}

auto rowNumberFrom(int least) {
    return [=](const Json& json) {
        numberWithin(least, 2000)(json);
        return json.wholeNumber();
    };
}

char separatorIn(const Json& json) {
    if (json.text().size() != 1 || json.text().find_first_of("\"\r\n.+-0123456789") != std::string::npos)
        json.refuse(R"(The separator must be one character, such as ",", ";" or "\t".)");
    return json.text().front();
}

std::string zoneIn(const Json& json) {
    if (!json.text().empty())
        locatedAt(json.where(), [&] { return systemZoneName(json.text()); });
    return json.text();
}

std::string encodingIn(const Json& json) {
    return json.text().empty() ? "" : locatedAt(json.where(), [&] { return encodingNamed(json.text()); });
}

/// Calls `visit` with each plain key of the file, the member that it sets, and its words or the function that reads it.
void forEachTagMapKey(auto& reading, auto& map, const auto& visit) {
    const EnumWords statuses = enumWords(static_cast<Status>(statusCount - 1), statusWord);
    visit("mv_status_codes", map.mvStatusCodes, statuses);
    visit("cv_status_codes", map.cvStatusCodes, statuses);
    visit("flag_codes", map.flagCodes, EnumWords{"off", "on"});
    visit("quality_codes", reading.qualityCodes, EnumWords{"bad", "good"});
    visit("timezone", reading.timeZone, &zoneIn);
    visit("date_order", reading.dateOrder, EnumWords{"dmy", "mdy", "ymd"});
    visit("layout", reading.layout, enumWords(Layout::Clc, layoutName));
    visit("separator", reading.separator, &separatorIn);
    visit("decimal_mark", reading.decimalMark, EnumWords{".", ","});
    visit("header_rows", reading.headerRows, rowNumberFrom(0));
    visit("name_row", reading.nameRow, rowNumberFrom(1));
    visit("sheet", reading.sheet, &Json::text);
    visit("encoding", reading.encoding, &encodingIn);
    visit("interval_seconds", map.intervalSeconds, numberWithin(0.001, 1e8));
    visit("stale_hours", map.staleHours, numberWithin(0, 1e6));
    visit("tolerance", map.tolerance, numberWithin(0, 1));
    visit("tolerances", map.tolerances, numberWithin(0, 1));
    visit("precisions", map.precisions, numberWithin(0, 1e60));
}

template <typename Value, typename Form>
void readMember(const Json& json, Value& value, const Form& form) {
    if constexpr (requires { value.has_value(); }) {
        readMember(json, value.emplace(), form);
    } else if constexpr (requires { typename Value::mapped_type; }) {
        for (const Json& entry : json.members())
            if (!entry.isNull() || std::is_same_v<Form, EnumWords>)
                readMember(entry, value[entry.key()], form);
    } else if constexpr (std::is_same_v<Form, EnumWords>) {
        value = static_cast<Value>(json.choice(form));
    } else {
        value = std::invoke(form, json);
    }
}

/// Returns null for a member that is not set.
template <typename Value, typename Form>
Json memberJson(const Value& value, const Form& form) {
    if constexpr (requires { value.has_value(); }) {
        return value ? memberJson(*value, form) : Json();
    } else if constexpr (requires { typename Value::mapped_type; }) {
        Json json = value.empty() ? Json() : Json::object();
        for (const auto& [key, entry] : value)
            json.add(key, memberJson(entry, form));
        return json;
    } else if constexpr (std::is_same_v<Form, EnumWords>) {
        return form[static_cast<std::size_t>(value)];
    } else if constexpr (std::is_same_v<Value, char>) {
        return std::string(1, value);
    } else {
        return std::is_same_v<Value, std::string> && value == Value() ? Json() : Json(value);
    }
}

TagPattern patternIn(const Json& json) {
    const auto kind = static_cast<Kind>(json.at("kind").choice(enumWords(Kind::Cv, kindName)));
    const auto field = findColumn(kind, json.at("field").text());
    const TagPattern pattern{kind,
                             field ? *field : columnsOf(kind)[json.at("field").choice(fieldKeys(columnsOf(kind)))],
                             json.at("tag").text()};
    if (pattern.pattern.find("{name}") == std::string::npos)
        json.at("tag").refuse(
            "A pattern needs {name} where the variable's name goes. Map a single tag under \"fields\".");
    return pattern;
}

} // namespace

Import tagMapFromJson(const Json& root) {
    checkJsonFormat(root, tagMapFormat, newestTagMapVersion);
    Import import;
    forEachTagMapKey(import.reading, import.map, [&](std::string_view key, auto& value, const auto& form) {
        if (const Json* json = root.find(key))
            readMember(*json, value, form);
    });
    if (const Json* fields = root.find("fields"))
        for (const Json& field : fields->members())
            import.map.tags[field.key()] = field.isNull() ? "" : field.text();
    for (const Json& pattern : root.itemsAt("patterns"))
        import.map.patterns.push_back(patternIn(pattern));
    return import;
}

Import parseTagMapJson(std::string_view text, const std::string& file, Warnings& warnings) {
    return readJson(text, file, warnings, tagMapFromJson);
}

Json tagMapToJson(const Import& import) {
    Json fields = Json::object();
    for (const auto& [signal, tag] : import.map.tags)
        fields.add(signal, tag);
    Json patterns = Json::list();
    for (const TagPattern& pattern : import.map.patterns)
        patterns.add(Json::object(
            {{"kind", kindName(pattern.kind)}, {"field", fieldKey(pattern.field)}, {"tag", pattern.pattern}}));
    Json root = jsonDocument(tagMapFormat, newestTagMapVersion).add("fields", fields).add("patterns", patterns);
    forEachTagMapKey(import.reading, import.map, [&](std::string_view key, const auto& value, const auto& form) {
        if (Json json = memberJson(value, form); !json.isNull())
            root.add(key, std::move(json));
    });
    return root;
}

std::string tagMapJson(const Import& import) {
    return tagMapToJson(import).written();
}

} // namespace shadowpair
