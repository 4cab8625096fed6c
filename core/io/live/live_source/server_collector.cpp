#include "core/io/live/live_source.h"

#include "core/controller/matrix.h"
#include "core/controller/text.h"
#include "core/io/historian/sentinels.h"
#include "core/io/historian/tag_periods.h"

#include <QDateTime>
#include <fmt/format.h>

#include <utility>

namespace shadowpair {
namespace {

/// The tags and the period that are fetched, and then kept, as one.
struct CollectionRound {
    enum class Kind : std::uint8_t {
        NewTags, ///< These tags are fetched for the whole of the stored period.
        Resumed, ///< Each tag is fetched from its own last sample on, which finds those that reached the server late.
        Later,
        Earlier
    };

    Kind kind = Kind::Later;
    std::vector<ServerTag> tags;
    Time from = 0;
    Time to = 0;
};

Time firstTimeIn(const TagSet* set) {
    Time first = endOfTime;
    for (int i = 0; set != nullptr && i < count(set->tags); ++i)
        first = std::min(first, set->tags[i].times->front());
    return first;
}

const Tag* storedTag(const TagSet* set, const std::string& name) {
    if (set == nullptr)
        return nullptr;
    const auto found = std::ranges::find(set->tags, name, &Tag::name);
    return found == set->tags.end() ? nullptr : &*found;
}

/// Fetches in rounds, each of which succeeds or fails as a whole. After any round, every tag is complete from the first
/// row to the last. So whatever stops it leaves a shorter history, and never one with a hole or with a tag that ends
/// early.
class ServerCollector : public LiveSource {
public:
    explicit ServerCollector(Collection collection) : m_wanted(std::move(collection)), m_server(*m_wanted.server) {}

    void start(const ReadOptions& /*options*/, const Controller& controller) override {
        m_interval = std::max<Time>(std::llround(controller.intervalSeconds * oneSecond), oneSecond);
        m_rounds.clear();
        m_tags.clear();
    }

    void readInto(GrowingTags& tags, Progress& progress) override {
        // After a failure the rounds are planned again, from what is stored.
        std::deque<CollectionRound> rounds = std::exchange(m_rounds, {});
        if (rounds.empty()) {
            if (m_tags.empty())
                findTags(tags.all().get(), progress);
            rounds = plan(tags);
            m_planned = count(rounds);
            progress.begin("Collecting");
        }
        if (!rounds.empty()) {
            tags.add(fetch(rounds.front(), m_planned - count(rounds), tags, progress));
            rounds.pop_front();
        }
        m_rounds = std::move(rounds);
        if (m_rounds.empty() && !tags.all())
            throw InputError(fmt::format("The {} has no sample of these tags from {} to {}.", m_collected.server,
                                         Clock{true}.iso(m_collected.from), Clock{true}.iso(end())));
    }

    bool hasMore() const override { return !m_rounds.empty(); }
    std::string name() const override { return "the " + m_server.address().words(); }
    Time pollInterval() const override { return oneMinute; }

private:
    Time end() const { return std::min<Time>(m_wanted.to.value_or(endOfTime), QDateTime::currentMSecsSinceEpoch()); }
    /// A tag with a sample in each interval fills most of one page in this time.
    Time roundLength() const { return std::max(m_server.pace().pageSize * 3 / 4, 1) * m_interval; }

    /// The store's own tags go on being collected, or their last samples would stand for all that came later.
    void findTags(const TagSet* stored, Progress& progress) {
        progress.begin("Finding tags");
        const std::string server = m_server.connect(progress).words();
        if (stored != nullptr && !(stored->collected && equalIgnoringCase(stored->collected->server, server)))
            throw InputError(fmt::format("The store was not collected from the {}. Collect into a new one.", server));
        if (stored == nullptr && !m_wanted.from)
            throw InputError("A new store needs the start of its period.");
        m_collected =
            stored != nullptr && stored->collected ? *stored->collected : Collected{server, m_wanted.from.value_or(0)};
        std::vector<std::string> names(m_collected.tags.begin(), m_collected.tags.end());
        const auto isAmong = [](const std::string& name, const std::vector<std::string>& list) {
            return std::ranges::any_of(list, [&](const std::string& other) { return equalIgnoringCase(name, other); });
        };
        for (const std::string& name : m_wanted.tags)
            if (!isAmong(name, names))
                names.push_back(name);
        const std::vector<std::optional<ServerTag>> found = m_server.find(names, progress);
        std::vector<ServerTag> tags;
        for (int i = 0; i < count(names); ++i) {
            if (const std::optional<ServerTag>& tag = found[i]) {
                tags.emplace_back(*tag).name = m_collected.tags.contains(names[i]) ? names[i] : tag->name;
                continue;
            }
            if (isAmong(names[i], m_wanted.tags))
                throw InputError(fmt::format("The {} has no tag {}.", server, names[i]));
            m_collected.tags.erase(names[i]);
            m_warnings.push_back(
                fmt::format("The {} no longer has the tag {}, so its samples end early.", server, names[i]));
        }
        m_tags = std::move(tags);
    }

    std::deque<CollectionRound> plan(const GrowingTags& tags) const {
        using enum CollectionRound::Kind;
        const Time to = end();
        std::deque<CollectionRound> rounds;
        const auto addForward = [&](CollectionRound::Kind firstKind, Time start) {
            for (Time from = start; from <= to; from += roundLength())
                rounds.push_back({from == start ? firstKind : Later, {}, from, std::min(from + roundLength() - 1, to)});
        };
        const std::optional<Time> latest = tags.latest();
        if (!latest) {
            addForward(Later, m_collected.from);
            return rounds;
        }
        const Time first = firstTimeIn(tags.all().get());
        // A round of new tags has about as many samples as any other.
        const Time tagsInRound = count(m_tags) / ((*latest - first) / roundLength() + 1) + m_server.pace().requests;
        for (const ServerTag& tag : m_tags) {
            if (m_collected.tags.contains(tag.name))
                continue;
            if (rounds.empty() || count(rounds.back().tags) >= tagsInRound)
                rounds.push_back({NewTags, {}, first, *latest});
            rounds.back().tags.push_back(tag);
        }
        addForward(Resumed, *latest);
        if (const Time from = m_wanted.from.value_or(endOfTime); from < m_collected.from)
            for (Time last = first - 1; last >= from; last -= roundLength())
                rounds.push_back({Earlier, {}, std::max(last - roundLength() + 1, from), last});
        return rounds;
    }

    /// Following looks only a day back for a quiet tag, to spare the server's older archives.
    Time resumptionOf(const ServerTag& tag, const CollectionRound& round, const TagSet* stored) const {
        const Time overlap = std::max(10 * oneMinute, 30 * m_interval);
        const Tag* own = storedTag(stored, tag.name);
        const Time ownLast = std::max(own != nullptr ? own->times->back() : startOfTime,
                                      m_hasResumed ? round.from - oneDay : startOfTime);
        return std::max(std::min(round.from - overlap, ownLast), firstTimeIn(stored));
    }

    TagSet fetch(const CollectionRound& round, int roundsDone, const GrowingTags& tags, Progress& progress) {
        using enum CollectionRound::Kind;
        const std::vector<ServerTag>& asked = round.kind == NewTags ? round.tags : m_tags;
        const TagSet* stored = tags.all().get();
        TagSet batch = tags.emptyBatch();
        std::vector<std::vector<ServerSample>> samples(asked.size());
        m_server.forEach(count(asked), [&](int i) {
            progress.advanceTo((roundsDone + static_cast<double>(i) / count(asked)) / m_planned);
            const Time from = round.kind == Resumed ? resumptionOf(asked[i], round, stored) : round.from;
            samples[i] = m_server.samples(asked[i], from, round.to, *batch.texts, progress);
        });
        Time start = firstTimeIn(stored);
        for (const std::vector<ServerSample>& own : samples)
            start = own.empty() ? start : std::min(start, own.front().time);
        const bool opens = round.kind == NewTags || start < firstTimeIn(stored);
        batch.tags.resize(asked.size());
        m_server.forEach(count(asked), [&](int i) {
            // A limit may have been edited last long before the history's start, where it must be known all the same.
            if (opens && (samples[i].empty() || samples[i].front().time > start))
                if (const auto earlier = m_server.sampleBefore(asked[i], start, *batch.texts, progress))
                    samples[i].insert(samples[i].begin(), {start, *earlier});
            if (samples[i].empty())
                return;
            const Tag* known = storedTag(stored, asked[i].name);
            batch.tags[i] = tagWith(std::exchange(samples[i], {}), asked[i], *batch.texts);
            batch.tags[i].storage = known != nullptr ? known->storage : m_server.storageOf(asked[i], progress);
        });
        std::erase_if(batch.tags, [](const Tag& tag) { return !tag.times; });

        for (const ServerTag& tag : asked)
            m_collected.tags.insert(tag.name);
        m_collected.from = std::min(m_collected.from, round.from);
        m_hasResumed = m_hasResumed || round.kind == Resumed;
        batch.clock.utc = true;
        batch.layouts = {Layout::Long};
        batch.collected = m_collected;
        batch.warnings = m_warnings;
        return batch;
    }

    static Tag tagWith(const std::vector<ServerSample>& samples, const ServerTag& tag, SampleTexts& texts) {
        std::vector<Time> times(samples.size());
        std::vector<double> values(samples.size());
        std::ranges::transform(samples, times.begin(), &ServerSample::time);
        std::ranges::transform(samples, values.begin(), &ServerSample::sample);
        return {tag.name, tag.description, tag.unit, std::make_shared<const std::vector<Time>>(std::move(times)),
                withSentinelsMarked(Series(values), texts)};
    }

    Collection m_wanted;
    HistorianServer& m_server;
    Time m_interval = oneMinute;
    std::vector<ServerTag> m_tags; ///< This is empty until they have been looked up.
    Collected m_collected;
    Warnings m_warnings;
    std::deque<CollectionRound> m_rounds; ///< These are still to come.
    int m_planned = 0;
    bool m_hasResumed = false;
};

} // namespace

std::unique_ptr<LiveSource> collectFrom(Collection collection) {
    return std::make_unique<ServerCollector>(std::move(collection));
}

} // namespace shadowpair
