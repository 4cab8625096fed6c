#include "core/study/live_history.h"

#include <QDir>
#include <fmt/format.h>

#include <utility>

namespace shadowpair {

void LiveHistory::start(const ReadOptions& options, const Controller& controller, Progress& progress) {
    m_source->start(options, controller);
    m_tags = {};
    m_store.reset();
    m_evaluation.reset();
    if (!m_options && !m_keeping.store.empty()) {
        Store store(m_keeping.store);
        if (QFileInfo::exists(QString::fromStdString(store.path())))
            m_tags.add(store.read(m_tags.emptyBatch().texts, progress));
        noteChange();
        m_store = std::move(store);
    }
    m_unkeptFrom.reset();
    m_options = options;
}

LiveHistory::Update LiveHistory::poll(const ReadOptions& options, const Controller& controller, Progress& progress) {
    if (m_options != options)
        start(options, controller, progress);
    std::vector<std::string> troubles;
    do {
        try {
            m_source->readInto(m_tags, progress);
        } catch (const InputError& error) {
            if (!m_tags.all())
                throw;
            troubles.emplace_back(error.what());
        }
        noteChange();
        try {
            Progress aside(progress.threads()); // Keeping one part of a long read must not upset its percentage.
            keep(m_source->hasMore() ? aside : progress);
        } catch (const InputError& error) {
            troubles.push_back(fmt::format("The rows are not safe from a crash. {}", error.what()));
        }
    } while (troubles.empty() && m_source->hasMore());
    if (const auto held = m_tags.heldBackFrom(); held && m_tags.all())
        troubles.push_back(fmt::format("Rows from {} on are left out for now, since that time is in the future.",
                                       m_tags.all()->clock.words(*held)));
    return {data(), std::exchange(m_unreported, false), joined(troubles, " ")};
}

const Evaluation& LiveHistory::evaluate(const StudyContent& content, Progress& progress) {
    if (!m_tags.all())
        throw InputError("No rows have been read yet.");
    noteChange(); // A cancelled poll may have added rows.
    m_evaluation =
        shadowpair::evaluate(content, data(), progress, m_evaluation ? &*m_evaluation : nullptr, m_changedFrom);
    m_changedFrom.reset();
    return *m_evaluation;
}

void LiveHistory::noteChange() {
    if (const std::optional<Time> from = m_tags.takeChange()) {
        m_changedFrom = std::min(m_changedFrom.value_or(*from), *from);
        m_unkeptFrom = std::min(m_unkeptFrom.value_or(*from), *from);
        m_unreported = true;
    }
}

/// A store that has been removed, or that another window writes to, is left as it is, and a new one gets all the rows.
void LiveHistory::keep(Progress& progress) {
    if (!m_unkeptFrom || (!m_store && m_keeping.folder.empty()))
        return;
    if (!m_keeping.folder.empty())
        QDir().mkpath(QString::fromStdString(m_keeping.folder));
    try {
        if (m_store)
            m_store->keep(*m_tags.all(), *m_unkeptFrom, progress);
    } catch (const InputError&) {
        if (m_keeping.folder.empty())
            throw;
        m_store.reset();
    }
    if (!m_store) {
        Store store(unusedStorePath(m_keeping.folder, stemOf(m_source->name())));
        store.keep(*m_tags.all(), *m_unkeptFrom, progress);
        m_store = std::move(store);
    }
    m_unkeptFrom.reset();
}

HistoryData LiveHistory::data() const {
    return {m_store && !m_unkeptFrom ? std::vector{m_store->path()} : std::vector<std::string>(), m_tags.all()};
}

std::string unusedStorePath(const std::string& folder, const std::string& name) {
    for (int number = 1;; ++number) {
        std::string path = fmt::format("{}/{}{}.{}", folder, name.empty() ? "history" : name,
                                       number > 1 ? fmt::format(" {}", number) : "", storeExtension);
        if (!QFileInfo::exists(QString::fromStdString(path)))
            return path;
    }
}

} // namespace shadowpair
