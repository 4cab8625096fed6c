#include "ui/import/wizard/draft.h"

#include "core/io/historian/historian_file.h"

namespace shadowpair {

ImportDraft::ImportDraft(LoadedStudy study) : m_study(std::move(study)) {
    connect(&m_job, &Job::failed, this, [this](const QString& message) {
        m_problem = message;
        take(nullptr);
    });
    connect(&m_proposing, &Job::failed, this, &ImportDraft::mapChanged);
}

void ImportDraft::begin() {
    if (tags())
        take(tags());
    else
        read();
}

void ImportDraft::setReading(const ReadOptions& reading) {
    if (std::exchange(m_study.content.import.reading, reading) != reading && !paths().empty())
        read();
}

void ImportDraft::read() {
    m_problem.clear();
    m_job.start(
        [files = paths(), reading = import().reading, names = controller().names()](Progress& progress) {
            HistoryData data;
            data.tags = std::make_shared<const TagSet>(readTags(files, reading, progress, names, &data.hashes));
            return data;
        },
        [this](const HistoryData& data) {
            m_study.data.hashes = data.hashes;
            take(data.tags);
        });
    take(nullptr);
}

void ImportDraft::take(std::shared_ptr<const TagSet> newTags) {
    m_study.data.tags = std::move(newTags);
    m_matches.clear();
    emit tagsChanged();
    m_proposing.cancel();
    // Once the proposals have found anything, the map is the user's.
    if (tags() && !m_proposed)
        propose();
    setMap(import().map);
}

void ImportDraft::propose() {
    m_proposing.start([tagSet = tags(), model = controller(),
                       map = import().map](Progress& progress) { return proposeTags(*tagSet, model, map, progress); },
                      [this, from = import().map](Proposals proposals) {
                          if (import().map != from) { // The user has changed the map meanwhile.
                              propose();
                              return;
                          }
                          m_proposed = proposals.map != from;
                          m_byContent = std::move(proposals.byContent);
                          setMap(proposals.map);
                      });
}

QString ImportDraft::sourceWords() const {
    const Sources allowed = sources();
    std::string replay = allowed.replay ? "Replay is possible." : allowed.whyNotAllowed(Source::Replay);
    if (allowed.replay && !allowed.missingForReplay.empty())
        replay = "Replay is possible only in part: no tag is mapped, so the model's figures stand in, for " +
                 listed(allowed.missingForReplay, 4) + ".";
    return QString::fromStdString(
        replay + "\n" +
        (allowed.recorded ? "The recorded source is possible." : allowed.whyNotAllowed(Source::Recorded)));
}

void ImportDraft::setNames(const std::vector<ServerTag>& found) {
    TagSet named;
    for (const ServerTag& tag : found)
        named.tags.push_back({tag.name, tag.description, tag.unit});
    const TagMap map = proposeTagsByName(named, controller(), import().map);
    m_study.data.tags = std::make_shared<const TagSet>(std::move(named));
    m_matches.clear();
    emit tagsChanged();
    setMap(map);
}

std::map<Signal, std::string> ImportDraft::proposedByContent() const {
    std::map<Signal, std::string> reasons;
    for (const auto& [signal, proposal] : m_byContent)
        if (const auto match = m_matches.find(signal);
            match != m_matches.end() && tags()->tags[match->second].name == proposal.tag)
            reasons.emplace(signal, proposal.reason);
    return reasons;
}

void ImportDraft::setMap(const TagMap& map) {
    m_study.content.import.map = map;
    Warnings shownLater;
    m_matches = tags() ? matchTags(*tags(), controller(), import().map, shownLater) : Matches();
    emit mapChanged();
}

} // namespace shadowpair
