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
    void paintData(const Canvas& canvas) override;
    QString tipAt(QPoint point, int interval) const override;
};

} // namespace shadowpair::pages
