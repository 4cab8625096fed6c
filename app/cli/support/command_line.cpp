#include "app/cli/support/command_line.h"

#include "app/cli/commands/commands.h"
#include "app/cli/support/text_output.h"
#include "core/controller/matrix.h"
#include "core/io/text/files.h"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

namespace shadowpair::cli {
namespace {

enum ExitCode : std::uint8_t { Answered = 0, BadInput = 1, BadUsage = 2 };

int refuseUsage(const Console& console, std::string_view cause, const std::string& command) {
    console.err << fmt::format("error: {}\nRun \"shadowpair-cli {}--help\" for the usage.\n", printable(cause),
                               command.empty() ? "" : command + " ");
    return BadUsage;
}

constexpr const char* outputFailure = "Can't write the result to standard output.";

/// Returns whether the argument names standard output, as in "-o /dev/stdout" or "--output=/dev/stdout".
bool namesStandardOutput(std::string_view argument) {
    return isStandardOutput(argument.starts_with('-') ? argument.substr(std::min(argument.find('/'), argument.size()))
                                                      : argument);
}

int runCommand(Command& command, bool asJson, const Console& console) {
    Warnings warnings;
    const auto showWarnings = [&] {
        for (const std::string& warning : warnings)
            console.err << "warning: " << printable(warning) << '\n';
    };
    try {
        Answer answer = command.run({console.out, console.err, console.showsProgress, asJson}, warnings);
        console.out << (asJson ? answer.json.add("warnings", Json::list(warnings)).written()
                               : printableLines(answer.text));
        if (!console.out.flush())
            throw InputError(outputFailure);
        showWarnings();
        return Answered;
    } catch (const UsageError& error) {
        return refuseUsage(console, error.what(), command.help().name);
    } catch (const std::bad_alloc&) {
        console.err << "error: There is not enough memory for this input.\n";
    } catch (const std::exception& error) {
        showWarnings();
        console.err << "error: " << printable(error.what()) << '\n';
    }
    return BadInput;
}

} // namespace

void Arguments::flag(const char* name, bool& value, const char* help) {
    m_app.add_flag(name, value, help);
}

void Arguments::text(const char* name, const char* valueName, std::string& value, const char* help, Need need) {
    m_app.add_option(name, value, help)->type_name(valueName)->required(need == Need::Required);
}

void Arguments::texts(const char* name, const char* valueName, std::vector<std::string>& values, const char* help,
                      Need need) {
    CLI::Option* option = m_app.add_option(name, values, help)->type_name(valueName)->required(need == Need::Required);
    if (option->nonpositional())
        option->allow_extra_args(false);
}

void Arguments::groups(const char* name, const char* valueName, const char* member,
                       std::vector<std::pair<std::string, int>>& values, const char* help) {
    const CLI::Option* counted = m_app.get_option(member);
    const auto note = [&values, counted](const std::string& value) {
        values.emplace_back(value, count(counted->results()));
    };
    m_app.add_option_function<std::string>(name, note, help)->type_name(valueName)->trigger_on_parse();
}

void Arguments::choice(const char* name, const std::vector<std::string>& choices, std::string& value,
                       const char* help) {
    m_app.add_option(name, value, help)->type_name(joined(choices, "|"))->check([choices](const std::string& given) {
        const bool known = std::ranges::find(choices, given) != choices.end();
        return known ? "" : fmt::format("expected one of {}, not {}.", joined(choices, ", "), inQuotes(given));
    });
}

void Arguments::number(const char* name, const char* valueName, std::optional<double>& value, double least, double most,
                       const char* help, Need need) {
    // CLI11 would read the number by the system's locale.
    const auto take = [&value, name, least, most](const std::string& given) {
        value = parseNumber(given);
        if (!value || *value < least || *value > most)
            throw CLI::ValidationError(name, fmt::format("expected a number from {} to {}, not {}.",
                                                         formatNumber(least), formatNumber(most), inQuotes(given)));
    };
    m_app.add_option_function<std::string>(name, take, help)->type_name(valueName)->required(need == Need::Required);
}

void Arguments::wholeNumber(const char* name, int& value, int least, int most, const char* help) {
    m_app.add_option(name, value, help)->type_name("N")->check(CLI::Range(least, most).description(""));
}

int runCommandLine(const std::vector<std::string>& arguments, const Console& console) {
    CLI::App app("Explains which MV of an LP-MPC controller holds which CV at its limit.", "shadowpair-cli");
    app.allow_windows_style_options(false);
    app.set_version_flag("--version", "ShadowPair " SHADOWPAIR_VERSION);
    app.require_subcommand(1);
    bool asJson = false;
    std::map<std::string, std::unique_ptr<Command>> commands;
    std::vector<std::string> names;
    for (const auto make : allCommands) {
        auto command = make();
        const CommandHelp help = command->help();
        CLI::App& subcommand = *app.add_subcommand(help.name, help.summary);
        subcommand.footer(fmt::format("Example:\n  shadowpair-cli {} {}", help.name, help.example));
        Arguments declared(subcommand);
        command->declare(declared);
        declared.flag("--json", asJson, "Print JSON in place of tables");
        names.emplace_back(help.name);
        commands[help.name] = std::move(command);
    }
    const std::string name = arguments.empty() ? "" : arguments.front();
    if (!name.starts_with('-') && !commands.contains(name))
        return refuseUsage(
            console,
            fmt::format("Give a command: {}.{}", joined(names, ", "), name.empty() ? "" : suggestion(name, names)), "");
    try {
        app.parse(std::vector(arguments.rbegin(), arguments.rend()));
    } catch (const CLI::Success& request) {
        app.exit(request, console.out, console.err);
        if (console.out.flush())
            return Answered;
        console.err << "error: " << outputFailure << '\n';
        return BadInput;
    } catch (const CLI::ParseError& error) {
        return refuseUsage(console, error.what(), commands.contains(name) ? name : "");
    }
    // A file that is written to standard output must be all that arrives there.
    std::ostream& out = std::ranges::any_of(arguments, namesStandardOutput) ? console.err : console.out;
    return runCommand(*commands.at(app.get_subcommands().front()->get_name()), asJson,
                      {out, console.err, console.showsProgress});
}

} // namespace shadowpair::cli
