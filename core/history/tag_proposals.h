#pragma once

// Proposals guess which plant tag is which field. They are for a user to confirm, and are never applied unseen.

#include "core/history/progress.h"
#include "core/history/tag_map.h"

namespace shadowpair {

/// A way in which tags embed the names of one kind of variable, such as "UNIT1:{name}.HL".
struct FoundPattern {
    Kind kind = Kind::Mv;
    std::string pattern;
    int variables = 0;          ///< how many variables have such a tag
    std::optional<Field> field; ///< empty unless the pattern's words suggest one
};

/// Returns the patterns in the tags' names, with the most widely matched first.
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

/// Returns the map with proposals for the signals that it leaves without a tag. They come first from names: patterns,
/// names with other punctuation, stems shared with a mapped tag, and descriptions. Then come the values, predictions,
/// targets and limits that a sample of the numbers identifies.
Proposals proposeTags(const TagSet& tags, const Controller& controller, TagMap map, Progress& progress);

/// Returns the numbers and words in the MVs' or CVs' matched status tags that are not known status words.
std::vector<std::string> statusCodesIn(const TagSet& tags, const Matches& matches, Kind kind);

/// Returns whether the user must edit the map, because it allows no source or a numeric code has no meaning yet.
bool needsMapping(const TagSet& tags, const Controller& controller, const TagMap& map);

} // namespace shadowpair
