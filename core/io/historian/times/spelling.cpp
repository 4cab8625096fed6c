#include "core/io/historian/times/spelling.h"

#include "core/controller/text.h"
#include <algorithm>
#include <map>

namespace shadowpair::historian {
namespace {

bool replaceSpelling(std::string& text, std::string_view from, std::string_view to) {
    const std::size_t at = text.find(from);
    if (at != std::string::npos)
        text.replace(at, from.size(), to);
    return at != std::string::npos;
}

/// East Asian times put the half of the day before the hour, and a mark after each number.
void respellEastAsian(std::string& text) {
    std::string_view half;
    for (const char* morning : {"오전", "上午", "午前"})
        half = replaceSpelling(text, morning, " ") ? " AM" : half;
    for (const char* afternoon : {"오후", "下午", "午後"})
        half = replaceSpelling(text, afternoon, " ") ? " PM" : half;
    for (const char* mark : {"年", "月", "년 ", "월 ", "년", "월"})
        replaceSpelling(text, mark, "-");
    for (const char* mark : {"日", "일", "秒", "초"})
        replaceSpelling(text, mark, " ");
    for (const char* mark : {"时", "時", "分", "시 ", "분 ", "시", "분"})
        replaceSpelling(text, mark, ":");
    text.erase(text.find_last_not_of(": ") + 1);
    text += half;
}

/// The offset is empty for an abbreviation that several zones share, whose times stay as written.
std::optional<std::string_view> offsetOfAbbreviation(std::string_view word) {
    static const std::map<std::string_view, std::string_view> offsets{
        {"WET", "+00"},  {"CET", "+01"},    {"MEZ", "+01"},  {"WEST", "+01"},   {"WAT", "+01"},   {"CEST", "+02"},
        {"MESZ", "+02"}, {"EET", "+02"},    {"SAST", "+02"}, {"EEST", "+03"},   {"MSK", "+03"},   {"WIB", "+07"},
        {"ICT", "+07"},  {"SGT", "+08"},    {"HKT", "+08"},  {"MYT", "+08"},    {"AWST", "+08"},  {"JST", "+09"},
        {"KST", "+09"},  {"ACST", "+0930"}, {"AEST", "+10"}, {"ACDT", "+1030"}, {"AEDT", "+11"},  {"NZST", "+12"},
        {"NZDT", "+13"}, {"NDT", "-0230"},  {"ADT", "-03"},  {"BRT", "-03"},    {"NST", "-0330"}, {"EDT", "-04"},
        {"EST", "-05"},  {"CDT", "-05"},    {"MDT", "-06"},  {"MST", "-07"},    {"PDT", "-07"},   {"PST", "-08"},
        {"AKDT", "-08"}, {"AKST", "-09"},   {"HST", "-10"},  {"BST", "+01"},    {"CST", ""},      {"IST", ""},
        {"AST", ""},     {"GST", ""}};
    const auto found = offsets.find(word);
    return found == offsets.end() ? std::nullopt : std::optional(found->second);
}

} // namespace

std::optional<std::string> inUsualSpelling(std::string_view text) {
    const bool ascii = std::ranges::all_of(text, [](char byte) { return static_cast<unsigned char>(byte) < 0x80; });
    if (ascii && text.find(':') == std::string_view::npos)
        return std::nullopt;
    std::string usual(text.substr(text.starts_with('\'') ? 1 : 0));
    if (!ascii)
        respellEastAsian(usual);
    std::vector<std::string> words = splitAtAny(usual, " ");
    const auto clock =
        std::ranges::find_if(words, [](const std::string& word) { return word.find(':') != std::string::npos; });
    if (clock != words.end() && clock != words.begin() && words.back().size() == 4 &&
        words.back().find_first_not_of("0123456789") == std::string::npos)
        std::rotate(clock, words.end() - 1, words.end());
    if (words.size() > 1)
        if (const auto offset = offsetOfAbbreviation(words.back()))
            words.back() = *offset;
    usual = trimmed(joined(words, " "));
    return usual == text ? std::nullopt : std::optional(usual);
}

} // namespace shadowpair::historian
