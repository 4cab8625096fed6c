#pragma once

#include "ui/plots/time_view.h"

namespace shadowpair::pages {

/// The loss an hour over the whole history, with the costliest incidents numbered as in the list.
class LossPlot : public TimeView {
    Q_OBJECT

public:
    explicit LossPlot(Study& study);

protected:
    void refresh(Study::Changes changes) override;
    QRect dataBox() const override;
    void paintData(QPainter& painter, const TimeScale& scale) override;
    QString tipAt(QPoint point, int interval) const override;

private:
    struct IncidentBar {
        int number = 0;
        bool givesUp = false;
        QRect span;
        QRect label;
    };

    /// Those that overlap go in rows, and the cheaper are left out where the rows are full.
    std::vector<IncidentBar> barsOf(const TimeScale& scale, const IncidentLog& log) const;
    /// Returns the bottom of their bars.
    int paintIncidents(QPainter& painter, const TimeScale& scale, const IncidentLog& log) const;
    void paintLoss(QPainter& painter, const TimeScale& scale, const IncidentLog& log, int top) const;
};

} // namespace shadowpair::pages
