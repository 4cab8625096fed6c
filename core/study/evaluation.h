#pragma once

// From a study's content and tags to its answers. Both programs, live following and the report come this way.

#include "core/study/comparison.h"
#include "core/study/loading.h"

namespace shadowpair {

/// Matches the tags with the controller's variables. Throws InputError, naming the files.
std::shared_ptr<const History> bindStudy(const StudyContent& content, const HistoryData& data, Progress& progress);

std::shared_ptr<const Run> makeRun(Scenario scenario, Period period, Progress& progress);
/// The same history by the source that checks this scenario's: the record for a replay, and a replay for the record.
/// Nothing if the history doesn't allow the two independently, or if the scenario is reconciled.
std::optional<Scenario> crossCheckOf(const Scenario& scenario);
/// Analyses the whole history. The first `unchanged` intervals are taken from an earlier review of the same scenario.
Review reviewScenario(const Scenario& scenario, Progress& progress, const Review* earlier = nullptr, int unchanged = 0);

/// A study's answers over its whole history, with what they were worked out from.
struct Evaluation {
    StudyContent content;
    HistoryData data;
    Review review;
    std::shared_ptr<const Run> replay; ///< what cases are compared with, once one has been
    std::optional<PeriodComparison> whatIf;
    std::string whatIfProblem; ///< why the content's what-if could not be replayed
};

/// How much must be worked out again after an edit. Each step implies those before it.
enum class Outdated : std::uint8_t { Nothing, WhatIf, Review, Binding, Variables };

Outdated outdatedBy(const StudyContent& before, const StudyContent& after);

/// Does only the work that `earlier`, if given, has not done already. If the tags have changed since then, they may
/// have done so only from `changedFrom` on. Throws InputError if the history allows no source, or not the wanted one.
Evaluation evaluate(const StudyContent& content, const HistoryData& data, Progress& progress,
                    const Evaluation* earlier = nullptr, std::optional<Time> changedFrom = {});

/// Evaluates a study with a history that is new to it. A source that this history doesn't allow is dropped from the
/// study, which then chooses one by itself.
Evaluation evaluateNewHistory(LoadedStudy& study, Progress& progress);

/// Whether two controllers have the same variables and subcontrollers in the same places, so that a history bound to
/// one fits the other.
bool sameVariables(const Controller& a, const Controller& b);
/// Whether two controllers differ only in fields that no answer depends on, such as texts and the design intent.
bool sameAnswers(Controller a, Controller b);

} // namespace shadowpair
