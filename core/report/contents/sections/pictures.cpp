// The plots over time that several sections share.

#include "core/history/target_samples.h"
#include "core/present/drawing/painted_text.h"
#include "core/present/drawing/plots.h"
#include "core/report/contents/document/painting.h"
#include "core/report/contents/sections.h"

namespace shadowpair::report {
namespace {

constexpr int widthOfFigures = 70;

QRect boxBesideFigures(int top, int height) {
    return {widthOfFigures, top, Picture::width - widthOfFigures, height};
}

} // namespace

Picture lossPicture(const Scope& scope, const IncidentLog& log, int numbered) {
    const TimeScale scale(scope.history, log.period, boxBesideFigures(18, 150));
    return recordPicture("The loss over time", [&](QPainter& painter) {
        const Canvas canvas{painter, Palette::light(), scale};
        const QString title = qt("Loss" + (scope.model.currency.empty() ? "" : ", " + scope.model.currency));
        canvas.write(canvas.band(0, canvas.line()), Qt::AlignLeft,
                     painter.fontMetrics().elidedText(title, Qt::ElideMiddle, scale.box().width()),
                     canvas.palette.text);
        paintLoss(canvas, log, numbered, numbered);
        paintDoubt(canvas, scope.run.episodes.doubtful, scale.box());
        return paintTimeAxis(canvas, scale.box().bottom() + 1);
    });
}

Picture trendsPicture(const Scope& scope, std::span<const VariableRef> variables, Period view, Period shaded,
                      Progress& progress, const Constraint* constraint) {
    constexpr int trendHeight = 132;
    const TimeScale scale(scope.history, view, boxBesideFigures(0, trendHeight));
    const auto lacksTarget = [&](VariableRef ref) {
        return ref.kind != Kind::Ff && scope.history.find({Field::Target, ref}) == nullptr;
    };
    const Matrix replayed = scope.run.scenario.source == Source::Replay && std::ranges::any_of(variables, lacksTarget)
                                ? replayedTargets(scope.run.scenario, firstIntervals(scale.columns()), progress)
                                : Matrix();
    return recordPicture(constraint != nullptr ? "The trend of the limit" : "Trends around the incident",
                         [&](QPainter& painter) {
                             const Canvas canvas{painter, Palette::light(), scale};
                             int bottom = 0;
                             for (const VariableRef variable : variables) {
                                 Trend trend = trendOf(scope.history, scope.model, variable, scale.columns(), replayed);
                                 if (constraint != nullptr && constraint->onFile)
                                     addValueOnFile(trend, constraint->limit.signal().field, *constraint->onFile);
                                 if (trend.scale.empty())
                                     continue;
                                 const QRect band = canvas.band(bottom + (bottom > 0 ? 8 : 0), trendHeight);
                                 paintTrend(canvas, trend, scope.model.variable(variable), band, shaded);
                                 bottom = band.bottom();
                             }
                             return bottom > 0 ? paintTimeAxis(canvas, bottom) : 0;
                         });
}

} // namespace shadowpair::report
