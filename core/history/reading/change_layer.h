#pragma once

#include "core/history/schedule.h"
#include "core/optimizer/solver.h"

namespace shadowpair::history {

/// Follows a controller from interval to interval, with changes laid over it. It never alters the one beneath.
class ChangeLayer {
public:
    /// `beneath` must outlive the layer. Of two changes of one setting, the later in the list wins.
    ChangeLayer(std::vector<TimedChange> changes, Controller& beneath);

    /// Catches up with what `changed` beneath, and returns what has changed in `controller`.
    Changed follow(int interval, Changed changed) { return m_changes.empty() ? changed : remake(interval, changed); }
    /// With no changes at all, it is the controller beneath.
    Controller& controller() { return m_changes.empty() ? m_beneath : m_changed; }
    const Controller& controller() const { return m_changes.empty() ? m_beneath : m_changed; }
    /// Whether a change that is now in force sets this signal.
    bool sets(const Signal& key) const;

private:
    Changed remake(int interval, Changed changed);
    bool chooseChanges(int interval);

    std::vector<TimedChange> m_changes;
    Controller& m_beneath;
    Controller m_changed;
    std::vector<const SettingChange*> m_inForce;
    Period m_steady; ///< throughout which the same changes are in force
};

} // namespace shadowpair::history
