#include "app/cli/commands/commands.h"

#include "app/cli/support/history_output.h"
#include "app/cli/support/inputs.h"
#include "app/cli/support/progress_line.h"
#include "core/history/reconciliation.h"
#include "core/present/review/cautions.h"

#include <fmt/format.h>

namespace shadowpair::cli {
namespace {

Agreement compareSources(const HistoryResult& result, const Scenario& other, Progress& progress, Warnings& warnings) {
    Agreement agreement = compare(result.analysis, analyse(other, result.analysis.period, progress));
    constexpr double byChance = 0.01; // Near a change of the active set, rounding alone can make them disagree.
    if (result.scenario.changes.empty() && agreement.compared - agreement.agreed > byChance * agreement.compared &&
        isSelfConsistent(other.model, other.history, progress))
        warnings.push_back(fmt::format(
            "Replay and the record disagree in {} of {}, first at {} and last at {}. There the gains, costs "
            "or ranks on file may not be the ones that ran: diagnose looks for which.",
            counted(agreement.compared - agreement.agreed, ""), counted(agreement.compared, "interval"),
            other.history->isoTime(agreement.disagreements[0].first),
            other.history->isoTime(agreement.disagreements.back().end - 1)));
    return agreement;
}

class HistoryCommand : public Command {
public:
    CommandHelp help() const override {
        return {"history", "Count each MV's pairings over a history",
                "plant.json march.csv --from 2026-03-10 --intervals constraints.csv"};
    }

    void declare(Arguments& arguments) override {
        m_inputs.declare(arguments, Need::Required);
        arguments.text("--from", "TIME", m_from, "Leave out the intervals before this time");
        arguments.text("--to", "TIME", m_to, "Leave out the intervals after this time");
        arguments.text("--intervals", "OUT.csv", m_intervals, "Write each MV's constraint in every analysed interval");
    }

    Answer run(const Console& console, Warnings& warnings) override {
        ProgressLine line(console, m_inputs.reading.threads);
        const LoadedScenario loaded = m_inputs.load(line.progress(), warnings);
        refuseToOverwrite(m_intervals, loaded.files);
        const Period period = periodBetween(m_from, m_to, *loaded.scenario.history, loaded.reading);
        std::optional<PeriodComparison> both;
        if (loaded.compared)
            both = compareOver(*loaded.compared, period, line.progress());
        const Analysis analysis = both ? both->with->analysis : analyse(loaded.scenario, period, line.progress());
        const Tally counts = tally(analysis, period, loaded.scenario.model);
        HistoryResult result{loaded.scenario, analysis, counts};
        append(warnings, tallyWarnings(result.counts, loaded.scenario, result.analysis, period));
        if (result.counts.analysed == 0)
            warnings.emplace_back("No interval could be analysed.");
        if (loaded.scenario.source == Source::Reconciled)
            result.agreement = agreementWithRecord(result.analysis);
        else if (const auto other = crossCheckOf(loaded.scenario))
            result.agreement = compareSources(result, *other, line.progress(), warnings);
        if (!m_intervals.empty())
            writeIntervals(result, m_intervals, line.progress());
        Answer answer{historyJson(result), historyText(result)};
        if (both)
            addComparison(*both, answer);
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
