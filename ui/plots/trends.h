#pragma once

#include "ui/plots/time_view.h"

namespace shadowpair {

/// The trends of the selected variable and its partner, with their limits and any what-if.
class Trends : public TimeView {
    Q_OBJECT

public:
    explicit Trends(Study& study);

    /// From now on shows only this limit's variable, with the limit's value on file if it has one.
    void showLimit(const Signal& limit, std::optional<double> onFile);

    /// From now on shows the pinned trends too, above the others.
    void showPinned() { m_showsPinned = true; }

    const std::vector<VariableRef>& variables() const { return m_variables; }

protected:
    void refresh(Study::Changes changes) override;
    QRect dataBox() const override;
    void paintData(const Canvas& canvas) override;
    void paintOver(const Canvas& canvas) override;
    QString tipAt(QPoint point, int interval) const override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    QRect boxOfTrend(int index) const;
    void replayTargets(const TimeScale& scale);

    std::vector<VariableRef> m_variables;
    bool m_showsPinned = false;
    int m_pins = 0; ///< how many of the first variables are pinned
    std::optional<Signal> m_limit;
    std::optional<double> m_onFile;
    /// Replayed targets for one interval in each column of pixels, which stand in where the history has none.
    Matrix m_targets;
    Matrix m_whatIfTargets;
    std::vector<int> m_sampled;
    Job m_replaying;
};

} // namespace shadowpair
