#include "core/history/reading/change_layer.h"

#include "core/history/interval_reader.h"

#include <utility>

namespace shadowpair::history {
namespace {

/// The least that `copyWhatChanged` must be told to overwrite this field.
Changed overwrittenAt(Field field) {
    switch (field) {
    case Field::Value:
    case Field::Prediction:
    case Field::ControllerOn: return Changed::Values;
    case Field::Low:
    case Field::High:
    case Field::InService:
    case Field::ExternalTarget: return Changed::Bounds;
    default: return Changed::Anything;
    }
}

} // namespace

ChangeLayer::ChangeLayer(std::vector<TimedChange> changes, Controller& beneath)
    : m_changes(std::move(changes)), m_beneath(beneath), m_changed(m_changes.empty() ? Controller() : beneath) {
    // Readers look at the controller before its first interval, for what no column can change, such as transforms.
    for (const TimedChange& timed : m_changes)
        if (timed.change.period.always() && !isColumn(timed.change.key.field))
            applyChange(m_changed, timed.change);
}

/// Returns whether other changes are now in force than before.
bool ChangeLayer::chooseChanges(int interval) {
    const bool isFirst = m_steady.length() == 0;
    std::vector<const SettingChange*> inForce;
    m_steady = {0, std::numeric_limits<int>::max()};
    for (const auto& [change, period] : m_changes) {
        if (period.contains(interval))
            inForce.push_back(&change);
        for (const int edge : {period.first, period.end})
            m_steady = overlap(m_steady, edge <= interval ? Period{edge, m_steady.end} : Period{m_steady.first, edge});
    }
    m_inForce.swap(inForce);
    return isFirst || m_inForce != inForce;
}

Changed ChangeLayer::remake(int interval, Changed changed) {
    if (!m_steady.contains(interval) && chooseChanges(interval))
        changed = Changed::Anything;
    copyWhatChanged(m_beneath, changed, m_changed);
    for (const SettingChange* change : m_inForce)
        if (changed >= overwrittenAt(change->key.field))
            applyChange(m_changed, *change);
    return changed;
}

bool ChangeLayer::sets(const Signal& key) const {
    return std::ranges::any_of(m_inForce, [&](const SettingChange* change) { return change->key == key; });
}

} // namespace shadowpair::history
