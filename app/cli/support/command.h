#pragma once

// To add a command, write its file in commands/, and name its function in commands.h.

#include "app/cli/support/command_line.h"
#include "core/io/text/json.h"

#include <memory>

namespace CLI {
class App;
}

namespace shadowpair::cli {

/// Arguments that don't go together.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

enum class Need : std::uint8_t { Optional, Required };

/// Where a command declares its arguments. It keeps CLI11, which is slow to compile, in one file.
/// A name without a dash is positional, and `valueName` stands for the value in the help.
class Arguments {
public:
    explicit Arguments(CLI::App& app) : m_app(app) {}

    void flag(const char* name, bool& value, const char* help);
    void text(const char* name, const char* valueName, std::string& value, const char* help,
              Need need = Need::Optional);
    /// An option takes one value each time that it is given; a positional takes all that remain.
    void texts(const char* name, const char* valueName, std::vector<std::string>& values, const char* help,
               Need need = Need::Optional);
    /// Declares an option that starts a group. Each value comes with how often `member` had been given before it.
    void groups(const char* name, const char* valueName, const char* member,
                std::vector<std::pair<std::string, int>>& values, const char* help);
    void choice(const char* name, const std::vector<std::string>& choices, std::string& value, const char* help);
    void number(const char* name, const char* valueName, std::optional<double>& value, double least, double most,
                const char* help, Need need = Need::Optional);
    void wholeNumber(const char* name, int& value, int least, int most, const char* help);

private:
    CLI::App& m_app;
};

/// One result in both forms. The command line prints one of them, with the warnings.
struct Answer {
    Json json = Json::object();
    std::string text;
};

struct CommandHelp {
    const char* name;
    const char* summary;
    const char* example; ///< the arguments after the command's name
};

class Command {
public:
    virtual ~Command() = default;

    virtual CommandHelp help() const = 0;
    virtual void declare(Arguments& arguments) = 0;
    /// Throws InputError or UsageError. The warnings gathered until then are still shown.
    virtual Answer run(const Console& console, Warnings& warnings) = 0;
};

inline void append(Warnings& warnings, const Warnings& more) {
    warnings.insert(warnings.end(), more.begin(), more.end());
}

} // namespace shadowpair::cli
