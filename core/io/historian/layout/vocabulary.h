#pragma once

// The words that historians use in headers and in place of values. Case never matters.

#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

namespace shadowpair::historian {

/// What a header cell calls its column or row.
enum class ColumnHeading : std::uint8_t {
    None,
    Times,
    TagName,
    TagNumber,
    Value,
    Quality,
    StatusCode,
    Unit,
    Description
};

/// How a column's heading says that it names samples, the surest first.
enum class Naming : std::uint8_t { Tag, Name, Group, Field, None };

/// How a column says whether a sample is good.
enum class Verdict : std::uint8_t { Code, GoodIfSet, BadIfSet, Confidence };

ColumnHeading headingOf(std::string_view cell);
Naming namingOf(std::string_view heading);
std::optional<Verdict> verdictOf(std::string_view heading);
/// Whether the cell is a word such as "high" or "PV": a part of a variable, and no name by itself.
bool isFieldWord(std::string_view cell);
/// The minutes east of UTC that a heading such as "Time (UTC)" or "Time UTC+1" gives.
std::optional<int> zoneOfHeading(std::string_view heading);
/// Returns true for "G", "Good" and the like, false for "B", "Bad" and the like.
std::optional<bool> qualityOfWord(std::string_view word);
/// Whether the text reports a failure, as "I/O Timeout" and "#N/A" do.
bool isFailureText(std::string_view text);
/// Whether the text is a flag, a status or a failure: a word that is a sample, and no name.
bool isStateText(std::string_view text);
/// Whether the text is what PI DataLink writes where its range is too small for the data.
bool isCutShortNotice(std::string_view text);
/// Returns the name without the server's path, the ' that guards a spreadsheet's cell, or line breaks.
std::string plainTagName(std::string_view name);

/// A controller's variables.
class KnownNames {
public:
    explicit KnownNames(const std::vector<std::string>& names);
    /// Whether a tag is one of the variables, perhaps with a field after a dot.
    bool match(std::string_view tag) const;

private:
    std::unordered_set<std::string> m_names;
};

} // namespace shadowpair::historian
