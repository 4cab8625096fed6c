#pragma once

#include "ui/plots/time_scale.h"
#include "ui/study/study_view.h"

namespace shadowpair {

/// A picture over time. A click or drag moves the cursor, a drag with Shift chooses a period, and the wheel with
/// Ctrl asks to zoom. What `paintData` draws is kept, so that moving the cursor only copies it.
class TimeView : public StudyView {
    Q_OBJECT

public:
    TimeView(Study& study, const QString& name, const QString& label);

    /// None is the whole history.
    void setView(std::optional<Period> view);
    /// The width left of the time scale.
    void setMargin(int margin);
    /// The study must have a history.
    TimeScale scale() const;

signals:
    void zoomWanted(double factor, int aroundInterval);
    void panWanted(double shareOfView);

protected:
    virtual QRect dataBox() const;
    virtual void paintData(QPainter& painter, const TimeScale& scale) = 0;
    virtual void paintOver(QPainter& painter, const TimeScale& scale);
    virtual QString tipAt(QPoint point, int interval) const = 0;
    /// Draws the data again at the next paint.
    void discardPicture();
    /// Starts a drag that chooses the period from this interval.
    void anchorPeriodAt(int interval) { m_anchor = interval; }
    int margin() const { return m_margin; }

    void refresh(Study::Changes changes) override;
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    std::optional<Period> m_view;
    int m_margin = 0;
    std::optional<int> m_anchor;
    QPixmap m_picture;
};

} // namespace shadowpair
