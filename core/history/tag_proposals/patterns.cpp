#include "core/history/tag_proposals.h"

#include <array>

namespace shadowpair {
namespace {

struct DmcEntry {
    Kind kind;
    Field field;
    std::string_view name;
};

constexpr auto dmcEntries = std::to_array<DmcEntry>({
    {Kind::Mv, Field::Value, "VIND"},
    {Kind::Mv, Field::Target, "SSMAN"},
    {Kind::Mv, Field::Low, "LLINDM"},
    {Kind::Mv, Field::High, "ULINDM"},
    {Kind::Mv, Field::Cost, "CST"},
    {Kind::Mv, Field::InService, "SRVIND"},
    {Kind::Mv, Field::InService, "SREQ"},
    {Kind::Mv, Field::MaxStep, "SSSTEP"},
    {Kind::Mv, Field::EngineeringLow, "LMVENG"},
    {Kind::Mv, Field::EngineeringHigh, "UMVENG"},
    {Kind::Ff, Field::Value, "VIND"},
    {Kind::Cv, Field::Measurement, "DEP"},
    {Kind::Cv, Field::Target, "SSDEP"},
    {Kind::Cv, Field::Low, "LDEPTG"},
    {Kind::Cv, Field::High, "UDEPTG"},
    {Kind::Cv, Field::InService, "SRVDEP"},
    {Kind::Cv, Field::InService, "SREQ"},
    {Kind::Cv, Field::MaxStep, "CVSTEP"},
    {Kind::Cv, Field::RankLow, "CVRANKL"},
    {Kind::Cv, Field::RankHigh, "CVRANKU"},
    {Kind::Cv, Field::EceLow, "ECELPL"},
    {Kind::Cv, Field::EceHigh, "ECELPU"},
    {Kind::Cv, Field::EngineeringLow, "LDPENG"},
    {Kind::Cv, Field::EngineeringHigh, "UDPENG"},
});

bool addIfFieldHasNone(const TagPattern& pattern, TagMap& map) {
    const bool isNew = std::ranges::none_of(map.patterns, [&](const TagPattern& known) {
        return known.kind == pattern.kind && known.field == pattern.field;
    });
    if (isNew)
        map.patterns.push_back(pattern);
    return isNew;
}

/// Returns what stands before the entry's name in the first pattern that ends in one.
std::string dmcStemOf(const TagMap& map) {
    for (const TagPattern& pattern : map.patterns)
        for (const DmcEntry& entry : dmcEntries)
            if (pattern.kind == entry.kind && pattern.field == entry.field &&
                lowerCase(pattern.pattern).ends_with(lowerCase(entry.name)))
                return pattern.pattern.substr(0, pattern.pattern.size() - entry.name.size());
    return "{name}.";
}

} // namespace

std::vector<TagPattern> dmcPatterns(const std::string& stem) {
    std::vector<TagPattern> patterns;
    patterns.reserve(dmcEntries.size());
    for (const DmcEntry& entry : dmcEntries)
        patterns.push_back({entry.kind, entry.field, stem + std::string(entry.name)});
    return patterns;
}

std::optional<TagPattern> patternOfExample(const Signal& signal, const std::string& tag, const Controller& controller) {
    if (!signal.hasVariable() || signal.isGain())
        return {};
    // The name as a word of its own is likelier than the same letters within another word.
    const TagSet example{.tags = {{tag}}};
    const std::string& name = controller.variable(signal.variable).name;
    for (const FoundPattern& found : findPatterns(example, controller))
        if (TagPattern pattern{signal.variable.kind, signal.field, found.pattern};
            equalIgnoringCase(pattern.tagFor(name), tag))
            return pattern;
    const std::size_t start = lowerCase(tag).find(lowerCase(name));
    if (start == std::string::npos)
        return {};
    return TagPattern{signal.variable.kind, signal.field,
                      tag.substr(0, start) + "{name}" + tag.substr(start + name.size())};
}

void mapByExample(const Signal& signal, const std::string& tag, const TagSet& tags, const Controller& controller,
                  TagMap& map) {
    map.tags[signalName(signal, controller)] = tag;
    const std::optional<TagPattern> pattern = patternOfExample(signal, tag, controller);
    TagMap trial = map;
    if (!pattern || !addIfFieldHasNone(*pattern, trial))
        return;
    Warnings ignored;
    const Matches before = matchTags(tags, controller, map, ignored);
    if (const Matches after = matchTags(tags, controller, trial, ignored);
        after.size() > before.size() && std::ranges::includes(after, before)) {
        map = std::move(trial);
        if (after.contains(signal))
            map.tags.erase(signalName(signal, controller));
    }
}

TagMap withLikelyPatterns(TagMap map, const Controller& controller) {
    for (const auto& [name, tag] : map.tags)
        if (const std::optional<Signal> signal = parseSignal(name, controller))
            if (const std::optional<TagPattern> pattern = patternOfExample(*signal, tag, controller))
                addIfFieldHasNone(*pattern, map);
    const std::string stem = dmcStemOf(map);
    for (const TagPattern& pattern : dmcPatterns(stem))
        addIfFieldHasNone(pattern, map);
    const std::string prefix = stem.substr(0, stem.find("{name}"));
    map.tags.emplace(signalName({Field::ControllerOn}, controller), prefix + "ONSTS");
    return map;
}

} // namespace shadowpair
