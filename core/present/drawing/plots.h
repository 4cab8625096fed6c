#pragma once

// The plots over time, as both the window and the report draw them.
//
// They measure in pixels and in lines of the painter's font. They use no clipping and no patterned brushes, which
// a report would lose in HTML or turn into bitmaps in PDF.

#include "core/analysis/incidents.h"
#include "core/present/drawing/palette.h"
#include "core/present/drawing/time_scale.h"
#include "core/present/drawing/trend.h"

#include <QPainter>

#include <set>

namespace shadowpair {

/// What a plot is painted with. Names and the figures of a value axis go to the left of the scale's box.
struct Canvas {
    QPainter& painter;
    const Palette& palette;
    const TimeScale& scale;

    int line() const { return painter.fontMetrics().height(); }
    int widthOf(const QString& text) const { return painter.fontMetrics().horizontalAdvance(text); }
    /// Returns a strip across the time scale.
    QRect band(int top, int height) const { return {scale.box().left(), top, scale.box().width(), height}; }
    void fill(const QList<QRect>& boxes, const QColor& colour) const;
    /// Draws one line of text, which may overrun its box.
    void write(const QRect& box, Qt::Alignment alignment, const QString& text, const QColor& colour) const;
};

/// Paints ticks and times in the line of text that starts at `top`. Returns the y below them.
int paintTimeAxis(const Canvas& canvas, int top);

/// Hatches the columns of `band` that are mostly doubtful, and the top edge of those that are partly doubtful.
/// Returns whether there are any.
bool paintDoubt(const Canvas& canvas, std::span<const Period> doubtful, const QRect& band);

/// Paints a title in the first line of `band`, and below it the curves and the figures of their limits.
void paintTrend(const Canvas& canvas, const Trend& trend, const Variable& variable, const QRect& band,
                Period highlighted = {});
/// Tints a period of a trend that has already been painted in the same `band`.
void highlightInTrend(const Canvas& canvas, Period period, const QRect& band);

/// Fills the scale's box with the mean loss in each column, under numbered bars for up to `mostNumbered` of the
/// costliest incidents. Bars that overlap go in rows, and the cheaper ones are left out where the rows are full.
void paintLoss(const Canvas& canvas, const IncidentLog& log, int mostNumbered, int mostRows);

/// What a lane can show, in the order of its legend. As on a control-room display, only what is abnormal has a colour.
enum class LaneShade : std::uint8_t {
    Normal, ///< on the design intent, or for an MV without one, at its most frequent constraint
    OffIntent,
    Unusual, ///< at any other constraint, for an MV without a design intent
    GivenUp,
    NotAnalysed,
    Doubtful,
};

struct LaneKey {
    QColor colour;
    QString meaning;
};

LaneKey laneKeyOf(LaneShade shade, const Palette& palette);

/// Paints lanes of labels over time, each in a band of the canvas. A gap in the history stays blank.
class LanePainter {
public:
    LanePainter(const Canvas& canvas, const Controller& model) : m_canvas(canvas), m_model(model) {}

    void paintName(const QString& name, const QColor& colour, const QRect& band) const;
    void paintGiveUps(const Episodes& episodes, const QRect& band);
    /// A column shows its most frequent constraint, and its top edge any abnormal one, so that shares look right and a
    /// single interval still shows. `ranking` lists every constraint in view, with the usual one first.
    void paintMv(int mv, const Episodes& episodes, std::span<const LabelCount> ranking, const QRect& band);
    /// Explains the shades that have been painted, in lines that start at `top`. Returns the y below them.
    int paintLegend(int top);

private:
    void paintShade(LaneShade shade, const QList<QRect>& boxes);
    void paintDoubtOver(const Episodes& episodes, const QRect& band);
    /// Writes the constraint's name in the span, shortened if need be. Returns whether there was space for it.
    bool paintLabel(const QString& name, LaneShade shade, const QRect& span, bool overHatching) const;

    Canvas m_canvas;
    const Controller& m_model;
    std::set<LaneShade> m_painted;
};

} // namespace shadowpair
