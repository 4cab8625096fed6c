#include "ui/frame/trail.h"

#include <QGuiApplication>
#include <QListWidget>

namespace shadowpair {

Trail::Trail(Study& study, QListWidget& pages) : QObject(&pages), m_study(study), m_pages(pages), m_last(here()) {
    m_settling.setSingleShot(true);
    connect(&m_settling, &QTimer::timeout, this, &Trail::settle);
    connect(&study, &Study::changed, this, &Trail::follow);
    connect(&study, &Study::replaced, this, [this] {
        m_behind.clear();
        m_ahead.clear();
        m_involuntary = true;
        emit changed();
    });
    connect(&pages, &QListWidget::currentRowChanged, this, [this] { m_settling.start(0); });
}

Trail::Place Trail::here() const {
    return {m_pages.currentRow(), m_study.timeCursor().interval(), m_study.timeCursor().period(),
            m_study.timeCursor().selection()};
}

void Trail::follow(Study::Changes changes) {
    // A growing history carries the cursor and the period along.
    const int size = m_study.results().history() != nullptr ? m_study.results().history()->size() : 0;
    m_involuntary |= changes.testFlag(Study::Answers) && std::exchange(m_historySize, size) != size;
    m_settling.start(0);
}

void Trail::settle() {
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
    if (m_dragging) // to see it end
        m_settling.start(30);
}

void Trail::go(int direction) {
    settle();
    if (!canGo(direction))
        return;
    std::vector<Place>& from = direction < 0 ? m_behind : m_ahead;
    const Place place = from.back();
    from.pop_back();
    (direction < 0 ? m_ahead : m_behind).push_back(m_last);
    m_study.timeCursor().setPeriod(place.period);
    m_study.timeCursor().moveTo(place.cursor);
    m_study.timeCursor().select(place.selection);
    m_pages.setCurrentRow(place.page);
    m_last = here();
    emit changed();
}

} // namespace shadowpair
