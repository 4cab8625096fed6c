#include "app/cli/commands/commands.h"

#include "app/cli/support/inputs.h"
#include "app/cli/support/interval_output.h"

namespace shadowpair::cli {
namespace {

class ExplainCommand : public Command {
public:
    CommandHelp help() const override {
        return {"explain", "Explain one interval: constraints, moves, shadow prices and pairs",
                "plant.json march.csv --at \"2026-03-12 02:14\" --set Feed.high=42"};
    }

    void declare(Arguments& arguments) override {
        m_inputs.declare(arguments);
        arguments.flag("--matrices", m_matrices, "Also print the method's matrices, which JSON always has");
    }

    Answer run(const Console& console, Warnings& warnings) override {
        const LoadedInterval interval = m_inputs.load(console, warnings);
        Answer answer = intervalAnswer(interval.snapshot, console, m_matrices);
        answer.text.insert(0, interval.title() + "\n");
        if (!interval.time.empty())
            answer.json.add("time", interval.time)
                .add("source", sourceName(interval.source))
                .add("doubtful", interval.snapshot.doubt.has_value());
        if (interval.comparison)
            addComparison(*interval.comparison, answer);
        return answer;
    }

private:
    IntervalInputs m_inputs;
    bool m_matrices = false;
};

} // namespace

std::unique_ptr<Command> explainCommand() {
    return std::make_unique<ExplainCommand>();
}

} // namespace shadowpair::cli
