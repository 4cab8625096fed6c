#include "core/present/drawing/painted_text.h"
#include "core/present/drawing/plots/shapes.h"

namespace shadowpair {
namespace {

/// A stretch of fewer pixels than this is neither named nor parted from its neighbour.
constexpr int narrowestStretch = 6;
/// An MV may take turns among several constraints. Each is usual unless the most frequent is this many times as common.
constexpr int usualRatio = 4;
/// A constraint that an MV comes back to on this many separate occasions is usual too, however brief they are.
constexpr int routineOccasions = 5;
/// Two episodes are separate occasions if more than one such part of the history lies between them.
constexpr int partsOfHistory = 50;

struct LabelLook {
    Label label;
    LaneShade shade = LaneShade::NotAnalysed;

    bool isAbnormal() const { return shade == LaneShade::OffIntent || shade == LaneShade::Unusual; }
};

/// Returns the number of separate occasions of each label, by its code.
std::vector<int> occasionsOfLabels(std::span<const Episode> episodes, const Controller& model) {
    std::vector<int> occasions(Label::codeCount(count(model.cvs)));
    std::vector<int> lastEnds(occasions.size());
    const int apart = episodes.empty() ? 0 : episodes.back().period.end / partsOfHistory;
    for (const Episode& episode : episodes) {
        const int code = episode.label.code();
        const int gap = episode.period.first - std::exchange(lastEnds[code], episode.period.end);
        occasions[code] += occasions[code] == 0 || gap > apart ? 1 : 0;
    }
    return occasions;
}

/// Returns a look for each different label in the order of the ranking, and a last one for what was not analysed.
std::vector<LabelLook> looksOfLabels(std::span<const LabelCount> ranking, std::span<const Episode> episodes, int mv,
                                     const Controller& model) {
    const std::vector<int> occasions = occasionsOfLabels(episodes, model);
    std::vector<LabelLook> looks;
    for (const LabelCount& entry : ranking) {
        if (std::ranges::find(looks, entry.label, &LabelLook::label) != looks.end())
            continue;
        const Intent intent = intentOf(entry.label, mv, model);
        const LaneShade abnormal = intent == Intent::None ? LaneShade::Unusual : LaneShade::OffIntent;
        const bool usual = looks.empty() || usualRatio * entry.count > ranking.front().count ||
                           occasions[entry.label.code()] >= routineOccasions;
        const bool normal = intent == Intent::None ? usual : intent == Intent::Ideal;
        looks.push_back({entry.label, normal ? LaneShade::Normal : abnormal});
    }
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
            if (looks[rank].isAbnormal())
                rarest = std::max(rarest, rank);
        });
        const auto commonest = std::ranges::max_element(intervals) - intervals.begin();
        lane.commonest.push_back(column.length() > 0 ? &looks[commonest] : nullptr);
        lane.rarest.push_back(rarest >= 0 && !looks[commonest].isAbnormal() ? &looks[rarest] : nullptr);
    }
    return lane;
}

struct LaneStretch {
    const LabelLook* look = nullptr;
    QRect span;
};

/// Returns the analysed stretches that are wide enough to be named.
std::vector<LaneStretch> wideStretchesOf(const LaneColumns& lane, const QRect& band) {
    std::vector<LaneStretch> stretches;
    plots::forEachStretch(lane.commonest, band, [&](const LabelLook* look, const QRect& span) {
        if (look != nullptr && look->shade != LaneShade::NotAnalysed && span.width() >= narrowestStretch)
            stretches.push_back({look, span});
    });
    return stretches;
}

} // namespace

LaneKey laneKeyOf(LaneShade shade, const Palette& palette) {
    switch (shade) {
    case LaneShade::Normal: return {palette.tint(palette.text, 0.09), "normal"};
    case LaneShade::OffIntent: return {palette.caution, "off design intent"};
    case LaneShade::Unusual: return {palette.tint(palette.caution, 0.45), "off its usual constraint"};
    case LaneShade::GivenUp: return {palette.alarm, "given up"};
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
    paintShade(LaneShade::Normal, betweenGaps);
    paintShade(LaneShade::NotAnalysed, scale.spansOf(episodes.notAnalysed, band));
    paintShade(LaneShade::GivenUp, scale.spansOf(episodes.relaxed, band));
    paintDoubtOver(episodes, band);
    QRegion labelled;
    for (const std::vector<Episode>& ofLimit : episodes.giveUps)
        for (const Episode& episode : episodesIn(ofLimit, scale.view()))
            if (const QRect span = scale.spanOf(episode.period, band);
                span.width() > 2 * band.height() && !labelled.intersects(span.adjusted(1, 0, -1, 0))) {
                labelled += span;
                paintLabel(qt(labelText(episode.label, m_model)), LaneShade::GivenUp, span, !episodes.doubtful.empty());
            }
}

void LanePainter::paintMv(int mv, const Episodes& episodes, std::span<const LabelCount> ranking, const QRect& band) {
    const std::vector<LabelLook> looks = looksOfLabels(ranking, episodes.mvs[mv], mv, m_model);
    const LaneColumns lane =
        laneColumnsOf(episodesIn(episodes.mvs[mv], m_canvas.scale.view()), looks, m_canvas.scale, m_model);
    const auto paintColumns = [this](const std::vector<const LabelLook*>& columns, const QRect& part) {
        std::map<LaneShade, QList<QRect>> boxes;
        plots::forEachStretch(columns, part, [&](const LabelLook* look, const QRect& span) {
            if (look != nullptr)
                boxes[look->shade] << span;
        });
        for (const auto& [shade, ofShade] : boxes)
            paintShade(shade, ofShade);
    };
    paintColumns(lane.commonest, band);
    paintColumns(lane.rarest, QRect(band.topLeft(), QSize(band.width(), band.height() / 4)));
    paintDoubtOver(episodes, band);
    const bool hatched = !episodes.doubtful.empty();
    std::vector<LaneStretch> stretches = wideStretchesOf(lane, band);
    const LabelLook* lastNormal = nullptr;
    for (int i = 0; i < count(stretches); ++i) {
        const auto [look, span] = stretches[i];
        LaneStretch* next =
            i + 1 < count(stretches) && stretches[i + 1].span.left() == span.right() + 1 ? &stretches[i + 1] : nullptr;
        if (next != nullptr && next->look->shade == look->shade)
            m_canvas.fill({QRect(span.topRight(), span.bottomRight())}, m_canvas.palette.paper);
        const QString name = qt(labelText(look->label, m_model));
        const QString pointer = "◂ " + name;
        if (!look->isAbnormal()) {
            // A normal constraint is named once, and not again after each excursion.
            if (look != lastNormal && paintLabel(name, look->shade, span, hatched))
                lastNormal = look;
        } else if (m_canvas.widthOf(name) + 6 >= span.width() && next != nullptr && !next->look->isAbnormal() &&
                   m_canvas.widthOf(pointer) + 6 < next->span.width()) {
            m_canvas.write(next->span.adjusted(2, 1, 0, 0), Qt::AlignLeft, pointer, m_canvas.palette.text);
            next->span.adjust(m_canvas.widthOf(pointer) + m_canvas.line(), 0, 0, 0);
        } else {
            paintLabel(name, look->shade, span, hatched);
        }
    }
}

int LanePainter::paintLegend(int top) {
    const int line = m_canvas.line();
    QRect swatch(0, top, line, line);
    for (const LaneShade shade : std::exchange(m_painted, {})) {
        const QString meaning = laneKeyOf(shade, m_canvas.palette).meaning;
        const int width = line + 5 + m_canvas.widthOf(meaning);
        if (swatch.left() + width > m_canvas.scale.box().right())
            swatch.moveTo(0, swatch.bottom() + 5);
        paintShade(shade, {swatch});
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
    // Plain grey is normal, so the grey of what was not analysed is hatched.
    if (shade == LaneShade::NotAnalysed)
        plots::hatch(m_canvas.painter, boxes, plots::Slope::Rising, palette.tint(palette.text, 0.4));
}

void LanePainter::paintDoubtOver(const Episodes& episodes, const QRect& band) {
    if (paintDoubt(m_canvas, episodes.doubtful, band))
        m_painted.insert(LaneShade::Doubtful);
}

bool LanePainter::paintLabel(const QString& name, LaneShade shade, const QRect& span, bool overHatching) const {
    const int space = span.width() - 7;
    const bool fits = m_canvas.widthOf(name) <= space;
    if (!fits && (shade == LaneShade::Normal || space < 4 * m_canvas.line()))
        return false;
    const QString text = fits ? name : elidedName(name, m_canvas.painter.fontMetrics(), space);
    const int width = m_canvas.widthOf(text);
    const QColor ground = laneKeyOf(shade, m_canvas.palette).colour;
    // Hatching would cross the letters, so they get a plain ground. The lane's edges keep what they show.
    if (overHatching)
        m_canvas.fill({QRect(span.left() + 2, span.top() + 3, width + 4, span.height() - 6)}, ground);
    m_canvas.write(span.adjusted(4, 1, 0, 0), Qt::AlignLeft, text,
                   shade == LaneShade::Normal ? m_canvas.palette.mutedText : textColourOn(ground));
    return true;
}

} // namespace shadowpair
