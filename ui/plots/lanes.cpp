#include "ui/plots/lanes.h"

#include "ui/common/marks.h"
#include "ui/common/qt_text.h"
#include "ui/common/theme.h"

#include <QKeyEvent>
#include <QPainter>

namespace shadowpair {
namespace {

QColor pairColour(int place) {
    if (place == 0)
        return theme::tint(theme::category(0), 0.6);
    // No orange, which would hide the yellow underline.
    return place == 1 ? theme::accent() : theme::category(std::min(place, 3));
}

QColor stateColour(MvState state) {
    switch (state) {
    case MvState::AtLow: return theme::tint(theme::text(), 0.16);
    case MvState::AtHigh: return theme::tint(theme::text(), 0.38);
    case MvState::Fixed:
    case MvState::OutOfService: return theme::tint(theme::text(), 0.78);
    case MvState::OnTarget: return theme::tint(theme::category(2), 0.35);
    case MvState::Wound: return theme::tint(theme::category(5), 0.55);
    case MvState::Inferred: return {0x8c, 0x6d, 0x46};
    default: return theme::tint(theme::category(6), 0.7);
    }
}

QBrush notAnalysedBrush() {
    return {theme::tint(theme::text(), 0.3), Qt::BDiagPattern};
}

struct LabelLook {
    QColor colour;
    bool offIntent = false;
    int rarity = 0; ///< its place among the MV's labels, most frequent first
};

/// Twin lanes take their colours from the same tally, so that a label looks the same in both.
std::map<Label, LabelLook> looksOf(int mv, const Controller& model, const Tally& actual, const Tally& own) {
    std::map<Label, LabelLook> looks;
    int pairs = 0;
    for (const Tally* counts : {&actual, &own})
        for (const LabelCount& entry : counts->mvs[mv])
            if (!looks.contains(entry.label))
                looks.emplace(entry.label,
                              LabelLook{entry.label.paired() ? pairColour(pairs++) : stateColour(entry.label.state()),
                                        intentOf(entry.label, mv, model) == Intent::NotIdeal, count(looks)});
    return looks;
}

/// Fills columns of pixels, joining neighbours of one colour.
class BandPainter {
public:
    BandPainter(QPainter& painter, const QRect& band)
        : m_painter(painter), m_run(band.left(), band.top(), 0, band.height()) {}

    void add(const QColor* colour) {
        if (colour != m_colour)
            finish();
        m_colour = colour;
        m_run.setWidth(m_run.width() + 1);
    }
    void finish() {
        if (m_colour != nullptr)
            m_painter.fillRect(m_run, *m_colour);
        m_run = QRect(m_run.right() + 1, m_run.top(), 0, m_run.height());
    }

private:
    QPainter& m_painter;
    QRect m_run;
    const QColor* m_colour = nullptr;
};

std::span<const Episode> episodesIn(const std::vector<Episode>& episodes, Period view) {
    return {
        std::ranges::upper_bound(episodes, view.first, {}, [](const Episode& episode) { return episode.period.end; }),
        std::ranges::lower_bound(episodes, view.end, {}, [](const Episode& episode) { return episode.period.first; })};
}

QRect extentOf(Period period, const TimeScale& scale, const QRect& box) {
    const Period shown = overlap(period, scale.view());
    const int left = static_cast<int>(scale.xOf(shown.first));
    return QRect(left, box.top(), std::max(2, static_cast<int>(scale.xOf(shown.end)) - left), box.height()) & box;
}

void nameEpisode(QPainter& painter, const QRect& extent, const QColor& ground, Label label,
                 const Controller& controller, bool hatched) {
    if (extent.width() < 2 * extent.height())
        return;
    if (const QString text = qt(labelText(label, controller));
        painter.fontMetrics().horizontalAdvance(text) + 6 < extent.width()) {
        // Its own ground, since hatching would cross the letters. The edges keep what they show.
        if (hatched)
            painter.fillRect(QRect(extent.left() + 2, extent.top() + 3,
                                   painter.fontMetrics().horizontalAdvance(text) + 4, extent.height() - 6),
                             ground);
        painter.setPen(theme::textOn(ground));
        painter.drawText(extent.adjusted(4, 1, 0, 0), Qt::AlignVCenter | Qt::TextSingleLine, text);
    }
}

} // namespace

std::vector<std::pair<QColor, QString>> laneLegend(const Study& study) {
    std::vector<std::pair<QColor, QString>> legend{{pairColour(0), "commonest CV"},
                                                   {pairColour(1), "2nd"},
                                                   {pairColour(2), "3rd"},
                                                   {pairColour(3), "rarer CV"},
                                                   {stateColour(MvState::AtLow), "MV-LO"},
                                                   {stateColour(MvState::AtHigh), "MV-HI"},
                                                   {stateColour(MvState::Fixed), "clamped, OOS"},
                                                   {stateColour(MvState::AtRest), "hold, step"},
                                                   {theme::alarm(), "given up"}};
    for (const MvState state : {MvState::OnTarget, MvState::Wound, MvState::Inferred}) {
        bool occurs = false;
        for (const Run* run : {study.review()->actual.get(), study.whatIfRun()})
            for (int mv = 0; run != nullptr && mv < count(run->whole.mvs); ++mv)
                occurs |= run->whole.countOf(mv, Label(state)) > 0;
        if (occurs)
            legend.emplace(legend.end() - 1, stateColour(state), qt(labelText(Label(state), study.shownModel())));
    }
    return legend;
}

Lanes::Lanes(Study& study) : TimeView(study, "lanes", "Labels over time") {}

int Lanes::laneHeight() const {
    return theme::line() + (study().shownModel().mvs.size() > 8 ? 3 : 10);
}

int Lanes::topOf(int mv) const {
    return (mv + 1) * laneHeight() * (study().whatIfRun() != nullptr ? 2 : 1);
}

std::vector<Lanes::Lane> Lanes::lanes() const {
    std::vector<Lane> all;
    for (int mv = -1; study().review() != nullptr && mv < count(study().shownModel().mvs); ++mv) {
        const auto which = mv < 0 ? std::nullopt : std::optional(mv);
        all.push_back(
            {which, study().whatIfRun() != nullptr ? study().runWithoutWhatIf() : study().review()->actual.get()});
        if (study().whatIfRun() != nullptr)
            all.push_back({which, study().whatIfRun(), true});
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

void Lanes::paintData(QPainter& painter, const TimeScale& scale) {
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.85);
    int top = 0;
    for (const Lane& lane : lanes()) {
        const QRect box(scale.box().left(), top + 1, scale.box().width(), laneHeight() - 2);
        const QString name =
            lane.supposed ? "what-if" : (lane.mv ? qt(study().shownModel().mvs[*lane.mv].name) : "Given up");
        painter.setFont(font());
        painter.setPen(lane.supposed ? theme::whatIf() : theme::text());
        painter.drawText(QRect(0, top, margin() - 6, laneHeight()),
                         Qt::AlignRight | Qt::AlignVCenter | Qt::TextSingleLine,
                         elidedName(name, fontMetrics(), margin() - 10));
        painter.setFont(small);
        if (lane.mv)
            paintMv(painter, scale, lane, box);
        else
            paintGiveUps(painter, scale, lane, box);
        top += laneHeight();
    }
}

void Lanes::paintMv(QPainter& painter, const TimeScale& scale, const Lane& lane, const QRect& box) const {
    const std::map<Label, LabelLook> looks =
        looksOf(*lane.mv, study().shownModel(), study().review()->actual->whole, lane.run->whole);
    std::vector<const LabelLook*> lookOf(Label::codeCount(count(study().shownModel().cvs)));
    for (const auto& [label, look] : looks)
        lookOf[label.code()] = &look;
    const std::span<const Episode> episodes = episodesIn(lane.run->episodes.mvs[*lane.mv], scale.view());
    const int edge = box.height() / 3;
    painter.fillRect(box, notAnalysedBrush());
    const QColor caution = theme::caution();
    BandPainter offIntent(painter, box.adjusted(0, box.height() - 3, 0, 1));
    BandPainter rarest(painter, QRect(box.topLeft(), QSize(box.width(), edge)));
    BandPainter commonest(painter, box.adjusted(0, edge, 0, 0));
    std::vector<int> lengths(looks.size());

    std::vector<bool> off; // painted last, over the others
    auto next = episodes.begin();
    for (const Period bucket : scale.buckets()) {
        std::ranges::fill(lengths, 0);
        const LabelLook* rare = nullptr;
        const LabelLook* common = nullptr;
        forEachIn(bucket, next, episodes.end(), [&](const Episode& episode, int intervals) {
            const LabelLook* look = lookOf[episode.label.code()];
            lengths[look->rarity] += intervals;
            rare = rare == nullptr || look->rarity > rare->rarity ? look : rare;
            common = common == nullptr || lengths[look->rarity] > lengths[common->rarity] ? look : common;
        });
        rarest.add(rare != nullptr ? &rare->colour : nullptr);
        commonest.add(common != nullptr ? &common->colour : nullptr);
        off.push_back(common != nullptr && common->offIntent);
    }
    rarest.finish();
    commonest.finish();
    for (const bool isOff : off)
        offIntent.add(isOff ? &caution : nullptr);
    offIntent.finish();
    scale.paintDoubt(painter, lane.run->episodes.doubtful, box);
    for (const Episode& episode : episodes)
        if (episode.period.length() * 100 > scale.view().length())
            nameEpisode(painter, extentOf(episode.period, scale, box), lookOf[episode.label.code()]->colour,
                        episode.label, study().shownModel(), lane.run->whole.doubtful > 0);
}

void Lanes::paintGiveUps(QPainter& painter, const TimeScale& scale, const Lane& lane, const QRect& box) const {
    painter.fillRect(box, theme::tint(theme::text(), 0.04));
    // Blank would say that nothing was given up.
    for (const Period period : lane.run->episodes.notAnalysed)
        if (overlap(period, scale.view()).length() > 0)
            painter.fillRect(extentOf(period, scale, box), notAnalysedBrush());
    int paintedTo = 0;
    for (const Period period : lane.run->episodes.relaxed)
        if (overlap(period, scale.view()).length() > 0)
            if (const QRect extent = extentOf(period, scale, box);
                extent.right() > std::exchange(paintedTo, extent.right()))
                painter.fillRect(extent, theme::alarm());
    scale.paintDoubt(painter, lane.run->episodes.doubtful, box);
    std::vector<QRect> taken;
    for (const std::vector<Episode>& ofLimit : lane.run->episodes.giveUps)
        for (const Episode& episode : episodesIn(ofLimit, scale.view()))
            if (const QRect extent = extentOf(episode.period, scale, box);
                extent.width() > 2 * box.height() &&
                std::ranges::none_of(taken, [&](const QRect& other) { return other.intersects(extent); })) {
                taken.push_back(extent);
                nameEpisode(painter, extent, theme::alarm(), episode.label, study().shownModel(),
                            lane.run->whole.doubtful > 0);
            }
}

void Lanes::paintOver(QPainter& painter, const TimeScale& scale) {
    TimeView::paintOver(painter, scale);
    if (const auto selected = study().selected(Kind::Mv)) {
        painter.setPen(QPen(theme::accent(), 2));
        painter.drawRect(1, topOf(*selected), width() - 3, topOf(0));
    }
}

QString Lanes::tipAt(QPoint point, int interval) const {
    const std::optional<Lane> lane = laneAt(point.y());
    if (!lane)
        return {};
    const Controller& model = study().shownModel();
    if (point.x() < margin())
        return lane->mv ? qt(model.mvs[*lane->mv].name + " " + model.mvs[*lane->mv].description) : QString();
    const Outcome& outcome = lane->run->analysis.outcomeAt(interval);
    const std::vector<std::string> lost = givenUpNames(outcome.givenUpLimits(), model);
    std::string words = outcome.controllerOff ? "Controller off" : "Not analysed";
    if (outcome.analysed())
        words = lane->mv ? model.mvs[*lane->mv].name + ": " + labelText(outcome.labels[*lane->mv], model)
                         : "Given up: " + (lost.empty() ? "nothing" : listed(lost));
    return qt(study().history()->timeWords(interval) + "\n" + words) +
           (outcome.doubt ? "\n" + doubtWords(*outcome.doubt, model) : "");
}

void Lanes::mousePressEvent(QMouseEvent* event) {
    TimeView::mousePressEvent(event);
    const std::optional<Lane> lane = laneAt(event->pos().y());
    if (!lane || event->modifiers().testFlag(Qt::ShiftModifier))
        return;
    if (const auto& lost = study().shownSnapshot().explanation.givenUp; lane->mv || !lost.empty())
        study().select(lane->mv ? VariableRef{Kind::Mv, *lane->mv} : lost.front().variable());
}

void Lanes::keyPressEvent(QKeyEvent* event) {
    if (event->key() != Qt::Key_Up && event->key() != Qt::Key_Down) {
        TimeView::keyPressEvent(event);
        return;
    }
    const auto selected = study().selected(Kind::Mv);
    const int next = selected ? *selected + (event->key() == Qt::Key_Up ? -1 : 1) : 0;
    study().select(VariableRef{Kind::Mv, std::clamp(next, 0, count(study().shownModel().mvs) - 1)});
}

} // namespace shadowpair
