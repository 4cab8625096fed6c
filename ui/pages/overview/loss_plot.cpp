#include "ui/pages/overview/loss_plot.h"

#include "core/present/incidents.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

namespace shadowpair::pages {
namespace {

constexpr int mostNumbered = 12;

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

void LossPlot::paintData(const Canvas& canvas) {
    paintTimeAxis(canvas, canvas.scale.box().bottom() + 1);
    if (const IncidentLog* log = results().incidents()) {
        const int heightForBars = canvas.scale.box().height() * 2 / 5;
        paintLoss(canvas, *log, mostNumbered, std::max(1, heightForBars / (canvas.line() + 2)));
        paintDoubt(canvas, results().review()->actual->episodes.doubtful, canvas.scale.box());
    }
}

QString LossPlot::tipAt(QPoint, int interval) const {
    std::vector<std::string> lines{results().history()->timeWords(interval)};
    const IncidentLog* log = results().incidents();
    if (log == nullptr)
        return qt(lines.front());
    if (interval < count(log->loss))
        lines.front() += ": a loss of " + withUnit(log->loss[interval], document().shownModel().currency, 3);
    for (const Incident& incident : log->incidents)
        if (incident.period.contains(interval) && !incident.helped() && count(lines) <= mostNumbered / 2)
            lines.push_back(incidentCause(incident, document().shownModel()));
    return qt(joined(lines, "\n"));
}

} // namespace shadowpair::pages
