#include "core/controller/diagnostic.h"

#include "core/controller/text.h"

namespace shadowpair {
namespace {

std::string atLocation(const Location& where, const std::string& cause) {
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

} // namespace

std::string describe(const Location& where, const std::string& cause) {
    Location named = where;
    named.file.erase(0, named.file.find_last_of("/\\") + 1);
    return atLocation(named, cause);
}

InputError::InputError(Location where, std::string cause)
    : std::runtime_error(atLocation(where, cause)), m_where(std::move(where)), m_cause(std::move(cause)) {}

} // namespace shadowpair
