#include "core/present/drawing/painted_text.h"
#include "core/present/drawing/plots/shapes.h"

namespace shadowpair {
namespace {

constexpr int underlineHeight = 3;

struct LabelLook {
    Label label;
    LaneShade shade = LaneShade::NotAnalysed;
    bool offIntent = false;
};

/// Returns a look for each different label in the order of the ranking, and a last one for what was not analysed.
std::vector<LabelLook> looksOfLabels(std::span<const LabelCount> ranking, int mv, const Controller& model) {
    std::vector<LabelLook> looks;
    int pairs = 0;
    for (const LabelCount& entry : ranking)
        if (const Label label = entry.label; std::ranges::find(looks, label, &LabelLook::label) == looks.end())
            looks.push_back({label,
                             label.paired()
                                 ? static_cast<LaneShade>(std::min(pairs++, static_cast<int>(LaneShade::RarerCv)))
                                 : laneShadeOf(label.state()),
                             intentOf(label, mv, model) == Intent::NotIdeal});
    looks.emplace_back();
    return looks;
}

std::span<const Episode> episodesIn(const std::vector<Episode>& episodes, Period view) {
    return {
        std::ranges::upper_bound(episodes, view.first, {}, [](const Episode& episode) { return episode.period.end; }),
        std::ranges::lower_bound(episodes, view.end, {}, [](const Episode& episode) { return episode.period.first; })};
}

/// What each column of a lane shows. An entry is null where there is nothing to paint.
struct LaneColumns {
    std::vector<const LabelLook*> commonest;
    std::vector<const LabelLook*> rarest;
};

LaneColumns laneColumnsOf(std::span<const Episode> episodes, const std::vector<LabelLook>& looks,
                          const TimeScale& scale, const Controller& model) {
    std::vector<int> rankOfCode(Label::codeCount(count(model.cvs)));
    for (int rank = 0; rank < count(looks) - 1; ++rank)
        rankOfCode[looks[rank].label.code()] = rank;
    LaneColumns lane;
    std::vector<int> intervals(looks.size());
    auto next = episodes.begin();
    for (const Period column : scale.columns()) {
        std::ranges::fill(intervals, 0);
        intervals.back() = column.length();
        int rarest = -1;
        forEachIn(column, next, episodes.end(), [&](const Episode& episode, int length) {
            const int rank = rankOfCode[episode.label.code()];
            intervals[rank] += length;
            intervals.back() -= length;
            rarest = std::max(rarest, rank);
        });
        const auto commonest = std::ranges::max_element(intervals) - intervals.begin();
        lane.commonest.push_back(column.length() > 0 ? &looks[commonest] : nullptr);
        lane.rarest.push_back(rarest >= 0 && rarest != commonest ? &looks[rarest] : nullptr);
    }
    return lane;
}

QRect underlineOf(const QRect& box) {
    return box.adjusted(0, box.height() - underlineHeight, 0, 1);
}

} // namespace

LaneShade laneShadeOf(MvState state) {
    switch (state) {
    case MvState::AtLow: return LaneShade::AtLow;
    case MvState::AtHigh: return LaneShade::AtHigh;
    case MvState::Fixed:
    case MvState::OutOfService: return LaneShade::Clamped;
    case MvState::OnTarget: return LaneShade::OnTarget;
    case MvState::Wound: return LaneShade::Wound;
    default: return LaneShade::AtRest;
    }
}

LaneKey laneKeyOf(LaneShade shade, const Palette& palette) {
    switch (shade) {
    // No CV is orange, which would hide the yellow underline.
    case LaneShade::FirstCv: return {palette.tint(categoryColour(0), 0.6), "commonest CV"};
    case LaneShade::SecondCv: return {palette.accent, "2nd"};
    case LaneShade::ThirdCv: return {categoryColour(2), "3rd"};
    case LaneShade::RarerCv: return {categoryColour(3), "rarer CV"};
    case LaneShade::AtLow: return {palette.tint(palette.text, 0.16), "MV-LO"};
    case LaneShade::AtHigh: return {palette.tint(palette.text, 0.38), "MV-HI"};
    case LaneShade::Clamped: return {palette.tint(palette.text, 0.78), "clamped, OOS"};
    case LaneShade::AtRest: return {palette.tint(categoryColour(6), 0.7), "hold, step, unresolved"};
    case LaneShade::OnTarget: return {palette.tint(categoryColour(2), 0.35), "MV-ET"};
    case LaneShade::Wound: return {palette.tint(categoryColour(5), 0.55), "MV-WOUND"};
    case LaneShade::GivenUp: return {palette.alarm, "given up"};
    case LaneShade::AllMet: return {palette.tint(palette.text, 0.04), "all limits met"};
    case LaneShade::OffIntent: return {palette.caution, "off design intent"};
    case LaneShade::NotAnalysed: return {palette.tint(palette.text, 0.06), "not analysed"};
    case LaneShade::Doubtful: break;
    }
    return {palette.mutedText, "doubtful"};
}

void LanePainter::paintName(const QString& name, const QColor& colour, const QRect& band) const {
    m_canvas.write({0, band.top(), band.left() - 6, band.height()}, Qt::AlignRight,
                   elidedName(name, m_canvas.painter.fontMetrics(), band.left() - 10), colour);
}

void LanePainter::paintGiveUps(const Episodes& episodes, const QRect& band) {
    const TimeScale& scale = m_canvas.scale;
    std::vector<bool> recorded;
    for (const Period column : scale.columns())
        recorded.push_back(column.length() > 0);
    QList<QRect> betweenGaps;
    plots::forEachStretch(recorded, band, [&](bool hasIntervals, const QRect& span) {
        if (hasIntervals)
            betweenGaps << span;
    });
    paintShade(LaneShade::AllMet, betweenGaps);
    paintShade(LaneShade::NotAnalysed, scale.spansOf(episodes.notAnalysed, band));
    paintShade(LaneShade::GivenUp, scale.spansOf(episodes.relaxed, band));
    paintDoubtOver(episodes, band);
    QRegion labelled;
    for (const std::vector<Episode>& ofLimit : episodes.giveUps)
        for (const Episode& episode : episodesIn(ofLimit, scale.view()))
            if (const QRect span = scale.spanOf(episode.period, band);
                span.width() > 2 * band.height() && !labelled.intersects(span.adjusted(1, 0, -1, 0))) {
                labelled += span;
                paintLabel(episode.label, LaneShade::GivenUp, span, !episodes.doubtful.empty());
            }
}

void LanePainter::paintMv(int mv, const Episodes& episodes, std::span<const LabelCount> ranking, const QRect& band) {
    const std::vector<LabelLook> looks = looksOfLabels(ranking, mv, m_model);
    const LaneColumns lane =
        laneColumnsOf(episodesIn(episodes.mvs[mv], m_canvas.scale.view()), looks, m_canvas.scale, m_model);
    const auto paintColumns = [this](const std::vector<const LabelLook*>& columns, const QRect& part, bool underlined) {
        std::map<LaneShade, QList<QRect>> boxes;
        plots::forEachStretch(columns, part, [&](const LabelLook* look, const QRect& span) {
            if (look != nullptr)
                boxes[look->shade] << span;
            if (look != nullptr && look->offIntent && underlined)
                boxes[LaneShade::OffIntent] << underlineOf(span);
        });
        for (const auto& [shade, ofShade] : boxes)
            paintShade(shade, ofShade);
    };
    paintColumns(lane.commonest, band, true);
    paintColumns(lane.rarest, QRect(band.topLeft(), QSize(band.width(), band.height() / 3)), false);
    paintDoubtOver(episodes, band);
    plots::forEachStretch(lane.commonest, band, [&](const LabelLook* look, const QRect& span) {
        if (look != nullptr && look->shade != LaneShade::NotAnalysed && span.width() > 2 * band.height())
            paintLabel(look->label, look->shade, span, !episodes.doubtful.empty());
    });
}

int LanePainter::paintLegend(int top) {
    const int line = m_canvas.line();
    QRect swatch(0, top, line, line);
    for (const LaneShade shade : std::exchange(m_painted, {})) {
        const QString meaning = laneKeyOf(shade, m_canvas.palette).meaning;
        const int width = line + 5 + m_canvas.widthOf(meaning);
        if (swatch.left() + width > m_canvas.scale.box().right())
            swatch.moveTo(0, swatch.bottom() + 5);
        paintShade(shade, {shade == LaneShade::OffIntent ? underlineOf(swatch) : swatch});
        m_canvas.write(swatch.translated(line + 5, 0), Qt::AlignLeft, meaning, m_canvas.palette.mutedText);
        swatch.translate(width + line, 0);
    }
    return swatch.bottom() + 5;
}

void LanePainter::paintShade(LaneShade shade, const QList<QRect>& boxes) {
    if (boxes.empty())
        return;
    m_painted.insert(shade);
    const Palette& palette = m_canvas.palette;
    if (shade == LaneShade::Doubtful)
        plots::hatchAsDoubtful(m_canvas, boxes);
    else
        m_canvas.fill(boxes, laneKeyOf(shade, palette).colour);
    // Plain greys are an MV's own limits, so the grey of what was not analysed is hatched.
    if (shade == LaneShade::NotAnalysed)
        plots::hatch(m_canvas.painter, boxes, plots::Slope::Rising, palette.tint(palette.text, 0.4));
}

void LanePainter::paintDoubtOver(const Episodes& episodes, const QRect& band) {
    if (paintDoubt(m_canvas, episodes.doubtful, band))
        m_painted.insert(LaneShade::Doubtful);
}

void LanePainter::paintLabel(Label label, LaneShade shade, const QRect& span, bool overHatching) const {
    const QString text = qt(labelText(label, m_model));
    const int width = m_canvas.widthOf(text);
    if (width + 6 >= span.width())
        return;
    const QColor ground = laneKeyOf(shade, m_canvas.palette).colour;
    // Hatching would cross the letters, so they get a plain ground. The lane's edges keep what they show.
    if (overHatching)
        m_canvas.fill({QRect(span.left() + 2, span.top() + 3, width + 4, span.height() - 6)}, ground);
    m_canvas.write(span.adjusted(4, 1, 0, 0), Qt::AlignLeft, text, textColourOn(ground));
}

} // namespace shadowpair
