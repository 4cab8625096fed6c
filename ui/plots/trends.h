#pragma once

#include "ui/plots/time_view.h"

namespace shadowpair {

/// The recorded trends of the selected variable and its partner, with their limits, above the time axis.
class Trends : public TimeView {
    Q_OBJECT

public:
    explicit Trends(Study& study);

    const std::vector<VariableRef>& variables() const { return m_variables; }

protected:
    void refresh(Study::Changes changes) override;
    QRect dataBox() const override;
    void paintData(QPainter& painter, const TimeScale& scale) override;
    void paintOver(QPainter& painter, const TimeScale& scale) override;
    QString tipAt(QPoint point, int interval) const override;

private:
    QRect boxOfTrend(int index) const;
    void paintVariable(QPainter& painter, const TimeScale& scale, VariableRef variable, const QRect& box) const;

    void replayTargets(const TimeScale& scale);

    std::vector<VariableRef> m_variables;
    /// Where the history has no targets, those of a replay at one interval in each column of pixels.
    Matrix m_targets;
    std::vector<int> m_sampled;
    Job m_replaying;
};

} // namespace shadowpair
