#include "core/history/tag_proposals.h"

#include "core/history/history.h"
#include "core/history/tag_proposals/by_content.h"

#include <array>

namespace shadowpair {
namespace {

constexpr std::string_view wordSeparators = "._:- /\\";

const std::vector<TagPattern>& dmcEntryNames() {
    static const std::vector<TagPattern> entries = dmcPatterns("");
    return entries;
}

/// Returns the place of a word among DMCplus's entry names for a kind of variable, or their number if it is not one.
std::ptrdiff_t placeAmongDmcEntries(const std::string& word, Kind kind) {
    const std::vector<TagPattern>& entries = dmcEntryNames();
    const auto isIt = [&](const TagPattern& entry) {
        return entry.kind == kind && equalIgnoringCase(entry.pattern, word);
    };
    return std::ranges::find_if(entries, isIt) - entries.begin();
}

/// Knows common abbreviations, and the names of DMCplus's entries.
std::optional<Field> fieldOfWord(const std::string& word, Kind kind) {
    if (const auto place = placeAmongDmcEntries(word, kind); place < std::ssize(dmcEntryNames()))
        return dmcEntryNames()[place].field;
    const Field reading = kind == Kind::Cv ? Field::Measurement : Field::Value;
    const std::array<std::pair<std::string_view, Field>, 8> vocabulary{{
        {kind == Kind::Mv ? "value val pv sp" : "value val pv meas measurement", reading},
        {"prediction pred sspred", Field::Prediction},
        {"target tgt targ sstarget sstgt", Field::Target},
        {"status stat sts state", Field::Status},
        {"low lo ll lolim lowlim lowlimit lower min", Field::Low},
        {"high hi hl ul hilim highlim highlimit upper max", Field::High},
        {"cost cst", Field::Cost},
        {"service inservice srv svc", Field::InService},
    }};
    for (const auto& [words, field] : vocabulary)
        if (std::ranges::count(splitAtAny(words, " "), word) > 0 && std::ranges::count(usualColumnsOf(kind), field) > 0)
            return field;
    return {};
}

std::optional<Field> fieldOfSuffix(std::string_view suffix, Kind kind) {
    const std::vector<std::string> words = splitAtAny(lowerCase(suffix), wordSeparators);
    if (words.empty())
        return fieldOfWord("value", kind);
    // "HL.PV" is a limit that the historian serves as a point's PV, so the first word that means something decides.
    for (const std::string& word : words)
        if (const auto field = fieldOfWord(word, kind))
            return field;
    return {};
}

/// Returns where the name stands in the tag as a whole word. Both must be in lower case.
std::optional<std::size_t> findWholeName(const std::string& tag, const std::string& name) {
    const auto separates = [&](std::size_t at) {
        return at >= tag.size() || wordSeparators.find(tag[at]) != std::string_view::npos;
    };
    for (auto at = tag.find(name); at != std::string::npos; at = tag.find(name, at + 1))
        if ((at == 0 || separates(at - 1)) && separates(at + name.size()))
            return at;
    return {};
}

struct VariableName {
    std::string text;
    VariableRef variable;
};

/// Spells the variables' names for searching, longest first, so that "FC1.OP" is not taken for "FC1" with a suffix.
std::vector<VariableName> namesLongestFirst(const Controller& controller, std::string (*spell)(std::string_view)) {
    std::vector<VariableName> names;
    for (const VariableRef ref : controller.variables())
        names.push_back({spell(controller.variable(ref).name), ref});
    std::ranges::stable_sort(names, std::greater(), [](const VariableName& name) { return name.text.size(); });
    return names;
}

/// Returns the first of the names that stands in the tag as a whole word, and where it starts. It is null if none does.
std::pair<const VariableName*, std::size_t> findFirstName(const std::string& tag, std::span<const VariableName> names) {
    for (const VariableName& name : names)
        if (const auto start = findWholeName(tag, name.text))
            return {&name, *start};
    return {};
}

Matches quietMatches(const TagSet& tags, const Controller& controller, const TagMap& map) {
    Warnings ignored;
    return matchTags(tags, controller, map, ignored);
}

std::set<int> tagsUsedBy(const Matches& matches) {
    std::set<int> used;
    for (const auto& match : matches)
        used.insert(match.second);
    return used;
}

/// Proposes a tag for the variable's signal that its suffix names, unless that signal has a tag already.
void proposeBySuffix(const TagSet& tags, int tag, VariableRef ref, std::string_view suffix,
                     const Controller& controller, Matches& matches, TagMap& map) {
    if (const auto field = fieldOfSuffix(suffix, ref.kind); field && matches.emplace(Signal{*field, ref}, tag).second)
        map.tags.emplace(signalName({*field, ref}, controller), tags.tags[tag].name);
}

/// Proposes the tags whose stem or description belongs to exactly one variable.
void proposeSingleTags(const TagSet& tags, const Controller& controller, TagMap& map) {
    Matches matches = quietMatches(tags, controller, map);
    const std::set<int> used = tagsUsedBy(matches);
    const auto stemOfTag = [](const std::string& tag) { return tag.substr(0, tag.rfind('.')); };
    std::map<std::string, std::set<VariableRef>> owners; // by stem or description, in lower case
    for (const auto& [signal, tag] : matches)
        if (signal.field < Field::ControllerOn)
            owners[lowerCase(stemOfTag(tags.tags[tag].name))].insert(signal.variable);
    for (const VariableRef ref : controller.variables())
        for (const std::string& text : {controller.variable(ref).name, controller.variable(ref).description})
            if (!text.empty())
                owners[lowerCase(text)].insert(ref);
    for (int i = 0; i < count(tags.tags); ++i) {
        const Tag& tag = tags.tags[i];
        const std::string stem = stemOfTag(tag.name);
        auto owner = owners.find(lowerCase(stem));
        owner = owner != owners.end() ? owner : owners.find(lowerCase(tag.description));
        if (!used.contains(i) && owner != owners.end() && owner->second.size() == 1)
            proposeBySuffix(tags, i, *owner->second.begin(), tag.name.substr(stem.size()), controller, matches, map);
    }
}

std::string withPlainSeparators(std::string_view text) {
    std::string plain = lowerCase(text);
    std::ranges::replace_if(plain, [](char c) { return wordSeparators.find(c) != std::string_view::npos; }, '_');
    return plain;
}

/// A historian that allows no dot or space in a tag has "WELL1.OP" as "WELL1_OP", which no pattern matches.
void proposeRespeltNames(const TagSet& tags, const Controller& controller, TagMap& map) {
    Matches matches = quietMatches(tags, controller, map);
    const std::set<int> used = tagsUsedBy(matches);
    std::vector<VariableName> names = namesLongestFirst(controller, withPlainSeparators);
    // Names of equal length are tried in alphabetical order.
    std::ranges::sort(names, {}, [](const VariableName& name) { return std::pair(-count(name.text), name.text); });
    for (int i = 0; i < count(tags.tags); ++i) {
        if (used.contains(i))
            continue;
        const std::string plain = withPlainSeparators(tags.tags[i].name);
        const auto [name, start] = findFirstName(plain, names);
        if (name != nullptr && std::ranges::count(names, name->text, &VariableName::text) == 1 &&
            !findWholeName(lowerCase(tags.tags[i].name), lowerCase(controller.variable(name->variable).name)))
            proposeBySuffix(tags, i, name->variable, plain.substr(start + name->text.size()), controller, matches, map);
    }
}

/// DMCplus's ONSTS is named after the controller, and a historian may have several controllers'. The one that starts
/// most like the mapped tags is proposed.
void proposeControllerSwitch(const TagSet& tags, const Controller& controller, TagMap& map) {
    const Matches matches = quietMatches(tags, controller, map);
    if (matches.empty() || matches.contains({Field::ControllerOn}))
        return;
    const std::string& mapped = tags.tags[matches.begin()->second].name;
    std::multimap<std::ptrdiff_t, std::string, std::greater<>> byLikeness;
    for (const Tag& tag : tags.tags)
        if (findWholeName(lowerCase(tag.name), "onsts"))
            byLikeness.emplace(std::ranges::mismatch(tag.name, mapped).in1 - tag.name.begin(), tag.name);
    if (!byLikeness.empty() && byLikeness.count(byLikeness.begin()->first) == 1)
        map.tags.emplace(signalName({Field::ControllerOn}, controller), byLikeness.begin()->second);
}

} // namespace

std::vector<FoundPattern> findPatterns(const TagSet& tags, const Controller& controller) {
    const std::vector<VariableName> names = namesLongestFirst(controller, lowerCase);
    std::map<std::pair<Kind, std::string>, FoundPattern> found;
    for (const Tag& tag : tags.tags)
        if (const auto [name, start] = findFirstName(lowerCase(tag.name), names); name != nullptr) {
            const Kind kind = name->variable.kind;
            const std::string suffix = tag.name.substr(start + name->text.size());
            const FoundPattern pattern{kind, tag.name.substr(0, start) + "{name}" + suffix, 0,
                                       fieldOfSuffix(suffix, kind)};
            ++found.try_emplace({kind, lowerCase(pattern.pattern)}, pattern).first->second.variables;
        }
    std::vector<FoundPattern> patterns;
    for (const auto& entry : found)
        patterns.push_back(entry.second);
    // Of those that match as widely, DMCplus's likelier names come first: a service status before a request for
    // service.
    std::ranges::stable_sort(patterns, {}, [](const FoundPattern& pattern) {
        const std::string lastWord = pattern.pattern.substr(pattern.pattern.find_last_of(wordSeparators) + 1);
        return std::pair(-pattern.variables, placeAmongDmcEntries(lastWord, pattern.kind));
    });
    return patterns;
}

TagMap proposeTagsByName(const TagSet& tags, const Controller& controller, TagMap map) {
    for (const FoundPattern& found : findPatterns(tags, controller)) {
        if (!found.field || std::ranges::any_of(map.patterns, [&](const TagPattern& known) {
                return known.kind == found.kind && known.field == found.field;
            }))
            continue;
        TagMap trial = map;
        trial.patterns.push_back({found.kind, *found.field, found.pattern});
        const Matches before = quietMatches(tags, controller, map);
        const Matches after = quietMatches(tags, controller, trial);
        if (tagsUsedBy(after).size() > tagsUsedBy(before).size() && std::ranges::includes(after, before))
            map = std::move(trial);
    }
    proposeRespeltNames(tags, controller, map);
    proposeSingleTags(tags, controller, map);
    proposeControllerSwitch(tags, controller, map);
    return map;
}

Proposals proposeTags(const TagSet& tags, const Controller& controller, TagMap map, Progress& progress) {
    Proposals proposals{proposeTagsByName(tags, controller, std::move(map))};
    history::proposeByContent(tags, controller, quietMatches(tags, controller, proposals.map), proposals, progress);
    return proposals;
}

std::vector<std::string> statusCodesIn(const TagSet& tags, const Matches& matches, Kind kind) {
    constexpr std::size_t mostCodes = 60; // a tag with more different values is no status tag
    std::set<std::uint64_t> samples;
    for (const auto& [signal, tag] : matches)
        if (signal.field == Field::Status && signal.variable.kind == kind)
            tags.tags[tag].samples.forEachRun([&](Period, double sample) {
                if (samples.size() < mostCodes && !sameSample(sample, emptySample))
                    samples.insert(std::bit_cast<std::uint64_t>(sample));
            });
    std::vector<std::string> codes;
    for (const std::uint64_t bits : samples) {
        const auto sample = std::bit_cast<double>(bits);
        if (std::string text = std::isnan(sample) ? tags.texts->textOf(sample) : exactNumber(sample);
            !parseStatus(text))
            codes.push_back(std::move(text));
    }
    return codes;
}

bool needsMapping(const TagSet& tags, const Controller& controller, const TagMap& map) {
    const Matches matches = quietMatches(tags, controller, map);
    const Sources sources = sourcesOf(signalsOf(matches), controller);
    if (matches.empty() || (!sources.replay && !sources.recorded) || !tags.unknownQualityCodes.empty() ||
        flagWithDoubtfulMode(tags, matches, map) != nullptr)
        return true;
    for (const Kind kind : {Kind::Mv, Kind::Cv})
        for (const std::string& code : statusCodesIn(tags, matches, kind))
            if (parseNumber(code) && !(kind == Kind::Mv ? map.mvStatusCodes : map.cvStatusCodes).contains(code))
                return true;
    return false;
}

} // namespace shadowpair
