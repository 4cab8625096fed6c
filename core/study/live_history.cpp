#include "core/study/live_history.h"

#include <QDateTime>

#include <utility>

namespace shadowpair {

LiveHistory::Update LiveHistory::poll(const ReadOptions& options, const Controller& controller, Progress& progress) {
    if (m_options != options) {
        m_source->start(options, controller);
        m_tags = {};
        m_evaluation.reset();
        m_options = options;
    }
    std::string trouble;
    try {
        m_source->readInto(m_tags, progress);
    } catch (const InputError& error) {
        if (!m_tags.all())
            throw;
        trouble = error.what();
    }
    m_unreported |= noteChange();
    return {{m_source->files(), m_tags.all()}, std::exchange(m_unreported, false), trouble};
}

const Evaluation& LiveHistory::evaluate(const StudyContent& content, Progress& progress) {
    if (!m_tags.all())
        throw InputError("No rows have been read yet.");
    m_unreported |= noteChange(); // A cancelled poll may have added rows.
    m_evaluation = shadowpair::evaluate(content, {m_source->files(), m_tags.all()}, progress,
                                        m_evaluation ? &*m_evaluation : nullptr, m_changedFrom);
    m_changedFrom.reset();
    return *m_evaluation;
}

bool LiveHistory::noteChange() {
    const std::optional<Time> from = m_tags.takeChange();
    if (from)
        m_changedFrom = std::min(m_changedFrom.value_or(*from), *from);
    return from.has_value();
}

Time ageOfLastInterval(const History& history) {
    const QDateTime now = QDateTime::currentDateTime();
    const Time offset = history.clock.utc ? 0 : now.offsetFromUtc() * oneSecond;
    return now.toMSecsSinceEpoch() + offset - history.clock.written(history.times->back());
}

} // namespace shadowpair
