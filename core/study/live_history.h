#pragma once

#include "core/io/historian/store.h"
#include "core/io/live/live_source.h"
#include "core/study/evaluation.h"

namespace shadowpair {

/// Where a live history keeps its rows.
struct Keeping {
    std::string
        folder; ///< A new store is begun here, unless `store` can be used. With neither, the rows are only in memory.
    std::string store; ///< Any rows that it has are the start of the history, and new ones are added to it.
};

/// A history that grows while the controller runs. One thread at a time may use it, though not always the same one.
class LiveHistory {
public:
    struct Update {
        HistoryData data; ///< all the rows so far. Its path is the store's, if that has them all
        bool grew = false;
        std::string trouble; ///< such as a lost connection. The rows so far are kept, and the next poll tries again
    };

    explicit LiveHistory(std::unique_ptr<LiveSource> source, Keeping keeping = {})
        : m_source(std::move(source)), m_keeping(std::move(keeping)) {}

    /// Reads only what is new, and keeps it. Other options than last time start again from the beginning, in a new
    /// store. Throws InputError only until the first rows have been read.
    Update poll(const ReadOptions& options, const Controller& controller, Progress& progress);
    /// Evaluates the rows so far. Only new or changed intervals are analysed, unless the content gives other answers.
    const Evaluation& evaluate(const StudyContent& content, Progress& progress);

    const LiveSource& source() const { return *m_source; }
    /// Returns null until there is one.
    Store* store() { return m_store ? &*m_store : nullptr; }

private:
    void start(const ReadOptions& options, const Controller& controller, Progress& progress);
    void noteChange();
    void keep(Progress& progress);
    HistoryData data() const;

    std::unique_ptr<LiveSource> m_source;
    Keeping m_keeping;
    std::optional<ReadOptions> m_options;
    GrowingTags m_tags;
    std::optional<Store> m_store;
    std::optional<Time> m_unkeptFrom;
    bool m_unreported = false; ///< rows have come that no poll has reported
    std::optional<Evaluation> m_evaluation;
    std::optional<Time> m_changedFrom; ///< since that evaluation
};

/// Returns a path for a store of this name in a folder, with a number added if the name is taken.
std::string unusedStorePath(const std::string& folder, const std::string& name);

} // namespace shadowpair
