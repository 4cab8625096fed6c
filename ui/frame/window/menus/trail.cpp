#include "ui/frame/window/menus.h"

#include <QGuiApplication>
#include <QTimer>

namespace shadowpair::frame {
namespace {

/// The places that the user has jumped from, for Back and Forward. A change of page or period is a jump, and so is a
/// move of the cursor by more than one interval. One drag is one jump.
class Trail : public QObject {
public:
    Trail(CommandMenu& menu, MainWindow& window)
        : QObject(&menu),
          m_study(window.study()),
          m_window(window),
          m_last(here()),
          m_back(menu.add({"back", "&Back", "Alt+Left"}, [this] { go(m_behind, m_ahead); })),
          m_forward(menu.add({"forward", "&Forward", "Alt+Right"}, [this] { go(m_ahead, m_behind); })) {
        enableCommands();
        m_delay.setSingleShot(true);
        connect(&m_delay, &QTimer::timeout, this, &Trail::noteJump);
        connect(&m_study, &Study::changed, this, &Trail::follow);
        connect(&m_study, &Study::replaced, this, [this] {
            m_behind.clear();
            m_ahead.clear();
            m_involuntary = true;
            enableCommands();
        });
        connect(&window, &MainWindow::pageChanged, this, [this] { m_delay.start(0); });
    }

private:
    struct Place {
        QString page;
        int cursor = 0;
        Period period;
        std::optional<VariableRef> selection;
    };

    void enableCommands() {
        m_back->setEnabled(!m_behind.empty());
        m_forward->setEnabled(!m_ahead.empty());
    }

    /// Goes to the last place in `from`, and adds the present one to `to`.
    void go(std::vector<Place>& from, std::vector<Place>& to) {
        noteJump();
        if (from.empty())
            return;
        const Place place = from.back();
        from.pop_back();
        to.push_back(m_last);
        TimeCursor& cursor = m_study.timeCursor();
        cursor.setPeriod(place.period);
        cursor.moveTo(place.cursor);
        cursor.select(place.selection);
        m_window.showPage(place.page);
        m_last = here();
        enableCommands();
    }

    Place here() const {
        const TimeCursor& cursor = m_study.timeCursor();
        return {m_window.shownPage(), cursor.interval(), cursor.period(), cursor.selection()};
    }

    void follow(Study::Changes changes) {
        // A growing history carries the cursor and the period along.
        const int size = m_study.results().history() != nullptr ? m_study.results().history()->size() : 0;
        m_involuntary |= changes.testFlag(Study::Answers) && std::exchange(m_historySize, size) != size;
        m_delay.start(0);
    }

    /// Runs after a delay, so that everything that one act changes counts as one jump.
    void noteJump() {
        constexpr std::size_t mostPlaces = 100;
        const Place before = std::exchange(m_last, here());
        const bool jumped =
            !std::exchange(m_involuntary, false) && (m_last.page != before.page || m_last.period != before.period ||
                                                     std::abs(m_last.cursor - before.cursor) > 1);
        if (jumped && !m_dragging) {
            m_behind.push_back(before);
            if (m_behind.size() > mostPlaces)
                m_behind.erase(m_behind.begin());
            m_ahead.clear();
            enableCommands();
        }
        m_dragging = (jumped || m_dragging) && QGuiApplication::mouseButtons() != Qt::NoButton;
        if (m_dragging) // It looks again soon, to see the drag end.
            m_delay.start(30);
    }

    Study& m_study;
    MainWindow& m_window;
    std::vector<Place> m_behind;
    std::vector<Place> m_ahead;
    Place m_last;
    QAction* m_back;
    QAction* m_forward;
    QTimer m_delay;
    int m_historySize = 0;
    bool m_involuntary = false; ///< something was opened, or a live history grew
    bool m_dragging = false;    ///< a drag is under way, and has made its one jump
};

} // namespace

void addTrailCommands(CommandMenu& menu, MainWindow& window) {
    new Trail(menu, window); // The menu owns it.
}

} // namespace shadowpair::frame
