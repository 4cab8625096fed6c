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

/// Returns patterns of DMCplus's entry names, such as "{name}.ULINDM", with `stem` in place of "{name}.". Of two for
/// one field, the first is the likelier. The names of the run-time entries are recalled, and not established.
std::vector<TagPattern> dmcPatterns(const std::string& stem = "{name}.");

/// Returns the pattern of which a signal's tag is an example, or nothing if the tag lacks the variable's name.
std::optional<TagPattern> patternOfExample(const Signal& signal, const std::string& tag, const Controller& controller);
/// Gives a signal a tag. If that is an example of a pattern that finds other variables' tags, and the field has no
/// pattern yet, the pattern is added too.
void mapByExample(const Signal& signal, const std::string& tag, const TagSet& tags, const Controller& controller,
                  TagMap& map);
/// Returns the map with a pattern for each field that has none, where no tags are at hand to try it on: the pattern of
/// an entry, or else DMCplus's name. That goes after the stem of any tag of the map's that has such a name.
TagMap withLikelyPatterns(TagMap map, const Controller& controller);

/// A tag that is proposed for how its numbers behave.
struct ContentProposal {
    std::string tag;
    std::string reason; ///< in plain words
};

struct Proposals {
    TagMap map;
    std::map<Signal, ContentProposal> byContent;
};

/// Returns the map with proposals for the signals that it leaves without a tag: from patterns, names with other
/// punctuation, stems shared with a mapped tag, and descriptions. The tags need no samples.
TagMap proposeTagsByName(const TagSet& tags, const Controller& controller, TagMap map);
/// Proposes by name, and then the values, predictions, targets and limits that a sample of the numbers identifies.
Proposals proposeTags(const TagSet& tags, const Controller& controller, TagMap map, Progress& progress);

/// Returns the numbers and words in the MVs' or CVs' matched status tags that are not known status words.
std::vector<std::string> statusCodesIn(const TagSet& tags, const Matches& matches, Kind kind);

/// Returns whether the user must edit the map, because it allows no source or a numeric code has no meaning yet.
bool needsMapping(const TagSet& tags, const Controller& controller, const TagMap& map);

} // namespace shadowpair
