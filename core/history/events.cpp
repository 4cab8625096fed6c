#include "core/history/events.h"

namespace shadowpair {
namespace {

int endOfHistory(const Episodes& episodes) {
    const int analysed = episodes.mvs.empty() || episodes.mvs[0].empty() ? 0 : episodes.mvs[0].back().period.end;
    return std::max(analysed, episodes.notAnalysed.empty() ? 0 : episodes.notAnalysed.back().end);
}

bool isFlicker(Period episode, int shortest, const Episodes& episodes) {
    return episode.length() < shortest && episode.end != endOfHistory(episodes);
}

void addPairingChanges(const Episodes& episodes, int mv, int shortest, std::vector<Event>& events) {
    const Episode* lasting = nullptr;
    const std::size_t others = events.size();
    for (const Episode& episode : episodes.mvs[mv]) {
        // A label lasts through the flickers that interrupt it.
        if (events.size() > others && episode.label == lasting->label)
            events.back().length = episode.period.end - events.back().interval;
        if (lasting != nullptr && isFlicker(episode.period, shortest, episodes))
            continue;
        if (lasting != nullptr && lasting->label != episode.label)
            events.push_back({episode.period.first,
                              EventKind::Pairing,
                              {Field::Status, {Kind::Mv, mv}},
                              episode.period.length(),
                              lasting->label,
                              episode.label});
        lasting = &episode;
    }
}

} // namespace

std::optional<VariableRef> Event::variable() const {
    return signal.hasVariable() ? std::optional(signal.variable) : std::nullopt;
}

std::vector<Event> findEdits(const History& history) {
    const int mostEdits = std::max(100, history.size() / 20);
    std::vector<Event> all;
    for (const Channel& channel : history.channels) {
        const Signal& signal = channel.signal;
        if (signal.field <= Field::Status)
            continue;
        const bool service = signal.field == Field::InService || !signal.hasVariable();
        std::vector<Event> edits;
        double previous = unknown;
        channel.samples.forEachRun([&](Period rows, double sample) {
            if (std::isnan(sample) || sample == previous || count(edits) > mostEdits)
                return;
            if (!edits.empty())
                edits.back().length = rows.first - edits.back().interval;
            if (!std::isnan(previous))
                edits.push_back({rows.first,
                                 service ? EventKind::Service : EventKind::Edit,
                                 signal,
                                 history.size() - rows.first,
                                 {},
                                 {},
                                 previous,
                                 sample});
            previous = sample;
        });
        if (count(edits) <= mostEdits)
            all.insert(all.end(), edits.begin(), edits.end());
    }
    std::ranges::stable_sort(all, {}, &Event::interval);
    return all;
}

const Event* lastEditAt(std::span<const Event> edits, int interval, VariableRef variable, Field field) {
    const Event* last = nullptr;
    for (const Event& edit : edits)
        if (edit.interval <= interval && edit.variable() == variable && edit.signal.field == field)
            last = &edit;
    return last;
}

std::vector<Event> findEvents(std::vector<Event> edits, const Episodes& episodes, Period period, int shortest) {
    std::vector<Event> events = std::move(edits);
    for (int mv = 0; mv < count(episodes.mvs); ++mv)
        addPairingChanges(episodes, mv, shortest, events);
    for (const std::vector<Episode>& ofOne : episodes.giveUps)
        for (const auto& [span, limit] : ofOne) {
            if (isFlicker(span, shortest, episodes))
                continue;
            const Signal signal{Field::Status, limit.variable()};
            events.push_back({span.first, EventKind::GiveUp, signal, span.length(), {}, limit});
            // Where the analysis stops, nothing says that the limit was met again.
            if (span.end < period.end &&
                !std::ranges::binary_search(episodes.notAnalysed, span.end, {}, &Period::first))
                events.push_back({span.end, EventKind::Recovery, signal, 0, {}, limit});
        }
    std::erase_if(events, [&](const Event& event) { return !period.contains(event.interval); });
    std::ranges::stable_sort(events, {}, [](const Event& event) { return std::pair(event.interval, event.kind); });
    return events;
}

} // namespace shadowpair
