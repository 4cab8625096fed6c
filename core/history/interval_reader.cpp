#include "core/history/interval_reader.h"

#include "core/history/reading/change_layer.h"
#include "core/history/reading/inputs.h"
#include "core/history/reading/obstacle_finder.h"

#include <utility>

namespace shadowpair {

using namespace history;

struct IntervalReader::Stages {
    explicit Stages(const Scenario& scenario)
        : inputs(inputsFor(scenario)),
          columns(scenario, [this](const Signal& signal) { return !inputs->replaces(signal); }),
          inferred(inputs->inferredChanges(), columns.controller()),
          supposed(inputs->changesOfCase(scenario), inferred.controller()),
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
    changed = std::max(changed, stages.inputs->fill(interval, stages.inferred.controller(), stages.columns.record()));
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

const Reconciler& IntervalReader::reconciler() const {
    return *m_stages->inputs->reconciler();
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
                    copy->site.inferredLevel = source.site.inferredLevel;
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
