#pragma once

#include "ui/plots/time_view.h"

namespace shadowpair {

/// The recorded trends of the selected variable and its partner, with their limits, above the time axis.
class Trends : public TimeView {
    Q_OBJECT

public:
    explicit Trends(Study& study);

    /// From now on shows only this limit's variable, with the limit's value on file if it has one.
    void showLimit(const Signal& limit, std::optional<double> onFile);

    const std::vector<VariableRef>& variables() const { return m_variables; }

protected:
    void refresh(Study::Changes changes) override;
    QRect dataBox() const override;
    void paintData(const Canvas& canvas) override;
    void paintOver(const Canvas& canvas) override;
    QString tipAt(QPoint point, int interval) const override;

private:
    QRect boxOfTrend(int index) const;
    void replayTargets(const TimeScale& scale);

    std::vector<VariableRef> m_variables;
    std::optional<Signal> m_limit;
    std::optional<double> m_onFile;
    /// Replayed targets for one interval in each column of pixels, which stand in where the history has none.
    Matrix m_targets;
    std::vector<int> m_sampled;
    Job m_replaying;
};

} // namespace shadowpair
