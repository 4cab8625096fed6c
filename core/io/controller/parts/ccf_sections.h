#pragma once

// The syntax of a .ccf, apart from what its entries mean. Each function throws InputError.

#include "core/controller/diagnostic.h"

#include <map>
#include <optional>
#include <string_view>

namespace shadowpair::controller_files {

inline constexpr double ccfBadValue = -9999;

struct CcfEntry {
    std::string value;
    std::string plantTag;
    Location where;
};

struct CcfSection {
    std::string type; ///< in lower case
    std::string tag;
    Location where;
    std::map<std::string, CcfEntry> entries; ///< by name, in lower case
};

std::vector<CcfSection> ccfSections(std::string_view text, const std::string& file);

double ccfNumber(const CcfEntry& entry);
/// Returns nothing if the entry is absent, blank or bad.
std::optional<double> ccfNumber(const CcfSection& section, const std::string& name);

} // namespace shadowpair::controller_files
