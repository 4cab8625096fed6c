#include "ui/study/record_watch.h"

namespace shadowpair {

bool RecordWatch::takeChange(const Study& study) {
    const std::shared_ptr<const Run>& run = study.results().review()->actual;
    if (std::exchange(m_seen, run).lock() == run || onlyGrewALittle(study))
        return false;
    const History& history = *run->scenario.history;
    m_model = run->scenario.model;
    m_import = study.document().content().import;
    m_paths = study.document().data().paths;
    m_source = run->scenario.source;
    m_first = history.time(0);
    m_last = history.time(history.size() - 1);
    return true;
}

bool RecordWatch::onlyGrewALittle(const Study& study) const {
    constexpr int partsOfSpan = 20;
    const Scenario& scenario = study.results().review()->actual->scenario;
    const History& history = *scenario.history;
    const Time growth = history.time(history.size() - 1) - m_last;
    return growth > 0 && growth < (m_last - m_first) / partsOfSpan && history.time(0) >= m_first &&
           scenario.source == m_source && study.document().data().paths == m_paths &&
           study.document().content().import == m_import && sameAnswers(scenario.model, m_model);
}

} // namespace shadowpair
