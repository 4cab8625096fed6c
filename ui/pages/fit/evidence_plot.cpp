#include "ui/pages/fit/evidence_plot.h"

#include "core/present/review/diagnosis_words.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

namespace shadowpair::pages {
namespace {

/// An interval's time in seconds, as the history writes its times, so that an axis in UTC shows those.
double writtenSeconds(double interval, const History& history) {
    if (!std::isfinite(interval))
        return unknown;
    const Time time = history.time(std::clamp(qRound(interval), 0, history.size() - 1));
    return static_cast<double>(history.clock.written(time)) / oneSecond;
}

enum class CurveStyle : std::uint8_t { Dots, Line, OnFile, Proposed };

CurveStyle styleOf(const EvidenceCurve& curve) {
    using enum EvidenceCurve::Meaning;
    switch (curve.meaning) {
    case Recorded:
    case OtherTimes: return CurveStyle::Dots;
    case LowLimit:
    case HighLimit:
    case OnFile: return CurveStyle::OnFile;
    case Proposed: return CurveStyle::Proposed;
    default: return CurveStyle::Line;
    }
}

/// `place` counts the curves of this style before it.
QPen evidencePen(CurveStyle style, int place) {
    // Broad and pale, since the record lies right on it.
    if (style == CurveStyle::Proposed)
        return {theme::tint(theme::whatIf(), 0.35), 7, Qt::SolidLine, Qt::FlatCap};
    if (style == CurveStyle::OnFile)
        return {theme::category(5), 2, place % 2 == 0 ? Qt::DashLine : Qt::DotLine};
    const std::array colours{theme::accent(),    theme::mutedText(), theme::category(1),
                             theme::category(2), theme::category(3), theme::text()};
    return {colours[place % colours.size()], 1};
}

} // namespace

EvidencePlot::EvidencePlot() : Plot("evidence", "Evidence") {
    addLayer("record", layer("main"));
    // Above the axes, where it covers nothing.
    plotLayout()->insertRow(0);
    plotLayout()->addElement(0, 0, legend);
    plotLayout()->setRowStretchFactor(0, 0.001);
    plotLayout()->setRowSpacing(0);
    legend->setFillOrder(QCPLayoutGrid::foColumnsFirst);
    legend->setWrap(5);
    legend->setBorderPen(Qt::NoPen);
    legend->setBrush(Qt::NoBrush);
    legend->setMargins({theme::line() * 4, 6, 6, 0});
    legend->setVisible(true);
}

void EvidencePlot::setEvidence(const Suspect& suspect, const Scenario& diagnosed) {
    const SuspectWords words = suspectWords(suspect, diagnosed);
    const bool overTime = words.xTitle.empty();
    clearPlottables();
    legend->setFont(font());
    legend->setTextColor(theme::text());
    std::map<CurveStyle, int> places;
    for (EvidenceCurve curve : suspect.evidence) {
        if (overTime)
            for (double& x : curve.x)
                x = writtenSeconds(x, *diagnosed.history);
        addCurve(curve, qt(curveName(curve, diagnosed.model)), places[styleOf(curve)]++);
    }
    xAxis->setLabel(qt(words.xTitle));
    yAxis->setLabel(qt(words.yTitle));
    rescaleAxes();
    xAxis->scaleRange(1.03);
    yAxis->scaleRange(1.12);
    chooseTicks(overTime);
    redraw();
}

void EvidencePlot::addCurve(const EvidenceCurve& curve, const QString& name, int place) {
    const std::vector<double>& x = curve.x;
    const CurveStyle drawnAs = styleOf(curve);
    // Unlike a graph, a curve keeps its points in the order given. A gap must be in y alone.
    auto* drawn = new QCPCurve(xAxis, yAxis); // the plot owns it
    double lastX = unknown;
    for (int i = 0; i < count(x); ++i) {
        lastX = std::isfinite(x[i]) ? x[i] : lastX;
        if (std::isfinite(lastX))
            drawn->addData(i, lastX, std::isfinite(x[i]) && std::isfinite(curve.y[i]) ? curve.y[i] : unknown);
    }
    drawn->setName(name);
    drawn->setPen(evidencePen(drawnAs, place));
    if (place == 0 && (drawnAs == CurveStyle::Dots || drawnAs == CurveStyle::Line))
        drawn->setLayer("record");
    if (drawnAs == CurveStyle::Dots) {
        drawn->setLineStyle(QCPCurve::lsNone);
        drawn->setScatterStyle({place == 0 ? QCPScatterStyle::ssDisc : QCPScatterStyle::ssCross, 4.0});
    }
}

void EvidencePlot::chooseTicks(bool overTime) {
    if (!overTime) {
        xAxis->setTicker(QSharedPointer<QCPAxisTicker>::create());
        return;
    }
    const auto ticker = QSharedPointer<QCPAxisTickerDateTime>::create();
    ticker->setDateTimeSpec(Qt::UTC);
    ticker->setDateTimeFormat("d MMM HH:mm");
    xAxis->setTicker(ticker);
}

} // namespace shadowpair::pages
