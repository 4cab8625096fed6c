#pragma once

#include "core/analysis/sweep.h"
#include "ui/plots/plot.h"

namespace shadowpair {

/// The objective against one setting, with a band for each segment and its breakpoints.
class SweepPlot : public Plot {
    Q_OBJECT

public:
    SweepPlot();

    /// `captions` has an entry for each segment. `present` is the setting's value now.
    void setSweep(std::vector<SweepSegment> segments, QStringList captions, double present);
    const std::vector<SweepSegment>& segments() const { return m_segments; }

signals:
    /// The user double-clicked at this value of the setting.
    void valuePicked(double value);

protected:
    void drawContent(QPainter& painter) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;

private:
    std::vector<SweepSegment> m_segments;
    QStringList m_captions;
    double m_present = unknown;
};

QColor segmentColour(const SweepSegment& segment, int index);

} // namespace shadowpair
