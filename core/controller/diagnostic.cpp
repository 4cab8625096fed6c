#include "core/controller/diagnostic.h"

#include "core/controller/text.h"

namespace shadowpair {

std::string describe(const Location& where, const std::string& cause) {
    std::vector<std::string> parts;
    if (!where.file.empty())
        parts.push_back(where.file);
    if (where.line > 0)
        parts.push_back("line " + std::to_string(where.line));
    if (where.column > 0)
        parts.push_back("column " + std::to_string(where.column));
    if (!where.jsonPath.empty())
        parts.push_back(where.jsonPath);
    return parts.empty() ? cause : joined(parts, ", ") + ": " + cause;
}

} // namespace shadowpair
