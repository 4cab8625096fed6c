#pragma once

#include "core/analysis/event_groups.h"
#include "ui/study/study.h"

#include <QAbstractTableModel>

namespace shadowpair::pages {

enum class EventFilter : std::uint8_t { ByIncident, All, Edits, GiveUps, Pairings, OfSelection };

/// The events of the chosen period. There may be a hundred thousand, so their words are made when asked for.
class EventTable : public QAbstractTableModel {
    Q_OBJECT

public:
    EventTable(const Study& study, QObject* parent);

    void reload(EventFilter filter);
    /// Returns null for the heading of a group.
    const Event* eventAt(int row) const { return m_rows[row].event >= 0 ? &m_events[m_rows[row].event] : nullptr; }
    /// Returns null unless the row heads an incident.
    const Incident* incidentAt(int row) const;
    int intervalAt(int row) const { return m_rows[row].interval; }
    /// Returns the first row of the last interval on show, at or before this one.
    int rowNear(int interval) const;
    /// Folds or unfolds the group that a row heads.
    void toggle(int row);
    /// Returns such as "4 incidents; 2,508 events".
    std::string summary() const;

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    struct Row {
        int interval = 0;
        int event = -1;
        int group = -1;
    };

    void layOutRows();
    bool isUnfolded(const EventGroup& group) const;
    QVariant headingData(const EventGroup& group, int column, int role) const;

    const Study& m_study;
    std::shared_ptr<const Run> m_run; ///< whose variables and times the events refer to
    std::vector<Event> m_events;
    IncidentLog m_log;                ///< a copy of the study's incidents, without the loss of each interval
    std::vector<EventGroup> m_groups; ///< empty in a plain list
    int m_incidentGroups = 0;
    std::set<std::pair<int, int>> m_toggled; ///< groups that the user has opened or closed, by start and incident
    std::vector<Row> m_rows;
};

} // namespace shadowpair::pages
