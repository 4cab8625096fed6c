#include "core/history/analysis.h"

#include "core/controller/limits.h"
#include "core/history/record/active_set_finder.h"
#include "core/pairing/explanation.h"

namespace shadowpair {

using namespace history;

namespace {

template <typename T>
std::string_view bytesOf(const std::vector<T>& items) {
    return {reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T)};
}

template <typename T>
void appendBytes(std::string& key, T value) {
    key.append(reinterpret_cast<const char*>(&value), sizeof value);
}

/// Numbers outcomes in the order in which they are first met.
class OutcomeTable {
public:
    /// Returns an outcome's index. A new outcome is copied or moved into the table.
    template <typename AnyOutcome>
    int indexOf(AnyOutcome&& outcome) {
        const std::hash<std::string_view> hash;
        const std::size_t key = hash(bytesOf(outcome.labels)) * 31 + hash(bytesOf(outcome.cvs)) +
                                (outcome.obstacle ? hash(outcome.obstacle->tag) : 0);
        for (auto [entry, end] = m_indices.equal_range(key); entry != end; ++entry)
            if (outcomes[entry->second] == outcome)
                return entry->second;
        m_indices.emplace(key, count(outcomes));
        outcomes.push_back(std::forward<AnyOutcome>(outcome));
        return count(outcomes) - 1;
    }

    std::vector<Outcome> outcomes;

private:
    std::unordered_multimap<std::size_t, int> m_indices;
};

/// Analyses the intervals that one thread is given, pairing each distinct active set once.
class Worker {
public:
    explicit Worker(const Scenario& scenario) : m_reader(scenario), m_finder(activeSetFinderFor(scenario)) {
        for (int i = 0; i < count(m_reader.controller().mvs); ++i) {
            if (m_reader.controller().mvs[i].minMove)
                m_minMovers.push_back(i);
            if (m_reader.controller().mvs[i].site.transform)
                m_transformedMvs.push_back(i);
        }
        for (int j = 0; j < count(m_reader.controller().cvs); ++j)
            if (m_reader.controller().cvs[j].site.transform)
                m_transformed.push_back(j);
    }

    /// Fills in the figures of this part of the analysis, whose runs it leaves alone.
    void analyse(Period period, Analysis& analysis, std::vector<Analysis::Run>& runs) {
        for (int interval = period.first; interval < period.end; ++interval) {
            m_reader.seek(interval);
            const Answer answer = analyseInterval(analysis, interval - analysis.period.first);
            if (!runs.empty() && runs.back().outcome == answer.outcome && runs.back().firstPrice == answer.firstPrice)
                ++runs.back().period.end;
            else
                runs.push_back({{interval, interval + 1}, answer.outcome, answer.firstPrice});
        }
    }

    OutcomeTable table;
    std::vector<float> prices;

private:
    struct Answer {
        int outcome = 0;
        std::int64_t firstPrice = 0;
    };

    /// Without an obstacle, the reason is that the controller was off.
    Answer notAnalysed(const Obstacle* obstacle) {
        m_skipped.controllerOff = obstacle == nullptr;
        if (obstacle != nullptr)
            m_skipped.obstacle = *obstacle;
        else
            m_skipped.obstacle.reset();
        return {table.indexOf(m_skipped)};
    }

    Answer analyseInterval(Analysis& analysis, int row) {
        if (m_reader.controllerOff())
            return notAnalysed(nullptr);
        if (const Obstacle* obstacle = m_reader.obstacle())
            return notAnalysed(obstacle);
        const Changed changed = m_reader.takeChange();
        if (changed == Changed::Anything) {
            m_paired = {};
            m_previousKey.clear();
        }
        const FoundActiveSet found = m_finder->find(m_reader, changed, m_solver);
        const Solution& solution = found.solution;
        if (!hasOptimum(solution.status)) {
            const bool unbounded = solution.status == SolveStatus::Unbounded;
            const Obstacle obstacle{{}, unbounded ? "the LP is unbounded" : "no answer could be certified", {}};
            return notAnalysed(&obstacle);
        }
        analysis.objectives[row] = solution.objective;
        if (!analysis.spending.empty())
            analysis.spending[row] = spendingAfter(m_reader.controller(), solution.moves);

        const ActiveSet& active = solution.active;
        m_key.assign(bytesOf(active.mvs)).append(bytesOf(active.cvs));
        m_key.push_back(static_cast<char>((active.primalDegenerate ? 1 : 0) + (active.dualDegenerate ? 2 : 0)));
        for (const int mv : m_minMovers) // Its cost has the sign of its move.
            m_key.push_back(solution.moves[mv] > 0 ? '+' : (solution.moves[mv] < 0 ? '-' : '0'));
        if (const auto& why = found.whyUnresolved; why && !solution.inverse)
            appendBytes(m_key, std::array{static_cast<int>(why->reason), why->freeMvs, why->constrainedCvs, why->mv});
        for (const GivenUpLimit& givenUpLimit : active.missed)
            appendBytes(m_key, 2 * Label(givenUpLimit).code() + (givenUpLimit.above ? 1 : 0));
        if (const auto doubt = found.doubt)
            appendBytes(m_key, -1 - 2 * Label(GivenUpLimit{*doubt}).code() - (found.record != nullptr ? 1 : 0));
        for (const int cv : m_transformed)
            if (isConstrained(active.cvs[cv]))
                appendBytes(m_key, slopeOf(cv, found));
        for (const int mv : m_transformedMvs)
            appendBytes(m_key, slopeAtLimit(mv, active.mvs[mv]));
        if (m_key != m_previousKey) {
            const auto [entry, isNew] = m_paired.try_emplace(m_key);
            if (isNew)
                entry->second = pairUp(found);
            m_previous = entry->second;
            m_previousKey.swap(m_key);
        }
        return m_previous;
    }

    /// Returns the factor that turns a constrained CV's price into engineering units.
    float slopeOf(int cv, const FoundActiveSet& found) const {
        const Solution& solution = found.solution;
        const Controller& controller = m_reader.controller();
        const Transform& transform = controller.cvs[cv].site.transform;
        if (!transform)
            return 1;
        const Side side = sideOf(solution.active.cvs[cv]);
        const double target = found.record != nullptr ? found.record->cvTargets[cv] : unknown;
        const double at = side <= Side::Setpoint
                              ? limitInForce(controller, {Kind::Cv, cv}, side).value
                              : (std::isnan(target) ? targetsOf(controller, solution).cvs[cv] : target);
        return static_cast<float>(transform.slope(at));
    }

    /// Returns the same factor for an MV at its own limit.
    float slopeAtLimit(int mv, MvState state) const {
        const Controller& controller = m_reader.controller();
        const Transform& transform = controller.mvs[mv].site.transform;
        const Side side = state == MvState::AtLow ? Side::Low : Side::High;
        return transform
                   ? static_cast<float>(transform.slopeAtTarget(clampedLimit(controller, {Kind::Mv, mv}, side).value))
                   : 1;
    }

    Answer pairUp(const FoundActiveSet& found) {
        const Solution& solution = found.solution;
        const Controller& controller = m_reader.controller();
        const ActiveSet& active = solution.active;
        const auto firstPrice = std::ssize(prices);
        if (!solution.inverse) {
            Outcome outcome{.cvs = active.cvs, .whyUnresolved = found.whyUnresolved, .missed = active.missed};
            for (const MvState state : active.mvs)
                outcome.labels.emplace_back(state);
            return {table.indexOf(outcome)};
        }
        pairAgain(controller, active, *solution.inverse, solution.moves, m_pairing);
        m_outcome.labels = m_pairing.labels;
        m_outcome.cvs = active.cvs;
        m_outcome.missed = active.missed;
        m_outcome.doubt = found.doubt;
        m_outcome.tied = m_pairing.tied;
        m_outcome.degenerate = active.primalDegenerate || active.dualDegenerate || m_pairing.unpriced;
        m_outcome.wronglyPriced =
            found.record != nullptr && !m_outcome.doubt &&
            !wronglyPriced(controller, active, m_pairing, findBindingRanks(controller, active, m_pairing)).empty();
        for (const int cv : m_pairing.cvs)
            prices.push_back(static_cast<float>(m_pairing.cvPrices[cv]) * slopeOf(cv, found));
        for (int mv = 0; mv < count(active.mvs); ++mv)
            if (m_pairing.labels[mv].atOwnLimit())
                prices.push_back(static_cast<float>(m_pairing.mvPrices[mv]) * slopeAtLimit(mv, active.mvs[mv]));
        return {table.indexOf(m_outcome), firstPrice};
    }

    IntervalReader m_reader;
    Solver m_solver;
    std::unique_ptr<ActiveSetFinder> m_finder;
    std::vector<int> m_transformed; ///< the CVs that have a transform
    std::vector<int> m_transformedMvs;
    std::vector<int> m_minMovers;
    std::unordered_map<std::string, Answer> m_paired; ///< lasts until a cost or gain changes
    std::string m_key;
    std::string m_previousKey;
    Answer m_previous;
    Pairing m_pairing;
    Outcome m_outcome;
    Outcome m_skipped;
};

bool sameAnswer(const Outcome& a, const Outcome& b) {
    return a.labels == b.labels && a.missed == b.missed && std::ranges::equal(a.cvs, b.cvs, [](CvState x, CvState y) {
               return x == y || (!isGivenUp(x) && !isGivenUp(y));
           });
}

} // namespace

std::span<const Analysis::Run> Analysis::runsIn(Period part) const {
    const auto first = std::ranges::upper_bound(runs, part.first, {}, [](const Run& run) { return run.period.end; });
    const auto end = std::ranges::lower_bound(runs, part.end, {}, [](const Run& run) { return run.period.first; });
    return {first, std::max(first, end)};
}

Analysis analyse(const Scenario& scenario, Period period, Progress& progress) {
    // A chunk is short enough to cancel promptly. Its fixed length makes the runs, and so every sum over them, the same
    // on any number of threads.
    const int chunkLength = std::clamp(4'000'000 / (count(scenario.model.gains.cells()) + 1), 16, 2048);
    struct Chunk {
        int worker = 0;
        std::vector<Analysis::Run> runs;
    };
    Analysis analysis{.period = period, .objectives = std::vector(period.length(), unknown)};
    if (scenario.source == Source::Replay && valuationOf(scenario) == Valuation::Prices)
        analysis.spending = analysis.objectives;
    std::vector<Chunk> chunks((period.length() + chunkLength - 1) / chunkLength);
    std::vector<std::unique_ptr<Worker>> workers(progress.threads());
    progress.begin("Analysing");
    runInParallel(count(chunks), progress, [&](int worker, int task) {
        if (!workers[worker])
            workers[worker] = std::make_unique<Worker>(scenario);
        const int offset = task * chunkLength;
        chunks[task].worker = worker;
        workers[worker]->analyse({period.first + offset, std::min(period.first + offset + chunkLength, period.end)},
                                 analysis, chunks[task].runs);
    });

    OutcomeTable table;
    std::vector<std::vector<int>> renumbered(workers.size());
    std::vector<std::int64_t> priceOffsets(workers.size());
    for (int worker = 0; worker < count(workers); ++worker)
        if (workers[worker]) {
            renumbered[worker].assign(workers[worker]->table.outcomes.size(), -1);
            priceOffsets[worker] = std::ssize(analysis.prices);
            analysis.prices.insert(analysis.prices.end(), workers[worker]->prices.begin(),
                                   workers[worker]->prices.end());
        }
    for (const Chunk& chunk : chunks)
        for (const Analysis::Run& run : chunk.runs) {
            int& outcome = renumbered[chunk.worker][run.outcome];
            if (outcome < 0)
                outcome = table.indexOf(std::move(workers[chunk.worker]->table.outcomes[run.outcome]));
            analysis.runs.push_back({run.period, outcome, run.firstPrice + priceOffsets[chunk.worker]});
        }
    analysis.outcomes = std::move(table.outcomes);
    return analysis;
}

Analysis analyseOnward(const Scenario& scenario, const Analysis& earlier, int unchanged, Progress& progress) {
    Analysis tail = analyse(scenario, {unchanged, scenario.history->size()}, progress);
    if (unchanged == 0)
        return tail;
    Analysis joined{.period = scenario.history->whole()};
    joined.objectives.reserve(joined.period.length());
    OutcomeTable table;
    const auto append = [&](const Analysis& part, Period period) {
        std::vector<int> renumbered(part.outcomes.size(), -1);
        std::unordered_map<std::int64_t, std::int64_t> movedPrices;
        for (const Analysis::Run& run : part.runsIn(period)) {
            const Outcome& outcome = part.outcomes[run.outcome];
            int& index = renumbered[run.outcome];
            index = index < 0 ? table.indexOf(outcome) : index;
            const auto priced = outcome.whyUnresolved ? 0
                                                      : std::ranges::count_if(outcome.cvs, isConstrained) +
                                                            std::ranges::count_if(outcome.labels, &Label::atOwnLimit);
            const auto prices = std::span(part.prices).subspan(run.firstPrice, priced);
            if (!joined.runs.empty() && joined.runs.back().outcome == index &&
                std::equal(prices.begin(), prices.end(), joined.prices.begin() + joined.runs.back().firstPrice)) {
                joined.runs.back().period.end = overlap(run.period, period).end;
                continue;
            }
            std::int64_t firstPrice = 0;
            if (priced > 0) {
                const auto [moved, isNew] = movedPrices.try_emplace(run.firstPrice, std::ssize(joined.prices));
                if (isNew)
                    joined.prices.insert(joined.prices.end(), prices.begin(), prices.end());
                firstPrice = moved->second;
            }
            joined.runs.push_back({overlap(run.period, period), index, firstPrice});
        }
        joined.objectives.insert(joined.objectives.end(), part.objectives.begin(),
                                 part.objectives.begin() + period.length());
        if (!part.spending.empty())
            joined.spending.insert(joined.spending.end(), part.spending.begin(),
                                   part.spending.begin() + period.length());
    };
    append(earlier, {0, unchanged});
    append(tail, tail.period);
    joined.outcomes = std::move(table.outcomes);
    return joined;
}

Agreement compare(const Analysis& a, const Analysis& b) {
    Agreement agreement;
    for (const Analysis::Run& run : a.runs)
        for (const Analysis::Run& other : b.runsIn(run.period)) {
            if (!a.outcomes[run.outcome].analysed() || !b.outcomes[other.outcome].analysed())
                continue;
            const Period both = overlap(run.period, other.period);
            agreement.compared += both.length();
            if (sameAnswer(a.outcomes[run.outcome], b.outcomes[other.outcome]))
                agreement.agreed += both.length();
            else
                appendPeriod(agreement.disagreements, both);
        }
    return agreement;
}

Agreement agreementWithRecord(const Analysis& reconciled) {
    Agreement agreement;
    for (const Analysis::Run& run : reconciled.runs) {
        const Outcome& outcome = reconciled.outcomes[run.outcome];
        agreement.compared += outcome.analysed() ? run.period.length() : 0;
        if (outcome.doubt)
            appendPeriod(agreement.disagreements, run.period);
        else if (outcome.analysed())
            agreement.agreed += run.period.length();
    }
    return agreement;
}

} // namespace shadowpair
