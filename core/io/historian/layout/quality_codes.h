#pragma once

// What the codes in a quality column mean. Historians differ, so the codes that come together decide.

#include <cstdint>
#include <map>
#include <optional>
#include <string>

namespace shadowpair::historian {

/// The number of samples that have each code.
using QualityCounts = std::map<std::string, std::int64_t>;

class QualityScheme {
public:
    QualityScheme() = default;
    /// `stated` has the user's own meanings, in which true is good.
    QualityScheme(const QualityCounts& counts, std::map<std::string, bool> stated);

    /// Returns whether the user, the code's words or its family call it good, and nothing if none of them knows it.
    std::optional<bool> knownMeaning(const std::string& code) const;
    /// Of the codes that are not known, only the commonest is good.
    bool isGood(const std::string& code) const { return knownMeaning(code).value_or(code == m_commonest); }

private:
    enum class Family : std::uint8_t { Unknown, OpcDa, OpcUa, Phd, Wonderware };

    static Family familyOf(const QualityCounts& counts);

    std::map<std::string, bool> m_stated;
    Family m_family = Family::Unknown;
    std::string m_commonest;
};

} // namespace shadowpair::historian
