#include "core/history/tag_proposals/couples.h"

#include <Eigen/Core>

namespace shadowpair::history {
namespace {

constexpr int neighbourCount = 3;            // the partner, a limit that it rests on, and a measurement
constexpr int mostColumns = 5000;            // 100 MB of cosines
constexpr double leastLag = 0.15;            // an MV's value must lag its target by this much
constexpr double frozenStillness = 0.99;     // a tag that is this still says nothing about its neighbours
constexpr double targetExtraStillness = 0.3; // a tag that is this much stiller than its partner is the target

using TagPair = std::pair<int, int>;

double meanDistance(const Trace& a, const Trace& b) {
    double sum = 0;
    int moments = 0;
    for (int i = 0; i < count(a.now); ++i)
        if (const double distance = std::abs(a.now[i] - b.now[i]); !std::isnan(distance)) {
            sum += distance;
            ++moments;
        }
    return moments > 0 ? sum / moments : infinity;
}

/// Returns a tag's nearest neighbours. It searches outward from `place` in the order of the means, since their
/// difference is a lower bound on the distance.
std::vector<std::pair<double, int>> nearestTags(const Traces& traces, const std::vector<int>& byMean, int place) {
    const Trace& trace = traces.tags[byMean[place]];
    std::vector<std::pair<double, int>> nearest;
    for (int below = place - 1, above = place + 1; below >= 0 || above < count(byMean);) {
        const double down = below >= 0 ? trace.mean - traces.tags[byMean[below]].mean : infinity;
        const double up = above < count(byMean) ? traces.tags[byMean[above]].mean - trace.mean : infinity;
        if (count(nearest) == neighbourCount && std::min(down, up) > nearest.back().first)
            break;
        const int tag = byMean[below >= 0 && !(up < down) ? below-- : above++];
        const Trace& other = traces.tags[tag];
        if (trace.owner && other.owner && trace.owner != other.owner)
            continue;
        const std::pair entry(meanDistance(trace, other), tag);
        nearest.insert(std::ranges::upper_bound(nearest, entry), entry);
        nearest.resize(std::min(count(nearest), neighbourCount));
    }
    return nearest;
}

/// Returns the pairs of tags that lie close together, each in both orders, and the pairs that are mapped already.
std::set<TagPair> neighbouringTags(const Traces& traces, const Matches& matches, Progress& progress) {
    std::vector<int> byMean;
    for (int tag = 0; tag < count(traces.tags); ++tag)
        if (const Trace& trace = traces.tags[tag];
            trace.usable() && (!trace.field || trace.field == Field::Target || trace.field == Field::Value ||
                               trace.field == Field::Prediction))
            byMean.push_back(tag);
    std::ranges::stable_sort(byMean, {}, [&](int tag) { return traces.tags[tag].mean; });
    std::set<TagPair> pairs;
    for (int place = 0; place < count(byMean); ++place) {
        progress.check();
        if (traces.tags[byMean[place]].stillness < frozenStillness)
            for (const auto& entry : nearestTags(traces, byMean, place))
                pairs.insert({{byMean[place], entry.second}, {entry.second, byMean[place]}});
    }
    for (const auto& [signal, tag] : matches)
        if (const auto origin = matches.find({originField(signal.variable.kind), signal.variable});
            signal.field == Field::Target && origin != matches.end() && traces.tags[tag].usable() &&
            traces.tags[origin->second].usable())
            pairs.emplace(origin->second, tag);
    return pairs;
}

Eigen::VectorXd moveOf(const Traces& traces, TagPair pair) {
    const std::vector<double>& origin = traces.tags[pair.first].now;
    const std::vector<double>& target = traces.tags[pair.second].now;
    Eigen::VectorXd move(count(origin));
    for (int i = 0; i < count(origin); ++i)
        move[i] = std::isnan(target[i] - origin[i]) ? 0 : target[i] - origin[i];
    return move;
}

void measureMoves(const Traces& traces, Couples& couples) {
    std::map<TagPair, int> columns;
    for (auto* lists : {&couples.ofMvs, &couples.ofCvs})
        for (std::vector<Couple>& list : *lists)
            for (Couple& couple : list)
                couple.column =
                    columns.try_emplace(std::minmax(couple.origin, couple.target), count(columns)).first->second;
    const int size = count(columns) > mostColumns ? 0 : count(columns);
    std::vector<double> norms(columns.size());
    if (size > 0) {
        Eigen::MatrixXf moves(count(traces.tags[columns.begin()->first.first].now), size);
        for (const auto& [pair, column] : columns) {
            const Eigen::VectorXd move = moveOf(traces, pair);
            norms[column] = move.norm();
            moves.col(column) = move.normalized().cast<float>();
        }
        couples.columns = size;
        couples.cosines.resize(static_cast<std::size_t>(size) * size);
        Eigen::Map<Eigen::MatrixXf>(couples.cosines.data(), size, size).noalias() = moves.transpose() * moves;
    }
    for (auto* lists : {&couples.ofMvs, &couples.ofCvs})
        for (std::vector<Couple>& list : *lists) {
            for (Couple& couple : list)
                couple.size = couple.origin < couple.target ? norms[couple.column] : -norms[couple.column];
            std::erase_if(list, [](const Couple& couple) { return !std::isnormal(couple.size); });
        }
}

} // namespace

Couples findCouples(const Traces& traces, const Controller& controller, const Matches& matches, Progress& progress) {
    Couples couples;
    couples.ofMvs.resize(controller.mvs.size());
    couples.ofCvs.resize(controller.cvs.size());
    std::vector<std::pair<TagPair, bool>> pairs;
    for (const TagPair& pair : neighbouringTags(traces, matches, progress)) {
        const Trace& origin = traces.tags[pair.first];
        const Trace& target = traces.tags[pair.second];
        if (!origin.field && origin.flat() && origin.stillness > target.stillness)
            continue; // the origin is a limit, and a target's distance from a limit can mimic a move
        if (!origin.field && origin.stillness > target.stillness + targetExtraStillness)
            continue; // the origin is really the target
        const bool mapped = origin.field || target.field;
        const double lag = lagOf(origin, target);
        const double reverseLag = lagOf(target, origin);
        if (mapped || reverseLag < leastClearLag(lag))
            pairs.emplace_back(pair, mapped || lag > std::max(leastLag, reverseLag));
    }
    for (const VariableRef ref : controller.mvsAndCvs()) {
        const ModelLevel level(controller, ref);
        const auto candidatesFor = [&](Field field) {
            return [&, mapped = matches.find({field, ref})](int tag) {
                const Trace& trace = traces.tags[tag];
                if (mapped != matches.end())
                    return mapped->second == tag;
                return !trace.field && level.admits(trace);
            };
        };
        const auto mayBeOrigin = candidatesFor(originField(ref.kind));
        const auto mayBeTarget = candidatesFor(Field::Target);
        for (const auto& [pair, lags] : pairs)
            if ((lags || ref.kind == Kind::Cv) && mayBeOrigin(pair.first) && mayBeTarget(pair.second))
                (ref.kind == Kind::Mv ? couples.ofMvs : couples.ofCvs)[ref.index].push_back({pair.first, pair.second});
    }
    measureMoves(traces, couples);
    return couples;
}

} // namespace shadowpair::history
