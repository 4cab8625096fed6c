#pragma once

// JSON values that keep their order and know their path, so that a reader can point at a wrong one. nlohmann-json
// parses and writes them, and only json.cpp includes it, since it is slow to compile.

#include "core/io/text/encoding.h"
#include "core/io/text/located.h"

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <type_traits>

namespace shadowpair {

class Json {
public:
    enum class Type : std::uint8_t { Null, Flag, Number, Text, List, Object };

    Json() = default;
    Json(bool flag) : m_type(Type::Flag), m_number(flag ? 1 : 0) {}
    /// A number that is not finite is written as null.
    template <typename Number>
        requires std::is_arithmetic_v<Number>
    Json(Number number) : m_type(Type::Number), m_number(static_cast<double>(number)) {}
    Json(std::string text) : m_type(Type::Text), m_text(std::move(text)) {}
    Json(std::string_view text) : Json(std::string(text)) {}
    Json(const char* text) : Json(std::string(text)) {}
    template <typename Value>
    Json(const std::optional<Value>& value) : Json(value ? Json(*value) : Json()) {}

    static Json list() { return Json(Type::List); }
    template <typename Range>
    static Json list(const Range& values) {
        Json json = list();
        for (const auto& value : values)
            json.add(value);
        return json;
    }
    static Json object(std::initializer_list<std::pair<std::string_view, Json>> members = {});

    /// Appends an item to a list.
    Json& add(Json item) { return add({}, std::move(item)); }
    /// Appends a member to an object.
    Json& add(std::string_view key, Json member);

    Type type() const { return m_type; }
    bool isNull() const { return m_type == Type::Null; }
    /// The value's name in the object that contains it.
    const std::string& key() const { return m_key; }

    // Each of these accessors throws, as `refuse` does, for a value of another type.
    bool flag() const { return required(Type::Flag).m_number != 0; }
    double number() const { return required(Type::Number).m_number; }
    int wholeNumber() const;
    const std::string& text() const { return required(Type::Text).m_text; }
    std::vector<std::string> texts() const;
    const std::vector<Json>& items() const { return required(Type::List).m_children; }
    /// An object's members, in the order in which they were written.
    const std::vector<Json>& members() const { return required(Type::Object).m_children; }
    /// The index of the value's text among these words, in any letter case.
    std::size_t choice(const std::vector<std::string>& words) const;
    /// Returns null if the member is absent or null. From then on the key counts as known: see `warnOfUnknownKeys`.
    const Json* find(std::string_view memberKey) const;
    const Json& at(std::string_view memberKey) const;
    /// Whether the member is there, and null.
    bool isNullAt(std::string_view memberKey) const;
    /// A member's text, or `otherwise` if it is absent or null.
    std::string textOr(std::string_view memberKey, const std::string& otherwise = {}) const;
    /// The items of a member, or none if it is absent or null.
    std::span<const Json> itemsAt(std::string_view memberKey) const;
    /// What `read` makes of a member, or nothing if it is absent or null.
    template <typename Read>
    auto ifGiven(std::string_view memberKey, Read read) const {
        const Json* member = find(memberKey);
        return member != nullptr ? std::optional(std::invoke(read, *member)) : std::nullopt;
    }

    /// The path of a parsed value. The file is left for `locatedAt` to fill in.
    Location where() const { return {.jsonPath = m_path}; }
    /// Throws an InputError at this value.
    [[noreturn]] void refuse(const std::string& cause) const { throw InputError(where(), cause); }
    /// Refuses any other key of this object. It is for objects in which a mistyped key would change the meaning.
    void refuseOtherKeys(const std::vector<std::string>& known) const;
    /// Warns of each key that `find` was never asked for, in every object below this value that it searched.
    void warnOfUnknownKeys(const std::string& file, Warnings& warnings) const;

    /// Indented text that ends in a line feed. Bytes that are not UTF-8 are written as U+FFFD.
    std::string written() const;

private:
    friend class JsonBuilder;

    explicit Json(Type type) : m_type(type) {}
    /// Returns this value, or refuses it if it has another type.
    const Json& required(Type wanted) const;

    Type m_type = Type::Null;
    double m_number = 0;
    std::string m_key;
    std::string m_path;
    std::string m_text;
    std::vector<Json> m_children;
    mutable std::vector<std::string> m_knownKeys;
};

/// Whether the text opens an object.
bool startsLikeJson(std::string_view text);
/// Parses strict JSON in UTF-8. Throws InputError with the line of bad syntax, or the path of a repeated key.
Json parseJson(std::string_view text);

/// Parses a file's bytes and returns what `read` makes of them. The keys that `read` looks for are the known ones, and
/// any other is a warning. `file` is only for messages. Throws InputError.
template <typename Read>
auto readJson(std::string_view bytes, const std::string& file, Warnings& warnings, Read read) {
    return locatedAt({file}, [&] {
        const Json root = parseJson(decodeText(bytes).text);
        auto result = read(root);
        root.warnOfUnknownKeys(file, warnings);
        return result;
    });
}

/// The start of one of our own files: {"format": ..., "version": ...}.
Json jsonDocument(std::string_view format, int version);
/// Refuses another format or a later version.
void checkJsonFormat(const Json& root, std::string_view format, int newestVersion);

} // namespace shadowpair
