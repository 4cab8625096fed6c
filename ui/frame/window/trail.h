#pragma once

#include "ui/study/study.h"

#include <QTimer>

class QListWidget;

namespace shadowpair {

/// The places that the user has jumped from, for Back and Forward. A change of page or period is a jump, and so is a
/// move of the cursor by more than one interval. One drag is one jump.
class Trail : public QObject {
    Q_OBJECT

public:
    Trail(Study& study, QListWidget& pages);

    bool canGo(int direction) const { return !(direction < 0 ? m_behind : m_ahead).empty(); }
    /// Goes back (-1) or forward (+1).
    void go(int direction);

signals:
    void changed();

private:
    struct Place {
        int page = 0;
        int cursor = 0;
        Period period;
        std::optional<VariableRef> selection;
    };

    Place here() const;
    void follow(Study::Changes changes);
    /// Runs after a delay, so that everything that one act changes counts as one jump.
    void noteJump();

    Study& m_study;
    QListWidget& m_pages;
    std::vector<Place> m_behind;
    std::vector<Place> m_ahead;
    Place m_last;
    QTimer m_delay;
    int m_historySize = 0;
    bool m_involuntary = false; ///< something was opened, or a live history grew
    bool m_dragging = false;    ///< a drag is under way, and has made its one jump
};

} // namespace shadowpair
