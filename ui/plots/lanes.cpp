#include "ui/plots/lanes.h"

#include "core/present/review/cautions.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

#include <QKeyEvent>

namespace shadowpair {

QString laneLegendHtml(const Controller& model, const Tally& whole) {
    using enum LaneShade;
    std::set shades{Normal, GivenUp};
    for (const Mv& mv : model.mvs)
        shades.insert(mv.ideal.empty() ? Unusual : OffIntent);
    if (whole.analysed < whole.total)
        shades.insert(NotAnalysed);
    if (whole.doubtful > 0)
        shades.insert(Doubtful);
    QString html;
    for (const LaneShade shade : shades) {
        LaneKey key = laneKeyOf(shade, theme::palette());
        if (shade == NotAnalysed || shade == Doubtful)
            html += (shade == Doubtful ? "▧&nbsp;" : "▨&nbsp;") + key.meaning.replace(' ', "&nbsp;") + "&nbsp; ";
        else
            html += legendKeyHtml(key.colour, key.meaning);
    }
    return html;
}

Lanes::Lanes(Study& study) : TimeView(study, "lanes", "Constraints over time") {}

Figure Lanes::figure() {
    Figure drawn = TimeView::figure();
    if (const Review* review = results().review())
        drawn.legendHtml = laneLegendHtml(document().model(), review->actual->whole);
    return drawn;
}

int Lanes::laneHeight() const {
    return theme::line() + (document().shownModel().mvs.size() > 8 ? 3 : 10);
}

int Lanes::topOf(int mv) const {
    return (mv + 1) * laneHeight() * (results().whatIfRun() != nullptr ? 2 : 1);
}

std::vector<Lanes::Lane> Lanes::lanes() const {
    std::vector<Lane> all;
    for (int mv = -1; results().review() != nullptr && mv < count(document().shownModel().mvs); ++mv) {
        const auto which = mv < 0 ? std::nullopt : std::optional(mv);
        all.push_back({which, results().whatIfRun() != nullptr ? results().whatIf()->without.get()
                                                               : results().review()->actual.get()});
        if (results().whatIfRun() != nullptr)
            all.push_back({which, results().whatIfRun(), true});
    }
    return all;
}

std::optional<Lanes::Lane> Lanes::laneAt(int y) const {
    const std::vector<Lane> all = lanes();
    return y >= 0 && y / laneHeight() < count(all) ? std::optional(all[y / laneHeight()]) : std::nullopt;
}

void Lanes::refresh(Study::Changes changes) {
    setMinimumHeight(count(lanes()) * laneHeight());
    TimeView::refresh(changes);
}

void Lanes::paintData(const Canvas& canvas) {
    const Controller& model = document().shownModel();
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.85);
    LanePainter painter(canvas, model);
    int place = 0;
    for (const Lane& lane : lanes()) {
        const QRect band = canvas.band(place++ * laneHeight() + 1, laneHeight() - 2);
        if (canvas.painter.hasClipping() && !canvas.painter.clipBoundingRect().intersects(band))
            continue;
        canvas.painter.setFont(font());
        if (lane.whatIf)
            painter.paintName("what-if", theme::whatIf(), band);
        else
            painter.paintName(lane.mv ? qt(model.mvs[*lane.mv].name) : "Given up", theme::text(), band);
        canvas.painter.setFont(small);
        if (lane.mv) {
            // Twin lanes rank labels by the actual run first, so that both have the same usual one.
            std::vector<LabelCount> ranking = results().review()->actual->whole.mvs[*lane.mv];
            std::ranges::copy(lane.run->whole.mvs[*lane.mv], std::back_inserter(ranking));
            painter.paintMv(*lane.mv, lane.run->episodes, ranking, band);
        } else {
            painter.paintGiveUps(lane.run->episodes, band);
        }
    }
}

void Lanes::paintOver(const Canvas& canvas) {
    TimeView::paintOver(canvas);
    if (const auto selected = timeCursor().selected(Kind::Mv)) {
        canvas.painter.setPen(QPen(theme::accent(), 2));
        canvas.painter.drawRect(1, topOf(*selected), width() - 3, topOf(0));
    }
}

QString Lanes::tipAt(QPoint point, int interval) const {
    const std::optional<Lane> lane = laneAt(point.y());
    if (!lane)
        return {};
    const Controller& model = document().shownModel();
    if (point.x() < margin())
        return lane->mv ? qt(model.mvs[*lane->mv].name + " " + model.mvs[*lane->mv].description) : QString();
    const Outcome& outcome = lane->run->analysis.outcomeAt(interval);
    const std::vector<std::string> lost = givenUpNames(outcome.givenUpLimits(), model);
    std::string words = outcome.controllerOff ? "Controller off" : "Not analysed";
    if (outcome.analysed())
        words = lane->mv ? model.mvs[*lane->mv].name + ": " + labelText(outcome.labels[*lane->mv], model)
                         : "Given up: " + (lost.empty() ? "nothing" : listed(lost));
    return qt(results().history()->timeWords(interval) + "\n" + words) +
           (outcome.doubt ? "\n" + qt(doubtfulIntervalWords(*outcome.doubt, model)) : "");
}

void Lanes::mousePressEvent(QMouseEvent* event) {
    TimeView::mousePressEvent(event);
    const std::optional<Lane> lane = laneAt(event->pos().y());
    if (!lane || event->modifiers().testFlag(Qt::ShiftModifier))
        return;
    if (const auto& lost = timeCursor().shownSnapshot().explanation.givenUp; lane->mv || !lost.empty())
        timeCursor().select(lane->mv ? VariableRef{Kind::Mv, *lane->mv} : lost.front().variable());
}

void Lanes::keyPressEvent(QKeyEvent* event) {
    if (event->key() != Qt::Key_Up && event->key() != Qt::Key_Down) {
        TimeView::keyPressEvent(event);
        return;
    }
    const auto selected = timeCursor().selected(Kind::Mv);
    const int next = selected ? *selected + (event->key() == Qt::Key_Up ? -1 : 1) : 0;
    timeCursor().select(VariableRef{Kind::Mv, std::clamp(next, 0, count(document().shownModel().mvs) - 1)});
}

} // namespace shadowpair
