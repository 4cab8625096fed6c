#include "core/analysis/diagnosis.h"

#include "core/analysis/diagnosis/curves.h"
#include "core/controller/revisions.h"
#include "core/history/schedule.h"

namespace shadowpair {

using namespace analysis;

namespace {

bool isOfRow(const InferredSetting& setting) {
    return setting.kind == SuspectKind::Gain || setting.kind == SuspectKind::Transform;
}

Scenario reconciledOf(const Scenario& actual, Progress& progress) {
    if (!actual.history)
        throw InputError("A diagnosis needs a history.");
    return actual.reconciliation ? Scenario{actual.model, actual.history, {}, Source::Reconciled, actual.reconciliation}
                                 : chooseScenario(actual.model, actual.history, {}, Source::Reconciled, progress);
}

/// Measures how well the model fits with some of the inferred settings, on the rows of a sample.
Fit fitWith(std::span<const InferredSetting> inferred, const Scenario& scenario, const RecordSample& sample,
            Progress& progress) {
    std::vector<IntervalFit> fits = measureFit(supposing(scenario, inferred), sample.intervals, progress);
    // A wrong row may show only at edits, but it spoils each interval in which its CV is held.
    for (const InferredSetting& fault : scenario.reconciliation->inferred)
        if (isOfRow(fault) && std::ranges::count(inferred, fault.settings, &InferredSetting::settings) == 0)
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
            scenario.reconciliation->untestedCvs.size() < scenario.model.cvs.size(), worst};
}

} // namespace

Fit fitOf(const Scenario& actual, Progress& progress) {
    const Scenario scenario = reconciledOf(actual, progress);
    return fitWith({}, scenario, sampleRecord(supposing(scenario, {}), intervalsForFit(scenario), progress), progress);
}

Diagnosis diagnose(const Scenario& actual, Progress& progress) {
    const Scenario scenario = reconciledOf(actual, progress);
    progress.begin("Diagnosing");
    const std::vector<InferredSetting>& inferred = scenario.reconciliation->inferred;
    const Scenario onFile = supposing(scenario, {});
    const RecordSample sample = sampleRecord(onFile, intervalsForFit(onFile), progress);
    const RecordSample ofGains =
        std::ranges::any_of(inferred, isOfRow) ? sampleForGains(onFile, progress) : RecordSample();
    Diagnosis diagnosis{.fit = fitWith({}, scenario, sample, progress),
                        .lacksVertices = scenario.reconciliation->lacksVertices,
                        .untestedCvs = scenario.reconciliation->untestedCvs};
    diagnosis.mended = inferred.empty() ? diagnosis.fit : fitWith(inferred, scenario, sample, progress);
    for (const InferredSetting& one : inferred) {
        std::vector<InferredSetting> others = inferred;
        others.erase(others.begin() + (&one - inferred.data()));
        const Controller& inForce =
            onFileIn(scenario.model, revisionAt(one.period.first, *scenario.history, scenario.model));
        diagnosis.suspects.push_back({one, others.empty() ? diagnosis.fit : fitWith(others, scenario, sample, progress),
                                      diagnosis.mended, evidenceFor(one, isOfRow(one) ? ofGains : sample, inForce)});
    }
    std::ranges::stable_sort(diagnosis.suspects, {}, [](const Suspect& each) { return each.before.agreed; });
    return diagnosis;
}

} // namespace shadowpair
