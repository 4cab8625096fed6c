#include "core/present/drawing/time_scale.h"

namespace shadowpair {

TimeScale::TimeScale(const History& history, Period view, const QRect& box)
    : m_history(history),
      m_view(view),
      m_box(box),
      m_start(history.time(view.first)),
      m_duration(history.time(view.end - 1) + history.step - m_start) {
    const auto timeOf = [&](int column) {
        return m_start + static_cast<Time>(static_cast<double>(m_duration) * column / box.width());
    };
    for (int column = 0; column < box.width(); ++column) {
        const int first = history.intervalAt(timeOf(column));
        const int last = history.intervalAt(std::max(timeOf(column), timeOf(column + 1) - 1));
        const bool startsInGap = timeOf(column) - history.time(first) >= history.step * 3 / 2;
        m_columns.push_back(overlap({first + (startsInGap ? 1 : 0), last + 1}, view));
    }
}

double TimeScale::xOfTime(Time time) const {
    return m_box.left() + static_cast<double>(time - m_start) / static_cast<double>(m_duration) * m_box.width();
}

double TimeScale::xOf(int interval) const {
    return xOfTime(interval < m_history.size() ? m_history.time(interval)
                                               : m_history.time(interval - 1) + m_history.step);
}

int TimeScale::intervalAt(double x) const {
    const double share = (x - m_box.left()) / std::max(1, m_box.width());
    const Time time = m_start + static_cast<Time>(share * static_cast<double>(m_duration));
    return std::clamp(m_history.intervalAt(time), m_view.first, m_view.end - 1);
}

QRect TimeScale::spanOf(Period period, const QRect& band) const {
    constexpr int leastWidth = 2;
    const Period shown = overlap(period, m_view);
    if (shown.length() == 0)
        return {};
    const int left = std::min(static_cast<int>(xOf(shown.first)), m_box.right() + 1 - leastWidth);
    const int end = qRound(xOfTime(m_history.time(shown.end - 1) + m_history.step));
    return {left, band.top(), std::max(leastWidth, end - left), band.height()};
}

QList<QRect> TimeScale::spansOf(std::span<const Period> periods, const QRect& band) const {
    QList<QRect> spans;
    for (const Period period : periods) {
        const QRect span = spanOf(period, band);
        if (span.isEmpty())
            continue;
        if (!spans.empty() && spans.back().right() + 1 >= span.left())
            spans.back() |= span;
        else
            spans << span;
    }
    return spans;
}

} // namespace shadowpair
