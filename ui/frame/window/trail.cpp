#include "ui/frame/window/trail.h"

#include <QGuiApplication>
#include <QListWidget>

namespace shadowpair {

Trail::Trail(Study& study, QListWidget& pages) : QObject(&pages), m_study(study), m_pages(pages), m_last(here()) {
    m_delay.setSingleShot(true);
    connect(&m_delay, &QTimer::timeout, this, &Trail::noteJump);
    connect(&study, &Study::changed, this, &Trail::follow);
    connect(&study, &Study::replaced, this, [this] {
        m_behind.clear();
        m_ahead.clear();
        m_involuntary = true;
        emit changed();
    });
    connect(&pages, &QListWidget::currentRowChanged, this, [this] { m_delay.start(0); });
}

Trail::Place Trail::here() const {
    const TimeCursor& cursor = m_study.timeCursor();
    return {m_pages.currentRow(), cursor.interval(), cursor.period(), cursor.selection()};
}

void Trail::follow(Study::Changes changes) {
    // A growing history carries the cursor and the period along.
    const int size = m_study.results().history() != nullptr ? m_study.results().history()->size() : 0;
    m_involuntary |= changes.testFlag(Study::Answers) && std::exchange(m_historySize, size) != size;
    m_delay.start(0);
}

void Trail::noteJump() {
    constexpr std::size_t mostPlaces = 100;
    const Place before = std::exchange(m_last, here());
    const bool jumped =
        !std::exchange(m_involuntary, false) &&
        (m_last.page != before.page || m_last.period != before.period || std::abs(m_last.cursor - before.cursor) > 1);
    if (jumped && !m_dragging) {
        m_behind.push_back(before);
        if (m_behind.size() > mostPlaces)
            m_behind.erase(m_behind.begin());
        m_ahead.clear();
        emit changed();
    }
    m_dragging = (jumped || m_dragging) && QGuiApplication::mouseButtons() != Qt::NoButton;
    if (m_dragging) // look again, to see the drag end
        m_delay.start(30);
}

void Trail::go(int direction) {
    noteJump();
    if (!canGo(direction))
        return;
    std::vector<Place>& from = direction < 0 ? m_behind : m_ahead;
    const Place place = from.back();
    from.pop_back();
    (direction < 0 ? m_ahead : m_behind).push_back(m_last);
    TimeCursor& cursor = m_study.timeCursor();
    cursor.setPeriod(place.period);
    cursor.moveTo(place.cursor);
    cursor.select(place.selection);
    m_pages.setCurrentRow(place.page);
    m_last = here();
    emit changed();
}

} // namespace shadowpair
