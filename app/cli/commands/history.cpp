#include "app/cli/commands/commands.h"

#include "app/cli/support/history_output.h"
#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "core/history/reconciliation.h"
#include "core/present/cautions.h"

#include <fmt/format.h>

namespace shadowpair::cli {
namespace {

Agreement compareSources(const HistoryResult& result, Progress& progress, Warnings& warnings) {
    Scenario other = result.scenario;
    other.source = other.source == Source::Replay ? Source::Recorded : Source::Replay;
    // --set asks what would have happened, and what did happen is the record as it stands.
    const bool whatIf = !other.changes.empty();
    if (other.source == Source::Recorded) {
        other.source = other.reconciliation ? Source::Reconciled : Source::Recorded;
        other.changes.clear();
    }
    Agreement agreement = compare(result.analysis, analyse(other, result.analysis.period, progress));
    constexpr double byChance = 0.01; // near a change of the active set, rounding alone can part them
    if (!whatIf && agreement.compared - agreement.agreed > byChance * agreement.compared &&
        isSelfConsistent(other.model, other.history, progress))
        warnings.push_back(fmt::format(
            "Replay and the record disagree in {} of {}, first at {} and last at {}. There the gains, costs "
            "or ranks on file may not be the ones that ran: diagnose looks for which.",
            counted(agreement.compared - agreement.agreed, ""), counted(agreement.compared, "interval"),
            other.history->isoTime(agreement.disagreements[0].first),
            other.history->isoTime(agreement.disagreements.back().end - 1)));
    return agreement;
}

void addRunWithoutSettings(const HistoryResult& result, Progress& progress, Answer& answer) {
    Scenario unchanged = result.scenario;
    unchanged.changes.clear();
    HistoryResult without{unchanged, analyse(unchanged, result.analysis.period, progress)};
    without.counts = tally(without.analysis, without.analysis.period, unchanged.model);
    addComparison(result, without, progress, answer);
}

class HistoryCommand : public Command {
public:
    CommandHelp help() const override {
        return {"history", "Count each MV's pairings over a history",
                "plant.json march.csv --from 2026-03-10 --intervals labels.csv"};
    }

    void declare(Arguments& arguments) override {
        m_inputs.declare(arguments, Need::Required);
        arguments.text("--from", "TIME", m_from, "Leave out the intervals before this time");
        arguments.text("--to", "TIME", m_to, "Leave out the intervals after this time");
        arguments.text("--intervals", "OUT.csv", m_intervals, "Write the labels of every analysed interval");
    }

    Answer run(const Console& console, Warnings& warnings) override {
        ProgressLine line(console, m_inputs.reading.threads);
        const LoadedScenario loaded = m_inputs.load(line.progress(), warnings);
        refuseToOverwrite(m_intervals, loaded.files);
        const Period period = periodBetween(m_from, m_to, *loaded.scenario.history, loaded.reading);
        HistoryResult result{loaded.scenario, analyse(loaded.scenario, period, line.progress())};
        result.counts = tally(result.analysis, period, loaded.scenario.model);
        append(warnings, tallyWarnings(result.counts, loaded.scenario, result.analysis, period));
        if (result.counts.analysed == 0)
            warnings.emplace_back("No interval could be analysed.");
        if (loaded.scenario.source == Source::Reconciled)
            result.agreement = agreementWithRecord(result.analysis);
        else if (loaded.sources.comparable())
            result.agreement = compareSources(result, line.progress(), warnings);
        if (!m_intervals.empty())
            writeIntervals(result, m_intervals, line.progress());
        Answer answer{historyJson(result), historyText(result)};
        if (!loaded.scenario.changes.empty() && loaded.scenario.source == Source::Replay)
            addRunWithoutSettings(result, line.progress(), answer);
        return answer;
    }

private:
    ScenarioInputs m_inputs;
    std::string m_from;
    std::string m_to;
    std::string m_intervals;
};

} // namespace

std::unique_ptr<Command> historyCommand() {
    return std::make_unique<HistoryCommand>();
}

} // namespace shadowpair::cli
