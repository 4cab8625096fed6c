#include "ui/pages.h"

#include "ui/common/table_view.h"
#include "ui/pages/causes_page.h"
#include "ui/pages/timeline/event_table.h"
#include "ui/plots/lanes.h"
#include "ui/plots/trends.h"
#include "ui/study/edits.h"

#include <QScrollBar>
#include <QTabWidget>
#include <QTimer>

namespace shadowpair {

using namespace pages;

namespace {

constexpr std::array flickerLengths{1, 2, 5, 15, 60, 240};
constexpr int fewestInView = 10;

/// Labels and trends over time, above the list of events or the causes of a move.
class TimelinePage : public Page {
public:
    explicit TimelinePage(Study& study) : Page(study) {
        m_legend->setTextFormat(Qt::RichText);
        m_legend->setToolTip("Where one pixel covers many intervals, a lane shows the most frequent constraint, and "
                             "its top edge any that was abnormal.");

        m_laneScroller->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
        connect(m_laneScroller->verticalScrollBar(), &QScrollBar::rangeChanged, this, &TimelinePage::revealSelectedLane,
                Qt::QueuedConnection);
        for (const TimeView* view : std::array<TimeView*, 2>{m_lanes, m_trends}) {
            connect(view, &TimeView::zoomWanted, this, &TimelinePage::zoom);
            connect(view, &TimeView::panWanted, this, [this](double share) {
                const int by = static_cast<int>(std::copysign(std::ceil(std::abs(share) * m_view.length()), share));
                setView({m_view.first + by, m_view.end + by});
            });
        }
        m_trends->showPinned();
        m_trendScroller->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOn);
        m_trended->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        m_trended->setMinimumContentsLength(12);
        connect(m_trended, &QComboBox::activated, this,
                [this](int choice) { timeCursor().select(document().model().variables()[choice]); });
        m_pin->setToolTip("A pinned trend stays, whatever is selected. Click its title to select it again.");

        m_tabs->setDocumentMode(true);
        m_tabs->addTab(makeEventList(), "Events");
        m_tabs->addTab(named(new CausesPage(study), "causesPage", "Causes"), "Causes of a move");
        connect(m_tabs, &QTabWidget::currentChanged, this, [this] { invalidate(Study::Cursor); });
        for (QWidget* part : std::array<QWidget*, 3>{m_laneScroller, m_trendScroller, m_tabs})
            m_splitter->addWidget(part);

        QPushButton* zoomIn = button("zoomIn", "Zoom in", [this] { zoom(3, timeCursor().interval()); });
        zoomIn->setToolTip("Ctrl and the wheel zoom, and Shift and the wheel pan.");
        QPushButton* choose = button("chooseView", "Choose as period", [this] { timeCursor().setPeriod(m_view); });
        choose->setToolTip("Tallies only what is in view. A drag with Shift chooses a period too.");
        setBody(down({across({zoomIn,
                              button("zoomOut", "Zoom out", [this] { zoom(1.0 / 3, timeCursor().interval()); }),
                              choose,
                              m_trended,
                              m_pin,
                              {m_legend, 1}}),
                      {m_splitter, 1}}));
    }

private:
    std::optional<MissingInput> missingInput() const override { return missingReview(); }

    void present(Study::Changes changes) override {
        if (changes.testAnyFlags(Study::Content | Study::Answers)) {
            int widest = fontMetrics().horizontalAdvance("Given up");
            for (const Mv& mv : document().shownModel().mvs)
                widest = std::max(widest, fontMetrics().horizontalAdvance(qt(mv.name)));
            const int margin = std::min(widest, theme::line() * 11) + 14;
            m_lanes->setMargin(margin);
            m_trends->setMargin(margin);
            m_legend->setText(laneLegendHtml(document().model(), results().review()->actual->whole));
            QStringList names;
            for (const VariableRef variable : document().model().variables())
                names << qt(document().shownModel().variable(variable).name);
            setItems(*m_trended, names);
        }
        const std::vector<VariableRef> variables = document().model().variables();
        m_trended->setCurrentIndex(static_cast<int>(std::ranges::find(variables, trended()) - variables.begin()));
        m_pin->setText(isPinned() ? "Unpin trend" : "Pin trend");
        shareHeight();
        followStudy(changes);
        presentEvents(changes);
    }

    VariableRef trended() const { return timeCursor().selection().value_or(VariableRef{}); }

    bool isPinned() const { return std::ranges::count(timeCursor().pinnedTrends(), trended()) > 0; }

    /// The user's own sizes last until the panes have other needs.
    void shareHeight() {
        const int lanes = (count(document().shownModel().mvs) + 1) * (results().whatIfRun() != nullptr ? 2 : 1);
        const int pins = count(timeCursor().pinnedTrends());
        const std::array needs{lanes, pins, m_tabs->currentIndex()};
        if (std::exchange(m_needs, needs) == needs)
            return;
        const int available = std::max(height(), theme::line() * 30) - theme::line() * 4;
        const int forTabs = available * (m_tabs->currentIndex() == 0 ? 30 : 48) / 100;
        const int spare = available - forTabs - theme::line() * (11 + 4 * pins);
        const int forLanes =
            std::min(lanes * m_lanes->laneHeight() + 4, std::clamp(spare, available / 6, available * 45 / 100));
        m_splitter->setSizes({forLanes, available - forLanes - forTabs, forTabs});
    }

    QWidget* makeEventList() {
        m_eventView->setSelectionBehavior(QAbstractItemView::SelectRows);
        connect(m_eventFilter, &QComboBox::currentIndexChanged, this, [this] { invalidate(Study::ChosenPeriod); });
        connect(m_flickers, &QComboBox::activated, this,
                [this](int choice) { results().setShortestEvent(flickerLengths[choice]); });
        connect(m_eventView, &TableView::reached, this, [this](const QModelIndex& index) {
            const Event* event = m_events->eventAt(index.row());
            const Incident* incident = m_events->incidentAt(index.row());
            const auto variable =
                event != nullptr ? event->variable() : (incident != nullptr ? incident->lead() : std::nullopt);
            timeCursor().moveTo(m_events->intervalAt(index.row()));
            if (variable)
                timeCursor().select(variable);
        });
        connect(m_eventView, &TableView::clicked, this, [this](const QModelIndex& index) {
            if (index.column() == 0)
                m_events->toggle(index.row());
        });
        connect(m_eventView, &TableView::menuOpening, this, [this](QMenu* menu, const QModelIndex& index) {
            if (!index.isValid() || m_events->eventAt(index.row()) == nullptr)
                return;
            const Event event = *m_events->eventAt(index.row());
            menu->addAction("Show the &causes", this, [this] { triggerCommand("why"); });
            if (event.isEdit() && event.variable())
                menu->addAction("&What if this edit had not been made?", this,
                                [this, event] { undoRecordedEdits(document(), results(), {event}); });
        });
        connect(m_eventView, &TableView::activated, this, [this](const QModelIndex& index) {
            if (m_events->eventAt(index.row()) != nullptr)
                triggerCommand("why");
            else
                m_events->toggle(index.row());
        });
        return widgetOf(padded(down({across({m_eventFilter, m_flickers, {m_eventCount, 1}}), {m_eventView, 1}}), 2));
    }

    void presentEvents(Study::Changes changes) {
        const auto filter = static_cast<EventFilter>(m_eventFilter->currentIndex());
        if (filter == EventFilter::ByIncident)
            results().wantIncidents();
        if (changes.testAnyFlags(Study::Content | Study::Answers | Study::ChosenPeriod | Study::Incidents) ||
            (filter == EventFilter::OfSelection && changes.testFlag(Study::Selection))) {
            m_events->reload(filter);
            m_eventView->fitColumns({1});
            m_eventCount->setText(qt(m_events->summary()) + ". Double-click an event for its causes.");
            QStringList choices;
            for (const int length : flickerLengths)
                choices << (length == 1
                                ? "Show every flicker"
                                : "Hide flickers under " + qt(durationWords(length * results().history()->step)));
            setItems(*m_flickers, choices);
            m_flickers->setCurrentIndex(static_cast<int>(std::ranges::find(flickerLengths, results().shortestEvent()) -
                                                         flickerLengths.begin()));
        }
        const QModelIndex current = m_eventView->currentIndex();
        if (m_events->rowCount() > 0 &&
            (!current.isValid() || m_events->intervalAt(current.row()) != timeCursor().interval())) {
            m_eventView->selectionModel()->setCurrentIndex(
                m_events->index(m_events->rowNear(timeCursor().interval()), 0),
                QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
            // A list that has just been filled can't be scrolled until it is laid out.
            if (!current.isValid())
                QTimer::singleShot(0, this, [this] { m_eventView->scrollTo(m_eventView->currentIndex()); });
        }
    }

    void followStudy(Study::Changes changes) {
        const Period period = timeCursor().period();
        const History& history = *results().history();
        const bool otherHistory =
            std::exchange(m_followedStart, history.time(0)) != history.time(0) || history.size() < m_followedSize;
        const int before = std::exchange(m_followedSize, history.size());
        // A live history grows under a view that reaches its end.
        if (!otherHistory && history.size() > before && m_view.end == before)
            setView({m_view.first == 0 ? 0 : m_view.first + history.size() - before, history.size()});
        if (m_followedPeriod == Period{0, before})
            m_followedPeriod.end = history.size();
        const bool otherPeriod = std::exchange(m_followedPeriod, period) != period;
        // A period dragged out here must not zoom the picture under the mouse.
        const bool chosenHere = m_lanes->underMouse() || m_trends->underMouse();
        if (otherHistory || (otherPeriod && !chosenHere)) {
            setView(period);
        } else if (const int cursor = timeCursor().interval();
                   changes.testFlag(Study::Cursor) && !m_view.contains(cursor)) {
            const int first = cursor - m_view.length() / 2;
            setView({first, first + m_view.length()});
        }
        if (changes.testFlag(Study::Selection))
            revealSelectedLane();
    }

    void revealSelectedLane() {
        if (const auto mv = timeCursor().selected(Kind::Mv)) {
            const int half = m_lanes->topOf(0) / 2; // This includes a what-if's twin lane.
            m_laneScroller->ensureVisible(0, m_lanes->topOf(*mv) + half, 0, half + m_lanes->laneHeight() / 2);
        }
    }

    /// Shows this period, which is moved inside the history if need be and keeps its length.
    void setView(Period view) {
        const int size = results().history()->size();
        const int length = std::clamp(view.length(), std::min(fewestInView, size), size);
        const int first = std::clamp(view.first, 0, size - length);
        m_view = {first, first + length};
        m_lanes->setView(m_view);
        m_trends->setView(m_view);
    }

    void zoom(double factor, int aroundInterval) {
        const int around = m_view.contains(aroundInterval) ? aroundInterval : m_view.first + m_view.length() / 2;
        const int length = std::max(fewestInView, qRound(m_view.length() / factor));
        const int first = around - qRound(static_cast<double>(around - m_view.first) * length / m_view.length());
        setView({first, first + length});
    }

    QSplitter* m_splitter = verticalSplitter();
    Lanes* m_lanes = new Lanes(study());
    QScrollArea* m_laneScroller = scrolling(m_lanes);
    Trends* m_trends = new Trends(study());
    QScrollArea* m_trendScroller = scrolling(m_trends);
    QComboBox* m_trended = comboBox("trended", "Variable of the trend");
    QPushButton* m_pin = button("pinTrend", "Pin trend", [this] { timeCursor().pinTrend(trended(), !isPinned()); });
    QTabWidget* m_tabs = named(new QTabWidget, "timelineTabs", "Events or causes");
    QLabel* m_legend = named(plainLabel({}, LabelStyle::Muted), "laneLegend");
    EventTable* m_events = new EventTable(study(), this);
    TableView* m_eventView = new TableView("events", "Events", m_events);
    QComboBox* m_eventFilter = comboBox("eventFilter", "Events shown",
                                        {"By incident", "All events", "Edits and service changes", "Give-ups",
                                         "Pairing changes", "Of the selected variable"});
    QComboBox* m_flickers = comboBox("flickers", "Flickers hidden");
    QLabel* m_eventCount = narrowable(named(captionLabel({}, LabelStyle::Muted), "eventCount"));
    std::array<int, 3> m_needs{}; ///< the lanes, the pinned trends and the tab that the heights were shared for
    Period m_view;
    Period m_followedPeriod;
    Time m_followedStart = 0;
    int m_followedSize = std::numeric_limits<int>::max();
};

} // namespace

Page* makeTimelinePage(Study& study) {
    return new TimelinePage(study);
}

} // namespace shadowpair
