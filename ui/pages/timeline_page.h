#pragma once

#include "ui/pages/page.h"

class QComboBox;
class QScrollArea;
class QSplitter;

namespace shadowpair {

namespace pages {
class EventTable;
}

class Lanes;
class TableView;
class Trends;

class TimelinePage : public Page {
    Q_OBJECT

public:
    explicit TimelinePage(Study& study);

private:
    std::optional<MissingInput> missingInput() const override { return missingReview(); }
    void present(Study::Changes changes) override;
    QWidget* makeEventList();
    void presentEvents(Study::Changes changes);
    void followStudy(Study::Changes changes);
    void revealSelectedLane();
    /// Shows this period, which is moved inside the history if need be and keeps its length.
    void setView(Period view);
    void zoom(double factor, int aroundInterval);

    QSplitter* m_splitter;
    Lanes* m_lanes;
    QScrollArea* m_laneScroller;
    Trends* m_trends;
    QLabel* m_legend;
    pages::EventTable* m_events;
    TableView* m_eventView;
    QComboBox* m_eventFilter;
    QComboBox* m_flickers;
    QLabel* m_eventCount;
    int m_laneCount = 0;
    Period m_view;
    Period m_followedPeriod;
    Time m_followedStart = 0;
    int m_followedSize = std::numeric_limits<int>::max();
};

} // namespace shadowpair
