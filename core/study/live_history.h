#pragma once

#include "core/io/live/live_source.h"
#include "core/study/evaluation.h"

namespace shadowpair {

/// A history that grows while the controller runs. One thread at a time may use it, though not always the same one.
class LiveHistory {
public:
    struct Update {
        HistoryData data; ///< all the rows so far
        bool grew = false;
        std::string trouble; ///< such as a lost connection. The rows so far are kept, and the next poll tries again
    };

    explicit LiveHistory(std::unique_ptr<LiveSource> source) : m_source(std::move(source)) {}

    /// Reads only what is new. Other options than last time start again from the beginning. Throws InputError only
    /// until the first rows have been read.
    Update poll(const ReadOptions& options, const Controller& controller, Progress& progress);
    /// Evaluates the rows so far. Only new or changed intervals are analysed, unless the content gives other answers.
    const Evaluation& evaluate(const StudyContent& content, Progress& progress);

private:
    bool noteChange();

    std::unique_ptr<LiveSource> m_source;
    std::optional<ReadOptions> m_options;
    GrowingTags m_tags;
    bool m_unreported = false; ///< rows have come that no poll has reported
    std::optional<Evaluation> m_evaluation;
    std::optional<Time> m_changedFrom; ///< since that evaluation
};

/// How long ago the last interval was. Times without a zone are taken as this computer's local time.
Time ageOfLastInterval(const History& history);

} // namespace shadowpair
