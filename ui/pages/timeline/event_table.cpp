#include "ui/pages/timeline/event_table.h"

#include "core/present/common/words.h"
#include "core/present/review/incidents.h"
#include "core/present/review/tally_tables.h"
#include "ui/common/cell_table.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

namespace shadowpair::pages {
namespace {

constexpr int mostUnfolded = 12; // With more incidents than this, all start folded.

std::pair<int, int> keyOfGroup(const EventGroup& group) {
    return {group.interval, group.kind == EventGroup::Kind::Incident ? group.incident : -1};
}

bool letsThrough(EventFilter filter, const Event& event, std::optional<VariableRef> selected) {
    switch (filter) {
    case EventFilter::Edits: return event.isEdit();
    case EventFilter::GiveUps: return event.kind == EventKind::GiveUp || event.kind == EventKind::Recovery;
    case EventFilter::Pairings: return event.kind == EventKind::Pairing;
    case EventFilter::OfSelection: return event.variable() == selected;
    default: return true;
    }
}

} // namespace

EventTable::EventTable(const Study& study, QObject* parent) : QAbstractTableModel(parent), m_study(study) {}

void EventTable::reload(EventFilter filter) {
    beginResetModel();
    m_run = m_study.results().review() != nullptr ? m_study.results().review()->actual : nullptr;
    m_events.clear();
    std::ranges::copy_if(m_study.results().events(), std::back_inserter(m_events), [&](const Event& event) {
        return m_study.timeCursor().period().contains(event.interval) &&
               letsThrough(filter, event, m_study.timeCursor().selection());
    });
    m_log = {};
    m_groups.clear();
    if (filter == EventFilter::ByIncident) {
        if (const IncidentLog* log = m_study.results().incidents())
            m_log.incidents = log->incidents;
        m_groups = groupEvents(m_events, m_log.incidents, m_study.timeCursor().period());
    }
    m_incidentGroups = static_cast<int>(std::ranges::count(m_groups, EventGroup::Kind::Incident, &EventGroup::kind));
    layOutRows();
    endResetModel();
}

bool EventTable::isUnfolded(const EventGroup& group) const {
    const bool usually = group.kind == EventGroup::Kind::Incident && m_incidentGroups <= mostUnfolded;
    return group.kind == EventGroup::Kind::Single || usually != m_toggled.contains(keyOfGroup(group));
}

void EventTable::layOutRows() {
    m_rows.clear();
    for (int event = 0; m_groups.empty() && event < count(m_events); ++event)
        m_rows.push_back({m_events[event].interval, event});
    for (int k = 0; k < count(m_groups); ++k) {
        if (m_groups[k].kind != EventGroup::Kind::Single)
            m_rows.push_back({m_groups[k].interval, -1, k});
        if (isUnfolded(m_groups[k]))
            for (const int event : m_groups[k].events)
                m_rows.push_back({m_events[event].interval, event, k});
    }
}

void EventTable::toggle(int row) {
    if (m_rows[row].event >= 0 || m_groups[m_rows[row].group].events.empty())
        return;
    const EventGroup& group = m_groups[m_rows[row].group];
    const bool folds = isUnfolded(group);
    if (m_toggled.erase(keyOfGroup(group)) == 0)
        m_toggled.insert(keyOfGroup(group));
    emit dataChanged(index(row, 0), index(row, 0));
    if (folds)
        beginRemoveRows({}, row + 1, row + count(group.events));
    else
        beginInsertRows({}, row + 1, row + count(group.events));
    layOutRows();
    if (folds)
        endRemoveRows();
    else
        endInsertRows();
}

const Incident* EventTable::incidentAt(int row) const {
    if (m_rows[row].event >= 0 || m_groups[m_rows[row].group].kind != EventGroup::Kind::Incident)
        return nullptr;
    return &m_log.incidents[m_groups[m_rows[row].group].incident];
}

int EventTable::rowNear(int interval) const {
    int nearest = 0;
    // An incident's last events come after the groups that follow it, so the rows are not in order.
    for (int row = 1; row < count(m_rows); ++row)
        if (m_rows[row].interval <= interval && m_rows[row].interval > m_rows[nearest].interval)
            nearest = row;
    return nearest;
}

std::string EventTable::summary() const {
    return (m_incidentGroups > 0 ? incidentCountWords(countIncidents(m_log, m_study.timeCursor().period())) + "; "
                                 : "") +
           counted(count(m_events), "event");
}

int EventTable::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : count(m_rows);
}

int EventTable::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : count(present::eventHeadings);
}

QVariant EventTable::headingData(const EventGroup& group, int column, int role) const {
    const bool routine = group.kind == EventGroup::Kind::Routine;
    if (role == Qt::FontRole && !routine && !m_log.incidents[group.incident].minor)
        return boldFont();
    if (role == Qt::ForegroundRole && routine)
        return theme::mutedText();
    if (role != Qt::DisplayRole)
        return {};
    const Controller& model = m_study.document().shownModel();
    if (column == 0)
        return (group.events.empty() ? "" : (isUnfolded(group) ? "▾ " : "▸ ")) +
               qt(m_run->scenario.history->timeWords(group.interval));
    if (routine)
        return column == 1 ? qt(counted(count(group.events), "routine change")) : QString();
    const Incident& incident = m_log.incidents[group.incident];
    if (column == 2)
        return qt(hoursWords(incident.hours));
    const IncidentRow row =
        incidentRow(incident, group.incident, noteOf(incident, m_study.document().content().incidentNotes), model,
                    *m_run->scenario.history);
    return qt(row.what.text + (incident.cost ? ": " + row.cost.text : ""));
}

QVariant EventTable::data(const QModelIndex& index, int role) const {
    if (!index.isValid())
        return {};
    const History& history = *m_run->scenario.history;
    if (role == WidestRole)
        return index.column() == 0 ? (history.step % oneMinute == 0 ? "▸ 30 May 2000 00:00" : "▸ 30 May 2000 00:00:00")
                                   : "000 days";
    const Row& row = m_rows[index.row()];
    if (row.event < 0)
        return headingData(m_groups[row.group], index.column(), role);
    const Event& event = m_events[row.event];
    const bool under = row.group >= 0 && m_groups[row.group].kind != EventGroup::Kind::Single;
    if (role == Qt::TextAlignmentRole && under && index.column() == 0)
        return QVariant::fromValue(Qt::AlignRight | Qt::AlignVCenter);
    if (role == MarkRole && index.column() == 1 && event.kind == EventKind::GiveUp)
        return static_cast<int>(Mark::GivenUp);
    if (role == Qt::FontRole && event.isEdit() && row.group < 0 && index.column() == 1)
        return boldFont();
    if (role != Qt::DisplayRole)
        return {};
    return qt(present::eventCellText(event, index.column(), m_study.document().shownModel(), history));
}

QVariant EventTable::headerData(int section, Qt::Orientation orientation, int role) const {
    return orientation == Qt::Horizontal && role == Qt::DisplayRole && section >= 0 && section < columnCount()
               ? QVariant(present::eventHeadings[section])
               : QVariant();
}

} // namespace shadowpair::pages
