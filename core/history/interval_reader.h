#pragma once

#include "core/history/record.h"
#include "core/history/scenario.h"

namespace shadowpair {

/// The controller as it stood in one interval after another. Stepping forward by one touches only what changed.
///
/// Each interval passes through three stages: the history's columns are read, the LP's inputs are taken as logged or
/// worked out from the record, and the case's changes are made.
class IntervalReader {
public:
    /// The scenario must outlive the reader.
    explicit IntervalReader(const Scenario& scenario);
    ~IntervalReader();

    void seek(int interval);

    /// Bad samples are NaN in it.
    const Controller& controller() const { return *m_controller; }
    const Record& record() const;
    bool controllerOff() const { return !m_controller->on; }
    /// The first needed value that is bad, or the first crossed limits. It lasts until the next call.
    const Obstacle* obstacle();
    /// What has changed since this was last asked.
    Changed takeChange();

private:
    struct Stages;

    std::unique_ptr<Stages> m_stages;
    const Controller* m_controller;
    Changed m_change = Changed::Anything;
};

/// Brings a copy of a controller up to date, touching no more than `changed` says may differ.
void copyWhatChanged(const Controller& from, Changed changed, Controller& to);

} // namespace shadowpair
