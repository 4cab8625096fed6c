#include "core/analysis/blockers.h"

#include "core/controller/limits.h"
#include "core/optimizer/tolerances.h"

namespace shadowpair {
namespace {

/// How one give-up grows with each nonbasic MV and constrained CV, while the free MVs keep the other constrained CVs
/// still.
struct Growth {
    const GiveUp* lost = nullptr;
    std::vector<double> mvs;
    std::vector<double> cvs;

    double with(VariableRef ref) const { return (ref.kind == Kind::Mv ? mvs : cvs)[ref.index]; }
};

Growth growthOf(const Snapshot& snapshot, const GiveUp& lost) {
    const Matrix& gains = snapshot.explanation.inOwnUnits(snapshot.controller).gains;
    const Pairing& pairing = snapshot.explanation.pairing;
    const auto slope = [&](int mv) {
        return (lost.above() ? 1 : -1) * (lost.kind == Kind::Cv ? gains(lost.cv, mv) : (mv == lost.cv ? 1 : 0));
    };
    Growth growth{&lost, std::vector<double>(gains.columns()), std::vector<double>(gains.rows())};
    for (int column = 0; column < count(pairing.cvs); ++column) {
        double sum = 0;
        double size = 0;
        for (int row = 0; row < count(pairing.mvs); ++row) {
            const double term = slope(pairing.mvs[row]) * pairing.inverse(row, column);
            sum += term;
            size += std::abs(term);
        }
        growth.cvs[pairing.cvs[column]] = unlessCancelled(sum, size);
    }
    for (int mv = 0; mv < gains.columns(); ++mv) {
        double sum = slope(mv);
        double size = std::abs(sum);
        for (const int cv : pairing.cvs) {
            sum -= growth.cvs[cv] * gains(cv, mv);
            size += std::abs(growth.cvs[cv] * gains(cv, mv));
        }
        growth.mvs[mv] = unlessCancelled(sum, size);
    }
    return growth;
}

/// A limit with a penalty comes after every ranked one.
int orderOf(std::optional<int> rank) {
    return rank.value_or(ignoredRank);
}

class BlockerSearch {
    using State = Blocker::State;

public:
    BlockerSearch(const Snapshot& snapshot, const GiveUp& lost)
        : m_controller(snapshot.controller), m_answer(snapshot.explanation), m_own(growthOf(snapshot, lost)) {
        for (const GiveUp& each : m_answer.givenUp)
            if (each.rank && orderOf(each.rank) <= orderOf(lost.rank))
                m_rivals.push_back(growthOf(snapshot, each));
        std::ranges::stable_sort(m_rivals, {}, [](const Growth& growth) { return growth.lost->rank; });
    }

    std::vector<Blocker> run() {
        for (const Pair& pair : m_answer.pairs)
            considerCv(pair);
        for (int mv = 0; mv < count(m_controller.mvs); ++mv)
            if (!isFree(m_answer.active.mvs[mv]))
                considerMv(mv);
        for (const Growth& rival : m_rivals)
            if (const GiveUp& lost = *rival.lost; m_opposed.contains(&lost))
                addSoftLimit(lost.variable(), State::GivenUp, lost.side, 0);
        std::ranges::stable_sort(m_blockers, std::greater(), [&](const Blocker& each) {
            // One with no scale at all comes after those that would help, and before a gain of rounding noise.
            const double slack = usualSlack(each.variable);
            return slack > 0 || each.relief == 0 ? each.relief * slack
                                                 : tolerance::zeroPrice * std::fmax(m_own.lost->amount, 0);
        });
        return std::move(m_blockers);
    }

private:
    void addSoftLimit(VariableRef ref, State state, Side side, double relief) {
        m_blockers.push_back({ref, state, side, limitInForce(m_controller, ref, side).field, relief});
    }

    /// Returns the slack that a variable might be given, or 0 if unknown. It makes reliefs in unlike units comparable.
    double usualSlack(VariableRef ref) const {
        const Controller& own = m_answer.inOwnUnits(m_controller);
        const double target = (ref.kind == Kind::Mv ? m_answer.mvTargets : m_answer.cvTargets)[ref.index];
        const double span =
            spanBetween(clampedLimit(own, ref, Side::Low).value, clampedLimit(own, ref, Side::High).value, target);
        return std::isfinite(span) && span > 0 ? span / 10 : std::fmax(std::abs(target) / 10, 0);
    }

    /// Whether the LP would move a constrained variable the way that helps, if it could. If not, notes the give-ups
    /// against it.
    bool wouldMove(VariableRef ref) {
        const double direction = m_own.with(ref) < 0 ? 1 : -1;
        bool opposed = false;
        for (auto first = m_rivals.begin(), end = first; !opposed && first != m_rivals.end(); first = end) {
            double sum = 0;
            double size = 0;
            for (; end != m_rivals.end() && end->lost->rank == first->lost->rank; ++end) {
                const double term =
                    direction * end->with(ref) /
                    eceOf(m_answer.inOwnUnits(m_controller), end->lost->variable(), end->lost->side).value_or(1);
                sum += term;
                size += std::abs(term);
            }
            if (unlessCancelled(sum, size) < 0)
                return true;
            for (auto rival = first; rival != end; ++rival)
                if (direction * rival->with(ref) > 0)
                    m_opposed.insert(rival->lost);
            opposed = unlessCancelled(sum, size) > 0;
        }
        // Only the costs are left to ask about a limit with a penalty.
        const Pairing& pairing = m_answer.pairing;
        return !opposed && !m_own.lost->rank &&
               direction * (ref.kind == Kind::Mv ? pairing.mvPrices : pairing.cvPrices)[ref.index] < 0;
    }

    void considerCv(const Pair& pair) {
        const VariableRef ref{Kind::Cv, pair.cv};
        const double rate = m_own.with(ref);
        const Side side = pair.side == Side::Target ? Side::Target : (rate < 0 ? Side::High : Side::Low);
        if (rate == 0 || !wouldMove(ref))
            return;
        if ((pair.side == side || pair.side > Side::High) &&
            orderOf(rankOf(m_controller, ref, side)) <= orderOf(m_own.lost->rank))
            addSoftLimit(ref, State::AtSoftLimit, side, std::abs(rate));
    }

    void considerMv(int index) {
        const VariableRef ref{Kind::Mv, index};
        const MvState state = m_answer.active.mvs[index];
        const double rate = m_own.with(ref);
        if (rate == 0 || !wouldMove(ref))
            return;
        const Side side = rate < 0 ? Side::High : Side::Low;
        const Field limit = clampedLimit(m_controller, ref, side).field;
        const auto add = [&](State blocking, std::optional<Field> field) {
            m_blockers.push_back({ref, blocking, side, field, std::abs(rate)});
        };
        if (state == MvState::OutOfService && m_controller.mvs[index].inService && !m_controller.serves(ref))
            add(State::SwitchedOff, Field::Subcontroller);
        else if (state == MvState::OutOfService)
            add(State::OutOfService, Field::InService);
        else if (state == MvState::OnTarget)
            addSoftLimit(ref, State::AtSoftLimit, Side::Target, std::abs(rate));
        else if (state == MvState::Wound)
            add(State::Wound, Field::Blocked);
        else if (state == MvState::Fixed)
            add(State::Clamped, limit);
        else if (state == MvState::Step && !(rate * m_answer.moves[index] > 0))
            add(State::AtStep, Field::MaxStep);
        else if (state == MvState::Step) // only a limit far off would help, so a unit of slack gives no relief
            m_blockers.push_back({ref, State::Returning, side, limit});
        else if (state == (rate < 0 ? MvState::AtHigh : MvState::AtLow))
            add(State::AtHardLimit, limit);
    }

    const Controller& m_controller;
    const Explanation& m_answer;
    Growth m_own;
    std::vector<Growth> m_rivals; ///< every ranked give-up that matters at least as much as this one
    std::set<const GiveUp*> m_opposed;
    std::vector<Blocker> m_blockers;
};

} // namespace

std::vector<Blocker> blockersOf(const Snapshot& snapshot, const GiveUp& lost) {
    if (!snapshot.answered() || !snapshot.explanation.resolved())
        return {};
    return BlockerSearch(snapshot, lost).run();
}

std::vector<EditedBlocker> blockersByLatestEdit(const Snapshot& snapshot, const GiveUp& lost,
                                                const std::function<const Event*(VariableRef, Field)>& lastEdit) {
    std::vector<EditedBlocker> blockers;
    for (const Blocker& blocker : blockersOf(snapshot, lost))
        blockers.push_back({blocker, blocker.field ? lastEdit(blocker.variable, *blocker.field) : nullptr});
    std::ranges::stable_sort(blockers, std::greater(),
                             [](const EditedBlocker& each) { return each.edit != nullptr ? each.edit->interval : -1; });
    return blockers;
}

} // namespace shadowpair
