#include "app/cli/commands/commands.h"
#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "app/cli/support/text_output.h"
#include "core/io/controller/controller_file.h"
#include "core/present/common/setting_words.h"
#include "core/present/review/diagnosis_words.h"

#include <fmt/format.h>

namespace shadowpair::cli {
namespace {

Json suspectJson(const Suspect& suspect, const Scenario& scenario) {
    const History& history = *scenario.history;
    const auto timeOf = [&](std::optional<Time> written) {
        return written ? Json(history.clock.iso(history.clock.fromWritten(*written))) : Json();
    };
    Json settings = Json::list();
    Json schedule = Json::list();
    for (const SettingChange& change : suspect.settings) {
        const std::string name = signalName(change.key, scenario.model);
        settings.add(name + "=" + valueText(change));
        schedule.add(Json::object({{"setting", name},
                                   {"value", valueText(change)},
                                   {"from", timeOf(change.period.from)},
                                   {"to", timeOf(change.period.to)}}));
    }
    return Json::object({{"variable", scenario.model.variable(suspect.variable).name},
                         {"kind", suspectKindName(suspect.kind)},
                         {"from", history.isoTime(suspect.period.first)},
                         {"to", history.isoTime(suspect.period.end - 1)},
                         {"text", suspectWords(suspect, scenario).text},
                         {"settings", settings},
                         {"spells", schedule},
                         {"before", suspect.before.percent()},
                         {"after", suspect.after.percent()}});
}

std::string suspectText(const Suspect& suspect, int number, const Scenario& scenario) {
    const SuspectWords words = suspectWords(suspect, scenario);
    constexpr std::size_t mostShown = 4;
    std::string text = fmt::format("\n{}. {} ({})\n   {}\n   Fit: {} without it, {} with it.\n", number,
                                   printable(words.title), suspectKindName(suspect.kind), printable(words.text),
                                   formatPercent(suspect.before.percent()), formatPercent(suspect.after.percent()));
    for (const SettingChange& change : std::span(suspect.settings).first(std::min(mostShown, suspect.settings.size())))
        text += fmt::format("   {}\n", printable(scheduledWords(change, scenario.model)));
    return suspect.settings.size() > mostShown
               ? text + fmt::format("   and {} more\n", suspect.settings.size() - mostShown)
               : text;
}

class DiagnoseCommand : public Command {
public:
    CommandHelp help() const override {
        return {"diagnose", "Say why a model doesn't reproduce its controller's record",
                "plant.json march.csv --write mended.json"};
    }

    void declare(Arguments& arguments) override {
        m_inputs.declare(arguments, Need::Required);
        arguments.text("--write", "NEW.json", m_output, "Write the model with the settings of every likely mismatch");
    }

    Answer run(const Console& console, Warnings& warnings) override {
        if (m_inputs.source != "auto" && m_inputs.source != "reconciled")
            throw UsageError("A diagnosis reconciles the record, so it takes no other source.");
        ProgressLine line(console, m_inputs.reading.threads);
        m_inputs.amends = true;
        const LoadedScenario loaded = m_inputs.load(line.progress(), warnings);
        refuseToOverwrite(m_output, loaded.files);
        const Diagnosis diagnosis = diagnose(loaded.scenario, line.progress());
        if (diagnosis.fit.compared == 0)
            throw InputError({listed(m_inputs.histories)},
                             "No interval could be analysed. The history command says why.");
        append(warnings, diagnosisNotes(diagnosis, loaded.scenario.model));

        Controller mended = loaded.scenario.model;
        Json suspects = Json::list();
        std::string text = fmt::format("{}\n{}\n", printedName(mended), diagnosisVerdict(diagnosis));
        for (const Suspect& suspect : diagnosis.suspects) {
            suspects.add(suspectJson(suspect, loaded.scenario));
            text += suspectText(suspect, count(suspects.items()), loaded.scenario);
            amend(mended, suspect.settings);
        }
        if (!m_output.empty())
            writeController(mended, m_output);
        return {Json::object({{"compared", diagnosis.fit.compared},
                              {"fit", diagnosis.fit.percent()},
                              {"tests_gains", diagnosis.fit.testsGains},
                              {"no_vertex", diagnosis.lacksVertices},
                              {"mended_fit", diagnosis.mended.percent()},
                              {"suspects", suspects}}),
                text};
    }

private:
    ScenarioInputs m_inputs;
    std::string m_output;
};

} // namespace

std::unique_ptr<Command> diagnoseCommand() {
    return std::make_unique<DiagnoseCommand>();
}

} // namespace shadowpair::cli
