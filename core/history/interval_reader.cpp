#include "core/history/interval_reader.h"

#include "core/history/reading/change_layer.h"
#include "core/history/reading/inputs.h"
#include "core/history/reading/obstacle_finder.h"
#include "core/history/reconciliation.h"

#include <utility>

namespace shadowpair {

using namespace history;

namespace {

std::vector<TimedChange> inferredChanges(const Scenario& scenario) {
    return scenario.reconciliation ? placeInHistory(scenario.reconciliation->applied, *scenario.history, scenario.model)
                                   : std::vector<TimedChange>();
}

std::vector<TimedChange> changesOfCase(const Scenario& scenario) {
    // A value that is set throughout overrules one that is set for a time, such as an edit that is undone.
    SettingChanges changes = scenario.changes;
    std::ranges::stable_sort(
        changes, {}, [](const SettingChange& change) { return std::pair(change.period.always(), change.period.from); });
    return placeInHistory(changes, *scenario.history, scenario.model);
}

} // namespace

struct IntervalReader::Stages {
    explicit Stages(const Scenario& scenario)
        : inputs(inputsFor(scenario)),
          columns(scenario, [this](const Signal& signal) { return !inputs->replaces(signal); }),
          inferred(inferredChanges(scenario), columns.controller()),
          supposed(changesOfCase(scenario), inferred.controller()),
          obstacles(scenario, columns, *inputs, supposed) {}

    std::unique_ptr<Inputs> inputs;
    ColumnReader columns;
    ChangeLayer inferred;
    ChangeLayer supposed;
    ObstacleFinder obstacles;
};

IntervalReader::IntervalReader(const Scenario& scenario)
    : m_stages(std::make_unique<Stages>(scenario)), m_controller(&m_stages->supposed.controller()) {}

IntervalReader::~IntervalReader() = default;

void IntervalReader::seek(int interval) {
    Stages& stages = *m_stages;
    Changed changed = stages.inferred.follow(interval, stages.columns.seek(interval));
    stages.inputs->fill(interval, stages.inferred.controller(), stages.columns.record());
    changed = stages.supposed.follow(interval, changed);
    if (changed != Changed::Values)
        stages.obstacles.noteNewLimits();
    m_change = std::max(m_change, changed);
}

const Record& IntervalReader::record() const {
    return m_stages->columns.record();
}

const Obstacle* IntervalReader::obstacle() {
    return m_stages->obstacles.find();
}

Changed IntervalReader::takeChange() {
    return std::exchange(m_change, Changed::Values);
}

void copyWhatChanged(const Controller& from, Changed changed, Controller& to) {
    if (changed == Changed::Anything) {
        to = from;
        return;
    }
    const auto copyAll = [&](const auto& sources, auto& copies, auto origin) {
        for (auto copy = copies.begin(); const auto& source : sources) {
            (*copy).*origin = source.*origin;
            if constexpr (requires { source.site; }) {
                if (changed == Changed::Bounds) {
                    copy->low = source.low;
                    copy->high = source.high;
                    copy->inService = source.inService;
                    copy->site.externalTarget = source.site.externalTarget;
                }
            }
            ++copy;
        }
    };
    copyAll(from.mvs, to.mvs, &Mv::value);
    copyAll(from.ffs, to.ffs, &Ff::value);
    copyAll(from.cvs, to.cvs, &Cv::prediction);
    to.on = from.on;
}

} // namespace shadowpair
