#pragma once

#include "core/history/signal.h"
#include "core/history/tag_set.h"

namespace shadowpair {

/// Maps one field for all variables of a kind, such as "{name}.ULINDM".
struct TagPattern {
    Kind kind = Kind::Mv;
    Field field = Field::Value;
    std::string pattern;

    std::string tagFor(std::string_view variableName) const;
    bool operator==(const TagPattern&) const = default;
};

/// How a site's tags become a controller's signals. An entry in `tags` comes before a pattern, and a pattern before a
/// native column name.
struct TagMap {
    std::map<std::string, std::string> tags; ///< by the signal's native name; an empty tag leaves the signal unmapped
    std::vector<TagPattern> patterns;
    std::map<std::string, Status> mvStatusCodes;
    std::map<std::string, Status> cvStatusCodes;

    std::optional<double> intervalSeconds;    ///< overrides the controller's interval
    std::optional<double> staleHours;         ///< without it, a value lasts until the next sample
    std::optional<double> tolerance;          ///< a recorded target within this share of a limit is at that limit
    std::map<std::string, double> tolerances; ///< overrides `tolerance` for single tags
    /// Reconciling lets each of these tags differ by this much, in its own units, from what the controller had.
    std::map<std::string, double> precisions;
    std::map<std::string, bool> flagCodes; ///< true is on, or in service

    /// Returns the tag that an entry or a pattern names for a signal, or nothing if neither does.
    std::optional<std::string> tagFor(const Signal& signal, const Controller& controller) const;
    bool operator==(const TagMap&) const = default;
};

/// The index of the tag that feeds each signal.
using Matches = std::map<Signal, int>;

/// Finds the tag of each signal, and warns of entries in the map that name no signal or no tag.
Matches matchTags(const TagSet& tags, const Controller& controller, const TagMap& map, Warnings& warnings);

/// Returns the words and numbers, other than 0 and 1, that stand in the tags of flags.
std::set<std::string> flagCodesIn(const TagSet& tags, const Matches& matches);
/// Returns a flag's tag that has AUTO beside a cascade mode, unless the map says what AUTO means, or else null. A loop
/// in AUTO follows the controller at some sites and not at others.
const Tag* flagWithDoubtfulMode(const TagSet& tags, const Matches& matches, const TagMap& map);

std::set<Signal> signalsOf(const Matches& matches);
/// Returns the names of the tags that feed no signal.
std::vector<std::string> unusedTags(const TagSet& tags, const Matches& matches);

} // namespace shadowpair
