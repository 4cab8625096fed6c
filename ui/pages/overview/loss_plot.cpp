#include "ui/pages/overview/loss_plot.h"

#include "core/present/incidents.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

#include <QPainter>

#include <array>
#include <numeric>

namespace shadowpair::pages {
namespace {

constexpr int mostNumbered = 12;

/// 1, 2 or 5 times a power of ten, such that about `ticks` of them span the range.
double lossTickStep(double range, int ticks) {
    const double decade = std::pow(10.0, std::floor(std::log10(range / ticks)));
    for (const double multiple : {1, 2, 5})
        if (multiple * decade * ticks >= range)
            return multiple * decade;
    return 10 * decade;
}

} // namespace

LossPlot::LossPlot(Study& study) : TimeView(study, "lossPlot", "The loss over time") {}

void LossPlot::refresh(Study::Changes changes) {
    setMargin(theme::line() * 7 / 2);
    setMinimumHeight(theme::line() * 6);
    if (changes.testFlag(Study::Incidents))
        discardPicture();
    TimeView::refresh(changes);
}

QRect LossPlot::dataBox() const {
    return TimeView::dataBox().adjusted(0, 0, 0, -theme::line() - 4);
}

void LossPlot::paintData(QPainter& painter, const TimeScale& scale) {
    const QRect box = scale.box();
    scale.paintAxis(painter, QRect(box.left(), box.bottom() + 1, box.width(), theme::line() + 2));
    const IncidentLog* log = study().incidents();
    if (log == nullptr)
        return;
    const int belowBars = paintIncidents(painter, scale, *log) + theme::line() / 2;
    if (!log->loss.empty())
        paintLoss(painter, scale, *log, belowBars);
    scale.paintDoubt(painter, study().review()->actual->episodes.doubtful, box);
}

void LossPlot::paintLoss(QPainter& painter, const TimeScale& scale, const IncidentLog& log, int top) const {
    QRect box = scale.box();
    box.setTop(top);
    std::vector<double> means;
    for (const Period bucket : scale.buckets()) {
        const Period known = overlap(bucket, log.period);
        const auto losses = std::span(log.loss).subspan(std::min(known.first, count(log.loss)), known.length());
        means.push_back(std::accumulate(losses.begin(), losses.end(), 0.0) / std::max(1, known.length()));
    }
    means.push_back(0);
    const auto [least, most] = std::ranges::minmax(means);
    const double range = most > least ? most - least : 1;
    const auto yOf = [&, bottom = least](double loss) {
        return box.bottom() - (box.height() - 1) * (loss - bottom) / range;
    };
    const double step = lossTickStep(range, std::max(2, box.height() / (2 * theme::line())));
    for (auto tick = std::llround(std::ceil(least / step)); static_cast<double>(tick) * step <= most; ++tick) {
        const double loss = static_cast<double>(tick) * step;
        painter.fillRect(QRectF(box.left(), std::round(yOf(loss)), box.width(), 1), theme::rule());
        painter.setPen(theme::mutedText());
        painter.drawText(QRectF(0, yOf(loss) - theme::line() / 2.0, box.left() - 6, theme::line()),
                         Qt::AlignRight | Qt::AlignVCenter, qt(formatNumber(loss, 3)));
    }
    for (int column = 0; column < count(scale.buckets()); ++column)
        painter.fillRect(QRectF(box.left() + column, yOf(0), 1, yOf(means[column]) - yOf(0)).normalized(),
                         theme::accent());
}

int LossPlot::paintIncidents(QPainter& painter, const TimeScale& scale, const IncidentLog& log) const {
    const std::vector<IncidentBar> bars = barsOf(scale, log);
    std::array<QRegion, 2> covered; // without a give-up, and with one. However many overlap, a time is tinted once
    int bottom = theme::line();
    for (const IncidentBar& bar : bars) {
        covered[bar.givesUp ? 1 : 0] +=
            QRect(QPoint(bar.span.left(), 0), QPoint(bar.span.right(), scale.box().bottom()));
        bottom = std::max(bottom, bar.span.bottom());
    }
    const auto colourOf = [](bool givesUp) { return givesUp ? theme::alarm() : theme::accent(); };
    for (const bool givesUp : {false, true})
        for (const QRect& part : covered[givesUp ? 1 : 0])
            painter.fillRect(part, theme::tint(colourOf(givesUp), 0.08));
    for (const IncidentBar& bar : bars)
        painter.fillRect(bar.span, theme::tint(colourOf(bar.givesUp), 0.3));
    painter.setPen(theme::text());
    for (const IncidentBar& bar : bars)
        painter.drawText(bar.label, Qt::AlignCenter, QString::number(bar.number));
    return bottom;
}

std::vector<LossPlot::IncidentBar> LossPlot::barsOf(const TimeScale& scale, const IncidentLog& log) const {
    const int pitch = theme::line() + 2;
    const int rows = std::max(1, scale.box().height() * 2 / 5 / pitch);
    std::vector<IncidentBar> bars;
    QRegion taken;
    for (int k = 0; k < std::min(mostNumbered, count(log.incidents)) && !log.incidents[k].helped(); ++k) {
        const Period period = log.incidents[k].period;
        const int left = qRound(scale.xOf(period.first));
        const QRect span(left, 2, std::max(2, qRound(scale.xOf(period.end)) - left - 1), theme::line());
        QRect label(0, 2, fontMetrics().horizontalAdvance(QString::number(k + 1)) + 4, theme::line());
        label.moveLeft(std::min(span.center().x() - label.width() / 2, width() - label.width()));
        for (int row = 0; row < rows; ++row)
            if (const QRect room = (span | label).translated(0, row * pitch); !taken.intersects(room)) {
                taken += room;
                bars.push_back({k + 1, !log.incidents[k].givenUp.empty(), span.translated(0, row * pitch),
                                label.translated(0, row * pitch)});
                break;
            }
    }
    return bars;
}

QString LossPlot::tipAt(QPoint, int interval) const {
    std::vector<std::string> lines{study().history()->timeWords(interval)};
    const IncidentLog* log = study().incidents();
    if (log == nullptr)
        return qt(lines.front());
    if (interval < count(log->loss))
        lines.front() += ": a loss of " + withUnit(log->loss[interval], study().shownModel().currency, 3);
    for (const Incident& incident : log->incidents)
        if (incident.period.contains(interval) && !incident.helped() && count(lines) <= mostNumbered / 2)
            lines.push_back(incidentCause(incident, study().shownModel()));
    return qt(joined(lines, "\n"));
}

} // namespace shadowpair::pages
