#include "core/analysis/review.h"

namespace shadowpair {

std::shared_ptr<const Run> makeRun(Scenario scenario, Progress& progress) {
    auto run = std::make_shared<Run>();
    run->scenario = std::move(scenario);
    run->analysis = analyse(run->scenario, run->scenario.history->whole(), progress);
    run->episodes = findEpisodes(run->analysis, run->scenario.model);
    run->whole = tally(run->analysis, run->analysis.period, run->scenario.model);
    return run;
}

Review reviewHistory(const Controller& model, const std::shared_ptr<const History>& history,
                     std::optional<Source> wanted, Progress& progress) {
    Review review{.sources = sourcesOf(*history, model)};
    const Source source = chooseSource(review.sources, wanted, false);
    review.actual = makeRun({model, history, {}, source}, progress);
    review.edits = findEdits(*history);
    if (review.sources.comparable()) {
        const Scenario other{model, history, {}, source == Source::Replay ? Source::Recorded : Source::Replay};
        review.agreement = compare(review.actual->analysis, analyse(other, history->whole(), progress));
    }
    return review;
}

bool sameVariables(const Controller& a, const Controller& b) {
    return std::ranges::equal(a.variables(), b.variables(), [&](VariableRef x, VariableRef y) {
        return x == y && a.variable(x).name == b.variable(y).name;
    });
}

bool sameAnswers(Controller a, Controller b) {
    for (Controller* controller : {&a, &b}) {
        controller->name = controller->notes = controller->currency = {};
        for (const VariableRef ref : controller->variables())
            controller->variable(ref).description = controller->variable(ref).unit = {};
        for (Mv& mv : controller->mvs) {
            mv.ideal.clear();
            mv.typicalMove.reset();
        }
    }
    return a == b;
}

} // namespace shadowpair
