#pragma once

#include "core/history/tag_proposals.h"
#include "core/io/live/historian_server.h"
#include "core/study/loading.h"
#include "ui/study/job.h"

namespace shadowpair {

/// An import that is being decided: the choices so far, and the tags as they read under them.
class ImportDraft : public QObject {
    Q_OBJECT

public:
    /// The study's tags may be null. Tags that come without paths can't be read again.
    explicit ImportDraft(LoadedStudy study);

    /// Reads the files if that is still to do, and proposes tags. Call it once the views listen.
    void begin();

    const LoadedStudy& study() const { return m_study; }
    const Controller& controller() const { return m_study.content.controller; }
    const std::vector<std::string>& paths() const { return m_study.data.paths; }
    const Import& import() const { return m_study.content.import; }
    /// Returns null while the files are being read, and after reading has failed.
    const std::shared_ptr<const TagSet>& tags() const { return m_study.data.tags; }
    const Matches& matches() const { return m_matches; }
    Sources sources() const { return sourcesOf(signalsOf(m_matches), controller()); }
    /// Says which sources the matches allow, and what the others lack.
    QString sourceWords() const;
    /// Returns the matches that were proposed from the tags' numbers and have not been changed, each with its reason.
    std::map<Signal, std::string> proposedByContent() const;
    bool proposing() const { return m_proposing.running(); }
    /// Returns why the files can't be read, or an empty text if they can.
    const QString& problem() const { return m_problem; }

    /// Reads the files again, in the background.
    void setReading(const ReadOptions& reading);
    void setMap(const TagMap& map);
    /// Takes a server's tags, which have names but no samples yet, and proposes by those names.
    void setNames(const std::vector<ServerTag>& found);

signals:
    /// Reading has begun, ended or failed.
    void tagsChanged();
    /// The tag map or its matches have changed. It also follows every `tagsChanged`.
    void mapChanged();

private:
    void read();
    void propose();
    void take(std::shared_ptr<const TagSet> newTags);

    LoadedStudy m_study;
    Matches m_matches;
    QString m_problem;
    bool m_proposed = false;
    std::map<Signal, ContentProposal> m_byContent;
    Job m_job;
    Job m_proposing;
};

} // namespace shadowpair
