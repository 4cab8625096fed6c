#pragma once

#include "ui/plots/time_view.h"

namespace shadowpair {

/// The whole history at a glance, with the cursor, the chosen period and its handles, edits and bookmarks.
/// A bar's height is how many MVs are off their intent, or, if none has one, off their most frequent label.
class HistoryStrip : public TimeView {
    Q_OBJECT

public:
    explicit HistoryStrip(Study& study);

protected:
    void refresh(Study::Changes changes) override;
    QRect dataBox() const override;
    void paintData(const Canvas& canvas) override;
    void paintOver(const Canvas& canvas) override;
    QString tipAt(QPoint point, int interval) const override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;

private:
    /// If one of the period's handles is at this point, the interval at the period's other end.
    std::optional<int> anchorOfHandleAt(QPoint point) const;

    std::vector<int> m_oddMvs; ///< the height of the bar for each outcome
    std::weak_ptr<const Run> m_scoredRun;
    std::vector<std::vector<std::string>> m_scoredIntent;
};

} // namespace shadowpair
