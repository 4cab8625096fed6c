#include "ui/import/wizard/draft.h"

#include "core/io/historian/historian_file.h"

namespace shadowpair {

ImportDraft::ImportDraft(Controller controller, std::vector<std::string> paths, Import import,
                         std::shared_ptr<const TagSet> tags)
    : m_controller(std::move(controller)),
      m_paths(std::move(paths)),
      m_import(std::move(import)),
      m_tags(std::move(tags)) {
    connect(&m_job, &Job::failed, this, [this](const QString& message) {
        m_problem = message;
        take(nullptr, m_import.map);
    });
    connect(&m_proposing, &Job::failed, this, &ImportDraft::mapChanged);
}

void ImportDraft::begin() {
    if (m_tags)
        take(m_tags, m_import.map);
    else
        read();
}

void ImportDraft::setReading(const ReadOptions& reading) {
    if (std::exchange(m_import.reading, reading) != reading && !m_paths.empty())
        read();
}

void ImportDraft::read() {
    m_problem.clear();
    m_job.start(
        [paths = m_paths, reading = m_import.reading, names = m_controller.names()](Progress& progress) {
            return std::make_shared<const TagSet>(readTags(paths, reading, progress, names));
        },
        [this](std::shared_ptr<const TagSet> tags) { take(std::move(tags), m_import.map); });
    take(nullptr, m_import.map);
}

void ImportDraft::take(std::shared_ptr<const TagSet> tags, const TagMap& map) {
    m_tags = std::move(tags);
    m_matches.clear();
    emit tagsChanged();
    m_proposing.cancel();
    // Once the proposals have found anything, the map is the user's.
    if (m_tags && !m_proposed)
        propose();
    setMap(map);
}

void ImportDraft::propose() {
    m_proposing.start([tags = m_tags, controller = m_controller, map = m_import.map](
                          Progress& progress) { return proposeTags(*tags, controller, map, progress); },
                      [this, from = m_import.map](Proposals proposals) {
                          if (m_import.map != from) { // the user was quicker
                              propose();
                              return;
                          }
                          m_proposed = proposals.map != from;
                          m_byContent = std::move(proposals.byContent);
                          setMap(proposals.map);
                      });
}

std::map<Signal, std::string> ImportDraft::proposedByContent() const {
    std::map<Signal, std::string> reasons;
    for (const auto& [signal, proposal] : m_byContent)
        if (const auto match = m_matches.find(signal);
            match != m_matches.end() && m_tags->tags[match->second].name == proposal.tag)
            reasons.emplace(signal, proposal.reason);
    return reasons;
}

void ImportDraft::setMap(const TagMap& map) {
    m_import.map = map;
    Warnings shownLater;
    m_matches = m_tags ? matchTags(*m_tags, m_controller, m_import.map, shownLater) : Matches();
    emit mapChanged();
}

} // namespace shadowpair
