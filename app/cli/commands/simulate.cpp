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
        arguments.number("--compress", "PERCENT", m_door, 0, 100,
                         "Compress by swinging door, to this share of each range");
        arguments.number("--deadband", "PERCENT", m_deadband, 0, 100, "Or hold each sample until it moves this far");
        arguments.wholeNumber("--digits", m_digits, 1, 12, "Round to this many significant digits");
        arguments.flag("--skew", m_skew, "Let each tag lag by a part of an interval");
        arguments.flag("--no-status", m_noStatus, "Leave out the statuses");
        arguments.texts("--hide", "NAME.FIELD", m_hidden, "Use this setting, but keep it out of the history");
        arguments.text("--model-out", "FILE", m_modelOut, "Also write the controller, without what is hidden");
        arguments.text("--encoding", "NAME", m_encoding, "The encoding of text files, such as gbk or utf-16le");
        m_settings.declare(arguments);
    }

    Answer run(const Console& console, Warnings& warnings) override {
        checkArguments();
        LoadedStudy loaded = readModel(m_model, m_variables, m_encoding);
        append(warnings, loaded.warnings);
        Controller& controller = loaded.content.controller;
        m_settings.applyTo(controller);

        SimulationRequest request{m_days.value_or(1), static_cast<unsigned>(m_seed), m_script, {}, m_pace.value_or(0)};
        const Concealment concealment =
            locatedAt({"--hide"}, [&] { return conceal(controller, m_hidden, m_noStatus); });
        request.effects = {m_deadband.value_or(m_door.value_or(0)),
                           m_deadband ? Compression::Deadband : Compression::SwingingDoor, m_digits, m_skew};
        request.omitted = concealment.columns;
        if (!m_start.empty())
            request.start =
                locatedAt({"--start"}, [&] { return parseUserTime(m_start, {.utc = true}, {.timeZone = "UTC"}); });
        const auto writeModel = [&] {
            if (!m_modelOut.empty())
                writeController(concealment.modelOnFile, m_modelOut);
        };
        if (m_pace) {
            writeModel(); // whoever follows the history needs it, and the run never ends
            console.err << "Adding rows until Ctrl+C is pressed.\n" << std::flush;
        }
        ProgressLine line(console, 1);
        writeSimulation(controller, request, m_output, line.progress());
        writeModel();
        Answer answer{Json::object({{"output", m_output}, {"days", request.days}, {"seed", m_seed}}),
                      fmt::format("Wrote {}: {} of synthetic history.\n", m_output,
                                  durationWords(std::llround(request.days * oneDay)))};
        if (!m_modelOut.empty()) {
            answer.json.add("model_output", m_modelOut);
            answer.text += fmt::format("Wrote {}: the controller{}.\n", m_modelOut,
                                       m_hidden.empty() ? "" : ", without " + listed(m_hidden));
        }
        return answer;
    }

private:
    void checkArguments() const {
        if (extensionOf(m_output) == "xlsx" || extensionOf(m_output) == "json")
            throw UsageError("A simulated history is written as .csv.");
        if (m_door && m_deadband)
            throw UsageError("Give --compress or --deadband, not both.");
        if (m_pace && (m_door || m_deadband || m_digits > 0 || m_skew))
            throw UsageError("--real-time can't go with --compress, --deadband, --digits or --skew.");
        if (!m_modelOut.empty() && extensionOf(m_modelOut) != "json" && extensionOf(m_modelOut) != "xlsx")
            throw UsageError("--model-out writes a controller as .json or .xlsx.");
        refuseToOverwrite(m_output, {m_model, m_variables, m_script});
        if (!m_modelOut.empty())
            refuseToOverwrite(m_modelOut, {m_model, m_variables, m_script});
    }

    std::string m_model;
    std::string m_variables;
    std::string m_output;
    std::string m_encoding;
    std::string m_script;
    std::string m_start;
    std::optional<double> m_days;
    std::optional<double> m_pace;
    std::optional<double> m_door;
    std::optional<double> m_deadband;
    std::vector<std::string> m_hidden;
    std::string m_modelOut;
    int m_digits = 0;
    bool m_skew = false;
    bool m_noStatus = false;
    int m_seed = 1;
    SettingInputs m_settings;
};

} // namespace

std::unique_ptr<Command> simulateCommand() {
    return std::make_unique<SimulateCommand>();
}

} // namespace shadowpair::cli
