#include "tests/support/histories.h"

#include "core/history/reconciliation.h"
#include "core/history/snapshot.h"

namespace shadowpair::test {

std::vector<double> stretches(const std::vector<std::pair<int, double>>& parts) {
    std::vector<double> samples;
    for (const auto& [rows, sample] : parts)
        samples.insert(samples.end(), rows, sample);
    return samples;
}

TagSet tagsOf(const Columns& columns, std::shared_ptr<SampleTexts> texts) {
    auto times = std::make_shared<std::vector<Time>>();
    for (int row = 0; row < count(columns.begin()->second); ++row)
        times->push_back(historyStart + row * oneMinute);
    TagSet tags;
    tags.texts = std::move(texts);
    tags.clock.utc = true;
    tags.layouts = {Layout::Wide};
    for (const auto& [name, samples] : columns)
        tags.tags.push_back({name, {}, {}, times, Series(samples)});
    return tags;
}

Scenario scenarioOf(const Controller& model, const TagSet& tags, Source source, const TagMap& map) {
    Progress progress(1);
    return {model, std::make_shared<const History>(bindHistory(tags, model, map, progress)), {}, source};
}

Analysis analyseWhole(const Scenario& scenario, int threads) {
    Progress progress(threads);
    return analyse(scenario, scenario.history->whole(), progress);
}

std::shared_ptr<const Run> runWhole(const Scenario& scenario, Progress& progress) {
    return makeRun(scenario, scenario.history->whole(), progress);
}

Review reviewHistory(const Controller& model, const std::shared_ptr<const History>& history,
                     std::optional<Source> wanted, Progress& progress) {
    return reviewScenario(chooseScenario(model, history, {}, wanted, progress), progress);
}

Columns wanderingColumns(const Controller& model, Dice& dice, int rows, bool wholeNumbers) {
    Columns columns;
    const auto add = [&](const std::string& name, double usual, double changesPerRow, const auto& redraw) {
        double sample = usual;
        for (int row = 0; row < rows; ++row) {
            sample = dice.chance(changesPerRow) ? redraw() : sample;
            columns[name].push_back(sample);
        }
    };
    const auto around = [&](double centre) {
        return [&, centre] { return centre + (wholeNumbers ? dice.whole(-1, 1) : dice.between(-1, 1)); };
    };
    const auto mostlyOne = [&] { return dice.chance(0.8) ? 1.0 : 0.0; };
    constexpr double often = 0.2;
    constexpr double seldom = 0.003;
    for (const Mv& mv : model.mvs) {
        add(mv.name + ".value", mv.value, often, around(mv.value));
        add(mv.name + ".high", mv.high, seldom, around(mv.high + 1));
        add(mv.name + ".cost", mv.cost, seldom, around(mv.cost));
        add(mv.name + ".in_service", 1, seldom, mostlyOne);
    }
    for (const Cv& cv : model.cvs) {
        add(cv.name + ".prediction", cv.prediction, often, around(cv.prediction));
        add(cv.name + ".in_service", 1, seldom, mostlyOne);
        add(cv.name + ":" + model.mvs.front().name + ".gain_multiplier", 1, seldom, around(2));
    }
    add("controller.on", 1, seldom, mostlyOne);
    return columns;
}

void addTargets(Columns& columns, const Controller& model) {
    const Scenario scenario = scenarioOf(model, tagsOf(columns));
    Solver solver;
    for (int interval = 0; interval < scenario.history->size(); ++interval) {
        const Explanation explanation = takeSnapshot(scenario, interval, solver).explanation;
        for (const VariableRef ref : model.variables()) {
            const auto& targets = ref.kind == Kind::Mv ? explanation.mvTargets : explanation.cvTargets;
            if (ref.kind != Kind::Ff)
                columns[model.variable(ref).name + ".target"].push_back(
                    explanation.answered() ? static_cast<float>(targets[ref.index]) : emptySample);
        }
    }
}

} // namespace shadowpair::test
