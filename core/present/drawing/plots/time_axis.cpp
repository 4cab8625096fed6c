#include "core/present/drawing/plots.h"

#include <QDateTime>
#include <QLocale>
#include <QTimeZone>

#include <array>

namespace shadowpair {
namespace {

/// The shortest round duration that is at least `least`.
Time timeTickStep(Time least) {
    constexpr std::array steps{oneSecond,     10 * oneSecond, oneMinute,      2 * oneMinute,
                               5 * oneMinute, 15 * oneMinute, 30 * oneMinute, oneHour,
                               2 * oneHour,   3 * oneHour,    6 * oneHour,    12 * oneHour,
                               oneDay,        2 * oneDay,     4 * oneDay,     7 * oneDay};
    const auto* enough = std::ranges::lower_bound(steps, least);
    return enough != steps.end() ? *enough : floorTo(least, steps.back()) + steps.back();
}

/// Midnight shows as its date. The first tick has its date too, since there may be no midnight in view.
QString timeTickText(Time written, Time step, bool first) {
    QString format = step < oneMinute ? "HH:mm:ss" : "HH:mm";
    if (floorTo(written, oneDay) == written)
        format = step > 40 * oneDay ? "d MMM yy" : "d MMM";
    else if (first)
        format.prepend("d MMM ");
    return QLocale::c().toString(QDateTime::fromMSecsSinceEpoch(written, QTimeZone::utc()), format);
}

} // namespace

int paintTimeAxis(const Canvas& canvas, int top) {
    const TimeScale& scale = canvas.scale;
    const Clock& clock = scale.history().clock;
    const int mostTicks = std::max(1, scale.box().width() / canvas.widthOf("30 May 00:00 0"));
    const Time step = timeTickStep(scale.duration() / mostTicks);
    QList<QRect> ticks;
    int endOfText = 0;
    for (Time written = floorTo(clock.written(scale.start()) - 1, step) + step;
         clock.fromWritten(written) < scale.start() + scale.duration(); written += step) {
        const int x = qRound(scale.xOfTime(clock.fromWritten(written)));
        if (x < scale.box().left()) // the first pass of a repeated hour, when the view starts in the second
            continue;
        const QString text = timeTickText(written, step, ticks.empty());
        const QRect box(x + 3, top, canvas.widthOf(text), canvas.line() + 2);
        ticks << QRect(x, top, 1, 5);
        if (x < endOfText || box.right() > scale.box().right())
            continue;
        canvas.write(box, Qt::AlignLeft, text, canvas.palette.mutedText);
        endOfText = box.right();
    }
    canvas.fill(ticks, canvas.palette.mutedText);
    return top + canvas.line() + 8;
}

} // namespace shadowpair
