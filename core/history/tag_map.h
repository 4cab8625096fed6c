#pragma once

#include "core/history/signal.h"
#include "core/history/tag_set.h"

namespace shadowpair {

/// Maps one role for all variables of a kind, such as "{name}.ULINDM".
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

    std::optional<double> intervalSeconds; ///< in place of the controller's
    double staleHours = 8;
    std::optional<double> tolerance;          ///< how near a recorded target is to a limit that it is at, relatively
    std::map<std::string, double> tolerances; ///< the same for single tags
    /// By tag: how far its samples may lie from what the controller had, in its own units. For reconciling.
    std::map<std::string, double> precisions;

    bool operator==(const TagMap&) const = default;
};

/// The index of the tag that feeds each signal.
using Matches = std::map<Signal, int>;

/// Entries of the map that name no signal or no tag are warned of.
Matches matchTags(const TagSet& tags, const Controller& controller, const TagMap& map, Warnings& warnings);

std::set<Signal> signalsOf(const Matches& matches);
/// The names of the tags that feed no signal.
std::vector<std::string> unusedTags(const TagSet& tags, const Matches& matches);

} // namespace shadowpair
