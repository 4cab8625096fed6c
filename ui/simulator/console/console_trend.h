#pragma once

#include "ui/plots/time_view.h"

namespace shadowpair::console {

/// One variable's last few hours up to the cursor, in a space too narrow for a long title.
class ConsoleTrend : public TimeView {
    Q_OBJECT

public:
    ConsoleTrend(Study& study, const QString& name);

    void setVariable(VariableRef variable);

protected:
    void refresh(Study::Changes changes) override;
    void paintEvent(QPaintEvent* event) override;
    QRect dataBox() const override;
    void paintData(const Canvas& canvas) override;
    void paintOver(const Canvas& canvas) override;
    QString tipAt(QPoint point, int interval) const override;

private:
    bool hasVariable() const { return m_variable.index < document().model().size(m_variable.kind); }

    VariableRef m_variable;
};

} // namespace shadowpair::console
