#include "ui/pages/overview/figure_row.h"

#include "core/present/incidents.h"
#include "core/present/words.h"
#include "ui/common/layouts.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

#include <QLabel>

namespace shadowpair::pages {

void FigureRow::Figure::show(const std::string& figure, const std::string& words) const {
    value->setText(qt(figure));
    caption->setText(qt(words));
    tile->setVisible(!figure.empty());
}

FigureRow::FigureRow(Study& study) : StudyView(study) {
    setLayout(across({}));
    layout()->setSpacing(theme::line() * 2);
    m_loss = addFigure("totalLoss", "The rise in the objective, with every loss put back at once.\n"
                                    "It is a steady-state estimate on the recorded disturbances.");
    m_incidents = addFigure("incidentCount", "Stretches in which one cause kept the controller from what it would "
                                             "otherwise have done.");
    m_on = addFigure("timeOn", "The share of the history in which the controller was on.");
    m_intent = addFigure("timeOnIntent", "The share of the MVs' time in which they did what they were meant to.");
    m_givenUp = addFigure("timeGivenUp", "The time in which any limit was given up.");
}

FigureRow::Figure FigureRow::addFigure(const QString& name, const QString& tip) {
    Figure figure{.value = captionLabel({}, LabelStyle::Title), .caption = captionLabel({}, LabelStyle::Muted)};
    figure.value->setObjectName(name);
    figure.tile = widgetOf(down({figure.value, figure.caption}));
    figure.tile->layout()->setSpacing(0);
    figure.tile->setToolTip(tip);
    layout()->addWidget(figure.tile);
    return figure;
}

void FigureRow::refresh(Study::Changes changes) {
    if (results().review() == nullptr || !changes.testAnyFlags(Study::Content | Study::Answers | Study::Incidents))
        return;
    const Run& run = *results().review()->actual;
    const PeriodFigures figures = figuresOf(run, run.analysis.period);
    const std::optional<double> intent = percentOnIntent(run.whole, document().model());
    const IncidentLog* log = results().incidents();
    const std::string unit = moneyUnit(document().model().currency);
    const bool totalling = log == nullptr || (log->replayed && !log->total);
    m_loss.show(totalling ? "…" : totalLossWords(*log, document().model()),
                "lost in " + hoursWords(figures.hours) + (unit.empty() ? "" : ", " + unit));
    const int losses = log != nullptr ? countIncidents(*log, log->period).incidents : 0;
    m_incidents.show(log != nullptr ? std::to_string(losses) : "…", losses == 1 ? "incident" : "incidents");
    m_on.show(formatPercent(figures.onPercent), "controller on");
    m_intent.show(intent ? formatPercent(*intent) : "", "on intent");
    m_givenUp.show(figures.givenUpHours > 0 ? hoursWords(figures.givenUpHours) : "none", "given up");
}

} // namespace shadowpair::pages
