#include "core/present/common/words.h"
#include "core/report/contents/sections.h"

#include <fmt/format.h>

namespace shadowpair::report {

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
    Table table{{"Time", "Event"}};
    for (const Event& event : events)
        table.rows.push_back({scope.history.timeWords(event.interval), eventWords(event, scope.model)});
    section.tabulate(all > mostEvents
                         ? fmt::format("{} of {}, chosen from the edits first and then the longest lasting", mostEvents,
                                       counted(all, "event"))
                         : "Events",
                     std::move(table));
    if (scope.input.shortestEvent > 1 && all > 0)
        section.say(fmt::format("Changes that lasted under {} are drawn but not listed.",
                                counted(scope.input.shortestEvent, "interval")),
                    Style::Note);
}

} // namespace shadowpair::report
