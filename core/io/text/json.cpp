#include "core/io/text/json.h"

#include "core/controller/text.h"
#include "core/io/text/c_locale.h"
#include "core/io/text/control_characters.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_set>

namespace shadowpair {
namespace {

std::string_view jsonTypeWords(Json::Type type) {
    constexpr std::array words{"null",           "true or false", "a number",
                               "text in quotes", "a list in [ ]", "an object in { }"};
    return words[static_cast<std::size_t>(type)];
}

nlohmann::ordered_json libraryValue(const Json& json) {
    switch (json.type()) {
    case Json::Type::Null: return nullptr;
    case Json::Type::Flag: return json.flag();
    case Json::Type::Text: return json.text();
    case Json::Type::Number:
        // The library would write a whole double as 3.0.
        if (json.number() == std::floor(json.number()) && std::abs(json.number()) < 1e16)
            return static_cast<std::int64_t>(json.number());
        return json.number();
    case Json::Type::List: {
        nlohmann::ordered_json::array_t items(json.items().size());
        std::ranges::transform(json.items(), items.begin(), libraryValue);
        return items;
    }
    case Json::Type::Object: break;
    }
    nlohmann::ordered_json::object_t members;
    members.reserve(json.members().size());
    for (const Json& member : json.members())
        members.emplace_back(member.key(), libraryValue(member));
    return members;
}

} // namespace

/// Builds a Json from the events of the library's parser, whose own tree would drop a repeated key in silence.
class JsonBuilder final : public nlohmann::json_sax<nlohmann::ordered_json> {
public:
    explicit JsonBuilder(std::string_view text) : m_text(text) {}

    Json take() { return std::move(m_root); }

    bool null() override { return add({}); }
    bool boolean(bool flag) override { return add(flag); }
    bool number_integer(std::int64_t number) override { return add(number); }
    bool number_unsigned(std::uint64_t number) override { return add(number); }
    bool number_float(double number, const std::string& /*written*/) override { return add(number); }
    bool string(std::string& text) override { return add(std::move(text)); }
    bool binary(binary_t& /*bytes*/) override { return false; }
    bool start_object(std::size_t /*size*/) override { return add(Json::object()); }
    bool start_array(std::size_t /*size*/) override { return add(Json::list()); }
    bool end_object() override { return end_array(); }
    bool end_array() override {
        m_open.pop_back();
        return true;
    }
    bool key(std::string& name) override {
        m_key = name;
        return true;
    }

    bool parse_error(std::size_t position, const std::string& /*token*/,
                     const nlohmann::json::exception& error) override {
        const Location where{.line = std::ranges::count(m_text.substr(0, position - 1), '\n') + 1};
        if (position > m_text.size())
            throw InputError(where, "The file ends too soon: it is cut off.");
        // The library's message starts with a code and a place, and may end with bytes that are not text.
        std::string_view cause = error.what();
        cause = cause.substr(0, cause.find("; last read"));
        cause.remove_prefix(cause.find(cause.find(" - ") != std::string_view::npos ? "- " : "] ") + 2);
        throw InputError(where, fmt::format("This is not valid JSON: {}.", cause));
    }

private:
    struct Container {
        Json* json;
        std::unordered_set<std::string> keys;
    };

    bool add(Json value) {
        constexpr std::size_t deepest = 64;
        if (m_open.size() > deepest)
            throw InputError(fmt::format("Lists and objects are nested more than {} deep.", deepest));
        Json& added = m_open.empty() ? m_root = std::move(value) : addTo(m_open.back(), std::move(value));
        if (added.m_type == Json::Type::List || added.m_type == Json::Type::Object)
            m_open.push_back({&added});
        return true;
    }

    Json& addTo(Container& container, Json value) const {
        constexpr std::size_t longestPath = 200; // or a long key would be stored again for each value below it
        Json& parent = *container.json;
        if (parent.m_type == Json::Type::List) {
            value.m_path = fmt::format("{}[{}]", parent.m_path, parent.m_children.size());
        } else {
            value.m_key = m_key;
            value.m_path =
                fmt::format("{:.{}}", parent.m_path.empty() ? m_key : parent.m_path + "." + m_key, longestPath);
            if (!container.keys.insert(m_key).second)
                value.refuse(fmt::format("The key {} is repeated.", inQuotes(m_key)));
        }
        return parent.m_children.emplace_back(std::move(value));
    }

    std::string_view m_text;
    Json m_root;
    std::vector<Container> m_open;
    std::string m_key;
};

Json Json::object(std::initializer_list<std::pair<std::string_view, Json>> members) {
    Json json(Type::Object);
    json.m_children.reserve(members.size());
    for (const auto& [memberKey, member] : members)
        json.add(memberKey, member);
    return json;
}

Json& Json::add(std::string_view key, Json member) {
    member.m_key = key;
    m_children.push_back(std::move(member));
    return *this;
}

const Json& Json::required(Type wanted) const {
    if (m_type != wanted)
        refuse(fmt::format("{} must be {}, not {}.", m_key.empty() ? "This value" : inQuotes(m_key),
                           jsonTypeWords(wanted), m_type == Type::Text ? inQuotes(m_text) : jsonTypeWords(m_type)));
    return *this;
}

int Json::wholeNumber() const {
    if (number() != std::floor(m_number) || std::abs(m_number) > 2e9)
        refuse(fmt::format("Expected a whole number of at most 2e9, not {}.", exactNumber(m_number)));
    return static_cast<int>(m_number);
}

std::vector<std::string> Json::texts() const {
    std::vector<std::string> all(items().size());
    std::ranges::transform(m_children, all.begin(), &Json::text);
    return all;
}

std::size_t Json::choice(const std::vector<std::string>& words) const {
    std::vector<std::string> tried;
    for (const std::string& word : words) {
        if (equalIgnoringCase(word, text()))
            return tried.size();
        tried.push_back(inQuotes(word));
    }
    refuse(fmt::format("{} is not one of {}.", inQuotes(text()), joined(tried, ", ")));
}

std::span<const Json> Json::itemsAt(std::string_view memberKey) const {
    const Json* list = find(memberKey);
    return list != nullptr ? list->items() : std::span<const Json>();
}

const Json* Json::find(std::string_view memberKey) const {
    m_knownKeys.emplace_back(memberKey);
    const auto found = std::ranges::find(members(), memberKey, &Json::m_key);
    return found == m_children.end() || found->isNull() ? nullptr : &*found;
}

const Json& Json::at(std::string_view memberKey) const {
    const Json* member = find(memberKey);
    if (!member)
        refuse(
            fmt::format("{} is {}.", inQuotes(memberKey), isNullAt(memberKey) ? "null, and needs a value" : "missing"));
    return *member;
}

bool Json::isNullAt(std::string_view memberKey) const {
    const auto found = std::ranges::find(members(), memberKey, &Json::m_key);
    return found != m_children.end() && found->isNull();
}

std::string Json::textOr(std::string_view memberKey, const std::string& otherwise) const {
    const Json* member = find(memberKey);
    return member ? member->text() : otherwise;
}

void Json::refuseOtherKeys(const std::vector<std::string>& known) const {
    for (const Json& member : members())
        if (std::ranges::count(known, member.m_key) == 0)
            member.refuse(
                fmt::format("{} has no meaning here.{}", inQuotes(member.m_key), suggestion(member.m_key, known)));
}

void Json::warnOfUnknownKeys(const std::string& file, Warnings& warnings) const {
    for (const Json& member : m_children) {
        if (!m_knownKeys.empty() && std::ranges::count(m_knownKeys, member.m_key) == 0)
            warnings.push_back(describe({.file = file, .jsonPath = member.m_path},
                                        fmt::format("The key {} is not known here, and is ignored.{}",
                                                    inQuotes(member.m_key), suggestion(member.m_key, m_knownKeys))));
        member.warnOfUnknownKeys(file, warnings);
    }
}

std::string Json::written() const {
    const std::string text = libraryValue(*this).dump(2, ' ', false, nlohmann::json::error_handler_t::replace);
    // JSON lets the control characters from U+007F to U+009F stand unescaped, but a terminal would obey them.
    std::string safe;
    safe.reserve(text.size() + 1);
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (const std::size_t length = controlLength(std::string_view(text).substr(at)); length > 0 && text[at] != '\n')
            safe += fmt::format("\\u{:04x}", static_cast<unsigned char>(text[at += length - 1]));
        else
            safe += text[at];
    }
    safe += '\n';
    return safe;
}

bool startsLikeJson(std::string_view text) {
    return trimmed(text).starts_with('{');
}

Json parseJson(std::string_view text) {
    if (trimmed(text).empty())
        throw InputError("The file is empty.");
    JsonBuilder builder(text);
    inCLocale([&] { nlohmann::ordered_json::sax_parse(text, &builder); });
    return builder.take();
}

Json jsonDocument(std::string_view format, int version) {
    return Json::object({{"format", format}, {"version", version}});
}

void checkJsonFormat(const Json& root, std::string_view format, int newestVersion) {
    const Json* found = root.type() == Json::Type::Object ? root.find("format") : nullptr;
    if (!found)
        root.refuse(fmt::format(R"(Expected an object with "format": "{}".)", format));
    if (found->text() != format)
        found->refuse(fmt::format("The format is {}, where {} is needed.", inQuotes(found->text()), inQuotes(format)));
    const Json& version = root.at("version");
    if (version.wholeNumber() < 1)
        version.refuse("The version must be 1 or more.");
    if (version.wholeNumber() > newestVersion)
        version.refuse(fmt::format("The file has format version {}, and this ShadowPair reads up to version {}. "
                                   "Open it with a newer ShadowPair.",
                                   version.wholeNumber(), newestVersion));
}

} // namespace shadowpair
