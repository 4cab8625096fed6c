#pragma once

#include <memory>
#include <optional>
#include <string>

namespace shadowpair::cli {

/// While it lives, std::cout and std::cerr behave on every system as on Linux: a file or a pipe gets the very bytes,
/// and a console shows UTF-8 whatever its code page.
class StandardStreams {
public:
    StandardStreams();
    StandardStreams(const StandardStreams&) = delete;
    StandardStreams& operator=(const StandardStreams&) = delete;
    ~StandardStreams();

    /// Returns whether a person is watching standard error.
    [[nodiscard]] bool watched() const { return m_watched; }

private:
    class Console;

    std::unique_ptr<Console> m_out;
    std::unique_ptr<Console> m_error;
    bool m_watched;
};

/// Asks on the terminal, without showing what is typed. Returns nothing if standard input is no terminal.
std::optional<std::string> askForSecret(const std::string& prompt);

} // namespace shadowpair::cli
