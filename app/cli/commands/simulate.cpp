#include "app/cli/commands/commands.h"

#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "core/io/controller/controller_file.h"
#include "core/io/historian/time_text.h"
#include "core/io/study/simulation_file.h"
#include "core/io/text/files.h"

#include <fmt/format.h>

namespace shadowpair::cli {
namespace {

class SimulateCommand : public Command {
public:
    CommandHelp help() const override {
        return {"simulate", "Run a controller in closed loop, and write a synthetic history",
                "plant.json --days 7 --script incidents.json -o week.csv"};
    }

    void declare(Arguments& arguments) override {
        arguments.text("MODEL", "FILE", m_model, "The controller", Need::Required);
        arguments.text("-o,--output", "OUT.csv", m_output, "The history to write", Need::Required);
        arguments.text("--variables", "FILE", m_variables, "A variables table or .ccf to lay over MODEL");
        arguments.number("--days", "DAYS", m_days, 0, 10'000, "How long the plant runs; 1 by default");
        arguments.wholeNumber("--seed", m_seed, 0, std::numeric_limits<int>::max(), "Chooses the disturbances");
        arguments.text("--script", "FILE", m_script, "Incidents, in JSON");
        arguments.text("--start", "TIME", m_start, "The first row's time, in UTC; by default the history ends now");
        arguments.number("--real-time", "SECONDS", m_pace, 0.01, 86'400, "Then add a row this often, until stopped");
        m_settings.declare(arguments);
    }

    Answer run(const Console& console, Warnings& warnings) override {
        if (extensionOf(m_output) == "xlsx" || extensionOf(m_output) == "json")
            throw UsageError("A simulated history is written as .csv.");
        std::vector<std::string> inputs{m_model};
        if (!m_variables.empty())
            inputs.push_back(m_variables);
        refuseToOverwrite(m_output, {m_model, m_variables, m_script});
        LoadedController loaded = readController(inputs);
        append(warnings, loaded.warnings);
        Controller& controller = loaded.controller;
        m_settings.applyTo(controller);

        SimulationRequest request{m_days.value_or(1), static_cast<unsigned>(m_seed), m_script, {}, m_pace.value_or(0)};
        if (!m_start.empty())
            request.start =
                locatedAt({"--start"}, [&] { return parseUserTime(m_start, {.utc = true}, {.timeZone = "UTC"}); });
        if (m_pace)
            console.err << "Adding rows until Ctrl+C is pressed.\n" << std::flush;
        ProgressLine line(console, 1);
        writeSimulation(controller, request, m_output, line.progress());
        return {Json::object({{"output", m_output}, {"days", request.days}, {"seed", m_seed}}),
                fmt::format("Wrote {}: {} of synthetic history.\n", m_output,
                            durationWords(std::llround(request.days * oneDay)))};
    }

private:
    std::string m_model;
    std::string m_variables;
    std::string m_output;
    std::string m_script;
    std::string m_start;
    std::optional<double> m_days;
    std::optional<double> m_pace;
    int m_seed = 1;
    SettingInputs m_settings;
};

} // namespace

std::unique_ptr<Command> simulateCommand() {
    return std::make_unique<SimulateCommand>();
}

} // namespace shadowpair::cli
