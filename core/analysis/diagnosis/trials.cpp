#include "core/analysis/diagnosis/trials.h"

namespace shadowpair::analysis {

std::vector<int> intervalsForFit(const Scenario& scenario) {
    return spreadOver(scenario.history->whole(),
                      std::clamp(3'000'000 / (count(scenario.model.gains.cells()) + 1), 300, 1500));
}

Trials::Trials(const Scenario& reconciled, Progress& progress)
    : m_sample(sampleRecord(reconciled, intervalsForFit(reconciled), progress)), m_progress(progress) {}

std::vector<IntervalFit> Trials::fits(const Scenario& scenario) const {
    return measureFit(scenario, m_sample.intervals, m_progress);
}

Fit Trials::fit(const Scenario& scenario) const {
    return countFit(fits(scenario));
}

Fit countFit(std::span<const IntervalFit> fits) {
    return {static_cast<int>(std::ranges::count_if(fits, &IntervalFit::analysed)),
            static_cast<int>(std::ranges::count_if(fits, &IntervalFit::agrees))};
}

Scenario supposing(Scenario scenario, const std::function<void(Reconciliation&)>& change) {
    auto changed = std::make_shared<Reconciliation>(*scenario.reconciliation);
    change(*changed);
    scenario.reconciliation = std::move(changed);
    return scenario;
}

double plainestNear(double number, double near) {
    if (std::abs(number) <= near)
        return 0;
    const int firstPlace = static_cast<int>(std::floor(std::log10(std::abs(number))));
    for (int place = firstPlace; place > firstPlace - 12; --place) {
        const double unit = std::pow(10.0, std::abs(place));
        const double rounded = place < 0 ? std::round(number * unit) / unit : std::round(number / unit) * unit;
        if (std::abs(rounded - number) <= near)
            return rounded;
    }
    return number;
}

EvidenceCurve curveOverTime(const RecordSample& sample, const Matrix& figures, VariableRef variable,
                            EvidenceCurve::Meaning meaning) {
    EvidenceCurve curve{meaning, {sample.intervals.begin(), sample.intervals.end()}};
    for (int row = 0; row < sample.size(); ++row) {
        const double figure = figures(row, sample.columnOf(variable));
        curve.y.push_back(std::isfinite(figure) ? figure : unknown);
    }
    return curve;
}

} // namespace shadowpair::analysis
