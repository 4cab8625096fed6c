#include "core/analysis/diagnosis.h"

#include "core/analysis/diagnosis/suspects.h"

namespace shadowpair {

using namespace analysis;

namespace {

Scenario reconciledOf(const Scenario& actual, Progress& progress) {
    if (!actual.history)
        throw InputError("A diagnosis needs a history.");
    if (actual.reconciliation)
        return {actual.model, actual.history, {}, Source::Reconciled, actual.reconciliation};
    return chooseScenario(actual.model, actual.history, {}, Source::Reconciled, progress);
}

Scenario onFileAlone(const Scenario& reconciled) {
    return supposing(reconciled, [](Reconciliation& found) {
        found.constraints.clear();
        found.faults.clear();
    });
}

std::vector<SettingChange> settingsOf(std::span<const Suspect> suspects, const Suspect* except = nullptr) {
    std::vector<SettingChange> settings;
    for (const Suspect& suspect : suspects)
        if (&suspect != except)
            settings.insert(settings.end(), suspect.settings.begin(), suspect.settings.end());
    return settings;
}

std::vector<int> untestedCvsOf(const RecordSample& sample) {
    std::vector<int> untested;
    const std::vector<int> rows = firstIndices(sample.size());
    for (int column = sample.mvCount(); column < count(sample.variables); ++column)
        if (std::ranges::none_of(rows, [&](int row) { return std::isfinite(sample.residual(row, column)); }))
            untested.push_back(sample.variables[column].index);
    return untested;
}

} // namespace

Fit fitOf(const Scenario& actual, Progress& progress) {
    const Scenario reconciled = reconciledOf(actual, progress);
    return countFit(measureFit(onFileAlone(reconciled), intervalsForFit(reconciled), progress));
}

Diagnosis diagnose(const Scenario& actual, Progress& progress) {
    const Scenario reconciled = reconciledOf(actual, progress);
    progress.begin("Diagnosing");
    const Trials trials(reconciled, progress);
    Diagnosis diagnosis{trials.fit(onFileAlone(reconciled))};
    std::vector<Suspect>& suspects = diagnosis.suspects;

    // Gains and transforms first, since the other tests rest on the rows being right.
    for (const RowFault& fault : reconciled.reconciliation->faults)
        suspects.push_back(suspectOfRow(fault, reconciled, trials.sample()));
    const Scenario uncorrected = supposing(reconciled, [](Reconciliation& found) { found.faults.clear(); });
    const Scenario corrected = amended(uncorrected, settingsOf(suspects));
    const Fit withRows = suspects.empty() ? Fit() : trials.fit(corrected);
    for (Suspect& suspect : suspects) {
        suspect.before = trials.fit(amended(uncorrected, settingsOf(suspects, &suspect)));
        suspect.after = withRows;
    }
    std::ranges::move(suspectsOfConstraints(corrected, trials), std::back_inserter(suspects));
    if (auto cost = suspectOfCosts(corrected, trials))
        suspects.push_back(std::move(*cost));

    std::erase_if(suspects, [](const Suspect& suspect) { return suspect.after.compared == 0; });
    std::ranges::stable_sort(suspects, std::greater(),
                             [](const Suspect& each) { return each.after.agreed - each.before.agreed; });
    diagnosis.mended =
        suspects.empty() ? diagnosis.fit : trials.fit(amended(onFileAlone(reconciled), settingsOf(suspects)));
    diagnosis.untestedCvs = untestedCvsOf(trials.sample());
    return diagnosis;
}

} // namespace shadowpair
