#include "core/analysis/diagnosis.h"

#include "core/analysis/diagnosis/curves.h"

namespace shadowpair {

using namespace analysis;

namespace {

/// Measures how well the model fits under some of the inferred settings.
class FitMeasure {
public:
    FitMeasure(const Scenario& actual, Progress& progress) : m_progress(progress) {
        if (!actual.history)
            throw InputError("A diagnosis needs a history.");
        scenario = actual.reconciliation
                       ? Scenario{actual.model, actual.history, {}, Source::Reconciled, actual.reconciliation}
                       : chooseScenario(actual.model, actual.history, {}, Source::Reconciled, progress);
        const Scenario onFile = supposing(scenario, {});
        sample = sampleRecord(onFile, intervalsForFit(onFile), progress);
        edits = sampleEdits(onFile, progress);
        for (int cv = 0; cv < count(scenario.model.cvs); ++cv)
            if (!sample.hasResiduals(cv) && !isMovedByEdits(cv))
                untestedCvs.push_back(cv);
    }

    Fit under(std::span<const InferredSetting> inferred) const {
        std::vector<IntervalFit> fits = measureFit(supposing(scenario, inferred), sample.intervals, m_progress);
        // Without predictions a wrong gain shows only at edits, but it spoils each interval in which its CV is held.
        for (const InferredSetting& fault : scenario.reconciliation->inferred)
            if (fault.kind == SuspectKind::Gain && !sample.hasResiduals(fault.variable.index) &&
                std::ranges::count(inferred, fault.settings, &InferredSetting::settings) == 0)
                for (int row = 0, column = sample.columnOf(fault.variable); row < sample.size(); ++row)
                    if (fault.period.contains(sample.intervals[row]) && sample.isAtLimit(row, column))
                        fits[row].residualsVanish = false;
        std::map<VariableRef, int> blames;
        std::vector<VariableRef> worst;
        for (const IntervalFit& fit : fits)
            if (fit.worst && ++blames[*fit.worst] == 1)
                worst.push_back(*fit.worst);
        std::ranges::stable_sort(worst, std::greater(), [&](VariableRef ref) { return blames.at(ref); });
        return {static_cast<int>(std::ranges::count_if(fits, &IntervalFit::analysed)),
                static_cast<int>(std::ranges::count_if(fits, &IntervalFit::agrees)),
                untestedCvs.size() < scenario.model.cvs.size(), worst};
    }

    Scenario scenario;
    RecordSample sample;
    RecordSample edits;
    std::vector<int> untestedCvs;

private:
    bool isMovedByEdits(int cv) const {
        const int column = edits.columnOf({Kind::Cv, cv});
        return std::ranges::any_of(firstIndices(edits.size()), [&](int row) {
            return std::ranges::any_of(firstIndices(edits.mvCount()), [&](int mv) {
                return std::abs(scenario.model.gains(cv, mv) * edits.moves(row, mv)) > edits.noise(row, column);
            });
        });
    }

    Progress& m_progress;
};

} // namespace

Fit fitOf(const Scenario& actual, Progress& progress) {
    return FitMeasure(actual, progress).under({});
}

Diagnosis diagnose(const Scenario& actual, Progress& progress) {
    const FitMeasure measure(actual, progress);
    progress.begin("Diagnosing");
    const std::vector<InferredSetting>& inferred = measure.scenario.reconciliation->inferred;
    Diagnosis diagnosis{.fit = measure.under({}), .untestedCvs = measure.untestedCvs};
    diagnosis.mended = inferred.empty() ? diagnosis.fit : measure.under(inferred);
    for (const InferredSetting& one : inferred) {
        std::vector<InferredSetting> others = inferred;
        others.erase(others.begin() + (&one - inferred.data()));
        const bool byEdits = one.kind == SuspectKind::Gain && !measure.sample.hasResiduals(one.variable.index);
        diagnosis.suspects.push_back(
            {one, others.empty() ? diagnosis.fit : measure.under(others), diagnosis.mended,
             evidenceFor(one, byEdits ? measure.edits : measure.sample, measure.scenario.model)});
    }
    std::ranges::stable_sort(diagnosis.suspects, {}, [](const Suspect& each) { return each.before.agreed; });
    return diagnosis;
}

} // namespace shadowpair
