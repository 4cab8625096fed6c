#include "core/history/tag_proposals/by_content.h"

#include "core/history/tag_proposals/gain_fit.h"
#include "core/history/tag_proposals/limit_signs.h"

#include <fmt/format.h>

namespace shadowpair::history {
namespace {

// A pattern is proposed only if at least this share of its tags show the evidence.
constexpr double leastFittedShare = 0.05;      // they fit the gains
constexpr double leastRestedOnShare = 0.05;    // they are limits that a target rests on
constexpr double leastRestingShare = 0.1;      // they are targets that rest on a limit
constexpr double leastNearModelShare = 0.5;    // they are near the model's limit
constexpr double leastBoundingShare = 0.8;     // they bound their targets
constexpr double leastFlatShare = 0.9;         // they are flat, as limits are
constexpr double freelyMovingStillness = 0.05; // a tag that is still less often than this moves freely

std::string gainReason(Kind kind, Field field) {
    if (kind == Kind::Mv)
        return field == Field::Target
                   ? "The value follows it, and that move explains the CVs' moves through the gains."
                   : "It follows the target, and that move explains the CVs' moves through the gains.";
    return field == Field::Target ? "It is the prediction plus the gains times the MVs' moves."
                                  : "Adding the gains times the MVs' moves to it gives the target.";
}

std::string limitReason(Field side, bool rests) {
    return rests
               ? fmt::format("It is flat, and the target rests on it from {}.", side == Field::Low ? "above" : "below")
               : fmt::format("It is flat, and has the figure of the model's {} limit.", fieldKey(side));
}

/// Proposes patterns before single tags. One suffix means the same for every variable, so the variables that move are
/// evidence for those that don't.
class ContentSearch {
public:
    ContentSearch(const TagSet& tags, const Controller& controller, Proposals& proposals, Matches known,
                  Progress& progress)
        : m_tags(tags),
          m_controller(controller),
          m_proposals(proposals),
          m_known(std::move(known)),
          m_traces(traceTags(tags, controller, m_known, progress)),
          m_fitted(fitToGains(m_traces, controller, m_known, progress)) {}

    void run() {
        for (const Kind kind : {Kind::Mv, Kind::Cv})
            for (const Field field : {originField(kind), Field::Target})
                electFitted(kind, field);
        proposeFittedSingly();
        for (const Kind kind : {Kind::Mv, Kind::Cv})
            for (const Field side : {Field::Low, Field::High})
                electLimits(kind, side);
        electRestingTargets();
        electLags();
        borrowPattern(Kind::Cv, Kind::Mv, Field::Target);
        borrowPattern(Kind::Mv, Kind::Ff, Field::Value);
        for (const auto& [signal, tag] : findSingleLimits(m_traces, m_controller, m_known))
            proposeTag(signal, tag,
                       limitReason(signal.field, limitSignsOf(m_traces, m_controller, m_known, signal, tag).rests));
    }

private:
    using Vote = std::function<bool(VariableRef, int tag)>;

    static int votesOf(const TagFamily& family, const Vote& vote) {
        return static_cast<int>(
            std::ranges::count_if(family.tags, [&](const auto& member) { return vote(member.first, member.second); }));
    }

    /// Returns the families of this kind that cover several variables, and whose tags are all unused.
    std::vector<const TagFamily*> freeFamilies(Kind kind) const {
        std::vector<const TagFamily*> families;
        for (const TagFamily& family : m_traces.families)
            if (family.kind == kind && count(family.tags) >= std::min(2, m_controller.size(kind)) &&
                votesOf(family, [&](VariableRef, int tag) { return m_traces.tags[tag].field.has_value(); }) == 0)
                families.push_back(&family);
        return families;
    }

    /// Proposes the family with the most votes, if it has this share of its variables' and over twice the next one's.
    void elect(const std::vector<const TagFamily*>& families, Field field, double share, const std::string& reason,
               const Vote& vote) {
        const TagFamily* best = nullptr;
        int most = 0;
        int next = 0;
        for (const TagFamily* family : families) {
            const int votes = votesOf(*family, vote);
            next = std::max(next, std::min(votes, most));
            best = votes > most ? family : best;
            most = std::max(most, votes);
        }
        if (best != nullptr && most >= 2 * next + 1 && most >= share * count(best->tags) &&
            most >= std::min(2, count(best->tags) - 1))
            proposePattern(*best, field,
                           fmt::format("{} That is true of {} of the {} tags named {}.", reason, most,
                                       best->tags.size(), best->pattern));
    }

    void electFitted(Kind kind, Field field) {
        elect(freeFamilies(kind), field, leastFittedShare, gainReason(kind, field), [&](VariableRef ref, int tag) {
            const auto fitted = m_fitted.find({field, ref});
            return fitted != m_fitted.end() && fitted->second == tag;
        });
    }

    bool mostlyFlat(const TagFamily& family) const {
        return votesOf(family, [&](VariableRef, int tag) { return m_traces.tags[tag].flat(); }) >=
               leastFlatShare * count(family.tags);
    }

    bool follows(int follower, int leader) const {
        const Trace& a = m_traces.tags[follower];
        const Trace& b = m_traces.tags[leader];
        return a.usable() && b.usable() && !b.flat() && lagOf(a, b) > leastClearLag(lagOf(b, a));
    }

    /// Without predictions the gains say nothing, but the MVs' values still lag their targets.
    void electLags() {
        const std::vector<const TagFamily*> families = freeFamilies(Kind::Mv);
        std::vector<std::pair<const TagFamily*, const TagFamily*>> lagging;
        for (const TagFamily* value : families)
            for (const TagFamily* target : families)
                if (votesOf(*value, [&](VariableRef ref, int tag) {
                        return target->tags.contains(ref) && follows(tag, target->tags.at(ref));
                    }) >= std::max(2, count(value->tags) / 5))
                    lagging.emplace_back(value, target);
        // A loop's measurement lags its setpoint too, so the leader must be named like the CVs' targets.
        if (lagging.size() == 1 && !hasAny(Kind::Mv, Field::Value) && !hasAny(Kind::Mv, Field::Target) &&
            std::ranges::count(m_patterns, TagPattern{Kind::Cv, Field::Target, lagging.front().second->pattern}) > 0) {
            const auto [value, target] = lagging.front();
            proposePattern(*value, Field::Value, fmt::format("It follows {}, for several MVs.", target->pattern));
            proposePattern(*target, Field::Target, fmt::format("{} follows it, for several MVs.", value->pattern));
        }
    }

    void electLimits(Kind kind, Field side) {
        const auto signs = [&](VariableRef ref, int tag) {
            return limitSignsOf(m_traces, m_controller, m_known, {side, ref}, tag);
        };
        std::vector<const TagFamily*> families = freeFamilies(kind);
        std::erase_if(families, [&](const TagFamily* family) {
            return !mostlyFlat(*family) || votesOf(*family, [&](VariableRef ref, int tag) {
                                               return signs(ref, tag).bounds;
                                           }) < leastBoundingShare * count(family->tags);
        });
        elect(families, side, leastRestedOnShare, limitReason(side, true), [&](VariableRef ref, int tag) {
            const LimitSigns found = signs(ref, tag);
            return found.bounds && found.rests;
        });
        if (!hasAny(kind, side))
            elect(families, side, leastNearModelShare, limitReason(side, false),
                  [&](VariableRef ref, int tag) { return signs(ref, tag).nearModel; });
    }

    /// Of a CV's tags, only the target lies exactly on a limit. An MV's value does too.
    void electRestingTargets() {
        std::vector<const TagFamily*> families = freeFamilies(Kind::Cv);
        // Coarse rounding makes a measurement rest as well, but then it rests everywhere.
        const Vote rests = [&](VariableRef ref, int tag) {
            return std::ranges::any_of(std::array{Field::Low, Field::High}, [&](Field side) {
                const auto limit = m_known.find({side, ref});
                return limit != m_known.end() &&
                       boundingOf(m_traces.tags[limit->second], m_traces.tags[tag], side).rests;
            });
        };
        std::erase_if(families, [&](const TagFamily* family) {
            return mostlyFlat(*family) || votesOf(*family, [&](VariableRef, int tag) {
                                              return m_traces.tags[tag].stillness < freelyMovingStillness;
                                          }) == 0;
        });
        elect(families, Field::Target, leastRestingShare, "It rests on a limit at times, and moves freely at others.",
              rests);
    }

    /// Applies a pattern that the numbers gave for one kind of variable to another kind.
    void borrowPattern(Kind from, Kind to, Field field) {
        for (const TagFamily* family : freeFamilies(to))
            if (std::ranges::count(m_patterns, TagPattern{from, field, family->pattern}) > 0)
                proposePattern(*family, field,
                               fmt::format("It is named like the {}s' {}s, which their numbers identify.",
                                           kindName(from), fieldKey(field)));
    }

    void proposeFittedSingly() {
        std::map<int, int> uses;
        for (const auto& match : m_fitted)
            ++uses[match.second];
        for (const auto& [signal, tag] : m_fitted)
            if (uses[tag] == 1)
                proposeTag(signal, tag, gainReason(signal.variable.kind, signal.field));
    }

    bool hasAny(Kind kind, Field field) const {
        return std::ranges::any_of(m_known, [&](const auto& match) {
            return match.first.field == field && match.first.variable.kind == kind;
        });
    }

    /// Returns whether the signal needs a tag: it has none, and the user has not said that it should have none.
    bool isOpen(const Signal& signal) const {
        return !m_known.contains(signal) && !m_proposals.map.tags.contains(signalName(signal, m_controller));
    }

    void note(const Signal& signal, int tag, const std::string& reason) {
        m_known[signal] = tag;
        m_traces.tags[tag].field = signal.field;
        m_proposals.byContent[signal] = {m_tags.tags[tag].name, reason};
    }

    void proposeTag(const Signal& signal, int tag, const std::string& reason) {
        if (!isOpen(signal) || m_traces.tags[tag].field)
            return;
        m_proposals.map.tags[signalName(signal, m_controller)] = m_tags.tags[tag].name;
        note(signal, tag, reason);
    }

    /// Proposes the family as a pattern, or tag by tag if a pattern would displace another one or a mapped column.
    void proposePattern(const TagFamily& family, Field field, const std::string& reason) {
        std::vector<TagPattern>& patterns = m_proposals.map.patterns;
        const bool whole =
            votesOf(family, [&](VariableRef ref, int) { return isOpen({field, ref}); }) == count(family.tags) &&
            std::ranges::none_of(
                patterns, [&](const TagPattern& known) { return known.kind == family.kind && known.field == field; });
        m_patterns.push_back({family.kind, field, family.pattern});
        if (whole)
            patterns.push_back(m_patterns.back());
        for (const auto& [ref, tag] : family.tags)
            whole ? note({field, ref}, tag, reason) : proposeTag({field, ref}, tag, reason);
    }

    const TagSet& m_tags;
    const Controller& m_controller;
    Proposals& m_proposals;
    Matches m_known;
    Traces m_traces;
    Matches m_fitted;
    std::vector<TagPattern> m_patterns; ///< the patterns that this search has found
};

} // namespace

void proposeByContent(const TagSet& tags, const Controller& controller, Matches known, Proposals& proposals,
                      Progress& progress) {
    if (!unusedTags(tags, known).empty())
        ContentSearch(tags, controller, proposals, std::move(known), progress).run();
}

} // namespace shadowpair::history
