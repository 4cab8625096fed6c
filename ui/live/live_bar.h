#pragma once

#include "core/study/live_history.h"
#include "ui/common/notice.h"
#include "ui/study/job.h"

#include <QTimer>

namespace shadowpair {

class Opener;
class Study;

/// Follows a growing history, and says how old its last interval is. Scrubbing back pauses the cursor, not the reading.
class LiveBar : public Notice {
    Q_OBJECT

public:
    enum class Reading : std::uint8_t { Once, Continually };

    LiveBar(Study& study, Opener& opener);

    /// The rows are kept in a store. If the open history is a store, they are added to that one.
    void follow(std::unique_ptr<LiveSource> source, Reading reading = Reading::Continually);
    void stop();
    /// Reads any new rows. A timer calls it as often as the source asks.
    void poll();
    /// Moves the open history's store, if it is still in the folder of new ones. Throws InputError.
    void moveNewStore(const std::string& path);

private:
    struct Polled;

    void take(const Polled& polled);
    void describe();
    void mapTags();

    Study& m_study;
    Opener& m_opener;
    std::shared_ptr<LiveHistory> m_live;
    Reading m_reading = Reading::Continually;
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
