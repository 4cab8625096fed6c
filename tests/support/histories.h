#pragma once

// Synthetic histories for tests, built without a file.

#include "core/study/evaluation.h"
#include "tests/support/controllers.h"

namespace shadowpair::test {

/// 2026-01-01T00:00:00Z
inline constexpr Time historyStart = 1'767'225'600'000;

/// Samples by column name, such as "MV1.high", with a row for each minute.
using Columns = std::map<std::string, std::vector<double>>;

/// A column from stretches of {rows, sample}.
std::vector<double> stretches(const std::vector<std::pair<int, double>>& parts);

/// `texts` is needed only for samples that are words.
TagSet tagsOf(const Columns& columns, std::shared_ptr<SampleTexts> texts = std::make_shared<SampleTexts>());
Scenario scenarioOf(const Controller& model, const TagSet& tags, Source source = Source::Replay,
                    const TagMap& map = {});
Analysis analyseWhole(const Scenario& scenario, int threads = 1);
std::shared_ptr<const Run> runWhole(const Scenario& scenario, Progress& progress);
Review reviewHistory(const Controller& model, const std::shared_ptr<const History>& history,
                     std::optional<Source> wanted, Progress& progress);

/// Values and predictions that wander about the model's, with now and then an edit of a limit, cost, gain multiplier
/// or service flag. With `wholeNumbers` many intervals are degenerate.
Columns wanderingColumns(const Controller& model, Dice& dice, int rows, bool wholeNumbers = false);
/// Adds the targets that a replay gives, in single precision as a historian stores them.
void addTargets(Columns& columns, const Controller& model);

} // namespace shadowpair::test
