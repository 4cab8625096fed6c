#pragma once

// Guesses at which plant tag is which field. They are for a user to confirm, and are never applied unseen.

#include "core/history/progress.h"
#include "core/history/tag_map.h"

namespace shadowpair {

/// A way in which tags embed the names of one kind of variable, such as "UNIT1:{name}.HL".
struct FoundPattern {
    Kind kind = Kind::Mv;
    std::string pattern;
    int variables = 0;          ///< that have such a tag
    std::optional<Field> field; ///< if its words suggest one
};

/// The most widely matched first.
std::vector<FoundPattern> findPatterns(const TagSet& tags, const Controller& controller);

/// A tag that is proposed for how its numbers behave.
struct ContentProposal {
    std::string tag;
    std::string reason; ///< in plain words
};

struct Proposals {
    TagMap map;
    std::map<Signal, ContentProposal> byContent;
};

/// The map, with proposals for signals that it leaves without a tag: from patterns, from names with other
/// punctuation, from tags that share a stem with one that is mapped already, and from descriptions. Then come the
/// values, predictions, targets and limits that the numbers settle, on a sample of the rows.
Proposals proposeTags(const TagSet& tags, const Controller& controller, TagMap map, Progress& progress);
/// Only the map of that.
TagMap withProposals(const TagSet& tags, const Controller& controller, TagMap map);

/// The numbers and words in the matched status tags of MVs or CVs that are no status word of ours.
std::vector<std::string> statusCodesIn(const TagSet& tags, const Matches& matches, Kind kind);

/// Whether the user has something to settle: no source is allowed, or a numeric code has no meaning yet.
bool needsMapping(const TagSet& tags, const Controller& controller, const TagMap& map);

} // namespace shadowpair
