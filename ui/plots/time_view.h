#pragma once

#include "core/present/drawing/plots.h"
#include "ui/plots/figure.h"
#include "ui/study/study_view.h"

namespace shadowpair {

/// A picture over time. A click or drag moves the cursor, a drag with Shift chooses a period, and the wheel with
/// Ctrl asks to zoom. What `paintData` draws is kept, so that moving the cursor only copies it.
class TimeView : public StudyView, public Exportable {
    Q_OBJECT

public:
    TimeView(Study& study, const QString& name, const QString& label);

    /// Shows a part of the history, or the whole of it if `view` is empty.
    void setView(std::optional<Period> view);
    /// Sets the width that is left of the time scale, for names and figures.
    void setMargin(int margin);
    /// The study must have a history.
    TimeScale scale() const;
    Figure figure() override;

signals:
    void zoomWanted(double factor, int aroundInterval);
    void panWanted(double shareOfView);

protected:
    virtual QRect dataBox() const;
    virtual void paintData(const Canvas& canvas) = 0;
    /// Paints what moves: a veil over all but the chosen period, and the cursor.
    virtual void paintOver(const Canvas& canvas);
    virtual QString tipAt(QPoint point, int interval) const = 0;
    void paintCursor(const Canvas& canvas, const QRect& band) const;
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
    QRect m_pictured; ///< the part of the widget that the picture has
    QPixmap m_picture;
};

} // namespace shadowpair
