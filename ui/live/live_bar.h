#pragma once

#include "core/study/live_history.h"
#include "ui/common/notice.h"
#include "ui/study/job.h"

#include <QTimer>

namespace shadowpair {

struct HistorianChoice;
class Opener;
class Study;

/// Follows a growing history, and says how old its last interval is. Scrubbing back pauses the cursor, not the reading.
class LiveBar : public Notice {
    Q_OBJECT

public:
    enum class Reading : std::uint8_t { Once, Continually };

    LiveBar(Study& study, Opener& opener);

    /// The rows are kept in a store. If the open history is a store, they are added to that one.
    /// An `import` that is given becomes the study's with the first rows.
    void follow(std::unique_ptr<LiveSource> source, Reading reading = Reading::Continually,
                std::optional<Import> import = {});
    /// Collects into a store of its own, unless the rows are to be added to the open one. The same choice finds that
    /// store again, and so goes on where it was stopped. Its import becomes the study's with the first rows.
    void collect(const HistorianChoice& choice);
    void stop();
    /// Reads any new rows. A timer calls it as often as the source asks.
    void poll();
    /// Moves the open history's store, if it is still in the folder of new ones. Throws InputError.
    void moveNewStore(const std::string& path);

private:
    struct Polled;

    void begin(std::unique_ptr<LiveSource> source, Reading reading, const std::string& store);
    std::string openStore() const;
    void take(const Polled& polled);
    void describe();
    QString waitingWords() const;
    void mapTags();

    Study& m_study;
    Opener& m_opener;
    std::shared_ptr<LiveHistory> m_live;
    Reading m_reading = Reading::Continually;
    std::optional<Import> m_import; ///< The rows are read with this one, until the study has taken it.
    QString m_originWords;
    HistoryData m_data;                        ///< the source's files, and the rows so far
    std::shared_ptr<const TagSet> m_shownTags; ///< the rows that the study has
    QString m_trouble;
    bool m_unusable = false;
    QPushButton* m_resume;
    QPushButton* m_map;
    QTimer m_timer;
    QTimer m_clock;
    Job m_job{Job::Visibility::Quiet};
};

} // namespace shadowpair
