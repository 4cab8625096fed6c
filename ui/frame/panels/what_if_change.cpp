#include "ui/frame/panels/what_if_change.h"

namespace shadowpair::frame {

WhatIfChange::WhatIfChange(Study& study, QObject* parent) : QObject(parent), m_study(study) {
    connect(&study, &Study::changed, this, &WhatIfChange::follow);
    connect(&m_settling, &Job::failed, this, &WhatIfChange::settled);
}

void WhatIfChange::follow(Study::Changes changes) {
    const Run* with = m_study.whatIfRun();
    const bool replaying = m_study.analysis().running();
    if (with != nullptr && !replaying && !changes.testFlag(Study::Answers))
        return;
    const bool hadFigures = m_lifted.has_value();
    m_lifted.reset();
    m_settling.cancel();
    const bool settles =
        with != nullptr && !replaying && !changesPrices(m_study.content().whatIf) && hasStepLimits(with->scenario);
    if (settles)
        m_settling.start(
            [without = m_study.runWithoutWhatIf()->scenario, supposed = with->scenario](Progress& progress) {
                const Period whole = without.history->whole();
                return Lifted{analyse(withStepsLifted(without), whole, progress),
                              analyse(withStepsLifted(supposed), whole, progress)};
            },
            [this](Lifted lifted) {
                m_lifted = std::move(lifted);
                emit settled();
            });
    if (hadFigures || settles)
        emit settled();
}

std::string WhatIfChange::words() const {
    const Case& whatIf = m_study.content().whatIf;
    const std::string& currency = m_study.model().currency;
    if (changesPrices(whatIf))
        return {};
    if (!m_study.data().tags) {
        const Scenario alone{m_study.model()};
        return objectiveChangeWords(changeAt(alone, withCase(alone, whatIf), 0).change, currency);
    }
    if (m_study.analysis().running() || m_settling.running())
        return "Working out what it is worth…";
    const Run* with = m_study.whatIfRun();
    if (with == nullptr || (!m_lifted && hasStepLimits(with->scenario)))
        return {};
    const AnalysisPair stepped{m_study.runWithoutWhatIf()->analysis, with->analysis};
    return objectiveChangeWords(
        changeOver(m_study.period(), stepped, m_lifted ? AnalysisPair{m_lifted->without, m_lifted->with} : stepped),
        m_study.history()->step, currency);
}

} // namespace shadowpair::frame
