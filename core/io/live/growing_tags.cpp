#include "core/io/live/growing_tags.h"

#include "core/controller/matrix.h"
#include "core/io/historian/namesakes.h"
#include "core/io/historian/tag_periods.h"

#include <QDateTime>

#include <utility>

namespace shadowpair {
namespace {

/// Rows that keep coming after a jump ahead show that the source's clock is there. It takes this many batches.
constexpr std::size_t arrivalsToBelieve = 3;

int rowsBeforeTime(const TimeAxis& axis, Time time) {
    return static_cast<int>(std::ranges::lower_bound(*axis, time) - axis->begin());
}

/// Cuts and joins time axes once for all the tags that share them.
class AxisSplicer {
public:
    TimeAxis tail(const TimeAxis& axis, int first) {
        TimeAxis& made = m_tails[{axis, first}];
        if (!made)
            made = std::make_shared<const std::vector<Time>>(axis->begin() + first, axis->end());
        return made;
    }

    /// `tail` contains all the axis's times from its own first on.
    TimeAxis spliced(const TimeAxis& axis, const TimeAxis& tail) {
        const int first = rowsBeforeTime(axis, tail->front());
        if (first + count(*tail) == count(*axis))
            return axis;
        TimeAxis& made = m_spliced[{axis, tail}];
        if (made)
            return made;
        if (first + count(*tail) > mostIntervals)
            refuseRowCount({});
        std::vector<Time> times;
        times.reserve(first + tail->size());
        times.insert(times.end(), axis->begin(), axis->begin() + first);
        times.insert(times.end(), tail->begin(), tail->end());
        return made = std::make_shared<const std::vector<Time>>(std::move(times));
    }

private:
    std::map<std::pair<TimeAxis, int>, TimeAxis> m_tails;
    std::map<std::pair<TimeAxis, TimeAxis>, TimeAxis> m_spliced;
};

/// A batch of a long file may end among the rows of one time, which parts tags that are sampled together. Left apart,
/// each would end up with an axis of its own to copy.
void shareEqualAxes(std::vector<Tag>& tags) {
    std::map<std::pair<std::size_t, Time>, TimeAxis> byEnd;
    std::map<TimeAxis, TimeAxis> shared;
    for (Tag& tag : tags) {
        TimeAxis& chosen = shared[tag.times];
        if (!chosen) {
            const TimeAxis& like = byEnd.try_emplace({tag.times->size(), tag.times->back()}, tag.times).first->second;
            chosen = like == tag.times || *like == *tag.times ? like : tag.times;
        }
        tag.times = chosen;
    }
}

/// Puts `tail` in place of the tag's rows from its first time on, and gives the time of the first difference.
std::optional<Time> replaceTail(Tag& tag, const Tag& tail, AxisSplicer& splicer) {
    const int first = rowsBeforeTime(tag.times, tail.times->front());
    int same = 0;
    while (first + same < count(*tag.times) && (*tag.times)[first + same] == (*tail.times)[same] &&
           sameSample(tag.samples[first + same], tail.samples[same]))
        ++same;
    if (same == count(*tail.times))
        return std::nullopt;
    tag.times = splicer.spliced(tag.times, tail.times);
    tag.samples.replaceFrom(first + same, tail.samples.slice({same, tail.samples.size()}));
    return (*tail.times)[same];
}

void addBatchNotes(TagSet& all, const TagSet& batch) {
    constexpr std::size_t mostKept = 20;
    all.clock = batch.clock;
    all.collected = batch.collected ? batch.collected : all.collected;
    for (const Layout layout : batch.layouts)
        if (std::ranges::count(all.layouts, layout) == 0)
            all.layouts.push_back(layout);
    all.repeatedTimes += batch.repeatedTimes;
    all.unknownQualityCodes.insert(batch.unknownQualityCodes.begin(), batch.unknownQualityCodes.end());
    all.leftOutCount += batch.leftOutCount;
    for (const LeftOutRow& row : batch.leftOut)
        if (all.leftOut.size() < mostKept)
            all.leftOut.push_back(row);
    for (const std::string& warning : batch.warnings)
        if (all.warnings.size() < mostKept && std::ranges::count(all.warnings, warning) == 0)
            all.warnings.push_back(warning);
}

} // namespace

TagSet GrowingTags::emptyBatch() const {
    return {.texts = m_texts, .clock = {false, m_all ? m_all->clock.repeatedHours : std::vector<Time>()}};
}

std::optional<Time> GrowingTags::latest() const {
    if (!m_all)
        return std::nullopt;
    return std::ranges::max_element(m_all->tags, {}, [](const Tag& tag) { return tag.times->back(); })->times->back();
}

std::optional<Time> GrowingTags::heldBackFrom() const {
    return m_held.tags.empty() ? std::nullopt : std::optional(timesOfRows(m_held).front());
}

Time GrowingTags::firstTimeToHold(const TagSet& batch) const {
    constexpr int stepsInJump = 3;
    constexpr std::ptrdiff_t timesForStep = 50;
    const Time believed = m_lastArrivals.size() < arrivalsToBelieve ? startOfTime : std::ranges::min(m_lastArrivals);
    std::vector<Time> times = timesOfRows(batch, latest().value_or(startOfTime));
    if (times.empty() || times.back() <= believed || ageOf(times.back(), batch.clock) >= 0)
        return endOfTime;
    if (m_all) {
        const std::vector<Time> known = timesOfRows(*m_all, *latest() - oneDay);
        times.insert(times.begin(), known.end() - std::min(timesForStep, std::ssize(known)), known.end());
    }
    const std::span<const Time> allButLast = std::span(times).first(times.size() - 1);
    const Time jump = stepsInJump * std::max(medianStep(allButLast), oneMinute);
    const Time after = std::max(believed, latest().value_or(startOfTime));
    for (int row = 1; row < count(times); ++row)
        if (times[row] - times[row - 1] > jump && times[row] > after && ageOf(times[row], batch.clock) < 0)
            return times[row];
    return endOfTime;
}

void GrowingTags::add(TagSet batch) {
    if (m_all && !batch.tags.empty() && batch.clock.utc != m_all->clock.utc)
        throw InputError("Some times have a zone and others have none. Name the zone of those without.");
    if (batch.tags.empty()) {
        splice(std::move(batch));
        return;
    }
    m_lastArrivals.push_back(
        std::ranges::max_element(batch.tags, {}, [](const Tag& tag) { return tag.times->back(); })->times->back());
    if (m_lastArrivals.size() > arrivalsToBelieve)
        m_lastArrivals.pop_front();
    batch.tags.insert(batch.tags.begin(), m_held.tags.begin(), m_held.tags.end());
    const Time held = firstTimeToHold(batch);
    TagSet later = held == endOfTime ? TagSet() : rowsBetween(batch, held, endOfTime);
    splice(held == endOfTime ? std::move(batch) : rowsBetween(batch, startOfTime, held));
    m_held = std::move(later);
}

void GrowingTags::splice(TagSet batch) {
    if (batch.tags.empty() && (!m_all || batch.leftOutCount == 0))
        return;
    if (batch.tags.empty())
        batch.clock = m_all->clock;
    Progress uncancelled(1); // The reader has moved on, so stopping now would lose the rows.
    joinNamesakes(batch, uncancelled);
    TagSet all = m_all ? *m_all : emptyBatch();
    addBatchNotes(all, batch);
    std::unordered_map<std::string, int> indexByName;
    for (const Tag& tag : all.tags)
        indexByName.emplace(tag.name, count(indexByName));

    AxisSplicer splicer;
    TagSet tails;
    for (Tag& tag : batch.tags) {
        if (const auto known = indexByName.find(tag.name); known != indexByName.end()) {
            const Tag& old = all.tags[known->second];
            if (const Period rows{rowsBeforeTime(old.times, tag.times->front()), count(*old.times)}; rows.length() > 0)
                tails.tags.push_back({old.name, {}, {}, splicer.tail(old.times, rows.first), old.samples.slice(rows)});
        }
        tails.tags.push_back(std::move(tag));
    }
    joinNamesakes(tails, uncancelled);

    std::optional<Time> changedFrom = m_changedFrom;
    bool changed = false;
    for (Tag& tail : tails.tags) {
        const auto known = indexByName.find(tail.name);
        const std::optional<Time> from = known == indexByName.end()
                                             ? all.tags.emplace_back(std::move(tail)).times->front()
                                             : replaceTail(all.tags[known->second], tail, splicer);
        if (from) {
            changedFrom = std::min(changedFrom.value_or(*from), *from);
            changed = true;
        }
    }
    if (!changed && !tails.tags.empty())
        return; // the rows were read before, and so was whatever is wrong with them
    shareEqualAxes(all.tags);
    m_all = std::make_shared<const TagSet>(std::move(all));
    m_changedFrom = changedFrom;
}

std::optional<Time> GrowingTags::takeChange() {
    return std::exchange(m_changedFrom, std::nullopt);
}

Time ageOf(Time time, const Clock& clock) {
    const QDateTime now = QDateTime::currentDateTime();
    return now.toMSecsSinceEpoch() + (clock.utc ? 0 : now.offsetFromUtc() * oneSecond) - clock.written(time);
}

} // namespace shadowpair
