// Disturbances that may be incidents.

#include "core/analysis/incidents/comparer.h"
#include "core/analysis/incidents/excursions.h"

namespace shadowpair::analysis {
namespace {

constexpr int mostSamples = 10'000;
constexpr Time usualWindow = oneDay;
/// Of a prediction: what six digits can't tell is no disturbance.
constexpr double roundingFloor = 2e-5;
constexpr double spreadsAtWork = 2; // spreads from its level before
/// A limit that is given up more often than this is how the plant runs.
constexpr double chronicPercent = 20;
constexpr Time shortestGiveUp = 10 * oneMinute;
constexpr Time sameGiveUp = 2 * oneHour;
constexpr int mostTried = 6;

/// Each FF, and each CV's own disturbance, at every `stride`th interval.
struct Disturbances {
    int stride = 1;
    std::vector<Signal> signals;
    std::vector<std::optional<Wandering>> series;
};

Disturbances sampleDisturbances(const Scenario& replay, Progress& progress) {
    const Controller& model = replay.model;
    const History& history = *replay.history;
    Disturbances all{.stride = (history.size() + mostSamples - 1) / mostSamples};
    for (const VariableRef ref : model.variables())
        if (ref.kind != Kind::Mv)
            all.signals.push_back({ref.kind == Kind::Ff ? Field::Value : Field::Prediction, ref});
    const int length = (history.size() + all.stride - 1) / all.stride;
    std::vector samples(all.signals.size(), std::vector<double>(length));
    const DisturbanceLevels levels(replay);
    constexpr int chunk = 256;
    runInParallel((length + chunk - 1) / chunk, progress, [&](int, int task) {
        IntervalReader reader(replay);
        for (int k = task * chunk; k < std::min(length, (task + 1) * chunk); ++k) {
            reader.seek(k * all.stride);
            // While the controller is off, its predictions are not kept up.
            for (int s = 0; s < count(all.signals); ++s)
                samples[s][k] = reader.controllerOff() ? unknown : levels.of(all.signals[s], reader.controller());
        }
    });
    const int window = std::max(4, std::min(length / 4, static_cast<int>(usualWindow / history.step / all.stride)));
    all.series.resize(all.signals.size());
    runInParallel(count(all.signals), progress, [&](int, int s) {
        double size = 0;
        for (const double sample : samples[s])
            size = std::isfinite(sample) && size == 0 ? std::abs(sample) : size;
        if (const auto [kind, i] = all.signals[s].variable; kind == Kind::Cv)
            size = std::fmax(size, std::abs(model.cvs[i].site.transform.linear(model.cvs[i].prediction)));
        all.series[s].emplace(std::move(samples[s]), window, std::isfinite(size) ? roundingFloor * size : 0);
    });
    return all;
}

/// An upset that no FF measures moves several CVs at once. Each alone may only shift the targets, or hide behind the
/// others, so CVs that stray for mostly the same time are one candidate. The one that costs most alone gives its name.
std::vector<Candidate> joinedUpsets(std::vector<Candidate> excursions, const Scenario& replay, Progress& progress) {
    constexpr double leastSharedTime = 0.6;
    const auto coincide = [](const Candidate& a, const Candidate& b) {
        return a.signal().field == Field::Prediction && b.signal().field == Field::Prediction &&
               overlap(a.period, b.period).length() > leastSharedTime * std::max(a.period.length(), b.period.length());
    };
    std::ranges::stable_sort(excursions, {}, [](const Candidate& one) { return one.period.first; });
    std::vector<Candidate> upsets;
    std::vector<bool> joined(excursions.size());
    Comparer comparer(replay, Comparer::Steps::Lifted);
    for (int first = 0; first < count(excursions); ++first) {
        if (joined[first])
            continue;
        progress.check();
        std::vector members{first};
        Period shared = excursions[first].period;
        for (int other = first + 1; other < count(excursions) && excursions[other].period.first < shared.end; ++other)
            if (!joined[other] && coincide(excursions[first], excursions[other])) {
                joined[other] = true;
                members.push_back(other);
                shared = overlap(shared, excursions[other].period);
            }
        if (members.size() > 1) {
            comparer.seek(shared.first + shared.length() / 2);
            std::map<int, double> sizes;
            for (const int member : members)
                sizes[member] = std::abs(comparer.compareOnce(excursions[member]).rise);
            std::ranges::stable_sort(members, std::greater(), [&](int member) { return sizes[member]; });
        }
        Candidate& upset = upsets.emplace_back(excursions[members.front()]);
        for (const int member : std::span(members).subspan(1))
            upset.inputs.push_back(excursions[member].inputs.front());
    }
    return upsets;
}

struct Bout {
    Label limit;
    Period period;
    Period longest;
};

/// The rare give-ups, each with those that follow it closely.
std::vector<Bout> boutsOfGiveUps(const Run& run) {
    const History& history = *run.scenario.history;
    std::vector<Bout> bouts;
    for (const std::vector<Episode>& ofOne : run.episodes.giveUps)
        for (const auto& [period, limit] : ofOne) {
            if (limit.side() == Side::Target || run.whole.percent(run.whole.timesGivenUp(limit)) > chronicPercent)
                continue;
            if (bouts.empty() || bouts.back().limit != limit ||
                history.time(period.first) - history.time(bouts.back().period.end - 1) > sameGiveUp)
                bouts.push_back({limit, period, period});
            Bout& bout = bouts.back();
            bout.period.end = period.end;
            bout.longest = period.length() > bout.longest.length() ? period : bout.longest;
        }
    std::erase_if(bouts, [&](const Bout& bout) { return bout.longest.length() * history.step < shortestGiveUp; });
    std::ranges::stable_sort(bouts, {}, [](const Bout& bout) { return bout.period.first; });
    return bouts;
}

/// Finds the disturbance behind a give-up, by putting back those that are furthest from their usual levels.
class GiveUpTracer {
public:
    GiveUpTracer(const Scenario& replay, const Disturbances& all)
        : m_levels(replay), m_all(all), m_comparer(replay, Comparer::Steps::Lifted), m_reader(replay) {}

    /// Bouts must come in order of their starts, and `known` may only grow.
    std::optional<Candidate> trace(const Bout& bout, std::span<const Candidate> known) {
        findNear(bout, known);
        const int probe = bout.longest.first + bout.longest.length() / 2;
        m_comparer.seek(probe);
        Candidate together;
        std::set<Signal> taken;
        for (const int index : m_near) {
            const Candidate& candidate = known[index];
            if (overlap(candidate.period, bout.period).length() > 0)
                for (const SettingChange& input : candidate.inputs)
                    taken.insert(input.key);
            if (!candidate.period.contains(probe))
                continue;
            if (forces(candidate, bout.limit))
                return {};
            together.inputs.insert(together.inputs.begin(), candidate.inputs.begin(), candidate.inputs.end());
        }
        if (!together.inputs.empty() && forces(together, bout.limit))
            return {};
        for (Candidate& candidate : oddest(bout, probe))
            if (!taken.contains(candidate.signal()) && forces(candidate, bout.limit))
                return std::move(candidate);
        return {};
    }

private:
    void findNear(const Bout& bout, std::span<const Candidate> known) {
        for (; m_seen < count(known); ++m_seen)
            m_ahead.emplace(known[m_seen].period.first, m_seen);
        for (; !m_ahead.empty() && m_ahead.begin()->first < bout.period.end; m_ahead.erase(m_ahead.begin()))
            m_near.insert(m_ahead.begin()->second);
        std::erase_if(m_near, [&](int index) { return known[index].period.end <= bout.period.first; });
    }

    bool forces(const Candidate& candidate, Label limit) {
        return std::ranges::count(m_comparer.compareOnce(candidate).givenUp, limit, &std::pair<Label, double>::first) >
               0;
    }

    std::vector<Candidate> oddest(const Bout& bout, int probe) {
        m_reader.seek(probe);
        std::multimap<double, Candidate, std::greater<>> ranked;
        for (int s = 0; s < count(m_all.signals); ++s) {
            const Wandering& series = *m_all.series[s];
            const double usual = series.usualAt(bout.period.first / m_all.stride);
            const double now = m_levels.of(m_all.signals[s], m_reader.controller());
            if (const double oddness = std::abs(now - usual) / series.spread(); oddness > 1)
                ranked.emplace(oddness,
                               Candidate{IncidentKind::Disturbance, {{m_all.signals[s], usual}}, bout.period, now});
        }
        std::vector<Candidate> candidates;
        for (auto& [oddness, candidate] : ranked)
            if (count(candidates) < mostTried)
                candidates.push_back(std::move(candidate));
        return candidates;
    }

    DisturbanceLevels m_levels;
    const Disturbances& m_all;
    Comparer m_comparer;
    IntervalReader m_reader;
    int m_seen = 0;
    std::multimap<int, int> m_ahead; ///< the known candidates that start after the last bout, by their starts
    std::set<int> m_near;            ///< those that may overlap it
};

} // namespace

std::vector<Candidate> disturbanceCandidates(const Review& review, const Scenario& replay,
                                             std::span<const Candidate> edits, Progress& progress) {
    const Disturbances all = sampleDisturbances(replay, progress);
    const int size = replay.history->size();
    std::vector<Candidate> excursions;
    for (int s = 0; s < count(all.signals); ++s)
        for (const auto& [samples, level, furthest] : all.series[s]->excursions()) {
            const bool toTheEnd = samples.end * all.stride >= size;
            excursions.push_back(
                {.kind = IncidentKind::Disturbance,
                 .inputs = {{all.signals[s], level}},
                 .period = {samples.first * all.stride + 1, toTheEnd ? size : (samples.end - 1) * all.stride},
                 .after = furthest,
                 .least = spreadsAtWork * all.series[s]->spread()});
        }
    std::vector<Candidate> known(edits.begin(), edits.end());
    std::ranges::move(joinedUpsets(std::move(excursions), replay, progress), std::back_inserter(known));
    GiveUpTracer tracer(replay, all);
    for (const Bout& bout : boutsOfGiveUps(*review.actual)) {
        progress.check();
        if (auto candidate = tracer.trace(bout, known))
            known.push_back(std::move(*candidate));
    }
    return {known.begin() + std::ssize(edits), known.end()};
}

} // namespace shadowpair::analysis
