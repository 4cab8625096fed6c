#include "core/history/tag_map.h"

#include "core/controller/text.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

std::set<std::string> codesOfFlag(const Signal& signal, const Tag& tag, const SampleTexts& texts) {
    constexpr std::size_t mostCodes = 60;
    std::set<std::uint64_t> samples;
    if (fieldType(signal.field) == FieldType::Flag)
        tag.samples.forEachRun([&](Period, double sample) {
            if (sample != 0 && sample != 1 && samples.size() < mostCodes && !sameSample(sample, emptySample))
                samples.insert(std::bit_cast<std::uint64_t>(sample));
        });
    std::set<std::string> codes;
    for (const std::uint64_t bits : samples) {
        const auto sample = std::bit_cast<double>(bits);
        codes.insert(std::isnan(sample) ? texts.textOf(sample) : exactNumber(sample));
    }
    return codes;
}

} // namespace

std::string TagPattern::tagFor(std::string_view variableName) const {
    constexpr std::string_view placeholder = "{name}";
    std::string tag = pattern;
    for (auto at = tag.find(placeholder); at != std::string::npos; at = tag.find(placeholder, at + variableName.size()))
        tag.replace(at, placeholder.size(), variableName);
    return tag;
}

std::optional<std::string> TagMap::tagFor(const Signal& signal, const Controller& controller) const {
    if (const auto given = tags.find(signalName(signal, controller)); given != tags.end())
        return given->second;
    std::optional<std::string> tag;
    for (const TagPattern& pattern : patterns)
        if (signal.hasVariable() && pattern.kind == signal.variable.kind && pattern.field == signal.field)
            tag = pattern.tagFor(controller.variable(signal.variable).name);
    return tag;
}

Matches matchTags(const TagSet& tags, const Controller& controller, const TagMap& map, Warnings& warnings) {
    Matches matches;
    std::unordered_map<std::string, int> byName;
    std::unordered_map<std::string, int> byLowerCase;
    for (int i = 0; i < count(tags.tags); ++i) {
        const std::string& name = tags.tags[i].name;
        byName.emplace(name, i);
        byLowerCase.emplace(lowerCase(name), i);
        if (const auto signal = parseSignal(name, controller))
            if (!matches.contains(*signal) || name == signalName(*signal, controller))
                matches[*signal] = i;
    }
    const auto find = [&](const std::string& name) -> std::optional<int> {
        if (const auto found = byName.find(name); found != byName.end())
            return found->second;
        const auto found = byLowerCase.find(lowerCase(name));
        return found == byLowerCase.end() ? std::nullopt : std::optional(found->second);
    };
    for (const TagPattern& pattern : map.patterns)
        for (int i = 0; i < controller.size(pattern.kind); ++i)
            if (const auto tag = find(pattern.tagFor(controller.variable({pattern.kind, i}).name)))
                matches[{pattern.field, {pattern.kind, i}}] = *tag;

    std::vector<std::string> unknownSignals;
    std::vector<std::string> absentTags;
    for (const auto& [name, tagName] : map.tags) {
        const auto signal = parseSignal(name, controller);
        if (!signal)
            unknownSignals.push_back(name);
        else if (tagName.empty())
            matches.erase(*signal);
        else if (const auto tag = find(tagName))
            matches[*signal] = *tag;
        else
            absentTags.push_back(tagName);
    }
    if (!unknownSignals.empty())
        warnings.push_back(
            fmt::format("The tag map names fields that the controller lacks: {}.", listed(unknownSignals)));
    if (!absentTags.empty())
        warnings.push_back(fmt::format("The tag map names tags that the history lacks: {}.", listed(absentTags)));
    return matches;
}

std::set<std::string> flagCodesIn(const TagSet& tags, const Matches& matches) {
    std::set<std::string> codes;
    for (const auto& [signal, tag] : matches)
        codes.merge(codesOfFlag(signal, tags.tags[tag], *tags.texts));
    return codes;
}

const Tag* flagWithDoubtfulMode(const TagSet& tags, const Matches& matches, const TagMap& map) {
    const auto isUndecidedAuto = [&](const std::string& code) {
        return lowerCase(code).starts_with("aut") &&
               std::ranges::none_of(map.flagCodes, [&](const auto& own) { return equalIgnoringCase(own.first, code); });
    };
    const auto isCascade = [](const std::string& code) {
        return lowerCase(code).starts_with("cas") || equalIgnoringCase(code, "rcas") ||
               equalIgnoringCase(code, "remote");
    };
    for (const auto& [signal, tag] : matches)
        if (const auto codes = codesOfFlag(signal, tags.tags[tag], *tags.texts);
            std::ranges::any_of(codes, isUndecidedAuto) && std::ranges::any_of(codes, isCascade))
            return &tags.tags[tag];
    return nullptr;
}

std::set<Signal> signalsOf(const Matches& matches) {
    std::set<Signal> present;
    for (const auto& match : matches)
        present.insert(present.end(), match.first);
    return present;
}

std::vector<std::string> unusedTags(const TagSet& tags, const Matches& matches) {
    std::vector<bool> used(tags.tags.size());
    for (const auto& match : matches)
        used[match.second] = true;
    std::vector<std::string> unused;
    for (int i = 0; i < count(tags.tags); ++i)
        if (!used[i])
            unused.push_back(tags.tags[i].name);
    return unused;
}

} // namespace shadowpair
