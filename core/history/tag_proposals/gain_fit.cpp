#include "core/history/tag_proposals/gain_fit.h"

#include "core/history/tag_proposals/couples.h"

#include <utility>

namespace shadowpair::history {
namespace {

// A misfit is |a - b|² / (|a|² + |b|²): 0 for equal moves, and 1 for unrelated ones.
constexpr double chanceMisfit = 0.6;       // the best of many unrelated couples does as well
constexpr double mostMisfit = 0.2;         // no CV that fits worse is proposed
constexpr double exactMisfit = 1e-3;       // below this, differences are rounding
constexpr double cvMargin = 0.7;           // a CV's best couple must lead by this merit, or half the misfit
constexpr double mvMargin = 1;             // an MV's best couple must lead by this merit, summed over its CVs
constexpr double plainLag = 0.5;           // an MV's unnamed value must lag its target by this much
constexpr double acceptedMisfit = 0.02;    // a CV that fits this well is accepted, however well the others fit
constexpr double misfitOverMedian = 10;    // otherwise it may fit this many times worse than the median CV
constexpr double leastNamedShare = 0.3;    // this share of CVs must get a prediction, if the tags bear their names
constexpr double leastUnnamedShare = 0.6;  // this share of CVs must get a prediction otherwise
constexpr double steppingStillness = 0.98; // a tag that is this still only ever steps
constexpr double reversedStillness = 0.05; // predictions this much stiller than their targets are the targets
constexpr int mostSweeps = 8;

int indexOfBest(const std::vector<double>& merits) {
    return static_cast<int>(std::ranges::max_element(merits) - merits.begin());
}

/// Returns the logarithm of how many times smaller a misfit is than one by chance.
double meritOf(double misfit) {
    return std::log((chanceMisfit + exactMisfit) / (std::clamp(misfit, 0.0, chanceMisfit) + exactMisfit));
}

/// Scores how likely a couple is for an MV from its own numbers alone, without the gains.
double likelihoodOf(const Trace& value, const Trace& target, const ModelLevel& level) {
    double inside = 0;
    bool rests = false;
    for (const double sample : target.now) {
        inside += sample >= level.low && sample <= level.high ? 1 : 0;
        rests |= sample == level.low || sample == level.high;
    }
    const double away = std::max({0.0, value.least - level.origin, level.origin - value.greatest});
    return 2 * lagOf(value, target) + inside / count(target.now) + (rests ? 1 : 0) -
           (level.span() > 0 ? std::min(1.0, away / level.span()) : 0);
}

class GainFit {
public:
    GainFit(const Traces& traces, const Controller& controller, Couples couples)
        : m_traces(traces), m_controller(controller), m_couples(std::move(couples)), m_chosen(controller.mvs.size()) {
        for (int mv = 0; mv < count(m_chosen); ++mv) {
            const ModelLevel level(controller, {Kind::Mv, mv});
            double best = -infinity;
            for (const Couple& couple : m_couples.ofMvs[mv])
                if (const double likelihood =
                        likelihoodOf(traces.tags[couple.origin], traces.tags[couple.target], level);
                    likelihood > best) {
                    best = likelihood;
                    m_chosen[mv] = &couple;
                }
        }
    }

    void improve(Progress& progress) {
        bool changed = true;
        for (int sweep = 0; changed && sweep < mostSweeps; ++sweep) {
            changed = false;
            for (int mv = 0; mv < count(m_chosen); ++mv) {
                progress.check();
                const std::vector<double> merits = mvMerits(mv, chanceMisfit);
                const int best = indexOfBest(merits);
                const Couple* couple = best < count(m_couples.ofMvs[mv]) ? &m_couples.ofMvs[mv][best] : nullptr;
                if (merits[best] > 0)
                    changed |= std::exchange(m_chosen[mv], couple) != couple;
            }
        }
    }

    Matches clearMatches() const {
        std::vector<std::vector<double>> merits;
        std::vector<Claims> claims(m_traces.tags.size());
        std::vector<double> fits; // the misfits of the CVs that fit, with a target that moves
        int tried = 0;
        for (int cv = 0; cv < count(m_couples.ofCvs); ++cv) {
            const Expected expected = expectedOf(cv, -1);
            std::vector<double>& ofCv = merits.emplace_back(m_couples.ofCvs[cv].size());
            double least = infinity;
            for (const Option& option : expected.options) {
                const double misfit = 1 - 2 * option.product / (option.square + expected.square);
                ofCv[option.couple - m_couples.ofCvs[cv].data()] = meritOf(misfit);
                claims[option.couple->origin].emplace_back(cv, meritOf(misfit));
                least = m_traces.tags[option.couple->target].flat() ? least : std::min(least, misfit);
            }
            tried += ofCv.empty() ? 0 : 1;
            if (least <= mostMisfit)
                fits.push_back(least);
        }
        // Among many tags, a few fit by chance even where the file has no predictions.
        if (fits.empty() || count(fits) < tried / 5)
            return {};
        std::ranges::sort(fits);
        // In a record that fits closely, a poor fit comes from some other tag, and the right one is missing.
        const double most = std::clamp(misfitOverMedian * fits[fits.size() / 2], acceptedMisfit, mostMisfit);
        Matches found;
        for (int mv = 0; mv < count(m_chosen); ++mv)
            decideMv(mv, most, found);
        for (int cv = 0; cv < count(merits); ++cv)
            decideCv(cv, merits[cv], claims, most, found);
        // Chance fits share their tags, so fewer of them come through. Tags without a name have far more chances.
        std::set<int> predictions;
        for (const auto& [signal, tag] : found)
            if (signal.field == Field::Prediction)
                predictions.insert(tag);
        const bool named =
            std::ranges::all_of(predictions, [&](int tag) { return m_traces.tags[tag].owner.has_value(); });
        return count(predictions) >= (named ? leastNamedShare : leastUnnamedShare) * tried ? found : Matches();
    }

private:
    /// The CVs whose prediction a tag may be, and how well it does as each.
    using Claims = std::vector<std::pair<int, double>>;

    struct Option {
        const Couple* couple;
        double square;
        double product; ///< the inner product of the couple's move with the expected one
    };
    /// A CV's move as the gains give it.
    struct Expected {
        std::vector<std::pair<double, const Couple*>> terms;
        double square = 0;
        std::vector<Option> options;
    };

    double productWith(const Expected& expected, const Couple& couple) const {
        double sum = 0;
        for (const auto& [gain, term] : expected.terms)
            sum += gain * m_couples.product(*term, couple);
        return sum;
    }

    Expected expectedOf(int cv, int withoutMv) const {
        Expected expected;
        for (int mv = 0; mv < count(m_chosen); ++mv)
            if (mv != withoutMv && m_chosen[mv] != nullptr && m_controller.gains(cv, mv) != 0)
                expected.terms.emplace_back(m_controller.gains(cv, mv), m_chosen[mv]);
        for (const auto& [gain, term] : expected.terms)
            expected.square += gain * productWith(expected, *term);
        // Under a gain near 1, any couple would explain itself.
        for (const Couple& couple : m_couples.ofCvs[cv])
            if (std::ranges::none_of(expected.terms, [&](const auto& term) { return term.second->sharesTag(couple); }))
                expected.options.push_back({&couple, couple.size * couple.size, productWith(expected, couple)});
        return expected;
    }

    /// Returns the merit of the MV's CVs under each of its couples, and last under none. A CV counts only if some
    /// choice gives it a misfit within `most`.
    std::vector<double> mvMerits(int mv, double most) const {
        const std::vector<Couple>& couples = m_couples.ofMvs[mv];
        std::vector<double> merits(couples.size() + 1);
        std::vector<double> misfits(merits.size());
        for (int cv = 0; cv < count(m_couples.ofCvs) && !couples.empty(); ++cv) {
            const double gain = m_controller.gains(cv, mv);
            if (gain == 0)
                continue;
            const Expected rest = expectedOf(cv, mv);
            for (int i = 0; i < count(misfits); ++i) {
                const Couple* couple = i < count(couples) ? &couples[i] : nullptr;
                const double square =
                    rest.square + (couple == nullptr
                                       ? 0
                                       : gain * (2 * productWith(rest, *couple) + gain * couple->size * couple->size));
                double likeness = 0;
                for (const Option& option : rest.options) {
                    const double twice =
                        2 *
                        (option.product + (couple == nullptr ? 0 : gain * m_couples.product(*couple, *option.couple)));
                    if (twice > likeness * (option.square + square) &&
                        (couple == nullptr || !couple->sharesTag(*option.couple)))
                        likeness = twice / (option.square + square);
                }
                misfits[i] = 1 - likeness;
            }
            if (std::ranges::min(misfits) <= most)
                for (int i = 0; i < count(misfits); ++i)
                    merits[i] += meritOf(misfits[i]);
        }
        return merits;
    }

    void decideMv(int mv, double most, Matches& found) const {
        std::vector<double> merits = mvMerits(mv, most);
        const double withNone = merits.back();
        merits.pop_back();
        // A fit that is clear but poor comes from some other tags that move with the missing ones.
        if (!merits.empty() && merits[indexOfBest(merits)] >= meritOf(most))
            keepClear({Kind::Mv, mv}, m_couples.ofMvs[mv], merits, withNone + mvMargin, mvMargin, found);
    }

    void decideCv(int cv, const std::vector<double>& merits, const std::vector<Claims>& claims, double most,
                  Matches& found) const {
        if (merits.empty())
            return;
        // CVs with similar gains at a similar level can't be told apart.
        double least = meritOf(most);
        const Couple& best = m_couples.ofCvs[cv][indexOfBest(merits)];
        for (const auto& [rival, merit] : claims[best.origin])
            least = rival == cv ? least : std::max(least, merit + cvMargin);
        keepClear({Kind::Cv, cv}, m_couples.ofCvs[cv], merits, least, cvMargin, found);
    }

    /// Keeps each of the best couple's tags that beats its rivals by the margin. The two are judged apart, since a
    /// target may equal its limit throughout while the value is clear.
    void keepClear(VariableRef ref, const std::vector<Couple>& couples, const std::vector<double>& merits, double least,
                   double margin, Matches& found) const {
        const int best = indexOfBest(merits);
        if (!(merits[best] >= least))
            return;
        // At its level, only the lag tells an MV from a CV that it drives with a gain near 1.
        if (const Trace& origin = m_traces.tags[couples[best].origin];
            ref.kind == Kind::Mv && !origin.owner && lagOf(origin, m_traces.tags[couples[best].target]) < plainLag)
            return;
        for (const auto& [field, tag] :
             {std::pair(originField(ref.kind), &Couple::origin), {Field::Target, &Couple::target}}) {
            // A target that only ever steps may be the limit that it rests on.
            bool clear = field != Field::Target || m_traces.tags[couples[best].target].stillness < steppingStillness;
            for (int i = 0; i < count(couples); ++i)
                clear &= couples[i].*tag == couples[best].*tag || merits[i] <= merits[best] - margin;
            if (clear)
                found[{field, ref}] = couples[best].*tag;
        }
    }

    const Traces& m_traces;
    const Controller& m_controller;
    Couples m_couples;
    std::vector<const Couple*> m_chosen; ///< each MV's couple, or null if the MV is taken not to move
};

/// Rows far apart hide the lag, and the fit may then have every couple reversed. Predictions don't rest; targets do.
bool looksReversed(const Traces& traces, const Matches& found) {
    double excess = 0;
    int cvs = 0;
    for (const auto& [signal, tag] : found)
        if (const auto target = found.find({Field::Target, signal.variable});
            signal.field == Field::Prediction && target != found.end()) {
            excess += traces.tags[tag].stillness - traces.tags[target->second].stillness;
            ++cvs;
        }
    return excess > reversedStillness * cvs;
}

} // namespace

Matches fitToGains(const Traces& traces, const Controller& controller, const Matches& matches, Progress& progress) {
    GainFit fit(traces, controller, findCouples(traces, controller, matches, progress));
    fit.improve(progress);
    const Matches found = fit.clearMatches();
    return looksReversed(traces, found) ? Matches() : found;
}

} // namespace shadowpair::history
