#pragma once

#include "core/history/history.h"
#include "core/history/tag_proposals.h"
#include "core/io/historian/read_options.h"
#include "ui/study/job.h"

namespace shadowpair {

/// An import that is being decided: the choices so far, and the tags as they read under them.
class ImportDraft : public QObject {
    Q_OBJECT

public:
    /// `tags` may be null. Given tags without paths can't be read again.
    ImportDraft(Controller controller, std::vector<std::string> paths, Import import,
                std::shared_ptr<const TagSet> tags);

    /// Reads the files if that is still to do, and proposes tags. Call it once the views listen.
    void begin();

    const Controller& controller() const { return m_controller; }
    const std::vector<std::string>& paths() const { return m_paths; }
    const Import& import() const { return m_import; }
    /// Null while reading, and after a failure.
    const std::shared_ptr<const TagSet>& tags() const { return m_tags; }
    const Matches& matches() const { return m_matches; }
    Sources sources() const { return sourcesOf(signalsOf(m_matches), m_controller); }
    /// The matches that stand as their numbers proposed them, each with its reason.
    std::map<Signal, std::string> proposedByContent() const;
    bool proposing() const { return m_proposing.running(); }
    /// Why the files can't be read, if they can't.
    const QString& problem() const { return m_problem; }
    const Job& job() const { return m_job; }

    /// Reads the files again, in the background.
    void setReading(const ReadOptions& reading);
    void setMap(const TagMap& map);

signals:
    /// Reading has begun, ended or failed.
    void tagsChanged();
    /// The tag map or its matches have changed. It also follows every `tagsChanged`.
    void mapChanged();

private:
    void read();
    void propose();
    void take(std::shared_ptr<const TagSet> tags, const TagMap& map);

    Controller m_controller;
    std::vector<std::string> m_paths;
    Import m_import;
    std::shared_ptr<const TagSet> m_tags;
    Matches m_matches;
    QString m_problem;
    bool m_proposed = false;
    std::map<Signal, ContentProposal> m_byContent;
    Job m_job;
    Job m_proposing;
};

} // namespace shadowpair
