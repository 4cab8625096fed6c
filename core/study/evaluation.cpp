#include "core/study/evaluation.h"

#include "core/history/compressed_record.h"
#include "core/io/historian/historian_file.h"

#include <utility>

namespace shadowpair {
namespace {

std::shared_ptr<const Run> runOfAnalysis(Scenario scenario, Analysis analysis) {
    auto run = std::make_shared<Run>(Run{std::move(scenario), std::move(analysis)});
    run->episodes = findEpisodes(run->analysis, run->scenario.model);
    run->whole = tally(run->analysis, run->analysis.period, run->scenario.model);
    return run;
}

Review reviewStudy(const StudyContent& content, const HistoryData& data, Progress& progress, const Evaluation* earlier,
                   std::optional<Time> changedFrom) {
    const Outdated outdated = earlier != nullptr ? outdatedBy(earlier->content, content) : Outdated::Variables;
    const bool sameTags = outdated < Outdated::Binding && earlier->data.tags == data.tags;
    if (sameTags && outdated < Outdated::Review)
        return earlier->review;
    std::shared_ptr<const History> history = earlier != nullptr ? earlier->review.actual->scenario.history : nullptr;
    int unchanged = 0;
    if (changedFrom && outdated < Outdated::Review) {
        Rebound grown =
            rebindHistory(*data.tags, content.controller, content.import.map, history.get(), *changedFrom, progress);
        history = std::make_shared<const History>(std::move(grown.history));
        unchanged = grown.unchanged;
    } else if (!sameTags) {
        history = bindStudy(content, data, progress);
    }
    if (unchanged == 0)
        return reviewScenario(chooseScenario(content.controller, history, {}, content.source, progress), progress);
    // What reconciling found, or that the gains are right, serves until the history has grown by about a quarter. That
    // keeps the work in proportion to the rows that come.
    const auto stageOf = [](const History& rows) { return std::floor(std::log(rows.size()) / std::log(1.25)); };
    Scenario scenario = earlier->review.actual->scenario;
    const bool hasGrown = stageOf(*std::exchange(scenario.history, history)) != stageOf(*history);
    const bool mayNeedReconciling = !scenario.reconciliation && !content.source && earlier->review.sources.reconciled;
    if (hasGrown || (mayNeedReconciling && !isSelfConsistent(scenario.model, history, progress)))
        scenario = chooseScenario(content.controller, history, {}, content.source, progress);
    else if (scenario.reconciliation)
        unchanged = intervalsReadAsBefore(scenario, unchanged);
    return reviewScenario(scenario, progress, &earlier->review, unchanged);
}

} // namespace

std::shared_ptr<const History> bindStudy(const StudyContent& content, const HistoryData& data, Progress& progress) {
    return std::make_shared<const History>(
        bindFiles(*data.tags, data.paths, content.controller, content.import.map, progress));
}

std::shared_ptr<const Run> makeRun(Scenario scenario, Period period, Progress& progress) {
    Analysis analysis = analyse(scenario, period, progress);
    return runOfAnalysis(std::move(scenario), std::move(analysis));
}

std::optional<Scenario> crossCheckOf(const Scenario& scenario) {
    if (scenario.source == Source::Reconciled || !sourcesOf(*scenario.history, scenario.model).comparable())
        return std::nullopt;
    Scenario other = scenario;
    other.source = Source::Replay;
    if (scenario.source == Source::Replay) {
        // A case asks what would have happened, and what did happen is the record as it stands.
        other.source = scenario.reconciliation ? Source::Reconciled : Source::Recorded;
        other.changes.clear();
    }
    return other;
}

Review reviewScenario(const Scenario& scenario, Progress& progress, const Review* earlier, int unchanged) {
    const History& history = *scenario.history;
    const bool continues = earlier != nullptr && earlier->actual->scenario.source == scenario.source &&
                           earlier->actual->scenario.reconciliation == scenario.reconciliation;
    const auto analysed = [&](const Scenario& which, const Analysis* before) {
        return before != nullptr ? analyseOnward(which, *before, unchanged, progress)
                                 : analyse(which, history.whole(), progress);
    };
    Review review{sourcesOf(history, scenario.model),
                  runOfAnalysis(scenario, analysed(scenario, continues ? &earlier->actual->analysis : nullptr)),
                  findEdits(history)};
    if (scenario.source == Source::Reconciled) {
        review.agreement = agreementWithRecord(review.actual->analysis);
    } else if (const auto other = crossCheckOf(scenario)) {
        review.crossCheck =
            std::make_shared<const Analysis>(analysed(*other, continues ? earlier->crossCheck.get() : nullptr));
        review.agreement = compare(review.actual->analysis, *review.crossCheck);
    }
    return review;
}

Outdated outdatedBy(const StudyContent& before, const StudyContent& after) {
    const Controller& was = before.controller;
    const Controller& is = after.controller;
    if (!sameVariables(was, is))
        return Outdated::Variables;
    const bool sameModel = sameAnswers(was, is);
    // A schedule is laid over the model's own values as the history is bound, so with one, any setting is part of that.
    const auto sameStart = [](const Revision& a, const Revision& b) { return a.from == b.from; };
    if (!std::ranges::equal(was.revisions.all(), is.revisions.all(), sameStart))
        return Outdated::Binding;
    const bool scheduled = !was.schedule.empty() || !is.schedule.empty();
    if (before.import.map != after.import.map || was.intervalSeconds != is.intervalSeconds || (scheduled && !sameModel))
        return Outdated::Binding;
    if (!sameModel || before.source != after.source)
        return Outdated::Review;
    return before.whatIf() != after.whatIf() ? Outdated::WhatIf : Outdated::Nothing;
}

Evaluation evaluate(const StudyContent& content, const HistoryData& data, Progress& progress, const Evaluation* earlier,
                    std::optional<Time> changedFrom) {
    Evaluation result{content, data, reviewStudy(content, data, progress, earlier, changedFrom)};
    const std::shared_ptr<const Run>& actual = result.review.actual;
    if (earlier != nullptr && earlier->review.actual == actual)
        result.replay = earlier->replay;
    else if (actual->scenario.source == Source::Replay)
        result.replay = actual;
    if (content.whatIf().empty())
        return result;
    try {
        result.whatIf = compareOver(pairCase(actual->scenario, content.whatIf()), actual->analysis.period, progress,
                                    {result.replay});
        result.replay = result.whatIf->steppedWithout;
    } catch (const InputError& error) {
        result.whatIfProblem = error.what();
    }
    return result;
}

Evaluation evaluateNewHistory(LoadedStudy& study, Progress& progress) {
    StudyContent& content = study.content;
    if (content.source &&
        !sourcesOf(*bindStudy(content, study.data, progress), content.controller).allows(*content.source))
        content.source.reset();
    return evaluate(content, study.data, progress);
}

bool sameVariables(const Controller& a, const Controller& b) {
    return a.subcontrollers() == b.subcontrollers() && a.variables() == b.variables() && a.names() == b.names();
}

bool sameAnswers(Controller a, Controller b) {
    std::vector<Field> idle = allFields();
    std::erase_if(idle, [](Field field) { return field == Field::Name || fieldEffect(field) != FieldEffect::None; });
    const auto dropIdle = [&](Controller& controller) {
        controller.name = controller.notes = controller.currency = {};
        for (const VariableRef ref : controller.variables())
            for (const Field field : idle)
                if (hasField(ref.kind, field))
                    setField(controller, ref, field, {});
    };
    for (Controller* controller : {&a, &b}) {
        dropIdle(*controller);
        controller->revisions.editEach(dropIdle);
    }
    return a == b;
}

} // namespace shadowpair
