#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace shadowpair {

/// Where in the input something stands. Lines and columns count from 1; 0 is "not known".
struct Location {
    std::string file;
    std::int64_t line = 0;
    int column = 0;
    std::string jsonPath; ///< such as "mvs[3].high"
};

/// Words a warning, such as "plant.csv, line 3, column 2: cause". Warnings travel in reports and studies, so it names
/// the file without its folder.
std::string describe(const Location& where, const std::string& cause);

using Warnings = std::vector<std::string>;

/// Input that can't be used. `what()` is the whole message for the user.
class InputError : public std::runtime_error {
public:
    explicit InputError(const std::string& cause) : InputError({}, cause) {}
    InputError(Location where, std::string cause);

    const Location& where() const { return m_where; }
    const std::string& cause() const { return m_cause; }
    /// Returns the message without the file's folder, for a fault that is passed over with a warning.
    std::string asWarning() const { return describe(m_where, m_cause); }

private:
    Location m_where;
    std::string m_cause;
};

} // namespace shadowpair
