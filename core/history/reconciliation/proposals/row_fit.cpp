#include "core/history/reconciliation/proposals/row_fit.h"

#include "core/controller/revisions.h"
#include "core/history/reconciliation/options.h"
#include "core/history/reconciliation/statistics.h"
#include "core/history/schedule.h"

namespace shadowpair::history {
namespace {

using Eigen::ArrayXd;

/// Returns the correlation of each figure with the next.
double autocorrelation(const ArrayXd& figures) {
    const Eigen::Index pairs = figures.size() - 1;
    return std::fmax(0, (figures.head(pairs) * figures.tail(pairs)).sum() / figures.square().sum());
}

double wildIn(const ArrayXd& residuals) {
    return static_cast<double>((residuals.abs() > options.tolerance).count());
}

/// The objective of a row's corrections, but for their price.
class RowLoss {
public:
    /// The precisions are estimates, so the residuals that the closest correction leaves set the scale of z, and L.
    /// Errors of timing follow the moves as a wrong gain would, so with those, nothing within the tolerance counts.
    explicit RowLoss(const RowFit& row) {
        const ArrayXd& left = std::ranges::min_element(row.corrections, {}, [](const RowCorrection& one) {
                                  return spreadOf(one.residuals);
                              })->residuals;
        if (left.size() >= options.fewestForScale && row.hasPredictions())
            m_scale = std::clamp(
                quantileOver(count(row.rows), options.scaleQuantile, [&](int i) { return std::abs(left[i]); }),
                row.timed ? 1 : options.mostNarrowing, options.mostWidening);
        const double shared =
            autocorrelation(left.min(tolerance()).max(-tolerance())) * autocorrelation(row.residuals - left);
        m_beyond = (options.weightOfEdit * row.spansEdit).max(1);
        m_within = (options.weightOfEdit * row.spansEdit).max(row.timed ? 0 : (1 - shared) / (1 + shared));
    }

    double tolerance() const { return options.tolerance * m_scale; }

    double operator()(const ArrayXd& residuals) const {
        const ArrayXd losses = (residuals / m_scale).square().log1p();
        const ArrayXd within = losses.min(std::log1p(options.tolerance * options.tolerance));
        return (m_within * within + m_beyond * (losses - within)).sum();
    }

private:
    double m_scale = 1;
    ArrayXd m_within; ///< These are each row's weights, for its loss within the tolerance and beyond it.
    ArrayXd m_beyond;
};

/// Returns the best correction, if any lowers the loss. Its promise is by how much more than its price it does so.
std::optional<Proposal> bestCorrectionOf(RowFit& row) {
    if (row.rows.empty() || row.residuals.abs().maxCoeff() <= options.leastResidual)
        return {};
    proposeGains(row);
    if (const Cv& cv = row.model.cvs[row.cv];
        row.hasPredictions() && !cv.site.transform && !cv.ramp && row.model.revisions.empty())
        proposeTransforms(row);
    if (row.corrections.empty())
        return {};
    const RowLoss lossOf(row);
    const auto objectiveOf = [&](const RowCorrection& one) {
        return lossOf(one.residuals) + options.priceInRow * one.parameters;
    };
    const RowCorrection& best = *std::ranges::min_element(row.corrections, {}, objectiveOf);
    if (lossOf(row.residuals) - lossOf(best.residuals) < options.leastFallInRow)
        return {};
    Proposal proposal{best.setting, best.parameters, {}, lossOf(row.residuals) - objectiveOf(best)};
    // A historian's errors go with the moves, so within the tolerance they could be all that there is.
    if (!best.slight && row.residuals.abs().maxCoeff() <= lossOf.tolerance())
        proposal.promise = std::min(proposal.promise, 0.0);
    // Where the MVs have moved in only one proportion, a wrong gain and a transform give the same record.
    for (const RowCorrection& other : row.corrections)
        if (other.setting.kind != best.setting.kind && objectiveOf(other) < objectiveOf(best) + options.priceInRow / 2)
            proposal.setting.figures.rival = other.setting.kind;
    return proposal;
}

/// A row is tested by predictions, or by an edit that moves one of its MVs by more than the noise.
bool isTested(const RowFit& row) {
    return row.hasPredictions() || std::ranges::any_of(firstIndices(count(row.model.mvs)), [&](int mv) {
               return (row.effectOf(mv, row.model.gains(row.cv, mv)).abs() > 1).any();
           });
}

} // namespace

RowFit::RowFit(const Misfits& misfits, const Controller& onFile, Period intervals, int index)
    : context(misfits),
      sample(misfits.sample),
      model(onFile),
      period(intervals),
      cv(index),
      column(sample.columnOf({Kind::Cv, cv})),
      timed(misfits.scenario.reconciliation->timingShare > 0) {
    std::vector<VariableRef> terms{{Kind::Cv, cv}};
    for (int mv = 0; mv < count(model.mvs); ++mv)
        if (model.gains(cv, mv) != 0)
            terms.push_back({Kind::Mv, mv});
    onlyRounded = isOnlyRounded(*misfits.scenario.reconciliation, terms);
    const auto isKnown = [&](int row) {
        return period.contains(sample.intervals[row]) && std::isfinite(sample.residual(row, column)) &&
               sample.noise(row, column) > 0;
    };
    // An edit has two rows: its own interval, and then the one that spans it. The first is spoilt if tags are read
    // apart, and the second if an upset comes at the same time, so only the better of them is used.
    for (int row = 0; row < sample.size(); ++row) {
        const bool isJump = row + 1 < sample.size() && sample.spansEdit[row + 1];
        if (isKnown(row) && (sample.spansEdit[row] ? timed || !isKnown(row - 1) : !(timed && isJump)))
            rows.push_back(row);
    }
    spansEdit = ArrayXd::NullaryExpr(count(rows), [&](Eigen::Index i) { return sample.spansEdit[rows[i]] ? 1 : 0; });
    noise = columnOf(sample.noise, column);
    residuals = (columnOf(sample.moves, column) - columnOf(sample.carried, column)) / noise;
}

ArrayXd RowFit::columnOf(const Matrix& figures, int which) const {
    return ArrayXd::NullaryExpr(count(rows), [&](Eigen::Index i) { return figures(rows[i], which); });
}

ArrayXd RowFit::effectOf(int mv, double change) const {
    const ArrayXd moves = columnOf(sample.moves, mv);
    return moves.isFinite().select(change * moves / noise, 0);
}

void RowFit::propose(const InferredSetting& setting, double parameters, const ArrayXd& corrected) {
    // A change within the noise may only have taken off a tag's own error, since that goes with its moves.
    const auto isClear = (corrected - residuals).abs() > 1;
    const ArrayXd left = isClear.select(corrected, residuals);
    // A few wild intervals, as when the controller's solver failed, are no evidence unless most are mended.
    const double wild = wildIn(residuals);
    const bool leavesWild = count(rows) >= options.fewestForScale && 2 * wild < count(rows) &&
                            wildIn(left) > (1 - options.leastShareOfRow) * wild;
    if (corrected.allFinite() && !leavesWild && static_cast<double>(isClear.count()) > parameters)
        corrections.push_back({setting, parameters, left});
}

RowFindings testRows(const Scenario& scenario, Progress& progress) {
    const RecordSample sample = sampleForGains(scenario, progress);
    const Misfits context{scenario, sample};
    RowFindings found{.untestedCvs = firstIndices(count(scenario.model.cvs))};
    // Each revision has gains of its own to be wrong.
    for (int revision = 0; const Period period : periodsOfRevisions(*scenario.history, scenario.model)) {
        const Controller onFile = revisionOf(scenario.model, revision++);
        std::vector<std::pair<bool, std::optional<Proposal>>> ofCvs(onFile.cvs.size());
        runInParallel(count(ofCvs), progress, [&](int, int cv) {
            RowFit row(context, onFile, period, cv);
            ofCvs[cv] = {isTested(row), bestCorrectionOf(row)};
        });
        for (int cv = 0; cv < count(ofCvs); ++cv) {
            const auto& [tested, correction] = ofCvs[cv];
            if (correction && correction->promise > 0)
                found.corrections.push_back(correction->setting);
            else if (correction)
                found.faint.push_back(*correction);
            if (tested || correction)
                std::erase(found.untestedCvs, cv);
        }
    }
    std::ranges::stable_sort(found.faint, std::greater(), &Proposal::promise);
    found.faint.resize(std::min(count(found.faint), options.mostFaintCorrections));
    return found;
}

} // namespace shadowpair::history
