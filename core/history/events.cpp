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

std::vector<Event> editsOf(const Channel& channel, const History& history) {
    constexpr int alwaysPlausible = 100;
    constexpr int intervalsBetweenEdits = 20; // People don't keep up more edits than this for a whole history.
    const Signal& signal = channel.signal;
    const bool service = signal.field == Field::InService || !signal.hasVariable();
    const int mostEdits = std::max(alwaysPlausible, history.size() / intervalsBetweenEdits);
    const int mostChanges = std::max(alwaysPlausible, history.size() / 2);
    const auto continuesSlope = [&](const Event& edit, int interval, double sample) {
        // Rounding turns a gentle slope into steps that are a few minutes apart.
        const Time pause = history.time(interval) - history.time(edit.interval + edit.slope);
        return !service && signal.field != Field::Blocked && pause <= std::max(history.step, 5 * oneMinute) &&
               (sample > edit.after) == (edit.after > edit.before);
    };
    std::vector<Event> edits;
    int changes = 0;
    double previous = unknown;
    channel.samples.forEachRun([&](Period rows, double sample) {
        if (std::isnan(sample) || sample == previous || count(edits) > mostEdits || ++changes > mostChanges)
            return;
        if (!edits.empty() && continuesSlope(edits.back(), rows.first, sample)) {
            edits.back().after = sample;
            edits.back().slope = rows.first - edits.back().interval;
        } else if (!std::isnan(previous)) {
            if (!edits.empty())
                edits.back().length = rows.first - edits.back().interval;
            edits.push_back({.interval = rows.first,
                             .kind = service ? EventKind::Service : EventKind::Edit,
                             .signal = signal,
                             .length = history.size() - rows.first,
                             .before = previous,
                             .after = sample});
        }
        previous = sample;
    });
    return count(edits) > mostEdits || changes > mostChanges ? std::vector<Event>() : edits;
}

std::vector<Event> findEdits(const History& history) {
    std::vector<Event> all;
    for (const Channel& channel : history.channels)
        if (channel.signal.field > Field::Status)
            std::ranges::copy(editsOf(channel, history), std::back_inserter(all));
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
