#include "core/controller/field_titles.h"

#include <algorithm>
#include <array>
#include <map>

namespace shadowpair {
namespace {

constexpr auto titleSynonyms = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"lo", "low"},
    {"lower", "low"},
    {"hi", "high"},
    {"upper", "high"},
    {"lim", "limit"},
    {"minimum", "min"},
    {"maximum", "max"},
    {"engineering", "eng"},
    {"engr", "eng"},
    {"ext", "external"},
    {"tgt", "target"},
    {"pred", "prediction"},
});

std::map<TitleWords, Field> fieldsByTitle() {
    std::map<TitleWords, Field> fields;
    for (const Field field : allFields()) {
        fields.emplace(wordsOfTitle(fieldKey(field)), field);
        for (const std::string& title : splitAtAny(fieldTitles(field), ","))
            fields.emplace(wordsOfTitle(title), field);
    }
    return fields;
}

} // namespace

TitleWords wordsOfTitle(std::string_view title) {
    // Brackets contain a unit, as in "Cost ($/t)", or else words that matter, as in "Low (eng)".
    if (const auto open = title.find_first_of("(["); title.find_first_of("/$", open) != std::string_view::npos)
        title = title.substr(0, open);
    std::string spaced;
    for (const char letter : title) {
        if (letter >= 'A' && letter <= 'Z' && !spaced.empty() && spaced.back() >= 'a' && spaced.back() <= 'z')
            spaced += ' ';
        spaced += letter;
    }
    TitleWords words = splitAtAny(lowerCase(spaced), " \t\r\n_-.()[]?");
    for (const auto& [word, meaning] : titleSynonyms)
        std::ranges::replace(words, word, meaning);
    std::ranges::sort(words);
    return words;
}

std::optional<TitledField> findFieldByTitle(std::string_view title) {
    static const std::map<TitleWords, Field> fields = fieldsByTitle();
    TitleWords words = wordsOfTitle(title);
    std::optional<Kind> only;
    if (std::erase(words, "cv") > 0)
        only = Kind::Cv;
    else if (std::erase(words, "mv") > 0)
        only = Kind::Mv;
    if (only && words == TitleWords{"step"})
        return TitledField{Field::MaxStep, only};
    const auto found = fields.find(words);
    if (found == fields.end() || (only && (found->second == Field::Name || !hasField(*only, found->second))))
        return std::nullopt;
    return TitledField{found->second, only};
}

} // namespace shadowpair
