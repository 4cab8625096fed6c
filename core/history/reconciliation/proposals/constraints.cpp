// A constraint that is not on file shows as a figure that keeps coming back to one value where the model doesn't fit.

#include "core/controller/limits.h"
#include "core/history/reconciliation/options.h"
#include "core/history/reconciliation/proposals.h"
#include "core/history/reconciliation/statistics.h"

#include <utility>

namespace shadowpair::history {
namespace {

/// The middle of the window, `near` to either side, that has the most figures. NaN if there are none.
double commonest(std::vector<double> figures, double near) {
    std::erase_if(figures, [](double figure) { return std::isnan(figure); });
    std::ranges::sort(figures);
    std::span<const double> best;
    for (auto first = figures.begin(), end = first; first != figures.end(); ++first) {
        end = std::upper_bound(end, figures.end(), *first + 2 * near);
        best = end - first > std::ssize(best) ? std::span<const double>(first, end) : best;
    }
    return best.empty() ? unknown : best[best.size() / 2];
}

class VariableProposer {
public:
    VariableProposer(const Misfits& misfits, int column, std::vector<Proposal>& proposals)
        : m_misfits(misfits),
          m_sample(misfits.sample),
          m_model(misfits.scenario.model),
          m_column(column),
          m_ref(m_sample.variables[column]),
          m_near(m_sample.nearLimit[column]),
          m_whole(misfits.scenario.history->whole()),
          m_proposals(proposals) {}

    void proposeLevel() {
        std::vector<double> levels;
        for (int row = 0; row < m_sample.size(); ++row)
            if (m_misfits.unexplained[row] && !m_misfits.atKnownLimit(row, m_column) && !restsByItself(row) &&
                !m_misfits.echoesItsMvs(row, m_column))
                levels.push_back(target(row));
        const double level = commonest(levels, m_near);
        if (std::isnan(level))
            return;
        const double plain = plainestNear(level, m_near / options.tolerance);
        for (const Side side : {Side::High, Side::Low})
            proposeLimit(side, plain);
        proposeTarget(plain);
        std::erase_if(levels, [&](double other) { return std::abs(other - level) <= 2 * m_near; });
        if (const double other = plainestNear(commonest(levels, m_near), m_near / options.tolerance);
            !std::isnan(other))
            proposeBothLimits(std::min(plain, other), std::max(plain, other));
    }

    /// A CV's move is taken from the MVs' where it has no prediction.
    void proposeStep() {
        std::vector<double> sizes;
        std::vector<double> unexplained;
        std::vector<double> noises;
        for (int row = 0; row < m_sample.size(); ++row) {
            const double move = m_sample.moves(row, m_column);
            sizes.push_back(
                std::abs(std::isnan(move) && m_ref.kind == Kind::Cv ? m_sample.carried(row, m_column) : move));
            // A recorded move has the errors of two tags, where one that is carried over has those of every MV's.
            noises.push_back(std::isnan(move)
                                 ? m_sample.noise(row, m_column)
                                 : std::min(m_sample.noise(row, m_column), 2 * m_near / options.tolerance));
            if (m_misfits.unexplained[row] && sizes.back() > noises.back() && !m_misfits.echoesItsMvs(row, m_column))
                unexplained.push_back(sizes.back());
        }
        const double near = quantile(noises, 0.5) / 2;
        const double step = commonest(unexplained, near);
        if (!(step > 3 * near)) // A smaller step could be no move at all.
            return;
        const double plain = plainestNear(step, near / 8);
        Proposal proposal{{SuspectKind::Step, m_ref, m_whole, {.amount = plain}}};
        proposal.setting.settings = {m_misfits.change({Field::MaxStep, m_ref}, plain, m_whole)};
        for (int row = 0; row < m_sample.size(); ++row) {
            const double beyond = (sizes[row] - plain) / std::min(noises[row], plain / 4);
            if (sizes[row] >= plain - options.tolerance * noises[row])
                proposal.rows.push_back(row);
            // Moves pile up at a true step, and are no commoner just short of it than anywhere else.
            if (sizes[row] > plain + options.tolerance * noises[row] ||
                (m_misfits.unexplained[row] && beyond >= -3 && beyond < -1))
                --proposal.promise;
            else if (m_misfits.unexplained[row] && std::abs(beyond) <= 1)
                ++proposal.promise;
        }
        m_proposals.push_back(std::move(proposal));
    }

    /// A CV that lies beyond a limit where the model doesn't fit may be switched off, until it next sits at a limit.
    void proposeRelease() {
        Proposal proposal{{SuspectKind::SwitchedOff, m_ref, {m_whole.end, 0}}, 1};
        int first = -1;
        int last = -1;
        for (int row = 0; row <= m_sample.size(); ++row) {
            const bool within = row < m_sample.size();
            if (within && m_misfits.isBeyondLimit(row, m_column) && m_misfits.unexplained[row]) {
                first = first < 0 ? row : first;
                last = row;
                ++proposal.promise;
            } else if (first >= 0 && (!within || (m_misfits.atKnownLimit(row, m_column) && row > last + 1 &&
                                                  m_misfits.atKnownLimit(row - 1, m_column)))) {
                const Period period = m_misfits.periodOf(std::exchange(first, -1), last);
                proposal.setting.period = {std::min(proposal.setting.period.first, period.first), period.end};
                proposal.setting.settings.push_back(m_misfits.change({Field::InService, m_ref}, false, period));
                std::ranges::copy(m_misfits.rowsIn(period), std::back_inserter(proposal.rows));
                proposal.parameters += 1;
            }
        }
        m_proposals.push_back(std::move(proposal));
    }

private:
    double target(int row) const { return m_sample.targets(row, m_column); }

    bool restsByItself(int row) const {
        return m_ref.kind == Kind::Mv && (m_model.mvs[m_ref.index].minMove || m_model.mvs[m_ref.index].cost == 0) &&
               !(std::abs(m_sample.moves(row, m_column)) > options.tolerance * m_sample.noise(row, m_column));
    }

    bool isAt(int row, double level) const { return std::abs(target(row) - level) <= m_near; }

    /// The limit stands throughout, or else over the stretch between two breaches in which it explains the most.
    void proposeLimit(Side side, double level) {
        const double outward = side == Side::High ? 1 : -1;
        std::vector<int> reaching;
        std::vector<int> stretch;
        std::vector<int> bestStretch;
        Period bestPeriod;
        int breaches = 0;
        for (int row = 0, first = 0; row <= m_sample.size(); ++row) {
            const bool ends = row == m_sample.size();
            if (!ends && outward * (target(row) - level) >= -m_near)
                reaching.push_back(row);
            if (!ends && isAt(row, level))
                stretch.push_back(row);
            if (!ends && !(outward * (target(row) - level) > m_near))
                continue;
            if (m_misfits.countIn(stretch) > m_misfits.countIn(bestStretch)) {
                bestStretch = stretch;
                bestPeriod = m_misfits.periodOf(first, row - 1);
            }
            breaches += ends ? 0 : 1;
            stretch.clear();
            first = row + 1;
        }
        if (bestStretch.empty())
            return;
        const double low = m_sample.lows(bestStretch.front(), m_column);
        const double high = m_sample.highs(bestStretch.front(), m_column);
        const double inward = side == Side::High ? high - level : level - low;
        const bool isOuter = !(inward > options.outerShare * spanBetween(low, high, level));
        const auto add = [&](Period period, std::vector<int> rows, double promise, double parameters) {
            InferredSetting limit{SuspectKind::Limit, m_ref, period};
            (side == Side::High ? limit.figures.high : limit.figures.low) = level;
            if (isFlatThroughout(level))
                limit.figures.rival = SuspectKind::ExternalTarget;
            limit.settings = {m_misfits.change({fieldOfLimit(side), m_ref}, level, period)};
            m_proposals.push_back({std::move(limit), parameters + (isOuter ? 0 : 2), std::move(rows), promise});
        };
        // A CV's limit may be given up, so a breach need not count against it.
        std::vector<int> at = reaching;
        std::erase_if(at, [&](int row) { return !isAt(row, level); });
        add(m_whole, reaching, m_misfits.countIn(at) - (m_ref.kind == Kind::Mv ? breaches : breaches / 2), 1);
        if (breaches > 0)
            add(bestPeriod, bestStretch, m_misfits.countIn(bestStretch), 4);
    }

    void proposeBothLimits(double low, double high) {
        Proposal proposal{{SuspectKind::Limit, m_ref, m_whole, {.low = low, .high = high}}, 3};
        proposal.setting.settings = {m_misfits.change({fieldOfLimit(Side::Low), m_ref}, low, m_whole),
                                     m_misfits.change({fieldOfLimit(Side::High), m_ref}, high, m_whole)};
        for (int row = 0; row < m_sample.size(); ++row)
            if (target(row) <= low + m_near || target(row) >= high - m_near) {
                proposal.rows.push_back(row);
                proposal.promise += isAt(row, low) || isAt(row, high) ? (m_misfits.unexplained[row] ? 1 : 0) : -1;
            }
        m_proposals.push_back(std::move(proposal));
    }

    /// Where the operator has a limit on that side, one that the record doesn't show is an engineer's.
    Field fieldOfLimit(Side side) const {
        const Field own = side == Side::High ? Field::High : Field::Low;
        const bool known = m_misfits.scenario.history->find({own, m_ref}) != nullptr ||
                           std::isfinite(sampleOfSetting(m_model, {own, m_ref}));
        return !known ? own : (side == Side::High ? Field::EngineeringHigh : Field::EngineeringLow);
    }

    bool isFlatThroughout(double level) const {
        return std::ranges::all_of(firstIndices(m_sample.size()),
                                   [&](int row) { return std::isnan(target(row)) || isAt(row, level); });
    }

    /// The record shows a target's rank only where it is given up, so the first, the last and a CV's own are tried.
    void proposeTarget(double level) {
        Proposal proposal{
            {SuspectKind::ExternalTarget, m_ref, m_whole, {.amount = level}}, 2, firstIndices(m_sample.size())};
        for (const int row : proposal.rows)
            proposal.promise +=
                isAt(row, level) ? (m_misfits.unexplained[row] ? 1 : 0) : (std::isnan(target(row)) ? 0 : -0.5);
        std::vector<int> ranks{defaultTargetRank, 1};
        if (isFlatThroughout(level)) {
            proposal.setting.figures.rival = SuspectKind::Limit;
            ranks = {1};
        } else if (m_ref.kind == Kind::Cv) {
            ranks.push_back(
                std::min({m_model.cvs[m_ref.index].rankLow, m_model.cvs[m_ref.index].rankHigh, defaultTargetRank}));
        }
        for (const int rank : ranks) {
            SettingChanges& settings = m_proposals.emplace_back(proposal).setting.settings;
            settings = {m_misfits.change({Field::ExternalTarget, m_ref}, level, m_whole),
                        m_misfits.change({Field::TargetRank, m_ref}, static_cast<double>(rank), m_whole)};
            if (m_ref.kind == Kind::Cv && m_model.cvs[m_ref.index].eceHigh)
                settings.push_back(
                    m_misfits.change({Field::TargetEce, m_ref}, *m_model.cvs[m_ref.index].eceHigh, m_whole));
        }
    }

    const Misfits& m_misfits;
    const RecordSample& m_sample;
    const Controller& m_model;
    int m_column;
    VariableRef m_ref;
    double m_near;
    Period m_whole;
    std::vector<Proposal>& m_proposals;
};

} // namespace

void proposeConstraints(const Misfits& misfits, std::vector<Proposal>& proposals) {
    for (int column = 0; column < count(misfits.sample.variables); ++column) {
        VariableProposer proposer(misfits, column, proposals);
        proposer.proposeLevel();
        proposer.proposeStep();
        if (misfits.sample.variables[column].kind == Kind::Cv)
            proposer.proposeRelease();
    }
}

} // namespace shadowpair::history
