#include "core/io/live/live_history.h"

#include "core/io/live/followers/database_follower.h"
#include "core/io/live/followers/file_follower.h"

#include <QDateTime>

namespace shadowpair {

class LiveHistory::Implementation {
public:
    explicit Implementation(std::variant<FollowedFiles, FollowedDatabase> origin) : m_origin(std::move(origin)) {}

    Update poll(const ReadOptions& options, const Controller& controller, Progress& progress) {
        if (m_options != options)
            restart(options, controller);
        Update update;
        try {
            if (m_files)
                m_files->readInto(m_tags, progress);
            if (m_database)
                m_database->readInto(m_tags, progress);
        } catch (const InputError& error) {
            if (!m_tags.all())
                throw;
            update.trouble = error.what();
        }
        update.tags = m_tags.all();
        update.grew = noteChange() || m_unreported;
        m_unreported = false;
        if (m_files)
            update.files = m_files->files();
        return update;
    }

    Review review(const StudyContent& content, Progress& progress) {
        if (!m_tags.all())
            throw InputError("No rows have been read yet.");
        m_unreported = noteChange() || m_unreported; // a cancelled poll may have added rows
        const bool continues = m_history && content.import.map == m_map && sameAnswers(content.controller, m_model);
        Rebound bound = rebindHistory(*m_tags.all(), content.controller, content.import.map,
                                      continues ? m_history.get() : nullptr, m_changedFrom, progress);
        auto history = std::make_shared<const History>(std::move(bound.history));
        Review review = m_reviewer.review(content.controller, history, content.source, bound.unchanged, progress);
        m_history = std::move(history);
        m_model = content.controller;
        m_map = content.import.map;
        m_changedFrom = never;
        return review;
    }

private:
    static constexpr Time never = std::numeric_limits<Time>::max();

    void restart(const ReadOptions& options, const Controller& controller) {
        if (const auto* files = std::get_if<FollowedFiles>(&m_origin)) {
            m_files.emplace(files->path, options, controller.names());
        } else {
            checkQuery(std::get<FollowedDatabase>(m_origin).query);
            m_database = DatabaseFollower(std::get<FollowedDatabase>(m_origin), options, controller);
        }
        m_tags = {};
        m_history.reset();
        m_options = options;
    }

    bool noteChange() {
        const std::optional<Time> from = m_tags.takeChange();
        m_changedFrom = std::min(m_changedFrom, from.value_or(never));
        return from.has_value();
    }

    std::variant<FollowedFiles, FollowedDatabase> m_origin;
    std::optional<ReadOptions> m_options;
    std::optional<FileFollower> m_files;
    std::optional<DatabaseFollower> m_database;
    GrowingTags m_tags;
    bool m_unreported = false;

    // As they were at the last review.
    std::shared_ptr<const History> m_history;
    Controller m_model;
    TagMap m_map;
    Reviewer m_reviewer;
    Time m_changedFrom = never;
};

LiveHistory::LiveHistory(std::variant<FollowedFiles, FollowedDatabase> origin)
    : m_implementation(std::make_unique<Implementation>(std::move(origin))) {}

LiveHistory::~LiveHistory() = default;

LiveHistory::Update LiveHistory::poll(const ReadOptions& options, const Controller& controller, Progress& progress) {
    return m_implementation->poll(options, controller, progress);
}

Review LiveHistory::review(const StudyContent& content, Progress& progress) {
    return m_implementation->review(content, progress);
}

Time ageOfLastInterval(const History& history) {
    const QDateTime now = QDateTime::currentDateTime();
    const Time offset = history.clock.utc ? 0 : now.offsetFromUtc() * oneSecond;
    return now.toMSecsSinceEpoch() + offset - history.clock.written(history.times->back());
}

} // namespace shadowpair
