#include "core/present/drawing/painted_text.h"
#include "core/present/drawing/plots.h"
#include "core/present/review/tally_tables.h"
#include "core/report/contents/document/painting.h"
#include "core/report/contents/sections.h"

#include <fmt/format.h>

namespace shadowpair::report {
namespace {

/// Returns the scale of the lanes, which leaves space above for the bookmarks' numbers and to the left for the MVs'
/// names.
TimeScale scaleOfLanes(const Scope& scope) {
    const QFontMetrics metrics(pictureFont());
    int left = 70;
    for (const Mv& mv : scope.model.mvs)
        left = std::clamp(metrics.horizontalAdvance(qt(mv.name)) + 12, left, 220);
    return {scope.history, scope.period, QRect(left, 18, Picture::width - left, 0)};
}

void paintBookmarkLines(const Canvas& canvas, std::span<const Bookmark> bookmarks, int bottom) {
    const TimeScale& scale = canvas.scale;
    int left = 0;
    for (int i = 0; i < count(bookmarks); ++i) {
        if (bookmarks[i].time < scale.start() || bookmarks[i].time >= scale.start() + scale.duration())
            continue;
        const QString number = QString::number(i + 1);
        const int width = canvas.widthOf(number);
        const auto x = static_cast<int>(scale.xOfTime(bookmarks[i].time));
        canvas.fill({QRect(x, canvas.line(), 1, bottom - canvas.line())}, canvas.palette.text);
        left = std::max(left, std::min(x - width / 2, Picture::width - width));
        canvas.write({left, 0, width, canvas.line()}, Qt::AlignLeft, number, canvas.palette.text);
        left += width + 3;
    }
}

/// Draws the lane of give-ups, and then those of the MVs from `firstMv` up to `endMv`.
Picture lanesPicture(const Scope& scope, const TimeScale& scale, int firstMv, int endMv) {
    const int pitch = scope.model.mvs.size() > 12 ? 20 : 28;
    return recordPicture("What each MV did, over time", [&](QPainter& painter) {
        const Canvas canvas{painter, Palette::light(), scale};
        LanePainter lanes(canvas, scope.model);
        QRect band = canvas.band(scale.box().top(), pitch - 2);
        lanes.paintName("Given up", canvas.palette.text, band);
        lanes.paintGiveUps(scope.run.episodes, band);
        for (int mv = firstMv; mv < endMv; ++mv) {
            band.translate(0, pitch);
            lanes.paintName(qt(scope.model.mvs[mv].name), canvas.palette.text, band);
            lanes.paintMv(mv, scope.run.episodes, scope.counts.mvs[mv], band);
        }
        paintBookmarkLines(canvas, scope.input.content.bookmarks, band.bottom() + 1);
        return lanes.paintLegend(paintTimeAxis(canvas, band.bottom() + 2) + 4);
    });
}

/// Adds the table of the period's events, or of the most telling if there are many.
void addEvents(Section& section, const Scope& scope) {
    constexpr int mostEvents = 30;
    std::vector<Event> events =
        findEvents(scope.review.edits, scope.run.episodes, scope.period, scope.input.shortestEvent);
    const int all = count(events);
    if (all > mostEvents) {
        std::ranges::stable_sort(events, std::greater(),
                                 [](const Event& event) { return std::pair(event.isEdit(), event.length); });
        events.resize(mostEvents);
        std::ranges::stable_sort(events, {}, &Event::interval);
    }
    section.tabulate(all > mostEvents
                         ? fmt::format("{} of {}, chosen from the edits first and then the longest lasting", mostEvents,
                                       counted(all, "event"))
                         : "Events",
                     present::eventTable(events, scope.model, scope.history));
    if (scope.input.shortestEvent > 1 && all > 0)
        section.say(fmt::format("Changes that lasted under {} are drawn but not listed.",
                                counted(scope.input.shortestEvent, "interval")),
                    Style::Note);
}

} // namespace

Section timelineSection(const Scope& scope) {
    constexpr int lanesOnAPage = 50;
    Section section{"Timeline", "Timeline"};
    const TimeScale scale = scaleOfLanes(scope);
    const int mvs = count(scope.model.mvs);
    const int parts = (mvs + lanesOnAPage - 1) / lanesOnAPage;
    for (int part = 0; part < parts; ++part)
        section.blocks.emplace_back(lanesPicture(scope, scale, mvs * part / parts, mvs * (part + 1) / parts));
    const bool hasGaps = std::ranges::count(scale.columns(), 0, &Period::length) > 0;
    section.say(fmt::format("A lane shows the most frequent constraint, and its top edge a brief abnormal one.{}{}",
                            hasGaps ? " White is a gap in the history." : "",
                            scope.input.content.bookmarks.empty() ? "" : " Numbered lines are bookmarks."),
                Style::Note);
    addEvents(section, scope);
    return section;
}

} // namespace shadowpair::report
