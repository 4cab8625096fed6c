#include "core/io/live/historian_server.h"

#include "core/controller/matrix.h"
#include "core/controller/text.h"
#include "core/history/tag_proposals.h"

#include <fmt/format.h>

namespace shadowpair {
namespace {

std::vector<std::string> tagsOfEntries(const Controller& controller, const TagMap& map) {
    std::vector<std::string> names;
    for (const auto& [signal, tag] : map.tags)
        if (!tag.empty() && parseSignal(signal, controller))
            names.push_back(tag);
    return names;
}

/// An entry for a signal takes the place of its pattern.
std::vector<std::string> tagsOfPatterns(const Controller& controller, const TagMap& map) {
    std::set<std::optional<Signal>> entered;
    for (const auto& entry : map.tags)
        entered.insert(parseSignal(entry.first, controller));
    std::vector<std::string> names;
    for (const TagPattern& pattern : map.patterns)
        for (int i = 0; i < controller.size(pattern.kind); ++i)
            if (const VariableRef ref{pattern.kind, i}; !entered.contains(Signal{pattern.field, ref}))
                names.push_back(pattern.tagFor(controller.variable(ref).name));
    return names;
}

std::vector<std::string> nativeColumnNames(const Controller& controller) {
    std::vector<std::string> names = controller.names();
    for (const Signal& signal : allSignals(controller))
        names.push_back(signalName(signal, controller));
    for (const VariableRef ref : controller.mvsAndCvs())
        for (const Field field : columnsOf(ref.kind))
            if (std::ranges::count(usualColumnsOf(ref.kind), field) == 0 && isUnusualSetting(controller, {field, ref}))
                names.push_back(signalName({field, ref}, controller));
    return names;
}

/// Returns the commonest texts that stand before a variable's name in these tags.
std::vector<std::string> usualPrefixes(const std::vector<ServerTag>& tags, const Controller& controller) {
    constexpr std::size_t mostPrefixes = 3;
    TagSet named;
    for (const ServerTag& tag : tags)
        named.tags.push_back({tag.name});
    std::map<std::string, int> votes;
    for (const FoundPattern& found : findPatterns(named, controller))
        votes[found.pattern.substr(0, found.pattern.find("{name}"))] += found.variables;
    std::vector<std::string> prefixes;
    prefixes.reserve(votes.size());
    for (const auto& vote : votes)
        prefixes.push_back(vote.first);
    std::ranges::stable_sort(prefixes, std::greater(), [&](const std::string& prefix) { return votes[prefix]; });
    prefixes.resize(std::min(prefixes.size(), mostPrefixes));
    return prefixes;
}

} // namespace

std::vector<std::string> findMappedTags(HistorianServer& server, const Controller& controller, const TagMap& map,
                                        std::vector<std::string> others, Warnings& warnings, Progress& progress) {
    progress.begin("Finding tags");
    std::vector<std::string> found;
    const auto missingAmong = [&](const std::vector<std::string>& names) {
        std::vector<std::string> missing;
        const std::vector<std::optional<ServerTag>> tags = server.find(names, progress);
        for (int i = 0; i < count(names); ++i)
            if (const std::optional<ServerTag>& tag = tags[i])
                found.push_back(tag->name);
            else
                missing.push_back(names[i]);
        return missing;
    };
    const std::string words = server.connect(progress).words();
    constexpr std::size_t mostNamed = 20;
    if (const auto missing = missingAmong(tagsOfEntries(controller, map)); !missing.empty())
        throw InputError(
            fmt::format(R"(The tag map names tags that the {} lacks: {}. Correct them, or map those fields to "".)",
                        words, listed(missing, mostNamed)));
    if (const auto missing = missingAmong(tagsOfPatterns(controller, map)); !missing.empty())
        warnings.push_back(
            fmt::format("The tag map's patterns name tags that the {} lacks: {}.", words, listed(missing, mostNamed)));
    if (map.patterns.empty() && found.empty())
        std::ranges::move(nativeColumnNames(controller), std::back_inserter(others));
    missingAmong(others);
    if (found.empty())
        throw InputError(
            fmt::format("The {} has no tag for any of the controller's variables. Map them in a tag map.", words));
    return found;
}

std::vector<ServerTag> searchForController(HistorianServer& server, const Controller& controller, const TagMap& map,
                                           Progress& progress) {
    constexpr int mostForOneName = 500;
    constexpr std::size_t probes = 3;
    progress.begin("Finding tags");
    std::vector<ServerTag> tags;
    const auto searchAll = [&](const std::vector<std::string>& filters) {
        std::vector<std::vector<ServerTag>> results(filters.size());
        server.forEach(count(filters), [&](int i) {
            progress.advanceTo(static_cast<double>(i) / count(filters));
            results[i] = server.search(filters[i], mostForOneName, progress);
        });
        for (const std::vector<ServerTag>& result : results)
            tags.insert(tags.end(), result.begin(), result.end());
    };
    // A filter that starts with a wildcard makes the server go through all its tags. So only a few of the longest names
    // are sought anywhere in a tag, and the others only after the prefixes that those have.
    std::vector<std::string> names = controller.names();
    std::ranges::stable_sort(names, std::greater(), &std::string::size);
    std::vector<std::string> filters;
    for (const std::string& name : std::span(names).first(std::min(names.size(), probes)))
        filters.push_back("*" + name + "*");
    searchAll(filters);
    filters = {"*ONSTS*", "controller.on"};
    for (const std::string& prefix : usualPrefixes(tags, controller))
        for (const std::string& name : names)
            filters.push_back(prefix + name + "*");
    searchAll(filters);
    for (const auto& mapped : {tagsOfEntries(controller, map), tagsOfPatterns(controller, map)})
        for (const std::optional<ServerTag>& tag : server.find(mapped, progress))
            if (tag)
                tags.push_back(*tag);
    std::ranges::sort(tags, {}, &ServerTag::name);
    tags.erase(std::ranges::unique(tags, {}, &ServerTag::name).begin(), tags.end());
    return tags;
}

} // namespace shadowpair
