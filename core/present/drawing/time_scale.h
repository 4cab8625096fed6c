#pragma once

#include "core/history/history.h"

#include <QList>
#include <QRect>

namespace shadowpair {

/// A part of a history laid across a box, to scale in time, with the intervals that fall in each column of pixels.
class TimeScale {
public:
    TimeScale(const History& history, Period view, const QRect& box);

    const History& history() const { return m_history; }
    const QRect& box() const { return m_box; }
    Period view() const { return m_view; }
    Time start() const { return m_start; }
    Time duration() const { return m_duration; }
    /// The intervals in each column. A column in a gap of the history has none.
    const std::vector<Period>& columns() const { return m_columns; }

    /// Returns the x of a time, which may lie outside the box.
    double xOfTime(Time time) const;
    /// Returns the x at which an interval starts.
    double xOf(int interval) const;
    /// Returns the interval in view that is nearest to `x`.
    int intervalAt(double x) const;
    /// Returns the part of `band` that a period covers, widened so that it can be seen. It is empty if the period is
    /// out of view.
    QRect spanOf(Period period, const QRect& band) const;
    /// Returns the spans of periods that are in ascending order, joined where they touch.
    QList<QRect> spansOf(std::span<const Period> periods, const QRect& band) const;

private:
    const History& m_history;
    Period m_view;
    QRect m_box;
    Time m_start;
    Time m_duration;
    std::vector<Period> m_columns;
};

/// Calls `use(item, intervals)` for each item that overlaps a column, with the length of the overlap. The items are
/// ordered by their `period`. The search starts at `next`, which is advanced for the following column.
template <typename Iterator, typename Use>
void forEachIn(Period column, Iterator& next, Iterator end, Use use) {
    while (next != end && next->period.end <= column.first)
        ++next;
    for (Iterator item = next; column.length() > 0 && item != end && item->period.first < column.end; ++item)
        use(*item, overlap(item->period, column).length());
}

} // namespace shadowpair
